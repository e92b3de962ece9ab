import multiprocessing
import os
import signal
from dataclasses import replace

import pytest

from tfjss_engine import Job, Problem, Status, check_plan, generate
from tfjss_engine.model.project import Project, Settings

PATIENCE = 180_000  # The first solve ever compiles the solver.
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def solve(qtbot, controller):
    with qtbot.waitSignal(controller.finished, timeout=PATIENCE):
        assert controller.start()


def start_long_solve(qtbot, controller):
    problem = generate(jobs=2000, groups=5, spread=500)
    controller.document.open(Project(problem, settings=Settings(time_limit=None)))
    controller.start()
    qtbot.waitUntil(lambda: controller.document.plan is not None, timeout=PATIENCE)
    assert controller.running


def has_valid_plan(document):
    project = document.project
    return project.status == Status.FEASIBLE and not check_plan(project.problem, project.plan)


def test_a_solve_is_one_undo_step_and_the_child_is_reused(qtbot, document, controller):
    document.amend(document.project.replace(settings=Settings(time_limit=None)))
    solve(qtbot, controller)
    assert (document.project.status, document.project.cost) == (Status.OPTIMAL, 25)
    assert document.undo_stack.count() == 1
    child, plan = controller.process_id, document.plan

    document.edit_problem("Change L", document.problem.replace(spread=101))
    with qtbot.waitSignal(controller.solved, timeout=PATIENCE):
        controller.restart()
    assert controller.process_id == child
    assert (document.project.status, document.plan) == (Status.OPTIMAL, plan)
    assert document.undo_stack.count() == 2
    document.undo_stack.setIndex(0)
    assert document.plan is None


def test_no_plan_is_explained_and_a_partial_one_offered(qtbot, document, controller):
    classes = [
        replace(each, available=int(each.name == "both")) for each in document.problem.classes
    ]
    problem = document.problem.replace(classes=classes)
    document.open(Project(problem, settings=Settings(time_limit=None)))
    solve(qtbot, controller)
    assert (document.project.status, document.plan) == (Status.INFEASIBLE, None)
    assert "available" in document.project.solution.explanation
    controller.show_partial_plan()
    assert len(document.plan.uncovered) == 2
    assert document.project.status == Status.INFEASIBLE

    document.edit("Method", document.project.replace(settings=Settings(method="paper")))
    with qtbot.waitSignal(controller.failed, timeout=PATIENCE) as refusal:
        controller.start()
    assert "available" in refusal.args[0]


def test_faulty_data_starts_nothing(document, controller):
    document.edit_problem("Change L", document.problem.replace(spread=1))
    assert not controller.start()
    assert controller.process_id is None


def test_stop_keeps_the_best_plan(qtbot, document, controller):
    start_long_solve(qtbot, controller)
    with qtbot.assertNotEmitted(controller.failed), qtbot.waitSignal(controller.finished):
        controller.stop()
    assert has_valid_plan(document)


@posix_only
def test_stop_ends_a_child_that_hangs(qtbot, document, controller):
    start_long_solve(qtbot, controller)
    child = controller.process_id
    os.kill(child, signal.SIGSTOP)
    with qtbot.assertNotEmitted(controller.failed), qtbot.waitSignal(controller.finished):
        controller.stop()
    assert has_valid_plan(document)
    assert child not in [each.pid for each in multiprocessing.active_children()]


def test_a_killed_child_loses_nothing_and_is_replaced(qtbot, document, controller, small_problem):
    start_long_solve(qtbot, controller)
    with qtbot.waitSignal(controller.failed):
        os.kill(controller.process_id, signal.SIGTERM)
    assert has_valid_plan(document)
    assert not document.solving
    document.open(Project(small_problem, settings=Settings(time_limit=None)))
    solve(qtbot, controller)
    assert document.project.cost == 25


def test_a_child_that_dies_as_it_starts_is_reported(qtbot, document, controller):
    document.open(Project(generate(jobs=2000)))  # More than a pipe holds.
    controller.start()
    with qtbot.waitSignal(controller.failed):
        os.kill(controller.process_id, signal.SIGTERM)
    assert not document.solving


def test_a_late_result_never_lands_on_newer_data(qtbot, document, controller, small_problem):
    start_long_solve(qtbot, controller)
    document.edit_problem("Import", small_problem)
    assert not controller.running
    assert document.project.out_of_date
    landed = []
    document.changed.connect(lambda: landed.append(document.project.solution.problem))
    solve(qtbot, controller)
    assert all(problem is small_problem for problem in landed)
    assert document.project.cost == 25


def test_shutting_down_in_mid_solve_leaves_no_process(qtbot, document, controller):
    start_long_solve(qtbot, controller)
    child = controller.process_id
    controller.shutdown()
    qtbot.wait(20)
    assert child not in [each.pid for each in multiprocessing.active_children()]
    assert controller.process_id is None
    assert has_valid_plan(document)


def test_a_solve_after_an_edit_says_what_moved_and_offers_both_plans(qtbot, document, controller):
    jobs = [Job("a", 0, 5), Job("b", 30, 35), Job("c", 100, 105)]
    document.open(Project(Problem(jobs, spread=20)))
    solve(qtbot, controller)
    before = document.plan
    assert controller.other_offer == ""

    document.edit_problem("Change L", document.problem.replace(spread=40))
    with qtbot.waitSignal(controller.noted, timeout=PATIENCE) as noted:
        controller.start()
    assert noted.args[0] in (("a",), ("b",))
    assert noted.args[1].startswith("1 job changed machine. Moving no job would cost 3")
    assert controller.other_offer == "Keep jobs in place (cost 3)"
    controller.take_other_offer()
    assert (document.plan, document.project.status) == (before, Status.FEASIBLE)
    assert controller.other_offer == "Move 1 job (cost 2)"
    document.undo_stack.undo()
    assert document.project.status == Status.OPTIMAL
    document.edit_problem("Change L", document.problem.replace(spread=41))
    assert controller.other_offer == ""


def test_a_new_preference_rearranges_the_plan_on_show(qtbot, document, controller):
    jobs = [Job("a", 0, 5), Job("b", 4, 9), Job("c", 10, 15), Job("d", 15, 20)]
    document.open(Project(Problem(jobs, spread=20)))
    solve(qtbot, controller)
    names = [machine.name for machine in document.plan.machines]
    assert sorted(len(machine.jobs) for machine in document.plan.machines) == [1, 3]
    document.edit("Prefer", document.project.replace(settings=Settings(prefer="even")))
    solve(qtbot, controller)
    assert [(m.name, len(m.jobs)) for m in document.plan.machines] == [(n, 2) for n in names]
