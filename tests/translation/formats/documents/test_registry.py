import pytest

from engine.errors import InputError
from translation.formats.documents import detect_format, registry
from translation.formats.documents.registry import Format, has_root


@pytest.mark.parametrize(
    ("name", "data", "expected"),
    [
        ("a.MD", b"Text", "markdown"),
        ("a.xlf", b"damaged", "xliff"),
        ("a.xml", b"<xliff/>", "xliff"),
        ("a.txt", b"<xliff/>", "text"),
        ("README", b"Text", "text"),
        ("test.en", b"Text", "text"),
    ],
)
def test_a_format_is_found_by_suffix_and_content(name, data, expected):
    assert detect_format(data, name, "en").id == expected


def test_content_decides_among_formats_with_one_suffix(monkeypatch):
    added = [Format(root, (".tree",), None, has_root(root)) for root in ("oak", "elm")]
    added.append(Format("own", (".json",), None, lambda file: b"@own" in file.read()))
    monkeypatch.setattr(registry, "FORMATS", (*registry.FORMATS, *added))
    assert detect_format(b"<elm/>", "a.tree").id == "elm"
    assert detect_format(b'{"@own": 1}', "a.json").id == "own"
    assert detect_format(b"{}", "a.json").id == "json"
    with pytest.raises(InputError, match="not in a document format"):
        detect_format(b"<ash/>", "a.tree")
