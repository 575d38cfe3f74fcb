"""From sentence pairs to the text of a grammar."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from engine.errors import InputError
from engine.grammar.statements import Grammar
from engine.grammar.writer import write_grammar
from engine.induction.corpus import LONGEST, TokenisedPair, usable_pairs
from engine.induction.correlation import link_words
from engine.induction.first_grammar import first_grammar
from engine.induction.glosses import Gloss, glosses_of
from engine.induction.methods import METHODS
from engine.induction.new_words import adopt_new_words
from engine.induction.reading import Seed, read_seed
from engine.induction.rules import Rule, productive
from engine.induction.scoring import Scorer
from engine.induction.search import SEARCHES
from engine.induction.writing import Writer
from engine.text.counted import counted

FEWEST_PAIRS, MOST_PAIRS = 5, 2000
_OUTLINED, _SEARCHED = 0.4, 0.98  # shares of the work


@dataclass(frozen=True)
class Settings:
    method: str = "markers"
    seed: int = 0
    search: str = ""  # annealing, or with a grammar to start from, tabu search
    nouns: Collection[str] = ()  # source words known to be nouns
    start: Grammar | None = None


class Progress(NamedTuple):
    fraction: float
    step: str
    curve: tuple[float, ...]  # errors for every 100 words of the references, so far


Listener = Callable[[Progress], None]


@dataclass(frozen=True)
class Induced:
    text: str
    curve: tuple[float, ...]
    read: int
    pairs: int  # learnt from
    exact: int  # of those, how many it translates exactly
    rules: int
    senses: int

    def summary(self) -> str:
        left_out = f" Of {self.read:,} pairs, the empty and the longest were left out."
        return (
            f"Learnt {counted(self.rules, 'rule')} and {counted(self.senses, 'word sense')} from "
            f"{counted(self.pairs, 'pair')}, of which they translate {self.exact:,} exactly."
        ) + left_out * (self.read > self.pairs)


def induce(
    pairs: Iterable[tuple[str, str]],
    source_language: str,
    target_language: str,
    settings: Settings | None = None,
    progress: Listener | None = None,
) -> Induced:
    """The pairs are coded text. Raise in `progress` to cancel."""
    texts, settings = list(pairs), settings or Settings()
    run = _Run(_learnable(texts, source_language, target_language), settings, progress)
    scorer, names = run.search()
    writer = Writer(scorer, names, shows_frames=settings.method == "categorial")
    comment = (
        f"Induced from {counted(len(scorer.pairs), 'pair')} by the method “{settings.method}”, "
        f"with the seed {settings.seed}.\nAfter =>, a number is the translation of that category "
        "of the rule, counting from 1."
    )
    header = write_grammar(Grammar(source_language, target_language, ()), comment)
    senses = sum(rule.is_sense for rule in scorer.rules)
    run.report(1.0, "Done", scorer.errors)
    return Induced(
        text=header + "".join(f"{line}\n" for line in writer.lines(run.nouns)),
        curve=tuple(run.curve),
        read=len(texts),
        pairs=len(scorer.pairs),
        exact=len(scorer.pairs) - len(scorer.wrong),
        rules=len(scorer.rules) - senses,
        senses=senses,
    )


def _learnable(texts: Sequence[tuple[str, str]], source: str, target: str) -> list[TokenisedPair]:
    pairs = usable_pairs(texts, source, target)
    if len(pairs) < FEWEST_PAIRS:
        raise InputError(
            f"A grammar needs at least {FEWEST_PAIRS} pairs of 1 to {LONGEST} words a side, "
            f"and the corpus has {len(pairs)}."
        )
    if len(pairs) > MOST_PAIRS:
        # Lone words would crowd out the sentences, which are what a grammar is learnt from.
        pairs.sort(key=lambda pair: (len(pair.source) < 3, len(pair.source)))
    return pairs[:MOST_PAIRS]


class _Run:
    def __init__(
        self, pairs: list[TokenisedPair], settings: Settings, progress: Listener | None
    ) -> None:
        search = settings.search or ("tabu" if settings.start else "annealing")
        for name, known in ((settings.method, METHODS), (search, SEARCHES)):
            if name not in known:
                raise InputError(f"“{name}” is not one of {' and '.join(known)}.")
        self._method, self._search = METHODS[settings.method], SEARCHES[search]
        self._pairs, self._settings, self._progress = pairs, settings, progress
        self.nouns = {noun.lower() for noun in settings.nouns}
        self.curve: list[float] = []
        self._reference_words = sum(len(pair.target) for pair in pairs)

    def search(self) -> tuple[Scorer, dict[int, str]]:
        given = read_seed(self._settings.start) if self._settings.start else None
        self.report(0.0, "Linking words", Scorer(self._pairs, ()).errors)
        glosses = glosses_of(self._pairs, link_words(self._pairs))
        self.report(0.05, "Linking words", Scorer(self._pairs, _word_for_word(glosses)).errors)
        rules, names = given or Seed(self._first_grammar(glosses), {})
        scorer = Scorer(self._pairs, rules)
        adopt_new_words(scorer, glosses, self.nouns)

        def report(done: float, errors: int) -> None:
            self.report(_OUTLINED + (_SEARCHED - _OUTLINED) * done, "Correcting errors", errors)

        found = self._search(scorer, self._method, Random(self._settings.seed), report)
        return Scorer(self._pairs, productive(found) or rules), names

    def report(self, fraction: float, step: str, errors: int | None = None) -> None:
        if errors is not None:
            self.curve.append(round(100 * errors / self._reference_words, 2))
        if self._progress:
            self._progress(Progress(fraction, step, tuple(self.curve)))

    def _first_grammar(self, glosses: list[Gloss]) -> list[Rule]:
        def report(done: float) -> None:
            self.report(0.1 + (_OUTLINED - 0.1) * done, "Finding phrases")

        return first_grammar(self._pairs, glosses, self.nouns, self._method, report)


def _word_for_word(glosses: Sequence[Gloss]) -> list[Rule]:
    counts = Counter(sense for gloss in glosses for sense in gloss.senses if sense.source)
    commonest = {sense.source: sense.target for sense, _ in reversed(counts.most_common())}
    return [Rule(1, (word,), target) for word, target in commonest.items()]
