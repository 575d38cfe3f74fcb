import json
import pickle
import shutil
import socket
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from engine.neural.conversion import convert
from engine.neural.errors import DownloadRefused, HubUnreachable, UnsupportedModel
from engine.neural.model import PivotModel, load_model
from engine.neural.package import Instruction, Package
from engine.neural.runtime import Runtime
from engine.neural.store import ModelStore
from engine.neural.weights import read_weights
from tests.engine.neural.hub import running_hub

pytestmark = pytest.mark.slow
NAME, WEIGHTS = "Helsinki-NLP/opus-mt-en-zlw", "model.safetensors"


class Marian(NamedTuple):
    folder: Path
    model: object
    tokeniser: object


@pytest.fixture(scope="module")
def marian(tmp_path_factory):
    # Imported here, so that collecting the tests does not wait for PyTorch.
    from tests.engine.neural.marian import save_marian  # noqa: PLC0415

    folder = tmp_path_factory.mktemp("marian") / "checkpoint"
    return Marian(folder, *save_marian(folder))


@pytest.fixture
def torch():
    return pytest.importorskip("torch")


@pytest.fixture
def checkpoint(marian, tmp_path):
    return shutil.copytree(marian.folder, tmp_path / "checkpoint")


@pytest.fixture
def hub(marian, monkeypatch):
    with running_hub() as hub:
        monkeypatch.setenv("HF_ENDPOINT", hub.url)
        hub.publish(NAME, marian.folder)
        yield hub


@pytest.fixture
def store(tmp_path):
    return ModelStore(tmp_path / "store")


def edit_json(path, **changes):
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


@pytest.mark.parametrize("weights", ["safetensors", "zipped pickle", "legacy pickle"])
def test_a_converted_marian_writes_what_transformers_writes(marian, checkpoint, weights, torch):
    if weights != "safetensors":
        (checkpoint / WEIGHTS).unlink()
        torch.save(
            marian.model.state_dict(),
            checkpoint / "pytorch_model.bin",
            _use_new_zipfile_serialization=weights == "zipped pickle",
        )
    (package := checkpoint.with_name("package")).mkdir()
    convert(NAME, checkpoint, package, "float32")
    runtime = Runtime(Package(package))
    for sentence in ("the dog opens a book", "my cat sees this window"):
        theirs = marian.model.generate(
            **marian.tokeniser(f">>pol<< {sentence}", return_tensors="pt"),
            bad_words_ids=[[marian.tokeniser.pad_token_id]],
            forced_eos_token_id=None,
            max_new_tokens=12,
            output_scores=True,
            return_dict_in_generate=True,
        )
        pieces = marian.tokeniser.convert_ids_to_tokens(theirs.sequences[0, 1:])
        source = runtime.encode(sentence, runtime.package.instruction("en", "pl"))
        (ours,) = runtime.translator.translate_batch(
            [source], beam_size=1, max_decoding_length=12, return_end_token=True
        )
        assert ours.hypotheses == [pieces]
        wanted = marian.model.compute_transition_scores(
            theirs.sequences, theirs.scores, normalize_logits=True
        )
        (scored,) = runtime.translator.score_batch([source], [pieces])
        assert scored.log_probs[:-1] == pytest.approx(wanted[0].tolist(), abs=2e-3)


@pytest.mark.parametrize("kind", ["float16", "bfloat16"])
def test_weights_of_half_precision_and_views_are_read(tmp_path, torch, kind):
    whole = torch.arange(12).reshape(3, 4).to(getattr(torch, kind))
    torch.save({"view": whole.t()[1:]}, tmp_path / "pytorch_model.bin")
    read = read_weights(tmp_path / "pytorch_model.bin")
    assert np.array_equal(read["view"], np.arange(12).reshape(3, 4).T[1:])


def test_a_pickle_that_would_call_a_function_is_refused(tmp_path):
    class Touch:
        def __reduce__(self):
            return Path.touch, (tmp_path / "touched",)

    (tmp_path / "pytorch_model.bin").write_bytes(pickle.dumps(Touch()))
    with pytest.raises(UnsupportedModel, match=r"ask to run pathlib"):
        read_weights(tmp_path / "pytorch_model.bin")
    assert not (tmp_path / "touched").exists()


def test_a_download_reports_progress_and_then_needs_no_hub(hub, store):
    reports = []
    model = store.install(NAME, progress=lambda *report: reports.append(report))
    assert reports == sorted(reports)
    assert reports[-1][0] == reports[-1][1] > 100_000
    assert (model.licence, store.installed()) == ("cc-by-4.0", [model])
    hub.statuses[NAME] = 500
    assert store.install(NAME) == model
    store.remove(model.key)
    assert store.installed() == []
    assert not model.path.exists()


def test_a_model_of_several_targets_is_told_which(hub, store):
    package = Package(store.install(NAME).path)
    assert package.instruction("en-GB", "cs") == Instruction(token=">>ces<<")
    assert not package.translates("de", "pl")
    with pytest.raises(UnsupportedModel, match="does not translate English into German"):
        package.instruction("en", "de")


