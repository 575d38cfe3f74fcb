from functools import partial

import pytest
from playwright.sync_api import expect

from tests.browser.pages import add_document, log_in, new_project, row_with
from tests.installation import wait_until

PAGE = "<p>There are three windows in the room.</p><p>The <b>train</b> leaves at nine.</p>"
TINTED = "() => [...CSS.highlights.get('doubted')].map(String)"


@pytest.fixture
def page(demo, visit, request):
    page = demo.show_new_document(visit(), f"{request.node.name}.html", PAGE, "es")
    page.keyboard.press("Control+ArrowDown")
    expect(text_of(page)).to_be_focused()
    return page


def text_of(page, position=1):
    return page.locator(f'[data-position="{position}"] .text')


def type_over(page, text):
    page.keyboard.press("Control+a")
    page.keyboard.type(text)


def expect_saved(page):
    expect(page.locator(".save-state")).to_have_text("Saved")


def test_a_pick_by_keyboard_can_be_undone(page):
    before = text_of(page).text_content()
    page.keyboard.press("Alt+ArrowDown")
    expect(page.locator(".option.active")).to_be_visible()
    page.keyboard.press("Enter")
    expect(text_of(page)).not_to_have_text(before)
    page.keyboard.press("Control+z")
    expect(text_of(page)).to_have_text(before)


def test_doubtful_words_are_tinted_until_they_are_typed_over(page):
    first, second, *_ = text_of(page).text_content().split()
    spans = [[0, len(first)], [len(first) + 1, len(f"{first} {second}")]]
    page.keyboard.press("Control+ArrowDown")
    expect(text_of(page, 2)).to_be_focused()
    page.locator(".row").first.evaluate("(row, spans) => (row.dataset.doubts = spans)", str(spans))
    page.keyboard.press("Control+ArrowUp")
    expect(text_of(page)).to_be_focused()
    assert page.evaluate(TINTED) == [first, second]
    page.keyboard.press("Alt+ArrowDown")
    wait_until(lambda: page.evaluate("String(getSelection())") == first)
    page.keyboard.type("Existen")
    expect_saved(page)
    assert text_of(page).text_content().startswith(f"Existen {second}")
    assert page.evaluate(TINTED) == [second]


def test_undoing_asks_for_no_completion(page):
    before = text_of(page).text_content()
    page.keyboard.press("Control+a")
    page.keyboard.press("Delete")
    expect_saved(page)
    page.keyboard.press("Control+z")
    expect(text_of(page)).to_have_text(before)
    expect_saved(page)
    page.keyboard.press("Control+y")
    expect(text_of(page)).to_have_text("")
    expect_saved(page)
    expect(page.locator(".continuation")).to_be_hidden()


def test_someone_who_goes_through_the_languages_has_one_badge(page, visit, demo):
    demo.add_revisor("wanderer", "es")
    other = visit("wanderer")
    other.goto(page.url)
    badge = page.locator("#people .person", has_text="wanderer")
    expect(badge).to_contain_text("in Spanish")
    other.get_by_role("navigation", name="Language").get_by_role("link", name="German").click()
    expect(badge.filter(has_text="in German")).to_be_visible()
    assert badge.count() == 1


def test_the_completion_shows_ahead_of_the_cursor_and_tab_takes_a_word(page):
    first, second, *_ = text_of(page).text_content().split()
    type_over(page, f"{first} ")
    expect(page.locator(f'.text[data-completion^="{second}"]')).to_be_visible()
    page.keyboard.press("Tab")
    assert text_of(page).text_content() == f"{first} {second} "


def test_typing_goes_on_at_the_cursor_after_a_save(page):
    type_over(page, "Hay ventanas & <más>")
    page.keyboard.press("Home")
    page.keyboard.type("Sí. ")
    expect_saved(page)
    page.keyboard.type("Aquí: ")
    expect_saved(page)
    page.reload()
    expect(text_of(page)).to_have_text("Sí. Aquí: Hay ventanas & <más>")


