"""The package's error and warning, and the checks that raise them.

Every check takes a float, an array or an `uncertainties` number, and refuses NaN and infinity.
"""

import math
import warnings
from collections.abc import Callable, Collection, Iterator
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


class _NotPlain(TypeError):
    """A value that NumPy would make a number of by dropping a part of its meaning."""


def _has_unit(value: Any) -> bool:
    """Whether this is a quantity of pint or astropy, or a pandas column of pint's."""
    if type(value).__name__ == "Series":
        return hasattr(value.dtype, "units")
    return hasattr(type(value), "to_base_units") or hasattr(type(value), "si")


def _magnitude(value: Any) -> Any:
    value = value.array.quantity if type(value).__name__ == "Series" else value
    return value.magnitude if hasattr(value, "magnitude") else value.value


def holds(values: Any, test: Callable[[Any], bool]) -> bool:
    """Whether this is a list, or a column of objects, with an item that passes the test."""
    if isinstance(values, list | tuple) or (getattr(values, "dtype", None) == np.dtype(object) and np.ndim(values)):
        return any(test(item) for item in values if type(item) not in (float, int))
    return False


def in_si(values: Any) -> Any:
    """Quantities that have a unit as plain numbers in SI. Anything else is left as it is."""
    if holds(values, lambda item: _has_unit(item) or holds(item, _has_unit)):
        return [in_si(item) for item in values]
    if not _has_unit(values):
        return values
    values = values.array.quantity if type(values).__name__ == "Series" else values
    if not hasattr(values, "to_base_units"):
        return values.si.value
    base = values.to_base_units()  # of the registry's own system, which may not be SI
    si = {"[length]": "meter", "[mass]": "kilogram", "[time]": "second", "[temperature]": "kelvin"}
    si |= {"[current]": "ampere", "[substance]": "mole"}
    if not base.dimensionality or not set(base.dimensionality) <= set(si):
        return base.magnitude
    return base.to(" * ".join(f"{si[name]} ** {power}" for name, power in base.dimensionality.items())).magnitude


def nominal(value: Quantity) -> Quantity:
    """The value without its uncertainty: a float, or an array of floats."""
    if isinstance(value, float):
        return value
    if isinstance(value, int):
        return float(value)
    if hasattr(value, "nominal_value"):
        return value.nominal_value
    if type(value) is not np.ndarray and _has_unit(value):
        plain = in_si(value)
        if not np.array_equal(plain, _magnitude(value), equal_nan=True):
            raise _NotPlain("it must be a plain number in SI units, and not a quantity in another unit")
        value = plain
    if type(value).__name__ == "MaskedArray" and value.mask.any():
        raise _NotPlain("it must have no masked values. Leave those rows out")
    array = np.asarray(value)
    if array.dtype.kind in "Mm":
        raise _NotPlain("it must be a number. Give dates and times as days or years from a date of your choice")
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
    if type(value) is float and low <= value <= high and math.isfinite(value):
        return
    try:
        number = nominal(value)
    except _NotPlain as error:
        raise InputError(f"The {name} is {value!r:.60}; {error}.") from None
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


def floats(name: str, values: Any) -> Array:
    """As an array of floats in SI, of any shape. NaN passes."""
    values = in_si(values)
    if np.asarray(values).dtype.kind in "Mm":
        finite(name, values)
    return np.asarray(values, dtype=float)


def columns(**named: Any) -> list[Array]:
    """The arguments as finite one-dimensional arrays of one length. After the first, a number stands for all rows.

    Quantities that have a unit are converted to SI.
    """
    arrays: list[Array] = []
    for key, values in named.items():
        name, values = key.replace("_", " "), in_si(values)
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
