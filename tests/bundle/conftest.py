"""The bundle that scripts/bundle built: unpacked elsewhere, read-only, and run by a plain user."""

import os
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import pytest

from scripts.bundling import BUNDLE, PROJECT

NOBODY = 65534


class Planner:
    def __init__(self, folder, home):
        self.folder, self.home = folder, home
        self.examples = folder / "examples"

    def start(self, program, *arguments, variables=None, **options):
        """Its environment holds only `variables`, and what keeps it out of the real home."""
        if variables is None:
            variables = {}
        else:
            folders = ("HOME", "TMPDIR", "TEMP", "APPDATA", "LOCALAPPDATA")
            variables = {**dict.fromkeys(folders, str(self.home)), **variables}
        if sys.platform == "win32":
            variables |= {name: os.environ[name] for name in ("SYSTEMROOT", "PROGRAMDATA")}
        elif os.geteuid() == 0:  # Root could write to a read-only folder.
            options |= {"user": NOBODY, "group": NOBODY, "extra_groups": []}
        command = [self.folder / program, *arguments]
        return subprocess.Popen(command, env=variables, cwd=self.home, **options)

    def run(self, *arguments, code=0, **variables):
        """The standard output of `tfjss`."""
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with self.start("tfjss", *arguments, variables=variables or None, **pipes) as process:
            try:
                output, errors = process.communicate(timeout=300)
            finally:
                process.kill()
        assert process.returncode == code and b"Traceback" not in errors, errors
        return output.decode(errors="replace")


@pytest.fixture(scope="session")
def scratch():
    """Other users cannot enter pytest's own temporary folders."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


@pytest.fixture(scope="session")
def unpacked(scratch):
    archives = list(BUNDLE.parent.glob(f"{PROJECT}-{version(PROJECT)}-*"))
    assert len(archives) == 1, "Run scripts/bundle first."
    shutil.unpack_archive(archives[0], scratch / "José's planner")
    folder = scratch / "José's planner" / PROJECT
    for path in [folder, *folder.rglob("*")]:
        path.chmod(path.stat().st_mode & ~0o222)
    return folder


@pytest.fixture
def planner(unpacked, scratch):
    home = Path(tempfile.mkdtemp(dir=scratch))
    home.chmod(0o777)
    return Planner(unpacked, home)
