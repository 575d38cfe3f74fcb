import shutil
import subprocess
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, sources
from translation.formats.documents import conversion
from translation.services.files import documents, export

RTF = rb"{\rtf1\ansi Mind the {\b gap}.\par}"
LINES = [
    "Trains to the coast leave every hour from the north plat-",
    "form, and they stop at all of the villages along the way",
    "to Brighton.",
    "Bring a coat",
]
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is absent")


def pdf(lines):
    text = "BT /F 12 Tf 14 TL 50 700 Td " + " ".join(f"({line}) Tj T*" for line in lines) + " ET"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R"
        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
        f"<</Length {len(text)}>>\nstream\n{text}\nendstream",
    ]
    body, table = "%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    return f"{body}{table}trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF\n".encode()


@needs_libreoffice
def test_an_old_file_is_stored_and_returned_as_word(bare_project, admin):
    told = []
    document = documents.add_document(bare_project, "a.doc", RTF, admin, warn=told.append)
    assert told == ["a.doc was converted, and its translations will come back as .docx files."]
    document.targets.update(text="Attention à la <g1>marche</g1>.", state="confirmed")
    name, data = export.export_document(document, "fr")
    assert (name, sources(data, name)) == ("a.fr.docx", ["Attention à la <g1>marche</g1>."])


@needs_libreoffice
def test_the_lines_of_a_pdf_become_sentences_again():
    told = []
    assert sources(pdf(LINES), "a.pdf", warn=told.append) == [
        "Trains to the coast leave every hour from the north platform, and they stop at all of the "
        "villages along the way to Brighton.",
        "Bring a coat",
    ]
    assert "Word files of its text alone" in told[0]


@needs_libreoffice
def test_a_conversion_that_takes_too_long_is_ended(monkeypatch):
    monkeypatch.setattr(conversion, "MAX_SECONDS", 0)
    with pytest.raises(InputError, match="not converted within 0 seconds"):
        read(RTF, "a.rtf")


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (RTF, "a.rtf", "only where LibreOffice is installed. Save it as .docx"),
        (b"\xd0\xcf\x11\xe0", "a.ppt", "Save it as .pptx"),
        (b"<html>", "a.doc", "not what its name says"),
        (b"\6\6\xed\xf5", "a.indd", "export it as .idml"),
    ],
)
def test_a_refusal_says_what_to_do(data, name, cause, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=cause):
        read(data, name)


@needs_libreoffice
def test_a_linked_picture_is_not_fetched(tmp_path):
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def log_request(self, *outcome):
            requests.append(self.path)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        page = f'<p>Look.<img src="http://127.0.0.1:{server.server_port}/a.png" width=9 height=9>'
        (tmp_path / "a.html").write_text(page)
        command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/profile", "--headless"]
        command += ["--infilter=HTML (StarWriter)", "--convert-to", "doc:MS Word 97", "a.html"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        by_default = len(requests)
        assert sources((tmp_path / "a.doc").read_bytes(), "a.doc") == ["Look."]
        server.shutdown()
    assert len(requests) == by_default > 0
