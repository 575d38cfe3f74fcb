"""The values that a pipeline is given: a language pair's resources, and one segment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.combination.post_edits import PostEdits
from engine.facts.told import Neighbours
from engine.forest import Proposer
from engine.grammar.statements import Grammar
from engine.interfaces import Aligner, Candidate, Completer, Generator, Scorer
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.termbase import Termbase
from engine.model.adaptation import Adaptation
from engine.model.trained import Model


@dataclass(frozen=True)
class Resources:
    """Everything that there is to translate one language pair with."""

    source_language: str
    target_language: str
    model: Model | None = None
    adaptation: Adaptation | None = None  # what the model has learnt since its training
    grammar: Grammar | None = None
    termbase: Termbase | None = None
    dictionaries: Sequence[Dictionary] = ()  # of any pair: the others link target languages
    other_models: Mapping[str, Model] = field(default_factory=dict)  # by their target language
    generators: Sequence[Generator] = ()
    aligner: Aligner | None = None  # joins spelling and the model's own links
    scorer: Scorer | None = None
    # Whether the scorer reads each leading candidate, for options, doubt and links. That takes
    # half as long as translating, and a bare draft needs none of it.
    scores_drafts: bool = True
    completer: Completer | None = None
    proposers: Sequence[Proposer] = ()
    # Of the model and the grammar, beside the candidates' trust. Unless given, they rank last.
    own_trust: float | None = None
    # Of the generators, likewise. Unless given, they rank after the segment's own candidates.
    generator_trust: float | None = None
    post_edits: PostEdits | None = None  # what revisors have made of neural drafts


@dataclass(frozen=True)
class SegmentInput:
    """A coded source text, with what is known of this segment alone."""

    text: str
    candidates: Sequence[Candidate] = ()
    approved: Mapping[str, str] = field(default_factory=dict)  # its text in other languages
    memory_match: str | None = None  # an approved translation of the very same text
    proposers: Sequence[Proposer] = ()
    neighbours: Neighbours | None = None  # which may tell a person's gender
