"""A project with a trained model, made over HTTP in a running installation."""

from contextlib import closing, contextmanager
from pathlib import Path

from tests.installation import wait_until
from tests.revisor import Api, Revisor

DATA = Path(__file__).parents[2] / "translation/demo/data"
LANGUAGES = ["fr", "de"]
PATIENCE = 300  # seconds; background work is the first to starve on a busy machine


class Guide:
    def __init__(self, installation):
        self.installation, self.password = installation, installation.password
        self.admin = Revisor(installation.url, "admin", self.password)
        self.api = Api(installation.url, self.admin.new_token())
        project = {"name": "Guide", "source_language": "en", "target_languages": LANGUAGES}
        self.id = self.api.send("POST", "projects", **project)["id"]
        self.path = f"projects/{self.id}"
        corpus = (DATA / "corpus.tsv").read_bytes()
        terms = (DATA / "terms.csv").read_bytes()
        self.api.upload(f"{self.path}/imports", "terms.csv", terms, kind="termbase")
        self.api.upload(f"{self.path}/imports", "corpus.tsv", corpus, kind="corpus")
        self.settle()
        self.train()
        self.settle()

    def settle(self):
        wait_until(lambda: self.api.is_idle(self.id), PATIENCE, every=0.25)

    def train(self):
        """Only a first model is put to use, so no later one makes the drafts again."""
        return self.api.send("POST", f"{self.path}/training", promotion="never")["id"]

    @contextmanager
    def training_held_open(self):
        """Yields a training that cannot end before the block does, however quick it is."""
        with closing(self.installation.connect()) as database:
            # Otherwise a worker that is killed while it waits would seem to hold its job still.
            database.execute("ALTER SYSTEM SET client_connection_check_interval = 100")
            database.execute("SELECT pg_reload_conf()")
            database.execute("BEGIN; LOCK TABLE translation_modelversion IN SHARE MODE")
            yield self.train()

    def is_storing_a_model(self):
        """Whether a training that is held open has come as far as it can."""
        waiting = """SELECT 1 FROM pg_locks
            WHERE relation = 'translation_modelversion'::regclass AND NOT granted"""
        return bool(self.installation.query(waiting))

    def job(self, number):
        return self.api.get(f"{self.path}/jobs/{number}")

    def retry(self, number):
        self.api.send("POST", f"{self.path}/jobs/{number}/retry")

    def add_document(self, name, sentences):
        content = "\n\n".join(sentences).encode()
        return self.api.upload(f"{self.path}/documents", name, content)["id"]

    def add_revisor(self, username, language):
        self.admin.add_member(self.id, username, [language])
        return Revisor(self.installation.url, username)

    def segments(self, document, language):
        return self.api.items(f"documents/{document}/segments", language=language)
