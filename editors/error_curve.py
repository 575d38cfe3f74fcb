"""The coordinates of an error curve, for the drawing in grammars/_curve.html."""

import math
from collections.abc import Sequence
from typing import Any

LEFT, RIGHT, TOP, BOTTOM = 34, 376, 10, 130
_GRID = 50  # errors between two lines of the grid


def plot(curve: Sequence[float]) -> dict[str, Any]:
    if not curve:
        return {}
    step = _GRID * math.ceil(max(*curve, 1) / (4 * _GRID))
    ceiling = step * math.ceil(max(*curve, 1) / step)

    def height(errors: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * errors / ceiling, 1)

    across = (RIGHT - LEFT) / max(len(curve) - 1, 1)
    points = [(round(LEFT + at * across, 1), height(errors)) for at, errors in enumerate(curve)]
    return {
        "points": " ".join(f"{x},{y}" for x, y in points),
        "end": points[-1],
        "grid": [(errors, height(errors)) for errors in range(0, ceiling + 1, step)],
        "first": curve[0],
        "last": curve[-1],
        "left": LEFT,
        "right": RIGHT,
    }
