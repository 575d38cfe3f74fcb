"""What one revisor's work costs a whole installation, in processor time and memory.

    python benchmarks/costs.py DATA/libreoffice-help MODEL_FOLDER [--json FILE]

The test set is uploaded as a PO file and drafted in German. In Chromium, a revisor then enters the
references one after another, and confirms each. Processor time is that of every process,
PostgreSQL's included, until the queues are empty. `load_ratios.py` runs this on two checkouts.
"""

import argparse
import json
import os
import shutil
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from runs import read_lines

from running import Running  # isort: skip

from load import is_idle, project_with, session_of, wait_for

from translation.models import Document, Project, User
from translation.services.files import documents

SETTLING = 4.0  # seconds
_CONFIRMED = """([position]) => new Promise((resolve) => {
  const row = document.querySelector(`.row[data-position="${position}"]`);
  let pressed;
  addEventListener("keydown", ({ key }) => key == "Enter" && (pressed = performance.now()), true);
  window.waited = new Promise((done) => new MutationObserver(() => {
    const isNextReady = !row.matches(".open") && !document.querySelector("#details.stale");
    if (row.dataset.state == "confirmed" && isNextReady) done(performance.now() - pressed);
  }).observe(document.body, { attributes: true, childList: true, subtree: true }));
  resolve();
})"""


def as_catalogue(lines: list[str]) -> bytes:
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
    entries = (f'msgid {json.dumps(line, ensure_ascii=False)}\nmsgstr ""\n' for line in lines)
    return "\n".join([header, *entries]).encode()


@contextmanager
def spending(running: Running, name: str) -> Iterator[dict[str, float]]:
    """Gives `seconds` and `cpu` once the work is over and the queues are empty."""
    wait_for(is_idle, 0.5)
    before, spent = running.usage(), {}
    yield spent
    wait_for(is_idle, 0.5)
    after = running.usage()
    parts = after.cpu_seconds - before.cpu_seconds
    spent.update(seconds=after.at - before.at, cpu=parts.total() - parts["this benchmark"])
    print(f"{name}: {spent['cpu']:.2f} s of CPU in {spent['seconds']:.0f} s\n{after - before}")


def draft(running: Running, project: Project, lines: list[str]) -> tuple[Document, float]:
    admin = User.objects.get(username="admin")
    with spending(running, f"Drafting {len(lines):,} strings") as spent:
        started = time.process_time()
        document = documents.add_document(project, "help.po", as_catalogue(lines), admin)
        reading = time.process_time() - started
    return document, spent["cpu"] + reading


def idle_share(running: Running, name: str, seconds: float, page: Page | None = None) -> float:
    """Returns the share of a core that is used."""
    sleep = (lambda seconds: page.wait_for_timeout(1000 * seconds)) if page else time.sleep
    sleep(SETTLING)
    with spending(running, name) as spent:
        sleep(seconds)
    return spent["cpu"] / spent["seconds"]


@contextmanager
def workbench(running: Running, document: Document, language: str) -> Iterator[Page]:
    address = f"http://127.0.0.1:{running.port}"
    cookie = {"name": "sessionid", "value": session_of(document.project, 0), "url": address}
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop
    with sync_playwright() as playwright:
        program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=program)
        context = browser.new_context(viewport={"width": 1440, "height": 900})
        context.add_cookies([cookie])
        page = context.new_page()
        page.goto(f"{address}/documents/{document.pk}/revise/{language}/?at=1")
        page.locator('.row[data-position="1"] .text').click()
        yield page
        browser.close()


def confirm(page: Page, position: int, text: str, pause: float) -> float | None:
    """Returns the milliseconds until it is confirmed, and the next segment and its panel show."""
    row = page.locator(f'.row[data-position="{position}"]')
    if "open" not in (row.get_attribute("class") or ""):
        row.locator(".text").click()
    page.wait_for_timeout(1000 * pause)
    page.keyboard.press("Control+A")
    page.keyboard.insert_text(text)
    page.evaluate(_CONFIRMED, [position])
    page.keyboard.press("Control+Enter")
    # A reference that fails a check is refused.
    return page.evaluate("Promise.race([waited, new Promise((no) => setTimeout(no, 3000))])")


def measure(given: argparse.Namespace) -> dict[str, float]:
    lines = read_lines(given.corpus / "test.en")[: given.strings]
    with Running() as running:
        project = project_with(given.model, most_languages=1)
        language = project.target_languages[0]
        references = read_lines(given.corpus / f"test.{language}")[: given.confirmations]
        document, drafting = draft(running, project, lines)
        figures = {"drafting": drafting, "idle": idle_share(running, "Idle", given.idle)}
        with workbench(running, document, language) as page:
            figures["idle with a page"] = idle_share(running, "A page open", given.idle, page)
            with spending(running, f"{len(references)} confirmations") as spent:
                waits = [confirm(page, *each, given.pause) for each in enumerate(references, 1)]
                page.wait_for_timeout(1000 * SETTLING)
            figures["confirmation"] = spent["cpu"] / len(references)
            figures["waited"] = statistics.median(filter(None, waits)) / 1000
            return figures | running.megabytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with test.*")
    parser.add_argument("model", type=Path)
    parser.add_argument("--strings", type=int, help="default: all")
    parser.add_argument("--confirmations", type=int, default=30)
    parser.add_argument("--pause", type=float, default=0.5, help="seconds before each")
    parser.add_argument("--idle", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--json", type=Path, help="a file for the figures")
    given = parser.parse_args()
    figures = measure(given)
    print(*(f"{name}: {value:.4g}" for name, value in figures.items()), sep="\n")
    if given.json:
        given.json.write_text(json.dumps(figures))


if __name__ == "__main__":
    main()
