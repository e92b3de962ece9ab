from dataclasses import replace
from decimal import Decimal

import pytest

from tests.engine.studies.helpers import InlineRunner
from tests.oracles.brute_force import cheapest_cost
from tfjss_engine import InputError, Job, MachineClass, Problem, Status, check_plan, generate
from tfjss_engine.studies.flexibility import (
    parse_percents,
    plan_limit_study,
    plan_surcharge_study,
)

TEN = Decimal(10)


def in_a_row(groups):
    """One job of each group, one after another, so that k skills need ceil(n / k) machines."""
    return Problem([Job(g, n, n + 1, g) for n, g in enumerate(groups)], spread=1000)


def test_the_limit_study_finds_the_share_of_the_saving():
    study = plan_limit_study(in_a_row("ABCD"), base_cost=TEN).finish(InlineRunner())
    assert [(p.label, p.machines) for p in study.points] == [
        ("1", 4),
        ("2", 2),
        ("3", 2),
        ("all 4", 1),
    ]
    assert study.finding() == (
        "Two skills per machine give 67% of the saving of full flexibility. "
        "Full flexibility saves 30 (75%) against specialists only: 1 machine in place of 4."
    )
    assert study.table().rows[1] == ["2", 20, 2, 20, 66.7, "optimal", 0, 2, 0, 0]


def test_the_surcharge_study_finds_where_cross_training_stops_paying():
    percents = parse_percents("20%, 50 100")
    study = plan_surcharge_study(in_a_row("ABC"), base_cost=TEN, percents=percents)
    study = study.finish(InlineRunner())
    assert [point.cost for point in study.points] == [30, 30, 20, 14]
    assert study.mix()["1 skill"] == [3, 3, 0, 0]
    assert study.finding() == (
        "At 20% more pay for each extra skill, cross-training saves 16 (53%). "
        "It still pays at 50%. At 100% it saves nothing."
    )


def test_flexibility_that_saves_nothing_is_called_so():
    problem = Problem([Job("a", 0, 5, "A"), Job("b", 0, 5, "B")], spread=9)
    for plan in (plan_limit_study, plan_surcharge_study):
        assert "nothing" in plan(problem, base_cost=TEN).finish(InlineRunner()).finding()


@pytest.mark.parametrize("seed", range(5))
def test_points_equal_brute_force_and_use_the_least_flexible_class(seed):
    problem = generate(jobs=8, groups=4, horizon=400, seed=seed)
    for plan in (plan_limit_study, plan_surcharge_study):
        study = plan(problem, base_cost=TEN).finish(InlineRunner())
        for index, point in enumerate(study.points):
            assert (point.status, point.cost) == (Status.OPTIMAL, cheapest_cost(point.problem))
            assert not check_plan(point.problem, point.plan)
            assert sum(counts[index] for counts in study.mix().values()) == point.machines
            for machine in point.plan.machines:
                groups = point.problem.class_by_name[machine.class_name].groups or problem.groups
                assert set(groups) == {problem.job_by_id[job].group for job in machine.jobs}


def test_many_groups_are_combined_only_as_far_as_classes_allow():
    problem = in_a_row([f"G{number}" for number in range(150)])
    study = plan_limit_study(problem, base_cost=TEN)
    assert [point.label for point in study.points] == ["1", "all 150"]
    with pytest.raises(InputError, match="too many"):
        plan_surcharge_study(problem, base_cost=TEN)
    fewer = problem.replace(jobs=problem.jobs[:50])
    assert "up to 2" in plan_surcharge_study(fewer, base_cost=TEN, percents=[TEN]).assumptions()


def test_rules_that_belong_to_the_planner_s_classes_are_named_and_left_out():
    problem = in_a_row("AB")
    problem = problem.replace(
        jobs=[replace(job, pinned_class="own") for job in problem.jobs],
        classes=[MachineClass("own", 1, available=0)],
    )
    study = plan_limit_study(problem, base_cost=TEN).finish(InlineRunner())
    assert [point.cost for point in study.points] == [20, 10]
    assert study.assumptions().endswith("Your limits in number and pins are left out.")


def test_unsuitable_input_is_refused():
    with pytest.raises(InputError, match="at least two groups"):
        plan_limit_study(in_a_row("A"), base_cost=TEN)
    with pytest.raises(InputError, match="above 0"):
        plan_limit_study(in_a_row("AB"), base_cost=Decimal(0))
    with pytest.raises(InputError, match="surcharges"):
        plan_surcharge_study(in_a_row("AB"), base_cost=TEN, percents=[])
