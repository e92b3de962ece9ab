"""An integer program for mid-size problems, unlike anything in the solver.

It counts the machines of each class that open at each start time, assigns jobs to those windows,
and lets no more jobs run at once in a window than it has machines. Intervals can always be
coloured with as many colours as their largest clique, so the model is exact.
"""

from collections import Counter
from decimal import Decimal

import highspy

from tests.oracles.brute_force import can_run


def ilp_cost(problem):
    """The optimum, or None if no plan exists."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    held = Counter(job_id for machine in problem.locked for job_id in machine.jobs)
    locked = Counter(machine.class_name for machine in problem.locked)
    jobs = [job for job in problem.jobs if job.count > held[job.id]]
    places = {job.id: [] for job in jobs}
    fleets = []
    for each in problem.classes:
        windows = _add_windows(highs, problem, each, jobs, places)
        fleets.append((each, windows))
        if each.available is not None:
            if each.available < locked[each.name]:
                return None
            if windows:
                highs.addConstr(highs.qsum(windows) <= each.available - locked[each.name])
    for job in jobs:
        highs.addConstr(highs.qsum(places[job.id]) == job.count - held[job.id])
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert not jobs or highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = highs.getSolution().col_value
    return sum(
        (
            each.cost * (locked[each.name] + sum(round(values[w.index]) for w in windows))
            for each, windows in fleets
        ),
        Decimal(0),
    )


def _add_windows(highs, problem, machine_class, jobs, places):
    spread = problem.spread if machine_class.spread is None else machine_class.spread
    own = [job for job in jobs if can_run(problem, machine_class, [job])]
    windows = []
    for opening in sorted({job.start for job in own}):
        machines = highs.addIntegral(obj=float(machine_class.cost))
        windows.append(machines)
        inside = [job for job in own if opening <= job.start and job.end <= opening + spread]
        shares = {job.id: highs.addIntegral(ub=job.count) for job in inside}
        for job_id, share in shares.items():
            places[job_id].append(share)
        for time in sorted({job.start for job in inside}):
            running = [j for j in inside if j.start <= time < j.end + problem.turnaround]
            highs.addConstr(highs.qsum(shares[job.id] for job in running) <= machines)
    return windows
