import csv
import io
from datetime import date, timedelta

import openpyxl
import pytest
from django.utils import timezone

from editors.plots import columns_by_day, stacked_bars
from tests.station import client_of, pick, run_jobs, target_of
from translation.formats.units import Unit
from translation.models import Target
from translation.services.files import documents, segmentation, versions
from translation.services.managing import analysis, restoring
from translation.services.managing.drill_down import Criteria, targets_behind
from translation.services.managing.effort import effort_in
from translation.services.people import accounts
from translation.services.resources import memory, memory_upkeep
from translation.services.revising import editing, review
from translation.services.revising.turns import edits
from translation.services.targets import Effort

WORDS = [f"word{letter}" for letter in "abcdefghijklmnopqrst"]


def changed(count):
    """Twenty words, of which the last `count` are others."""
    return " ".join(WORDS[: 20 - count] + [f"{n}zq{n}" for n in "klmnopqrst"[:count]]) + "."


def save(target, user, text=None, **options):
    target.refresh_from_db()
    return editing.save_text(target, user, text or target.text, target.version, **options)


def report_of(project, days=None):
    return effort_in(project, Criteria(days=days))


@pytest.fixture
def analysed(bare_project, admin):
    units = [Unit(changed(0), "Vingt mots."), Unit("Go on.", "Allez.", previous="New text here.")]
    memory_upkeep.add_units(memory.own_memory(bare_project), "fr", units, "old.tmx")
    lines = ["New text here.", "Go on.", *map(changed, (0, 1, 2, 4, 6)), "New text here."]
    document = documents.add_document(bare_project, "=sum.txt", "\n".join(lines).encode(), admin)
    analysis.request_analysis(bare_project, [document])
    run_jobs()
    return document


def test_the_analysis_puts_each_word_in_one_band(analysed):
    french, german = (analysed.analyses.get(language=code).words for code in ("fr", "de"))
    fuzzy = dict.fromkeys(("100", "95", "85", "75", "50"), 20)
    assert french == {"new": 3, "repetition": 3, "context": 2} | fuzzy
    assert german == {"new": 105, "repetition": 3}


def test_a_later_document_repeats_an_earlier_one(analysed, admin):
    later = documents.add_document(analysed.project, "later.txt", b"New text here.", admin)
    analysis.request_analysis(analysed.project, [later, analysed])
    run_jobs()
    assert later.analyses.get(language="de").words == {"repetition": 3}


def test_weights_are_edited_and_the_figures_go_out_as_numbers(analysed, manager):
    client, url = client_of(manager), f"/projects/{analysed.project_id}/analysis/"
    weights = {f"weights-{band}": 0 for band in analysis.Band.values} | {"weights-new": 50}
    page = client.post(url, {"weights": ""} | weights, follow=True)
    assert [line.weighted for line in page.context["lines"]] == [1.5, 52.5]
    sheet = openpyxl.load_workbook(io.BytesIO(client.get(f"{url}?as=xlsx").getvalue())).active
    assert (sheet["A3"].value, sheet["A3"].data_type, sheet["L4"].value) == ("=sum.txt", "s", 52.5)
    listed = client.get(f"/projects/{analysed.project_id}/segments/?language=fr&band=85")
    assert [target.position for target in listed.context["page"]] == [5]


@pytest.mark.parametrize(
    ("draft", "text", "count"),
    [
        ("Le train part.", "Le train part.", 0),
        ("Le train part.", "le bus part tôt !", 4),
        ("<g1>Le</g1> train", "Le <g1>train</g1>", 0),
        ("", "Deux mots", 2),
        ("电车出发", "火车出发", 1),
    ],
)
def test_edits_count_words_and_marks(draft, text, count):
    assert edits(draft, text) == count


def test_effort_is_shared_out_between_revisor_and_reviewer(document, french, reviewer):
    target = target_of(document, "fr", 2)
    draft = target.text
    save(target, french, f"Oui oui {draft}", effort=Effort(seconds=20, typed=8))
    save(target, french, confirm=True, effort=Effort(seconds=10))
    save(target, reviewer, f"Oui oui non {draft}", approve=True, effort=Effort(seconds=6, typed=4))
    save(target_of(document, "fr", 3), french, "Pas fini")
    report = report_of(document.project)
    total, people = report.total, report.by_person
    assert (total.segments, total.edits, total.seconds, total.typed) == (1, 3, 36, 12)
    assert (total.typed_edits, total.picked_edits, total.words_an_hour) == (3, 0, 600)
    assert (people[french.pk].edits, people[reviewer.pk].edits) == (2, 1)
    assert list(report.by_origin) == ["model"]


@pytest.mark.parametrize(("keeps", "saved", "caused"), [(True, 1, 0), (False, 0, 1)])
def test_propagation_saves_or_causes_edits(document, french, german, keeps, saved, caused):
    before = target_of(document, "de").text
    save(pick(target_of(document, "fr"), french, "guichets"), french, confirm=True)
    run_jobs()
    followed = target_of(document, "de")
    size = edits(before, followed.text)
    save(followed, german, None if keeps else before, confirm=True)
    by_language = report_of(document.project).by_language
    assert size > 0
    assert (by_language["de"].saved, by_language["de"].caused) == (saved * size, caused * size)
    assert (by_language["fr"].picks, by_language["fr"].typed_edits) == (1, 0)
    assert by_language["fr"].picked_edits == by_language["fr"].edits > 0


