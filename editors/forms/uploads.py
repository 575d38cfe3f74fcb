"""Forms that take files, and let the user say how to read one that is ambiguous."""

from typing import Any

from django import forms
from django.core.files import File
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from engine.errors import InputError
from translation.formats.options import ReadOptions
from translation.language_names import find_language, language_name
from translation.models import Project

DELIMITERS = [("", "Detect"), (",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Bar")]
READ_OPTIONS = ("encoding", "delimiter", "sheet", "columns")


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFilesField(forms.FileField):
    widget = SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[File]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data] or clean_one(None) or []


class UploadForm(ServiceForm):
    """Empty files are let through, so that the reader can refuse them by name."""

    encoding = forms.CharField(required=False, help_text="Such as utf-8 or windows-1252")
    delimiter = forms.ChoiceField(required=False, choices=DELIMITERS)
    sheet = forms.CharField(required=False, help_text="The name of a workbook's sheet")
    columns = forms.CharField(required=False, help_text="Such as en=A, fr=C")

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in READ_OPTIONS]

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in READ_OPTIONS]

    def read_options(self) -> ReadOptions:
        columns = {}
        for part in filter(str.strip, self.cleaned_data["columns"].split(",")):
            language, _, column = part.partition("=")
            if not column.strip():
                raise InputError("Name the columns as language=column, such as en=A, fr=C.")
            columns[find_language(language)] = column.strip()
        given = {name: self.cleaned_data[name] or None for name in READ_OPTIONS[:3]}
        return ReadOptions(**given, columns=columns)


class DocumentForm(UploadForm):
    file = forms.FileField(required=False, allow_empty_file=True)
    text = forms.CharField(
        label="Or paste text", required=False, widget=forms.Textarea({"rows": 8, "dir": "auto"})
    )
    name = forms.CharField(label="Name for pasted text", required=False, max_length=150)

    def content(self) -> tuple[str, bytes]:
        file, text = self.cleaned_data["file"], self.cleaned_data["text"]
        if (file is None) == (not text):
            raise InputError("Choose a file or paste some text, but not both.")
        if file is not None:
            return file.name, file.read()
        name = self.cleaned_data["name"].replace("/", "-").removesuffix(".txt") or "Pasted text"
        return f"{name}.txt", (text.replace("\r\n", "\n") + "\n").encode()


class CorpusForm(UploadForm):
    uploads = SeveralFilesField(
        label="Files",
        allow_empty_file=True,
        help_text="A TMX, PO, XLIFF or table; or line-aligned files chosen together, such as "
        "manual.en and manual.de; or a zip of these.",
    )
    language = forms.ChoiceField(required=False)
    for_tuning = forms.BooleanField(
        label="Use it for tuning only",
        required=False,
        help_text="A few hundred pairs that are like the documents to come.",
    )

    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request)
        choices = [(code, language_name(code)) for code in project.target_languages]
        self.fields["language"] = forms.ChoiceField(
            required=False, choices=[("", "Every target language in the files"), *choices]
        )


class TermbaseForm(UploadForm):
    file = forms.FileField(
        allow_empty_file=True,
        help_text="TBX, or a table with a row for each concept, a column for each language and "
        "one for the definition.",
    )
