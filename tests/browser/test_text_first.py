"""How the text looks in the workbench."""

from playwright.sync_api import expect

from tests.browser.test_editing import text_of, type_over
from tests.browser.test_workflow import press, row
from tests.installation import wait_until

PAGE = "<h1>Trams</h1><p>The <b>tram</b> leaves at night.</p>" + "".join(
    f"<p>The tram {number} leaves.</p>" for number in range(3, 15)
)
LINKED = "() => [...(CSS.highlights.get('linked') ?? [])].map(String).join()"
FITS = "all => all.every((each) => each.getBoundingClientRect().right <= innerWidth)"


def test_the_text_comes_first_and_the_preview_follows_it(demo, visit):
    page = visit()
    page.set_viewport_size({"width": 1366, "height": 657})  # what a browser leaves of 768
    demo.show_new_document(page, "trams.html", PAGE, "de")
    row(page, 2).locator(".source .bold").click()
    expect(row(page, 12)).to_be_in_viewport(ratio=1)

    press(page, "Home", *["ArrowRight"] * 6)
    wait_until(lambda: page.evaluate(LINKED) == "tram,Straßenbahn")

    press(page, "Alt+p")
    type_over(page, "Nachts fährt die ")
    press(page, "Control+b")
    page.keyboard.type("Tram")
    press(page, "Control+b")
    page.keyboard.type(" ab.")
    expect(text_of(page, 2).locator(".bold")).to_have_text("Tram")
    expect(page.locator("#context .current .bold")).to_have_text("Tram")
    press(page, "Home", *["Shift+ArrowRight"] * 7, "Control+b")
    expect(text_of(page, 2).locator(".bold")).to_have_text("Nachts")
    page.locator("#context .as-title [data-at]").click()
    expect(text_of(page, 1)).to_be_focused()

    page.set_viewport_size({"width": 360, "height": 740})
    assert page.locator(".top a, .top button, .row").evaluate_all(FITS)
