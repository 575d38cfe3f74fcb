"""The manual's job in curl. It stands here to share the running installation."""

import re
import subprocess
from pathlib import Path

from tests.installation import ENVIRONMENT, manyways

ROOT = Path(__file__).parents[2]


def test_the_job_in_the_manual_runs(installation):
    token = manyways("token", "admin", "--data", installation.folder, check=True).stdout.strip()
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.DOTALL)
    job = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", "".join(blocks)],
        cwd=ROOT,
        env=ENVIRONMENT | {"URL": installation.url, "TOKEN": token, "no_proxy": "127.0.0.1"},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert job.returncode == 0, job.stdout[-1000:] + job.stderr
    *_, approval_and_french, german = job.stdout.splitlines()
    assert '"state": "approved"' in approval_and_french
    assert approval_and_french.endswith("}La salle a trois guichets.")
    assert "drei Schalter" in german


def test_a_token_needs_an_account(installation):
    refusal = manyways("token", "nobody", "--data", installation.folder)
    assert (refusal.returncode, refusal.stdout) == (1, "")
    assert refusal.stderr == "There is no account named 'nobody'.\n"
