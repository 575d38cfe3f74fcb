import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from engine.errors import InputError
from tests.station import run_jobs, target_of
from tests.translation.services.files.test_versions import write
from translation.formats.units import Unit
from translation.models import State
from translation.services.files import documents, uploads
from translation.services.managing import projects, restoring
from translation.services.resources import memory, memory_upkeep
from translation.services.revising import editing, review

LEAVES = "The last train to the coast leaves at noon."


def fill(project, *units):
    memory_upkeep.add_units(memory.own_memory(project), "fr", units, "old.tmx")


def add(project, user, text, name="a.txt"):
    return documents.add_document(project, name, text.encode(), user)


def test_only_approved_segments_are_remembered_and_each_once(bare_project, admin):
    document = add(bare_project, admin, LEAVES)
    for text in ("Départ à midi.", "Il part à midi."):
        target = write(document, 1, text, admin)
        assert not memory.concordance(bare_project, "fr", text)
        review.approve(target, admin)
    assert [match.target for match in memory.search(bare_project, "fr", LEAVES)] == [text]
    assert memory.matches(bare_project, target) == []


def test_confirming_is_enough_where_review_is_skipped(bare_project, admin):
    bare_project.skip_review = True
    bare_project.save()
    write(add(bare_project, admin, LEAVES), 1, "Départ à midi.", admin)
    assert memory.search(bare_project, "fr", LEAVES)[0].origin == "a.txt"


def test_matches_come_in_context_then_exact_then_fuzzy(bare_project, admin):
    fill(
        bare_project,
        Unit(LEAVES, "en contexte", previous="Hello."),
        Unit(LEAVES, "exact", previous="Goodbye."),
        Unit(LEAVES.replace("noon", "night"), "proche"),
        Unit("The museum is closed.", "loin"),
    )
    document = add(bare_project, admin, f"Hello.\n{LEAVES}")
    targets = [target_of(document, "fr", position) for position in (1, 2)]
    found = memory.matches(bare_project, targets[1])
    assert [(m.target, m.percent, m.in_context) for m in found] == [
        ("en contexte", 100, True),
        ("exact", 100, False),
        ("proche", 88, False),
    ]
    assert [c for c in found[2].changes if c.kind != "same"] == [
        ("removed", "night"),
        ("added", "noon"),
    ]
    assert list(memory.best_percents(bare_project, "fr", targets).values()) == [0, 101]


@pytest.mark.parametrize("kind", ["bare_project", "project"])
def test_an_exact_match_is_the_draft_until_it_is_corrected_or_deleted(request, kind, admin):
    project = request.getfixturevalue(kind)
    fill(project, Unit("Send {count} files to %s.", "À %s : {count} fichiers !"))
    document = add(project, admin, '{"a": "Send {count} files to %s."}', "a.json")
    run_jobs()
    target = target_of(document, "fr")
    assert (target.text, target.state) == ("À <x2/> : <x1/> fichiers !", State.DRAFT)
    unit = memory.units_of(project, "fr").get()
    memory_upkeep.correct_unit(unit, memory_upkeep.as_typed(unit.source), "<x1/> < <x2/>", admin)
    run_jobs()
    assert target_of(document, "fr").text == "<x1/> &lt; <x2/>"
    memory_upkeep.delete_unit(unit)
    run_jobs()
    assert "&lt;" not in target_of(document, "fr").text


def test_another_plural_form_is_not_an_exact_match(bare_project, admin):
    projects.add_language(bare_project, "cs")
    memory_upkeep.add_units(memory.own_memory(bare_project), "cs", [Unit("%d days", "%d dní")], "a")
    entry = 'msgid "%d day"\nmsgid_plural "%d days"\nmsgstr[0] ""\nmsgstr[1] ""\n'
    few = add(bare_project, admin, entry, "a.pot").targets.get(plural__startswith="few")
    assert memory.exact_translations(bare_project, "cs", [few]) == {}
    assert memory.matches(bare_project, few)[0].percent == 99


@pytest.mark.parametrize(
    ("query", "side", "count"),
    [
        ("FENETRE", "both", 1),
        ("window", "target", 0),
        ("Window", "source", 1),
        ("%", "both", 0),
        (" ", "both", 0),
        ("\0", "both", 0),
    ],
)
def test_concordance_ignores_case_and_accents(bare_project, query, side, count):
    fill(bare_project, Unit("Open the window.", "Ouvrez la fenêtre."))
    assert len(memory.concordance(bare_project, "fr", query, side)) == count


