"""What is done with each kind of upload. Each reader returns a sentence on what came of it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from django.template.defaultfilters import pluralize

from engine.errors import InputError
from engine.text.counted import counted
from translation import parsing
from translation.formats.documents import SUFFIXES
from translation.formats.files import InputFile
from translation.formats.limits import check_size
from translation.formats.options import ReadOptions
from translation.language_names import language_list, language_name
from translation.models import Document
from translation.models.upload import Upload, UploadKind
from translation.parsing.readers import unzip
from translation.services.files import documents, handoff, translations, trees, versions
from translation.services.files.documents import Warn
from translation.services.learning import corpora
from translation.services.resources import (
    dictionaries,
    memory,
    memory_upkeep,
    neural_setup,
    pretrained,
    termbase,
)
from translation.services.system import jobs, space


def _document(upload: Upload, paths: list[Path], warn: Warn) -> str:
    document = documents.add_document(
        *(upload.project, str(upload), _content(paths), upload.user, _options(upload)),
        existing_language=upload.arguments.get("language", ""),
        warn=warn,
        once=True,
    )
    upload.arguments["document"] = document.pk
    if upload.project.documents.filter(path=document.path).exclude(pk=document.pk).exists():
        warn("Another document has this name. To replace one and keep its work, use its Versions.")
    return f"{document.name} was added."


def _files(upload: Upload, paths: list[Path], warn: Warn) -> str:
    """A browser sends only the last part of each name, so a folder's paths come apart."""
    names = upload.arguments.get("paths") or [path.name for path in paths]
    with TemporaryDirectory() as scratch:
        files = []
        for name, path in zip(names, paths, strict=True):
            file = replace(InputFile.at(path), name=name)
            if file.suffix == ".zip":
                folder = Path(mkdtemp(dir=scratch))
                files += parsing.run(name, unzip, path, name, SUFFIXES, folder, space.room())
            else:
                files.append(file)
        return trees.add_files(upload.project, files, upload.user, _options(upload), warn)


def _translations(upload: Upload, paths: list[Path], warn: Warn) -> str:
    language = upload.arguments["language"]
    count = translations.add_translations(
        _document_of(upload), language, str(upload), _content(paths), upload.user, warn
    )
    return f"{upload} gave {counted(count, 'translation')} into {language_name(language)}."


def _version(upload: Upload, paths: list[Path], warn: Warn) -> str:
    version = versions.add_version(
        *(_document_of(upload), str(upload), _content(paths), upload.user, _options(upload)),
        warn=warn,
        agreed_to=None if upload.arguments.get("by_script") else upload.agreed_to,
    )
    counts = Counter(version.changes.values_list("kind", flat=True))
    return (
        f"Version {version.number} is in: {version.unchanged:,} unchanged, {counts['changed']:,} "
        f"changed, {counts['added']:,} added and {counts['removed']:,} removed."
    )


def _handoff(upload: Upload, paths: list[Path], warn: Warn) -> str:
    document, name, data = _document_of(upload), str(upload), _content(paths)
    language = handoff.language_of(document, name, data, upload.user)
    count = handoff.take_back(document, language, name, data, upload.user, warn)
    return f"{upload} changed {count:,} segment{pluralize(count)} in {language_name(language)}."


def _termbase(upload: Upload, paths: list[Path], warn: Warn) -> str:
    merged = termbase.import_termbase(
        *(upload.project, paths[0], _options(upload)),
        user=upload.user,
        agreed_to=None if upload.arguments.get("by_script") else upload.agreed_to,
        keep_both=upload.arguments.get("keep_both", False),
    )
    for line in (line for each in merged for line in each.replaced):
        warn(f"Replaced {line}.")
    known = sum(each.stored is not None for each in merged)
    old = f", of which {known:,} {pluralize(known, 'was,were')} merged" if known else ""
    return f"{upload} gave {counted(len(merged), 'concept')}{old}."


def _memory(upload: Upload, paths: list[Path], warn: Warn) -> str:
    def progress(count: int) -> None:
        if upload.job:
            jobs.report(upload.job, 0, f"{counted(count, 'entry', 'entries')} so far")

    project = upload.project
    is_shared = upload.arguments.get("shared")
    into = (
        memory_upkeep.shared_memory(project.source_language)
        if is_shared
        else memory.own_memory(project)
    )
    counts = memory_upkeep.import_units(
        into, paths, _languages(upload), _options(upload), upload_id=upload.pk, progress=progress
    )
    return f"Entries read from {upload}: {_by_language(counts)}."


def _dictionary(upload: Upload, paths: list[Path], warn: Warn) -> str:
    pair = upload.arguments["source_language"], upload.arguments["target_language"]
    dictionary = dictionaries.add_dictionary(upload.project, paths, *pair, _options(upload))
    return f"{upload} gave {dictionary.entries:,} entr{pluralize(dictionary.entries, 'y,ies')}."


def _corpus(upload: Upload, paths: list[Path], warn: Warn) -> str:
    added = corpora.import_corpus(
        *(upload.project, paths, _languages(upload), _options(upload)),
        for_tuning=upload.arguments.get("for_tuning", False),
    )
    return f"Pairs added: {_by_language({corpus.language: corpus.pairs for corpus in added})}."


def _model(upload: Upload, paths: list[Path], warn: Warn) -> str:
    model = pretrained.install_files(paths[0])
    served = neural_setup.use_model(upload.project, upload.arguments["language"], model)
    return f"{model} is installed, and drafts {language_list(served)}."


READERS: dict[str, Callable[[Upload, list[Path], Warn], str]] = {
    UploadKind.DOCUMENT: _document,
    UploadKind.FILES: _files,
    UploadKind.TRANSLATIONS: _translations,
    UploadKind.VERSION: _version,
    UploadKind.HANDOFF: _handoff,
    UploadKind.TERMBASE: _termbase,
    UploadKind.MEMORY: _memory,
    UploadKind.DICTIONARY: _dictionary,
    UploadKind.CORPUS: _corpus,
    UploadKind.MODEL: _model,
}


def _content(paths: list[Path]) -> bytes:
    check_size(paths[0].stat().st_size, paths[0].name)
    return paths[0].read_bytes()


def _options(upload: Upload) -> ReadOptions:
    return ReadOptions(**upload.options)


def _languages(upload: Upload) -> list[str]:
    language = upload.arguments.get("language")
    return [language] if language else upload.project.target_languages


def _document_of(upload: Upload) -> Document:
    document = upload.project.documents.filter(pk=upload.arguments["document"]).first()
    if document is None:
        raise InputError(f"The document for {upload} has been deleted.")
    return document


def _by_language(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} into {language_name(code)}" for code, count in counts.items())
