"""The pipeline, and the one function that builds it. Read this file first."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from engine import origins
from engine.analysis.source import Source, analyse
from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.facts.stage import with_facts
from engine.facts.told import told_facts
from engine.forest import Proposer
from engine.interfaces import Aligner, Candidate, Request, Scorer
from engine.languages import base_language
from engine.lexicon.lookup import Lexicon
from engine.model.word_forms import WordForms
from engine.packing.scored_text import ScoredText
from engine.packing.screening import screen
from engine.packing.word_doubts import word_doubts
from engine.parallel import in_parallel
from engine.pipeline.articles import with_fitting_articles
from engine.pipeline.combining import with_combination
from engine.pipeline.propagation import Propagator, propagator_for
from engine.pipeline.resources import Resources, SegmentInput
from engine.pipeline.stages import propose_and_decode
from engine.proposers.candidates import CandidateProposer, OwnChart
from engine.proposers.dictionary import DictionaryProposer
from engine.proposers.exact import LEAD_OVER_CANDIDATES, ExactProposer
from engine.proposers.grammar import GrammarProposer
from engine.proposers.terms import TermProposer
from engine.proposers.trained import TrainedProposer
from engine.text.tokens import PAIRED_CODE

_BATCH = 256  # segments that generators are given at once, to sort by length
_JUST_AHEAD = 1.5  # an outside engine that ranks before the neural model has twice its trust


@dataclass(frozen=True)
class Pipeline:
    """Makes the charts of one language pair. Threads may share it."""

    resources: Resources
    aligner: Aligner
    propagator: Propagator
    own_proposers: Sequence[Proposer]  # those that translate by themselves
    term_proposers: Sequence[Proposer]

    def generate(self, segments: Sequence[SegmentInput]) -> list[SegmentInput]:
        """The slow stage: each segment with the generators' candidates after its own.

        The scorer then reads the candidate that leads.
        """
        requests = [Request(each.text, other_languages=each.approved) for each in segments]
        candidates = [list(each.candidates) for each in segments]
        for generator in self.resources.generators:
            for own, new in zip(candidates, generator.generate(requests), strict=True):
                own.extend(_ranked_after(own, new, self.resources.generator_trust))
        if self.resources.scorer and self.resources.scores_drafts:
            self._score(self.resources.scorer, segments, candidates)
        return [replace(s, candidates=own) for s, own in zip(segments, candidates, strict=True)]

    def chart(self, segment: SegmentInput, decisions: Iterable[Decision] = ()) -> Chart:
        """The fast stages: analyse, propose, decode, and open the chart to address and gender.

        Decisions narrow the search itself: give them when a stored chart has no reading left.
        """
        source = analyse(segment.text, self.resources.source_language)
        candidates = self._screened(segment.text, segment.candidates)
        if candidates:
            chart = self._joined_chart(source, segment, candidates, tuple(decisions))
        else:
            chart = self.own_chart(source, segment, tuple(decisions))
        decoder = None if candidates else self.resources.model
        chart = with_fitting_articles(chart, source, decoder, self.propagator.bridges.gender)
        told = told_facts(segment.text, source.language, segment.neighbours)
        return with_facts(chart, source.language, told, self.resources.scorer)

    def generated(self, segments: Iterable[SegmentInput]) -> Iterator[SegmentInput]:
        """`generate` for any number of segments, a batch at a time."""
        waiting = iter(segments)
        while batch := list(islice(waiting, _BATCH)):
            yield from self.generate(batch)

    def charts(self, texts: Iterable[str]) -> Iterator[Chart]:
        """Every stage for each text, in order, on every core."""
        return in_parallel(self.chart, self.generated(map(SegmentInput, texts)))

    def own_chart(
        self, source: Source, segment: SegmentInput, decisions: Sequence[Decision] = ()
    ) -> Chart:
        """What the model, the grammar, the dictionaries, the terms and the memory make of it."""
        resources, proposers = self.resources, self._steering(segment)
        if segment.memory_match is not None and self._confirmed(segment) is None:
            proposers.insert(0, self._exact(segment.memory_match))
        proposers += [*self.own_proposers, *self.term_proposers]
        language = resources.target_language
        return propose_and_decode(source, language, proposers, resources.model, decisions)

    def _screened(self, source: str, candidates: Sequence[Candidate]) -> list[Candidate]:
        """A small model has no vote against an outside engine, whose work is mostly better."""
        language = self.resources.target_language
        passed = screen(source, candidates, language)
        outside = [each for each in candidates if each.origin not in origins.PRETRAINED]
        if len(outside) in (0, len(candidates)):
            return passed
        return screen(source, outside, language) + [
            c for c in passed if c.origin in origins.PRETRAINED
        ]

    def _score(
        self, scorer: Scorer, segments: Sequence[SegmentInput], candidates: list[list[Candidate]]
    ) -> None:
        waiting = []
        for segment, own in zip(segments, candidates, strict=True):
            usable = self._screened(segment.text, own)
            leading = max(usable, key=lambda each: each.trust, default=None)
            if leading and not leading.words:
                waiting.append((segment.text, leading, own))
        scored = scorer.scored_words([(source, leading.text) for source, leading, _ in waiting])
        for (_, leading, own), words in zip(waiting, scored, strict=True):
            own[own.index(leading)] = Candidate(*leading, leading.score, words)

    def _joined_chart(
        self,
        source: Source,
        segment: SegmentInput,
        candidates: Sequence[Candidate],
        decisions: Sequence[Decision],
    ) -> Chart:
        """The candidates and the whole of the own chart, in one forest.

        No model decodes this forest: a small one's idea of fluency would spoil a good engine.
        """
        resources, own = self.resources, None
        if self.own_proposers:
            # It keeps every structure, so that each candidate can be told by the one it has.
            others = [each for each in decisions if not each.variable.startswith("structure")]
            own = OwnChart(self.own_chart(source, segment, others), self._own_trust(segment))
        match = self._confirmed(segment) or segment.memory_match
        if match is None and not (own and own.trust > max(each.trust for each in candidates)):
            chart = own.chart if own else None
            candidates = with_combination(resources, source, segment.approved, candidates, chart)
        if resources.aligner:
            candidates = [_without_attention_codes(each) for each in candidates]
        approved = [analyse(text, code) for code, text in segment.approved.items() if "<g" in text]
        # One engine's variants differ mostly in noise, and so say nothing of senses. Several
        # engines that all lack a word are likelier right than a dictionary is.
        is_alone = len({each.origin for each in candidates}) == 1
        language = resources.target_language
        scored = next((each for each in candidates if each.words), None)
        senses = self.propagator.sense_offers(source, segment.approved, language, is_alone)
        proposers = [
            CandidateProposer(
                candidates,
                self.aligner,
                resources.termbase,
                own,
                scored and ScoredText(scored, language),
                approved,
                senses,
            ),
            *self._steering(segment, may_choose=not is_alone),
            *self.term_proposers,
        ]
        if match is not None:
            proposers.insert(0, replace(self._exact(match), lead=LEAD_OVER_CANDIDATES))
        chart = propose_and_decode(source, language, proposers, None, decisions)
        doubts = word_doubts(source, scored, candidates, language) if scored and not match else ()
        return replace(chart, source=chart.source._replace(doubts=doubts))

    def _own_trust(self, segment: SegmentInput) -> float:
        """Training has settled how a model ranks beside the neural one that it tuned."""
        model, trusts = self.resources.model, [each.trust for each in segment.candidates]
        neural = [each.trust for each in segment.candidates if each.origin in origins.PRETRAINED]
        if neural and model and model.combination:
            return neural[0] * (_JUST_AHEAD if model.leads else 1 / 2)
        return self.resources.own_trust or min(trusts) / 2

    def _steering(self, segment: SegmentInput, may_choose: bool = True) -> list[Proposer]:
        given = [self.propagator.given(segment.approved, may_choose)] if segment.approved else []
        return [*segment.proposers, self.propagator.senses, *given]

    def _exact(self, translation: str) -> ExactProposer:
        return ExactProposer(translation, self.aligner, self.resources.termbase)

    def _confirmed(self, segment: SegmentInput) -> str | None:
        learnt = self.resources.adaptation or self.resources.post_edits
        return learnt.translation_of(segment.text) if learnt else None


def build_pipeline(resources: Resources) -> Pipeline:
    """Workers, previews, commands and benchmarks all get their pipeline here."""
    model, termbase = resources.model, resources.termbase
    if model:
        model.check_source(resources.source_language)
    models = {**resources.other_models, **({resources.target_language: model} if model else {})}
    propagator = propagator_for(resources.source_language, models, termbase, resources.dictionaries)
    aligner = propagator.aligner(resources.target_language, resources.aligner)
    return Pipeline(
        resources, aligner, propagator, _own_proposers(resources), _term_proposers(resources)
    )


def _ranked_after(
    others: Sequence[Candidate], new: Sequence[Candidate], trust: float | None
) -> list[Candidate]:
    trust = trust or min((each.trust / 2 for each in others), default=1.0)
    return [Candidate(c.text, c.origin, trust * c.trust, c.score, c.words) for c in new]


def _without_attention_codes(candidate: Candidate) -> Candidate:
    """An encoder places pairs of codes better than a neural model's attention has."""
    if candidate.origin not in origins.PRETRAINED:
        return candidate
    text = PAIRED_CODE.sub("", candidate.text)
    return Candidate(text, candidate.origin, candidate.trust, candidate.score, candidate.words)


