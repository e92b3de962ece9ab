"""The programs' icon, in the format that Windows wants."""

from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from scripts.bundling import ROOT, WORK


def windows_icon(folder: Path = WORK) -> Path:
    reader = QImageReader(str(ROOT / "resources" / "icons" / "app.svg"))
    reader.setScaledSize(QSize(256, 256))
    path = folder / "app.ico"
    if not reader.read().save(str(path)):
        raise OSError(f"Qt could not write {path}.")
    return path
