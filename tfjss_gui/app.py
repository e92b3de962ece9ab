"""`tfjss-gui [FILE]`. The solver's process imports this module too, so Qt is imported late."""

import gc
import os
import signal
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from tfjss_engine.errors import InputError
from tfjss_engine.system.streams import ensure_streams
from tfjss_gui import APP_NAME, desktop

DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
NO_DISPLAY = (
    "tfjss-gui: there is no display to open the window on. "
    "Start it from a desktop, or use `tfjss solve` on the command line."
)
NO_QT = (
    "tfjss-gui: the window needs Qt, which did not load ({}). "
    "Install that library with the system's package manager; the manual's “Installing” lists them."
)


def main(arguments: Sequence[str] | None = None) -> int:
    ensure_streams()
    parser = ArgumentParser(prog="tfjss-gui", description=f"Opens {APP_NAME}.")
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a saved project, or a file to import"
    )
    if sys.platform == "linux":
        parser.add_argument(
            "--desktop",
            choices=("add", "remove"),
            help="add or remove the entry in the applications menu, and the .tfjss file type",
        )
    options = parser.parse_args(arguments)
    if change := getattr(options, "desktop", None):
        return _change_desktop(wanted=change == "add")
    if sys.platform == "linux" and not any(map(os.environ.get, DISPLAY_VARIABLES)):
        print(NO_DISPLAY, file=sys.stderr)
        return 1
    try:
        import_module("PySide6.QtWidgets")
    except ImportError as error:
        print(NO_QT.format(error), file=sys.stderr)
        return 1
    return _run(options.file)


def _change_desktop(wanted: bool) -> int:
    try:
        print(desktop.set_on_desktop(wanted))
    except InputError as error:
        print(f"tfjss-gui: {error}", file=sys.stderr)
        return 1
    return 0


def _run(file: Path | None) -> int:
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from tfjss_gui.document import preferences
    from tfjss_gui.look.theme import theme
    from tfjss_gui.shell.collector import Collector
    from tfjss_gui.shell.main_window import MainWindow

    application = QApplication(sys.argv[:1])
    application.setOrganizationName("TFJSS")
    application.setApplicationName(APP_NAME)
    if desktop.is_on_desktop():  # Wayland takes the window's icon from the entry.
        application.setDesktopFileName(desktop.DESKTOP_ID)
    application.setWindowIcon(theme.icon("app"))
    theme.set_mode(preferences.theme_mode())
    application.styleHints().colorSchemeChanged.connect(lambda: theme.set_mode(theme.mode))

    window = MainWindow()
    sys.excepthook = lambda _kind, error, _trace: window.report_bug(error)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would sit on a KeyboardInterrupt.
    window.controller.prepare()
    window.show()
    gc.freeze()  # So that no collection stalls the window by walking every imported object.
    Collector(application)
    if file is not None:
        QTimer.singleShot(0, lambda: window.files.open_path(file))
    return application.exec()
