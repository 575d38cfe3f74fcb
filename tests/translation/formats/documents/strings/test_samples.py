"""Real projects' string files go out and come back."""

from pathlib import Path

import pytest

from tests.translation.formats.documents.strings import consumers
from tests.translation.formats.documents.strings.consumers import LRELEASE, needs
from tests.translation.formats.documents.trips import pseudo
from translation.formats.documents import Target, extract, merge
from translation.formats.documents.registry import detect_format

SAMPLES = Path(__file__).parents[6] / "shared" / "formats"
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="../shared/formats is absent")
FOLDERS = "android strings stringsdict xcstrings yaml properties resx qt-ts fluent"


def samples(folders):
    paths = [path for folder in folders.split() for path in sorted(SAMPLES.glob(f"{folder}/*"))]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def translated(path):
    """Into Czech, with the targets by id."""
    language = path.stem[-2:] if path.stem[-2:] in ("fr", "pl", "ru") else "en"
    segments = extract(path.read_bytes(), path.name, language, "cs")
    targets = {segment.id: Target(pseudo(segment.source)) for segment in segments}
    return merge(path.read_bytes(), path.name, targets, language, "cs"), targets


@samples(FOLDERS)
def test_targets_come_back(path):
    merged, targets = translated(path)
    if detect_format(merged, path.name).is_bilingual:
        found = {each.id: each.target for each in extract(merged, path.name, "en", "cs")}
    else:
        found = {each.id: each.source for each in extract(merged, path.name, "cs", "cs")}
    assert targets
    assert found == {key: target.text for key, target in targets.items()}


@needs("aapt2")
@samples("android")
def test_aapt_compiles_the_export(path, tmp_path):
    before = consumers.aapt(path.read_bytes(), tmp_path)
    assert consumers.aapt(translated(path)[0], tmp_path).count("resource ") == before.count(
        "resource "
    )


@needs(LRELEASE)
@samples("qt-ts")
def test_lrelease_compiles_the_export(path, tmp_path):
    assert consumers.lrelease(translated(path)[0], tmp_path) == path.read_bytes().count(b"<message")


@needs("ruby")
@samples("yaml")
def test_rails_loads_the_export(path, tmp_path):
    before = consumers.rails(path.read_bytes(), path.stem[-2:], tmp_path)
    assert consumers.rails(translated(path)[0], "cs", tmp_path).keys() == before.keys()
