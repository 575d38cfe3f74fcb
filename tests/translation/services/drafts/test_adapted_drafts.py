"""Which drafts a confirmation makes again."""

import pytest

from tests.station import run_jobs, target_of
from tests.translation.services.drafts.steps import confirm, drafted

SOURCES = [
    "The train leaves in the morning.",
    "The museum is near the station.",
    "Please ask at the window.",
    "You can buy your ticket at the kiosk.",
    "There are three windows in the room.",
    "The train leaves in the evening.",
]


@pytest.fixture
def made_again(project, admin, french):
    """Confirms a position with one word replaced, and returns the positions that got new charts."""
    document = drafted(project, admin, "\n".join(SOURCES))
    drafts = document.targets.filter(language="fr", state="draft")

    def made_again(position, old="", new=""):
        before, target = (
            set(drafts.values_list("position", "charted_at")),
            target_of(document, "fr", position),
        )
        assert old in target.text
        confirm(target, french, target.text.replace(old, new))
        run_jobs()
        return sorted(at for at, _ in set(drafts.values_list("position", "charted_at")) - before)

    return made_again


def test_each_draft_is_made_again_once_before_a_revisor_reaches_it(made_again):
    assert [made_again(position) for position in (1, 2, 3)] == [[2, 3], [4], [5]]


def test_a_correction_reaches_far_drafts_that_have_the_same_fault(made_again):
    assert made_again(1, "train", "convoi") == [2, 3, 6]
