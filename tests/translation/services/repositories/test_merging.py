"""Whose text stands when a string changes on the sources' branch, on ours, or in Manyways."""

import shutil

import pytest

from tests.translation.services.repositories.product import EN, ENGLISH, FR, FRENCH, target
from translation.models import State

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def outcome(key="open"):
    return target(key).text, target(key).state


def test_a_string_that_waits_on_our_branch_is_not_replaced_unseen(git, sync, approve):
    approve("open", "Ouvre")
    sync()
    git.commit({FR: FRENCH | {"open": "Ouvrez"}})
    assert sync().report == "1 clash."
    assert sync().report == "Nothing had changed."  # though our branch now has upstream's text
    assert (outcome(), git.read(FR)["open"]) == (("Ouvre", State.EDITED), "Ouvrez")


def test_corrections_on_both_branches_clash(git, sync, approve):
    approve("hi", "Salut, <x1/>")
    sync()
    git.commit({FR: git.read(FR) | {"open": "Ouvre"}}, "manyways")
    git.commit({FR: FRENCH | {"open": "Ouvrez"}})
    assert sync().report == "1 translation taken in, 1 clash."
    assert outcome() == ("Ouvre", State.EDITED)
    assert git.read(FR) == FRENCH | {"open": "Ouvrez", "hi": "Salut, {name}"}


@pytest.mark.parametrize("is_deleted", [False, True])
def test_corrections_after_the_merge_are_taken(git, sync, approve, is_deleted):
    approve("open", "Ouvre")
    sync()
    git.merge()
    if is_deleted:
        git.git("branch", "-D", "manyways", cwd=git.bare)
    for text in ("Ouvrez", "Ouvre"):
        git.commit({FR: FRENCH | {"open": text}})
        assert sync().report == "1 translation taken in."
        assert outcome() == (text, State.CONFIRMED)


def test_a_copy_of_the_source_counts_only_in_place_of_a_translation(git, sync):
    git.commit({FR: FRENCH | {"open": "Open", "hi": ENGLISH["hi"]}})
    assert sync().report == "1 translation taken in."
    assert (outcome(), target("hi").is_untouched) == (("Open", State.CONFIRMED), True)

    git.commit(
        {EN: ENGLISH | {"close": "Close all"}, FR: git.read(FR, "main") | {"close": "Close all"}}
    )
    sync()
    assert outcome("close") == ("Fermer", State.EDITED)


def test_a_translation_that_came_before_its_source_is_taken(git, sync):
    git.commit({EN: ENGLISH | {"obsolete": "Former"}})
    assert sync().report == "1 document updated, 1 translation taken in."
    assert outcome("obsolete") == ("Ancien", State.CONFIRMED)


def test_approved_text_follows_a_renamed_key_and_returns_if_it_is_dropped(git, sync, approve):
    approve("hi", "Salut, <x1/>")
    sync()
    git.commit({EN: {"open": "Open", "close": "Close", "menu": {"hello": ENGLISH["hi"], "x": "X"}}})
    assert sync().report == "1 document updated, 1 string pushed."
    assert git.read(FR)["menu"] == {"hello": "Salut, {name}"}
    git.commit({FR: FRENCH}, "manyways")
    assert sync().report == "1 string pushed."
