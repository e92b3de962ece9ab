import pytest

from tests import cases
from tests.tables import write, write_workbook
from tfjss_engine import InputError
from tfjss_engine.files.loading import read_problem
from tfjss_engine.files.reading import Ambiguity, ImportOptions

JOBS = [["start", "end", "group"], ["6:00", "7:00", "a"]]


@cases.needs_cases
@pytest.mark.parametrize("name", cases.case_names("rules-0", "staff", "jfk", "branch-0", "bus"))
def test_the_reference_cases_read_as_a_plain_csv_reader_reads_them(name):
    folder, expected = cases.FOLDER / name, cases.EXPECTED[name]
    settings = {key: expected[key] for key in ("spread", "turnaround")}
    problem = read_problem(folder / "jobs.csv", folder / "classes.csv", **settings)
    assert problem == cases.load_case(name)


def test_jobs_and_classes_are_found_among_the_sheets_of_one_workbook(tmp_path):
    crews = [["Crew", "Cost", "Skills"], ["x", 3, "a"]]
    path = write_workbook(tmp_path / "a.xlsx", Notes=[["Read me"]], Crews=crews, Monday=JOBS)
    problem = read_problem(path, spread="8h")
    assert (len(problem.jobs), problem.classes[0].name) == (1, "x")


def test_two_sheets_of_jobs_are_asked_about(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", Monday=JOBS, Tuesday=[*JOBS, JOBS[1]])
    with pytest.raises(Ambiguity) as asked:
        read_problem(path, spread="8h")
    assert list(asked.value.choices) == ["Monday", "Tuesday"]
    assert len(read_problem(path, spread="8h", options=ImportOptions(sheet="tuesday")).jobs) == 2


def test_faults_point_into_the_files(tmp_path):
    jobs = write(tmp_path / "j.csv", "Title\n\nid,start,Finish,group\na,1,2,x\nb,1,20,x\nc,1,2,y\n")
    classes = write(tmp_path / "c.csv", "name,Price,groups\nm,-1,x\n")
    with pytest.raises(InputError) as refused:
        read_problem(jobs, classes, spread=10)
    places = [line.partition(":")[0] for line in str(refused.value).splitlines()]
    assert places == [
        "c.csv, row 2, column “Price”",
        "j.csv, row 5, column “Finish”",
        "j.csv, row 6, column “group”",
    ]


def test_hours_need_to_know_the_unit_of_plain_numbers(tmp_path):
    with pytest.raises(Ambiguity, match="plain number"):
        read_problem(write(tmp_path / "a.csv", "start,end\n1,2\n"), spread="8h")
    named = write(tmp_path / "b.csv", "start_minute,end_minute\n1,2\n")
    assert read_problem(named, spread="8h").spread == 480
