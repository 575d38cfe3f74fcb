"""Real Chromium, on one real installation with its demo."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import MISSING, find_chromium, launch
from tests.browser.demo import Demo
from tests.browser.pages import PASSWORD, log_in
from tests.engine.neural.hub import running_hub
from tests.installation import Installation
from tests.outside import mail_server, openid_provider

PATIENCE = 60_000  # milliseconds
# A test clicks sooner than a person can, and would do so before the page's scripts have run.
NO_CLICKS_UNTIL_LOADED = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("* { pointer-events: none !important }");
    document.adoptedStyleSheets = [sheet];
    addEventListener("load", () => (document.adoptedStyleSheets = []));
}"""


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        pytest.skip(MISSING)
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def hub():
    """It has no model until a test publishes one."""
    with running_hub() as hub:
        yield hub


@pytest.fixture(scope="package")
def smtp():
    with mail_server() as server:
        yield server


@pytest.fixture
def mailbox(smtp):
    return smtp[1]


@pytest.fixture(scope="package")
def provider():
    with openid_provider() as variables:
        yield variables


@pytest.fixture(scope="package")
def installation(browser, hub, smtp, provider, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installation")
    installation = Installation(folder, variables={"HF_ENDPOINT": hub.url, **provider})
    installation.environment |= {
        "MANYWAYS_URL": installation.url,
        "MANYWAYS_SMTP_URL": f"smtp://127.0.0.1:{smtp[0]}",
    }
    yield installation.start()
    installation.stop()


@pytest.fixture
def visit(browser, installation):
    """A browser of its own for a user, if named. A script or policy error fails the test."""
    contexts, faults = [], []

    def visit(username=None, password=PASSWORD):
        contexts.append(browser.new_context(base_url=installation.url))
        contexts[-1].add_init_script(NO_CLICKS_UNTIL_LOADED)
        contexts[-1].set_default_timeout(PATIENCE)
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


@pytest.fixture(scope="package")
def demo(installation):
    return Demo(installation)


@pytest.fixture
def admin_page(visit, demo):
    """On the demo project's page, once the workers have done what earlier tests left them."""
    demo.settle()
    return demo.show(visit(), f"/projects/{demo.project}/")
