"""The real window on an X server, driven by its keys."""

import os
import shutil
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tfjss_engine import Status
from tfjss_engine.files.project.storage import load_project

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "xdotool"))), reason="needs Xvfb and xdotool"
)


@pytest.fixture
def display():
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


def xdotool(display, *arguments):
    variables = {**os.environ, "DISPLAY": display}
    done = subprocess.run(["xdotool", *arguments], env=variables, capture_output=True, text=True)
    return done.stdout.split()


def windows(display):
    return xdotool(display, "search", "--onlyvisible", "--name", "TFJSS Planner")


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.5)


def processes_of(planner):
    found = []
    for link in Path("/proc").glob("[0-9]*/exe"):
        with suppress(OSError):
            found += [link.parent.name] * (link.readlink().parent == planner.folder)
    return found


@pytest.mark.parametrize("processor", [{}, {"NUMBA_CPU_NAME": "generic"}], ids=["this", "another"])
def test_it_solves_in_one_window_and_leaves_no_process(planner, display, processor):
    path = Path(shutil.copyfile(planner.examples / "paper.tfjss", planner.home / "día.tfjss"))
    path.chmod(0o666)
    assert load_project(path).plan is None

    def is_saved_optimal():
        assert len(windows(display)) == 1
        xdotool(display, "key", "ctrl+s")
        return load_project(path).status == Status.OPTIMAL

    variables = {"DISPLAY": display, **processor}
    with planner.start("tfjss-gui", path, variables=variables, stderr=subprocess.PIPE) as process:
        try:
            wait_until(lambda: xdotool(display, "search", "--onlyvisible", "--name", "^d.*Planner"))
            xdotool(display, "windowfocus", "--sync", *windows(display), "key", "F5")
            wait_until(is_saved_optimal)
            assert len(processes_of(planner)) > 1
            wait_until(lambda: xdotool(display, "key", "ctrl+s", "ctrl+q") or not windows(display))
            assert b"Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode == 0
    wait_until(lambda: not processes_of(planner), 30)


def test_it_puts_itself_on_the_desktop(planner):
    assert planner.start("tfjss-gui", "--desktop", "add", variables={}).wait() == 0
    [entry] = planner.home.rglob("*.desktop")
    assert f'Exec="{planner.folder}/tfjss-gui" %f\n' in entry.read_text(encoding="utf-8")
