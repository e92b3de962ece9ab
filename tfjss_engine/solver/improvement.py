"""Looks for better plans by diving: afresh, around the best plan, or inside a node of the tree."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from tfjss_engine.solver.diving import dive
from tfjss_engine.solver.duals import Appraisal
from tfjss_engine.solver.instance import Duty, Ints
from tfjss_engine.solver.rules import Column, Rules
from tfjss_engine.solver.shifts import shift_of
from tfjss_engine.solver.soft import SoftLp
from tfjss_engine.solver.tracker import Tracker

import os

LOG = os.environ.get("LOG")
FEWEST_FREED = 12  # Machines.


class Improver:
    """`work` counts sweep steps, so that the search can share its effort out without a clock."""

    def __init__(self, tracker: Tracker, soft: SoftLp, proof: Appraisal, seed: int) -> None:
        self.tracker = tracker
        self.soft = soft
        self.proof = proof
        self.work = 0
        self.random = np.random.default_rng(seed % 2**64)
        self._current: list[Duty] = []
        self._current_value = np.inf

    def afresh(self) -> None:
        self._dive([], {}, self._open_shifts(), "fresh")

    def in_node(self, rules: Rules, chosen: Ints) -> None:
        self._dive([], rules, chosen, "node")

    def around_best(self) -> None:
        """Keeps some machines that waste nothing at the duals, and plans the rest again."""
        tracker, instance = self.tracker, self.tracker.instance
        if tracker.duties is not None and tracker.value < self._current_value:
            self._current, self._current_value = tracker.duties, tracker.value
        duties = self._current
        if len(duties) <= FEWEST_FREED:
            return self.afresh()
        duals = self.proof.feasible_duals.jobs
        waste = np.array([instance.cost[d.kind] - duals[list(d.jobs)].sum() for d in duties])
        freed = int(FEWEST_FREED * (0.8 * len(duties) / FEWEST_FREED) ** self.random.random())
        scale = max(1e-3, np.abs(waste).mean())
        order = np.argsort(np.minimum(waste / scale, 6) + self.random.gumbel(size=len(duties)))
        shifts = self.soft.pricer.shifts
        kept = [Column(duties[at], shift_of(shifts, duties[at])) for at in order[:-freed].tolist()]
        self._dive(kept, {}, self._open_shifts(), f"lns{freed}")

    def _open_shifts(self) -> Ints:
        return self.proof.shifts_within(self.tracker.cutoff)

    def _dive(self, kept: list[Column], rules: Rules, chosen: Ints, what) -> None:
        tracker = self.tracker
        soft = self.soft.branch()
        soft.choose(np.intersect1d(chosen, soft.chosen if not rules else chosen))
        soft.impose(rules)
        columns = soft.take(kept) + dive(soft, self.random, tracker.check)
        self.work += soft.work + 20_000 * len(columns)
        duties = [column.duty for column in columns]
        if LOG:
            print(
                f"{tracker.clock.seconds:.2f}",
                what,
                tracker.instance.value_of(duties),
                soft.left.sum(),
                tracker.value,
                tracker.bound,
            )
        if soft.left.any():
            duties = tracker.instance.completed(duties) if 0 else complete(tracker.instance, duties)
        tracker.offer_if_complete(duties)
        if tracker.instance.is_complete(duties):
            value = tracker.instance.value_of(duties)
            if value <= self._current_value:
                self._current, self._current_value = duties, value


from tfjss_engine.solver.greedy import complete
