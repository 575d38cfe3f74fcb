"""Bytes to text, in one place.

A byte-order mark is believed first, then the user, then valid UTF-8, then what the file declares.
Anything else is a legacy code page, found with the languages of the text as a hint.
"""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from engine.errors import InputError
from translation.formats.code_pages import guess_code_page
from translation.formats.files import InputFile
from translation.formats.limits import MAX_LINE_CHARACTERS, check_line
from translation.formats.options import AmbiguousFile

LINE_END = re.compile(r"\r\n|\r|\n")
LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")  # with its end

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SIGNATURES = {
    b"%PDF-": "a PDF file",
    b"PK\3\4": "a zip archive or Office file",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\x1f\x8b": "a gzip archive",
}
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_CHUNK = 2**16


@dataclass(frozen=True)
class Encoding:
    name: str
    mark: bytes = b""


@dataclass(frozen=True)
class Decoded:
    """A file's text with its line ends as they were, and the way to write it back."""

    text: str
    encoding: Encoding

    @property
    def newline(self) -> str:
        match = LINE_END.search(self.text)
        return match[0] if match else "\n"

    def can_encode(self, text: str) -> bool:
        try:
            text.encode(self.encoding.name)
        except UnicodeEncodeError:
            return False
        return True

    def encode(self, text: str) -> bytes:
        """In the file's own encoding, or in marked UTF-8 if that cannot hold the text."""
        if self.can_encode(text):
            return self.encoding.mark + text.encode(self.encoding.name)
        return text.encode("utf-8-sig")


def decode(
    data: bytes,
    name: str,
    encoding: str | None = None,
    *,
    languages: Sequence[str] = (),
    declared: str | None = None,
) -> Decoded:
    """`encoding` is what the user says, and `declared` what the file says of itself."""
    file = InputFile.of(data, name)
    found = detect_encoding(file, encoding, languages=languages, declared=declared)
    with open_text(file, found) as stream:
        return Decoded(stream.read(), found)


def decode_text(
    data: bytes, name: str, encoding: str | None = None, *, languages: Sequence[str] = ()
) -> str:
    """The text, with every line end as `\\n`."""
    return LINE_END.sub("\n", decode(data, name, encoding, languages=languages).text)


def read_lines(
    path: Path | InputFile, encoding: str | None = None, *, languages: Sequence[str] = ()
) -> Iterator[str]:
    """Lines without their ends, streamed. Only `\\n`, `\\r\\n` and `\\r` end a line."""
    file = InputFile.at(path) if isinstance(path, Path) else path
    with open_text(file, detect_encoding(file, encoding, languages=languages)) as stream:
        while line := stream.readline(MAX_LINE_CHARACTERS + 2):
            check_line(len(line := line.rstrip("\r\n")), file.name)
            # Files that were joined end to end have a mark at each seam.
            yield line.lstrip("\ufeff")


@contextmanager
def open_text(file: InputFile, encoding: Encoding) -> Iterator[TextIO]:
    with file.open() as stream, io.TextIOWrapper(stream, encoding.name, newline="") as text:
        stream.read(len(encoding.mark))
        try:
            yield text
        except UnicodeError as error:
            raise AmbiguousFile(
                f"{file.name} is not valid {encoding.name}; "
                "name its encoding or save it again as UTF-8."
            ) from error


def detect_encoding(
    file: InputFile,
    encoding: str | None = None,
    *,
    languages: Sequence[str] = (),
    declared: str | None = None,
) -> Encoding:
    head = file.head()
    found = _marked(head) or _unmarked_utf16(head)
    _refuse_unless_text(head, file.name, found or Encoding("latin-1"))
    if found:
        return found
    if encoding:
        if not (codec := _codec(encoding)):
            raise AmbiguousFile(f"{encoding!r} is not an encoding such as utf-8 or windows-1252.")
        return Encoding(codec)
    own = _codec(declared or "")
    own = None if own is None or own.startswith(("utf", "ascii")) else own
    is_ascii, sample = _scan(file)
    if sample is None:
        return Encoding(own if own and is_ascii else "utf-8")
    # Text labelled Latin-1 is nearly always Windows-1252, which adds curly quotes and the euro.
    if own == "iso8859-1" and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", sample):
        own = "cp1252"
    return Encoding(own or guess_code_page(sample, file.name, languages))


def _codec(label: str) -> str | None:
    try:
        "a".encode(label.strip())
    except (LookupError, ValueError):
        return None
    name = codecs.lookup(label.strip()).name
    return None if name in _NOT_FOR_FILES else name.removesuffix("-sig")


def _marked(head: bytes) -> Encoding | None:
    return next((Encoding(_MARKS[mark], mark) for mark in _MARKS if head.startswith(mark)), None)


def _unmarked_utf16(head: bytes) -> Encoding | None:
    """In any script, spaces and line ends put zeros on one side of the pairs of bytes."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= max(len(head) // 100, 4 * min(even, odd)) or len(head) % 2:
        return None
    # A stray zero or two in sound UTF-8 is no such pattern.
    if even + odd < min(3, len(head) / 4) and "\ufffd" not in head.decode("utf-8", "replace"):
        return None
    name = "utf-16-le" if odd > even else "utf-16-be"
    return Encoding(name) if "\ufffd" not in head.decode(name, "replace")[:-1] else None


def _refuse_unless_text(head: bytes, name: str, encoding: Encoding) -> None:
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(f"{name} is binary ({kind}), not text.")
    text = head[len(encoding.mark) :].decode(encoding.name, "ignore")
    if "\0" in text or len(_CONTROL.findall(text)) > 2 + len(text) // 25:
        raise InputError(f"{name} is a binary file, not text.")
    if not text.strip() and len(head) < 4096:
        raise InputError(f"{name} is empty.")


def _scan(file: InputFile) -> tuple[bool, bytes | None]:
    """Whether the file is all ASCII and, unless it is UTF-8, a sample of the lines that are not."""
    is_ascii, lines_before = True, 0
    decoder = codecs.getincrementaldecoder("utf-8")()
    with file.open() as stream:
        while chunk := stream.read(_CHUNK) + stream.readline(_CHUNK):
            try:
                decoder.decode(chunk, final=len(chunk) < _CHUNK)
            except UnicodeDecodeError as error:
                line = lines_before + chunk.count(b"\n", 0, error.start) + 1
                sample = chunk + stream.read(16 * _CHUNK) + stream.readline(_CHUNK)
                _refuse_damaged_utf8(sample, file.name, line, is_ascii)
                telling = (row for row in sample.splitlines() if not row.isascii())
                return False, b"\n".join(telling)
            is_ascii = is_ascii and chunk.isascii()
            lines_before += chunk.count(b"\n")
    return is_ascii, None


def _refuse_damaged_utf8(sample: bytes, name: str, line: int, ascii_before: bool) -> None:
    """Reading nearly valid UTF-8 as a code page would garble every accent in it."""
    text = sample.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if not ascii_before or len(re.findall(r"[^\0-\x7f]", text)) > 2 * damaged:
        raise AmbiguousFile(f"{name} is UTF-8, but line {line} is damaged or in another encoding.")
