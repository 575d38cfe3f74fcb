"""One document through three people, and a way in through an OpenID provider."""

import re

import openpyxl
import requests
from playwright.sync_api import expect

from tests.browser.pages import add_document, open_tab, row_with
from tests.editors.test_sign_on import code_for
from tests.revisor import PASSWORD

TEXT = "The train leaves in the morning.\nThe museum is near the station.\n"


def link_in_mail(mailbox, to, saying):
    while True:
        mail = mailbox.get(timeout=90)
        if mail["To"] == f"{to}@example.org" and saying in (body := mail.get_content()):
            return re.search(r"http\S+", body.partition(saying)[2])[0]


def test_a_document_goes_from_quote_to_statement(visit, demo, mailbox):
    project = demo.api.send(
        "POST", "projects", name="Month", source_language="en", target_languages=["fr"]
    )["id"]
    for role in ("manager", "revisor", "reviewer"):
        name = f"the-{role}"
        demo.admin.submit("/people/", username=name, password=PASSWORD, email=f"{name}@example.org")
        demo.admin.submit(f"/projects/{project}/people/", user=name, role=role)
    manager = visit("the-manager")
    manager.get_by_role("link", name="Month").click()
    add_document(manager, "month.txt", TEXT)
    manager.get_by_role("link", name="Plan").click()
    manager.get_by_label("Assignee for French").select_option(label="the-revisor")
    manager.get_by_label("Due date for French").fill("2099-03-01")
    manager.get_by_label("Reviewer for French").select_option(label="the-reviewer")
    manager.get_by_role("button", name="Save plan").click()
    open_tab(manager, "Reports", "Rates")
    for step, rate in (("revision", "0.20"), ("review", "0.05")):
        manager.get_by_label("Step").select_option(step)
        manager.get_by_label("Price of a new word").fill(rate)
        manager.get_by_role("button", name="Save rate").click()
        expect(manager.get_by_role("row", name=f"{step} of any language")).to_be_visible()
    open_tab(manager, "Reports", "Quote")
    manager.get_by_role("button", name="Analyse").click()
    expect(manager.locator(".notice")).to_have_count(0)
    expect(manager.get_by_role("row", name="Total")).to_contain_text("3.00")

    revisor = visit("the-revisor")
    revisor.get_by_role("link", name="My work").click()
    expect(revisor.get_by_role("row", name="month.txt")).to_contain_text("1 Mar 2099")
    revisor.goto(link_in_mail(mailbox, "the-revisor", "asks you to revise"))
    for source, text in (
        ("train", "Le bus part le matin."),
        ("museum", "Le musée est près de la gare."),
    ):
        row_with(revisor, source).locator(".text").click()
        revisor.keyboard.type(text)
        revisor.keyboard.press("Control+Enter")
        expect(row_with(revisor, source)).to_have_attribute("data-state", "confirmed")

    reviewer = visit("the-reviewer")
    reviewer.goto(link_in_mail(mailbox, "the-reviewer", "is ready for review"))
    row_with(reviewer, "train").locator(".text").click()
    reviewer.keyboard.press("Control+a")
    reviewer.keyboard.type("Le train part le matin.")
    reviewer.keyboard.press("Alt+1")
    reviewer.keyboard.press("2")
    expect(reviewer.locator("#review")).to_contain_text("Accuracy, major")
    expect(reviewer.locator("#review del")).to_have_text(["bus"])
    for source in ("train", "museum"):
        row_with(reviewer, source).locator(".text").click()
        reviewer.keyboard.press("Control+Shift+Enter")
        expect(row_with(reviewer, source)).to_have_attribute("data-state", "approved")
    expect(row_with(reviewer, "train").locator(".text")).to_have_text("Le train part le matin.")

    revisor.goto(link_in_mail(mailbox, "the-revisor", "has been corrected"))
    expect(revisor.get_by_role("region", name="Score")).to_contain_text(
        re.compile(r"58\.33\s*Failed")
    )
    revisor.get_by_label("Answer on segment 1").fill("You are right.")
    revisor.get_by_role("button", name="Answer").click()
    assert link_in_mail(mailbox, "the-reviewer", "You are right.").endswith("?at=1#comments")

    open_tab(manager, "Reports", "Statement")
    with manager.expect_download() as download:
        manager.get_by_role("link", name="XLSX").click()
    with download.value.path().open("rb") as file:
        rows = list(openpyxl.load_workbook(file).active.values)[1:]
    assert [(row[4], row[-1]) for row in rows] == [
        ("the-reviewer", 0.6),
        ("the-revisor", 2.4),
        (None, 3),
    ]


def test_someone_signs_in_through_the_provider(visit, demo, provider):
    demo.admin.submit("/people/", username="staff", password=PASSWORD, email="staff@example.org")
    claims = {"email": "staff@example.org", "email_verified": True}
    requests.put(f"{provider['MANYWAYS_OIDC_ISSUER']}/users/42", json=claims).raise_for_status()
    page = visit()
    # The provider's page asks another site for its style sheet.
    page.route(re.compile("^https://"), lambda route: route.abort())
    page.goto("/work/")
    page.get_by_role("link", name="Log in with single sign-on").click()
    page.locator("input[name=sub]").fill("42")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="My work")).to_be_visible()
    page.get_by_role("link", name="staff").click()
    page.get_by_role("link", name="Set it up").click()
    expect(page.locator(".qr svg")).to_be_visible()
    page.get_by_label("Authenticator code").fill(
        code_for(page.get_by_label("Or type this key").input_value())
    )
    page.get_by_role("button", name="Switch it on").click()
    expect(page.get_by_role("list", name="Unused codes").get_by_role("listitem")).to_have_count(10)
