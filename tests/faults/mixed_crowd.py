"""People who change one project in every way at once, over HTTP. Each follows a seed.

They may be refused, since they get in each other's way. Anything else that goes wrong is a fault.
"""

import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from random import Random

from tests.faults.guide import DATA, LANGUAGES, Guide
from tests.revisor import NoAnswer, Refused, Row

SENTENCES = re.findall(r"\S[^.\n]*\.", (DATA / "document.txt").read_text())
FURTHER_LANGUAGES = ["es", "pl", "ru"]
MOST_DOCUMENTS = 6
REFUSALS = (404, 409, 422)
ACTS = {
    "confirm": 24,
    "pick": 12,
    "split": 8,
    "merge": 8,
    "version": 8,
    "upload": 5,
    "delete": 3,
    "restore": 1,
    "add_language": 3,
    "remove_language": 2,
    "term": 2,
    "comment": 2,
    "export": 3,
    "look": 4,
}
DEADLOCKS = "SELECT sum(deadlocks)::int FROM pg_stat_database"
# Documents whose segments are not numbered from 1, or that lack or have a language of their own.
DAMAGED = """
    SELECT d.name FROM translation_document d JOIN translation_project p ON p.id = project_id
    WHERE (SELECT array_agg(position ORDER BY position) FROM translation_segment
           WHERE document_id = d.id) <> ARRAY(SELECT generate_series(1, segment_count))
    OR ARRAY(SELECT DISTINCT language::text FROM translation_target WHERE document_id = d.id
             ORDER BY 1) <> ARRAY(SELECT unnest(target_languages)::text ORDER BY 1)
    OR d.name LIKE '%%.txt' AND segment_count * cardinality(target_languages)
        <> (SELECT count(*) FROM translation_target WHERE document_id = d.id)
    OR EXISTS (SELECT FROM translation_target t JOIN translation_segment s ON s.id = segment_id
               WHERE t.document_id = d.id
               AND (t.position <> s.position OR draft_wanted_at IS NOT NULL))
"""


class MixedCrowd:
    def __init__(self, installation, seed, people):
        self.installation, self.guide = installation, Guide(installation)
        self.people = [Person(self.guide, f"{seed} {number}") for number in range(people)]
        for person in self.people[:3]:
            person.upload()
        self.guide.settle()

    def run(self, seconds=0.0, acts=0):
        """Each person goes on until both the time and the number of acts have been reached."""
        end = time.monotonic() + seconds
        with ThreadPoolExecutor(len(self.people)) as pool:
            list(pool.map(lambda person: person.work(end, acts), self.people))
        self.guide.settle()
        return self

    @property
    def done(self):
        return sum((person.done for person in self.people), Counter())

    @property
    def refused(self):
        return sum((person.refused for person in self.people), Counter())

    def faults(self):
        """A sentence for each thing that went wrong."""
        query, guide = self.installation.query, self.guide
        found = [fault for person in self.people for fault in person.faults]
        if deadlocks := query(DEADLOCKS)[0][0]:
            found.append(f"PostgreSQL counted {deadlocks} deadlocks.")
        for log in sorted((self.installation.folder / "logs").iterdir()):
            if count := len(re.findall("Traceback|deadlock detected", log.read_text())):
                found.append(f"{log} has {count} tracebacks or deadlocks.")
        failed = guide.api.items(f"{guide.path}/jobs", state="failed")
        found += [f"A job of kind {job['kind']} failed: {job['message']}" for job in failed]
        found += [f"{name} is damaged, or waits for drafts." for (name,) in query(DAMAGED)]
        for document in guide.api.items(f"{guide.path}/documents"):
            try:
                guide.api.download(f"documents/{document['id']}/export")
            except Refused as error:
                found.append(f"{document['name']} does not export: {error}")
        return found


class NothingToDo(Exception):
    pass


