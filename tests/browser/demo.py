"""Setting the demo project up over HTTP, which costs far less than clicking through its pages."""

from tests.installation import wait_until
from tests.revisor import Api, Revisor


class Demo:
    def __init__(self, installation):
        self.admin = Revisor(installation.url, "admin", installation.password)
        self.api = Api(installation.url, self.admin.new_token())
        projects = self.api.items("projects")
        (self.project,) = (each["id"] for each in projects if each["name"].startswith("Demo"))

    def settle(self):
        wait_until(lambda: self.api.is_idle(self.project), seconds=600, every=0.2)

    def show(self, page, path):
        """As admin."""
        cookies = self.admin.cookies.items()
        page.context.add_cookies(
            [{"name": name, "value": each.value, "url": self.admin.url} for name, each in cookies]
        )
        page.goto(path)
        return page

    def show_new_document(self, page, name, text, language):
        """In admin's workbench, with its drafts."""
        document = self.api.upload(f"projects/{self.project}/documents", name, text.encode())
        self.settle()
        return self.show(page, f"/documents/{document['id']}/revise/{language}/")

    def add_revisor(self, username, language):
        self.admin.add_member(self.project, username, [language])
