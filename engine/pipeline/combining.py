"""The stage in which the trained engine, other languages and post-edits amend a neural draft."""

from collections.abc import Mapping, Sequence

from engine import origins
from engine.analysis.source import Source
from engine.chart.graph import Chart
from engine.combination.combining import chosen_edits, usual_weights
from engine.combination.edits import Edit, with_edits
from engine.combination.evidence import Evidence, Knowledge, OtherLanguage
from engine.combination.opinions import Opinion
from engine.interfaces import Candidate, Scorer
from engine.lexicon.articles import gender_of, genders, has_articles
from engine.model.senses import is_content
from engine.pipeline.resources import Resources
from engine.pipeline.rewording import articles_before
from engine.pipeline.second_opinions import pivoted
from engine.selection.draft import Span
from engine.text.tokens import tokenise, words_of


def leading_variants(candidates: Sequence[Candidate]) -> list[Candidate]:
    """The neural model's translations, if no other engine's are trusted more."""
    leading = max(candidates, key=lambda each: each.trust)
    is_neural = leading.origin in origins.PRETRAINED
    return [each for each in candidates if is_neural and each.origin == leading.origin]


def with_combination(
    resources: Resources,
    source: Source,
    approved: Mapping[str, str],
    candidates: Sequence[Candidate],
    own: Chart | None,
) -> Sequence[Candidate]:
    """The amended draft goes before the neural model's own, which stay on offer."""
    variants = leading_variants(candidates)
    if not (variants and (resources.model or resources.post_edits)):
        return candidates
    evidence = evidence_for(resources, source, approved, variants, own)
    weights = resources.model.combination if resources.model else {}
    edits = chosen_edits(evidence, resources.scorer, weights or usual_weights())
    text = _amended(evidence, edits, resources.scorer)
    if text == (first := variants[0]).text:
        return candidates
    others = (each for each in candidates if (each.text, each.origin) != (text, first.origin))
    return [Candidate(text, first.origin, first.trust, first.score), *others]


def _amended(evidence: Evidence, edits: Sequence[Edit], scorer: Scorer | None) -> str:
    """The draft with the edits, and with articles that agree with a corrected noun."""
    text, language = with_edits(evidence.text, evidence.tokens, edits), evidence.language
    tokens, corrections = tokenise(text, language), evidence.corrections()
    for edit in sorted((e for e in edits if e in corrections), key=lambda each: -each.start):
        grown = sum(len(e.words) - (e.stop - e.start) for e in edits if e.start < edit.start)
        new = tokens[edit.start + grown :][: len(edit.words)]
        if new and is_content(new[0].word.key, language) and has_articles(language):
            text = _agreeing(evidence, text, (new[0].start, new[-1].end), scorer)
    return text


def _agreeing(evidence: Evidence, text: str, noun: Span, scorer: Scorer | None) -> str:
    """Where the noun's ending does not tell its gender, the model chooses."""
    language = evidence.language
    is_told = gender_of(text[noun[0] : noun[1]], language)[1]
    texts = dict.fromkeys(
        next((text[:a] + new + text[b:] for a, b, new in splices), text)
        for gender in ["", *([] if is_told else genders(language))]
        for splices in [articles_before(text, noun, language, gender)]
    )
    pairs = [(evidence.source.text, each) for each in texts]
    scores = scorer.word_scores(pairs) if scorer and len(pairs) > 1 else []
    return pairs[max(range(len(scores)), key=lambda at: scores[at].sum(), default=0)][1]


def evidence_for(
    resources: Resources,
    source: Source,
    approved: Mapping[str, str],
    variants: Sequence[Candidate],
    own: Chart | None,
) -> Evidence:
    """`own` is the chart of the trained engine alone."""
    model, language = resources.model, resources.target_language
    models = {**resources.other_models, language: model} if model else {}
    others = [
        OtherLanguage(words_of(text, pivot.source_language), pivot, Opinion.of_chart(chart))
        for text, pivot, chart in pivoted(models, approved, language)
    ]
    opinion = Opinion.of_chart(own) if model and own else None
    return Evidence(
        source, language, variants, Knowledge(model, opinion, others, resources.post_edits)
    )
