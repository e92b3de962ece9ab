"""The reference cases in ../shared/cases, which a checkout may not have."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from tfjss_engine import Job, MachineClass, Problem

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "cases"
needs_cases = pytest.mark.skipif(not FOLDER.is_dir(), reason="../shared/cases is absent")


def _rows(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


EXPECTED = {row["case"]: row for row in _rows(FOLDER / "expected.csv")} if FOLDER.is_dir() else {}


def case_names(*prefixes):
    return [name for name in EXPECTED if name.startswith(prefixes)]


def optimum_range(name):
    """None for an infeasible case."""
    low, high = EXPECTED[name]["optimum_at_least"], EXPECTED[name]["optimum_at_most"]
    return None if low == "infeasible" else (Decimal(low), Decimal(high or "Infinity"))


def load_case(name):
    """Read without the importer, so that a fault there cannot hide one in the solver."""
    jobs = [
        Job(r["id"], int(r["start"]), int(r["end"]), r["group"], count=int(r.get("count") or 1))
        for r in _rows(FOLDER / name / "jobs.csv")
    ]
    classes = [
        MachineClass(
            row["name"],
            Decimal(row["cost"]),
            None if row["groups"] == "*" else row["groups"].split("|"),
            **{rule: int(row[rule]) for rule in ("spread", "available") if row.get(rule)},
        )
        for row in _rows(FOLDER / name / "classes.csv")
    ]
    settings = {key: int(EXPECTED[name][key]) for key in ("spread", "turnaround")}
    return Problem(jobs, classes, **settings)
