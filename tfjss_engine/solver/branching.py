"""What to branch on: numbers of machines first, and where a job goes last.

The cost follows from how many machines each kind has, so those counts move the bound most.
Once each shift has a whole number of machines and of each job, the plan follows by colouring.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from tfjss_engine.solver.instance import Bools, Duty, Floats, Instance
from tfjss_engine.solver.pricing import Pricer
from tfjss_engine.solver.rules import NO_JOB, Column, Tally

WHOLE = 1e-6
MOST_GROUP_SETS = 24

Support = list[tuple[Column, float]]


class Candidate(NamedTuple):
    tally: Tally
    amount: float


def fractionality(amounts: Floats) -> Floats:
    return np.abs(amounts - np.round(amounts))


class Candidates:
    """Hands out one Tally object for each set of shifts, so that tallies can be dictionary keys."""

    def __init__(self, pricer: Pricer) -> None:
        self.pricer = pricer
        self.kind_sets = _kind_sets(pricer.instance)
        self._tallies: dict[tuple[object, ...], Tally] = {}

    def of_kind(self, kind: int) -> Tally:
        edges = self.pricer.shifts.kind_first
        return self._of_range(int(edges[kind]), int(edges[kind + 1]))

    def usage(self, support: Support) -> Floats:
        shifts = [column.shift for column, _ in support]
        return np.bincount(shifts, [amount for _, amount in support], self.pricer.shift_count)

    def kind_counts(self, support: Support) -> Floats:
        kinds = self.pricer.instance.kind_count
        return np.bincount(self.pricer.shifts.kind, self.usage(support), kinds)

    def on_counts(self, support: Support) -> list[Candidate]:
        """Fractional numbers of machines in a set of kinds, or in one kind."""
        counts = self.kind_counts(support)
        totals = self.kind_sets @ counts
        wide = [
            Candidate(self._of_set(row, np.inf), float(totals[row]))
            for row in np.flatnonzero(fractionality(totals) > WHOLE).tolist()
        ]
        narrow = [
            Candidate(self.of_kind(kind), float(counts[kind]))
            for kind in np.flatnonzero(fractionality(counts) > WHOLE).tolist()
        ]
        return wide + narrow

    def on_openings(self, support: Support) -> list[Candidate]:
        """Fractional numbers of machines that start by some time, in a set of kinds or in one."""
        shifts, usage = self.pricer.shifts, self.usage(support)
        used = np.flatnonzero(usage > 0)
        used = used[np.argsort(shifts.opening[used], kind="stable")]
        found = []
        for row, kinds in enumerate(self.kind_sets):
            inside = used[kinds[shifts.kind[used]]]
            for at, amount in _fractional_prefixes(shifts.opening[inside], usage[inside]):
                found.append(Candidate(self._of_set(row, shifts.opening[inside[at]]), amount))
        for kind in np.unique(shifts.kind[used]).tolist():
            inside = used[shifts.kind[used] == kind]
            for at, amount in _fractional_prefixes(shifts.opening[inside], usage[inside]):
                tally = self._of_range(int(shifts.kind_first[kind]), int(inside[at]) + 1)
                found.append(Candidate(tally, amount))
        return found

    def on_jobs(self, support: Support) -> list[Candidate]:
        """Fractional shares of a job among the shifts up to some shift."""
        found = []
        for job, by_shift in _job_shares(support).items():
            inside = np.array(sorted(by_shift))
            shares = np.array([by_shift[shift] for shift in inside.tolist()])
            for at, amount in _fractional_prefixes(inside, shares):
                if amount < self.pricer.instance.count[job]:
                    found.append(Candidate(self._of_range(0, int(inside[at]) + 1, job), amount))
        return found

    def _of_set(self, row: int, latest: float) -> Tally:
        key, shifts = (row, latest), self.pricer.shifts
        if key not in self._tallies:
            inside = self.kind_sets[row][shifts.kind] & (shifts.opening <= latest)
            self._tallies[key] = Tally(inside)
        return self._tallies[key]

    def _of_range(self, low: int, high: int, job: int = NO_JOB) -> Tally:
        key, every = (low, high, job), self.pricer.every_shift
        if key not in self._tallies:
            self._tallies[key] = Tally((every >= low) & (every < high), job)
        return self._tallies[key]


def _kind_sets(instance: Instance) -> Bools:
    """All kinds; those that do a group; and those above each clear step in cost."""
    sets = [np.ones(instance.kind_count, dtype=np.bool_)]
    by_size = np.argsort(-np.bincount(instance.group), kind="stable")
    sets += list(instance.does.T[by_size[:MOST_GROUP_SETS]])
    costs = np.unique(instance.cost)
    steps = np.argsort(-np.diff(costs), kind="stable")[:4]
    sets += [instance.cost > costs[step] for step in steps]
    distinct = {kinds.tobytes(): kinds for kinds in sets if kinds.sum() > 1}
    return np.array(list(distinct.values()), dtype=np.bool_).reshape(-1, instance.kind_count)


def _fractional_prefixes(keys: np.ndarray, amounts: Floats) -> Iterator[tuple[int, float]]:
    """The most fractional running total between each two whole numbers."""
    totals = amounts.cumsum()
    distance = fractionality(totals)
    distance[:-1][keys[:-1] == keys[1:]] = 0
    seen = set()
    for at in np.argsort(-distance, kind="stable").tolist():
        if distance[at] <= WHOLE:
            break
        if int(totals[at]) not in seen:
            seen.add(int(totals[at]))
            yield at, float(totals[at])


def _job_shares(support: Support) -> dict[int, dict[int, float]]:
    shares: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for column, amount in support:
        for job in column.duty.jobs:
            shares[job][column.shift] += amount
    return shares


def colour(pricer: Pricer, support: Support) -> list[Duty]:
    """Gives each shift its whole shares of the jobs, on as few machines as they overlap."""
    instance = pricer.instance
    jobs_of: dict[int, list[int]] = defaultdict(list)
    for job, by_shift in _job_shares(support).items():
        needed = int(instance.count[job])
        for shift in sorted(by_shift):
            copies = min(needed, int(by_shift[shift] + 10 * WHOLE))
            jobs_of[shift] += [job] * copies
            needed -= copies
    duties = []
    for shift, jobs in jobs_of.items():
        machines: list[list[int]] = []
        free_from: list[tuple[int, int]] = []
        for job in sorted(jobs, key=lambda job: instance.start[job]):
            if free_from and free_from[0][0] <= instance.start[job]:
                machine = heappop(free_from)[1]
            else:
                machine = len(machines)
                machines.append([])
            machines[machine].append(job)
            heappush(free_from, (int(instance.end[job]) + instance.turnaround, machine))
        duties += [Duty(int(pricer.shifts.kind[shift]), tuple(each)) for each in machines]
    return duties
