"""Steps that several browser tests take."""

from playwright.sync_api import expect

from tests.revisor import PASSWORD


def log_in(page, username, password):
    page.goto("/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_role("heading", name="Projects", exact=True)).to_be_visible()


def add_revisor(page, username, language):
    """From a project's page, and back to it."""
    project = page.url
    page.get_by_role("link", name="Accounts").click()
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_role("button", name="Create account").click()
    page.goto(f"{project}people/")
    page.get_by_label("Person").select_option(username)
    page.get_by_label(language).check()
    page.get_by_role("button", name="Save member").click()
    page.goto(project)


def add_document(page, name, content):
    page.get_by_role("link", name="Add a document").click()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content.encode()}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Add document").click()
    expect(page.get_by_text(f"{name} was added")).to_be_visible()


def revise(page, name, language):
    row = page.get_by_role("row").filter(has_text=name)
    row.get_by_role("link", name=f"Revise {language}").click()
    page.wait_for_url("**/revise/**")
    expect(page.locator(".row").first).not_to_have_attribute("data-state", "empty")


def row_with(page, source):
    return page.locator(".row").filter(has=page.locator(".source", has_text=source))


def decline_downloads(page):
    page.get_by_label("Download a model").uncheck()
    page.get_by_label("Install FreeDict").uncheck()


def new_project(page, name, languages):
    """Ends on its page, and returns the address."""
    page.goto("/projects/new/")
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_label("Target languages").fill(languages)
    decline_downloads(page)
    page.get_by_role("button", name="Create project").click()
    expect(page.get_by_role("heading", name=name)).to_be_visible()
    return page.url


def open_tab(page, tab, inner):
    """From any page of a project."""
    for bar, name in (("Project", tab), (tab, inner)):
        links = page.get_by_role("navigation", name=bar, exact=True)
        with page.expect_navigation():
            links.get_by_role("link", name=name, exact=True).click()
