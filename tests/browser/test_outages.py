from playwright.sync_api import expect

from tests.browser.pages import add_document, revise, row_with


def test_a_form_that_htmx_sends_says_that_the_database_is_away(admin_page, installation):
    admin_page.goto(f"{admin_page.url}training/")
    button = admin_page.get_by_role("button", name="Learn a grammar")
    expect(button).to_be_visible()
    with installation.without_database():
        button.click()
        expect(admin_page.locator("#induction .outage")).to_contain_text(
            "The database is not answering"
        )


def test_a_confirmation_made_while_the_database_is_away_is_sent_again(admin_page, installation):
    page, project = admin_page, admin_page.url
    add_document(page, "outage.txt", "The night train leaves.")
    revise(page, "outage.txt", "Spanish")
    page.wait_for_load_state()
    row, other = row_with(page, "night train"), page.context.new_page()
    page.keyboard.press("Control+ArrowDown")
    expect(row.locator(".text")).to_be_focused()
    with installation.without_database():
        page.keyboard.press("Control+a")
        page.keyboard.type("Sale el tren nocturno.")
        page.keyboard.press("Control+Enter")
        expect(row.locator(".save-state")).to_contain_text("Not saved yet. The database is not")
        assert other.goto(project).status == 503
        expect(other.get_by_role("heading", name="Back in a moment")).to_be_visible()
    expect(row).to_have_attribute("data-state", "confirmed")
    page.reload()
    expect(row.locator(".text")).to_have_text("Sale el tren nocturno.")
