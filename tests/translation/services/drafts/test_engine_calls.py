import shutil

import pytest

from tests.station import GUIDE, WINDOWS, client_of, pick, run_jobs, target_of
from tests.translation.engines.loopback import Answer, as_deepl
from tests.translation.services.drafts.steps import confirm, drafted, drafts, options
from translation.formats.units import Unit
from translation.models import Decision, Job, JobKind, JobState, Scope
from translation.models.engine import OutsideEngine
from translation.services.drafts import engine_backlog, engine_calls, engines
from translation.services.files import documents, versions
from translation.services.learning import training
from translation.services.managing import projects
from translation.services.resources import memory, memory_upkeep
from translation.services.system import jobs
from translation.tasks import HANDLERS

LINES = GUIDE.splitlines()


def sent(server):
    return [text for asked in server.asked for text in asked.json["text"]]


def test_no_text_leaves_until_the_engine_is_on_for_that_project_and_language(
    server, deepl, bare_project, admin
):
    engines.switch_engine(projects.create_project("Other", "en", ["de"]), deepl, ["de"])
    document = drafted(bare_project, admin, GUIDE)
    assert not server.asked

    engines.switch_engine(bare_project, deepl, ["de"])
    run_jobs()
    assert sent(server) == LINES
    assert drafts(document, "de") == [f"DE {line}" for line in LINES]
    assert drafts(document, "fr") == ["", "", ""]
    assert target_of(document, "de").chart.origin == "DeepL"

    engines.switch_engine(bare_project, deepl, [])
    run_jobs()
    assert drafts(document, "de") == ["", "", ""]


def test_switching_off_calls_off_what_is_waiting(server, deepl, bare_project, admin):
    engines.switch_engine(bare_project, deepl, ["de"])
    documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)
    jobs.run(Job.objects.get(kind=JobKind.DRAFT).pk, HANDLERS)
    assert engine_backlog.outstanding(bare_project).waiting == {"DeepL": 3}
    engines.switch_engine(bare_project, deepl, [])
    run_jobs()
    assert not server.asked


def test_the_model_drafts_before_the_engine_is_asked(server, deepl, project, admin):
    engines.switch_engine(project, deepl, ["de"])
    document = documents.add_document(project, "guide.txt", GUIDE.encode(), admin)
    while job := Job.objects.filter(state=JobState.QUEUED, kind=JobKind.DRAFT).first():
        jobs.run(job.pk, HANDLERS)
    assert "Fenster" in drafts(document, "de")[0]
    assert not server.asked


def test_no_text_is_paid_for_twice(server, chat, document, admin, french):
    project, reply = document.project, "Das Museum liegt gleich neben dem Bahnhof."
    server.replies[LINES[2]] = [reply]
    engines.switch_engine(project, chat, ["de"])
    run_jobs()
    assert len(server.asked) == 3

    drafted(project, admin, GUIDE, "copy.txt")
    pick(target_of(document, "fr"), french, "guichets")
    confirm(target_of(document, "fr", 2), french, "Le train part le matin.")
    training.activate(project, project.model)
    engines.switch_engine(project, chat, [])
    run_jobs()
    assert drafts(document, "de")[2] != reply
    engines.switch_engine(project, chat, ["de"])
    run_jobs()
    assert drafts(document, "de")[2] == reply
    assert len(server.asked) == 3


def test_a_changed_source_is_asked_about_anew(server, deepl, bare_project, admin):
    engines.switch_engine(bare_project, deepl, ["de"])
    document = drafted(bare_project, admin, GUIDE)
    versions.add_version(document, "text.txt", GUIDE.replace("morning", "evening").encode(), admin)
    run_jobs()
    assert sent(server)[3:] == ["The train leaves in the evening."]
    assert drafts(document, "de")[1] == "DE The train leaves in the evening."


def test_the_prompt_has_terms_matches_decisions_and_other_languages(server, chat, document, french):
    project, target = document.project, target_of(document, "fr")
    unit = Unit("There are three windows in the hall.", "In der Halle gibt es drei Fenster.")
    memory_upkeep.add_units(memory.own_memory(project), "de", [unit], "old.tmx")
    pick(target, french, "guichets")
    confirm(target, french, "Il y a trois guichets dans la salle.")
    engines.switch_engine(project, chat, ["de"])
    run_jobs()
    prompt = next(each for each in server.prompts if each["text"] == WINDOWS)
    assert {"Fenster", "Schalter"} <= {term["target"] for term in prompt["terms"]}
    assert prompt["memory"] == [{"source": unit.source, "translation": unit.target}]
    assert any("“windows”" in each and "ticket" in each for each in prompt["decisions"])
    assert prompt["approved"] == {"French": "Il y a trois guichets dans la salle."}


def test_a_form_of_address_for_the_project_reaches_a_new_document(
    server, deepl, bare_project, admin
):
    name = "fact:address"
    fact = {"variable": name, "topic": name, "kind": "fact", "value": "familiar", "author": admin}
    Decision.objects.create(
        project=bare_project, scope=Scope.PROJECT, shared=True, stated=True, **fact
    )
    engines.switch_engine(bare_project, deepl, ["de"])
    drafted(bare_project, admin, "Can you wait?")
    assert server.asked[0].json["formality"] == "prefer_less"


