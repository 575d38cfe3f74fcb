import pytest

from engine.errors import InputError
from engine.interfaces import Candidate
from translation.management.candidate_files import read_candidates


def write(path, data):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    return path


def test_files_are_engines_in_order_of_trust(tmp_path):
    first = write(tmp_path / "best.de", "\ufeffTür & Tor\r\n\r\n".encode())
    second = write(tmp_path / "other.de", "Tür\nzwei\n\n \n".encode("utf-16"))
    assert read_candidates([first, second], 2, "de") == [
        [Candidate("Tür &amp; Tor", "best", 1), Candidate("Tür", "other", 0.5)],
        [Candidate("", "best", 1), Candidate("zwei", "other", 0.5)],
    ]


def test_files_of_one_name_stay_apart(tmp_path):
    paths = [write(tmp_path / folder / "out.de", b"Ja\n") for folder in "ab"]
    assert [each.origin for each in read_candidates(paths, 1, "de")[0]] == list(map(str, paths))


def test_a_file_of_another_length_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"out\.de needs a line .* has 1 for 3"):
        read_candidates([write(tmp_path / "out.de", b"Ja\n")], 3, "de")
