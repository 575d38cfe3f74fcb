"""Writing the arrays of a model."""

from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np


def save_array(path: Path, array: Any) -> None:
    """Given a real file, NumPy writes it itself, and on a full disk may stop short in silence."""
    with path.open("wb") as file:
        np.save(SimpleNamespace(write=file.write), array, allow_pickle=False)
