"""Makes a release's set of stored things: `.venv/bin/python -m tests.releases.make RELEASE`."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.installation import ENVIRONMENT, OFFLINE

SETS = Path(__file__).parent
# Django reads the data folder's name as it starts, so the work is done by a second process.
WORK = "import django; django.setup(); from tests.releases.saving import save; save({!r})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", help="such as 0.2.0")
    parser.add_argument("--replace", action="store_true", help="a set that is not yet released")
    given = parser.parse_args()
    folder = SETS / given.release
    later = [each for each in SETS.glob("*.*.*/") if _order(each.name) > _order(given.release)]
    if later or (folder.exists() and not given.replace):
        sys.exit(f"{(later or [folder])[0]} exists, and a release's set never changes.")
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, given.release)
        own = {"MANYWAYS_DATA": f"{scratch}/data", "MANYWAYS_SECRET_KEY": "the key of a test set"}
        own |= {"DJANGO_SETTINGS_MODULE": "translation.settings"}
        command = [sys.executable, "-c", WORK.format(os.fspath(made))]
        if status := subprocess.call(command, env=ENVIRONMENT | OFFLINE | own):
            sys.exit(status)
        shutil.rmtree(folder, ignore_errors=True)
        shutil.move(made, folder)


def _order(release):
    return [int(part) for part in release.split(".")]


if __name__ == "__main__":
    main()
