"""A team at work in the workbench."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_editing import expect_saved, text_of, type_over

TEXT = (
    "The tram waits 5 minutes. It is full.\n\nThe door is open.\n\nThe tram waits 7 minutes.\n\n"
    "The door is open.\n"
)


@pytest.fixture
def page(demo, visit, request):
    page = demo.show_new_document(visit(), f"{request.node.name[:50]}.txt", TEXT, "cs")
    expect(page.locator("[data-state=draft]")).to_have_count(5)
    page.keyboard.press("Control+ArrowDown")
    expect(text_of(page)).to_be_focused()
    return page


def row(page, position):
    return page.locator(f'[data-position="{position}"]')


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def write_and_finish(page, text, key, following):
    type_over(page, text)
    press(page, key)
    expect(text_of(page, following)).to_be_focused()


def test_a_document_is_revised_by_keyboard_alone(page):
    type_over(page, "Tramvaj čeká 6 minut")
    expect(row(page, 1)).to_contain_text("The source's 5 is missing")
    write_and_finish(page, "Tramvaj čeká 5 minut.", "Control+Shift+Enter", 2)
    type_over(page, "Je plná")
    expect(row(page, 2)).to_contain_text("The source ends with a full stop")
    press(page, "Alt+w")
    expect(row(page, 2).locator(".warning")).to_have_count(0)
    press(page, "Control+Enter")
    expect(text_of(page, 3)).to_be_focused()
    write_and_finish(page, "Dveře jsou dokořán.", "Control+Enter", 4)
    expect(text_of(page, 5)).to_have_text("Dveře jsou dokořán.")

    expect(page.locator(".match del")).to_have_text("5")
    draft = text_of(page, 4).text_content()
    press(page, "Control+1")
    expect(text_of(page, 4)).to_have_text("Tramvaj čeká 5 minut.")
    press(page, "Control+z")
    expect(text_of(page, 4)).to_have_text(draft)
    press(page, "Control+y", "Alt+k")
    page.keyboard.type("CEKA")
    expect(page.locator(".hit mark")).to_have_text("čeká")
    press(page, "Escape")
    expect(text_of(page, 4)).to_be_focused()

    press(page, "Control+h")
    page.keyboard.type("5 minut")
    press(page, "Tab")
    page.keyboard.type("7 minut")
    expect(page.locator(".previewed ins")).to_have_text(["7", "7"])
    press(page, "Tab", "Tab", "Tab", "Space", "Enter")
    expect(text_of(page, 4)).to_have_text("Tramvaj čeká 7 minut.")
    expect(text_of(page, 1)).to_have_text("Tramvaj čeká 5 minut.")

    expect(text_of(page, 4)).to_be_focused()
    press(page, "Alt+m", "Enter")
    expect(page.locator("#progress")).to_contain_text("5 / 5")
    press(page, "F1")
    expect(page.get_by_role("heading", name="Keyboard shortcuts")).to_be_visible()


def test_a_segment_sent_back_reaches_its_revisors_inbox(page, visit, demo):
    workbench = page.evaluate("location.href")
    demo.add_revisor("revisor-cs", "cs")
    revisor = visit("revisor-cs")
    for person in (page, revisor):
        person.goto(workbench)
        expect(text_of(person)).to_be_focused()
    write_and_finish(revisor, "Čeká 5 minut.", "Control+Enter", 2)
    expect(row(page, 2).locator(".person")).to_have_attribute("title", re.compile("revisor-cs"))
    expect(page.locator(".offer-text")).to_have_text("Čeká 5 minut.")
    press(page, "Alt+u", "Alt+b")
    page.keyboard.type("<img src=x onerror=alert(1)> Who waits?\n")
    expect(row(revisor, 1)).to_contain_text("Sent back by admin: <img src=x")
    press(page, "Alt+c")
    page.keyboard.type("See the memory, @revisor-c")
    press(page, "Tab", "Control+Enter")

    expect(revisor.locator("#unread")).to_have_text("2")
    revisor.get_by_role("link", name="Inbox").click()
    revisor.locator(".letter", has_text="Who waits?").get_by_role("link").click()
    expect(revisor.locator(".comment")).to_contain_text(["<img src=x", "@revisor-cs"])
    expect(revisor.locator("#unread")).to_be_hidden()


def test_an_earlier_text_is_restored_from_the_history(page):
    draft = text_of(page).text_content()
    type_over(page, "Něco jiného.")
    expect_saved(page)
    press(page, "Alt+h")
    expect(page.locator("#pane-history ins").first).to_contain_text("Něco")
    page.locator(".entry", has_text=re.compile("Drafted|Learned")).get_by_text(
        "Restore"
    ).first.click()
    expect(text_of(page)).to_have_text(draft)


def test_a_selection_becomes_a_term_that_is_marked_and_checked(page):
    type_over(page, "Vůz čeká 5 minut.")
    row(page, 1).locator(".source").dblclick(position={"x": 48, "y": 18})
    press(page, "Alt+t")
    expect(page.get_by_label("English term")).to_have_value("tram")
    page.keyboard.type("šalina\n")
    expect(row(page, 4).locator(".term")).to_have_text("tram")
    expect(row(page, 1)).to_contain_text("The termbase has “šalina”")
    expect(page.locator("[data-term]")).to_have_text("šalina")
    press(page, "Control+a", "Alt+i")
    expect(text_of(page)).to_have_text("šalina")


def test_segments_are_merged_and_split_while_another_page_follows(page):
    other = page.context.new_page()
    other.goto(page.evaluate("location.href"))
    press(page, "Alt+j", "Enter")
    for each in (page, other):
        expect(row(each, 1).locator(".source")).to_have_text(
            "The tram waits 5 minutes. It is full."
        )
        expect(each.locator(".number")).to_have_text(["1", "2", "3", "4"])
    expect(text_of(page)).to_be_focused()
    press(page, "Alt+s", "ArrowRight", "Enter")
    for each in (page, other):
        expect(row(each, 2).locator(".source")).to_have_text("is full.")


def test_the_level_of_help_can_be_changed_at_any_time(page):
    first = text_of(page, 2).text_content().split()[0]
    type_over(page, "Moje slova.")
    page.get_by_label("Suggestions").check()
    expect(text_of(page, 2)).to_be_empty()
    expect(text_of(page)).to_have_text("Moje slova.")
    expect(text_of(page)).to_be_focused()
    press(page, "Control+ArrowDown")
    expect(text_of(page, 2)).to_be_focused()
    press(page, "Control+Space")
    expect(page.locator(f'.text[data-completion^="{first}"]')).to_be_visible()
    page.get_by_label("Dictionary", exact=True).check()
    expect(page.get_by_role("heading", name="Dictionary on request")).to_be_visible()
