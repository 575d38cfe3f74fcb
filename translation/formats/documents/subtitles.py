"""SubRip and WebVTT. A cue is one segment, and its line breaks are line breaks."""

import html
import re
from collections.abc import Iterator
from functools import partial

from engine.errors import InputError
from translation.formats.documents.html_syntax import resolve_references
from translation.formats.documents.inline import Mark, Pairing, Token, markup
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Document, ReadSpec
from translation.formats.documents.templates import Placed, Prose, TextDocument, fill

_TIME = r"-?\d{1,9}(?:[:.,]\d{1,9}){1,3}"
_TIMING = re.compile(rf"(?<![^\r\n])[ \t]*({_TIME}[ \t]*-->[ \t]*{_TIME})[^\r\n]*")
# Files that were converted twice end their lines with two carriage returns.
_END = r"(?>\r{0,2}\n|\r)"
_LINE_END = re.compile(_END)
_BLANK_LINE = re.compile(_END * 2)
_NUMBER = rf"{_END}[ \t\ufeff]*\d+[ \t]*{_END}\Z"
_SRT_TAG = re.compile(r"<(/?)([A-Za-z]+)(?:\s[^<>]*)?/?>|\{\\[^{}]*\}|\{[A-Za-z]:[^{}]*\}|\\[Nnh]")
_VTT_TAG = re.compile(r"<(/?)([A-Za-z]++)[^<>]*>|<\d[\d:.]*>")


def read_srt(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    if not _TIMING.search(decoded.text):
        raise InputError(f"{spec.name} has no timing such as 00:00:01,000 --> 00:00:04,000.")
    cues = _cues(decoded.text, spec, vtt=False)
    return TextDocument(fill(decoded.text, cues), decoded.encode)


def read_vtt(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    if not decoded.text.lstrip().startswith("WEBVTT"):
        raise InputError(f"{spec.name} does not start with WEBVTT.")
    cues = _cues(decoded.text, spec, vtt=True)
    return TextDocument(fill(decoded.text, cues), decoded.encode)


def _cues(text: str, spec: ReadSpec, vtt: bool) -> Iterator[Placed]:
    timings = list(_TIMING.finditer(text))
    limits = [timing.start() for timing in timings[1:]] + [len(text)]
    ending = _BLANK_LINE if vtt else _next_number(text[: timings[0].start()])
    for number, (timing, limit) in enumerate(zip(timings, limits, strict=False), 1):
        body = text[timing.end() : limit]
        if (vtt or limit < len(text)) and (end := ending.search(body)):
            body = body[: end.start()]
        raw, start = body.strip(), timing.end() + len(body) - len(body.lstrip())
        paragraph = Paragraph(str(number), _tokens(raw, vtt), spec, context=timing[1], split=False)
        newline = match[0] if (match := _LINE_END.match(body)) else "\n"
        spell = partial(_spell, newline=newline, vtt=vtt)
        yield start, start + len(raw), Prose(paragraph, raw, spell)


def _next_number(preamble: str) -> re.Pattern[str]:
    """SubRip players show all that precedes the next cue's number, blank lines or not.

    In a file that does not number its cues, digits are text unless a blank line sets them apart.
    """
    return re.compile(_NUMBER if preamble.strip() else rf"(?<!\r){_END}{_NUMBER}")


def _tokens(raw: str, vtt: bool) -> list[Token]:
    text, pairing, position = _LINE_END.sub("\n", raw), Pairing(), 0
    unescape = resolve_references if vtt else str
    for tag in (_VTT_TAG if vtt else _SRT_TAG).finditer(text):
        pairing.tokens.append(unescape(text[position : tag.start()]))
        position, mark = tag.end(), Mark(tag[0], ordered=True)
        if not tag[2]:
            pairing.tokens.append(mark)
        elif tag[1]:
            pairing.close(tag[2].lower(), mark)
        else:
            pairing.open(tag[2].lower(), mark)
    return [*pairing.tokens, unescape(text[position:])]


def _spell(tokens: list[Token], newline: str, vtt: bool) -> str:
    escape = partial(html.escape, quote=False) if vtt else str
    text = "".join(escape(token) if isinstance(token, str) else markup(token) for token in tokens)
    # A blank line would end the cue, and a timing would start another.
    lines = (line for line in _LINE_END.split(text) if line.strip())
    return newline.join(
        line.replace("-->", "->") if _TIMING.match(line) else line for line in lines
    )