def test_a_broken_download_installs_nothing_and_resumes(hub, store):
    hub.tamper = lambda name, content: content[:50_000] if name == WEIGHTS else content
    with pytest.raises(HubUnreachable, match="cannot be reached"):
        store.install(NAME)
    assert store.installed() == []
    hub.tamper, hub.downloads = lambda name, content: content, []
    assert store.install(NAME).translates("en", "pl")
    assert hub.downloads == [(WEIGHTS, 50_000)]


@pytest.mark.parametrize("damaged", [WEIGHTS, "vocab.json"])
def test_a_file_that_arrives_damaged_is_fetched_anew(hub, store, damaged):
    hub.tamper = lambda name, content: content[:-1] + b"?" if name == damaged else content
    with pytest.raises(HubUnreachable, match=f"{damaged} of {NAME} arrived damaged"):
        store.install(NAME)
    hub.tamper = lambda name, content: content
    assert store.install(NAME).translates("en", "pl")


def test_a_model_stays_at_its_revision(hub, store, checkpoint, tmp_path):
    first = store.install(NAME)
    edit_json(checkpoint / "config.json", note="changed")
    newer = hub.publish(NAME, checkpoint)
    assert store.install(NAME).revision == first.revision != newer
    assert ModelStore(tmp_path / "restored").install(NAME, first.revision).key == first.key


@pytest.mark.parametrize(
    ("status", "error", "message"),
    [
        (403, DownloadRefused, "refused to give"),
        (404, DownloadRefused, "has no model"),
        (503, HubUnreachable, "just now"),
    ],
)
def test_a_refusal_names_the_model_and_the_status(hub, store, status, error, message):
    hub.statuses[NAME] = status
    with pytest.raises(error, match=message) as raised:
        store.install(NAME)
    assert NAME in str(raised.value)
    assert str(status) in str(raised.value)


def test_an_unreachable_hub_is_asked_once(store, monkeypatch):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{unheard.getsockname()[1]}")
        with pytest.raises(HubUnreachable) as raised:
            store.install_best("en", "de")
    assert str(raised.value).count("cannot be reached") == 1


def test_another_kind_of_model_is_refused_before_its_weights_are_fetched(hub, store, checkpoint):
    edit_json(checkpoint / "config.json", model_type="bert")
    hub.publish("some/encoder", checkpoint)
    with pytest.raises(UnsupportedModel, match="of type bert"):
        store.install("some/encoder")
    assert hub.downloads == [("config.json", 0)]


def test_the_next_best_model_is_tried_and_the_reason_kept(hub, store):
    hub.statuses["Helsinki-NLP/opus-mt-en-cs"] = 403
    (model,), (failure,) = store.install_best("en", "cs")
    assert model.name == NAME
    assert "refused to give the model Helsinki-NLP/opus-mt-en-cs" in failure
    with pytest.raises(UnsupportedModel, match="no open model that translates English into Tongan"):
        store.install_best("en", "to")


def test_a_pair_with_no_model_goes_through_english(hub, store, checkpoint):
    vocabulary = (checkpoint / "vocab.json").read_text()
    (checkpoint / "vocab.json").write_text(vocabulary.replace(">>", "").replace("<<", "_"))
    edit_json(checkpoint / "tokenizer_config.json", source_lang="sv", target_lang="en")
    hub.publish("Helsinki-NLP/opus-mt-sv-en", checkpoint)
    models, _ = store.install_best("sv", "pl")
    assert [model.name for model in models] == ["Helsinki-NLP/opus-mt-sv-en", NAME]
    assert isinstance(load_model([model.path for model in models], "sv", "pl"), PivotModel)


@pytest.mark.parametrize("kind", ["folder", "zip", "gztar"])
def test_a_folder_or_an_archive_installs_once(store, checkpoint, tmp_path, kind):
    path = checkpoint
    if kind != "folder":
        path = Path(shutil.make_archive(tmp_path / "packed", kind, tmp_path, "checkpoint"))
    model = store.install_files(path, "mine")
    assert model.translates("en", "pl")
    assert store.install_files(checkpoint, "mine") == model
    copy = Path(shutil.make_archive(tmp_path / "converted", "zip", model.path))
    assert ModelStore(tmp_path / "other").install_files(copy).translates("en", "pl")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (WEIGHTS, None, "must hold one model"),
        (WEIGHTS, b"junk", "model.safetensors is damaged"),
        ("source.spm", None, "lacks source.spm"),
        ("source.spm", b"junk", "damaged"),
        ("vocab.json", b'{"a": 0}', "damaged, or do not match"),
        ("config.json", b"[]", "config.json is missing or damaged"),
        ("config.json", b'{"model_type": "marian"}', "for want of 'encoder_layers'"),
    ],
)
def test_a_broken_checkpoint_is_named_and_leaves_nothing(store, checkpoint, name, content, message):
    (checkpoint / name).unlink()
    if content:
        (checkpoint / name).write_bytes(content)
    with pytest.raises(UnsupportedModel, match=message):
        store.install_files(checkpoint)
    assert [
        path for path in store.folder.rglob("*") if path.is_file() and path.stat().st_size
    ] == []
