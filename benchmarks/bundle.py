"""The bundle's start-up: `python -m benchmarks.bundle`. scripts/bundle tells its size.

Each run starts from an empty home, as on a planner's first day. It needs xdotool, and an X server
that does not reset each time that xdotool leaves.
"""

import os
import subprocess
from collections.abc import Callable
from functools import partial
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

from scripts.bundling import BUNDLE

RUNS = 5
FIND_WINDOW = ["xdotool", "search", "--onlyvisible", "--name", "TFJSS Planner"]


def first_window(environment: dict[str, str]) -> float:
    began = perf_counter()
    with subprocess.Popen([BUNDLE / "tfjss-gui"], env=environment) as window:
        while subprocess.run(FIND_WINDOW, capture_output=True).returncode:
            if window.poll() is not None:
                raise SystemExit("The window did not open.")
            sleep(0.02)
        seconds = perf_counter() - began
        window.terminate()
    sleep(1)  # The solver's process ends after the window.
    return seconds


def first_solve(example: str, environment: dict[str, str]) -> float:
    began = perf_counter()
    command = [str(BUNDLE / "tfjss"), "solve", str(BUNDLE / "examples" / f"{example}.tfjss")]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    return perf_counter() - began


def report(name: str, measure: Callable[[dict[str, str]], float]) -> None:
    display = {each: os.environ[each] for each in ("DISPLAY", "XAUTHORITY") if each in os.environ}
    times = []
    for _ in range(RUNS):
        with TemporaryDirectory() as home:
            times.append(measure({"HOME": home, "LANG": "C.UTF-8", **display}))
    print(f"{name}: median {median(times):.2f} s, longest {max(times):.2f} s")


def main() -> None:
    report("First window", first_window)
    for example in ("paper", "airport", "bus-day"):
        report(f"First solve of {example}", partial(first_solve, example))


if __name__ == "__main__":
    main()
