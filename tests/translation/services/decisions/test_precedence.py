"""The order in which different people decide does not change the result."""

import random

import pytest
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from tests.deciding import (
    ADDRESS,
    TICKET,
    WALL,
    WINDOW,
    access_of,
    add_leaflet,
    answer,
    confirm,
    latest,
)
from tests.station import run_jobs, target_of
from translation.models import Decision, Scope
from translation.services.decisions import conflicts, deciding
from translation.services.decisions.precedence import prevailing
from translation.services.revising import editing

VALUES = {WINDOW: [TICKET, WALL], ADDRESS: ["formal", "familiar"]}
TYPED = ["Si tu as besoin d'aide, demande au guichet.", "Demandez de l'aide à la fenêtre."]
PLACE = 2  # the segment that raises both

ACTIONS = {
    "french": ["confirm", "answer", "answer", "rescope", "undo"],
    "german": ["pick", "pick", "answer", "rescope", "undo"],
    "expert": ["answer", "answer", "rescope", "undo"],
    "manager": ["rule", "undo"],
}
CASES = 6


def two_orders(rng):
    """Each person's own steps keep their order. The workers catch up at any moment."""

    def step(actions):
        topic = rng.choice([WINDOW, WINDOW, ADDRESS])
        return rng.choice(actions), topic, rng.randrange(2), rng.choice(Scope.values)

    plans = {who: [step(own) for _ in range(len(own) // 2 + 1)] for who, own in ACTIONS.items()}
    turns = [who for who, plan in plans.items() for _ in plan] + ["workers"] * 2
    return plans, rng.sample(turns, len(turns)), rng.sample(turns, len(turns))


def pick_sense(document, user, value):
    if target_of(document, "de", PLACE).reading is None:
        run_jobs()
    target = target_of(document, "de", PLACE)
    for choice in target.reading["choices"]:
        span = (choice["start"], choice["end"])
        for option in [choice | {"text": target.text[slice(*span)]}, *choice["options"]]:
            if [each["value"] for each in option["decisions"]] == [value]:
                return editing.pick(target, user, target.text, span, option["text"])
    raise AssertionError(f"No option means {value}")


def act(document, user, action, topic, side, scope):
    access = access_of(user, document)
    if action in ("answer", "rule"):
        decision = answer(document, user, topic, VALUES[topic][side], scope, PLACE)
        if action == "rule":
            deciding.settle(access, decision)
    elif action == "pick":
        pick_sense(document, user, VALUES[WINDOW][side])
    elif action == "confirm":
        confirm(document, "fr", user, TYPED[side], PLACE)
    elif action == "undo" and latest(user):
        deciding.undo(access, latest(user))
    elif latest(user) and latest(user).possible_scopes:
        deciding.rescope(access, latest(user), scope)


def result(document, people, plans, order):
    steps = {who: iter(plan) for who, plan in plans.items()}
    with transaction.atomic():
        for who in order:
            run_jobs() if who == "workers" else act(document, people[who], *next(steps[who]))
        run_jobs()
        targets = [
            (t.state, t.text if t.is_untouched else None, t.contradiction, t.disputed)
            for t in document.targets.order_by("pk")
        ]
        disputes = {
            frozenset((each.about, each.author_id, each.value) for each in conflict.decisions)
            for conflict in conflicts.of_document(document)
        }
        transaction.set_rollback(True)
    return targets, disputes


@pytest.mark.slow
def test_through_the_services(project, admin, french, german, expert, manager):
    document = add_leaflet(project, admin)
    people = {"french": french, "german": german, "expert": expert, "manager": manager}
    results = []
    for seed in range(CASES):
        plans, first, second = two_orders(random.Random(seed))
        results.append(result(document, people, plans, first))
        assert result(document, people, plans, second) == results[-1], seed
    assert any(disputes for _, disputes in results)
    assert len({str(targets) for targets, _ in results}) > 3


@given(st.data(), st.lists(st.tuples(*map(st.sampled_from, (Scope, "abc")), st.booleans())))
def test_in_the_rule_itself(data, made):
    decisions = [
        Decision(pk=n, author_id=n, language="fd"[n % 2], scope=scope, value=value, ruling=ruling)
        for n, (scope, value, ruling) in enumerate(made, 1)
    ]
    outcome = prevailing(decisions, "f")
    assert prevailing(data.draw(st.permutations(decisions)), "f") == outcome
    assert len({decision.value for decision in outcome.holding}) <= 1
