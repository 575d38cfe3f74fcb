"""The secret key and the first password: into a backup, and out of it again."""

import os
from contextlib import suppress

from allauth.mfa.models import Authenticator
from django.apps.registry import Apps

from engine.errors import InputError
from translation.backup.archive import Reader
from translation.data_folder import SECRET_KEY, DataFolder
from translation.engines.errors import EngineError
from translation.engines.keys import decrypt_key, encrypt_key
from translation.environment import secret_key
from translation.launcher.first_start import FIRST_PASSWORD
from translation.models.engine import OutsideEngine
from translation.models.repository import Repository, Webhook

LONGEST_SECRET = 1 << 16
_SEALED = {"secret", "seed"}  # in a second factor's data: an app's, and that of recovery codes


def secrets_to_keep(folder: DataFolder, apps: Apps) -> dict[str, str]:
    """The first password is kept only while it is the one way in, since it is in clear."""
    secrets = {SECRET_KEY: secret_key(folder)}
    if not secrets[SECRET_KEY]:
        raise InputError(
            f"{folder.root} holds no secret key; name the server's data folder with --data, "
            "or set MANYWAYS_SECRET_KEY as the server has it."
        )
    users = apps.get_model("translation", "User")._default_manager
    password = folder.read_secret(FIRST_PASSWORD)
    if password and users.filter(username="admin", last_login=None).exists():
        secrets[FIRST_PASSWORD] = password
    return secrets


def restore_secrets(backup: Reader, folder: DataFolder) -> None:
    """MANYWAYS_SECRET_KEY, if it is set, takes the place of the backup's key."""
    if FIRST_PASSWORD in backup.manifest.secrets:
        folder.write_secret(FIRST_PASSWORD, _read(backup, FIRST_PASSWORD))
    earlier, given = _read(backup, SECRET_KEY), os.environ.get("MANYWAYS_SECRET_KEY")
    folder.write_secret(SECRET_KEY, given or earlier)
    if (current := secret_key(folder)) != earlier:
        _encrypt_again(earlier, current)


def _read(backup: Reader, name: str) -> str:
    member = backup.manifest.secrets.get(name)
    if member is None or not 0 < member.size <= LONGEST_SECRET:
        raise backup.damage(f"it has no usable {name}")
    return b"".join(backup.read(f"secrets/{name}")).decode(errors="replace")


def _encrypt_again(earlier: str, current: str) -> None:
    def again(stored: str) -> str:
        with suppress(EngineError):  # it was unreadable before, and its page says so
            return encrypt_key(decrypt_key(stored, earlier), current)
        return stored

    for model in (OutsideEngine, Repository, Webhook):
        rows = model._default_manager
        for name in (f.name for f in model._meta.fields if f.name.startswith("encrypted_")):
            for pk, stored in rows.exclude(**{name: ""}).values_list("pk", name):
                rows.filter(pk=pk).update(**{name: again(stored)})
    for factor in Authenticator.objects.all():
        factor.data |= {name: again(factor.data[name]) for name in factor.data.keys() & _SEALED}
        factor.save(update_fields=["data"])
