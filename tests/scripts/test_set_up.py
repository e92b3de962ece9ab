"""The set-up's decisions, with its commands recorded instead of run."""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


@pytest.fixture
def launch(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(SCRIPTS)
    module = import_module("launch")
    pins = tmp_path / "constraints.txt"
    pins.write_text("numpy==2.0")
    monkeypatch.setattr(module, "VENV", tmp_path)
    monkeypatch.setattr(module, "PYTHON", Path(sys.executable))
    monkeypatch.setattr(module, "INSTALL_INPUTS", [pins])
    return module


@pytest.fixture
def packages(launch, monkeypatch):
    """A Debian machine that lacks one library."""
    if sys.platform != "linux":
        pytest.skip("only Linux has system libraries to install")
    module = launch.system_packages
    monkeypatch.setattr(module, "which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr(module, "loads", lambda name: name != "libxcb-cursor.so.0")
    return module


def record(monkeypatch, module, failing=()):
    commands = []

    def succeeds(*command, quiet=False):
        commands.append(" ".join(map(str, command)))
        return not any(word in command for word in failing)

    monkeypatch.setattr(module, "succeeds", succeeds)
    return commands


def test_it_installs_again_only_when_something_changed(launch, monkeypatch, capsys):
    record(monkeypatch, launch)
    actions = ("run", "run", "test", "test", "bundle", "run")
    assert [launch.install(each) for each in actions] == [1, 0, 1, 0, 1, 0]
    launch.INSTALL_INPUTS[0].write_text("numpy==2.1")
    assert launch.install("run")
    assert capsys.readouterr().out == ""


def test_pins_that_do_not_fit_give_way_to_the_ranges(launch, monkeypatch):
    commands = record(monkeypatch, launch, failing=["--constraint"])
    assert launch.install("run")
    assert "--prefer-binary" in commands[-1]


def test_a_failed_install_is_tried_again_next_time(launch, monkeypatch):
    record(monkeypatch, launch, failing=["install"])
    with pytest.raises(SystemExit, match="could not be installed"):
        launch.install("run")
    record(monkeypatch, launch)
    assert launch.install("run")


def test_root_installs_just_the_missing_library(packages, monkeypatch):
    commands = record(monkeypatch, packages, failing=["update"])
    monkeypatch.setattr(packages.os, "geteuid", lambda: 0)
    packages.provide_libraries()
    assert commands[-1].endswith("apt-get install -y --no-install-recommends libxcb-cursor0")


def test_anyone_else_is_given_the_command(packages, monkeypatch, capsys):
    commands = record(monkeypatch, packages)
    monkeypatch.setattr(packages.os, "geteuid", lambda: 1000)
    packages.provide_libraries()
    packages.provide_test_tools()
    said = capsys.readouterr().err
    assert commands == []
    assert "sudo apt-get install -y --no-install-recommends libxcb-cursor0\n" in said
    assert "glpk-utils poppler-utils\n" in said


def test_an_environment_on_an_unfit_python_is_made_again(launch, monkeypatch):
    commands = record(monkeypatch, launch, failing=[launch.PYTHON_FITS])
    launch.install("run")
    assert any("venv --clear" in command for command in commands)


@pytest.mark.parametrize(
    ("version", "platform", "cause"),
    [
        ((3, 10), "linux-x86_64", "too old"),
        ((3, 11), "win-amd64", None),
        ((3, 14), "macosx-14.0-arm64", None),
        ((3, 15), "win-amd64", "swiglpk"),
        ((3, 13), "win-arm64", "x64"),
        ((3, 13), "win32", "32-bit"),
    ],
)
def test_an_unfit_python_is_told_why(launch, monkeypatch, version, platform, cause):
    fits = import_module("python_fits")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", version)
        patch.setattr(fits.sysconfig, "get_platform", lambda: platform)
        reason = fits.misfit()
    assert cause in reason if cause else reason is None


@pytest.mark.skipif(sys.platform == "win32", reason="runs launch.sh")
def test_the_launcher_passes_over_a_python_that_is_too_new(tmp_path):
    scripts = shutil.copytree(SCRIPTS, tmp_path / "scripts")
    (scripts / "launch.py").write_text("import sys; print(sys.version_info[1])")
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))

    def install(name, minor):
        (tmp_path / name).write_text(
            f'#!/bin/sh\n[ "$1" = -S ] && shift\nexec "{sys.executable}" -c "import runpy, sys; '
            f"sys.version_info = (3, {minor}); runpy.run_path(sys.argv[1], None, '__main__')\" "
            '"$@"'
        )
        (tmp_path / name).chmod(0o755)

    def run():
        command, path = ["/bin/sh", scripts / "launch.sh"], {"PATH": str(tmp_path)}
        return subprocess.run(command, env=os.environ | path, capture_output=True, text=True)

    install("python3", 15)
    refused = run()
    assert refused.returncode == 1
    assert "swiglpk" in refused.stderr and "3.11 to 3.14" in refused.stderr
    install("python3.12", 12)
    assert run().stdout == "12\n"
