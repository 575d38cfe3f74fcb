"""Deleting the stored files that a killed process has left behind."""

from translation.services.system import locks, storage, trash
from translation.services.system.locks import Lock
from translation.services.system.stored_files import named_files


def clear_leftovers() -> None:
    """Deletes the trash that has expired, and the unsettled files that no row names.

    Looks only at unsettled files, so a wrong or older database cannot cost any other.
    """
    trash.purge_expired()
    if not storage.unsettled():
        return
    with locks.if_free(Lock.STORAGE) as nobody_is_storing:
        if nobody_is_storing and (names := storage.unsettled()):
            named = named_files()
            for name in names:
                if any(each == name or each.startswith(f"{name}/") for each in named):
                    storage.keep(name)
                else:
                    storage.delete(name)
