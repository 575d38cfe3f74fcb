import gc
import shutil
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from engine.errors import InputError
from engine.interfaces import Request
from engine.neural.model import load_model
from engine.neural.package import Package
from engine.neural.runtime import load_runtime
from tests.translation.services.neural.conftest import tiny  # noqa: F401
from translation.model_server.admission import Admission
from translation.model_server.client import ModelUnavailable, RemoteModel, require_private
from translation.model_server.messages import Call, ModelSpec
from translation.model_server.server import BUSY, Models

SPEC = ModelSpec((), "en", "es")


class Gate:
    """A model whose method `wait` runs until the test lets it end."""

    def __init__(self):
        self.entered, self.opened = threading.Event(), threading.Event()

    def wait(self):
        self.entered.set()
        self.opened.wait(60)
        return self

    def echo(self, text):
        return text


@pytest.fixture
def gate():
    return Gate()


@pytest.fixture
def meanwhile(gate):
    """Makes a call in another thread, and returns once it is held at the gate."""
    with ThreadPoolExecutor() as pool:

        def start(models, call):
            pool.submit(models.answer, call)
            assert gate.entered.wait(60)

        yield start
        gate.opened.set()


def loaded(gate):
    models = Models(lambda *spec: gate, Admission(most_quick=1, longest_wait=0))
    models.answer(Call(SPEC, "", (), is_quick=False))
    return models


def echo(models, *, is_quick):
    return models.answer(Call(SPEC, "echo", ("hello",), is_quick))


def test_a_quick_call_does_not_wait_for_a_batch(gate, meanwhile):
    meanwhile(models := loaded(gate), Call(SPEC, "wait", (), is_quick=False))
    assert echo(models, is_quick=True).result == "hello"


def test_under_load_quick_calls_are_refused_and_batches_go_on(gate, meanwhile):
    meanwhile(models := loaded(gate), Call(SPEC, "wait", (), is_quick=True))
    assert echo(models, is_quick=True).refusal == BUSY
    assert echo(models, is_quick=False).result == "hello"


def test_a_quick_call_starts_the_loading_but_does_not_wait_for_it(gate):
    models = Models(lambda *spec: gate.wait(), Admission(1, 0))
    assert echo(models, is_quick=True).refusal == BUSY
    assert gate.entered.wait(60)
    gate.opened.set()
    assert echo(models, is_quick=False).result == "hello"


def test_a_model_that_failed_to_load_is_tried_again(gate):
    outcomes = [gate, None]

    def load(*spec):
        if outcome := outcomes.pop():
            return outcome
        raise InputError("It is damaged.")

    models = Models(load, Admission(1, 0))
    assert echo(models, is_quick=False).refusal == "It is damaged."
    assert echo(models, is_quick=False).result == "hello"


def test_the_model_used_longest_ago_is_freed_to_make_room(tiny, tmp_path):  # noqa: F811
    loads, runtimes = [], {}

    def load(folders, *pair):
        model = load_model(folders, *pair)
        loads.append(folders[0].name)
        runtimes[loads[-1]] = weakref.ref(load_runtime(Package(folders[0])))
        return model

    models = Models(load, Admission(1, 0), most_bytes=2 * (tiny / "model.bin").stat().st_size)
    for name in "abc":
        shutil.copytree(tiny, tmp_path / name)
    for name in "abaca":
        call = Call(ModelSpec((tmp_path / name,), "en", "es"), "complete", ("dog", ""), False)
        assert models.answer(call).result == "perro"
    gc.collect()
    assert loads == ["a", "b", "c"]
    assert [name for name, runtime in runtimes.items() if runtime()] == ["a", "c"]


def test_clients_share_one_server_and_start_another_when_it_dies(tiny, settings, tmp_path):  # noqa: F811
    def servers():
        children = psutil.Process().children()
        return {each for each in children if "translation.model_server.server" in each.cmdline()}

    def translate(word):
        return RemoteModel(ModelSpec((tiny,), "en", "es")).generate([Request(word)])[0][0].text

    settings.MEDIA_ROOT, earlier = tmp_path, servers()
    for _ in range(2):
        with ThreadPoolExecutor() as pool:
            assert list(pool.map(translate, ["dog", "window"] * 2)) == ["perro", "ventana"] * 2
        (server,) = servers() - earlier
        server.kill()
        psutil.wait_procs([server])


def test_the_sockets_folder_must_be_private(tmp_path):
    (folder := tmp_path / "sockets").mkdir(mode=0o700)
    require_private(folder)
    (link := tmp_path / "link").symlink_to(folder)
    (shared := tmp_path / "shared").mkdir()
    shared.chmod(0o777)
    for each in (link, shared):
        with pytest.raises(ModelUnavailable, match="open to other users"):
            require_private(each)
