"""The .cmd files, in a folder with an awkward name and with a launch.py that only reports."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs cmd.exe")

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
REPORT = "import json, sys; print(json.dumps(sys.argv[1:])); sys.exit(3)"
PYTHON = Path(sys.base_prefix, "python.exe")


@pytest.fixture
def run(tmp_path):
    scripts = shutil.copytree(SCRIPTS, tmp_path / "José's plans (2)" / "scripts")
    (scripts / "launch.py").write_text(REPORT)

    def run(name, arguments="", *, path=PYTHON.parent):
        return subprocess.run(
            f'"{scripts / name}.cmd" {arguments}',
            shell=True,
            env=os.environ | {"PATH": str(path), "REAL_PYTHON": str(PYTHON)},
            input=b"\n",
            capture_output=True,
        )

    return run


@pytest.mark.parametrize("name", ["run", "test", "bundle"])
def test_the_arguments_and_the_exit_code_pass_through(run, name):
    done = run(name, '"R&D é.csv" --map start=From --gap 1%')
    assert json.loads(done.stdout) == [name, "R&D é.csv", "--map", "start=From", "--gap", "1%"]
    assert done.returncode == 3


def test_a_python_that_is_a_batch_file_is_found(run, tmp_path):
    (tmp_path / "python.bat").write_text('@"%REAL_PYTHON%" %*\n')
    assert json.loads(run("run", "solve", path=tmp_path).stdout) == ["run", "solve"]


def test_without_python_it_says_so_and_waits_after_a_double_click(run, tmp_path):
    typed, clicked = run("run", "solve", path=tmp_path), run("run", path=tmp_path)
    for done in (typed, clicked):
        assert done.returncode == 1
        assert b"needs Python 3.11 to 3.14" in done.stderr
    assert clicked.stdout and not typed.stdout  # The prompt of `pause`, in Windows' language.
