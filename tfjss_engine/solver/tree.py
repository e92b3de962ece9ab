"""Best-bound search. A node's LP is solved when the node is made, so that branches can be tried."""

from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import ceil, floor, inf

import numpy as np

from tfjss_engine.errors import SolverError
from tfjss_engine.solver.branching import (
    WHOLE,
    Candidate,
    Candidates,
    Support,
    colour,
    fractionality,
)
from tfjss_engine.solver.column_generation import ColumnGeneration
from tfjss_engine.solver.duals import Duals
from tfjss_engine.solver.instance import Ints
from tfjss_engine.solver.rules import Limits, Rules, Tally
from tfjss_engine.solver.tracker import round_up

import os

TRIALS = int(os.environ.get("TRIALS", 4))  # Candidates with no history that one node may try.
LOG = os.environ.get("LOG")


@dataclass(frozen=True)
class Node:
    bound: float
    value: float  # Of the LP.
    rules: Rules
    chosen: Ints
    duals: Duals
    support: Support
    depth: int = 0


@dataclass
class Gains:
    """How much branching on one tally has raised the LP, for each unit moved: down, then up."""

    sums: list[float] = field(default_factory=lambda: [0.0, 0.0])
    trials: int = 0


class Tree:
    def __init__(self, generation: ColumnGeneration, chosen: Ints, centre: Duals) -> None:
        self.generation = generation
        self.tracker = generation.tracker
        self.candidates = Candidates(generation.pricer)
        self._open: list[tuple[float, int, int, Node]] = []
        self._plunge: Node | None = None
        self._order = count()
        self._gains: dict[Tally, Gains] = defaultdict(Gains)
        self.root = self._solve({}, Node(self.tracker.bound, 0.0, {}, chosen, centre, [], -1))
        self._plunge = self.root
        self._raise_bound()

    def next_node(self) -> Node:
        """The node to expand next. There always is one: the search ends through the tracker."""
        self._raise_bound()
        if self._plunge is None:
            self._plunge = heappop(self._open)[-1]
        return self._plunge

    def expand(self) -> None:
        node = self.next_node()
        self.generation.add([column for column, _ in node.support])
        children = sorted(self._branch(node), key=lambda child: child.value)
        self._plunge = None
        if LOG:
            print(
                f"{self.tracker.clock.seconds:.2f} d{node.depth} {node.value:.3f} -> {[round(c.value, 3) for c in children]} ub {self.tracker.value} lb {self.tracker.bound} open {len(self._open)} {self._tier} rounds {self.generation.rounds} piv {self.generation.master.pivots} shifts {len(node.chosen)}"
            )
        # Going on from the better child keeps the basis warm, and reaches whole plans sooner.
        if children and self._worth_a_plunge(children[0]):
            self._plunge = children.pop(0)
        for child in children:
            heappush(self._open, (round(child.value, 3), -child.depth, next(self._order), child))
        self._raise_bound()

    def _worth_a_plunge(self, node: Node) -> bool:
        least = self.tracker.bound
        return round_up(node.bound) <= least + PLUNGE * (self.tracker.cutoff - 1 - least)

    def _raise_bound(self) -> None:
        prunes = self.tracker.prunes
        while self._open and prunes(self._open[0][-1].bound):
            heappop(self._open)
        if self._plunge is not None and prunes(self._plunge.bound):
            self._plunge = None
        least = min((entry[-1].bound for entry in self._open), default=inf)
        self.tracker.raise_bound(min(least, inf if self._plunge is None else self._plunge.bound))

    def _solve(self, rules: Rules, parent: Node) -> Node:
        tracker = self.tracker
        lp = self.generation.solve(rules, parent.chosen, parent.duals)
        tracker.nodes += 1
        amounts = np.array([amount for _, amount in lp.support])
        if len(amounts) and fractionality(amounts).max() <= WHOLE:
            tracker.offer_if_complete([c.duty for c, n in lp.support for _ in range(round(n))])
        return Node(
            bound=max(lp.best.bound, parent.bound),
            value=lp.value,
            rules=rules,
            chosen=lp.best.shifts_within(tracker.cutoff - 1),
            duals=lp.best.feasible_duals,
            support=lp.support,
            depth=parent.depth + 1,
        )

    def _children(self, node: Node, tally: Tally, parts: list[Limits]) -> list[Node | None]:
        """One for each part of the tally's range: None where nothing better can be found."""
        lower, upper = node.rules.get(tally, Limits())
        heads = int(self.tracker.instance.count.sum())
        children: list[Node | None] = []
        for part in parts:
            limits = Limits(max(lower, part.lower), min(upper, part.upper))
            child = None
            if limits.lower <= min(limits.upper, heads):
                child = self._solve({**node.rules, tally: limits}, node)
            children.append(None if child is None or self.tracker.prunes(child.bound) else child)
        return children

    def _branch(self, node: Node) -> list[Node]:
        candidates = self.candidates
        for find in (candidates.on_counts, candidates.on_openings, candidates.on_jobs):
            if found := find(node.support):
                self._tier = find.__name__
                return self._best_split(node, found)
        self._tier = "leaf"
        return self._close(node)

    def _best_split(self, node: Node, found: list[Candidate]) -> list[Node]:
        """Tries the most promising candidate with a history, and a few without one."""
        known = [each for each in found if each.tally in self._gains]
        fresh = [each for each in found if each.tally not in self._gains]
        fresh.sort(key=lambda each: -round(abs(each.amount - round(each.amount)), 1))
        known.sort(key=lambda each: -self._promise(each))
        best_score, best_children = -1.0, []
        for candidate in known[:KNOWN] + fresh[:TRIALS]:
            tally, amount = candidate
            parts = [Limits(upper=floor(amount)), Limits(lower=ceil(amount))]
            children = self._children(node, tally, parts)
            room = min(self.tracker.cutoff - node.value, 0.01 * node.value + 1)
            rises = [room if c is None else min(room, c.value - node.value) for c in children]
            gains = self._gains[tally]
            gains.trials += 1
            for side, moved in enumerate(_distances(amount)):
                gains.sums[side] += max(rises[side], 0) / max(moved, 0.05)
            if (score := _score(*rises)) > best_score or None in children:
                best_score, best_children = score, [c for c in children if c is not None]
            if None in children:
                break
        return best_children

    def _promise(self, candidate: Candidate) -> float:
        gains = self._gains[candidate.tally]
        down, up = _distances(candidate.amount)
        return _score(down * gains.sums[0] / gains.trials, up * gains.sums[1] / gains.trials)

    def _close(self, node: Node) -> list[Node]:
        """Nothing is fractional, so the node's best plan can be read off."""
        tracker = self.tracker
        tracker.offer_if_complete(colour(self.generation.pricer, node.support))
        if tracker.prunes(node.bound):
            return []
        # Costs too fine for a floating-point bound: pin each kind's count, which is exact.
        counts = np.round(self.candidates.kind_counts(node.support)).astype(np.int64).tolist()
        for kind, used in enumerate(counts):
            tally = self.candidates.of_kind(kind)
            if tally.shifts[node.chosen].any() or used:
                lower, upper = node.rules.get(tally, Limits())
                if lower < upper:
                    parts = [Limits(upper=used - 1), Limits(used, used), Limits(lower=used + 1)]
                    return [child for child in self._children(node, tally, parts) if child]
        costs = tracker.instance.cost.tolist()
        if sum(cost * used for cost, used in zip(costs, counts, strict=True)) < tracker.cutoff:
            raise SolverError("The LP solver lost accuracy. Try costs with fewer digits.")
        return []


PLUNGE = float(os.environ.get("PLUNGE", 0.3))
KNOWN = int(os.environ.get("KNOWN", 1))


def _distances(amount: float) -> tuple[float, float]:
    return amount - floor(amount), ceil(amount) - amount


def _score(down: float, up: float) -> float:
    return max(down, 0.01) * max(up, 0.01)
