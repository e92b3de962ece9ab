"""Worker processes that can be ended in mid-task.

The standard pools do not fit: ProcessPoolExecutor cannot end a running task before Python 3.14,
and multiprocessing.Pool waits for ever on a worker that GLPK has aborted.
"""

import multiprocessing
import os
import pickle
import signal
import threading
import traceback
from collections import deque
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from tfjss_engine.errors import InputError, SolverError
from tfjss_engine.studies.runners.base import Runner, Task
from tfjss_engine.system.streams import ensure_streams

MAX_WORKERS = 60  # Windows waits on at most 63 handles at once.


class LocalRunner(Runner):
    """Processes start when first needed, and stay for the next tasks until `close`."""

    def __init__(self, workers: int | None = None) -> None:
        if workers is not None and workers < 1:
            raise InputError("The number of workers must be 1 or more.")
        self.workers = min(workers or _usable_cores(), MAX_WORKERS)
        self._queue: deque[tuple[Any, Task]] = deque()
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, Any] = {}

    def submit(self, key: Any, task: Task) -> None:
        self._queue.append((key, task))

    def cancel(self) -> None:
        self._queue.clear()
        while self._busy:
            self._busy.popitem()[0].end()

    def close(self) -> None:
        self.cancel()
        while self._idle:
            self._idle.pop().end()

    def _has_work(self) -> bool:
        return bool(self._queue or self._busy)

    def _wait(self, seconds: float) -> tuple[Any, Any] | None:
        try:
            self._dispatch()
            ready = wait([worker.pipe for worker in self._busy], seconds)
            worker = next((each for each in self._busy if each.has_news(ready)), None)
            if worker is None or (answer := worker.receive()) is None:
                return None
            value, error = answer
        except (EOFError, OSError) as lost:
            raise SolverError(
                "A worker process ended unexpectedly. It may have run out of memory."
            ) from lost
        key = self._busy.pop(worker)
        self._idle.append(worker)
        if error is not None:
            raise error
        return key, value

    def _dispatch(self) -> None:
        for worker in [each for each in self._idle if not each.process.is_alive()]:
            self._idle.remove(worker)
            worker.end()
        wanted = min(len(self._queue), self.workers - len(self._busy))
        while len(self._idle) < wanted:
            self._idle.append(_Worker())
        for _ in range(wanted):
            worker = self._idle.pop()
            self._busy[worker], task = self._queue.popleft()
            worker.give(task)


class _Worker:
    """It is sent nothing until it has greeted.

    On Windows the parent holds the far end of the pipe open until the child has fetched it. If the
    child dies before that, a read never meets the end, and a large write blocks for ever.
    """

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self.process.start()
        far_end.close()
        self._greeted = False
        self._first_task: Task | None = None

    def give(self, task: Task) -> None:
        if self._greeted:
            self.pipe.send(task)
        else:
            self._first_task = task

    def has_news(self, ready: list[Any]) -> bool:
        return self.pipe in ready or not (self._greeted or self.process.is_alive())

    def receive(self) -> tuple[Any, Exception | None] | None:
        """A task's value and error, or None if it was only the greeting."""
        if self._greeted:
            return self.pipe.recv()
        if not self.pipe.poll():
            raise EOFError
        self.pipe.recv()
        self._greeted = True
        task, self._first_task = self._first_task, None
        self.pipe.send(task)
        return None

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def prepare_child() -> None:
    """For a solver process that its parent may kill. Call it before Pyomo is imported."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle.
    # Pyomo makes a multiprocessing lock. Under "spawn" that has a name, and a kill would leak it.
    if "fork" in multiprocessing.get_all_start_methods():
        multiprocessing.set_start_method("fork", force=True)
    ensure_streams()


def _serve(pipe: Connection) -> None:
    prepare_child()
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(OSError):  # If the parent has gone, the read below tells.
        pipe.send(None)  # The greeting.
    while True:
        try:
            task = pipe.recv_bytes()
        except (EOFError, OSError):
            return
        try:
            pipe.send((pickle.loads(task)(), None))
        except Exception as error:
            error.add_note(f"In the worker process:\n{traceback.format_exc()}")
            pipe.send((None, error))


def _exit_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)
