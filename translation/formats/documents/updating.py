"""Brings a file of translations up to date with its source file, and changes nothing else in it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from engine.errors import InputError
from engine.text.codes import escape
from translation.formats.documents import outlines
from translation.formats.documents.interface import changes_to, extract, merge, read_document
from translation.formats.documents.outlines import Entry, Outlined, Path
from translation.formats.documents.pairing import read_translations
from translation.formats.documents.plurals import CATEGORIES, is_for_millions
from translation.formats.documents.registry import Format, detect_format
from translation.formats.documents.segments import (
    AllBut,
    ReadSpec,
    Segment,
    Target,
    Targets,
    Warn,
    ignore,
)
from translation.formats.documents.stored import spelled

Translate = Callable[[Sequence[Segment]], Targets]
_STAND_IN = "Zqx{}xqZ"  # for a segment's translation, to see where in the file it lands
_STAND_INS = re.compile(_STAND_IN.format(r"(\d+)"))
_FORM = re.compile(rf"(?:{'|'.join(CATEGORIES)})(?=\]?\+?$)")


def updated(
    source: bytes,
    existing: bytes | None,
    name: str,
    source_language: str,
    target_language: str,
    translate: Translate,
    warn: Warn = ignore,
    existing_name: str = "",
) -> bytes:
    """The existing file, or a new one, with what `translate` gives for the segments that it lacks.

    A string file gains keys, and leaves out those with no translation, since its program then
    falls back on the source. A file of prose has no keys, so one that exists stays as it is.
    """
    spec = ReadSpec(name, source_language, target_language, warn=warn)
    kind = detect_format(source, name, source_language)
    if existing is None or not existing.strip():
        return _Update(source, kind, spec, translate).new_file()
    own = replace(spec, name=existing_name or name)
    if kind.can_skip:
        spec = replace(spec, only=AllBut(_filled_keys(existing, own)))
    update = _Update(source, kind, spec, translate)
    update.spec = own  # what fails from here on is that file
    existing = update.with_new_keys(existing)
    return update.with_blanks_filled(existing) if update.format.is_bilingual else existing


def with_keys_of(
    targets: Targets,
    segments: Sequence[Segment],
    source: bytes,
    existing: bytes,
    names: tuple[str, str],
    languages: tuple[str, str],
) -> bytes:
    """`updated`, with given targets of the source's `segments`. Pairs have the source first."""
    sources = {each.id: spelled(each) for each in segments if each.id in targets}

    def translate(lacking: Sequence[Segment]) -> Targets:
        """A bilingual file may give the same id to another source."""
        return {s.id: targets[s.id] for s in lacking if sources.get(s.id) == spelled(s)}

    return updated(source, existing, names[0], *languages, translate, existing_name=names[1])


def _filled_keys(existing: bytes, spec: ReadSpec) -> set[str]:
    """The strings that a file surely has, so that the source's need not be read."""
    spec = replace(spec, source_language=spec.target_language, only=(), skipped={}, warn=ignore)
    read_document(existing, spec)
    return {key for key, raw in spec.skipped.items() if raw.strip('"')}


