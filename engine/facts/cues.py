"""The words of a source that raise a fact: a pronoun, an order, a role noun."""

from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import regex

from engine.facts.patterns import Line, compile_conditions, spelled
from engine.languages import language_data
from engine.text.lemmas import is_known, lemma
from engine.text.tokens import tokenise

ROLE, NAME = "role", "name"
OTHER = "other "  # starts the kind of a cue that stands for someone else, such as `his`
# A word seldom translates one beyond a punctuation mark, so each counts as this many tokens.
_WIDTHS = dict.fromkeys([*".!?", "..."], 4) | dict.fromkeys(",;:–", 2)


class Cue(NamedTuple):
    kind: str
    position: int  # among the source's tokens
    start: int
    end: int
    person: str  # `reader`, `speaker`, the role noun, or the name
    settles: tuple[str, ...] = ()  # the values that the word itself shows: `Sie` is `formal`


class Cues(NamedTuple):
    """A source as the rules see it."""

    found: tuple[Cue, ...] = ()
    language: str = ""
    words: tuple[str, ...] = ()
    token_starts: tuple[int, ...] = ()
    offsets: tuple[int, ...] = ()  # [token], its position when punctuation takes more room

    def distance(self, position: float, cue: Cue) -> float:
        """From the cue to a position among the tokens: negative if that comes first."""
        if not self.offsets:
            return position - cue.position
        token = min(max(round(position), 0), len(self.offsets) - 1)
        return self.offsets[token] + position - token - self.offsets[cue.position]


class _CueRule(NamedTuple):
    kind: str
    person: str
    words: frozenset[str]  # none means any word
    is_verb: bool
    settles: tuple[str, ...]
    pattern: regex.Pattern


@lru_cache(maxsize=4096)
def find_cues(text: str, language: str) -> Cues:
    if not _rules(language):
        return Cues()
    tokens = tokenise(text, language)
    words = tuple(spelled(token.word) for token in tokens)
    line, found = Line.of(words), []
    for position, (word, start, end) in enumerate(tokens):
        for rule in _rules_for(words[position].lower(), language):
            if line.fits(rule.pattern, position):
                person = rule.person or (word.text if rule.kind == NAME else word.key)
                found.append(Cue(rule.kind, position, start, end, person, rule.settles))
                break
    offsets = tuple(accumulate((_WIDTHS.get(word, 1) for word in words[:-1]), initial=0))
    return Cues(tuple(found), language, words, tuple(token.start for token in tokens), offsets)


@lru_cache(maxsize=1 << 15)
def _rules_for(word: str, language: str) -> list[_CueRule]:
    return [
        rule
        for rule in _rules(language)
        if (word in rule.words if rule.words else word.isalpha())
        and (not rule.is_verb or _is_verb(word, language))
    ]


@cache
def _rules(language: str) -> list[_CueRule]:
    data = language_data(language, "facts-source")
    lists = data.get("lists", {})
    return [
        _CueRule(
            rule["kind"],
            rule.get("person", ""),
            frozenset(lists.get(rule.get("words"), rule.get("words", "")).split()),
            rule.get("verb", "words" not in rule and "word" not in rule),
            tuple(rule.get("settles", ())),
            compile_conditions(rule, data.get("patterns", {})),
        )
        for rule in data.get("cue", ())
    ]


@lru_cache(maxsize=1 << 14)
def _is_verb(word: str, language: str) -> bool:
    """Whether the dictionary has a form of this word that only verbs have."""
    changes = language_data(language, "facts-source").get("verb_forms", ())
    forms = (regex.sub(old, new, word, count=1) for old, new in changes)
    return any(
        form != word and is_known(form, language) and lemma(form, language) == word
        for form in forms
    )
