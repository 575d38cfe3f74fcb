"""Stores translated documents with the release that is importable, and saves its exports.

From a checkout of that release: `.venv/bin/python PATH/TO/make.py`.
"""

import os
import runpy
import sys
import tempfile
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

HERE = Path(__file__).resolve().parent


def main():
    folder = HERE / version("manyways")
    if folder.exists():
        sys.exit(f"{folder} exists, and a release's set never changes.")
    sys.path[0] = os.fspath(Path.cwd())
    with tempfile.TemporaryDirectory() as data:
        os.environ.update(MANYWAYS_DATA=data, MANYWAYS_SECRET_KEY="the key of a test set")
        os.environ["DJANGO_SETTINGS_MODULE"] = "translation.settings"
        import_module("django").setup()
        runpy.run_path(os.fspath(HERE / "storing.py"))["save"](folder)


if __name__ == "__main__":
    main()
