"""Inline rules for what site generators add to a paragraph: tags, roles, keys and icons."""

import re
from collections.abc import Callable

from markdown_it import rules_inline
from markdown_it.common.utils import normalizeReference
from markdown_it.rules_inline import StateInline

from translation.formats.documents.markdown.syntax import (
    ATTRIBUTES,
    TEMPLATE,
    component_end,
    script_end,
)

Rule = Callable[[StateInline, bool], bool]

_NOTES_AND_BOXES = r"\[\^[^\s\[\]]{1,80}\]:? | \[![A-Za-z]{1,20}\](?!\() | \A\[[ xX]\](?=\ )"
# All that version 1 of the reader knew beyond CommonMark.
_FIRST_SYNTAX = re.compile(
    _NOTES_AND_BOXES
    + r"""| \$\$[^$]{1,5000}\$\$ | \$(?=[^\s$\d])[^$\n]{1,200}(?<=[^\s$])\$(?!\w)
    | \{\{[^{}]{1,500}\}\}\}? | \{%[^{}]{1,500}%\} | \{:?\ ?[\#.][^{}\n]{1,200}\}
    | (?<![^\n]):{3,}[\w-]* | (?<![^\n])!!!\ [\w-]+""",
    re.VERBOSE,
)
_OWN_LINE = re.compile(r"\s*(?::::|!!!|\{%|\{\{[<%]|\{:|\[![A-Z]|\[\^\S+\]:|: |\|)")
# These stand for words: formulas, keys, icons, citations, wiki links, roles and escaped braces.
_WORDS = re.compile(
    r"""\$\$[^$]{1,5000}\$\$ | \$(?![\s$])(?:\\.|[^$\\]){1,500}+(?<!\s)\$(?!\w)
    | \\\((?=[^\n]{0,200}?[\\^_=][^)])[^\n]{1,200}?\\\)
    | (?<![\w+])\+\+(?:[\w-]+|"[^"\n]+")(?:\+(?:[\w-]+|"[^"\n]+"))*\+\+
    | (?<![\w:]):(?:[a-z][a-z0-9_+-]{0,80}|[+-]1):(?!\w) | \[-?@\w[^\[\]\n]{0,200}\](?![(\[])
    | \[\[[^\[\]\n]{1,200}\]\](?![(\[]) | \{[A-Za-z][\w:+.-]{0,60}\}(`+)(?!`)[^\0]{1,2000}?\1
    | \\[{}] | &(?:\#12[35]|\#x7[bdBD]|[lr]brace|[lr]cub);""",
    re.VERBOSE,
)
_UNSEEN = re.compile(_NOTES_AND_BOXES + r"| \{>>.{1,2000}?<<\} | \{--.{1,2000}?--\}", re.X | re.S)
_PRINTS = re.compile(r"\{\{(?![<%])|\{[{%][<%-]?\s*(?:ref|relref|param|link|post_url)\b")
# Each has a start, text to translate, and an end. A role's text is not Markdown.
_ROLES = [
    re.compile(pattern)
    for pattern in (
        r"(\{(?!math|code|literal|samp|file|kbd)[\w:+.-]{1,60}\}`)([^`<]*[^`<\s])(\s+<[^`<>]+>`)",
        r"(\{(?:abbr|term|dfn|guilabel|menuselection|emphasis|strong|bdg[\w-]*)\}`)([^`]+)(`)",
    )
]
_PAIRS = [
    re.compile(pattern, re.S)
    for pattern in (
        r"(\{\+\+)(.{1,2000}?)(\+\+\})",
        r"(\{==)(.{1,2000}?)(==\})",
        r"(\{~~.{0,500}?~>)(.{1,2000}?)(~~\})",
        r"(?<![\w=])(==)(?![\s=])(.{1,2000}?)(?<![\s=])(==)(?!=)",
        r"(\^\^)(?![\s^])(.{1,2000}?)(?<![\s^])(\^\^)",
        r"(\^\[)((?:[^\[\]]|\[[^\[\]]*\]){1,2000})(\])",
    )
]
_LINK_END = re.compile(
    r"""\((?=[^()\n]{0,200}\{[{%])(?:\{[{%].{1,500}?[%}]\}|"[^"]*"|[^()]){1,500}+\)
    | \[[^\s\[\]]*[._/\#-][^\s\[\]]*\] | (?<=`\])\[[^\s\[\]]*\] | (?=\{[\#.:]|\{[\w-]+=)""",
    re.VERBOSE | re.DOTALL,
)


