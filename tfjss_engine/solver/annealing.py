"""Sharpens the soft LP step by step, and proves bounds from it on the way."""

import numpy as np

from tfjss_engine.solver.duals import Appraisal, Duals
from tfjss_engine.solver.instance import Floats, Ints
from tfjss_engine.solver.pricing import Pricer
from tfjss_engine.solver.soft import NEGLIGIBLE, SoftLp
from tfjss_engine.solver.tracker import Tracker

FIRST_SPAN, LAST_SPAN = 15.0, 590.0
GROWTH = 1.8
SWEEP_BUDGET = 1_500_000  # Past this many steps a sweep, only some of the shifts take part.


class Annealing:
    """`best` is the appraisal with the highest bound so far."""

    def __init__(self, tracker: Tracker, pricer: Pricer) -> None:
        instance = pricer.instance
        self.tracker = tracker
        self.pricer = pricer
        dearest = max(int(instance.cost.max(initial=1)), instance.skip_cost or 1)
        self.soft = SoftLp(pricer, FIRST_SPAN / dearest)
        self.best = Appraisal(pricer, Duals(np.zeros(instance.job_count)), {}, np.zeros(0, int))
        self.best.bound = -1.0
        self.slope = np.zeros(len(self.soft.point))
        self._candidates = _thinned(pricer)

    def run(self) -> None:
        soft = self.soft
        soft.choose(self._candidates)
        soft.settle(200, 0.02, self.tracker.check)
        for _ in range(40):
            growth = min(GROWTH, LAST_SPAN / soft.span())
            if growth < 1.1:
                break
            self._sharpen(growth, 0.004 if soft.span() < 150 else 0.002)
        self.appraise_slope()

    def polish(self, tolerance: float) -> None:
        """Takes the slope again from two points settled more closely, for a better bound."""
        self._sharpen(0.7, tolerance, 3000)
        self._sharpen(1 / 0.7, tolerance, 3000)
        self.appraise_slope()

    def appraise_slope(self) -> None:
        """The log-weights are feasible duals but low; their slope is right but noisy."""
        soft = self.soft
        level, slope = soft.log_weights / soft.sharpness, self.slope[: soft.jobs]
        last = -np.inf
        for share in (0.998, 0.97, 0.85, 0.6):
            self.tracker.check()
            bound = self.appraise(np.maximum(level + share * (slope - level), 0))
            if bound < last:
                break
            last = bound

    def appraise(self, duals: Floats) -> float:
        appraisal = Appraisal(self.pricer, Duals(duals), {}, self.pricer.every_shift)
        if appraisal.bound > self.best.bound:
            self.best = appraisal
            self.tracker.duals = appraisal.feasible_duals.jobs
            self.tracker.raise_bound(appraisal.bound)
        return appraisal.bound

    def _sharpen(self, growth: float, tolerance: float, most: int = 400) -> None:
        soft = self.soft
        step, before = soft.sharpness * (growth - 1), soft.point.copy()
        soft.sharpness += step
        soft.point += step * self.slope
        self.settle(most, tolerance)
        self.slope = (soft.point - before) / step

    def settle(self, most: int, tolerance: float) -> None:
        """Settles on the shifts in use, and again if that brings others into use."""
        soft = self.soft
        in_play = np.zeros(len(self._candidates), dtype=np.bool_)
        for turn in range(4):
            soft.choose(self._candidates)
            soft.measure()
            if turn and soft.usage[~in_play].sum() < tolerance:
                break
            in_play |= ~(soft.usage < NEGLIGIBLE)
            soft.keep_shifts(in_play)
            soft.settle(most, tolerance, self.tracker.check)


def _thinned(pricer: Pricer) -> Ints:
    """Evenly spaced shifts of each kind, its first and last among them."""
    stride = pricer.work // SWEEP_BUDGET + 1
    edges, kind, every = pricer.shifts.kind_first, pricer.shifts.kind, pricer.every_shift
    return every[((every - edges[kind]) % stride == 0) | (every == edges[kind + 1] - 1)]
