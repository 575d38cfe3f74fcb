"""OpenSSH's own server on loopback, which lets the keys that it is given run git and no more."""

import getpass
import os
import shutil
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path
from socketserver import BaseRequestHandler, ThreadingTCPServer

from translation.git.remotes import new_deploy_key

SSHD = shutil.which("sshd", path=f"{os.environ['PATH']}:/usr/sbin")


class SshServer(ThreadingTCPServer):
    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.host_key, self.authorized = folder / "host_key", folder / "authorized_keys"
        self.site = f"ssh://{getpass.getuser()}@127.0.0.1:{self.server_address[1]}"
        self.replace_host_key()
        if os.geteuid() == 0:
            Path("/run/sshd").mkdir(exist_ok=True)  # As root, it does not start without it.

    def replace_host_key(self):
        self.host_key.touch(0o600)
        self.host_key.write_text(new_deploy_key()[0])


class _Handler(BaseRequestHandler):
    def handle(self):
        options = {
            "HostKey": self.server.host_key,
            "AuthorizedKeysFile": self.server.authorized,
            "AuthenticationMethods": "publickey",
            "KexAlgorithms": "curve25519-sha256",
            "StrictModes": "no",
            "DisableForwarding": "yes",
            "PermitUserRC": "no",
            "ForceCommand": 'git-shell -c "$SSH_ORIGINAL_COMMAND"',
        }
        given = [f"-o{name}={value}" for name, value in options.items()]
        command = [SSHD, "-i", "-q", "-f", "/dev/null", *given]
        subprocess.run(command, stdin=self.request, stdout=self.request, check=False)


@contextmanager
def serving_ssh(folder):
    with SshServer(folder) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
