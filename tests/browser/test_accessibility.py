"""axe-core on every page that links lead to, and on every state of the workbench."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.pages import revise, row_with

LINKS = "links => links.map(link => link.href)"


def serious_violations(page):
    """In both colour schemes. Only contrast can differ between them."""
    found = []
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    for scheme, options in (("light", {}), ("dark", {"runOnly": ["color-contrast"]})):
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        violations = page.evaluate(
            "options => axe.run(options).then(all => all.violations)",
            {"resultTypes": ["violations"], **options},
        )
        found += [
            (page.url, scheme, violation["id"], violation["nodes"][0]["html"][:160])
            for violation in violations
            if violation["impact"] in ("serious", "critical")
        ]
    return found


def kind_of(url):
    """Addresses that differ only in ids, language or query show the same page."""
    return re.sub(r"/(\d+|[a-z]{2})(?=/)", "/*", re.split("[?#]", url)[0])


def test_no_page_has_a_serious_violation(admin_page, installation):
    waiting, seen, found = [f"{installation.url}/", f"{installation.url}/login/"], set(), []
    for url in waiting:
        leads_away = "/oidc/" in url or not url.startswith(installation.url)
        if kind_of(url) in seen or leads_away:
            continue
        seen.add(kind_of(url))
        headers = admin_page.request.get(url, max_retries=2).headers
        if "text/html" in headers["content-type"] and "content-disposition" not in headers:
            assert admin_page.goto(url).ok, url
            found += serious_violations(admin_page)
            waiting += admin_page.locator("a[href]:not(svg a)").evaluate_all(LINKS)
    assert found == []
    assert len(seen) > 15


@pytest.fixture
def workbench(admin_page):
    revise(admin_page, "station-guide.txt", "Spanish")
    row_with(admin_page, "three windows").locator(".source").click()
    expect(admin_page.get_by_role("heading", name="Other languages")).to_be_visible()
    return admin_page


def test_no_state_of_the_workbench_has_a_serious_violation(workbench):
    found = []
    states = {
        "Alt+ArrowDown": ".option.active",
        "Alt+k": "#pane-search",
        "Alt+c": "#comment",
        "Alt+h": "#pane-history",
        "Alt+t": "#add-term",
        "Alt+s": "#split",
        "Alt+m": "#confirm-many",
        "Control+h": "#replace",
        "F1": "#keys",
    }
    for key, shown in states.items():
        workbench.keyboard.press(key)
        expect(workbench.locator(shown)).to_be_visible()
        found += serious_violations(workbench)
        workbench.keyboard.press("Escape")
    assert found == []
