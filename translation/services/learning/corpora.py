"""Corpora. Each is read once, on upload, and kept in one plain form."""

import gzip
import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from translation.formats.corpora import read_corpus
from translation.formats.options import ReadOptions
from translation.formats.units import NoPairs
from translation.language_names import language_name
from translation.models import Corpus, Project
from translation.services.system import storage

Pair = tuple[str, str]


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
            pairs = read_corpus(paths, project.source_language, language, options=options)
            try:
                corpora.append(add_corpus(project, name, language, pairs, for_tuning=for_tuning))
                stored.append(str(corpora[-1].file))
            except NoPairs as error:
                absent.append(error)
        if not corpora:
            raise absent[0]
        return corpora


def add_corpus(
    project: Project, name: str, language: str, pairs: Iterable[Pair], *, for_tuning: bool = False
) -> Corpus:
    with tempfile.TemporaryFile() as packed, storage.storing() as stored:
        count = 0
        with gzip.open(packed, "wt", compresslevel=3, encoding="utf-8") as lines:
            for pair in pairs:
                lines.write(json.dumps(pair, ensure_ascii=False) + "\n")
                count += 1
        if not count:
            raise NoPairs(f"{name} holds no translation into {language_name(language)}.")
        packed.flush()
        file = storage.store_file(File(packed), storage.new_name("corpora") + ".jsonl.gz", stored)
        return Corpus.objects.create(
            project=project,
            name=name,
            language=language,
            file=file,
            pairs=count,
            for_tuning=for_tuning,
        )


def read_pairs(corpus: Corpus) -> Iterator[Pair]:
    with default_storage.open(str(corpus.file)) as packed, gzip.open(packed, "rb") as lines:
        for line in lines:
            source, target = json.loads(line)
            yield source, target


@transaction.atomic
def delete_corpus(corpus: Corpus) -> None:
    storage.delete_on_commit(str(corpus.file))
    corpus.delete()
