from decimal import Decimal

from tests.engine.studies.helpers import InlineRunner
from tfjss_engine import generate
from tfjss_engine.studies.shares import costliest_jobs, plan_shares, share_table, with_exact_savings


def test_shares_are_listed_largest_first(small_problem):
    shares = {"a1": 2.0, "b1": 14.126, "a2": 8.9}
    assert costliest_jobs(shares, 2) == ["b1", "a2"]
    rows = with_exact_savings(share_table(small_problem, shares), {"b1": Decimal(5)}).rows
    assert rows[0] == ["b1", Decimal("14.1"), 5, "20", "blue"]
    assert rows[-1][1:3] == [None, None]


def test_the_shares_add_up_to_nearly_the_cost():
    study = plan_shares(generate(jobs=60, seed=1)).finish(InlineRunner())
    total = sum(row[1] for row in study.table().rows)
    assert Decimal("0.9") <= total / study.result.cost <= Decimal("1.01")
    assert "(optimal). The peaks at" in study.finding()
