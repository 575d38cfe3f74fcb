import pytest

from engine.errors import InputError
from tests.station import pick, run_jobs, target_of
from tests.translation.services.files.test_versions import catalogue, french_of, write
from translation.models import Segment, State
from translation.services.files import documents, export, segmentation, versions
from translation.services.managing import projects
from translation.services.revising import editing, review
from translation.services.system.consent import ConsentNeeded


def sources(document):
    return list(document.segments.order_by("position").values_list("source", flat=True))


def split(document, position, before, user):
    segment = document.segments.get(position=position)
    return segmentation.split(segment, segment.source.index(before), user)


def merge(document, position, user):
    return segmentation.merge_with_next(document.segments.get(position=position), user)


def test_a_german_date_is_one_segment(admin):
    project = projects.create_project("Termine", "de", ["fr"])
    document = documents.add_document(project, "a.txt", b"Am 3. Mai kam Dr. Roth an.", admin)
    assert sources(document) == ["Am 3. Mai kam Dr. Roth an."]


def test_merged_sentences_keep_their_translations_and_markup(bare_project, admin):
    page = b"<p>Take <b>this</b> one. Then <i>leave</i> now. Bye.</p><p>End.</p>"
    document = documents.add_document(bare_project, "a.html", page, admin)
    write(document, 1, "Prenez <g1>ceci</g1>.", admin)
    write(document, 2, "Puis <g1>partez</g1>.", admin)
    merge(document, 1, admin)
    assert sources(document) == ["Take <g1>this</g1> one. Then <g2>leave</g2> now.", "Bye.", "End."]
    assert french_of(document)[0] == ("Prenez <g1>ceci</g1>. Puis <g2>partez</g2>.", State.EDITED)
    assert export.export_document(document, "fr").data == (
        b"<p>Prenez <b>ceci</b>. Puis <i>partez</i>. Bye.</p><p>End.</p>"
    )
    with pytest.raises(InputError, match="one paragraph"):
        merge(document, 2, admin)


def test_a_files_own_segment_is_split_and_goes_back_whole(bare_project, admin):
    data = catalogue(("Saved %s. Close it?", "%s enregistré. Le fermer ?"), ("End", ""))
    document = documents.add_document(bare_project, "a.po", data, admin)
    split(document, 1, "Close", admin)
    assert sources(document) == ["Saved <x1/>.", "Close it?", "End"]
    assert [text for text, _ in french_of(document)] == ["<x1/> enregistré.", "Le fermer ?", ""]
    write(document, 1, "<x1/> sauvé.", admin)
    assert b"fuzzy" in export.export_document(document, "fr").data
    write(document, 2, "Fermer ?", admin)
    exported = export.export_document(document, "fr").data.decode()
    assert 'msgstr "%s sauvé. Fermer ?"' in exported
    assert "fuzzy" not in exported
    merge(document, 1, admin)
    assert french_of(document)[0][0] == "<x1/> sauvé. Fermer ?"
    assert sources(document) == ["Saved <x1/>. Close it?", "End"]


@pytest.mark.parametrize(
    ("offset", "cause"), [(0, "both sides"), (999, "both sides"), (6, "inside"), (11, "halves")]
)
def test_a_bad_place_is_refused(bare_project, admin, offset, cause):
    document = documents.add_document(bare_project, "a.html", b"Take <b>this one</b> now", admin)
    with pytest.raises(InputError, match=cause):
        segmentation.split(document.segments.get(), offset, admin)


def test_splits_and_merges_outlive_a_new_version_and_a_new_language(bare_project, admin):
    text = b"Wait here. Then go.\nStop and look around.\n"
    document = documents.add_document(bare_project, "a.txt", text, admin)
    merge(document, 1, admin)
    split(document, 2, "and", admin)
    split(document, 3, "around", admin)
    write(document, 3, "et regardez", admin)
    version = versions.add_version(document, "a.txt", b"Hello there.\n" + text, admin)
    projects.add_language(bare_project, "cs")
    assert sources(document)[1:] == ["Wait here. Then go.", "Stop", "and look", "around."]
    assert version.unchanged == 4
    assert document.targets.filter(language="cs").count() == 5
    assert export.export_document(document, "fr").data.endswith(b"Stop et regardez around.\n")


def test_both_parts_are_drafted_under_the_decision_made_on_the_whole(document, french):
    pick(target_of(document, "fr"), french, "guichet")
    split(document, 1, "three", french)
    run_jobs()
    assert target_of(document, "de", 1).state == State.DRAFT
    assert "Schalter" in target_of(document, "de", 2).text