def test_codes_are_chips_that_go_and_come_back_whole(page):
    page.keyboard.press("Control+ArrowDown")
    expect(row_with(page, "leaves")).to_contain_class("open")
    type_over(page, "El ")
    page.keyboard.press("F8")
    page.keyboard.type("tren")
    page.keyboard.press("F8")
    page.keyboard.press("Backspace")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".save-state")).to_contain_text("codes is incomplete")
    page.keyboard.press("F8")
    page.keyboard.type(" sale.")
    page.keyboard.press("Control+Enter")
    expect(row_with(page, "leaves")).to_have_attribute("data-state", "confirmed")
    page.get_by_role("link", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download Spanish").click()
    assert "<p>El <b>tren</b> sale.</p>" in download.value.path().read_text(encoding="utf-8")


def test_text_typed_without_a_connection_is_saved_when_it_returns(page):
    page.context.set_offline(True)
    type_over(page, "Sin conexión.")
    expect(page.locator(".save-state")).to_contain_text("Not saved yet")
    page.context.set_offline(False)
    expect_saved(page)
    page.reload()
    expect(text_of(page)).to_have_text("Sin conexión.")


def test_two_people_in_one_segment_see_both_texts(page, visit, demo):
    workbench = page.evaluate("location.href")
    demo.add_revisor("revisor-es", "es")
    other = visit("revisor-es")
    for person in (page, other):
        person.goto(workbench)
        expect(text_of(person)).to_be_focused()
    before = text_of(other).text_content()
    type_over(page, "El primero.")
    expect(other.locator(".offer-text")).to_have_text("El primero.")
    assert text_of(other).text_content() == before

    type_over(other, "El segundo.")
    expect(other.locator(".offer-title")).to_contain_text("admin saved this segment")
    other.get_by_role("button", name="Keep mine").click()
    expect(page.locator(".offer-text")).to_have_text("El segundo.")
    page.get_by_role("button", name="Use this text").click()
    expect(text_of(page)).to_have_text("El segundo.")
    page.get_by_role("tab", name="History").click()
    expect(page.locator("#pane-history")).to_contain_text("El primero.")


def scrolls_to(row, position):
    return row.evaluate("row => (row.scrollIntoView(), row.dataset.position)") == position


def test_a_long_document_scrolls_through_a_window_of_rows(admin_page):
    # In the demo, every later change of a term or a model would draft all of it again.
    new_project(admin_page, "Timetable", "Czech")
    add_document(admin_page, "long.txt", "".join(f"Train {n}.\n" for n in range(1, 401)))
    admin_page.get_by_role("link", name="Revise Czech").click()
    admin_page.wait_for_url("**/revise/**")
    rows = admin_page.locator(".row")
    for edge, wanted in ((rows.last, "400"), (rows.first, "1")):
        wait_until(partial(scrolls_to, edge, wanted))
        positions = rows.evaluate_all("rows => rows.map(row => +row.dataset.position)")
        assert int(wanted) in positions
        assert positions == list(range(positions[0], positions[0] + 240))


def test_typing_survives_a_reload_before_it_could_be_saved(page):
    page.route("**/save/", lambda route: route.abort())
    type_over(page, "Sin guardar.")
    expect(page.locator(".save-state")).to_contain_text("Not saved yet")
    page.reload()
    expect(text_of(page)).to_have_text("Sin guardar.")
    page.unroute("**/save/")
    expect_saved(page)


def test_typing_survives_an_expired_login(page, installation):
    workbench = page.evaluate("location.href")
    page.context.clear_cookies(name="sessionid")
    type_over(page, "Sin sesión.")
    expect(page.locator(".save-state")).to_contain_text("login has expired")
    log_in(page, "admin", installation.password)
    page.goto(workbench)
    expect(text_of(page)).to_have_text("Sin sesión.")
    expect_saved(page)


def test_an_input_method_is_not_interrupted_by_a_save(page):
    keyboard = page.context.new_cdp_session(page)
    page.clock.install()
    type_over(page, "A ")
    for letters in ("に", "にほ", "にほん"):
        cursor = {"selectionStart": len(letters), "selectionEnd": len(letters)}
        keyboard.send("Input.imeSetComposition", {"text": letters, **cursor})
        page.clock.run_for(5000)  # any save that is due happens now
    keyboard.send("Input.insertText", {"text": "日本"})
    expect_saved(page)
    assert text_of(page).text_content() == "A 日本"


def test_the_completion_works_in_the_middle_of_a_text(page):
    draft = text_of(page).text_content()
    first, second, *rest = draft.split()
    type_over(page, " ".join(rest))
    page.keyboard.press("Home")
    page.keyboard.type(f"{first} {second[0]}")
    expect(page.locator(".continuation")).to_contain_text(f"…{second[1:]} ")
    page.keyboard.press("Tab")
    assert text_of(page).text_content() == draft
