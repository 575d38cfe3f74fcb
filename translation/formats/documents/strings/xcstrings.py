"""Xcode's string catalogues, which hold every language of every string."""

import json
import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any, NamedTuple

from engine.errors import InputError
from translation.formats.documents.gettext.directives import directives_for
from translation.formats.documents.inline import Codes, Mark
from translation.formats.documents.json_syntax import Node, parse
from translation.formats.documents.messages import COUNTED, about_string, line_before, plural_forms
from translation.formats.documents.outlines import Change, changed
from translation.formats.documents.plurals import CATEGORIES, Form, lacks_number
from translation.formats.documents.segments import (
    Document,
    ReadSpec,
    Segment,
    State,
    Targets,
    UniqueIds,
)
from translation.formats.documents.strings.stringsdict import ONLY_A_VARIABLE
from translation.formats.files import InputFile
from translation.formats.language_labels import closest

Json = dict[str, Any]
Path = tuple[str, ...]
_READ = {"translated": State.TRANSLATED}


class _Unit(NamedTuple):
    """One text of a string: all of it, or a variation or substitution at `path`."""

    path: Path
    source: str
    form: Form | None = None
    general: str = ""  # the source of its plural's last form


class _Part(NamedTuple):
    unit: _Unit
    segment: Segment | None
    codes: Codes


def recognises(file: InputFile) -> bool:
    return bool(
        re.match(rb'(?s)\W*\{.*"sourceLanguage"\s*:\s*"[\w-]+"\s*,\s*"strings"\s*:', file.head())
    )


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Catalogue(data, spec)


