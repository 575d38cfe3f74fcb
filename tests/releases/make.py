"""Makes this release's set of stored things: `.venv/bin/python -m tests.releases.make`."""

import os
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.installation import ENVIRONMENT

# Django reads the data folder's name as it starts, so the work is done by a second process.
WORK = "import django; django.setup(); from tests.releases.saving import save; save({!r})"


def main():
    folder = Path(__file__).parent / version("manyways")
    if folder.exists():
        sys.exit(f"{folder} exists, and a release's set never changes.")
    with tempfile.TemporaryDirectory() as data:
        given = {"MANYWAYS_DATA": data, "MANYWAYS_SECRET_KEY": "the key of a test set"}
        given |= {"DJANGO_SETTINGS_MODULE": "translation.settings"}
        command = [sys.executable, "-c", WORK.format(os.fspath(folder))]
        sys.exit(subprocess.call(command, env=ENVIRONMENT | given))


if __name__ == "__main__":
    main()
