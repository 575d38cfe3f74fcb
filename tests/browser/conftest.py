"""Real Chromium, on one real installation with its demo."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.pages import PASSWORD, log_in
from tests.installation import Installation

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
# A test clicks sooner than a person can, and would do so before the page's scripts have run.
NO_CLICKS_UNTIL_LOADED = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("* { pointer-events: none !important }");
    document.adoptedStyleSheets = [sheet];
    addEventListener("load", () => (document.adoptedStyleSheets = []));
}"""


@pytest.fixture(scope="package")
def browser():
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        pytest.fail(
            "The browser tests need Chromium. Install it (on Debian: apt-get install chromium), "
            "or name a Chromium or Chrome with CHROMIUM=/path/to/it.",
            pytrace=False,
        )
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="package")
def installation(browser, tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("installation")).start()
    yield installation
    installation.stop()


@pytest.fixture
def visit(browser, installation):
    """A browser of its own for a user, if named. A script or policy error fails the test."""
    contexts, faults = [], []

    def visit(username=None, password=PASSWORD):
        contexts.append(browser.new_context(base_url=installation.url))
        contexts[-1].add_init_script(NO_CLICKS_UNTIL_LOADED)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        if username:
            log_in(page, username, password)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def admin_page(visit, installation):
    """On the demo project's page, once its model is trained."""
    page = visit("admin", installation.password)
    page.get_by_role("link", name="Demo: station guide").click()
    expect(page.locator(".notice.busy")).to_have_count(0, timeout=300_000)
    return page
