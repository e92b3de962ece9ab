"""The exact part of the default method, taking turns with dives."""

import numpy as np

from tfjss_engine.solver.branching import WHOLE, Branching, fractionality, usage_of
from tfjss_engine.solver.column_generation import ColumnGeneration
from tfjss_engine.solver.duals import Appraisal
from tfjss_engine.solver.improvement import Improver
from tfjss_engine.solver.master import Master
from tfjss_engine.solver.nodes import Node, NodeMaker
from tfjss_engine.solver.rules import Column, Limits, Rules
from tfjss_engine.solver.soft import SoftLp
from tfjss_engine.solver.tree import Tree

import os

SAMPLES_PER_JOB = 3
PATIENCE = int(
    os.environ.get("PATIENCE", 8)
)  # After so many dives in vain, dives get half the effort of the tree, and so on.


def branch_and_price(improver: Improver, solver: str) -> None:
    tracker, soft, pricer = improver.tracker, improver.soft, improver.soft.pricer
    with Master(tracker.instance, solver) as master:
        generation = ColumnGeneration(tracker, pricer, master)
        generation.add(_sample(soft, improver.random))
        maker, proof = NodeMaker(generation), improver.proof
        root = maker.root(proof.shifts_within(tracker.cutoff - 1), proof.feasible_duals)
        tracker.duals = root.duals.jobs
        tree = Tree(maker, root)
        improver.proof = Appraisal(pricer, root.duals, {}, root.chosen)
        _take_turns(tree, improver)


def _take_turns(tree: Tree, improver: Improver) -> None:
    """Dives run beside the tree. The longer they find nothing, the less of the effort they get."""
    generation, branching = tree.maker.generation, tree.maker.branching
    counted = improver.work = improver.misses = 0
    credit = 0.0
    mixes_tried: set[bytes] = set()
    whole: tuple[Rules, Node] | None = None  # The last node whose LP had a new, whole mix.
    while True:
        tree.expand()
        node = tree.next_node()
        counts = branching.kind_counts(usage_of(node.support))
        mix = np.round(counts).astype(np.int64)
        if fractionality(counts).max() <= WHOLE and mix.tobytes() not in mixes_tried:
            mixes_tried.add(mix.tobytes())
            whole = _capped(branching, node, mix.tolist()), node
        credit += (generation.work - counted) / (1 + improver.misses / PATIENCE)
        counted = generation.work
        if credit >= improver.work:
            improver.finish()
            rules, node = whole or (node.rules, node)
            improver.start_in_node(rules, node.chosen)
            improver.start_around_best()
            whole = None


def _sample(soft: SoftLp, random: np.random.Generator) -> list[Column]:
    """Duties drawn from the soft LP hold nearly all that the root needs."""
    weights = np.nan_to_num(soft.usage, posinf=0)
    if weights.sum() <= 0:
        return []
    in_shift = random.choice(soft.chosen, SAMPLES_PER_JOB * soft.jobs, p=weights / weights.sum())
    return soft.draw(in_shift, np.full(soft.jobs, len(in_shift)), 1.0, random)


def _capped(branching: Branching, node: Node, mix: list[int]) -> Rules:
    """The node's rules, and no more machines of a kind than its LP uses."""
    possible = np.unique(branching.pricer.shifts.kind[node.chosen]).tolist()
    caps = {branching.tally(branching.of_kind(kind)): Limits(0, mix[kind]) for kind in possible}
    return {**node.rules, **caps}
