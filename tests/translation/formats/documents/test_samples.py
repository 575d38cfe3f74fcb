"""Files that other programs wrote. A second reader of each format looks for missed text."""

import io
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import lxml.html
import polib
import pytest
from lxml import etree
from markdown_it import MarkdownIt

from engine.errors import InputError
from engine.text.codes import plain
from tests.translation.formats.documents.small_files import unzipped
from tests.translation.formats.documents.trips import ACCENTS, pseudo, read, sources, write
from translation.formats.decoding import decode
from translation.formats.documents import merge

SAMPLES = Path(__file__).parents[5] / "shared" / "formats"
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="../shared/formats is absent")
# Addresses and placeholders are protected, and so keep their plain vowels.
PROTECTED = re.compile(
    r":[a-z]+:|::: \w+|"  # emoji, and the kind of a box
    r"\S+://\S+|\S+@\S+|\{+[^{}]*\}+|%\S+|\$[^$]*\\[^$]*\$|\[\^\w+\]|^\[[ x]\]"
)
PACKAGES = ("pptx", "odt", "odp", "ods", "idml")


def samples(*folders):
    paths = [path for folder in folders for path in sorted(SAMPLES.glob(f"{folder}/*"))]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def translated(path):
    data = path.read_bytes()
    return write(data, path.name, [pseudo(source) for source in sources(data, path.name)])


def word_text(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = [name for name in archive.namelist() if re.fullmatch(r"word/[^/]*\.xml", name)]
    roots = [etree.fromstring(archive.read(name)) for name in parts]
    live = (
        '//*[local-name()="t"][not(ancestor::*[local-name()="moveFrom" or local-name()="oMath"])]'
    )
    return [text for root in roots for text in root.xpath(f"{live}/text()")]


def page_text(text):
    hidden = "ancestor::*[self::script or self::style or self::code/parent::pre or @translate='no']"
    page = lxml.html.document_fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    return page.xpath(f"//text()[not({hidden})] | //@alt | //@title")


def markdown_text(data):
    text = re.sub(r"(?s)\A---.*?\n---", "", decode(data, "a").text)
    page = MarkdownIt("commonmark").enable("table").render(text)
    return page_text("<p></p>" + re.sub(r"(?s)<code.*?</code>", "", page))


READERS = {
    "docx": word_text,
    "html": lambda data: page_text(decode(data, "a", declared="latin-1").text),
    "markdown": markdown_text,
    "srt": lambda data: [re.sub(r"<[^>]*>|\\h", "", decode(data, "a", languages=["fr"]).text)],
}


@samples(*READERS)
def test_no_text_is_missed_or_lost(path):
    merged, reader = translated(path), READERS[path.parent.name]
    assert [text for text in reader(merged) if re.search("[aeiou]", PROTECTED.sub("", text))] == []
    before, after = (
        "".join(map(plain, sources(d, path.name))) for d in (path.read_bytes(), merged)
    )
    assert re.findall(
        r"\w", pseudo(before).replace("&amp;", "&").replace("&lt;", "<")
    ) == re.findall(r"\w", after)


@samples("po", "xliff12", "xliff2")
def test_targets_come_back(path):
    expected = [(s.id, s.source, pseudo(s.source)) for s in read(path.read_bytes(), path.name)]
    assert [(s.id, s.source, s.target) for s in read(translated(path), path.name)] == expected


@samples("xliff12", "xliff2")
def test_each_xliff_source_with_text_gets_a_target(path):
    root = etree.fromstring(translated(path))
    native = " or ".join(f'local-name()="{name}"' for name in ("ph", "bpt", "ept", "it"))
    hidden = f'{native} or @translate="no" or @mtype="protected"'
    words = f".//text()[normalize-space()][not(ancestor::*[{hidden}])]"
    for unit in root.iter("{*}trans-unit", "{*}segment"):
        source, target = unit.find("{*}source"), unit.find("{*}target")
        if "".join(source.xpath(words)).strip() and not unit.xpath(
            '..//*[local-name()="sm"][@translate="no"]'
        ):
            assert target is not None
            assert target.xpath(words)


@samples("po")
@pytest.mark.skipif(not shutil.which("msgfmt"), reason="gettext is not installed")
def test_po_exports_are_complete_and_compile(path, tmp_path):
    (export := tmp_path / "fr.po").write_bytes(translated(path))
    # polib wants a space after the sign of a comment, where gettext does not.
    (spaced := tmp_path / "spaced.po").write_bytes(
        re.sub(rb"(?m)^#(?=\w)", b"# ", export.read_bytes())
    )
    entries = [entry for entry in polib.pofile(str(spaced)) if not entry.obsolete]
    assert [
        entry.msgid
        for entry in entries
        if entry.msgid.strip() and not (entry.msgstr or entry.msgstr_plural[0])
    ] == []
    subprocess.run(["msgfmt", "-c", "-o", "-", export], check=True, capture_output=True)


@samples(*READERS, *PACKAGES, "po", "xliff12", "xliff2")
def test_an_export_without_targets_is_the_original(path):
    assert merge(path.read_bytes(), path.name, {}, "en", "fr") == path.read_bytes()


@samples("xliff2-invalid")
def test_invalid_xliff_is_read_whole_or_refused(path):
    if path.stem.endswith(("NoFile", "SegmentWithoutSource")):
        with pytest.raises(InputError, match="has no"):
            read(path.read_bytes(), path.name)
    else:
        found = ("".join(source.itertext()) for source in etree.parse(path).iter("{*}source"))
        assert list(map(plain, sources(path.read_bytes(), path.name))) == [
            t for t in found if t.strip()
        ]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_the_word_exports(tmp_path):
    exports = [tmp_path / path.name for path in sorted(SAMPLES.glob("docx/*"))]
    for export in exports:
        export.write_bytes(translated(SAMPLES / "docx" / export.name))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "odt", "--outdir", tmp_path]
    subprocess.run([*command, *exports], check=True, capture_output=True, timeout=600)
    for export in exports:
        opened = zipfile.ZipFile(export.with_suffix(".odt"))
        shown = (opened.read("content.xml") + opened.read("styles.xml")).decode()
        written = "".join(word_text(export.read_bytes()))
        assert bool(re.search("[áéíóú]", shown)) == bool(re.search("[áéíóú]", written))


