"""The default method's search: soft LP, dives, then the tree until the gap is closed."""

import numpy as np

from tfjss_engine.solver.annealing import Annealing
from tfjss_engine.solver.branching import WHOLE, fractionality
from tfjss_engine.solver.column_generation import ColumnGeneration
from tfjss_engine.solver.duals import Appraisal
from tfjss_engine.solver.improvement import Improver
from tfjss_engine.solver.master import Master
from tfjss_engine.solver.options import Options
from tfjss_engine.solver.pricing import Pricer
from tfjss_engine.solver.rules import Limits
from tfjss_engine.solver.tracker import Tracker, round_up
from tfjss_engine.solver.tree import Tree
import os

LOG = os.environ.get("LOG")
SHARE = float(os.environ.get("SHARE", 30))


def search(tracker: Tracker, options: Options) -> None:
    instance = tracker.instance
    pricer = Pricer(instance)
    annealing = Annealing(tracker, pricer)
    annealing.run()
    soft = annealing.soft
    if LOG:
        print(
            tracker.clock.seconds,
            "annealed",
            annealing.best.bound,
            soft.usage @ pricer.shift_cost[soft.chosen],
            soft.work,
        )
    improver = Improver(tracker, soft, annealing.best, options.seed)
    improver.afresh()
    if instance.job_count > 400:
        for tolerance in (3e-4, 3e-5):
            annealing.polish(tolerance)
            if LOG:
                print(
                    tracker.clock.seconds,
                    "polished",
                    annealing.best.bound,
                    soft.usage @ pricer.shift_cost[soft.chosen],
                    soft.work,
                )
            improver.proof = annealing.best
            for _ in range(instance.job_count // 200):
                improver.around_best()
    with Master(instance, options.solver) as master:
        generation = ColumnGeneration(tracker, pricer, master)
        random = improver.random
        in_shift = random.choice(
            soft.chosen, 3 * instance.job_count, p=soft.usage / soft.usage.sum()
        )
        generation.add(soft.draw(in_shift, np.full(instance.job_count, 10**9), 1.0, random))
        tree = Tree(generation, pricer.every_shift, annealing.best.feasible_duals)
        tracker.duals = tree.root.duals.jobs
        improver.proof = Appraisal(pricer, tree.root.duals, {}, pricer.every_shift)
        if LOG:
            print(tracker.clock.seconds, "root", tree.root.bound, tree.root.value, master.pivots)
        improver.work = 0
        dived = set()
        while True:
            node = tree.next_node()
            counts = tree.candidates.kind_counts(node.support)
            if (
                fractionality(counts).max() <= WHOLE
                and (key := counts.round().tobytes()) not in dived
            ):
                dived.add(key)
                caps = {
                    tree.candidates.of_kind(k): Limits(0, round(n)) for k, n in enumerate(counts)
                }
                improver.in_node({**node.rules, **caps}, node.chosen)
            elif improver.work < SHARE * master.pivots * instance.job_count:
                pick = random.random()
                if pick < 0.3:
                    improver.in_node(node.rules, node.chosen)
                else:
                    improver.around_best()
            else:
                tree.expand()