def test_imported_translations_are_nobodys_effort(bare_project, admin):
    po = 'msgid ""\nmsgstr "Language: fr\\n"\n\nmsgid "Yes"\nmsgstr "Oui"\n'
    documents.add_document(bare_project, "app.po", po.encode(), admin)
    assert Target.objects.filter(state="confirmed").exists()
    assert report_of(bare_project).total.segments == 0


def test_the_effort_page_links_to_its_segments_and_exports(document, french, reviewer, manager):
    accounts.set_profile(french, "=cmd()", "")
    review.approve(save(target_of(document, "fr"), french, confirm=True), reviewer)
    save(target_of(document, "fr", 2), french, confirm=True)
    client, url = client_of(manager), f"/projects/{document.project_id}"
    for group in ("language", "person", "engine"):
        page = client.get(f"{url}/effort/?group={group}").context
        for line in page["lines"]:
            listed = client.get(f"{url}/segments/?{page['scope']}&{line.query}").context["page"]
            assert len(listed) == line.effort.segments > 0
    text = client.get(f"{url}/effort/?as=csv").getvalue().decode("utf-8-sig")
    assert ["person", "'=cmd()", "2"] in [row[:3] for row in csv.reader(io.StringIO(text))]


def test_bars_share_one_scale():
    plot = stacked_bars("Edits", ["a", "b"], [("x", [30, 10]), ("y", [0, 20])])
    pieces = [[piece[:2] for piece in bar.pieces] for bar in plot.bars]
    assert pieces == [[(0, 75), (75, 25)], [(0, 0), (0, 50)]]


def test_long_periods_are_drawn_by_the_week():
    values = {date(2026, 1, 1): 5, date(2026, 12, 19): 4, date(2026, 12, 20): 6}
    plot = columns_by_day("Words", values, date(2026, 12, 20))
    assert (plot.title, plot.peak) == ("Words in 7 days", 10)
    assert (plot.columns[0].height, plot.columns[-1].height) == (50, 100)


def test_a_new_version_outdates_the_analysis(analysed, manager):
    client, url = client_of(manager), f"/projects/{analysed.project_id}/analysis/"
    assert client.get(url).context["missing"] == 0
    versions.add_version(analysed, analysed.name, b"Other words.", manager)
    assert client.get(url).context["missing"] == 1


def test_what_a_reviewer_changed_is_not_the_revisors_work(document, french, reviewer):
    target = save(target_of(document, "fr", 2), french, confirm=True)
    save(target, reviewer, f"Un deux trois quatre {target.text}", approve=True)
    target.refresh_from_db()
    review.send_back(target, reviewer, "See my changes")
    assert report_of(document.project).by_person[reviewer.pk].edits == 4
    save(target, french, confirm=True)
    people = report_of(document.project).by_person
    assert (people[reviewer.pk].edits, people[french.pk].edits, people[french.pk].segments) == (
        4,
        0,
        1,
    )


def test_work_counts_on_its_own_day(document, french, reviewer):
    target = target_of(document, "fr", 2)
    save(target, french, f"Oui {target.text}", confirm=True, effort=Effort(seconds=30))
    then = timezone.now() - timedelta(days=45)
    target.revisions.update(created_at=then)
    save(target, reviewer, approve=True, effort=Effort(seconds=5))
    week, ever = report_of(document.project, 7), report_of(document.project)
    assert (list(week.by_person), week.total.words, week.total.edits) == ([reviewer.pk], 0, 0)
    assert (week.total.seconds, ever.by_day[then.date()].seconds) == (5, 30)
    assert not targets_behind(document.project, Criteria(show="revised", days=7))


@pytest.mark.parametrize("event", ["wrong version", "changed source", "merge", "deletion"])
def test_effort_outlives_its_segment(bare_project, french, admin, event):
    text = b"It rains. We stay at home."
    document = documents.add_document(bare_project, "a.txt", text, admin)
    save(target_of(document, "fr", 2), french, "On reste", confirm=True, effort=Effort(seconds=9))
    before = report_of(bare_project)
    if event == "merge":
        segmentation.merge_with_next(target_of(document, "de").segment, admin)
    elif event == "deletion":
        deletion = documents.delete_document(document, admin)
        assert report_of(bare_project) == before
        restoring.restore(deletion)
    else:
        other = b"Other words." if event == "wrong version" else text.replace(b"stay", b"all stay")
        versions.add_version(document, "a.txt", other, admin)
        assert report_of(bare_project) == before
        versions.add_version(document, "a.txt", text, admin)
    assert report_of(bare_project) == before
    assert (before.total.words, before.total.seconds) == (4, 9)


@pytest.mark.parametrize("change", ["document", "memory"])
def test_an_analysis_is_marked_when_what_it_counted_against_changes(analysed, manager, change):
    project = analysed.project
    later = documents.add_document(project, "later.txt", b"New text here.", manager)
    analysis.request_analysis(project, [later, analysed])
    run_jobs()
    save(target_of(later, "fr"), manager, "Du texte.", approve=True)
    client, url = client_of(manager), f"/projects/{project.pk}/analysis/"
    assert "Out of date" not in client.get(url).text
    if change == "document":
        documents.delete_document(analysed, manager)
    else:
        memory_upkeep.delete_import(memory.own_memory(project).files.get(), manager)
    assert "Out of date" in client.get(url).text
    assert change in dict(client.get(url).context["outdated"])["later.txt"]
