"""Runs the dialog's reading off the window's thread. Only the latest request counts."""

from collections.abc import Callable
from time import monotonic

from PySide6.QtCore import QObject, QThread, Signal

from tfjss_engine.files.reading import Watch

Task = Callable[[Watch], object]

REPORT_SECONDS = 0.05  # So that reports cannot queue up ahead of a click on Cancel.


class _Cancelled(Exception):
    pass


class _Run(QThread):
    progressed = Signal(float)

    def __init__(self, task: Task) -> None:
        super().__init__()
        self.cancelled = False
        self.outcome: object = None
        self._task = task
        self._next_report = 0.0

    def run(self) -> None:
        try:
            self.outcome = self._task(self._watch)
        except Exception as error:  # Whatever it is, the dialog must not wait for ever.
            self.outcome = error

    def _watch(self, fraction: float) -> None:
        if self.cancelled:
            raise _Cancelled
        if monotonic() >= self._next_report:
            self.progressed.emit(fraction)
            self._next_report = monotonic() + REPORT_SECONDS


class Background(QObject):
    progressed = Signal(float)
    finished = Signal(object)  # What the task returned or raised.

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._next: Task | None = None

    @property
    def busy(self) -> bool:
        return self._run is not None

    def submit(self, task: Task) -> None:
        """Tasks never overlap, so they may share caches."""
        if self._run is not None:
            self._run.cancelled, self._next = True, task
            return
        self._run = _Run(task)
        self._run.progressed.connect(self.progressed)
        self._run.finished.connect(self._collect)
        self._run.start()

    def stop(self) -> None:
        run, self._run, self._next = self._run, None, None
        if run is not None:
            run.cancelled = True
            run.wait()

    def _collect(self) -> None:
        run, task = self._run, self._next
        if run is None:
            return
        run.wait()
        self._run = self._next = None
        if task is None:
            self.finished.emit(run.outcome)
        else:
            self.submit(task)
