from playwright.sync_api import expect

from tests.browser.pages import add_document, new_project, open_tab, revise
from tests.browser.test_engines import add_engine, saying
from tests.translation.engines.loopback import serving

SCRIPT = "<img src=x onerror=alert(1)>"


def test_script_in_a_name_an_engines_output_and_a_preview_stays_text(admin_page):
    """The policy would stop a script, so this looks for the element, which it would not stop."""
    page = admin_page

    def expect_as_text(place):
        expect(place.first).to_contain_text(SCRIPT)
        assert page.locator('img[src="x"]').count() == 0

    with serving() as server:
        add_engine(page, SCRIPT, server)
        server.respond = lambda asked: saying(f"Der Zug {SCRIPT} fährt.")
        project = new_project(page, f"Rail {SCRIPT}", "German")
        open_tab(page, "Drafting", "Engines and grammars")
        page.get_by_role("form", name=SCRIPT).get_by_role("button", name="Switch on").click()
        page.goto(project)
        add_document(page, f"{SCRIPT}.txt", f"The train {SCRIPT} leaves.")
        expect_as_text(page.get_by_role("heading", name="Rail"))
        revise(page, f"{SCRIPT}.txt", "German")
        expect(page.locator(".row .text").first).to_contain_text("Der Zug")
    expect_as_text(page.locator(".row .text"))
    page.keyboard.press("Control+h")
    dialog = page.get_by_role("dialog")
    dialog.locator('[name="find"]').fill("Zug")
    dialog.locator('[name="replacement"]').fill(SCRIPT)
    expect_as_text(dialog.locator("ins"))
