"""Between glosses and rules: glosses become a treebank, and a treebank weighted rules."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from engine.induction.glosses import Gloss, LinkedSense
from engine.induction.kinship import kindred
from engine.induction.methods import Method, conform
from engine.induction.rules import WIDEST, Rule, productive
from engine.induction.treebank import (
    FIRST_CLASS,
    FIRST_INSERTION,
    SENTENCE,
    Run,
    Treebank,
    single,
    spoken,
)
from engine.induction.word_classes import classify

_MOST_PHRASE_RULES = 250  # more than a person would read
_RAREST_SHARE = 0.0002  # of the sentences, for a rule that none of them shows


class Outline:
    """`treebank` has a rule for each sentence, over the classes of its senses."""

    def __init__(self, glosses: Sequence[Gloss], nouns: Collection[str], caution: float) -> None:
        self._classes, self._sentences = classify(glosses, nouns, caution), len(glosses)
        self.kindred = [
            (_class_symbol(one), _class_symbol(other))
            for one, other in kindred(glosses, self._classes)
        ]
        senses = (sense for gloss in glosses for sense in gloss.senses)
        self._insertions = list(dict.fromkeys(sense for sense in senses if not sense.source))
        symbols = {s: chr(ord(FIRST_INSERTION) + at) for at, s in enumerate(self._insertions)}
        self.treebank: Treebank = {}
        for number, members in enumerate(self._classes):
            category = chr(ord(SENTENCE) + 1 + number)
            symbols |= dict.fromkeys(members, category)
            self.treebank[category, _class_symbol(number)] = sum(members.values())
        runs = (Run("".join(symbols[s] for s in gloss.senses), gloss.ranks) for gloss in glosses)
        self.treebank |= Counter((SENTENCE, run) for run in runs)

    @property
    def word_choices(self) -> float:
        """The nats that picking each word from its class adds to a treebank's description."""
        classes = [(sum(members.values()), members.values()) for members in self._classes]
        return sum(n * math.log(total / n) for total, counts in classes for n in counts)

    def rules(self, treebank: Treebank, method: Method) -> list[Rule]:
        counts = defaultdict[Rule, float](float)
        for rule, count in self._counted(treebank):
            counts[rule] += count
        kept = conform(method, _commonest(counts), _RAREST_SHARE * self._sentences)
        return productive(_weighted(_commonest(kept), counts))

    def _counted(self, treebank: Treebank) -> Iterator[tuple[Rule, int]]:
        """The words of a category that also has phrases get a class of their own under it."""
        phrasal = {head for head, run in treebank if not _is_class(run)} | {SENTENCE}
        spare = ord(max(head for head, _ in treebank)) + 1
        own = {head: spare + number for number, head in enumerate(sorted(phrasal))}
        for (head, run), count in treebank.items():
            if not _is_class(run):
                yield self._phrase_rule(head, run), count
                continue
            if head in own:
                yield Rule(ord(head), (own[head],), (0,)), count
            for sense, uses in self._classes[ord(run.symbols) - ord(FIRST_CLASS)].items():
                yield Rule(own.get(head, ord(head)), (sense.source,), sense.target), uses

    def _phrase_rule(self, head: str, run: Run) -> Rule:
        target: list[int | str] = []
        for _, at in sorted((rank, at) for at, rank in enumerate(run.ranks)):
            if run.symbols[at] >= FIRST_INSERTION:
                target += self._inserted(run.symbols[at]).target
            else:
                target.append(sum(symbol < FIRST_INSERTION for symbol in run.symbols[:at]))
        return Rule(ord(head), tuple(map(ord, spoken(run))), tuple(target))

    def _inserted(self, symbol: str) -> LinkedSense:
        return self._insertions[ord(symbol) - ord(FIRST_INSERTION)]


def _class_symbol(number: int) -> Run:
    return single(chr(ord(FIRST_CLASS) + number))


def _is_class(run: Run) -> bool:
    return FIRST_CLASS <= run.symbols[0] < FIRST_INSERTION


def _commonest(counts: Mapping[Rule, float]) -> dict[Rule, float]:
    phrasal = [rule for rule in counts if not rule.is_sense and rule.width <= WIDEST]
    kept = set(sorted(phrasal, key=lambda r: (-counts[r], r.width))[:_MOST_PHRASE_RULES])
    return {rule: count for rule, count in counts.items() if rule.is_sense or rule in kept}


def _weighted(counts: Mapping[Rule, float], seen: Mapping[Rule, float]) -> Iterator[Rule]:
    """A weight says how much more often the parts make this phrase than chance would have it.

    These rank whole parses as the rules' probabilities do, and fragments as well. The weight of
    a sense comes out as its share of the word's uses.
    """
    totals = defaultdict[int | str, float](float)
    for rule, count in seen.items():
        for symbol in (rule.head, *rule.source) if rule.is_sense else (rule.head,):
            totals[symbol] += count
    words = sum(count for rule, count in seen.items() if rule.is_sense)
    for rule, count in counts.items():
        weight = count / words / math.prod(totals[part] / words for part in rule.source)
        yield rule._replace(score=math.log(float(f"{weight:.3g}")))
