import threading

import pytest
from playwright.sync_api import expect

from tests.browser.pages import add_document, new_project, open_tab, revise, row_with
from tests.translation.engines.loopback import Answer, as_deepl, serving


@pytest.fixture
def servers():
    with serving() as slow, serving() as quick:
        yield slow, quick


def add_engine(page, name, server):
    page.goto("/engines/new/deepl/")
    page.get_by_label("Name").fill(name)
    page.get_by_label("Key").fill("secret-key-1234")
    page.get_by_label("Address", exact=True).fill(server.url)
    server.respond = as_deepl
    page.get_by_role("button", name="Test").click()
    expect(page.locator("#trial")).to_contain_text("It works. DE The museum")
    page.get_by_role("button", name="Save engine").click()


def saying(text):
    return {"translations": [{"text": text}]}


def test_a_slow_engine_delays_no_other_and_its_failure_can_be_retried(admin_page, servers):
    page, (slow, quick), released = admin_page, servers, threading.Event()
    add_engine(page, "Slow", slow)
    add_engine(page, "Quick", quick)
    slow.respond = lambda asked: released.wait(60) and Answer(status=456)
    quick.respond = lambda asked: saying("Die Bahn fährt heute pünktlich ab.")
    project = new_project(page, "With engines", "German")
    open_tab(page, "Drafting", "Engines and grammars")
    for name in ("Slow", "Quick"):
        page.get_by_role("form", name=name).get_by_role("button", name="Switch on").click()
    page.goto(project)
    add_document(page, "train.txt", "The train leaves on time today.")
    revise(page, "train.txt", "German")
    row = row_with(page, "The train leaves")
    expect(row.locator(".text")).to_contain_text("Die Bahn")
    expect(page.get_by_text("Waiting for Slow")).to_be_visible()

    released.set()
    expect(page.get_by_text("used up its quota")).to_be_visible()
    slow.respond = lambda asked: saying("Der Zug fährt heute pünktlich ab.")
    page.get_by_role("button", name="Try again").click()
    expect(row.locator(".text")).to_contain_text("Der Zug")
    row.locator(".source").click()
    for key in ("Home", *["ArrowRight"] * 5, "Alt+r"):
        page.keyboard.press(key)
    expect(page.get_by_role("option").filter(has_text="Bahn")).to_contain_text("Quick")
