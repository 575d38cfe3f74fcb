"""Qt Linguist's `.ts` files, which have each translation beside its source."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.errors import InputError
from engine.languages import base_language
from translation.formats.documents.inline import Codes, Token, spell
from translation.formats.documents.messages import about_string, line_before
from translation.formats.documents.outlines import Entry
from translation.formats.documents.placeholders import protect_string
from translation.formats.documents.plurals import Form, gettext_plurals, parse_plurals
from translation.formats.documents.segments import (
    Document,
    ReadSpec,
    Segment,
    State,
    Targets,
    UniqueIds,
)
from translation.formats.documents.strings.xml_spans import Element, XmlText, scan_checked, unescape
from translation.formats.documents.templates import Placed
from translation.formats.files import InputFile
from translation.formats.safe_xml import root_name

_PLACEHOLDERS = re.compile(r"%L?(?:n|\d\d?)|\{\w{0,40}\}|[\0\ud800-\udfff]")
_ONE = "nplurals=1; plural=0"
# Where Qt's own table of forms is not gettext's usual one.
_OWN_FORMULAS = dict.fromkeys(
    ("fa", "hu", "id", "ms", "my", "tr", "tt", "yo", "jv", "su"), _ONE
) | {
    "cy": "nplurals=5; plural=n==0 ? 0 : n==1 ? 1 : n<6 ? 2 : n==6 ? 3 : 4",
    "ga": "nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2",
    "he": "nplurals=2; plural=n!=1",
    "lv": "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n!=0 ? 1 : 2",
    "mk": "nplurals=3; plural=n%10==1 ? 0 : n%10==2 ? 1 : 2",
}


def read(data: bytes, spec: ReadSpec) -> Document:
    if data.strip() and root_name(InputFile.of(data, spec.name)) is None:
        raise InputError(f"{spec.name} is not a Qt translation file. TypeScript cannot be read.")
    xml = XmlText(data, spec, "TS", "a Qt translation file")
    return xml.document(_slots(xml, spec))


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    def inner(element: Element | None) -> str:
        return unescape(text[element.inner_start : element.inner_end]) if element else ""

    def key(each: Element) -> str:
        parts = each.attributes.get("id"), inner(each.child("source")), inner(each.child("comment"))
        return repr((each.name, *parts))

    return [
        context.entry(inner(context.child("name")), [m.entry(key(m)) for m in context.children])
        for context in scan_checked(text, spec.name).named("context")
    ]


def _slots(xml: XmlText, spec: ReadSpec) -> Iterator[Placed]:
    declared, ids = xml.root.attributes.get("language"), UniqueIds()
    is_owned, is_keyed = spec.owns_targets(declared), spec.holds_sources(declared)
    if not (declared and spec.names_target(declared)):
        tag = re.sub(
            r"""\slanguage=(["']).*?\1""", "", xml.text[xml.root.start : xml.root.inner_start]
        )
        language = f' language="{spec.target_language.replace("-", "_")}"'
        yield (
            xml.root.start,
            xml.root.inner_start,
            re.sub(r"(?=\ssourcelanguage|/?>)", language, tag, count=1),
        )
    has_others = False
    for context in xml.root.named("context"):
        name = xml.text_of(context.child("name"))
        for element in context.named("message"):
            translation = element.child("translation")
            if translation and translation.attributes.get("type") not in ("vanished", "obsolete"):
                message = _Message(xml, element, translation, spec)
                message.read(ids, name, is_owned, is_keyed)
                has_others |= any(message.existing) and not (is_owned or is_keyed)
                yield translation.start, translation.end, message
    if has_others:
        spec.warn_of_other_language(declared)


def _forms(language: str) -> Sequence[Form]:
    own = parse_plurals(_OWN_FORMULAS.get(base_language(language), ""), language)
    return (own or gettext_plurals(language)).forms


def _tokens(text: str) -> list[Token]:
    return protect_string([text], _PLACEHOLDERS)


class _Message:
    """A slot for a `<translation>` element."""

    def __init__(
        self, xml: XmlText, element: Element, translation: Element, spec: ReadSpec
    ) -> None:
        self._xml, self._element, self._translation = xml, element, translation
        self._is_plural = element.attributes.get("numerus") == "yes"
        self._forms = _forms(spec.target_language) if self._is_plural else [None]
        holders = translation.named("numerusform") if self._is_plural else [translation]
        self.existing = [xml.text_of(each.child("lengthvariant") or each) for each in holders]
        self.segments: list[Segment] = []
        self._codes: list[Codes] = []
        self._is_owned = True

    def read(self, ids: UniqueIds, context: str, is_owned: bool, is_keyed: bool) -> None:
        """In a file for the source language, a translation is the wording to translate."""
        xml, element, self._is_owned = self._xml, self._element, is_owned
        source, meaning = (xml.text_of(element.child(name)) for name in ("source", "comment"))
        key = element.attributes.get("id") or "/".join(filter(None, (context, source, meaning)))
        notes = (xml.text_of(element.child(name)) for name in ("extracomment", "translatorcomment"))
        about = about_string(ids, key, meaning, *notes)
        about = replace(about, context=element.attributes.get("id") or context)
        wordings = [text for text in self.existing if text.strip() and is_keyed] or [source]
        is_finished = self._translation.attributes.get("type") != "unfinished"
        existing = [*(self.existing if is_owned else ()), *[""] * len(self._forms)]
        for form, text in zip(self._forms if wordings[0].strip() else (), existing, strict=False):
            codes = Codes(_tokens(wordings[-1]))
            target = codes.encode(_tokens(text)) if text.strip() else ""
            state = (State.TRANSLATED if is_finished else State.DRAFT) if target else State.NEW
            segment = replace(
                about, source=codes.source, target=target, state=state, codes=codes.labels
            )
            self.segments.append(
                replace(segment, id=f"{about.id}[{form.name}]", plural=form.label)
                if form
                else segment
            )
            self._codes.append(codes)

    def write(self, targets: Targets) -> str:
        xml, translation = self._xml, self._translation
        is_foreign = not self._is_owned and any(self.existing)
        fits = len(self.existing) == len(self._forms) or (self._is_owned and any(self.existing))
        if fits and not is_foreign and not any(each.id in targets for each in self.segments):
            return xml.text[translation.start : translation.end]
        written = [targets.get(each.id, (each.target, each.state)) for each in self.segments]
        texts = [
            _escape(xml, spell(codes.decode(text, segment.id))) if text else ""
            for segment, codes, (text, _) in zip(self.segments, self._codes, written, strict=True)
        ]
        is_finished = written and all(
            state in (State.TRANSLATED, State.APPROVED) for _, state in written
        )
        line = line_before(xml.text, translation.start)
        step = "    " if "\n" in line else ""
        forms = "".join(f"{line}{step}<numerusform>{text}</numerusform>" for text in texts)
        kind = "" if is_finished else ' type="unfinished"'
        body = forms + line if self._is_plural else "".join(texts)
        return f"<translation{kind}>{body}</translation>"


def _escape(xml: XmlText, text: str) -> str:
    """As lupdate does, so that its next run changes nothing."""
    return xml.escape(text).replace("'", "&apos;").replace('"', "&quot;")
