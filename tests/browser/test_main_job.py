from playwright.sync_api import expect

from tests.browser.pages import add_revisor, open_tab, revise, row_with

SENTENCE = "There are three windows"


def open_demo(page, language):
    page.get_by_role("link", name="Demo: station guide").click()
    revise(page, "station-guide.txt", language)
    return row_with(page, SENTENCE)


def test_a_pick_in_french_reaches_german_and_the_work_is_exported_and_learnt(admin_page, visit):
    add_revisor(admin_page, "revisor-fr", "French")
    add_revisor(admin_page, "revisor-de", "German")
    french, german = visit("revisor-fr"), visit("revisor-de")
    french_row, german_row = open_demo(french, "French"), open_demo(german, "German")
    expect(german_row.locator(".text")).to_contain_text("Fenster")
    german.evaluate("window.neverReloaded = true")

    french_row.locator(".choice.shared", has_text="fenêtres").click()
    french.get_by_role("option").filter(has_text="guichets").first.click()
    expect(french_row.locator(".text")).to_contain_text("trois guichets")
    expect(german_row.locator(".text")).to_have_text("Im Raum gibt es drei Schalter.")
    expect(german_row).to_contain_text("settled in French by revisor-fr")
    assert german.evaluate("window.neverReloaded")

    german_row.locator(".source").click()
    german.keyboard.press("Control+Enter")
    expect(german_row).to_have_attribute("data-state", "confirmed")
    confirmed = german_row.locator(".text").text_content()

    german.get_by_role("link", name="Export").click()
    expect(german.get_by_role("row").filter(has_text="German")).to_contain_text("unconfirmed")
    with german.expect_download() as download:
        german.get_by_role("link", name="Download German").click()
    assert confirmed in download.value.path().read_text(encoding="utf-8")

    open_tab(admin_page, "Drafting", "Training")
    admin_page.get_by_label("When it is ready").select_option("always")
    admin_page.get_by_role("button", name="Retrain").click()
    new_model = admin_page.get_by_role("row").filter(has_text="Model 2").first
    expect(new_model).to_contain_text("In use", timeout=300_000)
    german.goto("/")
    assert open_demo(german, "German").locator(".text").text_content() == confirmed
