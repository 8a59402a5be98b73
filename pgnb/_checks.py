"""The package's error and warning, and the checks that raise them.

Every check takes a float, an array or an `uncertainties` number, and refuses NaN and infinity.
"""

import math
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Quantity: TypeAlias = Any
"""A float, an array or an `uncertainties` number."""
Array: TypeAlias = NDArray[np.float64]


class InputError(ValueError):
    """An input cannot be used. The message names the quantity, its value and what is allowed."""

    where: Any = None  # which elements of an array were refused, so that Monte Carlo can go on with the rest


class RangeWarning(UserWarning):
    """A formula is used outside the range in which it is known to hold."""


_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(message: str, category: type[Warning] = RangeWarning) -> None:
    collected = _collected.get()
    if collected is None:
        warnings.warn(message, category, stacklevel=3)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather range warnings in a list. Unlike `warnings.catch_warnings`, this affects one thread only."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def nominal(value: Quantity) -> Quantity:
    """The value without its uncertainty: a float, or an array of floats."""
    if isinstance(value, float):
        return value
    if isinstance(value, int):
        return float(value)
    if hasattr(value, "nominal_value"):
        return value.nominal_value
    array = np.asarray(value)
    if value is None or array.dtype.kind in "USc":
        raise TypeError("not a real number")
    if array.dtype == object:
        array = np.vectorize(lambda item: getattr(item, "nominal_value", item), otypes=[float])(array)
    return array.astype(float, copy=False) if array.ndim else float(array)


def anywhere(condition: Any) -> bool:
    """`np.any`, without its cost on a plain number."""
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def refuse(where: Any, message: str, *values: Quantity) -> None:
    """Raise if `where` holds anywhere. The message is formatted with the first offending `values`."""
    if not anywhere(where):
        return
    mask, *arrays = np.broadcast_arrays(where, *map(nominal, values))
    error = InputError(message.format(*(float(array[mask][0]) for array in arrays)))
    error.where = mask
    raise error


def within(name: str, value: Quantity, low: float, high: float, unit: str = "", *, allowed: str = "") -> None:
    try:
        number = nominal(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {name} is {value!r:.60}; it must be a number.") from None
    least, most = (number, number) if isinstance(number, float) else (number.min(initial=high), number.max(initial=low))
    if low <= least and most <= high and math.isfinite(least) and math.isfinite(most):
        return
    bad = ~(np.isfinite(number) & (number >= low) & (number <= high))
    unit = f" {unit}" if unit else ""
    allowed = allowed or f"from {low:g} to {high:g}{unit}"
    refuse(bad, f"The {_plain(name)} is {{:.10g}}{_plain(unit)}; it must be {_plain(allowed)}.", number)


def finite(name: str, value: Quantity, unit: str = "") -> None:
    within(name, value, -math.inf, math.inf, unit, allowed="a finite number")


def positive(name: str, value: Quantity, unit: str = "") -> None:
    within(name, value, math.ulp(0.0), math.inf, unit, allowed="greater than zero")


def non_negative(name: str, value: Quantity, unit: str = "") -> None:
    within(name, value, 0.0, math.inf, unit, allowed="zero or greater")


def one_of(name: str, value: object, choices: Collection[Any]) -> None:
    if not any(value == choice for choice in choices):
        raise InputError(f"The {name} is {value!r:.60}; it must be one of {', '.join(map(str, choices))}.")


def columns(**named: Any) -> list[Array]:
    """The arguments as finite one-dimensional arrays of one length. After the first, a number stands for all rows."""
    arrays: list[Array] = []
    for key, values in named.items():
        name = key.replace("_", " ")
        finite(name, values)
        array = np.atleast_1d(np.asarray(values, dtype=float))  # a TypeError, not a silent loss, for an uncertainty
        if array.ndim != 1:
            raise InputError(f"The {name} has {array.ndim} dimensions; it must be a plain list of numbers.")
        arrays.append(np.full(len(arrays[0]), array[0]) if arrays and not np.ndim(values) else array)
    if len({len(array) for array in arrays}) > 1:
        lengths = ", ".join(f"{key.replace('_', ' ')} has {len(a)}" for key, a in zip(named, arrays, strict=True))
        raise InputError(f"The columns must have the same number of values: {lengths}.")
    return arrays


def row_mask(used: Any, rows: int) -> NDArray[np.bool_]:
    """Which rows count: all of them when `used` is None."""
    mask = np.ones(rows, dtype=bool) if used is None else np.asarray(used, dtype=bool)
    if mask.shape != (rows,):
        raise InputError(f"'used' has {mask.size} values; it must have one for each of the {rows} rows.")
    return mask


def _plain(text: str) -> str:
    """Text that `str.format` leaves as it is."""
    return text.replace("{", "{{").replace("}", "}}")