def _own_proposers(resources: Resources) -> list[Proposer]:
    """A dictionary with no model or grammar would make a draft word for word, so it makes none."""
    model, termbase, lexicon = resources.model, resources.termbase, _lexicon(resources)
    proposers = list(resources.proposers)
    if lexicon and (model or resources.grammar):
        proposers.append(DictionaryProposer(lexicon, model))
    if resources.grammar:
        proposers.append(GrammarProposer(resources.grammar, termbase, lexicon))
    if model:
        proposers.append(TrainedProposer(model, resources.adaptation, termbase))
    return proposers


def _term_proposers(resources: Resources) -> list[Proposer]:
    model, termbase = resources.model, resources.termbase
    if termbase and model:
        forms = WordForms(model.words.target, resources.target_language)
        return [TermProposer(termbase, forms.others)]
    return [TermProposer(termbase)] if termbase else []


def _lexicon(resources: Resources) -> Lexicon | None:
    """The dictionaries of the pair itself, or else of other varieties of its languages."""
    pair = resources.source_language, resources.target_language
    related = [
        each
        for each in resources.dictionaries
        if base_language(each.source_language) == base_language(pair[0])
        and base_language(each.target_language) == base_language(pair[1])
    ]
    exact = [each for each in related if (each.source_language, each.target_language) == pair]
    return Lexicon(exact or related) if related else None
