import io
import json

import pytest
from django.core.management import CommandError, call_command

LANGUAGES = ("--from", "en", "--to", "fr")


@pytest.fixture
def page(tmp_path):
    path = tmp_path / "page.html"
    path.write_text("<p>Tom &amp; <b>Jo</b></p><p>Bye</p>")
    return path


def extracted(path, *flags):
    output = io.StringIO()
    call_command("extract", path, *LANGUAGES, *flags, stdout=output)
    return [json.loads(line) for line in output.getvalue().splitlines()]


def merged(path, lines):
    (segments := path.with_name("segments.jsonl")).write_text(lines)
    call_command("merge", path, segments, *LANGUAGES, "--out", path.with_name("out"))
    return path.with_name("out").read_text()


def test_extract_then_merge(page):
    first, second = extracted(page)
    assert first == {"id": "1.1", "source": "Tom &amp; <g1>Jo</g1>", "target": ""}
    lines = "\n".join(map(json.dumps, [first | {"target": "<g1>Jo</g1> et Tom"}, second]))
    assert merged(page, lines) == "<p><b>Jo</b> et Tom</p><p>Bye</p>"
    assert merged(page, "") == page.read_text()


def test_details_carry_states_both_ways(tmp_path):
    (path := tmp_path / "a.po").write_text('msgid "a %s"\nmsgstr "b %s"\n')
    (segment,) = extracted(path, "--details")
    assert (segment["state"], segment["codes"]) == ("translated", {"<x1/>": "%s"})
    assert "#, fuzzy" in merged(path, json.dumps(segment | {"state": "draft"}))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("\nnot json", "Line 2 of segments.jsonl is not JSON"),
        ('{"id": "1.1"}', "needs an"),
        ('{"id": "1.1", "target": "a", "state": "done"}', "state other than"),
        ('{"id": "9", "target": "a"}', "no segment '9'"),
        ('{"id": "2.1", "target": "a"}\n{"id": "2.1", "target": "b"}', "two targets"),
    ],
)
def test_bad_segments_write_nothing(page, lines, cause):
    with pytest.raises(CommandError, match=cause):
        merged(page, lines)
    assert not page.with_name("out").exists()


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match="No such file"):
        extracted(tmp_path / "absent.po")
