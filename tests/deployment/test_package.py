"""A wheel, built from the source archive and installed away from the checkout."""

import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from engine.warm_up import warm_up
from tests.deployment.cluster import Cluster, password_in
from tests.revisor import Revisor

ROOT = Path(__file__).parents[2]
# Where each folder of the checkout goes.
PLACES = {name: name for name in ("engine", "translation", "editors")} | {
    name: f"editors/{name}" for name in ("templates", "static")
}


def python(*arguments, **options):
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL, **options)


def files_in(folder):
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix(): path for path in paths if path.is_file()}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    built, site = tmp_path_factory.mktemp("built"), tmp_path_factory.mktemp("site")
    python("-m", "hatchling", "build", "--target=sdist", f"--directory={built}", cwd=ROOT)
    with tarfile.open(next(built.glob("*.tar.gz"))) as archive:
        archive.extractall(built / "source", filter="data")
    (source,) = (built / "source").iterdir()
    python("-m", "hatchling", "build", "--target=wheel", f"--directory={built}", cwd=source)
    alone = ["--no-deps", "--no-index", "--no-compile", "--root-user-action=ignore"]
    python("-m", "pip", "install", *alone, f"--target={site}", *built.glob("*.whl"))
    return site


@pytest.fixture(scope="module")
def installed(site):
    """The variables with which commands run the wheel's code, and keep what they compile."""
    warm_up()  # Numba goes by a file's content, so the checkout's kernels serve the wheel too
    for cached in (ROOT / "engine").rglob("*.nb[ic]"):
        copy = site / cached.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(cached, copy)
    return {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": ""}


@pytest.mark.parametrize("folder", PLACES)
def test_the_wheel_holds_every_file(site, folder):
    wanted = files_in(ROOT / folder).keys()
    assert wanted
    assert not wanted - files_in(site / PLACES[folder]).keys()


def test_the_wheel_installs_only_our_packages_and_one_command(site):
    names = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert names == {"manyways", "engine", "translation", "editors", "bin"}
    assert [path.name for path in (site / "bin").iterdir()] == ["manyways"]


def test_pages_and_static_files_are_served_from_the_wheel(site, installed, tmp_path):
    base, static = site / "editors/templates/base.html", files_in(site / "editors/static")
    for path in (base, *static.values()):
        path.write_bytes(path.read_bytes() + b"\n/* from the wheel */")
    with Cluster(tmp_path, database_url="") as machine:
        url = machine.start_server("up", "--no-demo", **installed)
        welcome = "".join(machine.processes[-1].stdout.readline() for _ in range(3))
        admin = Revisor(url, "admin", password_in(welcome))
        assert "from the wheel" in admin.page("/projects/new/")
        for name, path in static.items():
            assert admin.request("GET", f"/static/{name}") == path.read_bytes()


def test_the_wheel_translates_with_its_own_grammar(site, installed, tmp_path):
    for grammar in (site / "engine/languages/de").glob("*.grammar"):
        grammar.write_bytes(grammar.read_bytes().replace(b"Zug", b"Wagenzug"))
    command = [site / "bin/manyways", "translate", "--from=en", "--to=de", "--grammar=builtin"]
    translated = subprocess.check_output(
        command, input=b"We see the train.\n", cwd=tmp_path, env=os.environ | installed
    )
    assert "Wagenzug" in translated.decode()
