"""Everything stored carries the version of its format, and a newer one is refused by name."""

from engine.errors import InputError


class NewerFormat(InputError):
    """A later release wrote this. It is sound, so it must be neither read nor written over."""


def check_format(what: str, version: int, latest: int) -> None:
    """`what` begins the sentence, as "This chart" does."""
    if version > latest:
        raise NewerFormat(
            f"{what} has format {version}; this Manyways reads up to {latest}; upgrade Manyways."
        )
