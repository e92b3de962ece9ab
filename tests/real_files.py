"""The files of ../shared/data: the choices that each needs, and what its README says it holds."""

from typing import NamedTuple

import pytest


class RealFile(NamedTuple):
    name: str
    choices: dict
    spread: str
    jobs: int
    machines: int | None = None  # Given where a solve is quick.
    bad_rows: int = 0


_FILES = [
    RealFile("google_sample.zip", {"date": "2007-01-02"}, "8h", 140, 15),
    RealFile("cairns.zip", {"date": "2014-05-30"}, "8h", 636, 83),
    RealFile("seattle_area.zip", {"date": "2017-12-01"}, "8h", 1469),
    RealFile("sao_paulo_frequencies.zip", {"date": "2019-06-03"}, "8h", 7948),
    RealFile(
        "ortools_large.csv",
        {"columns.start": "start_minute", "columns.end": "end_minute"},
        "8h",
        1356,
    ),
    RealFile("surgeries.csv", {}, "8h", 114, 28),
    RealFile("paddlefest_volunteer_shifts.csv", {"date_order": "mdy"}, "10h", 50, 110),
    RealFile("shift_types_overnight.csv", {}, "24h", 11, 7),
    RealFile("athens_bus_trips.xlsx", {"sheet": "A2"}, "8h", 152),
    RealFile("athens_bus_trips.xlsx", {"sheet": "910"}, "8h", 58),
    # In 434 of the 753 rows the aircraft leaves no later than it arrives.
    RealFile("gate_pucks_2018.xlsx", {"times": "minutes"}, "96h", 319, bad_rows=434),
    RealFile("nycflights13_JFK_2013-07-10.csv", {"times": "hhmm"}, "24h", 331),
]
each_real_file = pytest.mark.parametrize("real", _FILES, ids=lambda real: real.name)
