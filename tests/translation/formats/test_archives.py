import gzip
import io
import stat
import zipfile

import pytest

from engine.errors import InputError
from translation.formats import limits
from translation.formats.archives import unpack
from translation.formats.files import InputFile


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def contents(data, name="a.zip"):
    with unpack(InputFile.of(data, name)) as files:
        return {file.name: file.read() for file in files}


def test_archives_within_archives_are_opened():
    data = zipped({"x.en.gz": gzip.compress(b"one"), "in.zip": zipped({"x.fr": "un"})})
    assert contents(gzip.compress(data), "a.zip.gz") == {"x.en": b"one", "x.fr": b"un"}


def test_a_products_own_archives_can_be_left_closed():
    data = zipped({"lib.jar": zipped({"x.properties": "a=A"}), "cut.gz": b"\x1f\x8b"})
    with unpack(InputFile.of(data, "a.zip"), nested=False) as files:
        assert [file.name for file in files] == ["cut.gz", "lib.jar"]


@pytest.mark.parametrize(("name", "encoding"), [("é", "utf-8"), ("éé", "cp437")])
def test_a_name_that_is_not_marked_as_utf8_is_read_in_either_encoding(name, encoding):
    assert contents(zipped({"XX": "one"}).replace(b"XX", name.encode(encoding))) == {name: b"one"}


def test_links_and_clutter_are_skipped_and_paths_lead_nowhere(tmp_path, monkeypatch):
    (tmp_path / "inside").mkdir()
    monkeypatch.chdir(tmp_path / "inside")
    link = zipfile.ZipInfo("link.en")
    link.external_attr = stat.S_IFLNK << 16
    data = zipped({"../up.en": "one", link: "../other", "__MACOSX/._up.en": "x", "d/": ""})
    assert contents(data) == {"../up.en": b"one"}
    assert [path.name for path in tmp_path.rglob("*")] == ["inside"]


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_a_bomb_is_refused(pack, monkeypatch):
    monkeypatch.setattr(limits, "RATIO_APPLIES_FROM", limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacks to more than 300 times"):
        contents(pack(b"a" * 4 * limits.MEGABYTE))


def test_the_layers_of_a_bomb_count_together(monkeypatch):
    monkeypatch.setattr(limits, "RATIO_APPLIES_FROM", limits.MEGABYTE)
    part = gzip.compress(b"a" * (limits.MEGABYTE // 2))
    with pytest.raises(InputError, match=r"a\.zip unpacks to more than 300 times"):
        contents(zipped(dict.fromkeys("abcdefgh", part)))


def test_nesting_and_the_number_of_files_are_limited(monkeypatch):
    data = b"text"
    for _ in range(4):
        data = gzip.compress(data)
    with pytest.raises(InputError, match="limit of 3 deep"):
        contents(data)
    monkeypatch.setattr(limits, "MAX_ARCHIVE_MEMBERS", 2)
    with pytest.raises(InputError, match="limit of 2 files"):
        contents(zipped(dict.fromkeys("abc", "x")))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"a": "text"})[:-30], "damaged"),
        (gzip.compress(b"some text")[:-10], "damaged"),
        (zipped({"a": "some text"}).replace(b"a", b"", 1), "damaged"),
        (zipped({"é": "text"}).replace("é".encode(), b"\xff\xff"), "damaged"),
        (zipped({}), "holds no files"),
    ],
    ids=["zip", "gzip", "byte missing", "name", "empty"],
)
def test_a_broken_archive_is_named(data, cause):
    with pytest.raises(InputError, match=rf"a\.zip .*{cause}"):
        contents(data)
