"""What scripts/run, test and bundle do on every system. It needs only the standard library.

Set-up speaks on standard error, so that standard output holds nothing but the command's own.
"""

import hashlib
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

import system_packages
from system_packages import say, succeeds

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
CONSTRAINTS = ROOT / "constraints.txt"
INSTALL_INPUTS = [ROOT / "pyproject.toml", ROOT / "setup.py", CONSTRAINTS]
PYTHON_FITS = ROOT / "scripts" / "python_fits.py"
EXTRAS = {"run": "", "test": "[dev,dask,bundle]", "bundle": "[bundle]"}
WARM_UP = "from tfjss_engine.solving import warm_up; warm_up()"
NOT_INSTALLED = (
    "The packages could not be installed, and pip says why above. If it could not connect, check "
    "the network and run this again. If it could not find or build one package, that package has "
    "no wheel for this Python on this system."
)


def main(action: str, *arguments: str) -> NoReturn:
    testing = action == "test"
    with one_at_a_time():
        installed_now = install(action)
        # The command line needs Qt only for pictures, so it is not nagged at every run.
        if installed_now or testing or not arguments:
            system_packages.provide_libraries()
        if testing:
            system_packages.provide_test_tools()
        if action != "bundle":  # It compiles its own.
            compile_solver()
    if action == "bundle":
        os.chdir(ROOT)
        hand_over(PYTHON, "-m", "scripts.bundling", *arguments)
    if testing:
        if not arguments:
            arguments = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
        os.chdir(ROOT)
        hand_over(PYTHON, "-m", "pytest", *arguments)
    hand_over(PROGRAMS / ("tfjss" if arguments else "tfjss-gui"), *arguments)


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Keeps two first runs from installing over each other, where the system has file locks."""
    with open(__file__, "rb") as file:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def install(action: str) -> bool:
    """Installs the project into .venv unless it is up to date there, and says whether it did."""
    stamp = Stamp(f"installed-to-{action}", INSTALL_INPUTS)
    if stamp.is_current() and PYTHON.exists():
        return False
    say("Setting up TFJSS Planner in .venv. This takes a minute or two, once.")
    checks = (("-c", "import pip"), (PYTHON_FITS,))
    if not PYTHON.exists() or not all(succeeds(PYTHON, *each, quiet=True) for each in checks):
        create_environment()
    project = f"{ROOT}{EXTRAS[action]}"
    pip = (PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable", project)
    if not succeeds(*pip, "--constraint", CONSTRAINTS, "--only-binary", ":all:"):
        say("The tested versions could not be installed here. Trying the nearest that fit.")
        if not succeeds(*pip, "--prefer-binary"):
            sys.exit(NOT_INSTALLED)
    stamp.write()
    Stamp("installed-to-run", INSTALL_INPUTS).write()
    return True


def create_environment() -> None:
    if find_spec("ensurepip") is None:  # Debian and Ubuntu ship it apart from Python.
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        system_packages.install("Python's venv module", {"apt-get": [f"python{version}-venv"]})
    # This may be running on the very environment that it replaces.
    base_python = getattr(sys, "_base_executable", sys.executable)
    if not succeeds(base_python, "-m", "venv", "--clear", VENV):
        sys.exit(f"Python could not create {VENV}. Mend what it says above, and run this again.")


def compile_solver() -> None:
    sources = sorted((ROOT / "tfjss_engine" / "solver").rglob("*.py"))
    stamp = Stamp("compiled", [*INSTALL_INPUTS, *sources])
    if not stamp.is_current():
        say("Compiling the solver for this computer.")
        if not succeeds(PYTHON, "-c", WARM_UP):
            sys.exit(f"The solver does not load. Delete {VENV}, and run this again.")
        # Where Python is told to write no bytecode, it would compile every module at every start.
        succeeds(PYTHON, "-m", "compileall", "-q", ROOT / "tfjss_engine", ROOT / "tfjss_gui")
        stamp.write()


class Stamp:
    """Remembers that a step was done for these files, in this folder."""

    def __init__(self, name: str, inputs: Iterable[Path]) -> None:
        self._path = VENV / f"tfjss-{name}.stamp"
        contents = [os.fsencode(ROOT), *(path.read_bytes() for path in inputs)]
        self._digest = hashlib.sha256(b"\0".join(contents)).hexdigest()

    def is_current(self) -> bool:
        return self._path.exists() and self._path.read_text() == self._digest

    def write(self) -> None:
        self._path.write_text(self._digest)


def hand_over(program: Path, *arguments: str) -> NoReturn:
    if os.name != "nt":
        os.execv(program, [str(program), *arguments])
    process = subprocess.Popen([program, *arguments])
    while True:
        try:
            sys.exit(process.wait())
        except KeyboardInterrupt:
            continue  # The program gets Ctrl+C too, and may still have its best plan to print.


if __name__ == "__main__":
    main(*sys.argv[1:])
