from itertools import product
from random import Random

import pytest

from tests.station import client_of, run_jobs
from tests.translation.services.drafts.steps import drafted, drafts
from translation.services.learning import corpora, induction
from translation.services.resources import grammars

pytestmark = pytest.mark.slow

NOUNS = {"cat": "kamo", "dog": "dulu", "bird": "biri", "child": "nene", "fox": "fefo"}
VERBS = {"sees": "sati", "hears": "horu", "follows": "pelo"}
VERB_LAST = [
    (f"the {a} {verb} the {b}", f"{NOUNS[a]} {NOUNS[b]} {VERBS[verb]}")
    for a, verb, b in product(NOUNS, VERBS, NOUNS)
]


def learn(admin, project, pairs):
    if pairs:
        corpora.add_corpus(project, "Pairs", "fr", pairs)
    client, url = client_of(admin), f"/projects/{project.pk}/induction/"
    given = {"induction-language": "fr", "induction-method": "markers", "induction-pairs": 200}
    started = client.post(url, given).text
    run_jobs()
    return started, client.get(url).text


def test_a_grammar_is_learnt_scored_shown_with_examples_and_drafts(bare_project, admin):
    unseen, *pairs = VERB_LAST
    started, finished = learn(admin, bare_project, pairs)
    assert "<progress" in started
    assert "should help" in finished
    assert "<polyline" in finished

    grammar = bare_project.grammars.get()
    rules = client_of(admin).get(grammar.get_absolute_url()).context["rules"]
    assert (rules[0].source, rules[0].translation) in pairs
    grammars.switch_grammar(grammar, on=True)
    assert drafts(drafted(bare_project, admin, unseen[0]), "fr")[0].lower() == unseen[1]


def test_a_weak_grammar_is_called_so(bare_project, admin):
    random = Random(0)
    noise = [
        (source, " ".join(f"w{random.randrange(999)}x" for _ in range(3)))
        for source, _ in VERB_LAST[:15]
    ]
    assert "too weak to help" in learn(admin, bare_project, noise)[1]


def test_too_little_to_learn_from_is_explained(bare_project, admin):
    assert "no French to learn from" in learn(admin, bare_project, [])[0]
    assert "the corpus has 3" in learn(admin, bare_project, VERB_LAST[:3])[1]


def test_short_sentences_go_before_lone_words_and_long_ones():
    others = [("Yes", "Oui"), ("word " * 30, "mot")]
    chosen = induction.short_sentences([*others, *VERB_LAST[:5] * 2], 5)
    assert sorted(chosen) == sorted(VERB_LAST[:5])
