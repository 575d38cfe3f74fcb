"""Words that a grammar need not list: terms, a dictionary's words, names and numbers."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from engine.analysis.source import Source
from engine.grammar.analysis import Analysis
from engine.grammar.spelling import terminal
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Termbase
from engine.text.tokens import Word

_MOST_TRANSLATIONS = 4


class Borrowed(NamedTuple):
    kind: str
    lemma: str
    tokens: range


class Borrowings(NamedTuple):
    words: list[Borrowed]  # no target language shows in the terms, names or numbers
    translations: dict[str, dict[str, list[str]]]  # by lemma and kind


def borrow(
    source: Source,
    analysis: Analysis,
    language: str,
    termbase: Termbase | None,
    lexicon: Lexicon | None,
    copies_unknown: bool = True,
) -> Borrowings:
    """Beside a model, which may well know it, an unknown word is better not copied."""
    found = [
        *(_terms(source, termbase, language) if termbase else ()),
        *(_dictionary_words(source, lexicon) if lexicon else ()),
    ]
    taken = {position for word, _ in found for position in word.tokens}
    copied = _copied_words(source, analysis, taken)
    found += ((w, [w.lemma]) for w in copied if copies_unknown or w.kind != "<unknown>")
    translations: dict[str, dict[str, list[str]]] = {}
    for word, texts in found:
        known = translations.setdefault(word.lemma.lower(), {}).setdefault(word.kind, [])
        known += [text for text in dict.fromkeys(texts) if text not in known]
    return Borrowings(list(dict.fromkeys(word for word, _ in found)), translations)


def _terms(
    source: Source, termbase: Termbase, language: str
) -> Iterator[tuple[Borrowed, list[str]]]:
    for match in termbase.matches(source.words, source.language):
        written = "".join(source.words[position].identity for position in match.tokens)
        for concept in match.concepts:
            usable = [term for term in concept.terms_in(language) if term.status != "forbidden"]
            usable.sort(key=lambda term: term.status != "preferred")
            # Of a concept's synonyms, the one that stands in the text.
            cited = max(
                (term.text for term in concept.terms_in(source.language)),
                key=lambda text: _shared_beginning(text.lower().replace(" ", ""), written),
            )
            yield Borrowed("<term>", cited, match.tokens), [term.text for term in usable]


def _shared_beginning(one: str, other: str) -> tuple[int, int]:
    differing = (at for at, pair in enumerate(zip(one, other, strict=False)) if len(set(pair)) > 1)
    return next(differing, min(len(one), len(other))), -len(one)


def _dictionary_words(source: Source, lexicon: Lexicon) -> Iterator[tuple[Borrowed, list[str]]]:
    """An entry that states no part of speech is taken for a noun."""
    for match in lexicon.run_over(source.text):
        if len(match.spans) == 1 and not match.affixes:
            ((start, end),) = match.spans
            at = [n for n, token in enumerate(source.tokens) if start <= token.start < end]
            for entry in match.entries:
                kind, texts = f"<{entry.part_of_speech or 'noun'}>", entry.translations
                word = Borrowed(kind, entry.headword, range(at[0], at[-1] + 1))
                yield word, texts[:_MOST_TRANSLATIONS]


def _copied_words(source: Source, analysis: Analysis, taken: set[int]) -> Iterator[Borrowed]:
    for sentence in source.sentences:
        kinds = {
            position: _kind(source.words[position], analysis)
            for position in sentence
            if position not in taken
        }
        for kind, group in groupby(sentence, key=kinds.get):
            run = list(group)
            if kind:
                text = " ".join(source.words[position].text for position in run)
                yield Borrowed(kind, text, range(run[0], run[-1] + 1))


def _kind(word: Word, analysis: Analysis) -> str:
    if terminal(word) in analysis.vocabulary or word.is_code:
        return ""
    if word.text[0].isdigit():
        return "<number>"
    if word.text[0].isupper():
        return "<name>"
    return "<unknown>" if word.text[0].isalpha() else ""
