"""The Linux packages that Qt and the tests need, and that pip cannot install."""

import ctypes
import os
import shlex
import subprocess
import sys
from pathlib import Path
from shutil import which

INSTALL_COMMANDS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "zypper": ["zypper", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}
# Each library's package for apt-get and for pacman. dnf and zypper take the library's own name.
LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
TEST_TOOLS = {
    "glpsol": {"apt-get": "glpk-utils", "dnf": "glpk-utils", "zypper": "glpk", "pacman": "glpk"},
    "pdftotext": {
        "apt-get": "poppler-utils",
        "dnf": "poppler-utils",
        "zypper": "poppler-tools",
        "pacman": "poppler",
    },
}


def provide_libraries() -> None:
    if sys.platform != "linux":
        return
    if missing := [name for name in LIBRARIES if not loads(name)]:
        by_name = [f"{name}()(64bit)" for name in missing]
        packages = {
            "apt-get": sorted({LIBRARIES[name][0] for name in missing}),
            "pacman": sorted({LIBRARIES[name][1] for name in missing}),
            "dnf": by_name,
            "zypper": by_name,
        }
        install(f"what the window needs ({', '.join(missing)})", packages)


def provide_test_tools() -> None:
    missing = [name for name in TEST_TOOLS if which(name) is None]
    if sys.platform == "linux" and missing:
        packages = {each: [TEST_TOOLS[name][each] for name in missing] for each in INSTALL_COMMANDS}
        install(f"what some tests skip without ({', '.join(missing)})", packages)


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install(what: str, packages: dict[str, list[str]]) -> None:
    """Installs as root, or through a sudo that asks no password. Otherwise prints the command."""
    manager = next((name for name in packages if which(name)), None)
    if manager is None:
        say(f"Please install {what} with your package manager.")
        return
    steps = [[*INSTALL_COMMANDS[manager], *packages[manager]]]
    if manager == "apt-get":
        steps.insert(0, ["apt-get", "update"])
    if (prefix := root_prefix()) is not None:
        say(f"Installing {what}.")
        # One dead source fails the update, and the install may work all the same.
        results = [succeeds(*prefix, "env", "DEBIAN_FRONTEND=noninteractive", *s) for s in steps]
        if results[-1]:
            return
    command = " && ".join(f"sudo {shlex.join(step)}" for step in steps)
    say(f"To install {what}, run:\n  {command}")


def root_prefix() -> list[str] | None:
    if os.geteuid() == 0:
        return []
    if which("sudo") and succeeds("sudo", "-n", "true", quiet=True):
        return ["sudo", "-n"]
    return None


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    return done.returncode == 0
