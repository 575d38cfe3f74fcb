"""Names for a list of people, of whom two may be called the same."""

from collections import Counter
from collections.abc import Iterable, Mapping

from translation.models import User


def told_apart(name_by_username: Mapping[str, str]) -> dict[str, str]:
    """Adds the username to each name that several have."""
    bearers = Counter(name_by_username.values())
    return {
        username: name if bearers[name] == 1 else f"{name} ({username})"
        for username, name in name_by_username.items()
    }


def names_of(people: Iterable[User]) -> dict[User, str]:
    own = {person: str(person) for person in people}
    names = told_apart({person.username: name for person, name in own.items()})
    return {person: names[person.username] for person in own}