@dataclass
class _Update:
    source: bytes
    format: Format
    spec: ReadSpec
    translate: Translate

    def __post_init__(self) -> None:
        self._languages = self.spec.source_language, self.spec.target_language
        self._source_spec, self._read = self.spec, None
        if self.format.can_skip:  # These readers can write any number of times.
            self._read = read_document(self.source, self.spec)
            self._segments = self._read.segments
        else:
            self._segments = extract(
                self.source, self.spec.name, *self._languages, warn=self.spec.warn
            )

    def new_file(self) -> bytes:
        targets = self.translate([each for each in self._segments if not each.target])
        data = self._merged(targets)
        if self.format.outline is None or self.format.is_bilingual:
            return data
        return self.spec.decode(data).encode(self._pruned(data, targets, self._places()))

    def with_new_keys(self, existing: bytes) -> bytes:
        if self.format.outline is None or not self._segments:
            return existing
        decoded, places = self.spec.decode(existing), self._places()
        file = self._outlined(decoded.text)
        lacking = outlines.lacking(file.entries, places)
        if self._has_other_shape(file, lacking):
            whole = _Update(
                self.source, self.format, replace(self._source_spec, only=None), self.translate
            )
            whole.spec = self.spec
            return whole.with_new_keys(existing)
        wanted = {segment.id for path in lacking for segment in places[path]}
        targets = self._for_millions(existing, wanted)
        asked = [each for each in self._segments if each.id in wanted and each.id not in targets]
        if self.format.id != "json":  # Only i18next does not fall back on the general plural.
            lacking, targets = {p for p in lacking if places[p][0].id not in targets}, {}
        targets |= self.translate(asked)
        if not targets:
            return existing
        # The keys that the file has stay in the model, to show where the new ones belong.
        places = {path: places[path] for path in lacking}
        merged = self._merged(targets)
        if file.entries and all(each.id in targets for own in places.values() for each in own):
            model = self._outlined(self.spec.decode(merged).text)
        else:
            model = self._outlined(self._pruned(merged, targets, places))
        if file.entries:
            beginnings = {path[:length] for path in lacking for length in range(len(path) + 1)}
            text = outlines.changed(file.text, outlines.additions(file, model, beginnings))
        else:
            text = model.text
        data = self._encoded(text, existing)
        self._outlined(text)  # which raises, rather than let a damaged file be written
        return data

    def _has_other_shape(self, file: Outlined, lacking: set[Path]) -> bool:
        """Whether a section that is to be added holds skipped strings, as `a.b` beside `a: {b}`."""
        if self._source_spec.only is None:
            return False
        sections = {path[:-1] for path in lacking if path[1:]}
        absent = {outlines.first_absent(file.entries, section) for section in sections}
        prefixes = tuple(".".join(filter(None, path)) + "." for path in absent if path)
        return any(key.startswith(prefixes) for key in self._source_spec.skipped)

    def _for_millions(self, existing: bytes, wanted: set[str]) -> dict[str, Target]:
        """A person's general plural serves for millions better than a draft would."""
        forms = [s for s in self._segments if s.id in wanted and is_for_millions(s.plural)]
        if not forms or self.format.is_bilingual:
            return {}
        keys = {each.context for each in forms}
        return read_translations(
            existing, self.spec.name, forms, *self._languages, only=keys
        ).targets

    def with_blanks_filled(self, existing: bytes) -> bytes:
        """Where the file has keys for sources, their texts are in the source file."""
        found = extract(existing, self.spec.name, *self._languages, warn=self.spec.warn)
        if not (blanks := [each for each in found if not each.target]):
            return existing
        by_key = {
            (each.context, each.plural): each
            for each in self._segments
            if each.context and not self.format.holds_all_languages
        }
        keyed = {each.id: by_key.get((each.source, each.plural)) for each in blanks}
        targets = dict(self.translate([each for each in blanks if not keyed[each.id]]))
        texts = self.translate([each for each in keyed.values() if each])
        for segment_id, model in keyed.items():
            if model and model.id in texts:
                text, state = texts[model.id]
                targets[segment_id] = Target(escape(spelled(model, text)), state)
        return merge(existing, self.spec.name, targets, *self._languages, warn=self.spec.warn)

    def _merged(self, targets: Targets, warn: Warn | None = None) -> bytes:
        spec = replace(self._source_spec, warn=warn or self.spec.warn)
        if self._read is None:
            return merge(self.source, spec.name, targets, *self._languages, warn=spec.warn)
        changes = changes_to(self._segments, targets, spec)
        return self._read.write(changes) if changes else self.source

    def _outlined(self, text: str) -> Outlined:
        assert self.format.outline is not None
        return Outlined(text, self.format.outline(text, self.spec))

    def _places(self) -> dict[Path, list[Segment]]:
        """The segments under each key of a translated file, which has the target's plural forms."""
        stand_ins = {s.id: Target(_STAND_IN.format(n)) for n, s in enumerate(self._segments)}
        file = self._outlined(self.spec.decode(self._merged(stand_ins, ignore)).text)
        return {
            path: [self._segments[int(number)] for number in numbers]
            for path, entry in outlines.leaves(file.entries)
            if (numbers := _STAND_INS.findall(file.text, entry.start, entry.end))
        }

    def _pruned(self, data: bytes, targets: Targets, places: dict[Path, list[Segment]]) -> str:
        """A form is kept if another of its plural is translated, since it then has that text."""
        translated = {_FORM.sub("", each) for each in targets if targets[each].text}
        file = self._outlined(self.spec.decode(data).text)

        def is_unwanted(path: Path, entry: Entry) -> bool:
            own = places.get(path)
            if own is None:
                return entry.is_shared
            return not any(
                each.id in targets or (each.plural and _FORM.sub("", each.id) in translated)
                for each in own
            )

        return outlines.changed(file.text, outlines.removals(file, is_unwanted))

    def _encoded(self, text: str, existing: bytes) -> bytes:
        """In the existing file's encoding. An XML file that declares it may not change it."""
        decoded = self.spec.decode(existing)
        if text.lstrip().startswith("<?xml"):
            return decoded.encoding.mark + text.encode(decoded.encoding.name, "xmlcharrefreplace")
        if not decoded.can_encode(text):
            raise InputError(
                f"Its encoding, {decoded.encoding.name}, cannot hold the new texts; "
                "convert it to UTF-8."
            )
        return decoded.encode(text)
