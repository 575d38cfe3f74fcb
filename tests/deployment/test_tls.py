import secrets
import subprocess
import sys
from pathlib import Path

import pytest

from editors.forms.people import client_address
from tests.installation import ENVIRONMENT

MANAGE = Path(__file__).parents[2] / "manage.py"


@pytest.mark.parametrize(("scheme", "is_clean"), [("https", True), ("http", False)])
def test_the_deployment_check_is_clean_behind_tls_alone(tmp_path, scheme, is_clean):
    variables = {
        "MANYWAYS_URL": f"{scheme}://manyways.example.org",
        "MANYWAYS_SECRET_KEY": secrets.token_hex(32),
    }
    command = [sys.executable, MANAGE, "check", "--deploy", "--fail-level=WARNING"]
    result = subprocess.run(
        command, env=ENVIRONMENT | variables, cwd=tmp_path, capture_output=True, text=True
    )
    assert (result.returncode == 0) == is_clean, result.stderr
    assert "(0 silenced)" in result.stdout + result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1", "192.0.2.1"),
        (1, "made up, 192.0.2.1", "192.0.2.1"),
        (2, "made up,192.0.2.1, 192.0.2.200", "192.0.2.1"),
        (2, "192.0.2.1", "192.0.2.1"),
        (1, "", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_say_where_a_client_is(rf, settings, proxies, forwarded, address):
    settings.PROXIES = proxies
    assert client_address(rf.get("/", HTTP_X_FORWARDED_FOR=forwarded)) == address
