"""What an empty database is given: the first account and the demo."""

from translation.data_folder import DataFolder
from translation.deployment.setting_up import create_first_account
from translation.models import User
from translation.services.people.accounts import generate_password

FIRST_PASSWORD = "first-password"


def prepare_first_start(folder: DataFolder, *, demo: bool) -> str:
    """Returns the admin's generated password, at every start until it has been used."""
    if not User.objects.exists():
        folder.write_secret(FIRST_PASSWORD, generate_password())
        create_first_account(folder.read_secret(FIRST_PASSWORD), demo=demo)
    elif not User.objects.filter(username="admin", last_login=None).exists():
        forget_first_password(folder)
    return folder.read_secret(FIRST_PASSWORD)


def forget_first_password(folder: DataFolder) -> None:
    (folder.root / FIRST_PASSWORD).unlink(missing_ok=True)
