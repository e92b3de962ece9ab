"""Other folders to work in, where the usual ones will not do."""

import os
import stat
import sys
import tempfile
from contextlib import suppress
from pathlib import Path


def ascii_temp_folder() -> str | None:
    """A stand-in for a temporary folder with a name like José. None means the usual one.

    GLPK and HiGHS are handed a file's name in UTF-8, which Windows reads in its own code page.
    """
    if tempfile.gettempdir().isascii():
        return None
    if sys.platform == "win32":
        others = [os.environ.get(name, "") for name in ("PROGRAMDATA", "PUBLIC")]
    else:
        others = ["/tmp", "/var/tmp"]
    usable = (each for each in others if each.isascii() and os.path.isdir(each))
    return next((each for each in usable if _is_writable(each)), None)


def ensure_kernel_cache(sources: Path) -> None:
    """Numba will not even define a cached kernel unless it can write to one of its folders."""
    usual = (os.environ.get("NUMBA_CACHE_DIR"), sources / "__pycache__", _numba_user_cache())
    if not any(_is_writable(each) for each in usual if each):
        configure_numba(CACHE_DIR=_private_temp_folder())


def user_kernel_cache() -> Path:
    """A folder for compiled code, away from the installation. OSError if there is none."""
    usual = (os.environ.get("NUMBA_CACHE_DIR"), _numba_user_cache())
    found = next((each for each in usual if each and _is_writable(each)), None)
    return Path(found or _private_temp_folder())


def configure_numba(**settings: str) -> None:
    """Through the environment, so that the processes started from here agree."""
    os.environ.update({f"NUMBA_{name}": value for name, value in settings.items()})
    if config := sys.modules.get("numba.core.config"):
        config.reload_config()


def _numba_user_cache() -> str:
    """Empty for a user with no home."""
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA", "~/AppData/Local")
    elif sys.platform == "darwin":
        base = "~/Library/Caches"
    else:
        base = os.environ.get("XDG_CACHE_HOME", "~/.cache")
    base = os.path.expanduser(base)
    return os.path.join(base, "numba") if os.path.isabs(base) else ""


def _private_temp_folder() -> str:
    """The same one at each run, unless others could write to it: the cache holds code."""
    if sys.platform == "win32":  # There each user has a temporary folder.
        return os.path.join(tempfile.gettempdir(), "tfjss-kernels")
    folder = Path(tempfile.gettempdir(), f"tfjss-kernels-{os.getuid()}")
    with suppress(FileExistsError):
        folder.mkdir(mode=0o700)
    found = folder.lstat()
    if stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and not found.st_mode & 0o077:
        return str(folder)
    return tempfile.mkdtemp(prefix="tfjss-kernels-")


def _is_writable(folder: str | Path) -> bool:
    """By trying. On Windows os.access ignores permissions, so tempfile would retry for ever."""
    probe = Path(folder, f"tfjss-{os.urandom(8).hex()}")
    try:
        probe.mkdir(parents=True)
        probe.rmdir()
    except OSError:
        return False
    return True
