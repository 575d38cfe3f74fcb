from pathlib import PurePosixPath
from typing import Any

from django.db import migrations, models

# What release 0.1.0 read each suffix as.
SUFFIXES = {
    "xliff": ".xlf .xliff .sdlxliff .mqxliff .mxliff",
    "po": ".po .pot",
    "docx": ".docx .docm .dotx .dotm",
    "html": ".html .htm .xhtml",
    "markdown": ".md .markdown .mdown .mkd",
    "srt": ".srt",
    "vtt": ".vtt",
    "json": ".json .arb",
    "csv": ".csv .tsv .tab",
    "xlsx": ".xlsx .xlsm",
    "text": ".txt .text",
}


def fill_in(apps: Any, schema_editor: Any) -> None:
    formats = {suffix: name for name, suffixes in SUFFIXES.items() for suffix in suffixes.split()}
    documents = apps.get_model("translation", "Document").objects
    for document in documents.only("name"):
        found = formats.get(PurePosixPath(document.name).suffix.lower())
        if found is None:  # Under any other name it was XLIFF, which has no paragraphs, or text.
            found = "text" if document.segments.exclude(paragraph="").exists() else "xliff"
        documents.filter(pk=document.pk).update(format=found, path=document.name)


class Migration(migrations.Migration):
    dependencies = [("translation", "0007_charted_at")]

    operations = [
        migrations.AddField(
            model_name="document",
            name="path",
            field=models.TextField(
                default="", help_text="Its name with its folders: docs/guide.md"
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="format",
            field=models.CharField(default="", help_text="The id of its format", max_length=40),
        ),
        migrations.AddField(
            model_name="document",
            name="reader_version",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
