"""What a neural model and the rules for articles can do for a revisor who rewords a span."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from rapidfuzz.distance import Indel

from engine import origins
from engine.chart.building import Anchored
from engine.chart.graph import NO_ANCHOR
from engine.chart.rewriting import Rewriter
from engine.interfaces import Candidate, ScoredWord
from engine.lexicon.articles import ArticleFitter, gender_of, has_articles
from engine.lexicon.declension import Decliner, has_cases
from engine.packing.word_forms import cased_like, in_form_of, is_same_class
from engine.selection.draft import Alternative, Span
from engine.selection.picking import Splice
from engine.selection.typed_words import is_same_word
from engine.selection.writing import spell
from engine.text.codes import escape, plain
from engine.text.tokens import Token, tokenise, words_of

_MOST_EXTRA_WORDS = 3  # that an alternative may reach beyond the span, or add to it
_LEAST_SCORE = -5.5
_REACH_OF_AGREEMENT = 8  # words


def from_continuations(
    text: str, span: Span, candidates: Sequence[Candidate], language: str
) -> list[Alternative]:
    """What translations that start as the text does have in place of the span."""
    ours = [token for token in tokenise(text, language) if token.start >= span[0]]
    asked, found = sum(token.end <= span[1] for token in ours), []
    for candidate in candidates:
        theirs = [token for token in tokenise(candidate.text, language) if token.start >= span[0]]
        old, new = next((a, b) for a, b in _meetings(ours, theirs) if a >= asked)
        if new and max(old, new) <= asked + _MOST_EXTRA_WORDS:
            end, wording = ours[old - 1].end, candidate.text[span[0] : theirs[new - 1].end]
            if "<" not in text[span[0] : end] + wording:
                found.append(Alternative(span[0], end, wording, (candidate.origin,)))
    return found


def from_word_scores(
    text: str, span: Span, scored: Sequence[ScoredWord], language: str
) -> list[Alternative]:
    """The other words that a model weighed in place of one word."""
    return [
        Alternative(*span, other, (origins.NEURAL,))
        for token, word in zip(tokenise(text, language), scored, strict=False)
        if (token.start, token.end) == span
        for other, score in word.alternatives
        if other and score > _LEAST_SCORE
    ]


def in_place_of(text: str, span: Span, entry: str, language: str, is_plural: bool) -> str:
    """A dictionary's entry as coded text, in the form of the span's words.

    Empty if it is of another word class. `is_plural` is what the source shows.
    """
    old, new = words_of(text[slice(*span)], language), words_of(escape(entry), language)
    opens = not re.search(r"\w[^.!?:]*$", plain(text[: span[0]]))
    if not (old and new and is_same_class(new, old, language, opens)):
        return ""
    return spell(cased_like(in_form_of(new, old, language, is_plural), old, language, opens))


def agreement_after(text: str, at: int, translation: str, language: str) -> list[Splice]:
    """The words after an offset that a translation with the same start has in another form."""
    ours, theirs = (
        [token for token in tokenise(each, language) if token.start >= at][:_REACH_OF_AGREEMENT]
        for each in (text, translation)
    )
    splices = []
    for old, new in zip(ours, theirs, strict=False):
        if not is_same_word(old.word.text, new.word.text) or "<" in text[old.start : old.end]:
            break  # from here on it is another sentence, and not only other endings
        if old.word.text != new.word.text:
            splices.append(Splice(old.start, old.end, new.word.text))
    return splices


def articles_before(text: str, span: Span, language: str, gender: str = "") -> list[Splice]:
    """Makes the articles before a noun, given in its dictionary form, agree with it.

    Unless `gender` is given, the noun's ending must tell it.
    """
    tokens = tokenise(text, language)
    noun = [Anchored(t.word, NO_ANCHOR) for t in tokens if span[0] <= t.start < span[1]]
    if not (noun and has_articles(language)):
        return []

    def sure_gender(head: Anchored) -> str:
        likeliest, is_sure = gender_of(head.word.text, language)
        return gender or (likeliest if is_sure else "")

    fitter: Rewriter[Any] = (
        Decliner(language, sure_gender)
        if has_cases(language)
        else ArticleFitter(language, sure_gender, "’" if "’" in text else "'")
    )
    state, words, start = fitter.start(noun), list[Anchored](), span[0]
    for token in reversed([token for token in tokens if token.end <= span[0]]):
        if state is None or "<" in text[token.start : span[0]]:
            break
        fitted, state = fitter.step(Anchored(token.word, NO_ANCHOR), state)
        words, start = fitted + words, token.start
    words = (fitter.finish(state) if state else []) + words
    written = spell([*(word for word, _ in words), noun[0].word._replace(text="")])
    is_same = written.split() == text[start : span[0]].split()
    return [] if is_same else [_trimmed(text, Splice(start, span[0], written))]


def _meetings(ours: Sequence[Token], theirs: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """The places at which both have the same word next, and then their ends."""
    keys = ([token.word.identity for token in side] for side in (ours, theirs))
    for block in Indel.opcodes(*keys).as_matching_blocks():
        yield from ((block.a + n, block.b + n) for n in range(max(1, block.size)))


def _trimmed(text: str, splice: Splice) -> Splice:
    """Without the words at its start that it leaves as they are."""
    start, end, written = splice
    while (word := written.partition(" ")[0] + " ") and text.startswith(word, start, end):
        start, written = start + len(word), written[len(word) :]
    return Splice(start, end, written)
