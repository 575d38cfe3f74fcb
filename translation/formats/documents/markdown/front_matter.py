"""The fields at the top of a page that people read, in YAML, TOML or JSON."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

import yaml

from translation.formats.documents.segments import ReadSpec

_FENCED = re.compile(
    r"(---|\+\+\+)[ \t]*[\r\n]+(?=[\"'\w#][^\r\n]*[:=]|#).*?[\r\n](?:\1|\.\.\.)[ \t]*(?![^\r\n])",
    re.S,
)
_JSON = re.compile(r'\{[ \t]*[\r\n]+\s*"[\w-]+"\s*:.*?[\r\n]\}[ \t]*(?![^\r\n])', re.S)
_ENDINGS = "title|description|summary|excerpt|caption|label"
_SHOWN = re.compile(rf"(?i).*(?:{_ENDINGS}|heading|tagline|abstract)|lead|alt|text|intro|teaser")
_ON_ONE_LINE = re.compile(
    rf"(?i)(?<![^\r\n])((?:\w[\w -]{{0,30}})?(?:{_ENDINGS}))"
    r"""[ \t]*[:=][ \t]*("(?:[^"\\\r\n]|\\["\\])*"|'(?:[^'\r\n]|'')*'"""
    r"""|[^\s"'\[{|>&*!#](?:[^\s]|[ \t]+(?=[^\s#]))*+)(?=[ \t]*(?:#.*)?(?:\r\n|\r|\n)(?![ \t]))"""
)
_PROSE = re.compile(r"(?:[^\W\d]{2,}[,.]?\s+){3}[^\W\d]")


class Field(NamedTuple):
    """The span is that of its value as written. `is_markdown` holds for a MyST substitution."""

    start: int
    end: int
    name: str
    text: str
    is_markdown: bool = False


def read_front_matter(text: str, spec: ReadSpec) -> tuple[int, list[Field]]:
    """Where it ends, and its fields to translate."""
    match = _FENCED.match(text) or (_JSON.match(text) if spec.version > 1 else None)
    if not match:
        return 0, []
    if spec.version > 1 and not text.startswith("+"):
        try:
            root = yaml.compose(match[0].rstrip().rstrip("-."), yaml.SafeLoader)
            return match.end(), list(_fields(root, ("",), text, spec, set()))
        except yaml.YAMLError:
            pass  # Generators differ in what they accept, and single lines can still be told.
    return match.end(), [_field(field) for field in _ON_ONE_LINE.finditer(text, 0, match.end())]


def _field(field: re.Match[str]) -> Field:
    raw = text = field[2]
    if raw[0] in "\"'":
        text = raw[1:-1].replace("''", "'") if raw[0] == "'" else json.loads(raw, strict=False)
    return Field(*field.span(2), field[1], text)


def _fields(
    node: yaml.Node | None, path: tuple[str, ...], text: str, spec: ReadSpec, seen: set[int]
) -> Iterator[Field]:
    if node is None or id(node) in seen:  # An alias is the node that it names.
        return
    seen.add(id(node))
    if isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            name = key.value if isinstance(key, yaml.ScalarNode) else ""
            yield from _fields(value, (*path, name), text, spec, seen)
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _fields(item, path, text, spec, seen)
    elif node.tag.endswith(":str"):
        start = node.start_mark.index
        raw = text[start : node.end_mark.index].rstrip()
        anchor = re.match(r"(?:[&!]\S*\s+)*", raw)
        is_markdown = "substitutions" in path[-2:-1] and "\n" not in node.value.strip()
        if is_markdown or _SHOWN.fullmatch(path[-1]):
            first = start + (anchor.end() if anchor else 0)
            yield Field(first, start + len(raw), path[-1], node.value, is_markdown)
        elif _PROSE.search(node.value):
            spec.omissions.add("Other text of the front matter", path[-1])
