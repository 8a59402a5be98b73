"""Propagation of distributions (JCGM 101)."""

import math
import os
import secrets
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

import numpy as np

from pgnb import _checks as check
from pgnb._checks import Array, InputError
from pgnb._result import Result, hidden
from pgnb.gum._budget import check_coverage
from pgnb.gum._inputs import Correlations, as_inputs
from pgnb.gum._model import Model, evaluate
from pgnb.gum._rounding import last_place
from pgnb.gum._sampling import Draws, Sampler

BLOCK = 62_500  # trials from one random stream; a million is then an even number of blocks
MOST_TRIALS = 200_000_000
MOST_ADAPTIVE = 10_000_000
MOST_KEPT = 12_000_000  # draws, of four bytes each

_pool = ThreadPoolExecutor(16, "pgnb")  # its threads start when first needed, and are kept
_kept: dict[Hashable, dict[int, Draws]] = {}  # the blocks of the latest run with keep_draws, and of no other


@dataclass(frozen=True, eq=False)
class MonteCarlo(Result):
    """The distribution of a model's output.

    `interval` is probabilistically symmetric. `invalid` counts the trials outside the model's domain, which the
    other figures leave out. `interval_u` is the sampling uncertainty of the less certain end of `interval`.
    `samples` holds the valid trials in no particular order. `seed` repeats the run.
    """

    value: float
    u: float
    interval: tuple[float, float]
    shortest_interval: tuple[float, float]
    interval_u: float
    coverage: float
    trials: int
    invalid: int
    seed: int
    samples: Array = hidden()


