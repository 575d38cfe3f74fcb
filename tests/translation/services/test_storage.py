from dataclasses import replace

from django.core.files.storage import InMemoryStorage

from translation.services import storage


class RemoteStorage(InMemoryStorage):
    """Like an object store, it has no local paths."""

    def path(self, name):
        raise NotImplementedError

    def _relative_path(self, name):
        return name

    def _save(self, name, content):
        with self._open(name, "wb") as file:
            file.write(content.read())
        return name


def test_a_folder_in_remote_storage_is_fetched_once(settings, tmp_path, monkeypatch):
    settings.DATA = replace(settings.DATA, root=tmp_path / "data")
    monkeypatch.setattr(storage, "default_storage", RemoteStorage())
    (tmp_path / "model/de").mkdir(parents=True)
    (tmp_path / "model/de/rules.npy").write_bytes(b"rules")
    names = storage.store_folder(tmp_path / "model", "models/one", [])
    assert (storage.local_folder("models/one", names) / "de/rules.npy").read_bytes() == b"rules"
    storage.default_storage.delete("models/one/de/rules.npy")
    assert (storage.local_folder("models/one", names) / "de/rules.npy").read_bytes() == b"rules"
