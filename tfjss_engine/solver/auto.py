"""The default method."""

from tfjss_engine.solver.greedy import greedy_duties
from tfjss_engine.solver.options import Options
from tfjss_engine.solver.tracker import Tracker


def warm_up() -> None:
    pass


def run(tracker: Tracker, options: Options) -> None:
    instance = tracker.instance
    duties = greedy_duties(instance)
    covered = sum(len(duty.jobs) for duty in duties)
    if covered == instance.count.sum() or instance.skip_cost is not None:
        tracker.offer(duties)
