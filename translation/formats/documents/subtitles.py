"""SubRip and WebVTT. A cue is one segment, and its line breaks are line breaks."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from engine.errors import InputError
from translation.formats.decoding import LINE_END
from translation.formats.documents.inline import Mark, Pairing, Token, markup
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Document, Job
from translation.formats.documents.templates import Prose, Slot, TextDocument, fill

_TIME = r"-?\d{1,9}(?:[:.,]\d{1,9}){1,3}"
_TIMING = re.compile(rf"(?<![^\r\n])[ \t]*({_TIME}[ \t]*-->[ \t]*{_TIME})[^\r\n]*")
_BLANK_LINE = re.compile(r"(?>\r\n|\r|\n){2}")
_NEXT_NUMBER = re.compile(r"[\r\n][ \t\ufeff]*\d+[ \t]*(?:\r\n|\r|\n)\Z")
_SRT_TAG = re.compile(r"<(/?)([A-Za-z]+)(?:\s[^<>]*)?/?>|\{\\[^{}]*\}|\{[A-Za-z]:[^{}]*\}|\\[Nnh]")
_VTT_TAG = re.compile(r"<(/?)([A-Za-z]+)[^<>]*>|<\d[\d:.]*>")


def read_srt(data: bytes, job: Job) -> Document:
    decoded = job.decode(data)
    if not _TIMING.search(decoded.text):
        raise InputError(f"{job.name} has no timing such as 00:00:01,000 --> 00:00:04,000.")
    cues = _cues(decoded.text, decoded.newline, job, vtt=False)
    return TextDocument(fill(decoded.text, cues), decoded.encode)


def read_vtt(data: bytes, job: Job) -> Document:
    decoded = job.decode(data)
    if not decoded.text.lstrip().startswith("WEBVTT"):
        raise InputError(f"{job.name} does not start with WEBVTT.")
    cues = _cues(decoded.text, decoded.newline, job, vtt=True)
    return TextDocument(fill(decoded.text, cues), decoded.encode)


def _cues(text: str, newline: str, job: Job, vtt: bool) -> Iterator[tuple[int, int, Slot]]:
    timings = list(_TIMING.finditer(text))
    limits = [timing.start() for timing in timings[1:]] + [len(text)]
    spell = partial(_spell, newline=newline, vtt=vtt)
    for number, (timing, limit) in enumerate(zip(timings, limits, strict=False), 1):
        body = text[timing.end() : limit]
        # SubRip players show all that precedes the next cue's number, blank lines or not.
        ending = (_BLANK_LINE if vtt else _NEXT_NUMBER).search(body)
        if ending and (
            vtt or (limit < len(text) and _is_number(body, ending, text[: timings[0].start()]))
        ):
            body = body[: ending.start()]
        raw, start = body.strip(), timing.end() + len(body) - len(body.lstrip())
        paragraph = Paragraph(str(number), _tokens(raw, vtt), job, context=timing[1], split=False)
        paragraph.segments = [replace(cue, paragraph="") for cue in paragraph.segments]
        yield start, start + len(raw), Prose(paragraph, raw, spell)


def _is_number(body: str, ending: re.Match[str], preamble: str) -> bool:
    """Digits just above a timing number the cue, unless this file numbers none and they are text."""
    return bool(preamble.strip()) or body[: ending.start() + 1].endswith(("\n\n", "\n\r\n", "\r\r"))


def _tokens(raw: str, vtt: bool) -> list[Token]:
    text, pairing, position = LINE_END.sub("\n", raw), Pairing(), 0
    unescape = html.unescape if vtt else str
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
    lines = (line for line in LINE_END.split(text) if line.strip())
    return newline.join(
        line.replace("-->", "->") if _TIMING.match(line) else line for line in lines
    )
