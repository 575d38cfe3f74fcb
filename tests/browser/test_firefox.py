"""Typing in Firefox, whose editing of text differs from Chromium's in many details."""

import os
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PATIENCE
from tests.browser.test_editing import expect_saved, text_of, type_over
from tests.browser.test_workflow import press, row

PAGE = "<p>There are three windows in the room.</p><p>The <b>train</b> leaves at nine.</p>"
WITHOUT_CHIPS = """(text) => [...text.childNodes]
    .filter((node) => !node.matches?.(".chip")).map((node) => node.textContent).join("")"""


@pytest.fixture(scope="module")
def firefox(playwright):
    """The system's own, which Playwright drives by WebDriver BiDi."""
    path = shutil.which("firefox-esr") or shutil.which("firefox")
    if not path and not os.environ.get("CI"):
        pytest.skip("Firefox is not installed")
    started = playwright.firefox.launch(channel="moz-firefox", executable_path=path)
    yield started
    started.close()


@pytest.fixture
def page(firefox, installation, demo, request):
    # Debian's release has no command to override these.
    media = dict.fromkeys(("color_scheme", "reduced_motion", "forced_colors", "contrast"), "null")
    page, faults = firefox.new_page(base_url=installation.url, **media), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error.message))
    demo.show_new_document(page, f"{request.node.name[:50]}.html", PAGE, "es")
    press(page, "Control+ArrowDown")
    expect(text_of(page)).to_be_focused()
    yield page
    page.close()
    assert not faults


def test_picking_completing_and_undoing(page):
    draft = text_of(page).text_content()
    press(page, "Alt+ArrowDown")
    expect(page.locator(".option.active")).to_be_visible()
    press(page, "Enter")
    expect(text_of(page)).not_to_have_text(draft)
    press(page, "Control+z")
    expect(text_of(page)).to_have_text(draft)

    first, second, *_ = draft.split()
    type_over(page, f"{first} ")
    expect(page.locator(f'.text[data-completion^="{second}"]')).to_be_visible()
    press(page, "Tab", "Backspace", "Shift+Enter")
    page.keyboard.type("a  <b> & c")
    assert text_of(page).text_content() == f"{first} {second}\na  <b> & c"
    press(page, "Control+a", "Backspace")
    page.keyboard.type("Sí.")
    expect_saved(page)
    page.reload()
    assert text_of(page).text_content() == "Sí."


def test_typing_round_codes_and_on_into_the_next_segment(page):
    press(page, "Control+Enter")
    type_over(page, "El ")
    press(page, "Control+b")
    page.keyboard.type("tren")
    press(page, "Control+b")
    page.keyboard.type(" sale.")
    expect(text_of(page, 2).locator(".bold")).to_have_text("tren")

    press(page, *["Backspace"] * len(" sale."), "Backspace")
    expect(text_of(page, 2).locator(".chip")).to_have_count(1)
    press(page, "F8")
    page.keyboard.type(" parte.")
    press(page, "Home", "Delete", "Delete")
    page.keyboard.type("Un")
    press(page, "Control+Enter")
    expect(row(page, 2)).to_have_attribute("data-state", "confirmed")
    page.reload()
    expect(text_of(page, 2).locator(".styled.bold")).to_have_text("tren")
    assert text_of(page, 2).evaluate(WITHOUT_CHIPS) == "Un tren parte."
