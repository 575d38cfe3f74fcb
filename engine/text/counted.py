"""Numbers with their nouns, for messages."""


def counted(number: int, noun: str, plural: str = "") -> str:
    """`1 rule`, `1,200 rules`. Give `plural` where an added s would be wrong."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