def test_a_failing_engine_blocks_no_other_and_can_be_retried(
    server, deepl, chat, bare_project, admin, german
):
    working = server.respond
    server.respond = lambda asked: Answer(status=456) if "text" in asked.json else working(asked)
    for engine in (deepl, chat):
        engines.switch_engine(bare_project, engine, ["de"])
    document = drafted(bare_project, admin, GUIDE)
    assert drafts(document, "de") == [f"Chat {line}" for line in LINES]
    page = client_of(admin).get(f"/projects/{bare_project.pk}/drafting/").text
    assert "did not translate 3 segments into German" in page
    assert "used up its quota" in page

    drafted(bare_project, admin, "One more.", "more.txt")
    assert sum("text" in asked.json for asked in server.asked) == 1  # it is left to rest

    server.respond = working
    client_of(german).post(f"/projects/{bare_project.pk}/engines/{deepl.pk}/retry/")
    run_jobs()
    assert drafts(document, "de") == [f"DE {line}" for line in LINES]
    assert not engine_backlog.outstanding(bare_project).failures


def test_one_refused_segment_does_not_stop_the_rest(server, deepl, bare_project, admin):
    server.respond = lambda a: Answer(status=413) if LINES[1] in a.json["text"] else as_deepl(a)
    engines.switch_engine(bare_project, deepl, ["de"])
    document = drafted(bare_project, admin, GUIDE)
    assert drafts(document, "de") == [f"DE {LINES[0]}", "", f"DE {LINES[2]}"]
    (failure,) = engine_backlog.outstanding(bare_project).failures
    assert (failure.segments, failure.message) == (1, "The text is too long for the service.")


def test_the_order_gives_the_draft_until_revisors_keep_another_engine(
    server, deepl, chat, bare_project, admin
):
    lines = [f"The train number {n} leaves from the old station today." for n in range(12)]
    better = [f"Der Zug Nummer {n} fährt heute vom alten Bahnhof ab." for n in range(12)]
    server.replies = {line: [text] for line, text in zip(lines, better, strict=True)}
    chatting = server.respond
    worse = "Die Bahn Nummer {} verlässt heute die alte Station."
    server.respond = lambda asked: (
        {"translations": [{"text": worse.format(t.split()[3])} for t in asked.json["text"]]}
        if "text" in asked.json
        else chatting(asked)
    )
    for engine in (chat, deepl):
        engines.switch_engine(bare_project, engine, ["de"])
    document = drafted(bare_project, admin, "\n".join(lines))
    assert drafts(document, "de") == better
    assert ["DeepL"] in options(target_of(document, "de")).values()

    engines.move_up(deepl.uses.get())
    run_jobs()
    assert drafts(document, "de")[-1] == worse.format(11)
    for position in range(1, 10):
        confirm(target_of(document, "de", position), admin, better[position - 1])
    assert drafts(document, "de")[10] == better[10]  # the one after the revisor's next
    page = client_of(admin).get(f"/projects/{bare_project.pk}/drafting/").text
    assert "had 100% of 99 confirmed words right" in page


@pytest.mark.skipif(not shutil.which("apertium"), reason="needs apertium and apertium-eng-spa")
def test_apertium_drafts_the_language_that_it_has_and_says_which_it_lacks(admin):
    project = projects.create_project("Guide", "en", ["es", "cs"])
    apertium = engines.save_engine(OutsideEngine(kind="apertium"), "Apertium", {})
    engines.switch_engine(project, apertium, ["es", "cs"])
    document = drafted(project, admin, "The house is big.")
    assert drafts(document, "es") == ["La casa es grande."]
    assert [each.languages for each in engine_backlog.outstanding(project).failures] == [["cs"]]


def test_a_hanging_server_is_named_and_gives_way_to_a_new_address(
    server, chat, bare_project, admin, monkeypatch
):
    monkeypatch.setattr("translation.engines.web_service._WATCH_SECONDS", 0.01)
    server.script = [Answer(status=504), Answer(manner="silent")]
    watch, shown = engine_calls._watch, []

    def admin_looks_on(*arguments):
        watch(*arguments)
        if not server.script and engine_backlog.outstanding(bare_project).delays:
            shown.append(client_of(admin).get(bare_project.get_absolute_url()).text)
            engines.save_engine(chat, "Chat", {"address": f"{server.url}/new", "model": "small"})

    monkeypatch.setattr(engine_calls, "_watch", admin_looks_on)
    engines.switch_engine(bare_project, chat, ["de"])
    document = drafted(bare_project, admin, "Yes.")
    assert "is being tried again.</strong> The service has a fault of its own" in shown[0]
    assert [each.path.startswith("/new") for each in server.asked] == [False, False, True]
    assert drafts(document, "de") == ["Chat Yes."]
