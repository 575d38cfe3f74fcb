from tests.releases.places import new_place, place  # noqa: F401
