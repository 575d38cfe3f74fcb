"""Kills in the middle of a model's download, and of a sync with a git repository."""

import threading
from contextlib import closing
from random import Random

from tests.faults.guide import PATIENCE
from tests.faults.victims import Killer
from tests.installation import wait_until
from tests.translation.services.repositories.git_server import TOKEN

ENGLISH, FRENCH = "locales/en.json", "locales/fr.json"
WAITING = "SELECT FROM pg_locks WHERE relation = %s::regclass AND NOT granted"


class Transfers:
    """A project of its own. Each transfer is held at a known point, so the kill cannot miss."""

    def __init__(self, installation, api, language):
        self.installation, self.api = installation, api
        self.killer = Killer(installation, Random(0))
        project = {"name": "Transfers", "source_language": "en", "target_languages": [language]}
        self.id = self.api.send("POST", "projects", **project)["id"]
        self.path = f"projects/{self.id}"

    def download(self, hub, name, weights):
        """Kills the worker when it has the small files, and has asked for the weights."""
        asked, killed = threading.Semaphore(0), threading.Event()

        def hold(file, content):
            requests = [each for each, _ in hub.downloads if each == weights]
            if file == weights and requests and not killed.is_set():
                asked.release()
                killed.wait(PATIENCE)
            return content

        hub.tamper = hold
        self.api.send("POST", f"{self.path}/neural-models", name=name)
        assert asked.acquire(timeout=PATIENCE)
        self._kill()
        killed.set()
        self._settle()

    def connect(self, git):
        self.api.send("PUT", f"{self.path}/repository", address=git.url, token=TOKEN)
        self._settle()
        self._sync({ENGLISH: "locales/*.json"})
        self._settle()

    def pull(self):
        """Kills the worker while it stores a changed source as a new version."""
        with closing(self.installation.connect()) as database:
            # Otherwise the killed worker's connection would wait on, and keep its job.
            database.execute("ALTER SYSTEM SET client_connection_check_interval = 100")
            database.execute("SELECT pg_reload_conf()")
            database.execute("BEGIN; LOCK TABLE translation_sourcechange IN SHARE MODE")
            self._sync()
            wait_until(lambda: self.installation.query(WAITING, "translation_sourcechange"))
            self._kill()
        self._settle()

    def push(self, git):
        """Kills the worker when it has made its commit, and has begun to push."""
        pushing, killed = threading.Event(), threading.Event()
        git.before_push.append(lambda: (pushing.set(), killed.wait(PATIENCE)))
        self._sync()
        assert pushing.wait(PATIENCE)
        self._kill()
        killed.set()
        self._settle()

    def segments(self, language):
        (document,) = self.api.items(f"{self.path}/documents")
        found = self.api.items(f"documents/{document['id']}/segments", language=language)
        return {segment["key"]: segment for segment in found}

    def approve(self, segment, text):
        path = f"segments/{segment['id']}"
        saved = self.api.send("PATCH", path, version=segment["version"], text=text, confirm=True)
        self.api.send("POST", f"{path}/approval", version=saved["version"])

    def _sync(self, masks=None):
        self.api.send("POST", f"{self.path}/repository/syncs", masks=masks or {})

    def _kill(self):
        wait_until(lambda: self.killer.try_to_kill("engines"), PATIENCE)

    def _settle(self):
        wait_until(lambda: self.api.is_idle(self.id), PATIENCE, every=0.25)