class Person:
    def __init__(self, guide, seed):
        self.random, self.path = Random(seed), guide.path
        self.browser, self.api, self.hasty = guide.admin, guide.api, copy(guide.api)
        self.hasty.headers = {"Prefer": "respond-async"}
        self.done, self.refused, self.faults = Counter(), Counter(), []

    def work(self, end, acts):
        while time.monotonic() < end or acts > 0:
            acts -= 1
            (act,) = self.random.choices(list(ACTS), list(ACTS.values()))
            try:
                getattr(self, act)()
                self.done[act] += 1
            except NothingToDo:
                self.refused[act] += 1
            except (Refused, NoAnswer) as error:
                if getattr(error, "status", None) in REFUSALS:
                    self.refused[act] += 1
                else:
                    self.faults.append(f"{act}: {error}")

    def confirm(self):
        segment = self._any(self._segments())
        text = segment["text"] or segment["source"]
        path, version = f"segments/{segment['id']}", segment["version"]
        saved = self.api.send("PATCH", path, version=version, text=text, confirm=True)
        if self.random.random() < 0.3:
            self.api.send("POST", f"{path}/approval", version=saved["version"])

    def pick(self):
        segments = self._segments(self.random.choice(LANGUAGES))
        points = [(s, c) for s in segments for c in s["choices"] if c["options"]]
        segment, point = self._any([each for each in points if each[1]["shared"]] or points)
        option, span = self._any(point["options"])["text"], {k: point[k] for k in ("start", "end")}
        path = f"segments/{segment['id']}/picks"
        self.api.send("POST", path, shown=segment["text"], option=option, **span)

    def split(self):
        segment = self._any(self._segments())
        offset = self._any([space.start() for space in re.finditer(" ", segment["source"])])
        self._in_workbench(segment, "split", number=offset)

    def merge(self):
        self._in_workbench(self._any(self._segments()), "merge")

    def comment(self):
        self._in_workbench(self._any(self._segments()), "comment", text="Which one is meant?")

    def version(self):
        document = self._document()
        name = document["name"]
        self._caller().upload(f"documents/{document['id']}/versions", name, self._content(name))

    def upload(self):
        if len(self.api.items(f"{self.path}/documents")) >= MOST_DOCUMENTS:
            raise NothingToDo
        name = self.random.randbytes(4).hex() + self.random.choice([".txt", ".txt", ".po"])
        self._caller().upload(f"{self.path}/documents", name, self._content(name))

    def delete(self):
        document = self._any(self.api.items(f"{self.path}/documents")[2:])
        self._caller().send("DELETE", f"documents/{document['id']}")

    def restore(self):
        deletion = self._any(self.api.items(f"{self.path}/deleted")[:3])
        self._caller().send("POST", f"deleted/{deletion['id']}/restore")

    def add_language(self):
        language = self.random.choice(FURTHER_LANGUAGES)
        self._caller().send("POST", f"{self.path}/languages", language=language)

    def remove_language(self):
        language = self.random.choice(FURTHER_LANGUAGES)
        self._caller().send("DELETE", f"{self.path}/languages/{language}")

    def term(self):
        word = self.random.choice(["train", "room", "museum", "morning"])
        pair = {"en": word, "fr": f"{word}{self.random.randrange(3)}"}
        content = f"{','.join(pair)}\n{','.join(pair.values())}\n".encode()
        self.api.upload(f"{self.path}/imports", "terms.csv", content, kind="termbase")

    def export(self):
        self._caller().download(f"documents/{self._document()['id']}/export")

    def look(self):
        self.browser.page(f"/{self.path}/")
        self.browser.open(self._document()["id"], self._language())

    def _in_workbench(self, segment, action, **data):
        row = Row(segment["id"], segment["position"], segment["version"], segment["state"])
        self.browser.act(row, action, **data)

    def _caller(self):
        return self.random.choice([self.api, self.hasty])

    def _content(self, name):
        """A catalogue has a plural, to which a new language brings segments of its own."""
        lines = self.random.sample(SENTENCES, self.random.randint(9, len(SENTENCES)))
        if name.endswith(".txt"):
            return "\n".join(
                " ".join(lines[at : at + 3]) for at in range(0, len(lines), 3)
            ).encode()
        plural = 'msgid "%d train"\nmsgid_plural "%d trains"\nmsgstr[0] ""\nmsgstr[1] ""\n'
        return "\n".join([plural, *(f'msgid "{line}"\nmsgstr ""\n' for line in lines)]).encode()

    def _document(self):
        return self._any(self.api.items(f"{self.path}/documents"))

    def _language(self):
        return self.random.choice(self.api.get(self.path)["target_languages"])

    def _segments(self, language=""):
        path = f"documents/{self._document()['id']}/segments"
        return self.api.items(path, language=language or self._language())

    def _any(self, things):
        if not things:
            raise NothingToDo
        return self.random.choice(things)
