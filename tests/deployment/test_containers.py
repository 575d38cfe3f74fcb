"""The container files against the product. No container is built or run."""

import json
import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
import yaml
from django.core.management import load_command_class

from tests.deployment.servers import require
from translation import environment
from translation.data_folder import DataFolder

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
SERVICES = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
OURS = {name: service for name, service in SERVICES.items() if "build" in service}
COMMANDS = {name: service["command"] for name, service in OURS.items()} | {
    "image": json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.MULTILINE)[1])
}


@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_each_command_and_its_flags_exist(command):
    name, *flags = command
    parser = load_command_class("translation", name).create_parser("manyways", name)
    assert parser.parse_known_args(flags)[1] == []


def test_each_variable_is_read_and_documented():
    modules = ("settings.py", "environment.py", "data_folder.py")
    source = "".join((ROOT / "translation" / name).read_text() for name in modules)
    manual = (ROOT / "docs/deployment.md").read_text()
    for name in {*OURS["web"]["environment"], *re.findall(r"MANYWAYS_\w+", DOCKERFILE)}:
        assert f'"{name}"' in source or name.startswith(("AWS_", "HF_"))  # which libraries read
        assert f"`{name}`" in manual


def configured(folder, **variables):
    """Runs `docker-compose config` with the variables in `.env`. It needs no Docker."""
    require(program := shutil.which("docker-compose"), "docker-compose")
    shutil.copy(ROOT / "compose.yaml", folder)
    (folder / ".env").write_text("".join(f"{name}={value}\n" for name, value in variables.items()))
    options = {"cwd": folder, "env": {"HOME": str(folder)}, "capture_output": True, "text": True}
    return subprocess.run([program, "config", "--format=json"], **options)


def test_compose_asks_for_its_secrets(tmp_path):
    assert "set it in .env" in configured(tmp_path).stderr


@pytest.mark.parametrize("own", [{}, {"MANYWAYS_FILES": "s3://files/a", "AWS_ACCESS_KEY_ID": "id"}])
def test_compose_gives_all_our_services_the_same_sound_settings(own, tmp_path, monkeypatch):
    result = configured(tmp_path, POSTGRES_PASSWORD="one", MANYWAYS_SECRET_KEY="two", **own)
    assert (result.returncode, result.stderr) == (0, "")
    services = json.loads(result.stdout)["services"]
    web = services["web"]
    for service in map(services.get, OURS):
        assert (service["environment"], service["volumes"]) == (web["environment"], web["volumes"])
    given = {name: value for name, value in web["environment"].items() if value is not None}
    assert given.items() >= own.items()
    assert "AWS_ENDPOINT_URL" not in given
    assert set(web["build"]["args"]) == set(re.findall(r"^ARG (\w+)", DOCKERFILE, re.MULTILINE))
    monkeypatch.setattr(os, "environ", given)
    assert environment.database_parameters(DataFolder(ROOT))["host"] in services
    assert re.search(r"//(\w+)", environment.broker_url())[1] in services
    assert str(environment.public_address().port) == services["proxy"]["ports"][0]["published"]
    for place in map(environment.place, ["MANYWAYS_BACKUPS", *["MANYWAYS_FILES"] * (not own)]):
        assert any(place.is_relative_to(volume["target"]) for volume in web["volumes"])


def test_the_image_is_built_from_all_that_the_wheel_needs():
    let_in = set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    described_by = [project["project"]["readme"], *project["project"]["license-files"]]
    assert let_in >= {*wheel["packages"], *wheel["force-include"], *described_by}
