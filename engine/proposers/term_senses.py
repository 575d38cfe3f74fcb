"""A source term under several concepts is a sense variable, which all languages share."""

from engine.analysis.source import Source
from engine.chart.contexts import ALWAYS, Context
from engine.chart.variables import Variable
from engine.lexicon.termbase import Concept, TermMatch


def sense_context(source: Source, match: TermMatch, *concepts: Concept) -> Context:
    """The context in which the matched term means one of these concepts."""
    if len(match.concepts) < 2:
        return ALWAYS
    start, end = source.tokens[match.tokens[0]].start, source.tokens[match.tokens[-1]].end
    variable = Variable.at("sense", start, end, tuple(concept.id for concept in match.concepts))
    return Context.of(variable, *(concept.id for concept in concepts))
