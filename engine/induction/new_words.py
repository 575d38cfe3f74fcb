"""Guessing the category of a word that the grammar lacks (Juola, section 34)."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from rapidfuzz.distance import Postfix

from engine.induction.glosses import Gloss
from engine.induction.rules import Change, Rule, word_classes
from engine.induction.scoring import Scorer

_MOST_CLASSES_TRIED = 20
_MOST_OPEN, _FEWEST_MEMBERS = 4, 3

Lexicon = dict[int, list[Rule]]  # the senses of each word class


def adopt_new_words(scorer: Scorer, glosses: Iterable[Gloss], nouns: Collection[str]) -> None:
    """Try each in every word class, with the translation that it is most often linked to.

    The fewest errors win, then the fewest fragments, then the class that it most resembles.
    """
    lexicon = _lexicon(scorer.rules)
    known = {word for rule in scorer.rules for word in rule.source} | {""}
    for sense, _ in Counter(s for gloss in glosses for s in gloss.senses).most_common():
        if sense.source not in known and lexicon:
            known.add(sense.source)
            rules = [Rule(head, (sense.source,), sense.target) for head in lexicon]
            rules.sort(key=lambda rule: _likeness(rule, lexicon[rule.head], nouns), reverse=True)
            changes = [Change(added=(rule,)) for rule in rules[:_MOST_CLASSES_TRIED]]
            if allowed := list(filter(scorer.allows, changes)):
                best = min(allowed, key=lambda c: (scorer.attempt(c), scorer.attempted_fragments()))
                scorer.attempt(best)
                scorer.keep()


def open_classes(rules: Sequence[Rule], nouns: Collection[str]) -> list[int]:
    """Where a word met only in translating may belong: the large classes of content words."""
    senses = Counter(rule.source for rule in rules if rule.is_sense)
    sizes = Counter[int]()
    for head, members in _lexicon(rules).items():
        plain = [rule for rule in members if rule.target and senses[rule.source] == 1]
        if not nouns or any(rule.source[0] in nouns for rule in members):
            sizes[head] = len(plain)
    return [head for head, size in sizes.most_common(_MOST_OPEN) if size >= _FEWEST_MEMBERS]


def _lexicon(rules: Collection[Rule]) -> Lexicon:
    lexicon: Lexicon = {head: [] for head in sorted(word_classes(rules))}
    for rule in rules:
        lexicon.get(rule.head, []).append(rule)
    return lexicon


def _likeness(new: Rule, members: Sequence[Rule], nouns: Collection[str]) -> tuple[bool, float]:
    """Most new words join a large class, and a shared ending hints at gender or tense."""
    both_nouns = new.source[0] in nouns and any(each.source[0] in nouns for each in members)
    text, *others = (" ".join(map(str, sense.target)) for sense in (new, *members))
    return both_nouns, sum(1 + Postfix.similarity(text, other) for other in others)
