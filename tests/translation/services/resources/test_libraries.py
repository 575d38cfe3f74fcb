from decimal import Decimal

import pytest

from engine.errors import InputError
from tests.station import client_of, run_jobs, target_of
from tests.translation.api.conftest import Caller
from translation.formats.units import Unit
from translation.models import Role
from translation.services.files import documents
from translation.services.managing import libraries, projects, rates
from translation.services.people import accounts
from translation.services.resources import dictionaries, memory, memory_upkeep, termbase
from translation.services.revising import editing

SOURCE = "The train is late."


def library(name="Rail", language="fr", text="Le train est en retard.", **more):
    made = projects.create_project(name, "en", [language], is_library=True, **more)
    memory_upkeep.add_units(memory.own_memory(made), language, [Unit(SOURCE, text)], "secret.tmx")
    return made


def found(project, language="fr", text=SOURCE):
    return [(m.target, m.percent, m.origin) for m in memory.search(project, language, text)]


def terms(project):
    project.refresh_from_db()
    return [[t.text for t in c.usable_in("fr")] for c in termbase.termbase_of(project).concepts]


def test_nothing_is_seen_but_what_is_attached(bare_project, manager, tmp_path):
    rail = library()
    termbase.add_term(rail, "train", "fr", "rame")
    (path := tmp_path / "d.csv").write_text("en,fr\nlate,tardif\n")
    dictionaries.add_dictionary(rail, [path], "en", "fr")

    def seen():
        words = dictionaries.look_up(bare_project, "fr", "late").matches
        return [bool(each) for each in (terms(bare_project), found(bare_project), words)]

    assert seen() == [False] * 3
    for place, kind in enumerate(("termbase", "memory", "dictionaries")):
        attachment = libraries.attach(bare_project, rail, kind)
        assert seen() == [each == place for each in range(3)]
        libraries.detach(attachment)
    client, root = client_of(manager), bare_project.get_absolute_url()
    client.post(f"{root}libraries/", {"library": rail.pk, "kinds": ["termbase", "memory"]})
    pages = client.get(f"{root}termbase/").text + client.get(f"{root}memory/").text
    assert ("rame" in pages, "en retard" in pages, "secret.tmx" in pages) == (True, True, False)
    assert client.get(f"/projects/{rail.pk}/termbase/").status_code == 404


def test_order_and_penalty_decide_between_memories(bare_project, admin):
    first, second = library("A", text="Un."), library("B", text="Deux.")
    libraries.attach(bare_project, first, "memory")
    later = libraries.attach(bare_project, second, "memory")
    assert found(bare_project) == [("Un.", 100, "A"), ("Deux.", 100, "B")]
    libraries.move_up(later)
    document = documents.add_document(bare_project, "a.txt", SOURCE.encode(), admin)
    run_jobs()
    assert target_of(document, "fr").text == "Deux."
    libraries.attach(bare_project, second, "memory", penalty=10)
    libraries.attach(bare_project, first, "memory", penalty=3)
    run_jobs()
    assert found(bare_project) == [("Un.", 97, "A"), ("Deux.", 90, "B")]
    target = target_of(document, "fr")
    assert (target.text, memory.best_percents(bare_project, "fr", [target])) == (
        "",
        {target.pk: 97},
    )


@pytest.mark.parametrize(
    ("theirs", "ours", "percents"),
    [("fr-FR", "fr-CA", [98]), ("pt", "pt-BR", [98]), ("zh-CN", "zh-TW", [])],
)
def test_a_neighbouring_variety_serves_at_a_penalty(db, theirs, ours, percents):
    project = projects.create_project("P", "en", [ours])
    libraries.attach(project, library(language=theirs), "memory")
    assert [percent for _, percent, _ in found(project, ours)] == percents


