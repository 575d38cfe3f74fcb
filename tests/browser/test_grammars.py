from playwright.sync_api import expect

from tests.browser.pages import new_project, open_tab, revise, row_with
from tests.translation.services.learning.test_induction import VERB_LAST


def test_a_choice_of_structure_in_the_demo_carries_over(admin_page):
    page, project = admin_page, admin_page.url
    revise(page, "station-guide.txt", "French")
    row = row_with(page, "Entertaining children")
    expect(row.locator(".text")).to_have_text("Les enfants divertissants peuvent être chers.")
    row.locator(".choice.shared").first.click()
    page.get_by_role("option").filter(has_text="Divertir").first.click()
    expect(row.locator(".text")).to_have_text("Divertir les enfants peut être cher.")
    page.goto(project)
    revise(page, "station-guide.txt", "German")
    expect(row.locator(".text")).to_have_text("Kinder zu unterhalten kann teuer sein.")
    expect(row).to_contain_text("settled in French")


def test_a_grammar_is_corrected_by_line_and_its_chart_grows_word_by_word(admin_page):
    page = admin_page
    new_project(page, "With a grammar", "French")
    open_tab(page, "Drafting", "Engines and grammars")
    page.get_by_role("button", name="French", exact=True).click()
    text = page.get_by_label("Text of the grammar")
    original = text.input_value()
    text.fill(f"{original}rule S -> Owl\n")
    expect(page.locator("#problems")).to_contain_text("Line 5: No rule or word makes")
    expect(page.locator(".gutter .wrong")).to_have_text("5")

    text.fill(
        f"{original}words N[human=no mass=no]/en-noun: owl\n"
        "translate N[?n] => N[?n]/f: owl = chouette\n"
    )
    page.get_by_label("Try a sentence").fill("I see the owl with the telescope.")
    page.get_by_role("button", name="Draw the chart").click()
    page.get_by_label("Words read").fill("4")
    expect(page.locator("#best")).to_have_text("je vois la chouette")
    expect(page.locator(".phrase.packed")).to_be_hidden()
    page.get_by_role("button", name="Play").click()
    page.locator(".phrase.packed", has_text="2 ways").click()
    expect(page.locator("#phrase")).to_contain_text("“see the owl” + Adjuncts")
    expect(page.locator("#best")).to_contain_text("Je vois la chouette avec le télescope.")

    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Switch on").click()
    expect(page.get_by_text("The grammar is switched on")).to_be_visible()
    assert "chouette" in text.input_value()


def test_a_grammar_is_learnt_from_the_training_page(admin_page):
    page = admin_page
    new_project(page, "With few sentences", "Urdu")
    open_tab(page, "Drafting", "Training")
    table = "".join(f"{source}\t{target}\n" for source, target in [("en", "ur"), *VERB_LAST])
    file = {"name": "pairs.tsv", "mimeType": "text/plain", "buffer": table.encode()}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Upload corpus").click()
    expect(page.get_by_role("row").filter(has_text="pairs.tsv")).to_be_visible()

    section = page.locator("#induction")
    section.get_by_role("button", name="Learn a grammar").click()
    expect(section).to_contain_text("should help", timeout=300_000)
    expect(section.get_by_role("img", name="Errors per 100 words")).to_be_visible()
    section.get_by_role("link", name="Read and edit").click()
    row = page.locator(".rules tr", has_text='"fox" => "fefo"')
    expect(row.locator("td").last).to_contain_text("fefo")
    row.get_by_role("button").click()
    expect(page.get_by_label("Text of the grammar")).to_be_focused()
