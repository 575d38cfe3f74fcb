"""A PO file as segments, with one for each plural form of the target language."""

import re
from dataclasses import dataclass, replace

from engine.errors import InputError
from translation.formats.documents import outlines
from translation.formats.documents.gettext.directives import Directives
from translation.formats.documents.gettext.syntax import Entry, parse
from translation.formats.documents.inline import Codes, Mark
from translation.formats.documents.messages import COUNTED
from translation.formats.documents.plurals import (
    Form,
    GettextPlurals,
    gettext_plurals,
    lacks_number,
    parse_plurals,
)
from translation.formats.documents.segments import (
    Document,
    ReadSpec,
    Segment,
    State,
    Targets,
    is_label,
    printable,
)
from translation.formats.language_detection import other_language_of

_CHARSET = re.compile(rb"Content-Type:[^\r\n]{0,200}?charset=\s*([\w.:-]+)", re.IGNORECASE)
_PORTABLE = re.compile(
    r"utf-8|iso-8859-\d+|koi8-[ru]|(?:cp|windows-)\d+|euc-..|gb\w+|big5|shift_jis", re.IGNORECASE
)
_KEY = re.compile(r"\w+(?:[._-]\w+)+")
_MAX_LENGTH = re.compile(r"max-length:([0-9]{1,9})")


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Catalogue(data, spec)


def outline(text: str, spec: ReadSpec) -> list[outlines.Entry]:
    entries, position = [], 0
    for entry in parse(text, spec.name, "utf-8"):
        start, position = position, position + len(entry.text)
        if "msgid" in entry.fields:
            key = repr((entry.fields.get("msgctxt"), entry.fields["msgid"]))
            span = position - len(entry.text.lstrip()), start + len(entry.text.rstrip())
            entries.append(outlines.Entry(key, *span, separator="\n"))
    return entries


@dataclass(slots=True)
class _Message:
    """An entry, with a segment and its codes for each form."""

    entry: Entry
    directives: Directives
    forms: list[tuple[Segment, Codes, Form | None]]


