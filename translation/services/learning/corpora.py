"""Corpora. Each is read once, on upload, and kept in one plain form."""

import gzip
import hashlib
import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from django.core.files import File
from django.core.files.storage import default_storage

from engine.errors import InputError
from translation import parsing
from translation.formats.corpora import read_corpus
from translation.formats.options import ReadOptions
from translation.formats.units import NoPairs
from translation.language_names import language_name
from translation.models import Corpus, Project, User
from translation.models.deletion import Deletion
from translation.services.system import storage, trash

Pair = tuple[str, str]


class AlreadyAdded(InputError):
    """A second copy would double the pairs' weight in training, or tune on what was trained on."""


def import_corpus(
    project: Project,
    paths: Sequence[Path],
    languages: Sequence[str],
    options: ReadOptions | None = None,
    *,
    for_tuning: bool = False,
) -> list[Corpus]:
    """Stores a corpus for each of the languages that the files have; none if any is faulty."""
    name = ", ".join(path.name for path in paths)
    with storage.storing() as stored:
        corpora, absent = [], []
        for language in languages:
            pairs = parsing.stream(
                name, read_corpus, paths, project.source_language, language, options=options
            )
            try:
                corpora.append(add_corpus(project, name, language, pairs, for_tuning=for_tuning))
                stored.append(str(corpora[-1].file))
            except (NoPairs, AlreadyAdded) as error:
                absent.append(error)
        if not corpora:
            raise max(absent, key=lambda error: isinstance(error, AlreadyAdded))
        return corpora


def add_corpus(
    project: Project, name: str, language: str, pairs: Iterable[Pair], *, for_tuning: bool = False
) -> Corpus:
    with tempfile.TemporaryFile() as packed, storage.storing() as stored:
        count, digest = 0, hashlib.sha256()
        with gzip.open(packed, "wt", compresslevel=3, encoding="utf-8") as lines:
            for pair in pairs:
                lines.write(line := json.dumps(pair, ensure_ascii=False) + "\n")
                digest.update(line.encode())
                count += 1
        if not count:
            raise NoPairs(f"{name} holds no translation into {language_name(language)}.")
        for other in project.corpora.filter(language=language, pairs=count):
            if (other.digest or _digest_of(other)) == digest.hexdigest():
                raise AlreadyAdded(
                    f"The project has these {language_name(language)} pairs already, as {other}."
                )
        packed.flush()
        file = storage.store_file(File(packed), storage.new_name("corpora") + ".jsonl.gz", stored)
        return Corpus.objects.create(
            project=project,
            name=name,
            language=language,
            file=file,
            pairs=count,
            digest=digest.hexdigest(),
            for_tuning=for_tuning,
        )


def read_pairs(corpus: Corpus) -> Iterator[Pair]:
    with default_storage.open(str(corpus.file)) as packed, gzip.open(packed, "rb") as lines:
        for line in lines:
            source, target = json.loads(line)
            yield source, target


def _digest_of(corpus: Corpus) -> str:
    with default_storage.open(str(corpus.file)) as packed, gzip.open(packed, "rb") as lines:
        return hashlib.file_digest(lines, "sha256").hexdigest()


def delete_corpus(corpus: Corpus, user: User | None = None) -> Deletion | None:
    name = f"{corpus.name} ({language_name(corpus.language)})"
    return trash.delete(corpus.project, user, "corpus", name, Corpus.objects.filter(pk=corpus.pk))
