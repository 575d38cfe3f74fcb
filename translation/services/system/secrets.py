"""Credentials in the database, encrypted with the installation's key."""

from django.conf import settings

from translation.engines.keys import decrypt_key, encrypt_key


def sealed(secret: str) -> str:
    return secret and encrypt_key(secret, settings.SECRET_KEY)


def unsealed(stored: str) -> str:
    keys = [settings.SECRET_KEY, *map(str, settings.SECRET_KEY_FALLBACKS)]
    return stored and decrypt_key(stored, *keys)
