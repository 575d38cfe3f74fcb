"""Strossa's modifiable verbs: those whose particle may stand anywhere later in the clause."""

from collections.abc import Iterator, Sequence

from engine.lexicon.entries import VERB
from engine.lexicon.lemmatiser import Reading, readings
from engine.lexicon.occurrences import Gap, Index, Occurrence
from engine.lexicon.word_classes import WordClasses, is_hyphen, word_classes
from engine.text.tokens import Word

_CLAUSE_ENDS = frozenset(".;:!?")
_ASIDES = {",": ",", "(": ")", "—": "—", "–": "–"}
_FARTHEST = 60


def separated_verbs(words: Sequence[Word], language: str, holds: Index) -> Iterator[Occurrence]:
    """Each verb with each particle that it may take, the nearest first."""
    classes = word_classes(language)
    if not any(word.key in classes.modifiers for word in words):
        return
    for at, word in enumerate(words):
        if classes.follows_determiner(words, at) or classes.is_skipped(words, at):
            continue
        for reading in readings(word.text, language):
            if reading.allows(VERB) and (classes.separable_prefixes or holds(reading.base + " ")):
                verb = reading._replace(parts=frozenset({VERB}), plural=False)
                yield from _with_particles(words, at, verb, classes, holds)


def _with_particles(
    words: Sequence[Word], verb: int, reading: Reading, classes: WordClasses, holds: Index
) -> Iterator[Occurrence]:
    has_object = False
    for at in _rest_of_clause(words, verb + 1, classes):
        particle, following = words[at].key, words[at + 1].key if at + 1 < len(words) else "."
        gaps = (Gap(range(verb + 1, at)),) if at > verb + 1 else ()
        if particle in classes.separable_prefixes:
            ends_clause = not following[0].isalnum() or following in classes.clause_openers
            if ends_clause and holds(key := particle + reading.base):
                yield Occurrence(key, range(verb, at + 1), reading, gaps)
        elif gaps and particle in classes.modifiers and not is_hyphen(words, at + 1):
            governs = following[0].isalnum() and following not in classes.modifiers
            doubtful = has_object and governs and particle in classes.prepositions
            for key, end in ((f"{particle} {following}", at + 2), (particle, at + 1)):
                is_particle = end == at + 1 or following in classes.modifiers
                if is_particle and holds(key := f"{reading.base} {key}"):
                    yield Occurrence(key, range(verb, end), reading, gaps, doubtful)
        has_object = has_object or not classes.adverbial.fullmatch(particle)


def _rest_of_clause(words: Sequence[Word], at: int, classes: WordClasses) -> Iterator[int]:
    """The positions up to the end of the clause, without those in commas, dashes or brackets."""
    end = min(at + _FARTHEST, len(words))
    while at < end and words[at].identity not in _CLAUSE_ENDS:
        if closing := _ASIDES.get(words[at].identity):
            at = next((n for n in range(at + 1, end) if words[n].identity == closing), end)
        elif words[at].key in classes.clause_openers:
            return
        else:
            yield at
        at += 1
