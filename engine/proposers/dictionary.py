"""Proposes what dictionaries have, beside the other readings and never in their place."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from engine.arrays import row_of_each
from engine.chart.building import Item
from engine.chart.graph import Chart
from engine.forest import Forest, Preference
from engine.lexicon.entries import NOUN, Entry
from engine.lexicon.finding import Finder, Found
from engine.lexicon.inflection import may_be_verb, plural_of
from engine.lexicon.keys import PHRASE, slot_of
from engine.lexicon.lookup import Lexicon
from engine.lexicon.occurrences import Gap
from engine.lexicon.word_classes import is_capitals, word_classes
from engine.model.trained import Model
from engine.model.word_forms import WordForms
from engine.origins import DICTIONARY, SOURCE
from engine.rules.matching import WIDEST
from engine.text.codes import escape
from engine.text.tokens import Word, words_of

IDIOM = "idiom"

_MOST_TRANSLATIONS = 8
_MOST_KEPT = 3  # each may cost a search of its own
_NEXT_TRANSLATION = 0.15
_OTHER_FORM = 0.5
_DERIVED = 3.0
_DOUBTFUL = 3.0
_CARRIED = {"passed_through": 1.0}
# These scores are relative to carrying the same words over untranslated.
_ALONE = 2.0
_UNKNOWN_TO_MODEL = 6.0
_KNOWN_TO_MODEL = -6.0

# A translation's words before and after the place for an object, if it shows one.
_Wording = tuple[list[Word], list[Word]]


class DictionaryProposer:
    """With a model, it fills in for the words that the model lacks, and else only offers."""

    def __init__(self, lexicon: Lexicon, model: Model | None = None) -> None:
        self._lexicon, self._model = lexicon, model
        self._forms = model and WordForms(model.words.target, model.target_language)

    def propose(self, forest: Forest) -> None:
        places: dict[range, Found] = {}
        for found in self._find(forest):
            tokens = found.occurrence.tokens
            is_first = places.setdefault(tokens, found) is found
            self._add(forest, found, 0 if is_first else _OTHER_FORM)
            # It may be a name, and the fallback passes over a word that has any translation.
            if is_first and not found.is_phrase and self._is_unknown(forest, tokens.start):
                word = forest.source.words[tokens.start]
                if not word.text.islower():
                    items = [forest.anchored(word, tokens.start)]
                    forest.add(forest.span(tokens.start, tokens.stop), items, _CARRIED, SOURCE)
        if self._model:
            forest.on_built(partial(_keep_in_chart, self._most_wanted(forest, places.values())))

    def _find(self, forest: Forest) -> Iterator[Found]:
        for sentence in forest.source.sentences:
            words = forest.source.words[sentence.start : sentence.stop]
            finder = Finder(self._lexicon.dictionaries, words)
            for each in finder.find(with_negative_words=self._model is None):
                found = _shifted(each, sentence.start)
                first = found.occurrence.tokens.start
                fits = all(len(gap.tokens) <= WIDEST for gap in found.occurrence.gaps)
                known_name = not self._is_unknown(forest, first) and _is_name(forest, found)
                if fits and (found.is_phrase or not known_name):
                    yield found

    def _add(self, forest: Forest, found: Found, penalty: float) -> None:
        occurrence = found.occurrence
        start = occurrence.tokens.start
        node = forest.span(start, occurrence.tokens.stop)
        lacked = any(self._is_unknown(forest, at) for at in occurrence.own_tokens)
        fills_in = lacked and not _is_name(forest, found)
        gaps = [gap for gap in occurrence.gaps if not _is_pronoun(gap, forest)]
        size = len(occurrence.tokens) - sum(len(gap.tokens) for gap in gaps)
        score = self._score(forest, found, size, fills_in) - penalty
        origins = (DICTIONARY, IDIOM) if found.is_phrase else (DICTIONARY,)
        for (before, after), cost in self._wordings(found, forest.language, fills_in):
            items: list[Item] = [forest.anchored(word, start) for word in before]
            items += [forest.gap(gap.tokens.start, gap.tokens.stop) for gap in gaps]
            items += [forest.anchored(word, start) for word in after]
            forest.add(node, items, {"dictionary": score - cost}, *origins)

    def _is_unknown(self, forest: Forest, position: int) -> bool:
        return not self._model or forest.source.words[position].key not in self._model.words.source

    def _most_wanted(self, forest: Forest, found: Iterable[Found]) -> list[tuple[int, bool]]:
        """Where a model is least likely to do without help: idioms first, then long words."""
        tokens = forest.source.tokens

        def need(each: Found) -> tuple[bool, int]:
            return each.is_phrase, len(each.occurrence.key)

        sure = (each for each in found if not each.occurrence.doubtful)
        chosen = sorted(sure, key=need, reverse=True)[:_MOST_KEPT]
        return [(tokens[each.occurrence.tokens.start].start, each.is_phrase) for each in chosen]

    def _score(self, forest: Forest, found: Found, size: int, fills_in: bool) -> float:
        carried_over = forest.weights.get("passed_through", 1.0)
        if self._model is None:
            score = size * (carried_over + _ALONE) + (size - 1) * _ALONE / 2
        else:
            score = size * carried_over + (_UNKNOWN_TO_MODEL if fills_in else _KNOWN_TO_MODEL)
        occurrence = found.occurrence
        return score - _DERIVED * bool(occurrence.reading.affixes) - _DOUBTFUL * occurrence.doubtful

    def _wordings(
        self, found: Found, language: str, fills_in: bool
    ) -> Iterator[tuple[_Wording, float]]:
        translations = {
            text: entry
            for entry in found.entries
            for text in entry.translations
            if " / " not in text  # it does not show how far each alternative reaches
        }
        for rank, (text, entry) in enumerate(islice(translations.items(), _MOST_TRANSLATIONS)):
            before, after = _around_slot(text, language)
            if not before and not after:
                continue
            cost = _NEXT_TRANSLATION * rank
            if found.occurrence.reading.plural and not after and _is_noun(entry, text, language):
                plural = plural_of(before, language)
                if plural != before:
                    yield (plural, []), cost
                    cost += 2 * _OTHER_FORM
            yield (before, after), cost
            if fills_in and self._forms and len(before) == 1 and not after:
                for form in self._forms.others(before[0]):
                    yield ([form], []), cost + _OTHER_FORM


def _shifted(found: Found, by: int) -> Found:
    def shift(tokens: range) -> range:
        return range(tokens.start + by, tokens.stop + by)

    occurrence = found.occurrence
    gaps = tuple(gap._replace(tokens=shift(gap.tokens)) for gap in occurrence.gaps)
    return Found(occurrence._replace(tokens=shift(occurrence.tokens), gaps=gaps), found.entries)


def _is_name(forest: Forest, found: Found) -> bool:
    """All capitals, or one that neither the headword nor the start of a sentence explains."""
    at = found.occurrence.tokens.start
    written = forest.source.words[at].text
    if written.islower() or not all(entry.headword.islower() for entry in found.entries):
        return is_capitals(written)
    return is_capitals(written) or all(at != each.start for each in forest.source.sentences)


def _is_pronoun(gap: Gap, forest: Forest) -> bool:
    """The `her` of `took to her heels` is part of the idiom, and is not translated again."""
    classes, first = word_classes(forest.source.language), forest.source.words[gap.tokens.start]
    return gap.kind != PHRASE and len(gap.tokens) == 1 and first.key in classes.negative


def _is_noun(entry: Entry, translation: str, language: str) -> bool:
    stated = entry.part_of_speech
    return stated == NOUN if stated else not may_be_verb(translation, language)


def _around_slot(translation: str, language: str) -> _Wording:
    """Without what is in brackets, and cut at the first word such as `etw.`."""
    sides: list[list[str]] = [[]]
    depth = 0
    for piece in translation.split():
        if not depth and slot_of(piece, language) and len(translation.split()) > 1:
            sides += [[]] if len(sides) == 1 else []
        elif not depth and not piece.startswith("("):
            sides[-1].append(piece)
        depth = max(0, depth + piece.count("(") - piece.count(")"))
    before, after = (words_of(escape(" ".join(side)), language) for side in (*sides, [])[:2])
    return before, after


def _keep_in_chart(places: list[tuple[int, bool]], chart: Chart) -> tuple[Chart, list[Preference]]:
    """However a model scores them. A place is an offset, and whether an idiom starts there."""
    graph, preferences = chart.graph, []
    for anchor, is_idiom in places:
        wanted = [DICTIONARY in each and (IDIOM in each) == is_idiom for each in chart.origins]
        rules = np.zeros(len(chart.rule_origins), np.bool_)
        rules[row_of_each(graph.first_symbol)[graph.anchors == anchor]] = True
        if (rules := rules & np.array(wanted)[chart.rule_origins]).any():
            preferences.append(
                Preference([rules], leads=False, must_be_avoidable=False, is_lifted=True)
            )
    return chart, preferences
