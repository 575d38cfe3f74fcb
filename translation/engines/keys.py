"""Encrypting an engine's key for storage."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from translation.engines.errors import EngineError

_VERSION = "1:"


def encrypt_key(key: str, secret: str) -> str:
    """`secret` is the installation's own, and long and random: it is not stretched."""
    return _VERSION + _cipher(secret).encrypt(key.encode()).decode()


def decrypt_key(stored: str, secret: str, *earlier_secrets: str) -> str:
    ciphers = MultiFernet([_cipher(each) for each in (secret, *earlier_secrets)])
    try:
        return ciphers.decrypt(stored.removeprefix(_VERSION).encode()).decode()
    except InvalidToken:
        raise EngineError(
            "The stored key cannot be read, perhaps because the server's secret has changed: "
            "enter the key again."
        ) from None


def _cipher(secret: str) -> Fernet:
    if not secret:
        raise EngineError("The server has no secret with which to encrypt keys.")
    derived = HKDF(SHA256(), 32, salt=None, info=b"manyways engine keys").derive(secret.encode())
    return Fernet(urlsafe_b64encode(derived))
