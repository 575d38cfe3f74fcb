"""A new team's first minutes, with the real t5-small behind a stand-in for the hub."""

import io
import re
import zipfile

from playwright.sync_api import expect

from tests.browser.pages import revise, row_with
from tests.browser.test_editing import expect_saved, type_over
from tests.engine.neural.real_model import T5, t5_checkpoint
from tests.installation import wait_until
from tests.translation.formats.documents.word.packages import docx

INSTALLING = 600  # seconds
PARAGRAPHS = (
    "<w:p><w:r><w:t>The library is closed on Monday.</w:t></w:r></w:p>"
    '<w:p><w:r><w:t xml:space="preserve">Please read the </w:t></w:r>'
    "<w:r><w:rPr><w:b/></w:rPr><w:t>instructions</w:t></w:r><w:r><w:t>.</w:t></w:r></w:p>"
    "<w:p><w:r><w:t>The machine weighs 12.5 kg.</w:t></w:r></w:p>"
)


def settle(demo, name):
    (project,) = (
        each["id"] for each in demo.api.items("projects") if each["name"].startswith(name)
    )
    wait_until(lambda: demo.api.is_idle(project), seconds=INSTALLING, every=0.5)


def expect_the_models_completion_to_replace_the_charts(page, text):
    held, wanted = [], re.compile(r"die Bibliothek .* geschlossen (ist|wird|bleibt)\.")
    page.route("**/complete/model/", lambda route: held.append(route))
    text.focus()
    type_over(page, "Wir bedauern, dass ")
    expect(text).to_have_attribute("data-completion", re.compile(f"^(?!{wanted.pattern})."))
    while held:
        held.pop().continue_()
    page.unroute("**/complete/model/")

    def is_replaced():
        """A busy model gives no answer, so the key that asks for one is pressed again."""
        if not (found := wanted.fullmatch(text.get_attribute("data-completion") or "")):
            page.keyboard.press("Control+Space")
        return found

    wait_until(is_replaced, every=0.5)
    page.keyboard.press("Alt+Enter")
    expect(text).to_have_text(re.compile(f"Wir bedauern, dass {wanted.pattern}"))
    expect_saved(page)


def test_a_word_file_has_german_and_french_drafts_after_three_decisions(visit, demo, hub):
    settle(demo, "First day")  # or the demo, too, would get the model
    hub.publish(T5, t5_checkpoint())
    page = demo.show(visit(), "/projects/new/")
    page.get_by_label("Name", exact=True).fill("Our first day")
    page.get_by_label("Target languages").fill("German, French")
    expect(page.get_by_label("Download a model that runs on this machine")).to_be_checked()
    expect(page.get_by_label("Models on offer")).to_contain_text("en-fr (about 300 MB, CC-BY-4.0)")
    page.get_by_label("Install FreeDict").uncheck()
    page.get_by_role("button", name="Create project").click()
    expect(page.get_by_role("progressbar", name="Installing a neural model")).to_be_visible()
    project = page.url

    page.get_by_role("link", name="Add a document").click()
    file = {"name": "notice.docx", "mimeType": "application/zip", "buffer": docx(PARAGRAPHS)}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Add document").click()
    page.get_by_role("link", name="Revise German").click()
    first = row_with(page, "The library").locator(".text")
    expect(first).to_contain_text("Montag geschlossen", timeout=INSTALLING * 1000)
    expect(row_with(page, "The machine").locator(".text")).to_contain_text("12,5")

    settle(demo, "Our first day")
    expect_the_models_completion_to_replace_the_charts(page, first)
    page.goto(project)
    expect(
        page.get_by_text(f"German and French are drafted on this machine by {T5}")
    ).to_be_visible()
    page.get_by_text("A better model could not be had").click()
    expect(page.get_by_text("The hub has no model Helsinki-NLP/opus-mt-en-de")).to_be_visible()
    revise(page, "notice.docx", "French")
    expect(row_with(page, "The library").locator(".text")).to_contain_text("bibliothèque")
    exported = page.request.get(page.url.partition("revise/")[0] + "export/fr/?anyway")
    assert (
        "bibliothèque"
        in zipfile.ZipFile(io.BytesIO(exported.body())).read("word/document.xml").decode()
    )
