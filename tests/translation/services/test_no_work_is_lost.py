"""Two people work on one document in any order, each from what they last saw.

Each entry adds a word that occurs nowhere else. Such a word may leave the translation only by the
act of someone who had seen it, or with its sentence. Even then it stays on record.
"""

import re
from collections import Counter
from contextlib import contextmanager, suppress
from itertools import count

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from lxml import etree

from engine.errors import InputError
from tests.station import LANGUAGES, run_jobs
from translation.models import UNTOUCHED, Revision, Target
from translation.models.document_version import FormerTarget
from translation.services.files import (
    documents,
    export,
    former_targets,
    handoff,
    segmentation,
    uploads,
    versions,
)
from translation.services.revising import editing

SENTENCES = [
    "There are three windows in the room.",
    "The train leaves in the morning.",
    "The museum is near the station.",
    "The train leaves in the evening.",
    "Ask at the window.",
]
IMPORTS = {
    "memory": f"en\tfr\tde\n{SENTENCES[1]}\tLe train part tôt.\tDer Zug fährt früh.\n",
    "termbase": "en\tfr\tde\nmuseum\tgalerie\tGalerie\n",
}
WORD = re.compile(r"mot\d+x", re.IGNORECASE)
people, places, languages = st.integers(0, 1), st.integers(0, 5), st.sampled_from(LANGUAGES)


def words_in(*texts):
    return Counter(word.lower() for text in texts for word in WORD.findall(text))


