"""How long a sync of a large product takes when little has changed.

    python -m benchmarks.sync [--strings 20000] [--files 1] [--only platform|command] [--profile]

The strings are made up, and lie in JSON files of one language each; a seventh have a placeholder,
and one in a hundred is a plural. All are translated and approved. The repository is reached through
git's own HTTP server on loopback. The platform's drafts come in a job of their own, which is not
run. Processor time includes git and PostgreSQL.
"""

import argparse
import cProfile
import gc
import json
import pstats
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import psutil
from django.conf import settings
from django.db import connection

from benchmarks.scratch_database import scratch_database
from tests.translation.services.repositories.git_server import TOKEN, GitServer, serving_git
from translation.data_folder import DataFolder
from translation.models import State, Target, User
from translation.models.repository import Repository
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.repositories import connection as repositories
from translation.services.repositories import pushing, syncing
from translation.services.revising import editing
from translation.services.system import jobs

LANGUAGES = ["de", "nl", "sv", "nb", "fi", "el", "et", "hu", "bg", "tr"]  # two plural forms each
CHANGED = 10
_WORDS = "open close save the file your new account settings could not be found try again"
_NEW = [f"open the {word}" for word in _WORDS.split()[:CHANGED]]
Files = dict[str, dict[str, str]]


def product(strings: int, files: int) -> Files:
    """Each language's text is the source after the language's code."""
    chance, made = random.Random(0), Files()
    for number in range(strings):
        text = f"{' '.join(chance.choices(_WORDS.split(), k=chance.randint(1, 9)))} {number}"
        text += " {name}" * (number % 7 == 0)
        for code in ("en", *LANGUAGES):
            lead = "" if code == "en" else f"{code} "
            plural = f"{{n, plural, one {{{lead}# {text}}} other {{{lead}# {text}s}}}}"
            own = made.setdefault(f"part{number % files}/{code}.json", {})
            own[f"key{number}"] = plural if number % 100 == 99 else lead + text
    return made


def changed(files: Files, codes: list[str], change: str) -> Files:
    """Adds words to a few strings from all over the product. Returns the files that have them."""
    touched = Files()
    for code in codes:
        keys = [(p, key) for p in files if p.endswith(f"/{code}.json") for key in files[p]]
        plain = [(path, key) for path, key in keys if "{" not in files[path][key]]
        for path, key in random.Random(change).sample(plain, CHANGED):
            files[path][key] += f" {change}"
            touched[path] = files[path]
    return touched


def added(files: Files) -> Files:
    """Puts new strings into the middle of the first source."""
    strings = list(files["part0/en.json"].items())
    middle = len(strings) // 2
    strings[middle:middle] = [(f"new{n}", text) for n, text in enumerate(_NEW)]
    files["part0/en.json"] = dict(strings)
    return {"part0/en.json": files["part0/en.json"]}


@contextmanager
def timed(label: str, profile: bool) -> Iterator[None]:
    def processor() -> float:
        everyone = [psutil.Process(), *psutil.Process().children(recursive=True)]
        return sum(sum(each.cpu_times()[:4]) for each in everyone)

    started, used = time.perf_counter(), processor()
    with cProfile.Profile() if profile else nullcontext() as profiler:
        yield
    print(
        f"{label}: {time.perf_counter() - started:.1f} s, {processor() - used:.1f} s of processor"
    )
    if profiler:
        pstats.Stats(profiler).sort_stats("cumtime").print_stats("translation/", 30)


def populate(git: GitServer, files: Files) -> Repository:
    """As an earlier sync would have left things. One language is read, and copied in SQL."""
    admin = User.objects.create(username="admin")
    project = projects.create_project("Product", "en", LANGUAGES[:1])
    repository = repositories.connect(project, admin, git.url, token=TOKEN)
    repositories.track(repository, {path: "" for path in files if path.endswith("/en.json")})
    tracked_files = list(repository.files.all())
    for tracked in tracked_files:
        data = (git.tree / tracked.path).read_bytes()
        tracked.document = documents.add_document(project, tracked.path, data, admin)
    project.target_languages = LANGUAGES
    project.save()
    copy_targets()
    approved = pushing.approvals(project)
    blobs = dict(line.split()[:1:-1] for line in git.git("ls-tree", "-r", "HEAD").splitlines())
    for tracked in tracked_files:
        document = tracked.document_id or 0
        tracked.blob = source = blobs[tracked.path]
        for code in LANGUAGES:
            blob, own = blobs[tracked.mask.replace("*", code)], approved[document, code]
            tracked.taken[code] = {"upstream": blob, "own": "", "base": "", "source": source}
            tracked.written[code] = {"approved": own, "source": source, "blob": blob}
        tracked.save()
    return repository


