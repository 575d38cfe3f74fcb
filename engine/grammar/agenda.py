"""The order of work, apart from the work itself: Kay's algorithm schema."""

import heapq
import math
import time
from collections.abc import Callable, Iterator
from itertools import count
from typing import Generic, Protocol, TypeVar


class Spanning(Protocol):
    """A task, as far as a strategy sees it."""

    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


# From a task and its number in order of arrival to its rank: the lowest goes first.
Strategy = Callable[[Spanning, int], float]
Task = TypeVar("Task", bound=Spanning)


def breadth_first(task: Spanning, arrival: int) -> float:
    return arrival


def depth_first(task: Spanning, arrival: int) -> float:
    return -arrival


def shortest_first(task: Spanning, arrival: int) -> float:
    """Small phrases are finished before large ones are begun, so a halt leaves most behind."""
    return task.end - task.start


class Budget:
    """How much may be done. The steps also bound the memory.

    Give `time.thread_time` as the clock for results that do not depend on the machine's load.
    """

    def __init__(
        self,
        seconds: float = math.inf,
        steps: float = math.inf,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._clock, self._deadline, self._steps = clock, clock() + seconds, steps

    def spend(self, steps: int) -> None:
        self._steps -= steps

    @property
    def is_spent(self) -> bool:
        return self._steps <= 0 or self._clock() >= self._deadline


class Agenda(Generic[Task]):
    def __init__(self, strategy: Strategy) -> None:
        self._strategy, self._arrivals = strategy, count()
        self._heap: list[tuple[float, int, Task]] = []

    def __bool__(self) -> bool:
        return bool(self._heap)

    def add(self, task: Task) -> None:
        arrival = next(self._arrivals)
        heapq.heappush(self._heap, (self._strategy(task, arrival), arrival, task))

    def tasks(self, budget: Budget) -> Iterator[Task]:
        """Until none is left or the budget is spent; the rest stay for a later call."""
        while self._heap and not budget.is_spent:
            budget.spend(1)
            yield heapq.heappop(self._heap)[2]