class _Catalogue:
    def __init__(self, data: bytes, spec: ReadSpec) -> None:
        self._decoded, self._spec, self._ids = spec.decode(data), spec, UniqueIds()
        root = parse(self._decoded.text, spec.name)
        strings, declared = _member(root, "strings"), _member(root, "sourceLanguage")
        if strings is None or declared is None or not declared.text:
            raise InputError(
                f"{spec.name} is not a string catalogue: it lacks strings or sourceLanguage."
            )
        present = {each.key for node in strings.children for each in _localizations(node)}
        self._source = closest(spec.source_language, {*present, declared.text}) or declared.text
        is_same = (code for code in present if code.lower() == spec.target_language.lower())
        self._language = next(is_same, spec.target_language)
        self._strings = [(node, list(self._read(node))) for node in strings.children]
        self.segments = [p.segment for _, parts in self._strings for p in parts if p.segment]

    def _json(self, node: Node | None) -> Json:
        try:
            value = json.loads(self._decoded.text[node.start : node.end]) if node else {}
        except ValueError:
            raise InputError(f"{self._spec.name} is not strict JSON, as Xcode needs.") from None
        return _object(value)

    def _read(self, node: Node) -> Iterator[_Part]:
        string = self._json(node)
        if string.get("shouldTranslate") is False or string.get("extractionState") == "stale":
            return
        source, own = self._both(node)
        about = about_string(self._ids, node.key, str(string.get("comment") or ""))
        for unit in self._units(source, own, (), node.key):
            tokens = directives_for(unit.general or unit.source).tokens
            spare = [
                mark for mark in tokens(unit.general) if isinstance(mark, Mark) and not mark.end
            ]
            name = "/".join(
                step for step in unit.path if step not in ("variations", "substitutions", "plural")
            )
            name = f"{about.id}[{name}]" if name else about.id
            if unit.form and lacks_number(unit.form, tokens(unit.source), spare):
                unit, name = unit._replace(source=unit.general), name + COUNTED
            codes = Codes(tokens(unit.source))
            codes.encode(spare)
            existing = _at(own, (*unit.path, "stringUnit"))
            is_new = existing.get("state") == "new"  # and so only a copy of the source
            target = codes.encode(tokens("" if is_new else str(existing.get("value", ""))))
            state = _READ.get(str(existing.get("state")), State.DRAFT) if target else State.NEW
            segment = replace(about, id=name, source=codes.source, target=target, state=state)
            segment = replace(
                segment, codes=codes.labels, plural=unit.form.label if unit.form else ""
            )
            has_text = unit.source.strip() and not ONLY_A_VARIABLE.fullmatch(unit.source)
            yield _Part(unit, segment if has_text else None, codes)

    def _both(self, node: Node) -> tuple[Json, Json]:
        """The string in the source language and in the target language."""
        found = {each.key: each for each in _localizations(node)}
        return self._json(found.get(self._source)), self._json(found.get(self._language))

    def _units(self, source: Json, own: Json, path: Path, text: str) -> Iterator[_Unit]:
        """A translator may have varied a string that the source does not vary."""
        text = str(_at(source, ("stringUnit",)).get("value", text))
        variations = _at(source, ("variations",)) or _at(own, ("variations",))
        if not variations:
            yield _Unit(path, text)
        for kind in variations:
            given, there = _at(source, ("variations", kind)), _at(own, ("variations", kind))
            forms = (
                plural_forms(self._spec, zero="zero" in given | there) if kind == "plural" else []
            )
            general: Json = next(
                (given[name] for name in reversed(CATEGORIES) if name in given), {}
            )
            general_text = str(_at(general, ("stringUnit",)).get("value", text))
            for name, form in ({f.name: f for f in forms} or dict.fromkeys(given or there)).items():
                below = _object(given.get(name, general)), _object(there.get(name))
                for unit in self._units(*below, (*path, "variations", kind, name), text):
                    yield unit._replace(form=form, general=general_text) if form else unit
        for name in _at(source, ("substitutions",)):
            step = ("substitutions", name)
            yield from self._units(_at(source, step), _at(own, step), (*path, *step), text)

    def write(self, targets: Targets) -> bytes:
        changes = [
            self._change(node, self._translated(node, parts, targets))
            for node, parts in self._strings
            if any(part.segment and part.segment.id in targets for part in parts)
        ]
        return self._decoded.encode(changed(self._decoded.text, changes))

    def _translated(self, node: Node, parts: list[_Part], targets: Targets) -> Json:
        """A text that is still to do is the source, marked as new: Xcode needs every form."""
        source, own = self._both(node)
        own = deepcopy(own)
        if _at(source, ("variations",)):
            own.pop("stringUnit", None)
        for unit, segment, codes in parts:
            place = own
            for step in unit.path:
                place[step] = _object(place.get(step))
                place = place[step]
            text, state = targets.get(segment.id, (None, None)) if segment else (None, None)
            if segment and text:
                whole = unit.general or unit.source
                value = directives_for(whole).spell(codes.decode(text, segment.id), whole)
                written = "needs_review" if state == State.DRAFT else "translated"
                place["stringUnit"] = {"state": written, "value": value}
            elif text == "" or "stringUnit" not in place:
                place["stringUnit"] = {
                    "state": "new" if segment else "translated",
                    "value": unit.source,
                }
        for name, substitution in _at(source, ("substitutions",)).items():
            settings = {k: v for k, v in _object(substitution).items() if k != "variations"}
            _at(own, ("substitutions", name)).update(settings)
        return own

    def _change(self, node: Node, translated: Json) -> Change:
        """Xcode keeps keys sorted."""
        text, parent = self._decoded.text, _member(node, "localizations")
        key, value = self._language, translated
        if parent is None or not parent.children:
            parent, key, value = node, "localizations", {key: value}
        if not parent.children:
            return Change(parent.start, parent.end, self._dump({key: value}, parent.key_start))
        first = parent.children[0].key_start
        if old := _member(parent, key):
            return Change(old.start, old.end, self._dump(value, first))
        member, gap = f'"{key}" : {self._dump(value, first)}', "," + line_before(text, first)
        if later := next((each for each in parent.children if each.key > key), None):
            return Change(later.key_start, later.key_start, member + gap)
        return Change(parent.children[-1].end, parent.children[-1].end, gap + member)

    def _dump(self, value: Json, beside: int) -> str:
        text = json.dumps(
            value, ensure_ascii=False, indent=2, separators=(",", " : "), sort_keys=True
        )
        return text.replace("\n", line_before(self._decoded.text, beside))


def _member(node: Node, key: str) -> Node | None:
    return next((child for child in node.children if child.key == key), None)


def _localizations(node: Node) -> list[Node]:
    found = _member(node, "localizations")
    return found.children if found else []


def _object(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def _at(value: object, path: Path) -> Json:
    for step in path:
        value = _object(value).get(step)
    return _object(value)
