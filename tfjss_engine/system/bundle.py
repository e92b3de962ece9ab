"""What differs in the bundle, where the planner's two programs stand in for Python."""

import os
from pathlib import Path

COMPILE_FLAG = "--compile-kernels"  # Makes either program the compiling process.

folder: Path | None = None  # Of the bundle's libraries and data. None outside a bundle.


def enter(contents: Path) -> None:
    """The first thing that each of a bundle's processes does."""
    global folder
    folder = contents
    if os.name == "posix" and not any(map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))):
        os.environ["LC_CTYPE"] = "C.UTF-8"  # As Python itself would. Qt complains otherwise.
    # The launcher put the bundle's libraries first, and a program such as glpsol needs its own.
    usual = os.environ.pop("LD_LIBRARY_PATH_ORIG", None)
    if usual is not None:
        os.environ["LD_LIBRARY_PATH"] = usual
    elif os.environ.get("LD_LIBRARY_PATH") == str(contents):
        del os.environ["LD_LIBRARY_PATH"]
    # So the launcher must set them up again for the bundle's own children.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
