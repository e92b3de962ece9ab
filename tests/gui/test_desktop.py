import shutil
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QMenu

from tests.gui.keys import press
from tfjss_gui import desktop
from tfjss_gui.app import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="for Linux desktops")


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    return tmp_path / "share"


def planner_files(home):
    return sorted(each.relative_to(home).as_posix() for each in home.rglob("tfjss-planner.*"))


def test_the_flag_adds_and_removes_the_entry_the_icon_and_the_file_type(home, capsys):
    assert main(["--desktop", "add"]) == 0
    assert planner_files(home) == [desktop.ENTRY, desktop.ICON, desktop.FILE_TYPE]
    assert f"MimeType={desktop.MIME_TYPE};\n" in (home / desktop.ENTRY).read_text()
    assert main(["--desktop", "remove"]) == 0
    assert planner_files(home) == []
    assert "no longer" in capsys.readouterr().out


def test_an_entry_for_a_copy_that_has_moved_does_not_count(monkeypatch):
    desktop.set_on_desktop(True)
    assert desktop.is_on_desktop()
    monkeypatch.setattr(sys, "executable", "/elsewhere/tfjss-gui")
    assert not desktop.is_on_desktop()


def test_the_programs_path_is_quoted_for_a_desktop(home, monkeypatch, tmp_path):
    monkeypatch.setattr(desktop.bundle, "folder", tmp_path)
    monkeypatch.setattr(sys, "executable", '/José/my "$5" 10%\\/tfjss-gui')
    desktop.set_on_desktop(True)
    expected = r'Exec="/José/my \\"\\$5\\" 10%%\\\\/tfjss-gui" %f'
    assert expected in (home / desktop.ENTRY).read_text(encoding="utf-8").splitlines()


@pytest.mark.skipif(not shutil.which("update-mime-database"), reason="needs shared-mime-info")
def test_the_desktop_learns_the_file_type_and_forgets_it(home):
    for wanted in (True, False):
        desktop.set_on_desktop(wanted)
        assert (f"{desktop.MIME_TYPE}:*.tfjss" in (home / "mime" / "globs2").read_text()) == wanted


def test_the_entrys_command_starts_the_planner(home, tmp_path):
    desktop.set_on_desktop(True)
    [line] = (
        each for each in (home / desktop.ENTRY).read_text().splitlines() if each[:5] == "Exec="
    )
    command = line.removeprefix("Exec=").replace("%f", "--help")
    assert "Opens TFJSS Planner" in subprocess.check_output(command, shell=True, text=True)


def choose_in_help_menu(window):
    [menu] = (each for each in window.findChildren(QMenu) if each.title() == "&Help")
    menu.popup(window.pos())
    press("m")
    return next(each for each in menu.actions() if each.isCheckable())


def test_the_help_menu_turns_it_on_and_off(window, home):
    assert choose_in_help_menu(window).isChecked()
    assert desktop.is_on_desktop() and "opens .tfjss files" in window.toast.text()
    assert not choose_in_help_menu(window).isChecked()
    assert planner_files(home) == []


def test_a_folder_that_cannot_be_written_is_named(window, home, dialogs, capsys):
    home.touch()
    said = dialogs.expect_message()
    assert not choose_in_help_menu(window).isChecked()
    assert str(home) in said[0]
    assert main(["--desktop", "add"]) == 1
    assert "XDG_DATA_HOME" in capsys.readouterr().err