@samples(*PACKAGES)
def test_a_package_keeps_its_text_and_all_its_other_parts(path):
    data, merged = path.read_bytes(), translated(path)
    before, after = ("".join(map(plain, sources(each, path.name))) for each in (data, merged))
    assert re.findall(r"\w", before.translate(ACCENTS)) == re.findall(r"\w", after)
    old, new = unzipped(data), unzipped(merged)
    assert list(old) == list(new)
    changed = [new[name] for name in old if old[name] != new[name] and name.endswith(".xml")]
    assert all(re.search("[áéíóú]", part.decode()) for part in changed)


@samples("idml")
def test_no_story_is_missed(path):
    stories = [part for name, part in unzipped(translated(path)).items() if "Stories/" in name]
    shown = "//Content[not(ancestor::Note)]/text()"
    texts = [text for story in stories for text in etree.fromstring(story).xpath(shown)]
    assert texts
    assert not [text for text in texts if re.search("[aeiou]", PROTECTED.sub("", text))]


# What the programs make up themselves, and the names of sheets.
NOT_TRANSLATED = r"[ivx]+|o|Chart|Title|Population|of|sheet|one|two"


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is not installed")
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_shows_no_word_that_was_not_offered(tmp_path):
    paths = [path for kind in PACKAGES[:-1] for path in SAMPLES.glob(f"{kind}/*")]
    exports = [tmp_path / f"{number}{path.suffix}" for number, path in enumerate(paths)]
    for path, export in zip(paths, exports, strict=True):
        export.write_bytes(translated(path))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *exports], check=True, capture_output=True, timeout=600)
    for path, export in zip(paths, exports, strict=True):
        text = subprocess.check_output(["pdftotext", export.with_suffix(".pdf"), "-"], text=True)
        assert re.search("[áéíóú]", text), path.name
        words = [word for word in re.findall(r"\b[A-Za-z]+\b", text) if re.search("[aeiou]", word)]
        assert [word for word in words if not re.fullmatch(NOT_TRANSLATED, word)] == [], path.name
