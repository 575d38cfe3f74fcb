"""The container files against the product. No container is built or run."""

import json
import os
import re
import tomllib
from pathlib import Path

import pytest
import yaml
from django.core.management import load_command_class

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
        assert f'"{name}"' in source
        assert f"`{name}`" in manual


def test_the_addresses_are_well_formed_and_name_the_services(monkeypatch):
    given = OURS["web"]["environment"]
    filled = {
        name: re.sub(r"\$\{\w+:[-?](.*?)\}", lambda found: found[1].replace(" ", ""), value)
        for name, value in given.items()
    }
    monkeypatch.setattr(os, "environ", filled)
    assert environment.database_parameters(DataFolder(ROOT))["host"] in SERVICES
    assert re.search(r"//(\w+)", environment.broker_url())[1] in SERVICES
    assert environment.public_address().port == int(SERVICES["proxy"]["ports"][0].split(":")[1])


def test_all_our_services_share_their_variables_and_their_storage():
    web = OURS["web"]
    for service in OURS.values():
        assert (service["environment"], service["volumes"]) == (web["environment"], web["volumes"])
    (mounted,) = (volume.partition(":")[2] for volume in web["volumes"])
    assert Path(web["environment"]["MANYWAYS_FILES"]).is_relative_to(mounted)


def test_the_image_is_built_from_all_that_the_wheel_needs():
    let_in = set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    described_by = [project["project"]["readme"], *project["project"]["license-files"]]
    assert let_in >= {*wheel["packages"], *wheel["force-include"], *described_by}
