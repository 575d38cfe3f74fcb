"""A max-heap of candidate edges in a fixed array, for use inside kernels."""

import numpy as np

from engine.compiled import Records, step

# An edge of the forest, with the rank of the fragment taken from each of its children.
CANDIDATE = np.dtype(
    [("priority", np.float32), ("edge", np.int32), ("left", np.int32), ("right", np.int32)]
)


@step
def push(heap: Records, size: int, priority: float, edge: int, left: int, right: int) -> int:
    at = size
    while at > 0 and heap[(at - 1) // 2]["priority"] < priority:
        heap[at] = heap[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at]["priority"], heap[at]["edge"] = priority, edge
    heap[at]["left"], heap[at]["right"] = left, right
    return size + 1


@step
def drop_top(heap: Records, size: int) -> int:
    size, at, child = size - 1, 0, 1
    while child < size:
        child += child + 1 < size and heap[child + 1]["priority"] > heap[child]["priority"]
        if heap[child]["priority"] <= heap[size]["priority"]:
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at] = heap[size]
    return size
