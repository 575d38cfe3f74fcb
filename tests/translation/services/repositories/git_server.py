"""Git's own HTTP server on loopback, and a developer who works on its repository."""

import json
import os
import subprocess
import threading
from base64 import b64encode
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

TOKEN = "a-secret-token"
ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "GIT_CONFIG_NOSYSTEM": "1",
    "GIT_CONFIG_GLOBAL": "/dev/null",
    **{f"GIT_{role}_NAME": "developer" for role in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{role}_EMAIL": "developer@example.org" for role in ("AUTHOR", "COMMITTER")},
}


class GitServer(ThreadingHTTPServer):
    def __init__(self, folder, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.folder, self.bare, self.tree = folder, folder / "team/app.git", folder / "tree"
        self.url = f"http://127.0.0.1:{self.server_port}/team/app.git"
        self.pull_requests, self.before_push = [], []  # the second holds things to call, once each
        self.paths, self.refusal = [], None  # the second is a status, headers and content
        self.git("init", "--bare", "--initial-branch=main", self.bare, cwd=folder)
        self.git("init", "--initial-branch=main", self.tree, cwd=folder)

    def git(self, *arguments, cwd=None):
        options = {
            "cwd": cwd or self.tree,
            "env": ENVIRONMENT,
            "text": True,
            "stderr": subprocess.PIPE,
        }
        return subprocess.check_output(["git", *arguments], **options)

    def commit(self, files, branch="main"):
        """A dictionary as a file's content is written as JSON."""
        if branch in self.git("branch", cwd=self.bare):
            self.git("fetch", self.bare, branch)
            self.git("checkout", "--detach", "FETCH_HEAD")
        for name, content in files.items():
            (self.tree / name).parent.mkdir(parents=True, exist_ok=True)
            text = content if isinstance(content, str) else json.dumps(content, indent=2) + "\n"
            (self.tree / name).write_text(text)
        self.git("add", "--all")
        self.git("commit", "--message", "Work")
        self.git("push", self.bare, f"HEAD:refs/heads/{branch}")

    def merge(self):
        """Merges the pull request, with a commit that has both branches as parents."""
        tree = self.git("merge-tree", "--write-tree", "main", "manyways", cwd=self.bare).strip()
        merged = self.git("commit-tree", tree, "-pmain", "-pmanyways", "-mMerge", cwd=self.bare)
        self.git("update-ref", "refs/heads/main", merged.strip(), cwd=self.bare)

    def read(self, name, branch="manyways"):
        text = self.git("show", f"{branch}:{name}", cwd=self.bare)
        return json.loads(text) if name.endswith((".json", ".xcstrings")) else text

    def log(self, branch="manyways"):
        return self.git("log", "--format=%an: %s", branch, cwd=self.bare).splitlines()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server, (path, _, query) = self.server, self.path.partition("?")
        body = self._body()
        server.paths.append(path)
        if server.refusal:
            return self._answer(*server.refusal)
        if path.startswith("/api/"):
            server.pull_requests.append((path, self.headers["Authorization"], json.loads(body)))
            page = json.dumps(dict.fromkeys(("html_url", "web_url"), f"{server.url}/1")).encode()
            return self._answer(201 if len(server.pull_requests) == 1 else 409, [], page)
        if (
            self.headers["Authorization"]
            != f"Basic {b64encode(f'oauth2:{TOKEN}'.encode()).decode()}"
        ):
            return self._answer(401, ['WWW-Authenticate: Basic realm="git"'], b"")
        if "receive-pack" in query and server.before_push:
            server.before_push.pop()()
        variables = {
            "GIT_PROJECT_ROOT": str(server.folder),
            "GIT_HTTP_EXPORT_ALL": "1",
            "REMOTE_USER": "manyways",
            "REQUEST_METHOD": self.command,
            "PATH_INFO": path,
            "QUERY_STRING": query,
            "GIT_PROTOCOL": self.headers.get("Git-Protocol", ""),
            "CONTENT_TYPE": self.headers.get("Content-Type", ""),
            "HTTP_CONTENT_ENCODING": self.headers.get("Content-Encoding", ""),
        }
        output = subprocess.check_output(
            ["git", "http-backend"], input=body, env=ENVIRONMENT | variables
        )
        head, _, content = output.partition(b"\r\n\r\n")
        return self._answer(200, head.decode().splitlines(), content)

    do_GET = do_POST

    def _body(self):
        """Git sends a large push in chunks."""
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        while self.headers["Transfer-Encoding"]:
            size = int(self.rfile.readline(), 16)
            body += self.rfile.read(size + 2)[:size]
            if not size:
                break
        return body

    def _answer(self, status, headers, content):
        self.send_response(status)
        for header in [*headers, f"Content-Length: {len(content)}"]:
            self.send_header(*header.split(": ", 1))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def serving_git(folder, tls=None):
    with GitServer(folder, tls) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
