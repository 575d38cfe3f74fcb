from playwright.sync_api import expect

from tests.browser.pages import open_tab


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