def test_another_projects_memory_shows_only_while_it_is_shared(bare_project, admin):
    other = projects.create_project("Secret", "en", ["fr"])
    fill(other, Unit(LEAVES, "Secret."))
    target = target_of(add(bare_project, admin, LEAVES), "fr")

    def seen():
        return [
            *(match.origin for match in memory.matches(bare_project, target)),
            *(hit.origin for hit in memory.concordance(bare_project, "fr", "train")),
            *memory.exact_translations(bare_project, "fr", [target]).values(),
        ]

    assert seen() == []
    memory_upkeep.set_sharing(other, is_shared=True, reads_shared=True)
    assert seen() == ["Shared memory", "Shared memory", "Secret."]
    memory_upkeep.set_sharing(bare_project, is_shared=False, reads_shared=False)
    assert seen() == []


def test_a_tmx_goes_out_and_comes_back_once(admin):
    project = projects.create_project("Fahrplan", "de", ["fr"])
    fill(project, Unit("Der <g1>Zug</g1> &amp; ich", "Le <g1>train</g1>", context="key"))
    data = b"".join(memory_upkeep.export_units(memory.own_memory(project)))
    assert b'srclang="de"' in data
    other = projects.create_project("Kopie", "de", ["fr", "it"])
    for _ in range(2):
        uploads.submit(other, admin, "memory", [SimpleUploadedFile("a.tmx", data)])
    unit = memory.units_of(other, "fr").get()
    assert (unit.source, unit.context) == ("Der <g1>Zug</g1> &amp; ich", "key")


def test_an_import_that_fails_half_way_leaves_nothing(bare_project, admin, monkeypatch):
    monkeypatch.setattr(memory_upkeep, "BATCH", 1)
    files = [SimpleUploadedFile("a.csv", b"en,fr\nYes,Oui\nNo,Non\n")]
    files.append(SimpleUploadedFile("b.tmx", b"<tmx><body><tu>"))
    (upload,) = uploads.submit(bare_project, admin, "memory", files)
    assert "b.tmx" in upload.error
    assert not memory.units_of(bare_project, "fr").exists()


def test_a_correction_must_keep_pairs_whole(bare_project, admin):
    fill(bare_project, Unit("A <g1>train</g1>", "Un <g1>train</g1>"))
    with pytest.raises(InputError, match="pair of codes"):
        memory_upkeep.correct_unit(memory.units_of(bare_project, "fr").get(), "A", "<g1>Un", admin)


@pytest.mark.parametrize("change", ["corrected", "deleted"])
def test_drafts_follow_a_change_to_an_approved_entry(document, admin, change):
    project, target = document.project, target_of(document, "fr", 2)
    editing.save_text(target, admin, "Le tortillard part.", target.version, approve=True)
    earlier = add(project, admin, target.segment.source)
    run_jobs()
    assert target_of(earlier, "fr").text == "Le tortillard part."
    unit = memory.units_of(project, "fr").get()
    if change == "corrected":
        memory_upkeep.correct_unit(unit, unit.source, "Le convoi part.", admin)
    else:
        memory_upkeep.delete_unit(unit, admin)
    later = add(project, admin, f"{target.segment.source}\nThe train leaves in the evening.")
    run_jobs()
    drafts = [target_of(earlier, "fr"), target_of(later, "fr"), target_of(later, "fr", 2)]
    assert not [each.text for each in drafts if "tortillard" in each.text]
    assert (drafts[1].text == "Le convoi part.") == (change == "corrected")


def test_each_memory_file_keeps_its_own_entries(bare_project, admin, tmp_path):
    own, path = memory.own_memory(bare_project), tmp_path / "old.csv"

    def listed():
        return [figures for _, *figures in memory_upkeep.imports_into([own])]

    for rows in ("Yes,Oui\nNo,Non", "No,Non\nGo,Va", "No,Non\nGo,Va"):
        path.write_text(f"en,fr\n{rows}\n")
        memory_upkeep.import_units(own, [path], ["fr"])
    assert listed() == [[2, 1], [2, 1]]
    deletion = memory_upkeep.delete_import(own.files.first(), admin)
    assert sorted(own.units.values_list("source", flat=True)) == ["Go", "No"]
    restoring.restore(deletion)
    memory_upkeep.delete_import(own.files.last(), admin)
    assert sorted(own.units.values_list("source", flat=True)) == ["No", "Yes"]
