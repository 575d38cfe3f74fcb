"""A client for a real installation that sends what the pages and the workbench's scripts send.

An answer of 400 or more raises `Refused`, and no answer raises `NoAnswer`. Nothing is sent twice.
"""

import json
import re
import uuid
from contextlib import closing
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser
from http.client import HTTPConnection, HTTPException
from http.cookies import SimpleCookie
from urllib.parse import unquote, urlencode, urlsplit

PASSWORD = "a revisor's password"
JSON = "application/json"


class NoAnswer(Exception):
    """The request may or may not have been carried out."""


class Refused(Exception):
    def __init__(self, status, body):
        self.status, self.body = status, body.decode(errors="replace")
        super().__init__(f"{status} {self.body[:300]}")


@dataclass
class Row:
    """A segment as the workbench shows it."""

    id: int
    position: int
    version: int
    state: str
    text: str = ""
    choices: list = field(default_factory=list)  # (start, end)
    shared: list = field(default_factory=list)  # those whose picks carry over


class Client:
    def __init__(self, url, timeout=60):
        self.url, self.timeout, self.cookies = url, timeout, SimpleCookie()

    def request(self, method, path, body=None, headers=None):
        """Returns the answer's body. A redirect is not followed."""
        cookies = "; ".join(f"{name}={each.value}" for name, each in self.cookies.items())
        with closing(HTTPConnection(urlsplit(self.url).netloc, timeout=self.timeout)) as connection:
            try:
                connection.request(method, path, body, {"Cookie": cookies, **(headers or {})})
                response = connection.getresponse()
                content = response.read()
            except (OSError, HTTPException) as error:
                raise NoAnswer(f"{method} {path}: {error!r}") from error
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        if response.status >= 400:
            raise Refused(response.status, content)
        self.redirected_to = response.headers.get("Location")
        return content


class Revisor(Client):
    """Anyone who is logged in with a browser. Set `url` to go on with another web process."""

    def __init__(self, url, username, password=PASSWORD, timeout=60):
        super().__init__(url, timeout)
        self.username = username
        self.page("/login/")
        self.submit("/login/", username=username, password=password)

    def page(self, path):
        return self.request("GET", path).decode()

    def submit(self, path, **fields):
        """Posts a form, and returns where it leads. A file is (name, bytes)."""
        body, kind = _multipart(fields)
        shown = self.request("POST", path, body, {"Content-Type": kind, **self._csrf()})
        assert self.redirected_to, f"{path} did not take the form: {shown.decode()}"
        return self.redirected_to

    def add_member(self, project, username, languages=(), role="revisor"):
        """For an admin: makes an account with `PASSWORD`, and puts it in the project."""
        self.submit("/people/", username=username, password=PASSWORD)
        member = {"user": username, "role": role, "languages": list(languages)}
        self.submit(f"/projects/{project}/people/", **member)

    def new_token(self):
        body, kind = _multipart({"token": "", "token-name": "Tests"})
        page = self.request("POST", "/account/", body, {"Content-Type": kind, **self._csrf()})
        return unescape(re.search(r'id="secret"[^>]* value="([^"]+)"', page.decode())[1])

    def open(self, document, language, **query):
        """The workbench's first screen of rows. `at=N` starts near that position."""
        return _rows(self.page(f"/documents/{document}/revise/{language}/?{urlencode(query)}"))

    def rows_after(self, document, language, position):
        answer = self._get(f"/documents/{document}/revise/{language}/rows/", after=position)
        return _rows("".join(answer["rows"]))

    def updates(self, document, language, seen, **query):
        """Those of the rows that have changed. The page adds `open`, `here` and `status`."""
        listed = ",".join(f"{row.id}:{row.version}" for row in seen)
        answer = self._get(
            f"/documents/{document}/revise/{language}/updates/", seen=listed, **query
        )
        return _rows("".join(answer["rows"]))

    def save(self, row, text, **more):
        """Returns the new row. `more` may be confirm=True, approve=True, seconds or typed."""
        return _rows(self.act(row, "save", text=text, version=row.version, **more)["row"])[0]

    def options(self, row, span):
        """The wordings in the menu. A shared choice point's own comes last."""
        menu = self.act(row, "options", text=row.text, start=span[0], end=span[1])["menu"]
        return [unquote(option) for option in re.findall(r'data-option="([^"]*)"', menu)]

    def pick(self, row, span, option):
        sent = {"text": row.text, "start": span[0], "end": span[1], "option": option}
        return _rows(self.act(row, "pick", **sent)["row"])[0]

    def act(self, row, action, **data):
        headers = {"Content-Type": JSON, "Accept": JSON, **self._csrf()}
        path = f"/targets/{row.id}/{action}/"
        return json.loads(self.request("POST", path, json.dumps(data), headers))

    def _get(self, path, **query):
        return json.loads(self.request("GET", f"{path}?{urlencode(query)}", None, {"Accept": JSON}))

    def _csrf(self):
        return {"X-CSRFToken": self.cookies["csrftoken"].value}


