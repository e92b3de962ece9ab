"""Sharpens the soft LP step by step, and proves bounds from it on the way."""

from collections.abc import Callable

import numpy as np

from tfjss_engine.solver.duals import Appraisal, Duals
from tfjss_engine.solver.instance import Floats, Ints
from tfjss_engine.solver.pricing import Pricer
from tfjss_engine.solver.soft import NEGLIGIBLE, SoftLp
from tfjss_engine.solver.tracker import Stage, Tracker, round_up

import os

# A span is the sharpness times the cost of a typical machine.
FIRST_SPAN = 15.0
DIVE_SPAN = 600.0  # Dives go as well as at any higher span, and settle faster.
LAST_SPAN_SMALL, LAST_SPAN_LARGE = 2e4, 1e6
SMALL = 500  # Up to so many jobs, the exact LP is the quicker way to the last digits.
GROWTH = 1.8
SWEEP_BUDGET = 1_500_000  # Past this many steps a sweep, only some of the shifts take part.
WARM = float(os.environ.get("WARM", 100))


class Annealing:
    """`best` is the appraisal with the highest bound so far."""

    def __init__(self, tracker: Tracker, pricer: Pricer) -> None:
        instance = pricer.instance
        self.tracker = tracker
        self.pricer = pricer
        self._dearest = max(int(instance.cost.max(initial=1)), instance.skip_cost or 1)
        self.soft = SoftLp(pricer, FIRST_SPAN / self._dearest)
        self._slope = np.zeros(len(self.soft.point))
        self.candidates = _thinned(pricer)
        known = tracker.hints.duals
        self.best = self._appraisal(np.zeros(instance.job_count) if known is None else known)
        self._publish()

    def run(self) -> None:
        """Up to the span at which dives start."""
        soft = self.soft
        if not self._resume():
            soft.choose(self.candidates)
            soft.settle(200, 0.02, self.tracker.check)
        while (growth := min(GROWTH, DIVE_SPAN / soft.span())) > 1.1:
            self._sharpen(growth, 0.004 if soft.span() < DIVE_SPAN / 4 else 0.002, 400)
            self.tracker.stages.append(Stage(soft.sharpness, soft.log_weights.copy()))
            if soft.work > 50 * SWEEP_BUDGET:  # Slow enough that someone is watching the bound.
                self._appraise_slope()
        self._appraise_slope()

    def press_bound(self, between: Callable[[], None]) -> None:
        """Sharpens on, for as long as the LP's value promises a higher rounded bound."""
        soft = self.soft
        last = LAST_SPAN_SMALL if soft.jobs <= SMALL else LAST_SPAN_LARGE
        while soft.span() < last:
            between()
            if round_up(soft.estimate() - 0.03) <= self.tracker.bound:
                break
            self._sharpen(GROWTH, 1e-3, 1000)
            self._appraise_slope()

    def _resume(self) -> bool:
        """Starts part of the way up the path of an earlier solve."""
        soft, stages = self.soft, self.tracker.hints.stages
        late = [at for at, each in enumerate(stages[:-1]) if each.sharpness * self._dearest > WARM]
        if not late or stages[late[0]].sharpness * self._dearest > 4 * WARM:
            return False
        here, following = stages[late[0] : late[0] + 2]
        self.tracker.stages += stages[: late[0]]
        soft.sharpness, soft.log_weights[:] = here
        self._settle(400, 0.004)
        self.tracker.stages.append(Stage(soft.sharpness, soft.log_weights.copy()))
        step = following.sharpness - here.sharpness
        self._slope[: soft.jobs] = (following.log_weights - here.log_weights) / step
        return True

    def _appraise_slope(self) -> None:
        """The log-weights are feasible duals but low; their slope is right but noisy."""
        soft = self.soft
        level, slope = soft.log_weights / soft.sharpness, self._slope[: soft.jobs]
        last = -np.inf
        for share in (0.998, 0.95, 0.8, 0.5, 0.0):
            appraisal = self._appraisal(np.maximum(level + share * (slope - level), 0))
            if appraisal.bound > self.best.bound:
                self.best = appraisal
                self._publish()
            if appraisal.bound < last:
                break
            last = appraisal.bound

    def _appraisal(self, duals: Floats) -> Appraisal:
        self.tracker.check()
        return Appraisal(self.pricer, Duals(duals), {}, self.pricer.every_shift)

    def _publish(self) -> None:
        if round_up(self.best.bound) >= self.tracker.bound:
            self.tracker.duals = self.best.feasible_duals.jobs
            self.tracker.raise_bound(self.best.bound)

    def _sharpen(self, growth: float, tolerance: float, most: int) -> None:
        soft = self.soft
        step, before = soft.sharpness * (growth - 1), soft.point.copy()
        soft.sharpness += step
        soft.point += step * self._slope
        self._settle(most, tolerance)
        self._slope = (soft.point - before) / step

    def _settle(self, most: int, tolerance: float) -> None:
        """Settles on the shifts in use, and again if that brings others into use."""
        soft = self.soft
        in_play = np.zeros(len(self.candidates), dtype=np.bool_)
        for turn in range(4):
            soft.choose(self.candidates)
            soft.measure()
            settled = turn > 0 and soft.usage[~in_play].sum() < tolerance
            in_play |= ~(soft.usage < NEGLIGIBLE)
            soft.keep_shifts(in_play)
            if settled:
                break
            soft.settle(most, tolerance, self.tracker.check)


def _thinned(pricer: Pricer) -> Ints:
    """Evenly spaced shifts of each kind, its first and last among them."""
    stride = pricer.work // SWEEP_BUDGET + 1
    edges, kind, every = pricer.shifts.kind_first, pricer.shifts.kind, pricer.every_shift
    return every[((every - edges[kind]) % stride == 0) | (every == edges[kind + 1] - 1)]