def test_a_memory_serves_the_reverse_direction_and_stays_in_step(admin):
    rail, back = library(), projects.create_project("Back", "fr", ["en"])
    libraries.attach(back, rail, "memory")
    run_jobs()
    assert found(back, "en", "Le train est très en retard.")[0][::2] == (SOURCE, "Rail")
    unit = memory.own_memory(rail).units.get()
    memory_upkeep.correct_unit(unit, "The train is delayed.", unit.target, admin)
    assert found(back, "en", unit.target) == [("The train is delayed.", 100, "Rail")]
    memory_upkeep.delete_unit(unit, admin)
    assert not found(back, "en", unit.target)


@pytest.mark.parametrize("writes", [True, False])
def test_work_reaches_other_projects_only_through_a_library_written_to(bare_project, admin, writes):
    rail, other = library(), projects.create_project("Other", "en", ["fr"])
    for kind in ("memory", "termbase"):
        libraries.attach(bare_project, rail, kind, writes=writes)
        libraries.attach(other, rail, kind)
    assert not terms(other)
    target = target_of(documents.add_document(bare_project, "a.txt", b"Mind the gap.", admin), "fr")
    for text in ("Attention.", "Attention à la marche."):
        target = editing.save_text(target, admin, text, target.version, approve=True)
    termbase.add_term(bare_project, "gap", "fr", "marche")
    assert found(other, text="Mind the gap.") == [(text, 100, "Rail")] * writes
    assert (terms(other), terms(bare_project)) == ([["marche"]] * writes, [["marche"]])
    assert not memory.matches(bare_project, target)


def test_the_projects_own_term_leads(bare_project):
    rail = library()
    termbase.add_term(rail, "train", "fr", "rame")
    termbase.add_term(bare_project, "train", "fr", "convoi")
    libraries.attach(bare_project, rail, "termbase")
    assert terms(bare_project) == [["convoi", "rame"]]


def test_a_clients_library_serves_that_client_alone(bare_project, manager):
    acme, caller = library(client="Acme"), Caller(manager)
    address, wanted = f"projects/{bare_project.pk}", {"library": acme.pk, "kind": "memory"}
    assert caller.send("post", f"{address}/attachments", **wanted).status_code == 422
    assert caller.send("patch", address, client="Acme").status_code == 403
    libraries.set_client(bare_project, "ACME")
    assert caller.send("post", f"{address}/attachments", **wanted, writes=True).status_code == 403
    assert caller.send("post", f"{address}/attachments", **wanted).status_code == 201
    with pytest.raises(InputError, match="Detach that first"):
        libraries.set_client(bare_project, "Rival")


def test_a_project_is_set_up_like_its_template(project, french, german, manager):
    libraries.attach(project, library(), "memory", penalty=5)
    rates.set_rate(project, "revision", Decimal("0.1"), "fr")
    projects.change_settings(project, "Guide", True)
    made = projects.create_project("Next", "en", ["fr"], template=project)
    assert {each.user for each in made.memberships.all()} == {french, manager}
    assert (made.skip_review, made.model, made.rates.count()) == (True, project.model, 1)
    assert (found(made)[0][1], terms(made)) == (95, terms(project))


def test_an_attached_model_is_used_until_it_is_detached(project):
    other = projects.create_project("Other", "en", ["fr"])
    attachment = libraries.attach(other, project, "model")
    assert other.model == project.model
    libraries.detach(attachment)
    other.refresh_from_db()
    assert other.model is None


def test_a_clients_shared_memory_reaches_no_other_client(db):
    shared, same, other, none = (
        projects.create_project("Signs", "en", ["fr"], client=client)
        for client in ("Rail", "Rail", "Air", "")
    )
    memory_upkeep.set_sharing(shared, is_shared=True, reads_shared=True)
    readers = memory_upkeep.readers_of(memory.own_memory(shared))
    assert [each in readers for each in (same, other, none)] == [True, False, False]


def test_a_librarys_manager_is_not_told_the_names_of_other_projects(bare_project, outsider):
    library = projects.create_project("Terms", "en", ["fr"], is_library=True)
    accounts.set_member(library, outsider, Role.MANAGER)
    libraries.attach(bare_project, library, "termbase")
    page = client_of(outsider).get(f"/projects/{library.pk}/libraries/").text
    assert (bare_project.name in page, "Used by 1 project that" in page) == (False, True)
