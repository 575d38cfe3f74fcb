import pytest

from engine.errors import InputError
from translation.services.system.installation import (
    adopt_storage_and_key,
    require_own_storage_and_key,
)


@pytest.fixture(autouse=True)
def marked(db, settings, monkeypatch, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "first"
    monkeypatch.setenv("MANYWAYS_SECRET_KEY", "first")
    adopt_storage_and_key()


def test_another_key_is_refused_until_it_is_adopted(monkeypatch, tmp_path):
    mark = (tmp_path / "first/installation").read_text()
    monkeypatch.setenv("MANYWAYS_SECRET_KEY", "second")
    with pytest.raises(InputError, match="secret key is not the one"):
        require_own_storage_and_key()
    adopt_storage_and_key()
    require_own_storage_and_key()
    assert (tmp_path / "first/installation").read_text() == mark


@pytest.mark.parametrize("mark", [b"", b"that of another database", b"\0\xff"])
def test_storage_with_another_mark_is_refused(tmp_path, mark):
    (tmp_path / "first/installation").write_bytes(mark)
    with pytest.raises(InputError, match="is not the storage"):
        require_own_storage_and_key()
