"""The marks that tie a database to its storage and its secret key.

A process with other storage would lose files, and one with another key would log people out.
"""

import uuid

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.crypto import salted_hmac

from engine.errors import InputError
from translation.environment import secret_key
from translation.models.installation import Installation
from translation.services.system import storage

MARK = "installation"


def adopt_storage_and_key() -> None:
    """Makes this process's storage and key the ones that every other must have."""
    mark = _stored_mark()
    if not Installation.objects.filter(storage_mark=mark).exists():
        mark = uuid.uuid4().hex
        default_storage.delete(MARK)
        default_storage.save(MARK, ContentFile(mark.encode()))
    marks = {"storage_mark": mark, "key_digest": _key_digest()}
    if not Installation.objects.filter(**marks).exists():
        Installation.objects.update_or_create(pk=1, defaults=marks)


def require_own_storage_and_key() -> None:
    """Raises unless this process has the database's storage and key, or it has no marks yet."""
    require_own_storage()
    require_own_key()


def require_own_storage() -> None:
    if Installation.objects.exclude(storage_mark=_stored_mark()).exists():
        raise InputError(
            f"{storage.place()} is not the storage that this database was set up with; name "
            "the shared one in MANYWAYS_FILES, or take this one with `manyways setup --adopt`."
        )


def require_own_key() -> None:
    if Installation.objects.exclude(key_digest=_key_digest()).exists():
        raise InputError(
            "The secret key is not the one that this database was set up with; give that one in "
            "MANYWAYS_SECRET_KEY, or take this one with `manyways setup --adopt`."
        )


def _stored_mark() -> str:
    try:
        with default_storage.open(MARK) as file:
            return file.read(64).decode(errors="replace").replace("\0", "")
    except FileNotFoundError:
        return ""


def _key_digest() -> str:
    # Not the settings' key: a first start makes its key after they have been read.
    key = secret_key(settings.DATA)
    return salted_hmac("manyways installation", "", secret=key, algorithm="sha256").hexdigest()
