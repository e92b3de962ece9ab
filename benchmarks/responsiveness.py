"""How the real window answers during a solve: `python -m benchmarks.responsiveness`.

A stall is the time between two ticks of a 1 ms timer on the window's event loop.
"""

import os
import signal
import sys
from argparse import ArgumentParser
from itertools import pairwise
from time import perf_counter

from PySide6.QtCore import QTimer

from benchmarks.scratch_window import run_until, scratch_window
from tfjss_engine import generate
from tfjss_engine.project import Project, Settings
from tfjss_gui.main_window import MainWindow

TARGET_STALL, TARGET_STOP = 0.1, 1.0


def measure(window: MainWindow, project: Project, seconds: float, *, hang: bool) -> bool:
    """Prints one line, and tells whether it meets the targets."""
    controller, document = window.controller, window.document
    document.open(Project(generate(jobs=50)))
    controller.start()
    run_until(lambda: not controller.running)  # So the solver is loaded, as it is for a user.
    document.open(project)
    run_until(lambda: True)

    QTimer.singleShot(0, window.solve)
    ticks = run_until(lambda: document.plan is not None)
    first_plan = ticks[-1] - ticks[0]
    ticks += run_until(lambda: not controller.running or controller.seconds > seconds)
    stopped, answer = controller.running, 0.0
    if stopped:
        if hang and sys.platform != "win32" and controller.process_id is not None:
            os.kill(controller.process_id, signal.SIGSTOP)
        pressed = perf_counter()
        window.commands.stop.trigger()
        ticks += run_until(lambda: not controller.running)
        answer = ticks[-1] - pressed
    stall = max(later - earlier for earlier, later in pairwise(ticks))
    stop = f"Stop answered in {1000 * answer:.0f} ms" if stopped else "it ended before Stop"
    print(
        f"first plan {1000 * first_plan:.0f} ms, longest stall {1000 * stall:.0f} ms, "
        f"{stop}{' (solver frozen)' if hang and stopped else ''}"
    )
    return stall <= TARGET_STALL and answer <= TARGET_STOP


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--seconds", type=float, default=5, help="how long each solve runs")
    parser.add_argument("--runs", type=int, default=4, help="in the last, the solver is frozen")
    arguments = parser.parse_args()
    met = []
    with scratch_window(1920, 1080) as window:
        for seed in range(arguments.runs):
            problem = generate(jobs=arguments.jobs, groups=5, spread=500, seed=seed)
            project = Project(problem, settings=Settings(time_limit=None))
            met.append(measure(window, project, arguments.seconds, hang=seed == arguments.runs - 1))
    print(f"Targets: no stall over {TARGET_STALL} s, and Stop within {TARGET_STOP} s.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