class _Catalogue:
    def __init__(self, data: bytes, spec: ReadSpec) -> None:
        charset = _CHARSET.search(data)
        self._charset = charset[1].decode() if charset else None
        self._spec, self._decoded = spec, spec.decode(data, self._charset)
        self._newline = self._decoded.newline
        self._entries = list(parse(self._decoded.text, spec.name, self._decoded.encoding.name))
        if not any(entry.fields for entry in self._entries) and "#~" not in self._decoded.text:
            raise InputError(f"{spec.name} is not a PO file: it has no msgid.")
        self._header = next((entry for entry in self._entries if entry.is_header), None)
        self._header_text = "".join(self._header.translations) if self._header else ""
        entries = [entry for entry in self._entries if entry.fields.get("msgid", "").strip()]
        language = self._setting("Language")
        if spec.version > 1 and not is_label(language):
            language = self._detect_language(entries)
        self._owned = spec.owns_targets(language)
        # A catalogue in the source language has keys for ids, and the texts beside them.
        self._is_keyed = spec.version > 1 and spec.holds_sources(language)
        if not (self._owned or self._is_keyed) and any(any(e.translations) for e in entries):
            spec.warn_of_other_language(language)
        self._plurals = self._choose_plurals(entries)
        self._messages = [self._read(entry, number) for number, entry in enumerate(entries, 1)]
        self.segments = [form[0] for message in self._messages for form in message.forms]

    def _setting(self, name: str) -> str:
        match = re.search(rf"(?im)^{name}:(.*)", self._header_text)
        return match[1].strip() if match else ""

    def _detect_language(self, entries: list[Entry]) -> str:
        texts = (t for e in entries for t in e.translations if t not in (e.fields["msgid"], ""))
        claimed = self._spec.existing_language or self._spec.target_language
        keys = sum(bool(_KEY.fullmatch(entry.fields["msgid"])) for entry in entries)
        source = self._spec.source_language if 2 * keys > len(entries) else None
        return other_language_of(texts, claimed, source) or ""

    def _sources(self, entry: Entry) -> tuple[str, str]:
        """The singular, and the plural or else the singular again."""
        given = entry.translations if self._is_keyed else [""]
        singular = given[0] if given[0].strip() else entry.fields["msgid"]
        plural = given[-1] if given[-1].strip() else entry.fields.get("msgid_plural", "")
        return singular, plural if plural.strip() else singular

    def _choose_plurals(self, entries: list[Entry]) -> GettextPlurals:
        """The header's forms if it is for this language or has more translated, else the usual."""
        usual = gettext_plurals(self._spec.target_language)
        declared = parse_plurals(self._setting("Plural-Forms"), self._spec.target_language)
        if not declared or not self._owned:
            return usual
        would_lose = any(any(entry.translations[len(usual.forms) :]) for entry in entries)
        has_work = any(any(entry.translations) for entry in entries)
        fits = has_work and len(declared.forms) == len(usual.forms)
        is_labelled = self._spec.names_target(self._setting("Language"))
        return declared if is_labelled or would_lose or fits else usual

    def _read(self, entry: Entry, number: int) -> _Message:
        message = _Message(entry, Directives(entry.flags), [])
        forms = self._plurals.forms if "msgid_plural" in entry.fields else (None,)
        existing = (entry.translations if self._owned else []) + [""] * len(forms)
        tokens, (singular, plural) = message.directives.tokens, self._sources(entry)
        # The singular may need the number too, since in many languages it covers 0 or 21.
        spare = [mark for mark in tokens(plural) if isinstance(mark, Mark) and not mark.end]
        for form, translation in zip(forms, existing, strict=False):
            source = tokens((plural if form and not form.singular else singular).strip("\n"))
            name = f"{number}[{form.name}]" if form else str(number)
            if form and self._spec.version > 1 and lacks_number(form, source, spare):
                source, name = tokens(plural.strip("\n")), name + COUNTED
            codes = Codes(source)
            codes.encode(spare if form else ())
            target = codes.encode(tokens(translation.strip("\n"))) if translation.strip() else ""
            segment = _segment(entry, name, form, codes, target)
            if self._is_keyed:
                key = "\n".join(filter(None, [segment.context, printable(entry.fields["msgid"])]))
                segment = replace(segment, context=key)
            message.forms.append((segment, codes, form))
        return message

    def write(self, targets: Targets) -> bytes:
        for message in self._messages:
            is_changed = any(segment.id in targets for segment, _, _ in message.forms)
            old, count = message.entry.translations, len(message.forms)
            is_foreign = not self._owned and any(old)
            if is_changed or is_foreign or (len(old) != count and not any(old[count:])):
                self._write(message, targets)
        return self._encode()

    def _write(self, message: _Message, targets: Targets) -> None:
        entry, translations, fuzzy = message.entry, [], False
        for index, (segment, codes, form) in enumerate(message.forms):
            text, state = targets.get(segment.id, (segment.target, segment.state))
            fuzzy |= state == State.DRAFT
            if not text or text == segment.target:
                translations.append(entry.translations[index] if text else "")
                continue
            tokens = codes.decode(text, segment.id)
            arguments = self._sources(entry)[bool(form)]
            written = message.directives.spell(tokens, arguments)
            translations.append(_with_line_ends(written, entry.fields["msgid"]))
            # A fuzzy entry is never compiled, so it cannot crash the program.
            if not message.directives.fit(tokens, arguments, bool(form and form.is_rare)):
                fuzzy = True
                self._spec.warn(
                    f"Segment {segment.id} is marked fuzzy: its placeholders do not fit."
                )
        entry.set_translations(translations, self._newline)
        entry.set_fuzzy(any(translations) and (fuzzy or not all(translations)), self._newline)

    def _encode(self) -> bytes:
        settings = {}
        if not self._spec.names_target(self._setting("Language")):
            settings["Language"] = self._spec.target_language.replace("-", "_")
        if any(message.forms[0][2] for message in self._messages) or self._setting("Plural-Forms"):
            settings["Plural-Forms"] = self._plurals.header
        text = "".join(entry.text for entry in self._entries)
        keeps_charset = _holds(self._charset, text)
        if not keeps_charset:
            settings["Content-Type"] = "text/plain; charset=UTF-8"
        self._update_header(settings)
        text = "".join(entry.text for entry in self._entries)
        return text.encode(self._charset if keeps_charset and self._charset else "utf-8")

    def _update_header(self, settings: dict[str, str]) -> None:
        text = self._header_text
        for name, value in settings.items():
            if self._setting(name) != value:
                line = re.search(rf"(?im)^{name}:.*\n?", text)
                text += "\n" if text and not text.endswith("\n") else ""
                start, end = line.span() if line else (len(text), len(text))
                text = f"{text[:start]}{name}: {value}\n{text[end:].lstrip(chr(10))}"
        if self._header is None:
            self._header = Entry(source_lines=[f'msgid ""{self._newline}'])
            self._entries[:0] = [self._header, Entry([self._newline])]
        if text != self._header_text:
            self._header.set_translations([text], self._newline)
            self._header.set_fuzzy(False, self._newline)


def _holds(charset: str | None, text: str) -> bool:
    """Whether the declared charset is one that gettext knows, and has all these characters."""
    try:
        text.encode(charset or "")
    except (LookupError, UnicodeError):
        return False
    return bool(_PORTABLE.fullmatch(charset or ""))


def _with_line_ends(text: str, source: str) -> str:
    """Gettext wants a translation to start and end with a line break if its source does."""
    before, after = source.removesuffix(source.lstrip("\n")), source[len(source.rstrip("\n")) :]
    return before + text.strip("\n") + after


def _segment(entry: Entry, name: str, form: Form | None, codes: Codes, target: str) -> Segment:
    notes = ["\n".join(entry.commented(sign)) for sign in ". "]
    notes += [" ".join(entry.commented(":"))]
    limit = _MAX_LENGTH.search(" ".join(entry.flags))
    state = State.DRAFT if "fuzzy" in entry.flags else State.TRANSLATED
    return Segment(
        name,
        codes.source,
        target,
        state if target else State.NEW,
        codes.labels,
        context=printable(entry.fields.get("msgctxt", "")),
        notes=tuple(printable(note) for note in notes if note),
        max_length=int(limit[1]) if limit else None,
        plural=form.label if form else "",
    )
