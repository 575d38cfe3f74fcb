"""Running PostgreSQL for root, as which it refuses to run, without opening up root's folders."""

import os
import pwd
import shutil
import subprocess
from pathlib import Path
from typing import Any

NOBODY = 65534


def account_for(database: Path) -> dict[str, Any]:
    """The arguments of `subprocess.Popen` that drop root; none for any other user."""
    if os.geteuid() != 0:
        return {}
    if database.exists() and (status := database.stat()).st_uid != 0:
        user, group = status.st_uid, status.st_gid
    else:
        user, group = _nobody()
    return {"user": user, "group": group, "extra_groups": []}


def hand_over(folder: Path, account: dict[str, Any]) -> None:
    """Gives a folder to the account; also one that root has copied from elsewhere."""
    if account and folder.stat().st_uid != account["user"]:
        for path in (*folder.rglob("*"), folder):
            os.chown(path, account["user"], account["group"], follow_symlinks=False)


def can_read(path: Path, account: dict[str, Any]) -> bool:
    return not account or subprocess.call(["test", "-r", path], cwd="/", **account) == 0


def copy_for_all(source: Path, destination: Path) -> None:
    shutil.copytree(source, destination, ignore=shutil.ignore_patterns("include", "*.a"))
    for path in (destination.parent, destination, *destination.rglob("*")):
        path.chmod(0o755)


def _nobody() -> tuple[int, int]:
    try:
        entry = pwd.getpwnam("nobody")
    except KeyError:
        return NOBODY, NOBODY
    return entry.pw_uid, entry.pw_gid
