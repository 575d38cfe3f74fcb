import pytest

from translation.engines.errors import EngineError
from translation.engines.keys import decrypt_key, encrypt_key


def test_a_key_is_stored_unreadably_and_survives_a_planned_change_of_secret():
    stored = encrypt_key("sk-12345", "old")
    assert "sk-12345" not in stored
    assert stored != encrypt_key("sk-12345", "old")
    assert decrypt_key(stored, "old") == decrypt_key(stored, "new", "old") == "sk-12345"


@pytest.mark.parametrize(
    "stored",
    [encrypt_key("k", "other"), encrypt_key("k", "s")[:-8], "", "é"],
    ids=["another secret", "cut short", "empty", "not a key"],
)
def test_a_key_that_cannot_be_read_must_be_entered_again(stored):
    with pytest.raises(EngineError, match="enter the key again"):
        decrypt_key(stored, "s")
