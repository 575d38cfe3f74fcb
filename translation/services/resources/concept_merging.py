"""Putting two versions of a concept together, so that neither's terms are lost unasked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from engine.errors import InputError
from engine.lexicon.termbase import Concept, Term
from translation.language_names import language_name

EARLIER_DEFINITION = "earlier definition"

_Name = tuple[str, str]  # a language and a term in it, whatever its case


class Merged(NamedTuple):
    concept: Concept
    stored: Concept | None
    replaced: list[str]  # a sentence for each thing of the stored concept's that gives way


def merge_import(
    stored: Sequence[Concept], incoming: Sequence[Concept], source_language: str, *, keep_both: bool
) -> list[Merged]:
    """Finds each incoming concept's place. An id alone proves nothing: many files start at c1.

    Where the file has other terms for a language they replace those stored, unless `keep_both`.
    """
    ids, merged = {concept.id for concept in stored}, []
    partners = _partners(stored, incoming, source_language)
    for number, new in enumerate(incoming):
        old = partners.get(number)
        if old and keep_both and _differ(old.definition, new.definition) and _clash(old, new):
            old = None  # another sense of the same term
        if old:
            merged.append(_merge(old, new, keep_both))
            continue
        while new.id in ids:
            digest = sha256(repr((new.id, sorted(_names(new)))).encode()).hexdigest()
            new = replace(new, id=f"{new.id}-{digest[:6]}")
        ids.add(new.id)
        merged.append(Merged(new, None, []))
    return merged


def layered(earlier: Sequence[Concept], later: Iterable[Concept], language: str) -> list[Concept]:
    """Puts one termbase under another. Where both have a sense, the earlier one's terms lead."""
    if not earlier:
        return list(later)
    concepts, places = list(earlier), defaultdict(list)
    for place, concept in enumerate(earlier):
        for name in _source_names(concept, language):
            places[name].append(place)
    for new in later:
        near = sorted(place for name in _source_names(new, language) for place in places[name])
        alike = [each for each in near if not _differ(concepts[each].definition, new.definition)]
        if alike:
            place = max(alike, key=lambda each: len(_names(concepts[each]) & _names(new)))
            concepts[place] = _merge(concepts[place], new, keep_both=True).concept
        else:
            concepts.append(new)
    return concepts


def merge_edits(seen: Concept, own: Concept, current: Concept) -> Concept:
    """Applies to `current` what someone changed in a form that showed `seen`."""
    if len({seen.definition, own.definition, current.definition}) == 3:
        raise InputError(
            f"Meanwhile someone changed the definition to “{current.definition}”. "
            "Save again to put yours in its place."
        )
    definition = current.definition if own.definition == seen.definition else own.definition
    added = [term for term in own.terms if term not in seen.terms]
    outdated = {(t.language, t.text) for t in {*seen.terms} - {*own.terms} | {*added}}
    kept = [term for term in current.terms if (term.language, term.text) not in outdated]
    # The form's order stands, since the first preferred term leads.
    terms = [term for term in own.terms if term in added or term in kept]
    terms += [term for term in kept if term not in terms]
    notes = [note for note in current.notes if note in own.notes or note not in seen.notes]
    notes += [note for note in own.notes if note not in seen.notes and note not in notes]
    return Concept(current.id, definition, tuple(terms), tuple(notes))


def _partners(
    stored: Sequence[Concept], incoming: Sequence[Concept], source_language: str
) -> dict[int, Concept]:
    """Pairs incoming concepts, by their place in the file, with stored ones, the surest first."""
    by_id, by_name = {concept.id: concept for concept in stored}, defaultdict(list)
    for concept in stored:
        for name in _source_names(concept, source_language):
            by_name[name].append(concept)
    senses = Counter(name for new in incoming for name in _source_names(new, source_language))
    bids = []
    for number, new in enumerate(incoming):
        names = _source_names(new, source_language)
        near = {old for name in names for old in by_name[name]}
        is_only_sense = len(near) == 1 and all(senses[name] == 1 for name in names)
        for old in near | ({by_id[new.id]} if new.id in by_id else set()):
            shared = _names(old) & _names(new)
            defined_alike = bool(old.definition) and old.definition == new.definition
            if old.id == new.id:
                fits = bool(shared) or defined_alike
            else:
                is_told_apart = _differ(old.definition, new.definition) or _clash(old, new)
                agrees = bool(shared - names) or (is_only_sense and not is_told_apart)
                fits = defined_alike or (agrees and not _differ(old.definition, new.definition))
            if fits or replace(new, id=old.id) == old:
                is_plain = not _clash(old, new) and not _differ(old.definition, new.definition)
                bids.append(
                    (is_plain, old.id == new.id, defined_alike, len(shared), -number, old.id)
                )
    partners: dict[int, Concept] = {}
    for *_, place, key in sorted(bids, reverse=True):
        if -place not in partners and key in by_id:
            partners[-place] = by_id.pop(key)
    return partners


def _merge(old: Concept, new: Concept, keep_both: bool) -> Merged:
    terms, replaced = list[Term](), []
    name = f"“{old.terms[0].text}”" if old.terms else old.id
    for language in dict.fromkeys(term.language for term in (*old.terms, *new.terms)):
        before, after = (_in(concept, language) for concept in (old, new))
        # A file without a column of synonyms or forbidden terms says nothing about them.
        statuses, texts = {t.status for t in after}, {t.text for t in after}
        silent = [t for t in before if t.status not in statuses and t.text not in texts]
        lost = [term for term in before if term not in after and term not in silent]
        if lost and keep_both:
            terms += [*before, *_beside(before, after)]
            continue
        terms += [*after, *silent] if after else before
        if lost:
            replaced.append(
                f"{name} in {language_name(language)}: {_listed(lost)} by {_listed(after)}"
            )
    notes, definition = [*old.notes, *new.notes], new.definition or old.definition
    if _differ(old.definition, new.definition):
        if keep_both:
            definition = old.definition
            notes.append(("other definition", new.definition))
        else:
            notes.append((EARLIER_DEFINITION, old.definition))
            replaced.append(f"the definition of {name}: “{old.definition}” by “{definition}”")
    return Merged(
        Concept(old.id, definition, tuple(terms), tuple(dict.fromkeys(notes))), old, replaced
    )


def _beside(before: list[Term], after: list[Term]) -> Iterator[Term]:
    """The new terms, of which none outranks a stored one."""
    for term in after:
        if all(term.text != each.text for each in before):
            yield replace(term, status="allowed") if term.status == "preferred" else term


def _clash(old: Concept, new: Concept) -> bool:
    """Whether both have terms in some language, and none in common there."""
    shared = {language for language, _ in _names(old) & _names(new)}
    return bool(({t.language for t in old.terms} & {t.language for t in new.terms}) - shared)


def _differ(definition: str, other: str) -> bool:
    return bool(definition and other and definition != other)


def _in(concept: Concept, language: str) -> list[Term]:
    return [term for term in concept.terms if term.language == language]


def _names(concept: Concept) -> set[_Name]:
    return {(term.language, term.text.casefold()) for term in concept.terms}


def _source_names(concept: Concept, language: str) -> set[_Name]:
    """Those in the source language, or all if it has none."""
    own = {(term.language, term.text.casefold()) for term in concept.terms_in(language)}
    return own or _names(concept)


def _listed(terms: Iterable[Term]) -> str:
    return ", ".join(t.text + ("" if t.status == "preferred" else f" ({t.status})") for t in terms)
