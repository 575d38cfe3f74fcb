import pytest

from engine.errors import InputError
from tests.station import target_of
from tests.translation.services.files.test_versions import FIRST, french_of, write
from translation.models import State
from translation.services.files import documents, handoff, versions
from translation.services.revising import review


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
    with pytest.raises(InputError, match="into fr, not de"):
        handoff.take_back(document, "de", name, data, admin, warnings.append)


def test_a_hand_off_can_come_back_after_a_new_version(bare_project, admin):
    document = documents.add_document(bare_project, "a.txt", b"Good morning.", admin)
    name, data = handoff.hand_off(document, "fr")
    versions.add_version(document, "a.txt", b"Welcome.\nGood morning.", admin)
    data = data.replace(b"</source>", b'</source><target state="final">Bonjour.</target>')
    handoff.take_back(document, "fr", name, data, admin, pytest.fail)
    assert french_of(document) == [("", State.EMPTY), ("Bonjour.", State.CONFIRMED)]
