"""The words of a source that raise a fact: a pronoun, an order, a role noun."""

from functools import cache, lru_cache
from typing import NamedTuple

import regex

from engine.facts.patterns import Line, compile_conditions, spelled
from engine.languages import language_data
from engine.text.lemmas import is_known, lemma
from engine.text.tokens import tokenise

ROLE = "role"
OTHER = "other "  # starts the kind of a cue that stands for someone else, such as `his`


class Cue(NamedTuple):
    kind: str
    position: int  # among the source's tokens
    start: int
    end: int
    person: str  # `reader`, `speaker`, or the role noun


class Cues(NamedTuple):
    found: tuple[Cue, ...] = ()
    token_starts: tuple[int, ...] = ()


class _CueRule(NamedTuple):
    kind: str
    person: str
    words: frozenset[str]  # none means any verb
    pattern: regex.Pattern


@lru_cache(maxsize=4096)
def find_cues(text: str, language: str) -> Cues:
    if not (rules := _rules(language)):
        return Cues()
    tokens = tokenise(text, language)
    line, found = Line.of([spelled(token.word) for token in tokens]), []
    for position, (word, start, end) in enumerate(tokens):
        for rule in rules:
            may_fit = word.key in rule.words or not rule.words
            fits = may_fit and line.fits(rule.pattern, position)
            if fits and (rule.words or _is_verb(word.key, language)):
                found.append(Cue(rule.kind, position, start, end, rule.person or word.key))
                break
    return Cues(tuple(found), tuple(token.start for token in tokens))


@cache
def _rules(language: str) -> list[_CueRule]:
    data = language_data(language, "facts-source")
    return [
        _CueRule(
            rule["kind"],
            rule.get("person", ""),
            frozenset(data["lists"].get(rule.get("words"), rule.get("words", "")).split()),
            compile_conditions(rule, data.get("patterns", {})),
        )
        for rule in data.get("cue", ())
    ]


@lru_cache(maxsize=1 << 14)
def _is_verb(word: str, language: str) -> bool:
    """Whether the dictionary has a form of this word that only verbs have."""
    changes = language_data(language, "facts-source")["verb_forms"]
    forms = (regex.sub(old, new, word, count=1) for old, new in changes)
    return word.isalpha() and any(
        form != word and is_known(form, language) and lemma(form, language) == word
        for form in forms
    )
