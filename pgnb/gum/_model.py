"""Running a measurement model: on arrays of trials, and on `uncertainties` numbers for its derivatives."""

import inspect
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from uncertainties import UFloat, umath
from uncertainties.core import Variable

from pgnb._checks import Array, InputError, collect_warnings
from pgnb.gum._inputs import Input
from pgnb.gum._propagation import differences

Model: TypeAlias = Callable[..., Any]

# np.sqrt(x) calls x.sqrt() on a type that NumPy does not know. `uncertainties` has the functions but not the
# methods, so they are added here; nothing that it defines is replaced.
_METHODS: dict[str, Callable[..., Any]] = {
    **{name: getattr(umath, name) for name in ("sqrt", "exp", "expm1", "log", "log10", "log1p", "hypot")},
    **{name: getattr(umath, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "radians", "degrees")},
    **{"arc" + name: getattr(umath, "a" + name) for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
    "cbrt": lambda x: x ** (1 / 3) if x.nominal_value >= 0 else -operator.pow(-x, 1 / 3),
}
for _name, _function in _METHODS.items():
    if not hasattr(UFloat, _name):
        setattr(UFloat, _name, lambda *arguments, _function=_function: _function(*arguments))


def evaluate(model: Model, values: Mapping[str, Array]) -> Array:
    """The model at each trial, with NaN where a trial is outside its domain.

    One call if the model takes arrays, and one for each trial if it does not.
    """
    size = len(next(iter(values.values())))
    with np.errstate(all="ignore"), collect_warnings():
        try:
            result = np.asarray(model(**values))
            if result.shape == (size,) and result.dtype.kind == "f":
                return result
        except InputError as error:
            if error.where is not None and error.where.shape == (size,):
                result, keep = np.full(size, np.nan), ~error.where
                if keep.any():
                    result[keep] = evaluate(model, {name: column[keep] for name, column in values.items()})
                return result
        except (TypeError, ValueError, ArithmeticError):
            pass
        trials = zip(*(column.tolist() for column in values.values()), strict=True)
        return np.array([_one(model, dict(zip(values, trial, strict=True))) for trial in trials])


def _one(model: Model, values: dict[str, float]) -> float:
    try:
        result = model(**values)
    except (ValueError, ArithmeticError):
        return math.nan
    except TypeError:
        try:
            inspect.signature(model).bind(**values)
        except TypeError as mismatch:
            raise InputError(f"The inputs do not match the model's arguments: {mismatch}.") from None
        raise
    if np.ndim(result):
        raise InputError("The model returns several values; it must return one.")
    return math.nan if isinstance(result, complex) else float(result)


def linearise(model: Model, inputs: Mapping[str, Input]) -> tuple[float, list[float]]:
    """The model's value and its partial derivatives.

    They are exact where the model accepts `uncertainties` numbers. A model that does not (a solver, or one that
    calls `math`) is differentiated by central differences.
    """
    variables = {name: Variable(item.value, 1.0) for name, item in inputs.items()}
    singular = False
    try:
        result = model(**variables)
    except InputError:
        raise
    except ZeroDivisionError:  # in a derivative, as that of sqrt at 0, unless the value too turns out to be missing
        result, singular = None, True
    except (TypeError, ValueError, ArithmeticError, AttributeError):
        result = None
    if isinstance(result, UFloat):
        derivatives = result.derivatives
        value, slopes = result.nominal_value, [derivatives.get(variable, 0.0) for variable in variables.values()]
    else:
        value, slopes = _differences(model, inputs)
    if isinstance(value, complex) or not math.isfinite(value):
        raise InputError(
            "The equation has no finite value at these inputs. Look for a division by zero, "
            "a root or logarithm of a negative number, or a number too large to hold."
        )
    for index, (name, item) in enumerate(inputs.items()):
        if singular or not math.isfinite(slopes[index]):
            slopes[index] = _limit(model, inputs, name, value)
        if not math.isfinite(slopes[index]):
            if item.u:
                raise InputError(f"The equation has no finite slope in {name} at {item.value:g}, so no budget.")
            slopes[index] = 0.0
    return float(value), slopes


def _slope(model: Model, values: Mapping[str, float], name: str) -> float:
    """The exact slope in one input alone, so that a singular point in another cannot spoil it. NaN if that fails."""
    variable = Variable(values[name], 1.0)
    try:
        with np.errstate(all="ignore"), collect_warnings():
            result = model(**{**values, name: variable})
    except (TypeError, ValueError, ArithmeticError, AttributeError):
        return math.nan
    return result.derivatives.get(variable, 0.0) if isinstance(result, UFloat) else math.nan


def _limit(model: Model, inputs: Mapping[str, Input], name: str, value: float) -> float:
    """The slope where the chain rule gives 0 × ∞, as for x^1.5 or x √x at 0. NaN if there is none.

    The slopes at three ever nearer points are extrapolated by Aitken's rule, which is exact for c + h^p. The model
    must be continuous, and the limits must agree on the sides where it has a value.
    """
    centre = {key: float(item.value) for key, item in inputs.items()}
    if math.isfinite(slope := _slope(model, centre, name)):
        return slope
    x, limits = centre[name], []
    for side in (1, -1):
        points = x + side * (abs(x) or inputs[name].u or 1.0) * np.exp2([-16, -26, -36])
        rises = evaluate(model, {**{key: np.full(3, at) for key, at in centre.items()}, name: points}) - value
        if np.isnan(rises).all():
            continue
        slopes = np.array([_slope(model, {**centre, name: at}, name) for at in points.tolist()])
        slopes = np.where(np.isfinite(slopes), slopes, rises / (points - x))
        size, (first, second) = np.abs(slopes).max(), np.diff(slopes)
        if not abs(rises[2]) <= 10 * size * abs(points[2] - x) + 8 * math.ulp(value):
            return math.nan
        if abs(second) <= 1e-9 * size and abs(first) <= 1e-3 * size:
            limits.append(slopes[2])
        elif first and 0 <= second / first < 0.99:
            rest = second**2 / (first - second)
            limits.append(0.0 if abs(slopes[2] + rest) < abs(rest) / 10 else slopes[2] + rest)
        else:
            return math.nan
    return float(np.mean(limits)) if limits and math.isclose(limits[0], limits[-1], rel_tol=1e-6) else math.nan


def _differences(model: Model, inputs: Mapping[str, Input]) -> tuple[float, list[float]]:
    def shifted(shifts: Mapping[str, Array]) -> Array:
        trials = max(map(len, shifts.values()), default=1)
        moved = {name: item.value + shifts.get(name, np.zeros((trials, 1)))[:, 0] for name, item in inputs.items()}
        return evaluate(model, moved)[:, None]

    value = float(shifted({})[0, 0])
    if math.isnan(value):  # let the model name the cause, if it can
        try:
            model(**{name: item.value for name, item in inputs.items()})
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            pass
    steps = {
        name: (item.value + (max(item.u / 100, abs(item.value) * 1e-9) or 1e-9)) - item.value
        for name, item in inputs.items()
    }
    return value, [float(slope[0]) for slope in differences(shifted, steps, value).values()]
