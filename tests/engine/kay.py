"""The chart of Kay's "Her face seemed to have become thinner"."""

from engine.chart.building import Anchored, ChartBuilder
from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import SourceText
from engine.chart.variables import Variable
from engine.text.tokens import Word

SOURCE = "Her face seemed to have become thinner"


def her_face(contexts=True):
    gender = Variable("gender", "wording", ("f", "m"))
    feminine, masculine = (Context.of(gender, value) if contexts else ALWAYS for value in "fm")
    slots = {
        "face": [("sa figure", feminine), ("son visage", masculine)],
        "seemed": [("paraissait", ALWAYS), ("semblait", ALWAYS)],
        "have": [("être", ALWAYS)],
        "become": [("devenue", feminine), ("devenu", masculine)],
        "er": [("plus", ALWAYS)],
        "thinner": [("petite", feminine), ("petit", masculine), ("maigre", ALWAYS)],
    }
    builder = ChartBuilder(SourceText(SOURCE, (0,)), "fr")
    nodes = [builder.node() for _ in slots]
    for node, (source, wordings) in zip(nodes, slots.items(), strict=True):
        for rank, (text, context) in enumerate(wordings):
            words = [Anchored(Word.of(word), SOURCE.rindex(source)) for word in text.split()]
            builder.add(node, words, score=-0.25 * rank, context=context)
    root = builder.node()
    builder.add(root, nodes)
    return builder.build(root)
