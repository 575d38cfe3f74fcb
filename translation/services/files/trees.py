"""Many files at once: a folder or a zip in, and every language out in its platform's layout."""

import io
import zipfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from django.db import transaction

from engine.errors import InputError
from engine.text.counted import counted
from translation.formats import documents as formats
from translation.formats.documents.layouts import Mask, mask_for
from translation.formats.files import InputFile
from translation.formats.language_labels import closest
from translation.formats.options import ReadOptions
from translation.language_names import language_name
from translation.models import Document, Project, User
from translation.services.files import documents, export, translations, versions
from translation.services.files.documents import Warn
from translation.services.system import job_progress

_NO_TEXT_OF_OURS = {"node_modules", "__MACOSX", "__pycache__"}
_PATHS_NAMED = 5


class Translation(NamedTuple):
    """What a path is the translation of."""

    source: str  # a path
    language: str


def may_be_document(path: str) -> bool:
    file = PurePosixPath(path)
    is_hidden = any(part.startswith((".", "~$")) or part in _NO_TEXT_OF_OURS for part in file.parts)
    return file.suffix.lower() in formats.SUFFIXES and not is_hidden


def translations_among(
    paths: Collection[str], sources: Iterable[str], source_language: str
) -> dict[str, Translation]:
    """The paths that lie where a source's translations are expected."""
    masks: dict[str, list[tuple[str, Mask]]] = defaultdict(list)
    for source in filter(may_be_document, sources):
        try:
            mask = mask_for(source, source_language)
        except InputError:
            continue  # its name is too odd to have a place for translations
        masks[mask.pattern.partition("*")[0]].append((source, mask))
    found = {
        path: Translation(source, language)
        for path in paths
        for length in range(len(path))
        for source, mask in masks.get(path[:length], ())
        if source != path and (language := mask.language_of(path))
    }
    # en.json and en-GB.json each fit the other's mask, and the closer one is the source.
    return {
        path: translation
        for path, translation in found.items()
        if (other := found.get(translation.source)) is None
        or other.source != path
        or closest(source_language, sorted([other.language, translation.language]))
        == other.language
    }


def belong_together(project: Project, names: Collection[str]) -> bool:
    """Whether uploaded files are an archive, or hold the translations of a file of strings."""
    if any(name.lower().endswith(".zip") for name in names):
        return True
    keyed = project.documents.filter(segments__position=1, segments__paragraph="")
    sources = [*names, *keyed.values_list("path", flat=True)]
    found = translations_among(names, sources, project.source_language).values()
    return any(each.language in project.target_languages for each in found)


def add_files(
    project: Project, files: Sequence[InputFile], user: User, options: ReadOptions, warn: Warn
) -> str:
    """Adds each source, or a new version of it, then the translations. Returns a sentence.

    Each file is all or nothing, and one that cannot be read holds up no other.
    """
    by_path = {str(PurePosixPath(each.name.replace("\\", "/"))).lstrip("/"): each for each in files}
    if others := [path for path in by_path if not may_be_document(path)]:
        warn(f"Left out, as no document: {_some(others)}")
    paths = sorted(filter(may_be_document, by_path))
    present = {each.path: each for each in project.documents.order_by("pk")}
    translated = translations_among(paths, {*paths, *present}, project.source_language)
    foreign = [p for p in translated if translated[p].language not in project.target_languages]
    if foreign:
        warn(f"Left out, as none of the project's target languages: {_some(foreign)}")
    counts = Counter[str]()
    ordered = sorted(set(paths) - set(foreign), key=lambda path: (path in translated, path))
    for path in job_progress.each(ordered, "Files"):
        try:
            with transaction.atomic():
                data = by_path[path].read()
                if path not in translated:
                    present[path], kind = add_or_replace(
                        project, present.get(path), path, data, user, options, warn
                    )
                    counts[kind] += 1
                elif document := present.get(translated[path].source):
                    language = translated[path].language
                    counts[language] += translations.add_translations(
                        document, language, path, data, user, warn
                    )
        except InputError as error:
            warn(f"{path} was left out. {error}")
    return _summary(project, counts) if counts else "No document was added."


def add_or_replace(
    project: Project,
    present: Document | None,
    path: str,
    data: bytes,
    user: User,
    options: ReadOptions,
    warn: Warn,
) -> tuple[Document, str]:
    """Returns the document, and whether it was "added", "updated" or "unchanged"."""
    if present is None:
        return documents.add_document(project, path, data, user, options, warn=warn), "added"
    if documents.read_original(present) == data:
        return present, "unchanged"
    versions.add_version(
        present, present.name, data, user, ReadOptions(**present.options), warn=warn
    )
    return present, "updated"


def export_tree(
    project: Project, chosen: Sequence[Document], languages: Sequence[str]
) -> export.Export:
    """A zip of the documents in each language, each file where its platform expects it.

    Any warnings are in a file of their own.
    """
    buffer, written, warnings = io.BytesIO(), set[str](), list[str]()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for document in job_progress.each(chosen, "Documents"):
            mask = mask_for(document.path or document.name, project.source_language)
            for language in languages[:1] if mask.is_one_file else languages:
                if (path := mask.path_for(language)) in written:
                    path = f"{document.pk}/{path}"  # two documents may have one name
                written.add(path)
                own: list[str] = []
                if mask.is_one_file:
                    exported = export.export_in_one_file(document, languages, own.append)
                else:
                    exported = export.export_document(document, language, own.append)
                archive.writestr(path, exported.data)
                warnings += [f"{path}: {warning}\n" for warning in own]
        if warnings:
            archive.writestr("manyways-warnings.txt", "".join(warnings))
    return export.Export(f"{project.name}.zip", buffer.getvalue())


def _summary(project: Project, counts: Mapping[str, int]) -> str:
    kinds = [kind for kind in ("added", "updated", "unchanged") if kind in counts]
    languages = [language for language in project.target_languages if language in counts]
    parts = [f"{counted(counts[kind], 'document')} {kind}" for kind in kinds]
    parts += [
        f"{counted(counts[code], 'translation')} into {language_name(code)}" for code in languages
    ]
    return f"{', '.join(parts)}."


def _some(paths: Sequence[str]) -> str:
    more = f" and {len(paths) - _PATHS_NAMED:,} more" if paths[_PATHS_NAMED:] else ""
    return f"{', '.join(paths[:_PATHS_NAMED])}{more}."
