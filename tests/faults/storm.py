"""Thirty kills, in a seeded order, while a team works and a model is trained."""

import time
from random import Random

from tests.faults.guide import LANGUAGES, PATIENCE, Guide
from tests.faults.team import Picker, Typist, Uploader
from tests.faults.victims import Killer
from tests.installation import wait_until
from translation.services.system.jobs import MAX_LOSSES

VICTIMS = {"web": 4, "web process": 4, "postgres": 5, "backend": 5, "edits": 5, "drafts": 4}
TYPED = [f"The train {number} leaves in the morning." for number in range(12)]
PICKED = [f"There are {number} windows in the room." for number in range(2, 152)]


class Storm:
    def __init__(self, installation, seed):
        self.installation, self.random = installation, Random(seed)
        self.killer = Killer(installation, Random(seed))
        self.guide = guide = Guide(installation)
        self.typed = guide.add_document("typed.txt", TYPED)
        self.picked = guide.add_document("picked.txt", PICKED)
        guide.settle()
        self.typists = [
            Typist(f"{seed} {code}", guide.add_revisor(f"typist-{code}", code), self.typed, code)
            for code in LANGUAGES
        ]
        self.picker = Picker(f"{seed} picks", guide.add_revisor("picker", "fr"), self.picked)
        self.uploader = Uploader(f"{seed} uploads", guide)
        self.team = [*self.typists, self.picker, self.uploader]

    def run(self):
        for person in self.team:
            person.start()
        try:
            self._fail_a_training()
            victims = [victim for victim, times in VICTIMS.items() for _ in range(times)]
            for victim in self.random.sample(victims, len(victims)):
                self._round(victim)
            self._see_work_go_on()
        finally:
            for person in self.team:
                person.is_dismissed = True
            for person in self.team:
                person.join(PATIENCE)
        self._raise_what_went_wrong()
        self.guide.settle()
        self.failed = self.guide.api.items(f"{self.guide.path}/jobs", state="failed")
        for job in self.failed:
            self.guide.retry(job["id"])
        self.guide.settle()
        return self

    def _fail_a_training(self):
        """Its retry then has to outlast the other kills."""
        with self.guide.training_held_open() as job:
            for _ in range(MAX_LOSSES):
                self._round("training")
        self.training = job
        wait_until(lambda: self.guide.job(job)["state"] not in ("queued", "running"), PATIENCE)
        self.training_after_its_kills = self.guide.job(job)
        self.guide.retry(job)

    def _round(self, victim):
        if victim != "training":  # which is killed in mid-run, not where it is held
            self._see_work_go_on()
            time.sleep(self.random.uniform(0, 0.15))

        def strike():
            if all(typist.steps_done >= typist.steps_allowed for typist in self.typists):
                self._give_work()
            return self.killer.try_to_kill(victim)

        wait_until(strike, PATIENCE, every=0.01)

    def _see_work_go_on(self):
        """Returns once a revisor has had an answer since, with more requests on their way."""
        before = sum(typist.steps_done for typist in self.typists)
        self._give_work()

        def has_gone_on():
            self._raise_what_went_wrong()
            return sum(typist.steps_done for typist in self.typists) >= before + 4

        wait_until(has_gone_on, PATIENCE, every=0.01)

    def _give_work(self):
        for person in self.team:
            person.allow_a_round()

    def _raise_what_went_wrong(self):
        for person in self.team:
            if person.error:
                raise person.error
