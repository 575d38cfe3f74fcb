"""The stage that makes articles agree with the terms and dictionary words after them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine import origins
from engine.analysis.source import Source
from engine.chart.building import Anchored
from engine.chart.graph import Chart
from engine.chart.rewriting import rewritten
from engine.lexicon.articles import ArticleFitter, gender_of, has_articles
from engine.lexicon.compound_parts import parts_of
from engine.lexicon.declension import Decliner, has_cases
from engine.lexicon.lemmatiser import is_plural
from engine.model.trained import Model

_PUT_IN = {origins.TERMBASE, origins.DICTIONARY}

# From a noun and its language, the gender that dictionaries state, or nothing.
ListedGender = Callable[[str, str], str]


def with_fitting_articles(
    chart: Chart, source: Source, model: Model | None, listed: ListedGender
) -> Chart:
    """`model` is the one that decoded the chart. It knows the gender of its own words best."""
    is_put_in = np.array([bool(each) and each[0] in _PUT_IN for each in chart.origins])
    marked, language = is_put_in[chart.rule_origins], chart.language
    if not has_articles(language) or not marked[chart.graph.rule].any():
        return chart
    sure_gender = partial(_sure_gender, source, language, model, listed)
    if has_cases(language):
        return rewritten(chart, marked, Decliner(language, sure_gender))
    apostrophe = "’" if any("’" in word.text for word in chart.words) else "'"
    return rewritten(chart, marked, ArticleFitter(language, sure_gender, apostrophe))


def _sure_gender(
    source: Source, language: str, model: Model | None, listed: ListedGender, noun: Anchored
) -> str:
    """The gender by which to overrule the draft's article; nothing for a plural, or in doubt."""
    text = noun.word.text
    original = next((token.word for token in source.tokens if token.start == noun.anchor), None)
    if model and noun.word.key in model.words.target:
        return ""
    if has_cases(language) and original and is_plural(original.text, source.language):
        return ""
    guessed, is_sure = gender_of(text, language)
    stated = listed(text, language) or listed(parts_of(text, language)[-1], language)
    return stated or (guessed if is_sure else "")
