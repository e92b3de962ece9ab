from dataclasses import replace

import pytest

from tests.engine.studies.helpers import InlineRunner
from tests.oracles.brute_force import cheapest_cost
from tests.oracles.makers import RULES, random_problem
from tfjss_engine import InputError, Job, MachineClass, Problem, Status, generate, solve
from tfjss_engine.studies.savings import plan_savings


def finding(problem, *drops):
    return plan_savings(problem, drops).finish(InlineRunner()).finding()


@pytest.mark.parametrize("seed", range(15))
def test_savings_equal_brute_force_under_every_rule(seed):
    problem = random_problem(seed, RULES[1:], jobs=7)
    drops = [[job.id] for job in problem.jobs] + [["J0", "J3", "J4"], list(problem.job_by_id)]
    study = plan_savings(problem, drops, solve(problem)).finish(InlineRunner())
    for point in study.points:
        saving = cheapest_cost(problem) - cheapest_cost(point.problem)
        assert study.saving(point) == (saving, saving)


def test_the_saving_is_told_in_a_sentence(small_problem):
    assert finding(small_problem, ["b1"]) == "Dropping “b1” saves 5 (20%), with as many machines."
    assert finding(small_problem, ["a4"]).startswith("Dropping “a4” saves nothing")
    assert "these 2 jobs saves 10 (40%), with 1 fewer machine" in finding(
        small_problem, ["a3", "a4"]
    )


def test_a_saving_is_not_credited_with_what_a_poor_plan_wasted(small_problem):
    poor = replace(solve(small_problem.replace(spread=40)), status=Status.FEASIBLE, lower_bound=0)
    study = plan_savings(small_problem, [["b1"]], poor).finish(InlineRunner())
    assert study.finding().startswith(
        "With every job, a plan at 25 is possible. Dropping “b1” saves 5"
    )


def test_a_scan_names_the_job_that_saves_most(small_problem):
    study = plan_savings(small_problem, [["a4"], ["b1"]]).finish(InlineRunner())
    assert study.exact_by_job() == {"a4": 0, "b1": 5}
    assert study.finding().startswith("Of the 2 jobs tried one at a time, 1 would lower the cost.")


def test_dropping_a_job_can_make_a_plan_possible():
    jobs = [Job("a", 0, 5), Job("b", 0, 5), Job("c", 6, 7)]
    problem = Problem(jobs, [MachineClass("only", 3, available=1)], spread=9)
    assert finding(problem, ["a"]) == "Without “a” there is a plan, at a cost of 3."
    assert finding(problem, ["c"]) == "No plan exists even without “c”."


def test_an_unproven_saving_is_a_range_and_never_called_exact():
    problem = generate(jobs=80, seed=3)
    base = solve(problem)
    study = plan_savings(problem, [["J1"]], base).finish(InlineRunner(), time_limit=0)
    least, most = study.saving(study.points[0])
    assert 0 <= least <= base.cost - solve(study.points[0].problem).cost <= most
    assert study.exact_by_job() == {}
    assert "saves between" in study.finding()


def test_unknown_or_no_jobs_are_refused(small_problem):
    with pytest.raises(InputError, match="no job “B1”"):
        plan_savings(small_problem, [["B1"]])
    with pytest.raises(InputError, match="Select"):
        plan_savings(small_problem, [[]])
