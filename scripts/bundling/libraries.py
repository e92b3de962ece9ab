"""Leaves out the Qt plug-ins that the planner has no use for, and the libraries only they need."""

import sys
from collections.abc import Callable, Iterable
from fnmatch import fnmatch
from pathlib import PurePath
from typing import NamedTuple

QT_PLUGINS = (
    "iconengines/*",
    "imageformats/*qsvg.*",
    "platforminputcontexts/*compose*",
    "platforminputcontexts/*ibus*",
    *(f"platforms/*q{name}.*" for name in ("cocoa", "offscreen", "wayland", "windows", "xcb")),
    "platformthemes/*",
    "printsupport/*",
    "wayland-decoration-client/*",
    "wayland-shell-integration/*xdg-shell*",
)
# A Linux desktop has Qt's other libraries, and its own copies match its fonts and drivers.
OFTEN_MISSING = (
    *(f"libxcb-{name}.so*" for name in ("cursor", "icccm", "image", "keysyms", "render-util")),
    *("libxcb-shape.so*", "libxcb-util.so*", "libxcb-xkb.so*", "libxkbcommon*"),
)
ON_EVERY_LINUX = ("libgcc_s.so*", "libstdc++.so*", "libz.so*")


class File(NamedTuple):
    """A line of one of PyInstaller's tables."""

    name: str  # Its path in the bundle.
    source: str  # For a link, the path that it leads to.
    kind: str


def imports_of(file: File) -> Iterable[str]:
    from PyInstaller.depend.bindepend import get_imports

    return (name for name, _ in get_imports(file.source))


def needed(
    table: Iterable[tuple[str, str, str]], imports: Callable[[File], Iterable[str]] = imports_of
) -> list[File]:
    files = [file for file in map(File._make, table) if not _is_unused(file)]
    optional = {_key(each.name): each for each in files if _is_only_linked(each)}
    kept = {each for each in files if each.kind != "SYMLINK" and not _is_only_linked(each)}
    waiting = [each for each in kept if each.kind in ("BINARY", "EXTENSION")]
    while waiting:
        user = waiting.pop()
        for name in imports(user):
            library = optional.get(_key(name))
            if library and library not in kept and not _comes_with_the_system(library, user):
                kept.add(library)
                waiting.append(library)
    names = {each.name for each in kept}
    return [each for each in files if each in kept or _leads_to_one_of(names, each)]


def _is_unused(file: File) -> bool:
    if not _is_qt(file):
        return False
    path = PurePath(file.name).as_posix()
    _, is_plugin, plugin = path.partition("/plugins/")
    return "/translations/" in path or (bool(is_plugin) and not _matches(plugin, QT_PLUGINS))


def _is_only_linked(file: File) -> bool:
    """Nothing loads these by name, so each is needed only if another file is linked to it."""
    if file.kind != "BINARY" or _key(file.name).startswith("libpython"):
        return False
    return is_from_linux(file) or (_is_qt(file) and "plugins" not in PurePath(file.name).parts)


def _comes_with_the_system(library: File, user: File) -> bool:
    if not is_from_linux(library) or _matches(library.name, OFTEN_MISSING):
        return False
    for_the_desktop = _is_qt(user) or _matches(user.name, OFTEN_MISSING)
    return for_the_desktop or _matches(library.name, ON_EVERY_LINUX)


def is_from_linux(file: File) -> bool:
    """Whether it is one of the distribution's libraries, and not from a wheel."""
    at_top = len(PurePath(file.name).parts) == 1 and file.kind == "BINARY"
    return sys.platform == "linux" and at_top and file.source.startswith(("/lib", "/usr/lib"))


def _leads_to_one_of(names: set[str], file: File) -> bool:
    """A link at the top names a file. Those further down belong to macOS's frameworks."""
    return file.kind == "SYMLINK" and (file.source in names or len(PurePath(file.name).parts) > 1)


def _is_qt(file: File) -> bool:
    return PurePath(file.name).parts[0] == "PySide6"


def _key(path: str) -> str:
    return PurePath(path).name.lower()


def _matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatch(name, each) for each in patterns)
