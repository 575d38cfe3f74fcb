import pytest

from tests.station import run_jobs, target_of
from translation.models.habits import RevisingHabits
from translation.services.files import documents
from translation.services.revising import editing, habits


@pytest.fixture(autouse=True)
def _never_kept(monkeypatch):
    monkeypatch.setattr(habits, "KEPT_FOR", 1e-9)


@pytest.mark.parametrize("is_wanted", [True, False])
def test_a_choice_point_is_marked_as_the_project_has_wanted_it(project, admin, is_wanted):
    text = "".join(f"The museum {n} is near the station.\n" for n in range(2, 8))
    document = documents.add_document(project, "a.txt", text.encode(), admin)
    run_jobs()
    *earlier, last = (target_of(document, "de", position) for position in range(1, 7))
    place = next(n for n, choice in enumerate(last.reading["choices"]) if not choice["shared"])
    before = habits.reading_for_revisor(project, last).choices[place].likelihood
    for target in earlier:
        choice, text = target.reading["choices"][place], target.text
        if is_wanted:
            text = text[: choice["start"]] + choice["options"][0]["text"] + text[choice["end"] :]
        editing.save_text(target, admin, text, target.version, confirm=True)
    run_jobs()
    after = habits.reading_for_revisor(project, last).choices[place]
    assert (after.likelihood > before, after.marked) == (is_wanted, is_wanted)


def test_an_approval_teaches_nothing_a_second_time(document, admin):
    counts = []
    for finish in ({"confirm": True}, {"approve": True}):
        target = target_of(document, "fr")
        editing.save_text(target, admin, "Autre chose.", target.version, **finish)
        run_jobs()
        counts.append(RevisingHabits.objects.get().counts["edits made"])
    assert counts[0] == counts[1] > 0
