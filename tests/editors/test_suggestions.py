"""Help on any word, the links between words, the preview, and the order by doubt."""

import re
from urllib.parse import unquote

from django.urls import reverse

from tests.editors.test_workbench import get, post
from tests.station import client_of, target_of
from translation.models import Cause, State
from translation.services.files import documents
from translation.services.resources import termbase
from translation.services.revising import editing, listing


def asked(client, name, target, words):
    start = target.text.index(words)
    answer = post(client, name, target, text=target.text, start=start, end=start + len(words))
    html = answer.json().get("menu") or "".join(answer.json()["entries"])
    return [unquote(each) for each in re.findall(r'data-fitted="([^"]*)"', html)]


def test_words_without_a_choice_point_have_the_charts_alternatives(document, admin):
    target, choice = next(
        (target, choice)
        for target in document.targets.order_by("position", "language")
        for choice in target.reading["choices"]
        if not choice["shared"]
    )
    document.targets.update(reading=None)
    offered = asked(
        client_of(admin), "options", target, target.text[choice["start"] : choice["end"]]
    )
    assert choice["options"][0]["text"] in offered


def test_a_cursor_in_a_choice_point_finds_its_meanings(document, french):
    offered = asked(client_of(french), "options", target_of(document, "fr"), "nêt")
    assert "guichets" in offered
    assert len(offered) == len(set(offered))


def test_the_termbase_joins_for_the_source_word_alone(document, french):
    termbase.add_term(document.project, "room", "fr", "local", "", "allowed")
    termbase.add_term(document.project, "room", "fr", "piaule", "", "forbidden")
    target, client = target_of(document, "fr"), client_of(french)
    offered = asked(client, "lexicon-options", target, "salle")
    assert ("local" in offered, "piaule" in offered) == (True, False)
    assert "local" not in asked(client, "lexicon-options", target, "trois")


def test_an_alternative_is_a_pick_that_leaves_typed_words_alone(document, french):
    target = target_of(document, "fr")
    target = editing.save_text(target, french, f"Attention : {target.text}", target.version)
    start = target.text.index("salle")
    sent = {"text": target.text, "start": start, "end": start + 5, "option": "halle"}
    assert post(client_of(french), "pick", target, **sent).status_code == 422
    post(client_of(french), "pick", target, **sent, origin="model")
    revision = target.revisions.first()
    assert (revision.text, revision.cause) == (target.text.replace("salle", "halle"), Cause.PICKED)
    assert post(client_of(french), "pick", target, **sent, origin="model").status_code == 422


def test_words_are_linked_to_their_source_after_typing_too(document, french):
    target = target_of(document, "fr")
    editing.save_text(target, french, f"Oh ! {target.text}", target.version)
    answer = client_of(french).get(reverse("word-links", args=[target.pk])).json()
    source, text = target.segment.source, answer["text"]
    pairs = {(source[slice(*one)], text[slice(*other)]) for one, other in answer["links"]}
    assert {("windows", "fenêtres"), ("three", "trois"), ("room", "salle")} <= pairs


def test_the_preview_has_the_paragraphs_and_shows_the_source_where_nothing_is(bare_project, admin):
    page = b"<h1>Trains</h1><p>They <b>run</b>. They stop.</p><ul><li>Often</li></ul>"
    document = documents.add_document(bare_project, "a.html", page, admin)
    editing.save_text(target_of(document, "de", 2), admin, "Sie <g1>fahren</g1>.", 0)
    title, prose, item = (
        get(admin, "workbench-paragraphs", document).json()["html"].split("<p ")[1:]
    )
    assert ("as-title" in title, "as-item" in item) == (True, True)
    assert '<span class="styled bold">fahren</span>' in prose
    assert re.search(r'data-at="3" class="untranslated"[^>]*>They stop', prose)


def test_a_software_string_shows_its_key_and_note(bare_project, admin):
    catalogue = b'#. On the door\nmsgctxt "door.open"\nmsgid "Open"\nmsgstr ""\n'
    document = documents.add_document(bare_project, "a.po", catalogue, admin)
    page = get(admin, "workbench", document).text
    assert (">door.open</code>" in page, ">On the door</p>" in page) == (True, True)


def test_drafts_can_be_listed_by_doubt_a_window_at_a_time(document, german, monkeypatch):
    monkeypatch.setattr(listing, "PAGE", 2)
    for position, doubt in enumerate([0, 0.9, 0], 1):
        document.targets.filter(position=position).update(doubt=doubt)
    page = get(german, "workbench", document, show="by-doubt").text
    rows = re.findall(r'data-position="(\d+)" data-rank="(\d+)"', page)
    assert [position for position, _ in rows] == ["2", "1"]
    (last,) = get(german, "workbench-rows", document, show="by-doubt", after=rows[1][1]).json()[
        "rows"
    ]
    assert 'data-position="3"' in last


def test_a_manager_sees_the_words_that_will_change_before_assigning(document, admin):
    document.targets.update(words=10, doubt=0.3)
    french = document.targets.filter(language="fr")
    french.filter(position=1).update(state=State.CONFIRMED)
    french.filter(position=2).update(state=State.EMPTY)
    page = client_of(admin).get(reverse("plan", args=[document.pk])).text
    assert re.findall(r'by-doubt">([^<]*)', page) == ["13 of 20", "9 of 30"]
