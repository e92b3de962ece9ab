"""The bundle carries the solver compiled for each level of processor, in its folder `kernels`.

Numba wants to write where it reads, so the level's files are copied to the user's cache.
"""

import os
import platform
import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from llvmlite.binding import get_host_cpu_features

from tfjss_engine.system.folders import configure_numba, user_kernel_cache

KERNELS, BUILD_ID = "kernels", "build-id"
# The levels of the x86-64 ABI, and what each adds. NumPy and Qt need the first already.
X86_LEVELS = {
    "x86-64-v2": "cx16 popcnt sahf sse3 sse4.1 sse4.2 ssse3",
    "x86-64-v3": "avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave",
    "x86-64-v4": "avx512bw avx512cd avx512dq avx512f avx512vl",
}
ANY_PROCESSOR = "generic"


def use_bundled_kernels(contents: Path) -> None:
    """Call it before any kernel is defined. A processor without a level compiles its own."""
    shipped = contents / KERNELS
    fitting = [each for each in host_levels() if (shipped / each).is_dir()]
    level = os.environ.get("NUMBA_CPU_NAME") or (fitting[-1] if fitting else "")
    if level in X86_LEVELS or level == ANY_PROCESSOR:
        # Numba would add this processor's features, and then find nothing compiled for them.
        configure_numba(CPU_NAME=level, CPU_FEATURES="")
    name = re.sub(r"[^\w-]", "_", level) or "host"
    build = (shipped / BUILD_ID).read_text()
    try:
        Locator.folder = _copied(shipped / name, user_kernel_cache() / f"tfjss-{build}-{name}")
    except OSError:
        Locator.folder = shipped / name  # With nowhere to write, it can still be read.
    configure_numba(CACHE_LOCATOR_CLASSES=f"{__name__}.{Locator.__name__}")


def host_levels() -> list[str]:
    """The levels that this processor can run, from the slowest."""
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return [ANY_PROCESSOR]
    return x86_levels(get_host_cpu_features())


def x86_levels(features: Mapping[str, bool]) -> list[str]:
    levels = []
    for level, needs in X86_LEVELS.items():
        if not all(map(features.get, needs.split())):
            break
        levels.append(level)
    return levels


def _copied(source: Path, target: Path) -> Path:
    """All at once, since several processes may be starting, and any of them may be killed."""
    if source.is_dir() and not target.is_dir():
        with tempfile.TemporaryDirectory(dir=target.parent, ignore_cleanup_errors=True) as scratch:
            staged = Path(scratch, "copy")
            staged.mkdir()
            for file in source.iterdir():
                shutil.copyfile(file, staged / file.name)  # Without its read-only mode.
            with suppress(OSError):  # Another process was quicker.
                staged.rename(target)
    target.mkdir(exist_ok=True)
    return target


class Locator:
    """Tells Numba where a kernel is cached. Its own locators go by the program's path and bytes."""

    folder: Path

    def __init__(self, function: Callable[..., Any]) -> None:
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], _file: str) -> Self:
        return cls(function)

    def get_cache_path(self) -> str:
        return str(self.folder)

    def ensure_cache_path(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> None:
        """The sources never change: each build has a folder of its own."""

    def get_disambiguator(self) -> str:
        return str(self._line)
