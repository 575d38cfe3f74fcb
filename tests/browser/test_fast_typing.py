"""A revisor who types faster than the server answers."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_editing import expect_saved, text_of, type_over
from tests.browser.test_workflow import press, row

PAGE = (
    "<p>The ferry is late.</p><p>The harbour is near the station.</p>"
    "<p>The <b>boat</b> leaves at nine.</p><p>The pier is closed.</p>"
)
# Each answer to the page's scripts comes 400 ms late.
DELAY = """{
    const send = window.fetch;
    window.fetch = (...request) => send(...request).then(
        (answer) => new Promise((resolve) => setTimeout(resolve, 400, answer)));
}"""


@pytest.fixture
def page(demo, visit, request):
    page = visit()
    page.add_init_script(DELAY)
    content = getattr(request, "param", PAGE)
    demo.show_new_document(page, f"{request.node.name[:50]}.html", content, "fr")
    press(page, "Control+Enter")
    expect(text_of(page)).to_be_focused()
    return page


def expect_states(page, *states):
    for position, state in enumerate(states, 1):
        expect(row(page, position)).to_have_attribute("data-state", state)


def test_keys_after_a_confirmation_go_to_the_next_segment_and_it_can_be_undone(page):
    draft = text_of(page).text_content()
    texts = ["Un bac.", "Un port.", "Le bateau part.", "Une jetée."]
    for position, text in enumerate(texts, 1):
        assert position == 4 or page.locator(".open .number").text_content() == str(position)
        type_over(page, text)
        press(page, "Control+Enter")
    # The third lacks its bold, so the keys for the fourth had to wait for the server's answer.
    expect_states(page, "confirmed", "confirmed", "edited", "confirmed")
    expect(page.locator(".row .text")).to_have_text(texts)
    page.keyboard.type("stray")
    expect(text_of(page, 4)).to_have_text("Une jetée.")

    row(page, 1).locator(".source").click()
    press(page, "Control+z")
    expect(text_of(page)).to_have_text(draft)
    expect_states(page, "edited")


@pytest.mark.parametrize("page", ["<p>There are two windows in the room.</p>"], indirect=True)
def test_typing_goes_on_during_a_pick_and_redo_restores_its_decision(page):
    draft = text_of(page).text_content()
    row(page, 1).locator(".choice.shared", has_text="fenêtres").click()
    page.get_by_role("option").filter(has_text="guichet").first.click()
    page.keyboard.type(" tout neufs")
    wanted = draft.replace("fenêtres", "guichets tout neufs")
    expect(text_of(page)).to_have_text(wanted)
    expect_saved(page)
    decision = page.locator("decision-panel").get_by_text("where tickets are sold")
    expect(decision).to_be_visible()
    press(page, "Control+z", "Control+z")
    expect(text_of(page)).to_have_text(draft)
    expect(decision).to_be_hidden()
    press(page, "Control+y", "Control+y")
    expect(text_of(page)).to_have_text(wanted)
    expect(decision).to_be_visible()


def test_a_stale_tab_is_asked_and_a_comment_stays_with_its_segment(page):
    stale = page.context.new_page()
    stale.route("**/updates/**", lambda route: route.abort())
    stale.goto(page.evaluate("location.href"))
    type_over(page, "Le bac tarde.")
    press(page, "Alt+c")
    page.keyboard.type("Half a thought")
    press(page, "Escape", "Control+Enter")
    expect(page.locator("#comment textarea")).to_have_value("")
    expect_states(page, "confirmed")
    press(page, "Control+ArrowUp")
    expect(page.locator("#comment textarea")).to_have_value("Half a thought")

    type_over(stale, "Autre chose.")
    expect(stale.locator(".offer-title")).to_contain_text("another tab")
    expect(stale.locator(".offer-text")).to_have_text("Le bac tarde.")


def test_a_code_wraps_the_selection_and_replace_remembers_what_was_unticked(page):
    row(page, 3).locator(".source").click(position={"x": 2, "y": 12})
    type_over(page, "Le train")
    press(page, "Control+Shift+ArrowLeft", "F8")
    page.keyboard.type(" part.")
    expect(text_of(page, 3).locator(".chip")).to_have_count(2)
    expect(text_of(page, 3)).to_have_text(re.compile("Le .*train.* part."))

    press(page, "Control+h")
    page.keyboard.type("e")
    page.locator(".previewed input").first.uncheck()
    page.get_by_label("Replace with").fill("é")
    expect(page.locator(".previewed ins").first).to_contain_text("é")
    expect(page.locator(".previewed input").first).not_to_be_checked()


def test_a_segment_that_leaves_the_document_is_closed(page, demo):
    press(page, "Control+ArrowDown")
    expect(text_of(page, 2)).to_be_focused()
    document = re.search(r"documents/(\d+)", page.url)[1]
    shorter = PAGE.replace("<p>The harbour is near the station.</p>", "").encode()
    demo.api.upload(f"documents/{document}/versions", "shorter.html", shorter)
    expect(page.locator("#toast")).to_contain_text("has left the document")
    expect(page.locator(".row")).to_have_count(3)
