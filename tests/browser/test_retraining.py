"""Retraining from revised text, with the real t5-small tuned on a few dozen sentences."""

from itertools import product

from playwright.sync_api import expect

from tests.browser.pages import open_tab, row_with
from tests.browser.test_first_day import INSTALLING, settle
from tests.engine.neural.real_model import T5, t5_checkpoint

NAME = "House style"
THINGS = {"file": "Datei", "table": "Tabelle", "list": "Liste", "page": "Seite", "map": "Karte"}
VERBS = {"Open": "öffnen", "Print": "drucken", "Delete": "löschen", "Copy": "kopieren"}
KINDS = {"new": "Neue", "old": "Alte", "first": "Erste"}
# The team writes instructions in the infinitive, where the stock model addresses the reader.
REVISED = {
    f"{verb} the {kind} {thing}.": f"{KINDS[kind]} {THINGS[thing]} bitte {VERBS[verb]}."
    for verb, kind, thing in product(VERBS, KINDS, THINGS)
}
NEW = "Print the old list."


def test_an_admin_retrains_compares_promotes_and_rolls_back(visit, demo, hub):
    settle(demo, "First day")  # or the demo, too, would get the model
    hub.publish(T5, t5_checkpoint())
    api, wanted = demo.api, REVISED[NEW]
    project = api.send("POST", "projects", name=NAME, source_language="en", target_languages=["de"])
    path = f"projects/{project['id']}"
    sources = [source for source in REVISED if source != NEW]
    old = api.upload(f"{path}/documents", "old.txt", "\n".join(sources).encode())
    for segment in api.items(f"documents/{old['id']}/segments", language="de"):
        address, text = f"segments/{segment['id']}", REVISED[segment["source"]]
        saved = api.send("PATCH", address, version=segment["version"], text=text, confirm=True)
        api.send("POST", f"{address}/approval", version=saved["version"])
    api.send("POST", f"{path}/neural-models", name=T5)
    new = api.upload(f"{path}/documents", "new.txt", NEW.encode())
    settle(demo, NAME)
    workbench = demo.show(visit(), f"/documents/{new['id']}/revise/de/")
    draft = row_with(workbench, NEW).locator(".text")
    stock_draft = draft.text_content()
    assert stock_draft not in ("", wanted)

    page = demo.show(visit(), f"/{path}/")
    open_tab(page, "Drafting", "Training")
    expect(page.get_by_text(f"{T5} learns your German")).to_be_visible()
    # So little text ends the tuning, where a time limit would make its result depend on the load.
    expect(page.get_by_label("Minutes of fine-tuning")).to_have_value("20")
    page.get_by_label("When it is ready").select_option("never")
    page.get_by_role("button", name="Train", exact=True).click()
    curve = page.get_by_role("img", name="Loss on held-out German")
    expect(curve).to_be_visible(timeout=INSTALLING * 1000)
    model = page.get_by_role("row").filter(has=page.get_by_role("link", name="Model 1", exact=True))
    expect(model).to_contain_text("Better", timeout=INSTALLING * 1000)
    expect(model).to_contain_text("against the stock model, on 11 segments")
    expect(model).to_contain_text(f"German: {T5}, fine-tuned")

    model.get_by_role("link", name="Model 1").click()
    expect(page.get_by_text("95% interval of the gain: +")).to_be_visible()
    expect(page.locator(".samples dl").first).to_contain_text("The stock model")
    expect(curve).to_contain_text("Best")
    expect(draft).to_have_text(stock_draft)
    page.get_by_role("button", name="Promote").click()
    expect(model).to_contain_text("In use")
    expect(draft).not_to_have_text(stock_draft)

    stock = page.get_by_role("row").filter(has_text="as it was installed")
    stock.get_by_role("button", name="Roll back").click()
    expect(stock).to_contain_text("In use")
    # Post-edits may amend the stock draft to the same words, so the plot must tell who made it.
    settle(demo, NAME)
    workbench.reload()
    workbench.locator(".row .source").click()
    workbench.keyboard.press("Control+Enter")
    expect(row_with(workbench, NEW)).to_have_attribute("data-state", "confirmed")
    page.reload()
    expect(page.get_by_role("img", name="Edits per 100 words: stock model 0.0")).to_be_visible()