class Team(RuleBasedStateMachine):
    def __init__(self, project, users, done):
        super().__init__()
        self.savepoint = transaction.savepoint()
        project.refresh_from_db()
        self.users, self.done, self.numbers = users, done, count()
        data = " ".join(SENTENCES[:3]).encode()
        self.document = documents.add_document(project, "a.txt", data, users[0])
        run_jobs()
        self.pages = {(person, code): self.targets(code) for person in (0, 1) for code in LANGUAGES}
        self.entered, self.handed_off = set(), None

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def targets(self, language):
        self.document.refresh_from_db()
        found = self.document.targets.filter(language=language).select_related("segment")
        return list(found.order_by("position"))

    def worked(self):
        return words_in(
            *self.document.targets.exclude(state__in=UNTOUCHED).values_list("text", flat=True)
        )

    def new_word(self):
        self.entered.add(word := f"mot{next(self.numbers)}x")
        return word

    @contextmanager
    def removing_at_most(self, *seen):
        before = self.worked()
        yield
        assert set(before) - set(self.worked()) <= set(words_in(*seen))

    @rule(person=people, language=languages)
    def reload(self, person, language):
        self.pages[person, language] = self.targets(language)

    @rule(
        person=people, language=languages, place=places, keep=st.booleans(), confirm=st.booleans()
    )
    def type(self, person, language, place, keep, confirm):
        page, user = self.pages[person, language], self.users[person]
        seen, word = page[place % len(page)], self.new_word()
        text = f"{seen.text if keep else 'Voici'} {word}.".strip()
        with self.removing_at_most("" if keep else seen.text):
            if not Target.objects.filter(pk=seen.pk).exists():
                assert former_targets.keep_late_edit(user, seen.pk, text)
                return
            with suppress(editing.SavedMeanwhile, editing.SourceChanged):
                page[place % len(page)] = editing.save_text(
                    seen, user, text, seen.version, confirm=confirm, unanswered=()
                )
                assert word in self.worked()
                self.done["type"] += 1

    @rule(person=people, language=languages, place=places, number=places)
    def pick(self, person, language, place, number):
        page = self.pages[person, language]
        seen = page[place % len(page)]
        choices = [c for c in (seen.reading or {}).get("choices", []) if c["options"]]
        if choices:
            choice = choices[number % len(choices)]
            span, wording = (choice["start"], choice["end"]), choice["options"][0]["text"]
            with self.removing_at_most(seen.text[slice(*span)]), suppress(InputError):
                picked = editing.pick(seen, self.users[person], seen.text, span, wording)
                page[place % len(page)] = picked
                self.done["pick"] += 1

    @rule(person=people, place=places, word=st.none() | st.integers(0, 6))
    def merge_or_split(self, person, place, word):
        targets, user = self.targets("fr"), self.users[person]
        segment, before = targets[place % len(targets)].segment, self.worked()
        drafts = words_in(
            *self.document.targets.filter(state="draft").values_list("text", flat=True)
        )
        gaps = [gap.end() for gap in re.finditer(" ", segment.source)] or [0]
        with suppress(InputError):
            if word is None:
                segmentation.merge_with_next(segment, user)
            else:
                segmentation.split(segment, gaps[word % len(gaps)], user)
            self.done["merge" if word is None else "split"] += 1
        assert before <= self.worked() <= before + drafts

    @rule(language=languages)
    def hand_off(self, language):
        self.handed_off = language, handoff.hand_off(self.document, language).data

    @precondition(lambda self: self.handed_off)
    @rule(person=people, place=places)
    def take_back(self, person, place):
        """The freelancer rewrites one segment, and marks all as translated."""
        language, root = self.handed_off[0], etree.fromstring(self.handed_off[1])
        sent = list(root.iter("{*}target"))
        if not sent:
            return
        rewritten, word, warnings = sent[place % len(sent)], self.new_word(), []
        seen, rewritten.text = rewritten.text, f"Dehors {word}."
        for each in sent:
            each.set("state", "translated")
        back = language, "back.xlf", etree.tostring(root), self.users[person], warnings.append
        with self.removing_at_most(seen):
            try:
                self.done["take back"] += handoff.take_back(self.document, *back)
            except InputError as error:
                warnings.append(str(error))
        assert word in self.worked() or warnings
        if not Target.objects.filter(segment=rewritten.getparent().get("id")).exists() or any(
            "none of the segments" in each for each in warnings
        ):
            self.entered.remove(word)  # it was refused aloud, and is still in the user's file

    @rule(chosen=st.lists(st.sampled_from(SENTENCES), min_size=1, unique=True), undo=st.booleans())
    def new_version(self, chosen, undo):
        data, before = " ".join(chosen).encode(), self.worked()
        if data == documents.read_original(self.document):
            return
        version = versions.add_version(self.document, "a.txt", data, self.users[0])
        listed = FormerTarget.objects.filter(change__version=version).values_list("text", flat=True)
        assert set(before) <= set(self.worked()) | set(words_in(*listed))
        if undo:
            versions.undo_version(version, self.users[1])
            assert set(before) <= set(self.worked())
        self.done["undo" if undo else "version"] += 1

    @rule(kind=st.sampled_from(sorted(IMPORTS)))
    def import_a_file(self, kind):
        with self.removing_at_most():
            file = ContentFile(IMPORTS[kind].encode(), "import.tsv")
            (upload,) = uploads.submit(self.document.project, self.users[0], kind, [file])
            self.done["import"] += bool(upload.result)

    @rule()
    def workers_catch_up(self):
        before = self.worked()
        run_jobs()
        assert self.worked() == before

    @invariant()
    def all_that_was_entered_is_on_record(self):
        texts = [*Revision.objects.values_list("text", flat=True)]
        for text, history in FormerTarget.objects.values_list("text", "history"):
            texts += [text, *(earlier for earlier, _ in history)]
        assert self.entered <= set(words_in(*texts))

    @invariant()
    def the_exports_hold_all_present_work(self):
        files = (export.export_document(self.document, code).data.decode() for code in LANGUAGES)
        assert self.worked() <= words_in(*files)


@pytest.mark.slow
def test_no_text_that_a_person_entered_is_gone_unless_a_person_chose_that(project, admin, manager):
    run_state_machine_as_test(
        lambda: Team(project, [admin, manager], Counter()),
        settings=settings(max_examples=8, stateful_step_count=25, phases=[Phase.generate]),
    )


@pytest.mark.slow
def test_each_act_of_the_team_takes_effect(project, admin, manager):
    """The rules pass over refusals, so this shows that they do more than be refused."""
    team = Team(project, [admin, manager], Counter())
    team.pick(person=0, language="fr", place=0, number=0)
    team.type(person=1, language="de", place=1, keep=True, confirm=False)
    team.hand_off(language="de")
    team.take_back(person=0, place=2)
    team.merge_or_split(person=0, place=1, word=None)
    team.merge_or_split(person=1, place=0, word=2)
    team.new_version(chosen=SENTENCES[4:], undo=True)
    team.new_version(chosen=SENTENCES[3:], undo=False)
    team.import_a_file(kind="memory")
    team.all_that_was_entered_is_on_record()
    acts = {"type", "pick", "merge", "split", "take back", "version", "undo", "import"}
    assert set(+team.done) == acts
