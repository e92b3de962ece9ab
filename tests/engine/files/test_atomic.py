import errno
import os
import stat

import pytest

from tfjss_engine import InputError
from tfjss_engine.files.atomic import write_atomically

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links and modes")


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize(
    ("step", "code", "words"),
    [
        ("fsync", errno.ENOSPC, "disk is full"),
        ("replace", errno.EACCES, "read-only"),
        ("replace", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_write_keeps_the_old_file_and_leaves_no_draft(
    tmp_path, monkeypatch, step, code, words
):
    path = tmp_path / "plan.tfjss"
    path.write_bytes(b"good")
    monkeypatch.setattr(os, step, failing(code))
    with pytest.raises(InputError, match=f"plan.tfjss.*{words}.*earlier file is unchanged"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"good"
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_folder_is_named_as_the_cause(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        write_atomically(tmp_path / "gone" / "plan.tfjss", b"new")


@posix_only
def test_a_link_and_the_file_mode_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_bytes(b"old")
    real.chmod(0o600)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (b"new", 0o600)
