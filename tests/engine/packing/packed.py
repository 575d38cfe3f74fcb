"""Short ways to pack candidates and to pick among them."""

from engine.interfaces import Candidate
from engine.packing.hybrid import Hybrid
from engine.packing.trust import trust
from engine.selection.selection import Selection
from engine.translator import Translator


def ranked(*texts):
    weights = trust("ABCDEF"[: len(texts)])
    return [Candidate(text, *each) for text, each in zip(texts, weights.items(), strict=True)]


def packed(source, *texts, language="de", termbase=None):
    hybrid = Hybrid(Translator("en", language, termbase=termbase), termbase)
    return hybrid.chart(source, ranked(*texts))


def readings(chart):
    return set(Selection(chart).translations())


def offer(draft, word):
    """The first choice point and option that bring in this word."""
    offers = ((choice, option) for choice in draft.choices for option in choice.options)
    return next(each for each in offers if word in each[1].text)


def after_picking(chart, word):
    selection = Selection(chart)
    draft = selection.draft()
    return selection.pick(draft, *offer(draft, word)).text
