from playwright.sync_api import expect

from tests.browser.pages import new_project, open_tab, row_with


def upload(page, label, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content.encode()}
    page.get_by_label(label, exact=True).set_input_files(file)


def test_a_large_ambiguous_memory_is_asked_about_and_then_searched(admin_page):
    page, filler = admin_page, ",,\n" * 25_000
    open_tab(page, "Resources", "Memory")
    upload(page, "Files", "old.csv", f"one,two,three\nx,A high fever,Une fièvre élevée\n{filler}")
    page.get_by_label("Language", exact=True).select_option("French")
    page.get_by_role("button", name="Import", exact=True).click()
    question = page.locator(".notice", has_text="say which column")
    question.get_by_label("Columns").fill("en=two, fr=three")
    question.get_by_role("button", name="Read it this way").click()
    expect(page.get_by_text("Entries read from old.csv: 1 into French.")).to_be_visible()
    page.get_by_label("Search the memory").fill("FIEVRE elevee")
    page.get_by_role("button", name="Search", exact=True).click()
    expect(page.locator("mark")).to_have_text("fièvre élevée")


def test_open_strings_of_several_files_are_confirmed_in_one_list(admin_page, demo):
    page = admin_page
    project = new_project(page, "Many files", "French")
    for name in ("app", "web"):
        address = f"projects/{project.split('/')[-2]}/documents"
        demo.api.upload(address, f"{name}.json", f'{{"title": "The {name}"}}'.encode())
    page.reload()
    page.get_by_role("link", name="Revise all 2 open").click()
    row_with(page, "The app").locator(".text").click()
    for source, text in (("The app", "L'appli"), ("The web", "La toile")):
        expect(row_with(page, source).locator(".text")).to_be_focused()
        page.keyboard.press("Control+a")
        page.keyboard.type(text)
        page.keyboard.press("Control+Enter")
        expect(row_with(page, source)).to_have_attribute("data-state", "confirmed")
    expect(page.locator("#progress")).to_have_text("2 / 2", use_inner_text=True)
    page.reload()
    expect(page.get_by_text("No segment matches")).to_be_visible()