def monte_carlo(
    model: Model,
    inputs: Mapping[str, Any],
    *,
    correlations: Correlations | None = None,
    coverage: float = 0.9545,
    trials: int | Literal["adaptive"] = 1_000_000,
    seed: int | None = None,
    digits: int = 2,
    threads: int | None = None,
    progress: Callable[[int, int | None], object] | None = None,
    keep_draws: bool = False,
) -> MonteCarlo:
    """Run `model(**values)` on random trials of its inputs, which are as for `budget`.

    `trials="adaptive"` goes on until the results are stable to `digits` significant digits of u (JCGM 101, 7.9),
    and warns if ten million trials do not suffice. A seed gives the same numbers for any number of `threads`.
    `progress(done, total)` is called as the run goes on; `total` is None in an adaptive run. `keep_draws` holds
    the draws (up to 48 MB), so that a rerun with the same seed and other values or uncertainties skips them.

    >>> from pgnb.gum import Input
    >>> result = monte_carlo(lambda x: x**2, {"x": Input(0, 1)}, seed=1)
    >>> round(result.value, 1), round(result.u, 1)
    (1.0, 1.4)
    """
    inputs = as_inputs(inputs)
    check_coverage(coverage)
    if seed is None:
        seed = secrets.randbits(53)
    elif not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"The seed is {seed!r}; it must be a whole number, zero or greater.")
    if threads is not None:
        check.within("number of threads", threads, 1, 1024)
    sampler = Sampler(inputs, correlations)
    kept = None
    if trials != "adaptive":
        check.within("number of trials", trials, math.ceil(2 / (1 - coverage)), MOST_TRIALS)
        if keep_draws and trials * len(inputs) <= MOST_KEPT:
            key = (seed, trials, sampler.key)
            kept = _kept.get(key, {})
            _kept.clear()
            _kept[key] = kept

    centres, scales = np.array([(item.value, item.u) for item in inputs.values()]).T[:, :, None]
    report = progress or _ignore
    workers = int(threads or min(4, os.cpu_count() or 1))

    def run(first: int, count: int, size: int, done: Callable[[int], object]) -> Array:
        """`count` trials, in blocks of `size` numbered from `first`. Those outside the domain are not finite."""
        results = np.empty(count)

        def work(starts: Iterable[int]) -> None:
            buffer = np.empty((len(inputs), min(size, count)))  # reused: fresh memory costs as much as the arithmetic
            for start in starts:
                block, values = first + start // size, buffer[:, : count - start]
                draws = kept[block] if kept and block in kept else sampler.draw(seed, block, values.shape[1])
                if kept is not None:
                    kept[block] = draws
                np.multiply(draws, scales, out=values)
                values += centres
                results[start : start + size] = evaluate(model, dict(zip(inputs, values, strict=True)))

        _share(work, range(0, count, size), workers, done)
        return results

    if trials == "adaptive":
        size = max(10_000, math.ceil(100 / (1 - coverage)))
        most = max(MOST_ADAPTIVE // size, 1)
        rounds = range(0, most, workers)
        batches = (
            batch for first in rounds for batch in run(first, workers * size, size, _ignore).reshape(workers, size)
        )
        samples, count = _adaptive(islice(batches, most), size, coverage, digits, report)
    else:
        count = int(trials)
        samples = _valid(run(0, count, BLOCK, lambda done: report(done, count)))
        report(count, count)
    invalid = count - len(samples)
    summary = _summarise(samples, coverage, count, workers)
    if invalid:
        check.warn(f"{invalid} of {count} trials ({invalid / count:.2%}) left the model's domain and are left out.")
    if sampler.least_dof <= 2:
        check.warn("Student's t with ν of 2 or less has no variance: rely on the Monte Carlo intervals, not on its u.")
    return MonteCarlo(*summary, coverage, count, invalid, int(seed), samples)


def _ignore(*progress: object) -> None:
    pass


def _share(work: Callable[[Iterable[int]], None], starts: range, workers: int, done: Callable[[int], object]) -> None:
    """Let several threads take blocks from one queue. The caller's thread is one of them, and reports progress."""
    waiting = deque(starts)

    def take(report: Callable[[int], object]) -> None:
        def queue() -> Iterator[int]:
            while True:
                try:
                    start = waiting.popleft()
                except IndexError:
                    return
                report(start)
                yield start

        try:
            work(queue())
        finally:
            waiting.clear()  # an error or an interrupt stops the others too

    helpers = [_pool.submit(take, _ignore) for _ in range(min(workers, len(starts)) - 1)]
    take(done)
    for helper in helpers:
        if not helper.cancel():  # one that never started is not needed
            helper.result()


def _valid(samples: Array) -> Array:
    """The finite samples, closed up in place."""
    with np.errstate(all="ignore"):
        if math.isfinite(samples.sum()):
            return samples
    filled = 0
    for start in range(0, len(samples), BLOCK):
        block = samples[start : start + BLOCK]
        finite = block[np.isfinite(block)]
        samples[filled : filled + len(finite)] = finite
        filled += len(finite)
    return samples[:filled]


def _adaptive(
    blocks: Iterable[Array], size: int, coverage: float, digits: int, report: Callable[[int, None], object]
) -> tuple[Array, int]:
    batches, figures = [], []
    for results in map(_valid, blocks):
        value, u, interval, _, _ = _summarise(results, coverage, size)
        batches.append(results)
        figures.append((value, u, *interval))
        report(len(batches) * size, None)
        if len(batches) > 1:
            table = np.array(figures)
            u = math.sqrt(np.mean(table[:, 1] ** 2) + table[:, 0].var())
            spread = (table - table[0]).std(axis=0, ddof=1) / math.sqrt(len(table))
            if np.all(2 * spread <= tolerance(u, digits)):
                break
    else:
        check.warn(f"The results were not stable to {digits} digits of u after {len(batches) * size} trials.")
    return np.concatenate(batches), len(batches) * size


def tolerance(u: float, digits: int) -> float:
    """Half a unit in the last of `digits` significant digits of u (JCGM 101, 7.9.2)."""
    return 10.0 ** last_place(u, digits) / 2 if u else 0.0


def _summarise(
    samples: Array, coverage: float, trials: int, workers: int = 1
) -> tuple[float, float, tuple[float, float], tuple[float, float], float]:
    """Mean, standard deviation and intervals (JCGM 101, 7.6 and 7.7). Sorts the two tails, in place."""
    count = len(samples)
    inside = int(coverage * count + 0.5)
    outside = count - inside
    if outside < 2:
        raise InputError(f"Only {count} of {trials} trials are inside the model's domain: too few for an interval.")
    half = count // 2
    samples.partition(half)
    median, sums = float(samples[half]), np.zeros((2, 2))

    def work(sides: Iterable[int]) -> None:
        """Sort a half's tail, and sum its deviations from the median and their squares."""
        for side in sides:
            part = samples[half:] if side else samples[:half]
            if outside < half:
                part.partition(-outside if side else outside)
            (part[-outside:] if side else part[:outside]).sort()
            with np.errstate(all="ignore"):
                for start in range(0, len(part), 2 * BLOCK):
                    piece = part[start : start + 2 * BLOCK] - median
                    sums[side] += piece.sum(), np.einsum("i,i", piece, piece)

    _share(work, range(2), workers if count > BLOCK else 1, _ignore)
    total, squares = (float(low) + float(high) for low, high in sums.T)
    if not math.isfinite(squares):
        raise InputError("The trials are too large to hold in a number. Check the inputs and their units.")
    value, squares = median + total / count, squares - total * (total / count)
    low, high = samples[:outside], samples[inside:]
    middle, shortest = (outside - 1) // 2, int(np.argmin(high - low))
    reach = math.ceil(math.sqrt(outside / 2))  # one standard deviation of the rank of an end
    before, after = max(middle - reach, 0), min(middle + reach, outside - 1)
    interval_u = float(max(low[after] - low[before], high[after] - high[before])) / 2
    u = math.sqrt(squares / (count - 1))
    return (
        value,
        u,
        (float(low[middle]), float(high[middle])),
        (float(low[shortest]), float(high[shortest])),
        interval_u,
    )
