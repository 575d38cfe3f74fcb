"""Typing in Firefox, whose editing of text differs from Chromium's in many details."""

import os
import shutil
import socket

import pytest
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.installation import wait_until

PAGE = "<p>There are three windows in the room.</p><p>The <b>train</b> leaves at nine.</p>"
KEYS = {
    "Alt": Keys.ALT,
    "Backspace": Keys.BACK_SPACE,
    "Control": Keys.CONTROL,
    "Delete": Keys.DELETE,
    "Down": Keys.ARROW_DOWN,
    "Enter": Keys.RETURN,
    "F8": Keys.F8,
    "Home": Keys.HOME,
    "Shift": Keys.SHIFT,
    "Tab": Keys.TAB,
}
FIRST, SECOND = (f'[data-position="{position}"]' for position in (1, 2))
WITHOUT_CHIPS = """return [...document.querySelector(arguments[0]).childNodes]
    .filter((node) => !node.matches?.(".chip")).map((node) => node.textContent).join("")"""


class Page:
    """Playwright cannot drive Debian's Firefox, so Mozilla's own driver does."""

    def __init__(self, firefox):
        self.firefox = firefox

    def press(self, *chords):
        for chord in chords:
            keys = [KEYS.get(name, name) for name in chord.split("+")]
            sequence = self.firefox.actions.sequence("key", "keyboard")
            for key in keys:
                sequence.key_down(key)
            for key in reversed(keys):
                sequence.key_up(key)
            sequence.perform()

    def type(self, text):
        self.firefox.actions.sequence("key", "keyboard").send_keys(text).perform()

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.firefox.execute_script(script, [selector])

    def wait_for(self, selector, texts=None):
        wait_until(lambda: self.texts(selector) == texts if texts else self.texts(selector))


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    path = shutil.which("firefox-esr") or shutil.which("firefox")
    if not path and not os.environ.get("CI"):
        pytest.skip("Firefox is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    folder = tmp_path_factory.mktemp("firefox")
    started = Marionette(
        bin=os.path.realpath(path),
        port=port,
        headless=True,
        workspace=str(folder),
        gecko_log=str(folder / "log"),
    )
    started.start_session()
    yield started
    started.cleanup()


@pytest.fixture
def page(firefox, installation, demo, request):
    name = f"{request.node.name[:50]}.html"
    document = demo.api.upload(f"projects/{demo.project}/documents", name, PAGE.encode())
    demo.settle()
    firefox.navigate(f"{installation.url}/login/")
    for name, cookie in demo.admin.cookies.items():
        firefox.add_cookie({"name": name, "value": cookie.value})
    firefox.navigate(f"{installation.url}/documents/{document['id']}/revise/es/")
    page = Page(firefox)
    page.press("Control+Down")
    page.wait_for(f"{FIRST} .text:focus")
    return page


def test_picking_completing_and_undoing(page):
    text = f"{FIRST} .text"
    (draft,) = page.texts(text)
    page.press("Alt+Down")
    page.wait_for(".option.active")
    page.press("Enter")
    wait_until(lambda: page.texts(text) != [draft])
    page.press("Control+z")
    page.wait_for(text, [draft])

    first, second, *_ = draft.split()
    page.press("Control+a")
    page.type(f"{first} ")
    page.wait_for(f'.text[data-completion^="{second}"]')
    page.press("Tab", "Backspace", "Shift+Enter")
    page.type("a  <b> & c")
    assert page.texts(text) == [f"{first} {second}\na  <b> & c"]
    page.press("Control+a", "Backspace")
    page.type("Sí.")
    page.wait_for(".save-state", ["Saved"])
    page.firefox.refresh()
    assert page.texts(text) == ["Sí."]


def test_typing_round_codes_and_on_into_the_next_segment(page):
    page.press("Control+Enter", "Control+a")
    page.type("El ")
    page.press("Control+b")
    page.type("tren")
    page.press("Control+b")
    page.type(" sale.")
    page.wait_for(f"{SECOND} .text .bold", ["tren"])

    page.press(*["Backspace"] * len(" sale."), "Backspace")
    wait_until(lambda: len(page.texts(f"{SECOND} .text .chip")) == 1)
    page.press("F8")
    page.type(" parte.")
    page.press("Home", "Delete", "Delete")
    page.type("Un")
    page.press("Control+Enter")
    page.wait_for(f'{SECOND}[data-state="confirmed"]')
    page.firefox.refresh()
    assert page.texts(f"{SECOND} .text .styled.bold") == ["tren"]
    assert page.firefox.execute_script(WITHOUT_CHIPS, [f"{SECOND} .text"]) == "Un tren parte."
