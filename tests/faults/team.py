"""Simulated people. Each is a thread, and remembers what the server has acknowledged."""

import threading
import time
from itertools import count, cycle
from random import Random

from tests.faults.guide import PATIENCE
from tests.installation import wait_until
from tests.revisor import NoAnswer, Refused

ANSWERS_LOST = 0.25  # besides those that kills take


class Person(threading.Thread):
    steps_a_round = 1

    def __init__(self, seed):
        super().__init__(daemon=True)
        self.random, self.acknowledged = Random(seed), []
        self.steps_done = self.steps_allowed = self.outages = 0
        self.is_dismissed, self.error = False, None

    def allow_a_round(self):
        """The work is counted out, so that a slow machine does not get more of it."""
        self.steps_allowed = self.steps_done + self.steps_a_round

    def run(self):
        try:
            while not self.is_dismissed:
                time.sleep(self.random.uniform(0.01, 0.08))
                if self.steps_done < self.steps_allowed:
                    self.step()
                    self.steps_done += 1
        except Exception as error:
            self.error = error

    def attempt(self, request):
        """None if the server is away. Any other failure is a fault."""
        try:
            return [request()]
        except (NoAnswer, Refused) as error:
            if isinstance(error, Refused) and error.status != 503:
                raise
            self.outages += 1

    def insist(self, request):
        """Sends it until it is answered, as the workbench does."""
        return wait_until(lambda: self.attempt(request), PATIENCE, every=0.2)[0]

    def send(self, request):
        """Now and then the answer is taken as lost, and the request is sent once more."""
        answer = self.insist(request)
        return self.insist(request) if self.random.random() < ANSWERS_LOST else answer


class Typist(Person):
    """Saves texts that are all different, and confirms some."""

    steps_a_round = 8

    def __init__(self, seed, revisor, document, language):
        super().__init__(seed)
        self.revisor, self.document, self.language = revisor, document, language
        self.rows = revisor.open(document, language)
        self.places = cycle(range(len(self.rows)))

    def step(self):
        place, confirm = next(self.places), self.random.random() < 0.3
        row, text = self.rows[place], f"Texte {self.random.randbytes(6).hex()}."
        self.rows[place] = self.send(lambda: self.revisor.save(row, text, confirm=confirm))
        self.acknowledged.append((row.id, text, "confirmed" if confirm else "edited"))
        self.insist(lambda: self.revisor.updates(self.document, self.language, self.rows))


class Picker(Person):
    """Settles the window of one French segment after another, either way."""

    steps_a_round = 3

    def __init__(self, seed, revisor, document):
        super().__init__(seed)
        self.revisor, self.document, self.position = revisor, document, 0

    def step(self):
        rows = self.insist(lambda: self.revisor.rows_after(self.document, "fr", self.position))
        if not rows:
            return
        row, word = rows[0], self.random.choice(["guichet", "guichet", "fenêtre"])
        (span,) = (span for span in row.shared if "fenêtre" in row.text[slice(*span)])
        options = self.insist(lambda: self.revisor.options(row, span))
        option = next(option for option in reversed(options) if word in option)
        try:
            self.send(lambda: self.revisor.pick(row, span, option))
        except Refused as error:
            # A pick that has changed the text is refused the second time.
            if "has a newer text" not in error.body:
                raise
        self.acknowledged.append((row.position, word))
        self.position = row.position


class Uploader(Person):
    """Adds documents in all three ways: by the API, read at once, and read by a job."""

    def __init__(self, seed, guide):
        super().__init__(seed)
        self.guide, self.numbers = guide, count()

    def step(self):
        self.acknowledged.append(self.insist(self._upload))

    def _upload(self):
        """Each attempt has a name of its own, since one without an answer may have arrived."""
        number, guide = next(self.numbers), self.guide
        name, way = f"{number}.html", self.random.choice(["api", "small", "large"])
        padding = " " * (70_000 if way == "large" else 0)
        content = f"<p>The train {number} leaves.</p><!--{padding}--><p>Please wait.</p>".encode()
        if way == "api":
            guide.api.upload(f"{guide.path}/documents", name, content)
        else:
            guide.admin.submit(f"/{guide.path}/documents/add/", file=(name, content))
        return name, content
