import io
import stat
import tarfile
from pathlib import Path
from zipfile import ZIP_BZIP2, ZipFile, ZipInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.format_versions import NewerFormat
from tests.translation.backup.altering import BACKUP, Altered
from translation.backup.archive import Reader, reading
from translation.backup.manifest import is_plain_name

WHOLE = BACKUP.read_bytes()
DIRECTORY = WHOLE.index(b"PK\x01\x02")
# ZIP's own records are at both ends, and are where damage is most easily missed.
PLACES = st.one_of(
    *(
        st.integers(a, b - 1)
        for a, b in [
            (0, 200),
            (0, len(WHOLE)),
            (DIRECTORY, len(WHOLE)),
            (len(WHOLE) - 90, len(WHOLE)),
        ]
    )
)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=5), inner, max_size=2)
    ),
    max_leaves=3,
)


def verify(data):
    Reader(io.BytesIO(data), Path("backup")).verify()


def refusal(path):
    with pytest.raises(InputError) as caught, reading(path) as backup:
        backup.verify()
    assert "\n" not in str(caught.value)
    return str(caught.value)


def test_a_backup_that_is_packed_again_with_right_checksums_is_sound(tmp_path):
    with reading(Altered().write(tmp_path / "backup")) as backup:
        backup.verify()
        assert b"admin" in b"".join(backup.read("tables/translation_user"))


@settings(max_examples=150)
@given(PLACES, st.integers(1, 255))
def test_any_changed_byte_is_noticed(place, flip):
    with pytest.raises(InputError, match="damaged"):
        verify(WHOLE[:place] + bytes([WHOLE[place] ^ flip]) + WHOLE[place + 1 :])


@settings(max_examples=80)
@given(PLACES, st.integers(0, 3000), st.binary(max_size=20))
def test_any_gap_or_insertion_is_noticed(place, length, inserted):
    damaged = WHOLE[:place] + inserted + WHOLE[place + length :]
    if damaged != WHOLE:
        with pytest.raises(InputError, match="damaged"):
            verify(damaged)


@settings(max_examples=60)
@given(PLACES)
def test_a_backup_that_is_cut_short_is_refused(length):
    with pytest.raises(InputError, match="damaged"):
        verify(WHOLE[:length])


@settings(max_examples=60)
@given(st.sampled_from(["format_version", "made_at", "tables", "files", "secrets"]), JSON)
def test_any_manifest_is_read_or_refused_plainly(tmp_path_factory, field, value):
    altered = Altered()
    altered.manifest[field] = value
    path = altered.write(tmp_path_factory.getbasetemp() / "manifest.zip")
    try:
        with reading(path) as backup:
            outcome = str(backup.manifest.format_version)
    except InputError as error:
        outcome = str(error)
    assert outcome == "1" or outcome.endswith(("manifest is not valid.", "upgrade Manyways."))


def test_other_files_are_no_backups(tmp_path):
    (tmp_path / "empty").touch()
    (tmp_path / "text").write_text("Dear diary,\n" * 20)
    with ZipFile(tmp_path / "zip", "w") as archive:
        archive.writestr("manifest.json", '{"format_version": 7}')
    with tarfile.open(tmp_path / "tar", "w:gz") as archive:
        archive.add(tmp_path / "text", "text")
    for name in ("empty", "text", "zip", "tar", "."):
        assert "is not a Manyways backup" in refusal(tmp_path / name)


def test_a_newer_format_is_refused_by_name_whatever_else_has_changed(tmp_path):
    altered = Altered()
    altered.manifest = {"format_version": 2}
    message = "This backup has format 2; this Manyways reads up to 1; upgrade Manyways."
    with pytest.raises(NewerFormat, match=message), reading(altered.write(tmp_path / "backup")):
        pass


@pytest.mark.parametrize(
    "name", ["../out", "a/../../out", "/out", "a//b", "a/.", "a\\..\\b", "a\nb", "a" * 256]
)
def test_a_path_that_leaves_its_folder_is_refused(tmp_path, name):
    listed, unlisted = Altered(), Altered()
    listed.put("files", name, b"x")
    unlisted.members[name] = b"x"
    assert not is_plain_name(name)
    assert "manifest is not valid" in refusal(listed.write(tmp_path / "listed"))
    assert "is not a plain file" in refusal(unlisted.write(tmp_path / "unlisted"))


@pytest.mark.parametrize(
    ("attribute", "value"), [("external_attr", stat.S_IFLNK << 16), ("compress_type", ZIP_BZIP2)]
)
def test_a_link_or_an_unbounded_packing_is_refused(tmp_path, attribute, value):
    altered, entry = Altered(), ZipInfo("files/odd")
    setattr(entry, attribute, value)
    altered.put("files", "odd", b"../..")
    altered.members[entry] = altered.members.pop("files/odd")
    assert "'files/odd' is not a plain file" in refusal(altered.write(tmp_path / "backup"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"y", "the checksum of files/a"),
        (bytes(9999), "files/a has not the size"),
        (None, "missing"),
    ],
    ids=["changed", "longer", "missing"],
)
def test_each_member_is_held_to_the_manifest(tmp_path, content, cause):
    altered = Altered()
    altered.put("files", "a", b"x")
    del altered.members["files/a"]
    altered.members |= {"files/a": content} if content else {}
    assert cause in refusal(altered.write(tmp_path / "backup"))
