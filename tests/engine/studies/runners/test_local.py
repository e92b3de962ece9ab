import multiprocessing
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from tests.engine.studies.helpers import refuse, run_until_cancelled, wait_for_file, wait_until
from tfjss_engine import InputError, SolverError
from tfjss_engine.studies.runners import open_runner


@pytest.fixture
def runner():
    with open_runner(workers=2) as runner:
        yield runner


def children():
    return {child.pid for child in multiprocessing.active_children()}


def test_results_come_as_they_finish(runner, tmp_path):
    gate = tmp_path / "gate"
    results = runner.map([partial(wait_for_file, gate), partial(pow, 2, 5)])
    assert next(results) == (1, 32)
    gate.touch()
    assert list(results) == [(0, "released")]


def test_tasks_can_be_added_while_results_are_read_and_reuse_the_process(runner):
    pids = {}
    runner.submit(0, os.getpid)
    for key, pid in runner.results():
        pids[key] = pid
        if key < 3:
            runner.submit(key + 1, os.getpid)
    assert list(pids) == [0, 1, 2, 3]
    assert len(set(pids.values()) - {os.getpid()}) == 1


def test_a_stop_ends_the_running_task_and_drops_the_queue(tmp_path):
    started = tmp_path / "started"
    with open_runner(workers=1) as runner:
        tasks = [partial(run_until_cancelled, tmp_path), (tmp_path / "second").touch]
        assert list(runner.map(tasks, stop=started.exists)) == []
        assert int(started.read_text()) not in children()
        assert list(runner.map([partial(abs, -1)])) == [(0, 1)]
    assert not (tmp_path / "second").exists()


def test_closing_leaves_no_process():
    with open_runner(workers=2) as runner:
        pids = {pid for _, pid in runner.map([os.getpid] * 4)}
        assert pids <= children()
    assert not pids & children()


def test_errors_and_dead_workers_are_reported_and_the_runner_goes_on(runner):
    with pytest.raises(InputError, match="will not do"):
        list(runner.map([refuse]))
    with pytest.raises(SolverError, match="ended unexpectedly"):
        list(runner.map([partial(os._exit, 1)]))
    assert list(runner.map([partial(abs, -1)])) == [(0, 1)]


@pytest.mark.parametrize("size", [1, 1_000_000], ids=["small", "larger than a pipe holds"])
def test_a_worker_that_dies_as_it_starts_is_reported(tmp_path, size):
    script = tmp_path / "study.py"
    script.write_text(
        "import functools, os\n"
        "if __name__ != '__main__':\n"
        "    os._exit(1)\n"
        "from tfjss_engine.studies.runners import open_runner\n"
        f"list(open_runner().map([functools.partial(len, bytes({size}))]))"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, timeout=60)
    assert b"ended unexpectedly" in done.stderr


def test_a_worker_does_not_outlive_a_killed_parent(tmp_path):
    psutil = pytest.importorskip("psutil")
    script = (
        "import sys, functools\n"
        "from tests.engine.studies.helpers import run_until_cancelled\n"
        "from tfjss_engine.studies.runners import open_runner\n"
        "list(open_runner().map([functools.partial(run_until_cancelled, sys.argv[1])]))"
    )
    root = Path(__file__).resolve().parents[4]
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], cwd=root) as parent:
        try:
            wait_until((tmp_path / "started").exists)
            worker = psutil.Process(int((tmp_path / "started").read_text()))
        finally:
            parent.kill()

    def is_gone():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(is_gone, seconds=20)


def test_no_workers_is_refused():
    with pytest.raises(InputError, match="1 or more"):
        open_runner(workers=0)


def test_without_dask_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.delitem(sys.modules, "tfjss_engine.studies.runners.cluster", raising=False)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install .*\[dask\]"):
        open_runner("never contacted")
