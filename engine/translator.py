"""The engine's front door: from a source segment to its chart."""

from collections.abc import Iterable, Iterator, Sequence

from engine.analysis.source import analyse
from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.decoding.decoder import decode
from engine.facts.stage import with_facts
from engine.learning.adaptation import Adaptation
from engine.learning.model import Model
from engine.learning.word_forms import WordForms
from engine.lexicon.termbase import Termbase
from engine.parallel import in_parallel
from engine.proposers.fallback import pass_through
from engine.proposers.forest import Forest, Proposer
from engine.proposers.terms import TermProposer
from engine.proposers.trained import TrainedProposer
from engine.selection.deciding import stated_values


class Translator:
    def __init__(
        self,
        source_language: str,
        target_language: str,
        *,
        model: Model | None = None,
        termbase: Termbase | None = None,
        adaptation: Adaptation | None = None,
        proposers: Sequence[Proposer] = (),
    ) -> None:
        if model:
            model.check_source(source_language)
        self.source_language, self.target_language = source_language, target_language
        self.model, self._proposers = model, list(proposers)
        if model:
            self._proposers.append(TrainedProposer(model, adaptation, termbase))
        if termbase and model:
            forms = WordForms(model.words.target, target_language)
            self._proposers.append(TermProposer(termbase, forms.others))
        elif termbase:
            self._proposers.append(TermProposer(termbase))

    def chart(
        self, text: str, decisions: Iterable[Decision] = (), proposers: Sequence[Proposer] = ()
    ) -> Chart:
        """Decisions narrow the search itself: give them when a stored chart has no reading left.

        `proposers` join in for this segment only.
        """
        source = analyse(text, self.source_language)
        forest = Forest(source, self.target_language, self.model.weights if self.model else {})
        for proposer in (*proposers, *self._proposers):
            proposer.propose(forest)
        if self.model or not forest.has_rivals:
            pass_through(forest)
        built = forest.build()
        chart = decode(built, self.model, stated_values(built.chart, decisions))
        return with_facts(chart, self.source_language)

    def charts(self, texts: Iterable[str]) -> Iterator[Chart]:
        return in_parallel(self.chart, texts)
