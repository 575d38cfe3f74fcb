"""What asks before it undoes someone's work, and what can be taken back."""

from playwright.sync_api import expect

from tests.browser.test_editing import text_of
from tests.browser.test_workflow import press, row, write_and_finish


def test_a_merge_and_a_wrong_version_ask_first_and_lose_nothing(demo, visit):
    text = "The tram waits. It is full.\n\nThe door is open.\n"
    page = demo.show_new_document(visit(), "kept.txt", text, "fr")
    french = page.url
    press(page, "Control+ArrowDown")
    expect(text_of(page)).to_be_focused()
    write_and_finish(page, "Le tram attend.", "Control+Enter", 2)
    expect(row(page, 1)).to_have_attribute("data-state", "confirmed")

    page.goto(french.partition("revise/")[0] + "revise/de/")
    text_of(page).click()
    press(page, "Alt+j", "Enter")
    expect(page.get_by_text("This reopens finished work in French")).to_be_visible()
    page.get_by_role("button", name="Merge all the same").click()
    expect(row(page, 1).locator(".source")).to_have_text("The tram waits. It is full.")

    page.goto(french.partition("revise/")[0] + "changes/")
    wrong = {"name": "cake.txt", "mimeType": "text/plain", "buffer": b"Whisk two eggs."}
    page.get_by_label("New version").set_input_files(wrong)
    page.get_by_role("button", name="Upload version").click()
    expect(page.get_by_text("cake.txt has 0 of the document's 2 segments")).to_be_visible()
    page.get_by_role("button", name="Use cake.txt all the same").click()
    expect(page.get_by_text("Version 2 is in")).to_be_visible()
    page.get_by_role("button", name="Undo this version").click()
    expect(page.get_by_text("kept.txt is back")).to_be_visible()

    page.goto(french)
    expect(row(page, 1).locator(".source")).to_have_text("The tram waits. It is full.")
    expect(text_of(page)).to_contain_text("Le tram attend. ")
