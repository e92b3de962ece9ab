import json
import os
import subprocess
import sys
from decimal import Decimal
from importlib.metadata import version

import pytest

from tests.oracles.claims import SOLVERS
from tfjss_engine import generate, solve
from tfjss_engine.files.project.storage import load_project, save_project
from tfjss_engine.model.project import Project
from tfjss_engine.solver.options import METHODS
from tfjss_engine.system.bundled_kernels import host_levels

WATCH_CACHE = {"NUMBA_DEBUG_CACHE": "1"}
COMPILED, LOADED = "data saved to", "data loaded from"


def cost_of(output):
    result = json.loads(output, parse_float=Decimal)
    assert result["status"] == "optimal"
    return result["cost"]


@pytest.fixture(scope="module")
def problem():
    return generate(jobs=60, seed=3)


@pytest.fixture
def project(planner, problem):
    return saved(planner, problem)


def saved(planner, problem):
    save_project(planner.home / "día.tfjss", Project(problem))
    (planner.home / "día.tfjss").chmod(0o666)
    return "día.tfjss"


def test_it_holds_the_examples_the_manual_and_the_licences(planner):
    for name in ("examples/airport.tfjss", "manual/index.html", "licences/swiglpk/LICENSE"):
        assert (planner.folder / name).is_file()
    assert planner.run("--version").split() == ["tfjss", version("tfjss-planner")]


def test_it_solves_with_an_empty_environment(planner):
    example = planner.examples / "airport.tfjss"
    assert (
        cost_of(planner.run("solve", example, "--json"))
        == solve(load_project(example).problem).cost
    )


@pytest.mark.parametrize("example", ["airport", "bus-day", "paper"])
@pytest.mark.parametrize("level", [None, *host_levels()[:-1]])
def test_the_first_solve_compiles_nothing(planner, example, level):
    variables = WATCH_CACHE | ({"NUMBA_CPU_NAME": level} if level else {})
    output = planner.run("solve", planner.examples / f"{example}.tfjss", **variables)
    assert "Optimal" in output and LOADED in output and COMPILED not in output
    [cache] = planner.home.rglob("tfjss-*-*")
    shipped = planner.folder / "_internal" / "kernels" / (level or host_levels()[-1])
    assert {each.name for each in cache.iterdir()} == {each.name for each in shipped.iterdir()}


def test_a_processor_without_a_level_compiles_in_another_process(planner, project, problem):
    shipped = {each.name for each in (planner.folder / "_internal" / "kernels").iterdir()}
    if "x86-64-v2" not in shipped:
        pytest.skip("names an x86 processor")
    output = planner.run("solve", project, NUMBA_CPU_NAME="nehalem", **WATCH_CACHE)
    assert "Optimal" in output and LOADED in output and COMPILED not in output
    assert list(planner.home.rglob("tfjss-*-nehalem/*.stamp"))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("solver", SOLVERS)
def test_every_method_and_solver_agrees_with_the_source(planner, method, solver):
    problem = generate(jobs=8 if method == "ilp" else 60, seed=3)
    choice = f"--method={method}", f"--solver={solver}"
    output = planner.run(
        "solve", saved(planner, problem), "--json", *choice, PATH=os.environ["PATH"]
    )
    assert cost_of(output) == solve(problem).cost


def test_it_writes_every_format_and_reads_its_workbook(planner, project):
    starts = {"pdf": b"%PDF", "png": b"\x89PNG", "svg": b"<?xml", "xlsx": b"PK", "json": b"{"}
    starts |= dict.fromkeys(("csv", "lp", "mps", "tfjss"), b"")
    planner.run("solve", project, *(f"--output=plán.{each}" for each in starts))
    for suffix, start in starts.items():
        content = (planner.home / f"plán.{suffix}").read_bytes()
        assert content.startswith(start) and len(content) > 500
    assert "60 jobs" in planner.run("solve", "plán.xlsx", "--spread=500")


def test_a_report_needs_no_locale(planner, project):
    with planner.start("tfjss", "solve", project, "--output=a.pdf", stderr=subprocess.PIPE) as run:
        said = run.communicate(timeout=300)[1]
    assert b"Wrote a.pdf" in said and b"locale" not in said


def test_a_table_in_an_old_encoding_is_read(planner):
    rows = ["id;start;end", *(f"Köln–Düren {hour};{hour}:00;{hour}:50" for hour in range(6, 18))]
    (planner.home / "jobs.csv").write_text("\n".join(rows), encoding="cp1252")
    output = planner.run("solve", "jobs.csv", "--spread=6h", "--json")
    assert cost_of(output) == 2 and "Köln–Düren 6" in str(json.loads(output))


def test_a_sweep_runs_on_two_workers(planner, project, problem):
    spreads = [problem.spread, problem.spread + 50, problem.spread + 100]
    span = (f"--from={spreads[0]}", f"--to={spreads[-1]}", "--step=50")
    output = json.loads(planner.run("study", "sweep", project, *span, "--workers=2", "--json"))
    expected = [solve(problem.replace(spread=each)).cost for each in spreads]
    assert [row[1] for row in output["table"]["rows"]] == list(map(float, expected))


@pytest.mark.skipif(sys.platform == "win32", reason="a mode does not lock a folder there")
def test_a_read_only_home_does_not_matter(planner, project):
    planner.home.chmod(0o555)
    assert "Optimal" in planner.run("solve", project, TMPDIR="/tmp")
