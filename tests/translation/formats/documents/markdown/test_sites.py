"""Translated pages are built by MkDocs and Sphinx, and compared with their sources."""

import re
import subprocess
import sys
from pathlib import Path

import lxml.html
import pytest

from tests.translation.formats.documents.trips import pseudo, sources, write

OWN = Path(__file__).parent / "pages"
SHARED = Path(__file__).parents[6] / "shared" / "formats"
MKDOCS = """
site_name: Test
theme: {name: material, font: false}
plugins: []
use_directory_urls: false
markdown_extensions: [abbr, admonition, attr_list, def_list, footnotes, md_in_html,
  pymdownx.details, pymdownx.keys, pymdownx.mark, pymdownx.superfences, pymdownx.blocks.details,
  pymdownx.tabbed: {alternate_style: true},
  pymdownx.emoji: {emoji_index: !!python/name:material.extensions.emoji.twemoji ,
    emoji_generator: !!python/name:material.extensions.emoji.to_svg }]
"""
# The real pages show their examples in a directive of their own.
SPHINX = """
from docutils.parsers.rst import directives
from docutils.parsers.rst.directives.body import Container

extensions, html_theme = ["myst_parser"], "basic"
myst_enable_extensions = ["amsmath", "attrs_block", "attrs_inline", "colon_fence", "deflist",
    "dollarmath", "fieldlist", "html_image", "strikethrough", "substitution", "tasklist"]

class Example(Container):
    option_spec = dict.fromkeys(["highlight", "alt-output"], directives.unchanged)

def setup(app):
    app.add_directive("myst-example", Example)
"""
NOT_PROSE = "ancestor::code or ancestor::pre or ancestor::kbd or ancestor::*[@class='headerlink']"


def put_pages(folder, pages, is_translated):
    folder.mkdir(parents=True)
    for page in pages:
        data = page.read_bytes()
        texts = [pseudo(source) if is_translated else None for source in sources(data, page.name)]
        (folder / page.name).write_bytes(write(data, page.name, texts))


def run(*arguments, folder):
    done = subprocess.run([sys.executable, "-m", *arguments], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def main_part(path):
    return lxml.html.parse(path).xpath("//article | //*[@role='main']")[0]


def structure(page):
    return [(len(list(each.iterancestors())), each.tag, each.get("class")) for each in page.iter()]


def assert_alike(source, translated):
    assert structure(translated) == structure(source)
    code = [page.xpath("string(.//pre)") for page in (source, translated)]
    assert code[0] == code[1]


def untranslated(page):
    text = " ".join(page.xpath(f".//text()[not({NOT_PROSE})] | .//@alt"))
    return set(re.findall(r"\b\w*[aeiou]\w*", text))


@pytest.mark.slow
def test_mkdocs_builds_the_same_pages(tmp_path):
    pages = [OWN / "mkdocs.md", *SHARED.glob("markdown-mkdocs/*")]
    for language in ("en", "fr"):
        put_pages(tmp_path / "docs" / language, pages, language == "fr")
    (tmp_path / "mkdocs.yml").write_text(MKDOCS)
    run("mkdocs", "build", "--quiet", folder=tmp_path)
    for page in pages:
        assert_alike(*(main_part(tmp_path / f"site/{at}/{page.stem}.html") for at in ("en", "fr")))
    assert untranslated(main_part(tmp_path / "site/fr/mkdocs.html")) == {"Tip"}  # MkDocs's own


@pytest.mark.slow
def test_sphinx_builds_the_same_pages(tmp_path):
    pages = [OWN / "myst.md", *SHARED.glob("markdown-myst/*")]
    for language in ("en", "fr"):
        put_pages(folder := tmp_path / language, pages, language == "fr")
        (folder / "conf.py").write_text(SPHINX)
        run("sphinx", "-q", "-D", "root_doc=myst", ".", "site", folder=folder)
    for page in pages:
        assert_alike(*(main_part(tmp_path / f"{at}/site/{page.stem}.html") for at in ("en", "fr")))
    by_sphinx = {"Note", "Added", "in", "version"}
    assert untranslated(main_part(tmp_path / "fr/site/myst.html")) == by_sphinx