def _push(state: StateInline, end: int, silent: bool, kind: str, is_words: bool = False) -> bool:
    if not silent:
        raw = state.src[state.pos : end]
        state.push(kind, "", 0).meta = {"raw": raw, "is_words": is_words}
    state.pos = end
    return True


def _parse_within(state: StateInline, start: int, end: int) -> None:
    limit, state.pos, state.posMax = state.posMax, start, end
    state.md.inline.tokenize(state)
    state.posMax = limit


def first_syntax(state: StateInline, silent: bool) -> bool:
    if match := _FIRST_SYNTAX.match(state.src, state.pos, state.posMax):
        _push(state, match.end(), silent, "extension", match[0].startswith(("$", "{{")))
    return bool(match)


def pair(state: StateInline, silent: bool) -> bool:
    """A role with text of its own, highlighted or inserted text, or a footnote in place."""
    if state.src[state.pos] not in "{=^":
        return False
    matches = (pattern.match(state.src, state.pos, state.posMax) for pattern in (*_ROLES, *_PAIRS))
    if not (match := next(filter(None, matches), None)):
        return False
    if not silent:
        is_role = match.re in _ROLES
        state.push("pair_open", "pair", 1).meta = {"ends": match.group(1, 3), "is_role": is_role}
        if is_role:
            state.push("text", "", 0).content = " ".join(match[2].split())
        else:
            _parse_within(state, *match.span(2))
        state.push("pair_close", "pair", -1)
    state.pos = match.end()
    return True


def syntax(state: StateInline, silent: bool) -> bool:
    """Whatever is kept as it stands, apart from the parameters that people read."""
    text, start, is_mdx = state.src, state.pos, bool(state.env.get("mdx"))
    match = _WORDS.match(text, start, state.posMax)
    if match and normalizeReference(match[0][1:-1]) not in state.env.get("references", ()):
        listed = ATTRIBUTES.match(text, match.end(), state.posMax)
        return _push(state, (listed or match).end(), silent, "extension", True)
    if match := _UNSEEN.match(text, start, state.posMax):
        return _push(state, match.end(), silent, "extension")
    if text[start] == "<":
        end = component_end(text, start, is_mdx)
        return end is not None and end <= state.posMax and _push(state, end, silent, "component")
    if text[start] != "{":
        return False
    if match := TEMPLATE.match(text, start, state.posMax) or ATTRIBUTES.match(text, start):
        return _push(state, match.end(), silent, "tag", bool(_PRINTS.match(match[0])))
    is_comment = text.startswith("{/*", start)
    end = script_end(text, start) if is_mdx or is_comment else None
    return (
        end is not None
        and end <= state.posMax
        and _push(state, end, silent, "extension", not is_comment)
    )


def loose_link(state: StateInline, silent: bool) -> bool:
    """A link or image whose address only the site generator can work out, or a span of text."""
    start = state.pos
    bracket = start + state.src.startswith("![", start)
    if (
        state.src[bracket] != "["
        or (label_end := state.md.helpers.parseLinkLabel(state, bracket)) < 0
    ):
        return False
    if not (end := _LINK_END.match(state.src, label_end + 1, state.posMax)):
        return False
    if not silent and bracket > start:
        node = state.push("image", "img", 0)
        node.children = []
        state.md.inline.parse(
            state.src[bracket + 1 : label_end], state.md, state.env, node.children
        )
    elif not silent:
        state.push("link_open", "a", 1).meta["is_loose"] = True
        _parse_within(state, bracket + 1, label_end)
        state.push("link_close", "a", -1)
    state.pos = end.end()
    return True


def recording(rule: Rule, has_attributes: bool, state: StateInline, silent: bool) -> bool:
    """The parser keeps no offsets within a block, so each rule notes what it consumed."""
    start, first = state.pos, len(state.tokens)
    matched = rule(state, silent)
    node = next((node for node in state.tokens[first:] if node.type != "text"), None)
    if not (matched and node):
        return matched
    node.meta["raw"] = state.src[start : state.pos]
    if node.type in ("link_open", "image") and rule is not rules_inline.autolink:
        bracket = start + (node.type == "image")
        node.meta["label_end"] = state.md.helpers.parseLinkLabel(state, bracket) - start
    if rule is rules_inline.newline:
        above = state.src.rfind("\n", 0, start) + 1
        node.meta["kept"] = any(_OWN_LINE.match(state.src, at) for at in (above, state.pos))
    elif has_attributes and (listed := ATTRIBUTES.match(state.src, state.pos, state.posMax)):
        node.meta["attributes"], state.pos = listed[0], listed.end()
    return matched
