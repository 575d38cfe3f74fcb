import re

from playwright.sync_api import expect

from tests.browser.pages import add_document, open_tab, revise, row_with

LANGUAGES = ["French", "German", "Spanish"]
WAIT, BUY = "You can wait here.", "You can buy your ticket at the kiosk."
# The demo's Spanish leaves its pronouns out, so one sentence comes from the memory.
MEMORY = (
    "en\tfr\tde\tes\n"
    f"{WAIT}\tVous pouvez attendre ici.\tSie können hier warten.\tUsted puede esperar aquí.\n"
)
FORMAL = [("Vous pouvez", "votre"), ("Sie können", "Ihre"), ("Usted puede", "su")]
FAMILIAR = [("Tu peux", "ton"), ("Du kannst", "deine"), ("Tú puedes", "tu")]


def import_memory(page):
    project = page.url
    open_tab(page, "Resources", "Memory")
    file = {"name": "signs.tsv", "mimeType": "text/plain", "buffer": MEMORY.encode()}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("signs.tsv").first).to_be_visible()
    page.goto(project)


def open_document(page, project, name, language):
    page.goto(project)
    revise(page, name, language)
    return page


def expect_address(workbenches, forms):
    for page, (subject, possessive) in zip(workbenches, forms, strict=True):
        expect(row_with(page, WAIT).locator(".text")).to_contain_text(subject)
        expect(row_with(page, BUY).locator(".text")).to_contain_text(f" {possessive} ")


def test_one_answer_sets_the_address_in_three_languages_and_can_be_undone(admin_page):
    page, project = admin_page, admin_page.url
    import_memory(page)
    add_document(page, "signs.txt", f"{WAIT}\n{BUY}\n")
    benches = [open_document(page.context.new_page(), project, "signs.txt", n) for n in LANGUAGES]
    open_document(page, project, "signs.txt", "French")
    page.get_by_role("link", name="Questions", exact=True).click()
    question = page.get_by_role("form", name=re.compile("formally or familiarly"))
    expect(question).to_be_focused()
    expect(question.locator("mark").first).to_have_text("You")

    question.get_by_role("button", name=re.compile("^Familiar")).click()
    expect(question).to_have_count(0)
    expect_address(benches, FAMILIAR)
    expect(row_with(benches[1], WAIT)).to_contain_text("Familiar address, answered by admin")

    page.keyboard.press("u")
    expect(question).to_be_focused()
    expect_address(benches, FORMAL)
    expect(row_with(benches[1], WAIT)).not_to_contain_text("answered by")

    page.keyboard.press(question.locator("[value=formal]").get_attribute("data-key"))
    for bench in benches:
        expect(row_with(bench, WAIT)).to_contain_text("Formal address, answered by admin")
    expect_address(benches, FORMAL)

    page.get_by_role("link", name="Revise", exact=True).click()
    expect_address([page], FORMAL[:1])


def choose(page, word, wording):
    row_with(page, "four windows").locator(".choice.shared", has_text=word).click()
    page.get_by_role("option").filter(has_text=wording).first.click()


def test_two_revisors_disagree_and_a_manager_settles_it(admin_page, visit, demo):
    project = admin_page.url
    demo.add_revisor("decider-fr", "fr")
    demo.add_revisor("decider-de", "de")
    add_document(admin_page, "hall.txt", "There are four windows in the room.\n")
    pages = (visit("decider-fr"), visit("decider-de"), admin_page)
    french, german, spanish = (
        open_document(page, project, "hall.txt", language)
        for page, language in zip(pages, LANGUAGES, strict=True)
    )
    choose(french, "fenêtres", "guichets")
    expect(spanish.locator(".row .text")).to_contain_text("ventanillas")
    choose(german, "Schalter", "Fenster")
    for page in (french, german):
        expect(page.get_by_role("region", name="Conflict")).to_contain_text("A manager will settle")
        expect(page.get_by_role("button", name="Settle for this")).to_have_count(0)
        expect(page.locator("#notices")).to_contain_text("People disagree")
    expect(spanish.locator(".row .text")).to_contain_text("ventanas")

    spanish.locator(".row .source").click()
    side = spanish.locator(".side", has_text="where tickets are sold")
    side.get_by_role("button", name="Settle for this").click()
    expect(spanish.locator(".row .text")).to_contain_text("ventanillas")
    expect(french.get_by_role("region", name="Conflict")).to_have_count(0)
    expect(german.locator(".row .warning, .row .error")).to_contain_text(["ruled by admin"])
    expect(german.locator(".row .text")).to_contain_text("Fenster")


def test_a_correction_is_offered_as_a_term_and_what_it_changed_is_taken_back(admin_page, demo):
    page = demo.show_new_document(admin_page, "stall.txt", f"{BUY}\nThe train is late.\n", "fr")
    row = row_with(page, BUY)
    expect(row.locator(".text")).to_contain_text("billet au kiosque")
    row.locator(".source").click()
    row.locator(".text").focus()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text("Tu peux acheter ton billet au stand.")
    page.keyboard.press("Control+Enter")
    offer = row.locator(".term-offer")
    expect(offer).to_contain_text("Always translate “kiosk” as “stand”?")
    offer.get_by_role("button", name="No", exact=True).click()
    expect(offer).to_have_count(0)
    expect(row_with(page, "The train")).to_have_class(re.compile("open"))

    demo.settle()
    page.goto(page.url.replace("/revise/fr/", "/revise/de/").partition("?")[0])
    expect(row.locator(".text")).to_contain_text("Du kannst")
    row.locator(".source").click()
    row.get_by_role("button", name="Take it back").click()
    expect(row.locator(".text")).to_contain_text("Sie können")