class Api(Client):
    """Paths are those under /api/v1/."""

    def __init__(self, url, token, timeout=60):
        super().__init__(url, timeout)
        self.token, self.headers = token, {}

    def get(self, path, **query):
        return json.loads(self.download(path, **query))

    def items(self, path, **query):
        return self.get(path, limit=1000, **query)["items"]

    def download(self, path, **query):
        return self._call("GET", f"{path}?{urlencode(query)}")

    def send(self, method, path, **data):
        return json.loads(self._call(method, path, json.dumps(data), JSON) or "null")

    def upload(self, path, name, content, **fields):
        return json.loads(
            self._call("POST", path, *_multipart({"file": (name, content), **fields}))
        )

    def is_idle(self, project):
        return not self.get(f"projects/{project}/jobs", unfinished=True, limit=1)["count"]

    def _call(self, method, path, body=None, kind=JSON):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": kind, **self.headers}
        return self.request(method, f"/api/v1/{path}", body, headers)


def _multipart(fields):
    boundary, body = uuid.uuid4().hex, b""
    for name, values in fields.items():
        for value in values if isinstance(values, list) else [values]:
            head = f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"'
            if isinstance(value, tuple):
                body += f'{head}; filename="{value[0]}"\r\n\r\n'.encode() + value[1] + b"\r\n"
            else:
                body += f"{head}\r\n\r\n{value}\r\n".encode()
    return body + f"--{boundary}--\r\n".encode(), f"multipart/form-data; boundary={boundary}"


def _rows(html):
    reader = _RowReader()
    reader.feed(html)
    return reader.rows


class _RowReader(HTMLParser):
    """Reads the coded text back out of the rows, as `coded.js` does."""

    def __init__(self):
        super().__init__()
        self.rows, self.in_text, self.in_chip = [], False, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        classes = (given.get("class") or "").split()
        if tag == "li" and "row" in classes:
            numbers = (int(given[f"data-{name}"]) for name in ("id", "position", "version"))
            self.rows.append(Row(*numbers, given["data-state"]))
        elif "text" in classes and given.get("role") == "textbox":
            self.in_text = bool(self.rows)
        elif self.in_text and "chip" in classes:
            self.rows[-1].text += given["data-tag"]
            self.in_chip = True
        elif self.in_text and "choice" in classes:
            span = (int(given["data-start"]), int(given["data-end"]))
            self.rows[-1].choices.append(span)
            self.rows[-1].shared += [span] if "shared" in classes else []

    def handle_endtag(self, tag):
        self.in_chip = False
        self.in_text &= tag != "div"

    def handle_data(self, data):
        if self.in_text and not self.in_chip:
            self.rows[-1].text += data.replace("&", "&amp;").replace("<", "&lt;")
