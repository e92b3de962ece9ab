from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintPreviewWidget
from PySide6.QtTest import QTest

from tests.working_day import working_day
from tfjss_engine import InputError, Job, Machine, MachineClass, Plan, Problem
from tfjss_engine.files.export.contents import Contents, machines_named
from tfjss_engine.model.project import Project, Solution
from tfjss_gui.exporting import ExportActions, export_picture


@pytest.fixture
def pages(tmp_path, page_texts):
    def export(problem, plan, *sections):
        export_picture(tmp_path / "plan.pdf", problem, plan, contents=Contents(sections))
        return page_texts(tmp_path / "plan.pdf")

    return export


@pytest.fixture
def exports(window, document):
    problem, plan = working_day()
    document.open(Project(problem, Solution(problem, plan)))
    return ExportActions(window, document)


def test_a_sheet_tells_the_whole_day_with_its_places(pages):
    problem, plan = working_day()
    (sheet,) = pages(problem, Plan(plan.machines[:1]), "sheets")
    assert (
        "05:35 05:50 Sign on Depot 05:50 06:00 Travel, 10m Depot Airport "
        "06:00 08:00 bus · out Airport Beach Gate: <b>007</b> "
        "08:00 08:20 Travel, 20m Beach Airport 08:20 09:00 Break, 40m Airport "
        "09:00 11:00 bus · loop Airport Airport 11:00 13:30 Unpaid break, 2h30 Airport "
        "13:30 16:00 bus · late Airport Airport 16:00 16:10 Travel, 10m Airport Depot "
        "16:10 16:15 Sign off Depot"
    ) in sheet


def test_the_summarys_costs_have_the_same_decimals(pages):
    classes = [MachineClass("early", "2091.6"), MachineClass("late", 400)]
    problem = Problem([Job("a", 0, 5), Job("b", 0, 5)], classes, spread=9)
    text = pages(problem, Plan([Machine("early", ["a"]), Machine("late", ["b"])]), "summary")[0]
    assert "early 1 1 2,091.60" in text and "late 1 1 400.00" in text


def test_a_long_place_wraps_and_an_illegal_duty_says_so(pages):
    name = "Terminus Stop E opposite the old fish market on the Esplanade by the pier" * 2
    problem, plan = working_day()
    problem = problem.replace(jobs=[replace(problem.jobs[3], from_place=name, to_place=name)])
    (sheet,) = pages(problem, Plan(plan.machines[1:]), "sheets")
    assert sheet.startswith("Duty sheet · Base: No way leads") and sheet.count("Esplanade") >= 4


def test_the_summary_has_the_parts_and_the_skipped_jobs(pages):
    summary, skipped = pages(*working_day(), "summary", "unassigned")
    assert "100 7 190 60 25 40 12h50 13h20 9h 1h" in summary
    assert "Skipped jobs" in skipped and "extra bus 11:30 12:30 40" in skipped


@pytest.mark.parametrize(("jobs", "sheets"), [(120, 1), (300, 2)])
def test_a_duty_continues_only_past_the_smallest_type(pages, jobs, sheets):
    problem = Problem([Job(f"j{n}.", n, n + 1) for n in range(jobs)], spread=jobs)
    texts = pages(problem, Plan([Machine("machine", problem.job_by_id)]), "sheets")
    assert len(texts) == sheets
    assert all(f"{job.id} {job.start} {job.end} 1" in " ".join(texts) for job in problem.jobs)


@pytest.mark.parametrize("groups", [19, 150])
def test_paper_names_every_group_and_has_no_link(pages, groups):
    problem = Problem([Job(f"j{n}", n, n + 1, f"route-{n}.") for n in range(groups)], spread=999)
    text = " ".join(pages(problem, Plan([Machine("machine", problem.job_by_id)]), "summary"))
    assert all(group in text for group in problem.groups) and "more group" not in text
    assert ("see “Key to the groups”" in text) == (groups == 150)


def test_sections_and_machines_are_chosen_before_the_pdf(
    exports, document, dialogs, answer, tmp_path, page_texts
):
    def choose(dialog):
        for name in ("summary", "unassigned"):
            QTest.keyClick(dialog.sections[name], Qt.Key_Space)
        for button in (dialog.none, dialog.ok_button, dialog.only_selected, dialog.ok_button):
            notes.append(dialog.note.text())
            dialog.accept() if button is dialog.ok_button else QTest.mouseClick(
                button, Qt.LeftButton
            )

    notes = []
    document.select(["short"])
    answer(tmp_path / "bob.pdf")
    dialogs.expect(choose)
    exports.pdf.trigger()
    assert notes[0] == "4 pages, for 2 of 2 machines." and notes[2].startswith("Nothing to print")
    gantt, sheet = page_texts(tmp_path / "bob.pdf")
    assert "Bob" in gantt and "Bob" in sheet and "Ann" not in gantt + sheet


def test_the_selected_duty_prints_alone(exports, document, dialogs):
    assert not exports.print_duty.isEnabled()
    document.select(["loop"])
    counts = []
    dialogs.expect(lambda dialog: counts.append(dialog.findChild(QPrintPreviewWidget).pageCount()))
    exports.print_duty.trigger()
    assert counts == [1]


def test_unknown_sections_and_machines_and_an_empty_report_are_refused(tmp_path):
    problem, plan = working_day()
    assert (machines_named(plan, ["Bob"]), machines_named(plan, ["driver"])) == ({1}, {0, 1})
    with pytest.raises(InputError, match="no machine or class “Cy”"):
        machines_named(plan, ["Cy"])
    with pytest.raises(InputError, match="no section “map”"):
        Contents(["map"])
    with pytest.raises(InputError, match="no page"):
        export_picture(tmp_path / "plan.pdf", problem, plan, contents=Contents([]))
