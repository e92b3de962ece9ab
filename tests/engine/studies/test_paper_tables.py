import re
from collections import Counter

import pytest

from tests.engine.studies.helpers import InlineRunner
from tfjss_engine import InputError
from tfjss_engine.studies.paper_tables import (
    CELLS,
    NONE,
    TOTAL,
    TWO,
    WEIGHTINGS,
    Outcome,
    PaperTables,
)


def test_one_instance_is_solved_under_all_eight_weightings():
    seen = []
    for snapshot in PaperTables().run(InlineRunner(), stop=lambda: len(seen) == 8):
        seen.append(snapshot)
    study = seen[-1]
    assert study.progress == (8, 720)
    assert all(each.optimal for each in study.outcomes.values())
    fleets = [study.outcomes[table, 0, 0].tiers for table in range(8)]
    assert [max(each) for each in fleets[1:3]] == [1, 2]
    assert max(fleets[3]) <= 3
    total, none, two, three = (each.total() for each in fleets[:4])
    assert total <= three <= two < none
    assert all(total <= each.total() <= none for each in fleets[4:])
    assert study.table().rows[9][:5] == ["No flexibility", 300, "1 to 100", 100.0, 0.0]


def test_the_share_of_the_saving_is_taken_over_all_cells():
    sizes = {NONE: 30, TWO: 12, TOTAL: 10}
    outcomes = {
        (table, cell, 0): Outcome(Counter({1: sizes.get(table, 10)}), optimal=cell > 0 or table > 0)
        for table in range(8)
        for cell in range(9)
    }
    finding = PaperTables(instances=1, outcomes=outcomes).finding()
    assert "give 90.0% of the saving of total flexibility, and three give 100.0%" in finding
    assert "1 solve is not proven" in finding


def test_the_published_means_are_the_paper_s(shared):
    text = (shared / "paper.tex").read_text(encoding="utf-8")
    labels = ["n111", "n1999", "n11999", "n111999", "n1.03", "n1.20", "n1.80", "n1234"]
    for label, weighting in zip(labels, WEIGHTINGS, strict=True):
        table = text.split(rf"\label{{{label}}}")[1].split(r"\end{tabular}")[0]
        means = tuple(map(float, re.findall(r"([\d.]+)\s*\\\\", table)))
        assert len(means) == len(CELLS)
        assert means == weighting.published


def test_no_instances_is_refused():
    with pytest.raises(InputError, match="from 1"):
        PaperTables(instances=0)
