"""Names for categories, taken from their commonest words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from engine.induction.rules import START, Rule, word_classes


def category_names(rules: Sequence[Rule], given: Mapping[int, str]) -> dict[int, str]:
    """The rules come commonest first. `Cat` lists words, and `CatPhrase` is built around one."""
    names, classes = {START: "S", **given}, word_classes(rules)
    senses = Counter(rule.source for rule in rules if rule.is_sense)
    sizes = Counter(rule.head for rule in rules if rule.is_sense and senses[rule.source] == 1)
    for rule in sorted(rules, key=lambda rule: rule.head not in classes):
        if rule.head in names:
            continue
        if rule.head in classes:
            words = rule.source + rule.target if senses[rule.source] > 1 else rule.source
            stem = "".join(filter(str.isalnum, " ".join(map(str, words)).title()))
            stem = stem if stem[:1].isalpha() else f"Mark{stem}"
        else:
            contents = [part for part in rule.categories if part in classes]
            stem = (names[max(contents, key=sizes.__getitem__)] if contents else "") + "Phrase"
        names[rule.head] = unused(stem, names)
    return names


def unused(stem: str, names: Mapping[int, str]) -> str:
    return next(name for name in _numbered(stem) if name not in names.values())


def _numbered(stem: str) -> Iterator[str]:
    yield stem
    yield from (f"{stem}{number}" for number in count(2))
