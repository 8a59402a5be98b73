"""Timing that the benchmarks share."""

import statistics
import time
from collections.abc import Callable


def medians(
    tasks: dict[str, Callable[[], object]], rounds: int, calls: int = 1, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Median seconds for each task. They take turns, so a slow spell of the machine falls on all alike."""
    times: dict[str, list[float]] = {name: [] for name in tasks}
    for _ in range(rounds + 1):
        for name, task in tasks.items():
            start = clock()
            for _ in range(calls):
                task()
            times[name].append((clock() - start) / calls)
    return {name: statistics.median(values[1:]) for name, values in times.items()}
