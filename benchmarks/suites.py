"""What is measured: each suite's instances, methods and time limits."""

import csv
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

from benchmarks.grid import MIN_DURATIONS, SPREADS, GridInstance, grid, sample
from benchmarks.peers import PEERS
from tfjss_engine import Problem, generate
from tfjss_engine.files.loading import read_problem

CASES = Path(__file__).resolve().parents[2] / "shared" / "cases"
LARGE_CASES = (
    "jfk-ground-crews",
    "bus-1356",
    "seattle-1469",
    "sao-paulo-7948",
    "large-n1000-g4-d41-L400",
    "large-n1000-g5-d1-L500",
    "large-n5000-g3-d1-L500",
)
SCALES = ((1_000, 3), (10_000, 3), (100_000, 3), (100_000, 13))  # Jobs and groups.
EDITS = ("cost", "spread")

Builders = dict[str, Callable[[], Problem]]


@dataclass(frozen=True)
class Suite:
    instances: Callable[[], Builders]
    time_limit: float = 60
    own_process: bool = False
    methods: tuple[str, ...] = ("auto",)


def read_case(name: str) -> Problem:
    with (CASES / "expected.csv").open(newline="", encoding="utf-8") as file:
        row = next(each for each in csv.DictReader(file) if each["case"] == name)
    folder, spread, turnaround = CASES / name, row["spread"], row["turnaround"]
    return read_problem(
        folder / "jobs.csv", folder / "classes.csv", spread=spread, turnaround=turnaround
    )


def edited(problem: Problem, edit: str, seed: str) -> Problem:
    """One random class's cost moved by 0.1, or L by 5, up or down."""
    random = Random(seed)
    sign = random.choice((-1, 1))
    if edit == "spread":
        return problem.replace(spread=problem.spread + 5 * sign)
    classes, at = list(problem.classes), random.randrange(len(problem.classes))
    classes[at] = replace(classes[at], cost=classes[at].cost + Decimal("0.1") * sign)
    return problem.replace(classes=classes)


def _named(instances: list[GridInstance]) -> Builders:
    return {each.name: each.build for each in instances}


def _cases(*names: str) -> Builders:
    return {name: partial(read_case, name) for name in names if (CASES / name).is_dir()}


def _many_classes() -> Builders:
    cells = product(MIN_DURATIONS, SPREADS, range(10))
    return _named([GridInstance(50, 10, *cell) for cell in cells])


def _scales() -> Builders:
    return {
        f"n{jobs}-g{groups}": partial(generate, jobs=jobs, groups=groups, spread=500)
        for jobs, groups in SCALES
    }


SUITES = {
    "grid": Suite(lambda: _named(grid(10))),
    "irregular": Suite(lambda: _named(grid(3, irregular=True))),
    "classes": Suite(_many_classes),
    "warm": Suite(
        lambda: _named([each for each in grid(1) if each.jobs == 300]),
        methods=tuple(f"{edit}-{start}" for edit in EDITS for start in ("cold", "warm")),
    ),
    "large": Suite(lambda: _cases(*LARGE_CASES), time_limit=120, own_process=True),
    "scale": Suite(_scales, own_process=True),
    "command": Suite(lambda: _cases("bus-50"), methods=tuple(f"run-{n}" for n in range(1, 6))),
    "sample": Suite(
        lambda: _named(sample(200, 2) + sample(300, 2) + sample(100, 1)),
        own_process=True,
        methods=("auto", "paper", "paper-ns", "ilp", *PEERS),
    ),
}


def runs_of(suite: str) -> list[tuple[str, str, str]]:
    """Each is a suite, an instance and a method. The paper's ILP is only tried on 100 jobs."""
    return [
        (suite, instance, method)
        for instance, method in product(SUITES[suite].instances(), SUITES[suite].methods)
        if method != "ilp" or instance.startswith("n100-")
    ]
