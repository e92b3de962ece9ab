"""The default method's search: the soft LP and dives, then the tree until the gap is closed."""

import numpy as np

from tfjss_engine.solver.annealing import SMALL, Annealing
from tfjss_engine.solver.improvement import Improver
from tfjss_engine.solver.options import Options
from tfjss_engine.solver.pricing import Pricer
from tfjss_engine.solver.tracker import Tracker
import os


def search(tracker: Tracker, pricer: Pricer, options: Options) -> None:
    annealing = Annealing(tracker, pricer)
    annealing.run()
    if os.environ.get("LOG"):
        print(tracker.clock.seconds, "annealed", annealing.best.bound, annealing.soft.work)
    with Improver(tracker, annealing, options.seed) as improver:
        if tracker.hints.duties and tracker.instance.job_count > SMALL:
            improver.start_around_best(freed=max(12, len(tracker.hints.duties) // 3))
        improver.start_afresh()
        annealing.check = improver.check_and_collect
        annealing.press_bound()
        if os.environ.get("LOG"):
            print(
                tracker.clock.seconds,
                "pressed",
                annealing.best.bound,
                annealing.soft.work,
                annealing.soft.span(),
            )
        improver.proof = annealing.best
        improver.finish()
        while improver.work < _root_work(tracker.instance.job_count):
            improver.start_around_best()
            improver.start_afresh()
            improver.finish()

        # Pyomo is slow to import, and most problems are proven without it.
        from tfjss_engine.solver.branch_and_price import branch_and_price

        branch_and_price(improver, options.solver)


def _root_work(jobs: int) -> float:
    """About what the tree's first branch would take, in sweep steps: dives get as much first."""
    return float(4e6 * np.power(jobs / 300, 4))
