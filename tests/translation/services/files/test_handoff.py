import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from engine.errors import InputError
from tests.station import client_of, run_jobs, target_of
from tests.translation.formats.documents import trips
from tests.translation.services.files.test_versions import FIRST, french_of, write
from translation.formats import documents as formats
from translation.models import Cause, State
from translation.services.files import documents, handoff, versions
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.revising import review
from translation.services.targets import save_target


def test_only_what_the_freelancer_changed_comes_back(bare_project, admin):
    document = documents.add_document(bare_project, "a.txt", FIRST.encode(), admin)
    for position, text in enumerate(["Un.", "Deux.", "Trois."], 1):
        write(document, position, text, admin)
    name, data = handoff.hand_off(document, "fr")
    write(document, 2, "Corrigé ici.", admin)
    review.approve(target_of(document, "fr", 3), admin)
    data, warnings = data.replace(b"Un.", b"Premier.").replace(b"Trois.", b"Tiers."), []
    assert handoff.take_back(document, "fr", name, data, admin, warnings.append) == 1
    assert french_of(document) == [
        ("Premier.", State.CONFIRMED),
        ("Corrigé ici.", State.CONFIRMED),
        ("Trois.", State.APPROVED),
    ]
    assert warnings == ["Segment 3 was left out. It has been approved here."]
    assert target_of(document, "fr", 3).revisions.first().text == "Tiers."
    with pytest.raises(InputError, match="into fr, not de"):
        handoff.take_back(document, "de", name, data, admin, warnings.append)


def test_a_hand_off_can_come_back_after_a_new_version(bare_project, admin):
    document = documents.add_document(bare_project, "a.txt", b"Good morning.", admin)
    name, data = handoff.hand_off(document, "fr")
    versions.add_version(document, "a.txt", b"Welcome.\nGood morning.", admin)
    data = data.replace(b"</source>", b'</source><target state="final">Bonjour.</target>')
    handoff.take_back(document, "fr", name, data, admin, pytest.fail)
    assert french_of(document) == [("", State.EMPTY), ("Bonjour.", State.CONFIRMED)]


DRAFT, TRANSLATED = formats.State.DRAFT, formats.State.TRANSLATED


def filled_in(data, *targets):
    """The hand-off as another tool gives it back."""
    return trips.write(data, "a.xlf", [formats.Target(*each) for each in targets])


@pytest.fixture
def greeting(bare_project, admin):
    return documents.add_document(bare_project, "a.txt", b"Good morning.", admin)


def put(document, user, text, state):
    if state == State.DRAFT:
        save_target(target_of(document, "fr"), text, state, Cause.DRAFTED)
    else:
        write(document, 1, text, user, confirm=state == State.CONFIRMED)


@pytest.mark.parametrize(
    ("sent", "here", "back", "stands", "clashes"),
    [
        # Only one side has changed.
        (("A.", "draft"), None, ("A.", TRANSLATED), ("A.", "confirmed"), False),
        (("A.", "draft"), ("B.", "draft"), ("A.", TRANSLATED), ("A.", "confirmed"), False),
        (("A.", "draft"), ("B.", "draft"), ("A.", DRAFT), ("B.", "draft"), False),
        (("A.", "draft"), ("B.", "edited"), ("A.", DRAFT), ("B.", "edited"), False),
        (("A.", "edited"), None, ("C.", DRAFT), ("C.", "edited"), False),
        (("A.", "confirmed"), ("B.", "confirmed"), ("A.", TRANSLATED), ("B.", "confirmed"), False),
        # Both have, alike or not.
        (("A.", "draft"), ("B.", "edited"), ("B.", TRANSLATED), ("B.", "confirmed"), False),
        (("A.", "draft"), ("B.", "confirmed"), ("A.", TRANSLATED), ("B.", "confirmed"), True),
        (("A.", "draft"), ("A.", "confirmed"), ("C.", TRANSLATED), ("A.", "confirmed"), True),
        (("A.", "edited"), ("B.", "edited"), ("C.", DRAFT), ("B.", "edited"), True),
    ],
)
def test_three_ways(greeting, admin, french, sent, here, back, stands, clashes):
    put(greeting, french, *sent)
    name, data = handoff.hand_off(greeting, "fr")
    if here:
        put(greeting, french, *here)
    for _ in ("once", "again"):
        warnings = []
        handoff.take_back(greeting, "fr", name, filled_in(data, back), admin, warnings.append)
        assert french_of(greeting) == [stands]
        assert ["Segment 1 clashes" in each for each in warnings] == [True] * clashes
    target = target_of(greeting, "fr")
    kept = target.revisions.filter(cause=Cause.SET_ASIDE).values_list("text", flat=True)
    assert (list(kept), target.comment_count) == ([back[0]] * clashes, clashes)


