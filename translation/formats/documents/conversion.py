"""Files that cannot be written back, converted by LibreOffice into ones that can."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from engine.errors import InputError
from translation.formats.documents.office import COMPOUND_FILE
from translation.formats.documents.pdf_text import text_of_drawing
from translation.formats.documents.segments import Warn
from translation.formats.limits import MEGABYTE, check_size

MAX_BYTES = 100 * MEGABYTE
MAX_SECONDS = 180


class _Kind(NamedTuple):
    signature: bytes
    reader: str  # LibreOffice's filter. Left to guess, it would open whatever the bytes are.
    suffix: str


_KINDS = {
    ".pdf": _Kind(b"%PDF-", "draw_pdf_import", ".docx"),
    ".rtf": _Kind(b"{\\rtf", "Rich Text Format", ".docx"),
    ".doc": _Kind(COMPOUND_FILE, "MS Word 97", ".docx"),
    ".ppt": _Kind(COMPOUND_FILE, "MS PowerPoint 97", ".pptx"),
    ".xls": _Kind(COMPOUND_FILE, "MS Excel 97", ".xlsx"),
}
# No macro runs, and no link is updated.
_SETTINGS = {
    ("Common/Security/Scripting", "DisableMacrosExecution"): "true",
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks"): "true",
    ("Writer/Content/Update", "Link"): "2",
    ("Calc/Content/Update", "Link"): "1",
}
# Those alone do not stop a linked picture in a `.doc`, so its clients for addresses are removed:
# HTTP, WebDAV, FTP, CMIS and the desktop's.
_CLIENTS = "ucb.Configuration/ContentProviders/Local/SecondaryKeys/Office/ProviderData"
_NETWORK_CLIENTS = ("3", "4", "4a", "6", "12", "12a", "12b", "43", "998", "999")


def needs_conversion(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in _KINDS


def convert(data: bytes, name: str, warn: Warn) -> tuple[bytes, str]:
    """The file and its name as they are read and exported. Most files stay as they are."""
    if not needs_conversion(name):
        return data, name
    suffix = PurePosixPath(name).suffix.lower()
    new_name = name[: -len(suffix)] + _KINDS[suffix].suffix
    if data.startswith(b"PK"):  # It only has the old suffix.
        return data, new_name
    # Many programs save RTF as `.doc`.
    kind = _KINDS[".rtf" if suffix == ".doc" and data.startswith(b"{\\rtf") else suffix]
    if kind.signature not in data[:1024]:
        raise InputError(f"{name} is empty, damaged or not what its name says.")
    check_size(len(data), name, MAX_BYTES)
    if suffix != ".pdf":
        converted = _run_libreoffice(data, name, kind, kind.suffix)
        warn(f"{name} was converted, and its translations will come back as {kind.suffix} files.")
        return converted, new_name
    converted = text_of_drawing(_run_libreoffice(data, name, kind, ".odg"), name)
    warn(
        f"Translations of {name} will come back as Word files of its text alone, without its "
        "layout or pictures. To keep those, upload the file that the PDF was made from."
    )
    return converted, new_name


def _run_libreoffice(data: bytes, name: str, kind: _Kind, suffix: str) -> bytes:
    advice = f"Save it as {kind.suffix}, and upload that."
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        raise InputError(f"{name} can be read only where LibreOffice is installed. {advice}")
    with tempfile.TemporaryDirectory(prefix="manyways-") as scratch:
        folder = Path(scratch)
        (folder / "file").write_bytes(data)
        command = [program, f"-env:UserInstallation={_profile(folder).as_uri()}", "--headless"]
        command += [f"--infilter={kind.reader}", "--convert-to", suffix[1:], "file"]
        if not _finishes(command, folder):
            raise InputError(f"{name} was not converted within {MAX_SECONDS} seconds. {advice}")
        if not (output := folder / f"file{suffix}").is_file():
            raise InputError(
                f"LibreOffice could not open {name}. It may have a password or be damaged, or "
                f"LibreOffice may lack the part for its kind. {advice}"
            )
        return output.read_bytes()


def _profile(folder: Path) -> Path:
    """One of its own for each run, so that runs neither wait for each other nor leave anything."""
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}">'
        f"<value>{value}</value></prop></item>"
        for (path, name), value in _SETTINGS.items()
    )
    removed = "".join(f'<node oor:name="Provider{n}" oor:op="remove"/>' for n in _NETWORK_CLIENTS)
    items += f'<item oor:path="/org.openoffice.{_CLIENTS}">{removed}</item>'
    (user := folder / "profile" / "user").mkdir(parents=True)
    (user / "registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
    return user.parent


def _finishes(command: list[str], folder: Path) -> bool:
    """`soffice` only starts the real program, so a time-out ends their whole group."""
    environment = {
        "PATH": os.environ.get("PATH", os.defpath),
        "HOME": str(folder),
        "TMPDIR": str(folder),
    }
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=quiet,
        stdout=quiet,
        stderr=quiet,
        start_new_session=True,
    ) as process:
        try:
            process.wait(MAX_SECONDS)
        except subprocess.TimeoutExpired:
            return False
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
    return True
