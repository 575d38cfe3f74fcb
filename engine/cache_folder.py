"""Where a user's caches go. Nothing in them is ever needed: it can all be made again."""

import os
from pathlib import Path


def cache_folder(*names: str) -> Path:
    # Unlike `Path.home`, this does not fail for a user who has no home.
    usual = os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(os.environ.get("XDG_CACHE_HOME") or usual, *names)
