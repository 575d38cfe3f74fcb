from itertools import islice

from engine.grammar.features import value_of
from engine.grammar.loading import builtin_grammar
from engine.grammar.parser import Arc
from engine.grammar.reader import read_grammar
from engine.proposers.grammar import GrammarProposer
from engine.selection.selection import Selection
from engine.text.tokens import tokenise
from engine.translator import Translator


def features(**values):
    """As in `features(n="sg|pl", case="?case")`."""
    return tuple(sorted((name, value_of(text)) for name, text in values.items()))


def written(statements, source="en", target="fr"):
    return read_grammar(f"grammar 1 from {source} to {target}\n{statements}")


def chart_by(grammar, text, termbase=None, lexicon=None, model=None, **options):
    proposer = GrammarProposer(grammar, termbase, lexicon, **options)
    languages = grammar.source_language, grammar.target_language
    return Translator(*languages, model=model, termbase=termbase, proposers=[proposer]).chart(text)


def builtin(text, target, source="en", **options):
    return chart_by(builtin_grammar(source, target), text, **options)


def texts(chart, decisions=()):
    return list(islice(Selection(chart, decisions).translations(), 200))


def arcs(text, language):
    return [Arc(n, n + 1, token) for n, token in enumerate(tokenise(text, language))]


def pick(chart, wanted):
    """The decisions of the option that turns the draft into this text."""
    draft = Selection(chart).draft()
    for choice in draft.choices:
        for option in choice.options:
            if Selection(chart, option.decisions).pick(draft, choice, option).text == wanted:
                return option.decisions or choice.decisions
    raise AssertionError(f"No option of {draft.text!r} gives {wanted!r}.")
