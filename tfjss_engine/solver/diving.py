"""Turns the soft LP into a plan: fix a few likely duties, settle the rest again, repeat."""

import numpy as np

from tfjss_engine.solver.instance import Ints
from tfjss_engine.solver.pricing import shift_profits
from tfjss_engine.solver.rules import Column
from tfjss_engine.solver.shifts import sweep_table
from tfjss_engine.solver.soft import Check, SoftLp

BATCH = 0.03  # Of the machines still to be placed.
SHIFT_GREED = 6.0
DUTY_GREEDS = (3.0, 12.0)  # Each dive draws its own from this range.
TOLERANCE = 0.01
SWEEPS = 80
WORST_LOSS = 10.0  # In log-weight: a duty that others in its batch have spoilt is put back.


def dive(soft: SoftLp, random: np.random.Generator, check: Check) -> list[Column]:
    """Uses up `soft`. Where the limits run out, jobs stay uncovered."""
    fixed: list[Column] = []
    table = sweep_table(soft.shifts)
    most, greed = 4 * SWEEPS, random.uniform(*DUTY_GREEDS)
    while soft.need[: soft.jobs].any() and len(soft.chosen):
        soft.settle(most, TOLERANCE, check)
        most = SWEEPS
        if not 1e-3 < soft.usage.sum() < np.inf:
            break
        in_shift = _likely_shifts(soft, random)
        weights = np.where(soft.need[: soft.jobs] > 0, soft.log_weights, 0.0)
        batch = soft.draw(in_shift, soft.left, greed, random)
        if len(batch) > 1:
            distinct, position = np.unique(in_shift, return_inverse=True)
            least = shift_profits(soft.shifts, distinct, weights, table)[position] - WORST_LOSS
            batch[1:] = [
                column
                for column, floor in zip(batch[1:], least[1:].tolist(), strict=True)
                if weights[list(column.duty.jobs)].sum() >= floor
            ]
        taken = soft.take([column for column in batch if column.duty.jobs])
        if not taken:
            soft.keep_shifts(soft.chosen != in_shift[0])
        fixed += taken
    return fixed


def _likely_shifts(soft: SoftLp, random: np.random.Generator) -> Ints:
    """A shift that holds 2.5 machines stands in the draw three times: as 2.5, 1.5 and 0.5."""
    usage = np.minimum(soft.usage, soft.need[: soft.jobs].sum())
    size = max(1, int(BATCH * min(usage.sum(), soft.need[: soft.jobs].sum())))
    places = np.minimum(np.ceil(usage), size).astype(np.int64)
    holder = np.repeat(np.arange(len(usage)), places)
    amounts = usage[holder] - (np.arange(len(holder)) - (places.cumsum() - places)[holder])
    scores = SHIFT_GREED * np.log(amounts) + random.gumbel(size=len(amounts))
    return soft.chosen[holder[np.argsort(-scores)[:size]]]
