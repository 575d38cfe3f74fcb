"""Uploads, splits, merges, translates and exports the samples."""

import runpy
import zipfile
from io import StringIO
from pathlib import Path

from django.conf import settings
from django.core.management import call_command

from tests.translation.formats.documents.trips import pseudo
from translation.backup.taking import take_backup
from translation.broker import app
from translation.launcher.database import own_database
from translation.models import State
from translation.services.files import documents, export, segmentation
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.system.installation import adopt_storage_and_key

LANGUAGES = ["fr", "pl"]


def save(folder):
    # By its path, because `tests` is that of the release's own checkout.
    samples = runpy.run_path(str(Path(__file__).with_name("samples.py")))["documents"]()
    app.conf.update(broker_url="memory://", broker_transport_options={})
    settings.DATA.create()
    with own_database(settings.DATA):
        call_command("migrate", verbosity=0)
        adopt_storage_and_key()
        admin = accounts.create_user("admin", "a password of the first release", is_admin=True)
        project = projects.create_project("Formats", "en", LANGUAGES)
        folder.mkdir()
        with zipfile.ZipFile(folder / "outputs.zip", "w", zipfile.ZIP_DEFLATED) as outputs:
            for name, data in samples.items():
                document = documents.add_document(project, name, data, admin)
                _split_and_merge(document, admin)
                _translate(document, admin)
                for language in LANGUAGES:
                    exported = export.export_document(document, language)
                    outputs.writestr(f"{language}/{name}", exported.data)
                outputs.writestr(f"original/{name}", data)
                outputs.writestr(f"extract/{name}", _extract(name, data))
        take_backup(folder / "backup.zip", settings.DATA)


def _split_and_merge(document, admin):
    for segment in document.segments.filter(source__contains="by hand, "):
        segmentation.split(segment, segment.source.index(", ") + 1, admin)
    for segment in document.segments.filter(source__contains="are merged"):
        segmentation.merge_with_next(segment, admin)


def _translate(document, admin):
    """Each text ends in a word that no other has. What came with the file stays."""
    for target in document.targets.filter(text=""):
        text = f"{pseudo(target.segment.source)} Z{target.position}z"
        document.targets.filter(pk=target.pk).update(text=text, state=State.CONFIRMED, author=admin)


def _extract(name, data):
    (path := Path(settings.MEDIA_ROOT, name)).write_bytes(data)
    lines = StringIO()
    call_command("extract", path, "--from=en", "--to=fr", stdout=lines, stderr=StringIO())
    path.unlink()
    return lines.getvalue()
