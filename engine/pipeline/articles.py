"""The stage that makes articles agree with the terms and dictionary words after them."""

import numpy as np

from engine import origins
from engine.chart.graph import Chart
from engine.chart.rewriting import rewritten
from engine.lexicon.articles import ArticleFitter, has_articles
from engine.model.trained import Model

_PUT_IN = {origins.TERMBASE, origins.DICTIONARY}


def with_fitting_articles(chart: Chart, model: Model | None) -> Chart:
    """`model` is the one that decoded the chart. It knows the gender of its own words best."""
    is_put_in = np.array([bool(each) and each[0] in _PUT_IN for each in chart.origins])
    marked = is_put_in[chart.rule_origins]
    if not has_articles(chart.language) or not marked[chart.graph.rule].any():
        return chart
    apostrophe = "’" if any("’" in word.text for word in chart.words) else "'"
    known = model.words.target if model else ()
    return rewritten(
        chart, marked, ArticleFitter(chart.language, lambda w: w.key in known, apostrophe)
    )