def test_a_wording_that_the_segment_once_had_arrives(greeting, admin):
    write(greeting, 1, "Bonjour.", admin)
    write(greeting, 1, "Salut.", admin)
    name, data = handoff.hand_off(greeting, "fr")
    back = data.replace(b"Salut.", b"Bonjour.")
    assert handoff.take_back(greeting, "fr", name, back, admin, pytest.fail) == 1
    assert french_of(greeting) == [("Bonjour.", State.CONFIRMED)]


def test_a_segment_that_was_sent_back_is_not_confirmed_unchanged(greeting, admin, reviewer):
    write(greeting, 1, "Salut.", admin, confirm=False)
    name, data = handoff.hand_off(greeting, "fr")
    review.send_back(write(greeting, 1, "Salut.", admin), reviewer, "Too familiar")
    back, warnings = filled_in(data, ("Salut.", TRANSLATED)), []
    handoff.take_back(greeting, "fr", name, back, admin, warnings.append)
    assert "Too familiar" in warnings[0]
    assert french_of(greeting) == [("Salut.", State.EDITED)]
    assert b"Too familiar</note>" in handoff.hand_off(greeting, "fr").data


def test_a_file_that_does_not_say_what_went_out_undoes_nothing(greeting, admin):
    put(greeting, admin, "A.", State.DRAFT)
    name, data = handoff.hand_off(greeting, "fr")
    data, warnings = re.sub(rb' extradata="[^"]*"', b"", data), []
    write(greeting, 1, "B.", admin)
    for state in (DRAFT, TRANSLATED):
        back = filled_in(data, ("A.", state))
        handoff.take_back(greeting, "fr", name, back, admin, warnings.append)
    assert (french_of(greeting), len(warnings)) == ([("B.", State.CONFIRMED)], 1)


@pytest.mark.parametrize(
    ("languages", "label"),
    [
        (["pt-PT", "pt-BR"], "pt-BR"),
        (["pt-BR", "pt"], "pt"),
        (["zh-Hans", "zh-Hant"], "zh-Hant"),
        (["zh-Hans", "zh-Hant"], "zh-TW"),
        (["de", "fr"], "fr-FR"),
    ],
)
def test_the_files_language_decides(admin, make_member, languages, label):
    project = projects.create_project("Varieties", "en", languages)
    document = documents.add_document(project, "a.txt", b"Good morning.", admin)
    other, own = languages
    data = handoff.hand_off(document, own).data.replace(f'"{own}"'.encode(), f'"{label}"'.encode())
    data = data.replace(b"</source>", b"</source><target>Text.</target>")

    def take_back(user):
        sent = {"file": SimpleUploadedFile("back.xlf", data), "language": other}
        page = client_of(user).post(document.get_absolute_url(), sent, follow=True).text
        run_jobs()
        return page, dict(document.targets.values_list("language", "text"))

    stranger = make_member("stranger")
    accounts.set_member(project, stranger, "revisor", [other])
    page, texts = take_back(stranger)
    assert ("which you do not revise" in page, texts) == (True, {other: "", own: ""})
    assert take_back(admin)[1] == {other: "", own: "Text."}
