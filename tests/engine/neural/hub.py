"""A stand-in for the Hugging Face hub on loopback, which serves folders as repositories."""

import hashlib
import json
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


class Hub(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.revisions = {}  # of each name: the files by commit, and by "main"
        self.statuses = {}  # of each name that is refused
        self.downloads = []  # each file asked for, with the offset to start at
        self.tamper = lambda name, content: content  # a shorter answer breaks the connection off

    def publish(self, name, folder):
        """Returns the commit."""
        files = {path.name: path.read_bytes() for path in sorted(folder.iterdir())}
        commit = hashlib.sha1(b"".join(files.values())).hexdigest()
        self.revisions.setdefault(name, {}).update(dict.fromkeys(("main", commit), (commit, files)))
        return commit


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path = urlsplit(self.path).path
        about = re.fullmatch(r"/api/models/([^/]+/[^/]+)(?:/revision/(\w+))?()", path)
        if not (asked := about or re.fullmatch(r"/(.+)/resolve/(\w+)/(.+)", path)):
            return self._answer(404, b"{}")
        name, revision, file = asked.groups()
        found = self.server.revisions.get(name, {}).get(revision or "main")
        if name in self.server.statuses or not found:
            return self._answer(self.server.statuses.get(name, 404), b"{}")
        commit, files = found
        if about:
            siblings = [{"rfilename": each} for each in files]
            info = {"id": name, "sha": commit, "siblings": siblings, "tags": ["license:cc-by-4.0"]}
            return self._answer(200, json.dumps(info).encode())
        return self._send_file(commit, file, files[file])

    do_HEAD = do_GET

    def _send_file(self, commit, name, content):
        is_large = name.endswith((".bin", ".safetensors"))
        blob = b"blob %d\0" % len(content) + content
        digest = hashlib.sha256(content) if is_large else hashlib.sha1(blob)
        headers = {"X-Repo-Commit": commit, "ETag": f'"{digest.hexdigest()}"'}
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        headers["Content-Length"] = len(content) - start
        if self.command == "GET":
            self.server.downloads.append((name, start))
        self._answer(206 if start else 200, self.server.tamper(name, content)[start:], headers)

    def _answer(self, status, body, headers=None):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | (headers or {})).items():
            self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def running_hub():
    """Point the product at it by setting HF_ENDPOINT to its `url`."""
    with Hub() as hub:
        threading.Thread(target=hub.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield hub
        finally:
            hub.shutdown()
