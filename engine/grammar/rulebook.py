"""A grammar arranged for transfer: the rules that apply to each derivation."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from engine.grammar import statements as s
from engine.grammar.analysis import analysis_of, source_parts
from engine.grammar.features import Bindings, Pattern, unify
from engine.grammar.inflection import Inflector
from engine.grammar.joining import Joiner
from engine.grammar.parser import Derivation, Phrase
from engine.grammar.reader import with_used
from engine.grammar.statements import of_kind

_LATER_ENTRY = -0.1  # of several translations, the one that is listed first leads
_SHORTEST_COMPOUND_END = 4

# From a lemma to its translations in each open class.
OutsideTranslations = Mapping[str, Mapping[str, Sequence[str]]]
Equation = s.Slot | s.Inflected


@dataclass(frozen=True, eq=False)
class TransferRule:
    pattern: s.Symbol  # without parts, it matches an entry of the lexicon
    target: s.Target  # with every category filled in
    score: float
    statement: s.Statement
    sense: str = ""

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        """What must be translated, in the order of the source, and then what must be inflected."""
        items = [item for item in self.target.items if not isinstance(item, str)]
        return tuple(sorted(items, key=lambda item: getattr(item, "number", math.inf)))


class RuleMatch(NamedTuple):
    """A transfer rule laid over a derivation, and over any that its brackets look into."""

    rule: TransferRule
    derivations: tuple[Derivation, ...]
    leaves: tuple[Phrase, ...]
    bindings: Bindings


class Rulebook:
    def __init__(self, grammar: s.Grammar) -> None:
        statements = with_used(grammar.statements)
        self.source_language, self.language = grammar.source_language, grammar.target_language
        self.analysis = analysis_of(grammar.source_language, statements)
        self.inflector, self.joiner = Inflector(statements), Joiner(statements, self.language)
        self.forms = lru_cache(maxsize=1 << 12)(self.inflector.forms)
        self.agreements = {each.feature: each for each in of_kind(statements, s.Agreement)}
        self._fragments = [one for each in of_kind(statements, s.Fragments) for one in each.symbols]
        self._rules: dict[tuple[str, ...], list[TransferRule]] = {}
        self._entries: dict[tuple[str, str], list[TransferRule]] = {}
        self._known: dict[tuple[str, str], s.Translations] = {}
        for rule in of_kind(statements, s.Rule):
            self._add_rule(rule)
        for translations in of_kind(statements, s.Translations):
            self._add_entries(translations)

    def fragment_patterns(self, category: str) -> list[Pattern]:
        """The features with which a phrase may stand alone. Without a list, any phrase may."""
        listed = [each.features for each in self._fragments if each.category == category]
        return listed if self._fragments else [()]

    def matches(self, derivation: Derivation, outside: OutsideTranslations) -> Iterator[RuleMatch]:
        phrase = derivation.phrase
        shape = (phrase.category, *(part.category for part in derivation.parts))
        for rule in (*self._rules.get(shape, ()), *self._look_up(derivation, outside)):
            if (bindings := unify(rule.pattern.features, phrase.features)) is not None:
                yield from _laid_over(rule.pattern, derivation, RuleMatch(rule, (), (), bindings))

    def _look_up(self, derivation: Derivation, outside: OutsideTranslations) -> list[TransferRule]:
        """The termbase overrules the lexicon, and the lexicon a dictionary."""
        category, lemma = derivation.phrase.category, derivation.production.lemma
        if not lemma:
            return []
        borrowed = {
            kind: list(self._borrowed(category, kind, texts))
            for kind, texts in outside.get(lemma, {}).items()
        }
        own = borrowed.get("<term>") or self._entries.get((category, lemma))
        return own or [rule for rules in borrowed.values() for rule in rules]

    def _borrowed(self, category: str, kind: str, texts: Sequence[str]) -> Iterator[TransferRule]:
        for model in self._entries.get((category, kind), ()):
            assert isinstance(model.statement, s.Translations)
            for rank, text in enumerate(texts):
                listing = (
                    self._listing_like(category, text) if kind in ("<term>", "<noun>") else None
                )
                entry = _entry(listing or model.statement, s.WordPair(kind, text), rank)
                yield replace(
                    entry, pattern=entry.pattern._replace(features=model.pattern.features)
                )

    def _listing_like(self, category: str, text: str) -> s.Translations | None:
        """A noun inflects like the listed word that is its head or, in a compound, its end."""
        words = text.lower().split()
        tails = (words[-1][cut:] for cut in range(3, len(words[-1]) - _SHORTEST_COMPOUND_END + 1))
        for head in (" ".join(words), words[0], words[-1], *(tails if text.istitle() else ())):
            listing = self._known.get((category, head))
            if listing and self.forms(text, listing.inflection):
                return listing
        return None

    def _add_rule(self, rule: s.Rule) -> None:
        if rule.target is None:
            return
        parts = tuple(source_parts(rule.source, self.source_language))
        phrases = list(s.leaves(rule.source))
        items = tuple(
            item._replace(category=item.category or phrases[item.number - 1].category)
            if isinstance(item, s.Slot)
            else item
            for item in rule.target.items
        )
        target = s.Target(items, rule.target.category or rule.head.category, rule.target.features)
        shape = (rule.head.category, *(part.category for part in parts))
        self._rules.setdefault(shape, []).append(
            TransferRule(rule.head._replace(parts=parts), target, math.log(rule.weight), rule)
        )

    def _add_entries(self, listing: s.Translations) -> None:
        for pair in listing.pairs:
            entries = self._entries.setdefault((listing.source.category, pair.source.lower()), [])
            # The analysis orders the senses, so that every language's draft takes the same one.
            senses = list(
                self.analysis.senses.get((listing.source.category, pair.source.lower()), ())
            )
            rank = sum(entry.sense == pair.sense for entry in entries)
            rank += senses.index(pair.sense) if pair.sense else 0
            entries.append(_entry(listing, pair, rank))
            self._known.setdefault((listing.source.category, pair.target.lower()), listing)


def _entry(listing: s.Translations, pair: s.WordPair, rank: int) -> TransferRule:
    category, features, _ = listing.target
    word = s.Inflected(pair.target, listing.inflection, features, is_head=True)
    target = s.Target((word,), category, features)
    return TransferRule(listing.source, target, _LATER_ENTRY * rank, listing, pair.sense)


def _laid_over(pattern: s.Symbol, derivation: Derivation, begun: RuleMatch) -> list[RuleMatch]:
    matches = [begun._replace(derivations=(*begun.derivations, derivation))]
    for wanted, part in zip(pattern.parts, derivation.parts, strict=False):
        if isinstance(wanted, s.Symbol) and not part.arc:
            matches = [longer for match in matches for longer in _with_part(wanted, part, match)]
    return matches


def _with_part(wanted: s.Symbol, part: Phrase, match: RuleMatch) -> Iterator[RuleMatch]:
    bindings = unify(wanted.features, part.features, match.bindings)
    if bindings is None:
        return
    if not wanted.parts:
        yield RuleMatch(match.rule, match.derivations, (*match.leaves, part), bindings)
        return
    shape = [each.category for each in wanted.parts if isinstance(each, s.Symbol)]
    for parts, derivation in part.derivations.items():
        if [each.category for each in parts] == shape:
            yield from _laid_over(wanted, derivation, match._replace(bindings=bindings))
