"""Runs picklable tasks side by side, on local processes or on a Dask cluster.

with open_runner(scheduler) as runner:
    for index, value in runner.map([partial(work, 1), partial(work, 2)]):
        ...
"""

from tfjss_engine.errors import InputError
from tfjss_engine.studies.runners.base import Runner
from tfjss_engine.studies.runners.local import LocalRunner
from tfjss_engine.system import bundle

NO_DASK = 'A cluster needs Dask. Install it with: pip install "tfjss-planner[dask]"'
NO_DASK_IN_BUNDLE = (
    "A cluster needs Dask, which this copy of the planner does not include. Leave the scheduler "
    "out to use this computer's cores, or install the planner with Python, as the manual describes."
)


def open_runner(scheduler: str | None = None, *, workers: int | None = None) -> Runner:
    """A runner on the Dask scheduler at this address, or else on `workers` local processes."""
    if not scheduler:
        return LocalRunner(workers)
    try:
        from tfjss_engine.studies.runners.cluster import DaskRunner
    except ImportError as error:
        raise InputError(NO_DASK_IN_BUNDLE if bundle.folder else NO_DASK) from error
    return DaskRunner(scheduler)
