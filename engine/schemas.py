"""Whether what was read from JSON or TOML has the expected form."""

from typing import Any


def conforms(value: Any, schema: Any) -> bool:
    """A schema is a type, `[item]` for a list, a tuple for a list of just those items, or a dict.

    `{str: item}` is a table with any keys. In any other dict each key may be left out.
    """
    if isinstance(schema, type):
        return type(value) is schema or (schema is float and type(value) is int)
    if isinstance(schema, dict):
        return isinstance(value, dict) and all(
            (own := schema.get(key, schema.get(str))) and conforms(each, own)
            for key, each in value.items()
        )
    if not isinstance(value, list):
        return False
    if isinstance(schema, tuple):
        return len(value) == len(schema) and all(map(conforms, value, schema))
    return all(conforms(each, schema[0]) for each in value)
