import json

import pytest
from hypothesis import HealthCheck, assume, given, settings

from engine.chart.building import Anchored, ChartBuilder
from engine.chart.contexts import Context
from engine.chart.graph import NoReading, SourceText
from engine.chart.variables import Decision, Variable
from engine.selection.choice_points import MOST_OPTIONS
from engine.selection.draft import Draft
from engine.selection.selection import Selection
from engine.text.tokens import Word
from tests.engine.kay import her_face
from tests.engine.small_charts import assignments, sketches

STATED_BONUS = 3
SENSE = Variable.at("sense", 4, 10, ("wall", "counter"))
WALL, COUNTER = (Decision(SENSE.name, value) for value in SENSE.values)


def window(values=SENSE.values):
    builder = ChartBuilder(SourceText("The window is <g1>shut</g1>.", (0,)), "fr")
    root, noun = builder.node(), builder.node()
    wordings = {"wall": ("la fenêtre", "fermée", 0), "counter": ("le guichet", "fermé", -9)}
    shut = builder.node()
    for value in values:
        phrase, adjective, score = wordings[value]
        words = [
            Anchored(Word.of(word), at) for word, at in zip(phrase.split(), (0, 4), strict=True)
        ]
        context = Context.of(SENSE, value)
        builder.add(noun, words, score=score, context=context, origins=("termbase",))
        builder.add(shut, [Anchored(Word.of(adjective), 18)], context=context)
    builder.add(root, [noun, Anchored(Word.of("est"), 11), shut, Anchored(Word.of(".", ""), 27)])
    return builder.build(root)


def offers(draft):
    return {
        draft.text[c.start : c.end]: [option.text for option in c.options] for c in draft.choices
    }


def pick(selection, draft, text):
    choice, option = next((c, o) for c in draft.choices for o in c.options if o.text == text)
    return selection.pick(draft, choice, option)


@settings(max_examples=200)
@given(sketches(), assignments)
def test_draft_and_choice_points_match_brute_force(sketch, assignment):
    chart = sketch.chart()
    stated = {v.name: assignment[v.name] for v in chart.variables if v.name in assignment}
    assume(sketch.readings(stated))
    decisions = [Decision(*each) for each in stated.items()]
    draft = Selection(chart, decisions).draft()
    assert draft.count == len(sketch.readings(stated))
    # A wording that shows the stated value may overtake a neutral one.
    scores = sketch.best_by_wording(stated, bonus=STATED_BONUS)
    assert scores[tuple(draft.text.lower().split())] == max(scores.values())
    ends = [end for choice in draft.choices for end in (choice.start, choice.end)]
    assert ends == sorted(ends)
    for choice in draft.choices:
        wordings = [draft.text[choice.start : choice.end], *(each.text for each in choice.options)]
        assert 1 < len(set(wordings)) == len(wordings) <= MOST_OPTIONS + 1
        for option in choice.options:
            allowed = stated | {each.variable: each.value for each in option.decisions}
            readings = (
                " ".join(words)
                for words, _ in sketch.readings(allowed if not option.ruled_out else {})
            )
            assert any(option.text.lower() in reading for reading in readings)


@settings(max_examples=15, suppress_health_check=list(HealthCheck))
@given(sketches(contexts=False))
@pytest.mark.slow
def test_a_close_rival_in_one_word_makes_a_choice_point(sketch):
    draft, scores = Selection(sketch.chart()).draft(), sketch.best_by_wording()
    best = tuple(draft.text.lower().split())
    rivals = [
        words
        for words, score in scores.items()
        if len(words) == len(best)
        and sum(a != b for a, b in zip(words, best, strict=True)) == 1
        and score > scores[best] - 0.5
    ]
    assume(rivals)
    assert draft.choices


def test_a_pick_brings_agreement_and_earlier_picks_stay():
    selection = Selection(her_face())
    draft = selection.draft()
    assert draft.text == "Sa figure paraissait être devenue plus petite"
    draft = pick(selection, pick(selection, draft, "semblait"), "Son visage")
    assert draft.text == "Son visage semblait être devenu plus petit"
    assert [draft.text[start:end] for start, end in draft.pins] == ["Son visage", "semblait"]
    assert pick(selection, draft, "Sa figure").text == "Sa figure semblait être devenue plus petite"


