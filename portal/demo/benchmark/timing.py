"""Compares jobs in turns, so that whatever else the machine does falls on all of them alike."""

import math
import statistics
import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

K = TypeVar("K", bound=Hashable)
Figures = dict[str, Any]


def side_by_side(
    jobs: Mapping[K, Callable[[], float]], *, rounds: int, warm_up: int = 1
) -> dict[K, float]:
    """The median of what each job returns. Every other round runs backwards."""
    results: dict[K, list[float]] = {key: [] for key in jobs}
    for number in range(warm_up + rounds):
        for key in reversed(list(jobs)) if number % 2 else jobs:
            results[key].append(jobs[key]())
    return {key: statistics.median(values[warm_up:]) for key, values in results.items()}


def milliseconds(
    job: Callable[[], object], clock: Callable[[], float] = time.perf_counter
) -> float:
    start = clock()
    job()
    return (clock() - start) * 1000


def percentile(values: Sequence[float], percent: int) -> float:
    """The least value that this share of them does not exceed."""
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1]