def test_space_at_the_end_of_a_split_segment_is_kept(bare_project, admin):
    unit = '<unit id="1"><segment><source>One, two. </source></segment></unit>'
    data = f'<xliff version="2.0" srcLang="en"><file id="f">{unit}</file></xliff>'.encode()
    document = documents.add_document(bare_project, "a.xlf", data, admin)
    split(document, 1, "two", admin)
    write(document, 2, "deux.", admin)
    assert b">One, deux. </target>" in export.export_document(document, "fr").data


TWO = b"The train leaves in the morning. The museum is near the station."


def exported(document, language="fr"):
    return export.export_document(document, language).data.decode()


@pytest.mark.parametrize("worked", [1, 2])
@pytest.mark.parametrize("has_drafts", [True, False])
def test_a_merge_changes_no_export(request, bare_project, admin, worked, has_drafts):
    project = request.getfixturevalue("project") if has_drafts else bare_project
    document = documents.add_document(project, "a.txt", TWO, admin)
    run_jobs()
    write(document, worked, "Ma phrase.", admin)
    before = exported(document)
    merge(document, 1, admin)
    run_jobs()
    assert exported(document) == before
    assert french_of(document) == [(before, State.EDITED)]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Si le train part, nous restons ici.", ["Si le train part,", "nous restons ici."]),
        ("Restons.", ["Restons.", ""]),
    ],
)
def test_a_split_doubles_nothing(project, admin, text, parts):
    document = documents.add_document(project, "a.txt", b"If the train leaves, we stay.", admin)
    write(document, 1, text, admin)
    split(document, 1, "we", admin)
    run_jobs()
    assert french_of(document) == [(part, State.EDITED) for part in parts]
    assert exported(document) == text


def test_a_split_of_the_first_release_is_merged_without_doubling(project, admin):
    document = documents.add_document(project, "a.txt", b"If the train leaves, we stay.", admin)
    text = write(document, 1, "Si le train part, nous restons.", admin).text
    split(document, 1, "we", admin)
    document.targets.filter(language="fr", position=1).update(text=text)
    document.targets.filter(language="fr", position=2).update(text="on reste.", state=State.DRAFT)
    merge(document, 1, admin)
    assert exported(document) == text


def test_reopening_another_languages_finished_work_needs_consent(bare_project, admin, german):
    document = documents.add_document(bare_project, "a.txt", TWO, admin)
    write(document, 2, "Le musée est près de la gare.", admin)
    first, second = document.segments.order_by("position")
    with pytest.raises(ConsentNeeded, match="finished work in French"):
        segmentation.split(second, 4, german, "de", "")
    with pytest.raises(ConsentNeeded, match="finished work in French") as asked:
        segmentation.merge_with_next(first, german, "de", "")
    assert french_of(document)[1][1] == State.CONFIRMED
    segmentation.merge_with_next(Segment.objects.get(pk=first.pk), german, "de", str(asked.value))
    write(document, 1, "Le tout.", admin)
    segmentation.split(document.segments.get(), 4, admin, "fr", "")
    assert len(sources(document)) == 2


def test_splitting_and_merging_take_each_other_back(project, admin, french):
    document = documents.add_document(project, "a.txt", TWO, admin)
    run_jobs()
    review.approve(write(document, 2, "Le musée jouxte la gare.", french), admin)
    before = french_of(document)
    merge(document, 1, admin)
    split(document, 1, "The museum", admin)
    run_jobs()
    assert french_of(document) == before
    split(document, 2, "near", admin)
    merge(document, 2, admin)
    assert french_of(document) == before


@pytest.mark.parametrize(
    "change", [lambda d, u: merge(d, 1, u), lambda d, u: split(d, 1, "in ", u)]
)
def test_a_save_from_before_a_merge_or_split_replaces_nothing(bare_project, admin, french, change):
    document = documents.add_document(bare_project, "a.txt", TWO, admin)
    write(document, 2, "Le musée est proche.", french)
    seen = write(document, 1, "Le train part le matin.", french)
    change(document, admin)
    after = french_of(document)
    with pytest.raises(editing.SavedMeanwhile, match="split or merged"):
        editing.save_text(seen, french, "Le train part tôt.", seen.version)
    assert french_of(document) == after
    assert seen.revisions.first().text == "Le train part tôt."
