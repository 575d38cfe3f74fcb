import json

from tests.translation.services.drafts.steps import drafted, drafts
from translation.services.decisions import questions
from translation.services.drafts import engines

TRAINED, SURGEON = "She trained in Lyon.", "The surgeon came."


def german_and_topics(project, user, chat, server, *file):
    server.replies = {TRAINED: ["Sie lernte in Lyon."], SURGEON: ["Der Chirurg kam."]}
    engines.switch_engine(project, chat, ["de"])
    document = drafted(project, user, *file)
    return drafts(document, "de")[1], [each.topic for each in questions.of_document(document, user)]


def test_the_segment_before_tells_a_gender_and_nobody_is_asked(bare_project, admin, chat, server):
    found = german_and_topics(bare_project, admin, chat, server, f"{TRAINED}\n\n{SURGEON}\n")
    assert found == ("Die Chirurgin kam.", [])


def test_one_string_of_a_catalogue_tells_nothing_of_the_next(bare_project, admin, chat, server):
    catalogue = json.dumps({"a": TRAINED, "b": SURGEON})
    found = german_and_topics(bare_project, admin, chat, server, catalogue, "en.json")
    assert found == ("Der Chirurg kam.", ["fact:gender:surgeon"])
