"""The default method."""

from tfjss_engine.solver.greedy import greedy_duties
from tfjss_engine.solver.options import Options
from tfjss_engine.solver.tracker import Tracker


def warm_up() -> None:
    pass


def run(tracker: Tracker, options: Options) -> None:
    from tfjss_engine.solver.search import search

    tracker.offer_if_complete(greedy_duties(tracker.instance))
    search(tracker, options)
