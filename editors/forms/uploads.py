"""Forms that take files, and let the user say how to read one that is ambiguous."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.core.files import File
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpRequest, QueryDict
from openpyxl.utils import get_column_letter

from editors.forms.base import ServiceForm
from engine.errors import InputError
from translation.formats.documents.segments import printable
from translation.formats.options import ReadOptions
from translation.language_names import find_language, language_name
from translation.models import Project
from translation.models.upload import Upload

DELIMITERS = [("", "Detect"), (",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Bar")]
CHOICES_SHOWN = 26
READ_OPTIONS = ("encoding", "delimiter", "sheet", "columns")
EXTRA_TEXT = ("hidden", "masters")


def language_choices(codes: Iterable[str]) -> list[tuple[str, str]]:
    return [(code, language_name(code)) for code in codes]


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFilesField(forms.FileField):
    widget = SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[File]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data] or clean_one(None) or []


class ReadOptionsForm(forms.Form):
    encoding = forms.CharField(required=False, help_text="Such as utf-8 or windows-1252")
    delimiter = forms.ChoiceField(required=False, choices=DELIMITERS)
    sheet = forms.CharField(required=False, help_text="The name of a workbook's sheet")
    columns = forms.CharField(required=False, help_text="Such as en=A, fr=C")

    def clean_columns(self) -> dict[str, str]:
        columns = {}
        for part in filter(str.strip, self.cleaned_data["columns"].split(",")):
            language, _, column = part.partition("=")
            if not column.strip():
                raise forms.ValidationError("Name each as language=column, such as en=A, fr=C.")
            try:
                columns[find_language(language)] = column.strip()
            except InputError as error:
                raise forms.ValidationError(str(error)) from error
        return columns

    def read_options(self) -> ReadOptions:
        given: dict[str, Any] = {name: self.cleaned_data[name] or None for name in READ_OPTIONS[:3]}
        return ReadOptions(**given, columns=self.cleaned_data["columns"])


class AnswerForm(ReadOptionsForm):
    """For a stored file that could not be read. It starts from the options that were tried."""

    def __init__(self, upload: Upload, data: QueryDict | None = None) -> None:
        columns = ", ".join(map("=".join, upload.options["columns"].items()))
        initial = upload.options | {"columns": columns}
        super().__init__(data, initial=initial, auto_id=f"upload-{upload.pk}-%s")
        self._tried = ReadOptions(**upload.options)
        self.asked = [self[upload.asks]] if upload.asks in self.fields else []
        self.others = [field for field in self if field.name != upload.asks]
        if upload.choices:
            self._suggest(upload.asks, upload.choices[:CHOICES_SHOWN])

    def read_options(self) -> ReadOptions:
        given = super().read_options()
        return replace(given, hidden=self._tried.hidden, masters=self._tried.masters)

    def _suggest(self, option: str, choices: list[str]) -> None:
        field = self.fields[option]
        if option == "columns":
            cells = (f"{get_column_letter(n)} “{cell[:40]}”" for n, cell in enumerate(choices, 1))
            field.help_text = f"{field.help_text}. The file has {', '.join(cells)}."
        else:
            self.initial[option] = choices[0]
            field.help_text = f"Perhaps {' or '.join(map(repr, choices))}"


class UploadForm(ServiceForm, ReadOptionsForm):
    """Empty files are let through, so that the reader can refuse them by name."""

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in READ_OPTIONS]

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in READ_OPTIONS]


class DocumentOptionsForm(UploadForm):
    """For a document, which may hold more text than it shows."""

    hidden = forms.BooleanField(
        label="Hidden text", required=False, help_text="Also hidden slides, sheets and layers."
    )
    masters = forms.BooleanField(
        label="Masters and layouts", required=False, help_text="Of slides."
    )

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in (*READ_OPTIONS, *EXTRA_TEXT)]

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*READ_OPTIONS, *EXTRA_TEXT)]

    def read_options(self) -> ReadOptions:
        wanted = {name: self.cleaned_data[name] for name in EXTRA_TEXT}
        return replace(super().read_options(), **wanted)


class DocumentForm(DocumentOptionsForm):
    file = SeveralFilesField(
        required=False,
        allow_empty_file=True,
        help_text="One or many: Word, PowerPoint, Excel, OpenDocument, InDesign, PDF, HTML, "
        "Markdown, subtitles, XLIFF, PO, an app's strings, CSV or plain text.",
    )
    folder = SeveralFilesField(
        label="Or a folder",
        required=False,
        allow_empty_file=True,
        widget=SeveralFilesInput({"webkitdirectory": True, "data-paths-in": "paths"}),
        help_text="Or a zip of it, above. Translations in it, such as fr.json beside en.json, are "
        "paired with their sources.",
    )
    paths = forms.JSONField(required=False, widget=forms.HiddenInput)
    text = forms.CharField(
        label="Or paste text", required=False, widget=forms.Textarea({"rows": 8, "dir": "auto"})
    )
    name = forms.CharField(label="Name for pasted text", required=False, max_length=150)

    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request)
        self.fields["language"] = forms.ChoiceField(
            label="Unlabelled translations are in",
            required=False,
            choices=language_choices(project.target_languages),
        )

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("file", "folder", "paths", "text", "name")]

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*READ_OPTIONS, *EXTRA_TEXT, "language")]

    def clean_paths(self) -> list[str]:
        """Those of the folder's files, which the page's script lists."""
        paths, folder = self.cleaned_data["paths"], self.cleaned_data.get("folder", [])
        if isinstance(paths, list) and len(paths) == len(folder):
            return [printable(str(path)) for path in paths]
        return [printable(str(file.name)) for file in folder]

    def documents(self) -> list[File]:
        chosen, folder, text = (self.cleaned_data[name] for name in ("file", "folder", "text"))
        if chosen and folder:
            raise InputError("Choose files or a folder, but not both.")
        files = chosen or folder
        if bool(files) == bool(text):
            raise InputError("Choose a file or paste some text, but not both.")
        name = self.cleaned_data["name"].replace("/", "-").removesuffix(".txt") or "Pasted text"
        content = (text.replace("\r\n", "\n") + "\n").encode()
        return files or [SimpleUploadedFile(f"{name}.txt", content)]


class VersionForm(DocumentOptionsForm):
    file = forms.FileField(
        label="New version",
        allow_empty_file=True,
        help_text="Work on unchanged segments is kept, and revisors need not stop.",
    )


class TranslationsForm(forms.Form):
    language = forms.ChoiceField()
    file = forms.FileField(label="Translated file", allow_empty_file=True)

    def __init__(self, project: Project, data: Any = None, files: Any = None) -> None:
        super().__init__(data, files, auto_id="translations-%s")
        self.fields["language"] = forms.ChoiceField(
            choices=language_choices(project.target_languages)
        )


class HandoffForm(ServiceForm):
    file = forms.FileField(label="Returned XLIFF", allow_empty_file=True)


class PairsForm(UploadForm):
    uploads = SeveralFilesField(
        label="Files",
        allow_empty_file=True,
        help_text="A TMX, PO, XLIFF or table; or line-aligned files chosen together, such as "
        "manual.en and manual.de; or a zip of these.",
    )
    language = forms.ChoiceField(required=False)

    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request)
        every = ("", "Every target language in the files")
        self.fields["language"] = forms.ChoiceField(
            required=False, choices=[every, *language_choices(project.target_languages)]
        )


class CorpusForm(PairsForm):
    for_tuning = forms.BooleanField(
        label="Use it for tuning only",
        required=False,
        help_text="A few hundred pairs that are like the documents to come.",
    )


class MemoryForm(PairsForm):
    shared = forms.BooleanField(
        label="Put it in the shared memory",
        required=False,
        help_text="Every project with this source language can then read it.",
    )


class TermbaseForm(UploadForm):
    file = SeveralFilesField(
        allow_empty_file=True,
        help_text="TBX, or a table with a row for each concept, a column for each language and "
        "one for the definition. It is merged in, and asks before it replaces a term.",
    )


class DictionaryForm(UploadForm):
    uploads = SeveralFilesField(
        label="Files",
        allow_empty_file=True,
        help_text="dictd (the .index and the .dict.dz, chosen together), TEI, TBX or a table; or "
        "a zip of these.",
    )

    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request)
        choices = language_choices([project.source_language, *project.target_languages])
        self.fields["source_language"] = forms.ChoiceField(label="From", choices=choices)
        self.fields["target_language"] = forms.ChoiceField(
            label="Into", choices=choices, initial=project.target_languages[0]
        )
