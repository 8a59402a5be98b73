"""The uncertainties that a calibration is given, at each point and with their sources."""

from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb import gum
from pgnb._checks import Array, InputError
from pgnb.gum._inputs import error_of, is_uncertain

Errors = tuple[Any, ...]
"""For each point: the budget of its pressure, an input that has its error, or None for a plain number."""


def at_points(given: Any, what: str, unit: str, sizes: Array) -> tuple[Array, Errors]:
    """From one uncertainty for all the points, or one for each. A share is taken of `sizes`."""
    items = check.in_si(given)
    items = list(items) if not is_uncertain(items) and np.iterable(items) else [items] * len(sizes)
    plain = [0.0 if is_uncertain(item) else item for item in items]
    u = check.columns(reference=sizes, **{f"uncertainty_of_the_{what}": plain})[1].copy()
    check.non_negative(f"uncertainty of the {what}", u, unit)
    errors: list[Any] = [None] * len(items)
    for point, (item, size) in enumerate(zip(items, sizes.tolist(), strict=True)):
        if is_uncertain(item) and (size or getattr(item, "unit", "") != "relative"):
            errors[point] = error_of(item, what, size, unit=unit)
            u[point] = errors[point].u
    return u, tuple(errors)


def of_reference(given: Any, p: Array) -> tuple[Array, Errors]:
    if given is None or (isinstance(given, gum.Budget) and given.value):
        raise InputError("The uncertainty of the reference is needed at each point.")
    given = given.standard(p) if isinstance(given, gum.Q) else given
    given = list(given) if np.iterable(given) and not is_uncertain(given) and not hasattr(given, "units") else given
    u, errors = at_points(given, "reference", "Pa", p)
    found = list(errors)
    for point, item in enumerate(given if isinstance(given, list) else ()):
        if isinstance(item, gum.Budget) and (item.value or not p[point]):
            if np.abs(p - item.value).argmin() != point:
                raise InputError(f"The budget given for point {point + 1} is that of another pressure.")
            found[point] = item
    return u, tuple(found)
