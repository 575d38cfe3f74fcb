from playwright.sync_api import expect

from tests.browser.pages import PASSWORD, add_document, decline_downloads, open_tab, row_with
from translation.demo.seed import DATA

SIGNS = [
    "Das Museum schließt am Morgen.",
    "Der Zug ist in der Nähe des Bahnhofs.",
    "Die Fahrkarte gilt heute.",
]
TRAINING = 300_000  # milliseconds


def model_row(page, number):
    return page.get_by_role("row").filter(has=page.get_by_role("link", name=f"Model {number}"))


def start_project(page):
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Name").fill("Signs to manage")
    page.get_by_label("Source language").fill("German")
    page.get_by_label("Target languages").fill("French")
    decline_downloads(page)
    page.get_by_role("button", name="Create project").click()


def test_from_invitation_to_rollback(admin_page, visit):
    admin = admin_page
    admin.goto("/")
    start_project(admin)
    open_tab(admin, "Drafting", "Training")
    admin.get_by_label("Files").set_input_files(DATA / "corpus.tsv")
    admin.get_by_role("button", name="Upload corpus").click()
    expect(admin.get_by_role("checkbox", name="corpus.tsv")).to_be_checked(timeout=TRAINING)
    admin.get_by_role("button", name="Train", exact=True).click()
    expect(model_row(admin, 1)).to_contain_text("In use", timeout=TRAINING)

    open_tab(admin, "Settings", "People")
    admin.get_by_role("link", name="Invite someone").click()
    admin.get_by_label("Role").select_option("reviewer")
    admin.get_by_role("button", name="Make the link").click()
    link = admin.get_by_label("Invitation link").input_value()
    newcomer = visit()
    newcomer.goto(link)
    newcomer.get_by_label("Username").fill("invited")
    newcomer.get_by_label("Password").fill(PASSWORD)
    newcomer.get_by_role("button", name="Create account and join").click()
    expect(newcomer.get_by_role("heading", name="Signs to manage")).to_be_visible()
    stranger = visit()
    stranger.goto(link)
    expect(stranger.get_by_role("alert")).to_contain_text("has been used")

    admin.get_by_role("link", name="Signs to manage").click()
    add_document(admin, "signs.txt", "\n".join(SIGNS))
    admin.get_by_label("Tick signs.txt").check()
    admin.get_by_label("Assignee").select_option(label="invited")
    admin.get_by_label("Due").fill("2020-01-31")
    admin.get_by_role("button", name="Assign").click()
    expect(admin.get_by_role("row").filter(has_text="signs.txt")).to_contain_text("3 late")

    newcomer.goto("/")
    newcomer.get_by_role("link", name="signs.txt").click()
    row = row_with(newcomer, SIGNS[0])
    expect(row).to_have_attribute("data-state", "draft")
    row.locator(".source").click()
    newcomer.keyboard.press("Control+Shift+Enter")
    expect(row).to_have_attribute("data-state", "approved")
    approved = row.locator(".text").text_content()
    admin.reload()
    admin.get_by_role("link", name="2 late").first.click()
    expect(admin.get_by_text("2 segments")).to_be_visible()

    open_tab(admin, "Drafting", "Training")
    admin.get_by_role("button", name="Retrain").click()
    expect(model_row(admin, 2)).to_contain_text("on 1 segment", timeout=TRAINING)
    expect(model_row(admin, 1)).to_contain_text("In use")
    model_row(admin, 2).get_by_role("button", name="Promote").click()
    expect(model_row(admin, 2)).to_contain_text("In use")
    model_row(admin, 1).get_by_role("button", name="Roll back").click()
    expect(model_row(admin, 1)).to_contain_text("In use")
    newcomer.reload()
    expect(row_with(newcomer, SIGNS[0]).locator(".text")).to_have_text(approved)
