"""The set-up's decisions, with its commands recorded instead of run."""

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
    assert [launch.install(extras) for extras in ("", "", "[dev]", "[dev]", "")] == [1, 0, 1, 0, 0]
    launch.INSTALL_INPUTS[0].write_text("numpy==2.1")
    assert launch.install("")
    assert capsys.readouterr().out == ""


def test_pins_that_do_not_fit_give_way_to_the_ranges(launch, monkeypatch):
    commands = record(monkeypatch, launch, failing=["--constraint"])
    assert launch.install("")
    assert "--prefer-binary" in commands[-1]


def test_a_failed_install_is_tried_again_next_time(launch, monkeypatch):
    record(monkeypatch, launch, failing=["install"])
    with pytest.raises(SystemExit, match="could not be installed"):
        launch.install("")
    record(monkeypatch, launch)
    assert launch.install("")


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
