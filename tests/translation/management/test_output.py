import errno
import os
import stat
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from translation.management.output import write_output


def test_a_full_disk_is_named_and_leaves_the_earlier_output(tmp_path, monkeypatch):
    def fsync(file):
        raise OSError(errno.ENOSPC, "No space left on device")

    files = {"a.txt": "Hello.", "targets.jsonl": "", "out.txt": "Earlier."}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(CommandError, match=r"The disk is full at out\.txt"):
        call_command("merge", "a.txt", "targets.jsonl", "--from=en", "--to=fr", "--out=out.txt")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_an_output_has_the_permissions_that_writing_in_place_would_give(tmp_path):
    new, earlier, usual = (tmp_path / name for name in ("new", "earlier", "usual"))
    usual.touch()
    earlier.touch(0o600)
    for path in (new, earlier):
        write_output(path, b"text")
    assert new.stat().st_mode == usual.stat().st_mode
    assert (stat.S_IMODE(earlier.stat().st_mode), earlier.read_bytes()) == (0o600, b"text")


def test_a_pipe_is_written_to_and_not_replaced():
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as reader, os.fdopen(writing, "wb"):
        write_output(Path(f"/dev/fd/{writing}"), b"text")
        assert reader.read(4) == b"text"