def test_typed_text_has_choice_points_and_a_pick_leaves_the_typing_alone():
    selection = Selection(her_face())
    draft = selection.review("Sa figure avait l'air d'être devenue bien plus maigre")
    assert offers(draft)["Sa figure"] == ["Son visage"]
    picked = pick(selection, draft, "Son visage")
    assert picked.text == "Son visage avait l'air d'être devenu bien plus maigre"


def test_another_sense_is_offered_however_unlikely_and_says_what_it_settles():
    selection = Selection(window())
    draft = selection.draft()
    choice = draft.choices[0]
    assert offers(draft)["La fenêtre"] == ["Le guichet"]
    assert (choice.shared, choice.decisions, choice.options[0].decisions) == (
        True,
        (WALL,),
        (COUNTER,),
    )
    assert choice.options[0].origins == ("termbase",)
    assert pick(selection, draft, "Le guichet").text == "Le guichet est <g1>fermé</g1>."


def test_what_a_decision_rules_out_stays_one_pick_away():
    selection = Selection(window(), [COUNTER])
    draft = selection.draft()
    assert (draft.text, draft.count) == ("Le guichet est <g1>fermé</g1>.", 1)
    assert draft.choices[0].options[0].ruled_out
    assert pick(Selection(window(), [WALL]), draft, "La fenêtre").text.endswith("fermée</g1>.")


def test_an_inferred_decision_only_leans():
    def draft(confidence):
        return Selection(window(), [Decision(SENSE.name, "counter", False, confidence)]).draft()

    assert draft(0.1).text.startswith("La fenêtre")
    assert draft(0.95).text.startswith("Le guichet")
    assert draft(0.95).count == 2


def test_a_decision_without_a_reading_is_reported_and_a_strangers_is_ignored():
    with pytest.raises(NoReading):
        Selection(window(["wall"]), [COUNTER])
    assert (
        Selection(window(), [Decision("sense@0-1", "x"), Decision(SENSE.name, "gone")])
        .draft()
        .count
        == 2
    )


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Les guichets sont clos.", ["counter"]),
        ("La fenêtre est close.", ["wall"]),
        ("Non.", []),
        ("", []),
    ],
)
def test_typed_text_implies_decisions(text, values):
    implied = Selection(window(), [WALL]).implied(text)
    assert [decision.value for decision in implied] == values
    assert all(not decision.stated and 0.5 < decision.confidence <= 1 for decision in implied)


@pytest.mark.parametrize(
    ("prefix", "rest"),
    [
        ("", "Sa figure paraissait être devenue plus petite"),
        ("So", "n visage paraissait être devenu plus petit"),
        ("Son visage s", "emblait être devenu plus petit"),
        ("Son visage ", "paraissait être devenu plus petit"),
        ("Son beau visage avait l'air d'être ", "devenu plus petit"),
        ("Sa figure semblait être devenue plus maigre", ""),
    ],
)
def test_any_prefix_is_continued(prefix, rest):
    assert Selection(her_face()).complete(prefix) == rest


def test_completion_gives_the_codes_that_are_still_wanted():
    selection = Selection(window(), [COUNTER])
    assert selection.complete("Le guichet") == " est <g1>fermé</g1>."
    assert selection.complete("Le guichet est <g1>f") == "ermé</g1>."
    assert selection.complete("<g1>Le</g1> guichet est ") == "fermé."


def test_a_draft_survives_json():
    selection = Selection(window())
    draft = pick(selection, selection.draft(), "Le guichet")
    assert Draft.from_json(json.loads(json.dumps(draft.to_json()))) == draft


def test_address_is_marked_once_and_only_until_it_is_settled():
    address = Variable("fact:address", "fact", ("formal", "familiar"))
    builder = ChartBuilder(SourceText("Come and then please just look", (0,)), "fr")
    root, verbs = builder.node(), [builder.node(), builder.node()]
    for verb, anchor, stem in zip(verbs, (0, 26), ("entre", "regarde"), strict=True):
        for value, ending, score in (("formal", "z", 0), ("familiar", "", -9)):
            word = Anchored(Word.of(stem + ending), anchor)
            builder.add(verb, [word], score=score, context=Context.of(address, value))
    between = [Anchored(Word.of(word), 5) for word in ["et", "puis", "un", "peu", "plus", "tard"]]
    builder.add(root, [verbs[0], *between, verbs[1]])
    chart = builder.build(root)

    def marks(*decisions):
        return [choice.marked for choice in Selection(chart, decisions).draft().choices]

    assert marks() == [True, False]
    assert marks(Decision(address.name, "formal")) == [False, False]
