# PyInstaller runs this file, with Analysis, PYZ, EXE and COLLECT defined.
import sys
from pathlib import Path

sys.path.insert(0, str(Path(SPECPATH).parents[1]))

from scripts.bundling import CONTENTS, PROJECT, ROOT, contents, libraries
from scripts.bundling.icon import windows_icon
from scripts.bundling.licences import record_origins

PROGRAMS = {"tfjss": "start_command", "tfjss-gui": "start_window"}

found = Analysis(
    [str(Path(SPECPATH, f"{script}.py")) for script in PROGRAMS.values()],
    pathex=[str(ROOT)],
    hiddenimports=contents.hidden_imports(),
    excludes=contents.excluded_modules(),
    datas=contents.data(),
)
files = libraries.needed([*found.binaries, *found.datas])
record_origins(files)
modules = PYZ(found.pure)
hooks = [each for each in found.scripts if each[0] not in PROGRAMS.values()]
programs = [
    EXE(
        modules,
        [*hooks, *(each for each in found.scripts if each[0] == script)],
        name=name,
        console=name == "tfjss",
        icon=str(windows_icon()) if sys.platform == "win32" else None,
        exclude_binaries=True,
        contents_directory=CONTENTS,
        upx=False,
    )
    for name, script in PROGRAMS.items()
]
COLLECT(*programs, files, name=PROJECT, upx=False)
