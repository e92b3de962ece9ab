"""The planner's place on a Linux desktop: a menu entry, an icon and the .tfjss file type."""

import os
import re
import subprocess
import sys
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from tfjss_engine.errors import InputError
from tfjss_engine.system import bundle
from tfjss_gui import APP_NAME

DESKTOP_ID = "tfjss-planner"
MIME_TYPE = "application/x-tfjss-project"
ENTRY = f"applications/{DESKTOP_ID}.desktop"
ICON = f"icons/hicolor/scalable/apps/{DESKTOP_ID}.svg"
FILE_TYPE = f"mime/packages/{DESKTOP_ID}.xml"
FILE_TYPE_XML = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{MIME_TYPE}">
    <comment>{APP_NAME} project</comment>
    <sub-class-of type="application/json"/>
    <icon name="{DESKTOP_ID}"/>
    <glob pattern="*.tfjss"/>
  </mime-type>
</mime-info>
"""


def is_on_desktop() -> bool:
    """Whether the entry starts this copy of the planner, and not one that has since moved."""
    try:
        return (_data_home() / ENTRY).read_bytes() == _entry()
    except OSError:
        return False


def set_on_desktop(wanted: bool) -> str:
    """For this user only. Returns what to tell them."""
    home = _data_home()
    icon = files("tfjss_gui.resources").joinpath("icons", "app.svg").read_bytes()
    try:
        for name, content in (ICON, icon), (FILE_TYPE, FILE_TYPE_XML.encode()), (ENTRY, _entry()):
            if wanted:
                (home / name).parent.mkdir(parents=True, exist_ok=True)
                (home / name).write_bytes(content)
            else:
                (home / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{error.filename or home} could not be changed: {error.strerror}. "
            "Make its folder writable, or set XDG_DATA_HOME to one that is."
        ) from error
    _refresh(home)
    if wanted:
        return f"{APP_NAME} is in the applications menu, and opens .tfjss files."
    return f"{APP_NAME} is no longer in the applications menu."


def _data_home() -> Path:
    chosen = Path(os.environ.get("XDG_DATA_HOME", ""))
    return chosen if chosen.is_absolute() else Path(os.path.expanduser("~/.local/share"))


def _entry() -> bytes:
    command = [sys.executable] if bundle.folder else [sys.executable, "-P", "-m", "tfjss_gui"]
    keys = {
        "Type": "Application",
        "Name": APP_NAME,
        "Comment": "Find the cheapest mix of drivers, crews or machines for a timetable",
        "TryExec": sys.executable,  # The entry hides once the planner is deleted.
        "Exec": " ".join([*map(_argument, command), "%f"]),
        "Icon": DESKTOP_ID,
        "Terminal": "false",
        "Categories": "Office;ProjectManagement;",
        "MimeType": f"{MIME_TYPE};",
        "StartupWMClass": APP_NAME,
    }
    lines = ["[Desktop Entry]", *(f"{key}={_value(text)}" for key, text in keys.items()), ""]
    return "\n".join(lines).encode(errors="surrogateescape")


def _argument(text: str) -> str:
    """Quoted as the Desktop Entry Specification asks, which is not as a shell would."""
    if re.fullmatch(r"[\w./-]+", text):
        return text
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", text).replace("%", "%%") + '"'


def _value(text: str) -> str:
    return text.replace("\\", "\\\\").replace("\n", "\\n")


def _refresh(home: Path) -> None:
    """Desktops read caches of these folders. One that lacks a tool keeps no such cache."""
    with suppress(OSError):
        os.utime(home / "icons" / "hicolor")
    for tool, folder in (("mime", "mime"), ("desktop", "applications")):
        with suppress(OSError):
            subprocess.run([f"update-{tool}-database", home / folder], capture_output=True)
