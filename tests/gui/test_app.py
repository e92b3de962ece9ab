import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tfjss_engine import generate
from tfjss_engine.files.project.storage import load_project, save_project
from tfjss_engine.model.project import Project, Settings
from tfjss_gui.app import DISPLAY_VARIABLES, main
from tfjss_gui.document.autosave import find_leftovers

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and XDG folders")

# As a windowed launcher starts it, with no streams. It solves the file, and then waits.
LAUNCHER = """
import sys
from pathlib import Path
from tfjss_gui.shell import main_window
from tfjss_gui import app

def solve_when_opened(window, connect=main_window.MainWindow._connect):
    connect(window)
    window.document.opened.connect(window.solve)
    window.controller.progressed.connect(lambda _: report(window))

def report(window):
    if window.document.plan and not Path("child").exists() and window.autosave.write().result():
        Path("draft").write_text(str(window.controller.process_id))
        Path("draft").rename("child")

main_window.MainWindow._connect = solve_when_opened
sys.stdout = sys.stderr = None
app.main(["long.tfjss"])
"""


def wait_until(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(process_id):
    try:
        return "zombie" not in Path(f"/proc/{process_id}/status").read_text()
    except OSError:
        return False


@linux_only
def test_a_window_killed_in_mid_solve_leaves_its_plan_and_no_process(tmp_path):
    problem = generate(jobs=2000, groups=5, spread=500)
    save_project(tmp_path / "long.tfjss", Project(problem, settings=Settings(time_limit=None)))
    folders = dict.fromkeys(("XDG_DATA_HOME", "XDG_CONFIG_HOME", "TMPDIR"), str(tmp_path))
    window = subprocess.Popen(
        [sys.executable, "-c", LAUNCHER], cwd=tmp_path, env={**os.environ, **folders}
    )
    try:
        wait_until(lambda: (tmp_path / "child").exists() or window.poll() is not None, 120)
        child = int((tmp_path / "child").read_text())
        assert is_running(child)
    finally:
        window.kill()
        window.wait()
    wait_until(lambda: not is_running(child), 30)
    (leftover,) = find_leftovers(next(tmp_path.rglob("recovery")))
    assert leftover.path == tmp_path / "long.tfjss"
    assert load_project(leftover.slot.copy).has_full_plan


@linux_only
def test_without_a_display_it_points_to_the_command_line(monkeypatch, capsys):
    for name in DISPLAY_VARIABLES:
        monkeypatch.delenv(name, raising=False)
    assert main([]) == 1
    assert "tfjss solve" in capsys.readouterr().err


def test_a_missing_system_library_is_named(monkeypatch, capsys):
    def without_egl(_name):
        raise ImportError("libEGL.so.1: cannot open shared object file")

    monkeypatch.setattr("tfjss_gui.app.import_module", without_egl)
    assert main([]) == 1
    said = capsys.readouterr().err
    assert "libEGL.so.1" in said and "package manager" in said