def copy_targets() -> None:
    own = {"language": "code", "text": "code || ' ' || source", "state": "'approved'"}
    columns = [str(field.column) for field in Target._meta.concrete_fields if not field.primary_key]
    names = ", ".join(f'"{column}"' for column in columns)
    values = ", ".join((own | {"draft_wanted_at": "NULL"}).get(c, f't."{c}"') for c in columns)
    with connection.cursor() as cursor:
        cursor.execute(
            "WITH t AS (DELETE FROM translation_target RETURNING *) "
            f"INSERT INTO translation_target ({names}) SELECT {values} "
            "FROM t JOIN translation_segment s ON s.id = segment_id, unnest(%s::text[]) code",
            [LANGUAGES],
        )
        cursor.execute("VACUUM ANALYZE")


def approve_open(user: User) -> None:
    for target in Target.objects.exclude(state=State.APPROVED).select_related("segment"):
        text = f"{target.language} {target.segment.source}"
        editing.save_text(target, user, text, target.version, approve=True)


def on_the_platform(git: GitServer, files: Files, profile: bool) -> None:
    def sync(label: str) -> None:
        job = repositories.request_sync(repository)
        with timed(label, profile):
            jobs.run(job.pk, {job.kind: syncing.run_sync})
        repository.refresh_from_db()
        job.refresh_from_db()
        print("   ", repository.report, repository.error, job.message, *repository.warnings)

    repository = populate(git, files)
    gc.freeze()  # as a worker does
    gc.set_threshold(20_000)
    sync("Nothing changed, with the first fetch")
    git.commit(changed(files, ["en"], "now"))
    sync(f"{CHANGED} sources changed")
    approve_open(repository.user)
    sync("Their translations approved, in every language")
    git.merge()
    sync("The pull request merged")
    files = {path: git.read(path, "main") for path in files}
    git.commit(changed(files, LANGUAGES, "too"))
    sync(f"{CHANGED} translations changed upstream, in every language")
    git.commit(added(files))
    sync(f"{CHANGED} strings added in the middle")
    approve_open(repository.user)
    sync("Their translations approved, in every language")


def as_a_command(root: Path, files: Files) -> None:
    """The model is trained on a few lines, so this times the files and not the engine."""

    def manyways(*arguments: object) -> str:
        command = [Path(sys.executable).parent / "manyways", *arguments, "--from=en", languages]
        return subprocess.check_output(list(map(str, command)), text=True)

    languages, masks = f"--to={','.join(LANGUAGES)}", {path.partition("/")[0] for path in files}
    for code in ("en", *LANGUAGES):
        (root / f"corpus.{code}").write_text("".join(f"{line} {code}\n" for line in _NEW))
    manyways("train", "--corpus", root / "corpus", "--out", root / "model")
    for path, strings in (files | added(files)).items():
        (root / path).parent.mkdir(exist_ok=True)
        (root / path).write_text(json.dumps(strings, indent=2))
    flags = ["--repository", root, "--model", root / "model"]
    for label in (f"{CHANGED} strings added", "nothing changed"):
        with timed(f"manyways sync, {label}", profile=False):
            said = manyways("sync", *flags, *(f"--files={mask}/*.json" for mask in masks))
        print(f"    {said.count(f'{CHANGED} drafted')} files got {CHANGED} drafts")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--strings", type=int, default=20_000)
    parser.add_argument("--files", type=int, default=1)
    parser.add_argument("--only", choices=["platform", "command"])
    parser.add_argument("--profile", action="store_true")
    options = parser.parse_args()
    settings.SECRET_KEY = "for this benchmark only"
    with tempfile.TemporaryDirectory() as name:
        root, files = Path(name), product(options.strings, options.files)
        settings.DATA = DataFolder(root / "data")
        if options.only != "command":
            with scratch_database(), serving_git(root) as git:
                git.commit(files)
                on_the_platform(git, files, options.profile)
        if options.only != "platform":
            as_a_command(root, product(options.strings, options.files))


if __name__ == "__main__":
    main()
