"""A gauge's area against another balance, from total loads or from a bench sheet that names the pieces."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gases, gum
from pgnb._checks import Array, InputError, Quantity
from pgnb.balance import Setup
from pgnb.balance._generate import FITTED, Floating
from pgnb.balance._setup import Terms
from pgnb.calibration._areas import Areas
from pgnb.calibration._common import Common, Correlated, error_inputs, sensitivities
from pgnb.loading import MOST_PIECES, TRIM_DENSITY, Masses

MOST_NAMED_ROWS = 5000
_REFERENCE = "reference_"
_AIR_STATE = ("air_pressure", "air_temperature", "humidity")
_EACH = {"mass": "relative", "mass_density": "kg/m³", "temperature": "K", "expansion": "1/K", "submerged_volume": "m³"}
_REFERENCE_ONLY = {"area": "relative", "distortion": "1/Pa", "quadratic_distortion": "1/Pa²"}
_BOTH = {
    "gravity": "relative",
    "oil_density": "kg/m³",
    "surface_tension": "N/m",
    "residual_pressure": "Pa",
    "air_density": "kg/m³",
    **dict(zip(_AIR_STATE, ("Pa", "K", ""), strict=True)),
}
_UNITS = {_REFERENCE + name: unit for name, unit in (_REFERENCE_ONLY | _EACH).items()} | _EACH | {"head": "m"} | _BOTH


def cross_float(
    *,
    reference: Setup,
    reference_mass: ArrayLike | None = None,
    reference_temperature: ArrayLike,
    mass: ArrayLike | None = None,
    temperature: ArrayLike,
    expansion: float,
    mass_density: float = 8000.0,
    reference_mass_density: float = 8000.0,
    u: Mapping[str, float] | None = None,
    reference_masses: Masses | None = None,
    reference_pieces: Sequence[str] | None = None,
    reference_trim: ArrayLike = 0.0,
    masses: Masses | None = None,
    pieces: Sequence[str] | None = None,
    trim: ArrayLike = 0.0,
    area_temperature: float | None = None,
    conventional: bool | None = None,
    submerged_volume: float = 0.0,
    air_density: ArrayLike | None = None,
    air_pressure: ArrayLike | None = None,
    air_temperature: ArrayLike | None = None,
    humidity: ArrayLike | None = None,
    correlations: Mapping[tuple[str, str], float] | None = None,
    area_dof: float = math.inf,
    used: ArrayLike | None = None,
) -> Areas:
    """The area of a gauge that floats at the pressure that `reference` makes, for each row of a table.

    Each side's load is a total `mass`, or the `pieces` of its `masses` by name, and its `trim`. The columns
    `reference_temperature` and `temperature` are of the two pistons. `reference.head` is the reference's height above
    the gauge. The gauge's area is stated at `area_temperature`, and `conventional` is its kind of mass; these and the
    air are by default the reference's. A gas's density follows the barometer, which `air_density` alone implies.

    `u` holds standard uncertainties common to all rows: of "mass", "mass_density", "temperature", "expansion" and
    "submerged_volume", and of each with "reference_" before it; of "reference_area", "reference_distortion" and
    "reference_quadratic_distortion", which `correlations` may join and which have `area_dof` degrees of freedom; and
    of "head", "gravity", "oil_density", "surface_tension", "residual_pressure" and the air's four. Those of the area,
    the two masses and gravity are relative. Named pieces bring their own, each common to the rows that use it.
    """
    loads = (
        _Loads(_REFERENCE, reference_mass, reference_mass_density, reference_masses, reference_pieces),
        _Loads("", mass, mass_density, masses, pieces),
    )
    air = {"air_density": air_density, "air_pressure": air_pressure, "air_temperature": air_temperature}
    air = {name: values for name, values in (air | {"humidity": humidity}).items() if values is not None}
    first, t_ref, second, t, trim_ref, trim_own, *state = check.columns(
        **loads[0].column,
        reference_temperature=reference_temperature,
        **loads[1].column,
        temperature=temperature,
        reference_trim=reference_trim,
        trim=trim,
        **air,
    )
    own_air: dict[str, Any] = {"air_density": None, **dict(zip(air, state, strict=True))} if air else {}
    if "air_density" in air and "air_pressure" not in air and reference.fluid != "oil" and reference.mode == "gauge":
        own_air["air_pressure"] = air_pressure_for(own_air["air_density"], own_air.get("air_temperature", t_ref))
    known = replace(reference, temperature=t_ref, **own_air)
    if known.air_density is not None and known.mode == "gauge" and set(_AIR_STATE[:2]) <= set(air):
        _compare_air(known)
    gauge = replace(
        known,
        head=0.0,
        expansion=expansion,
        temperature=t,
        reference_temperature=reference.reference_temperature if area_temperature is None else area_temperature,
        conventional=reference.conventional if conventional is None else conventional,
        submerged_volume=submerged_volume,
    )
    loads[0].weigh(known, first, trim_ref)
    loads[1].weigh(gauge, second, trim_own)
    errors = error_inputs(u, _UNITS)
    for name in errors.keys() & {_REFERENCE + name for name in FITTED}:
        errors[name] = replace(errors[name], dof=area_dof)
    pairs = dict(correlations or {})
    for name in (name for pair in pairs for name in pair):
        check.one_of("name in a correlation", name, _UNITS)

    pair = _Pair(known, gauge, *loads)
    probes = {name: size for side in loads for name, size in side.probes.items()}
    sizes = probes | {name: item.u for name, item in errors.items()}
    slopes = sensitivities(lambda shifts: pair.balanced(shifts)[1], sizes, len(t))
    common = {name: (item, slopes[name]) for name, item in errors.items()}
    for side in loads:
        common |= side.errors(slopes)
    pressure, area = pair.balanced({})
    return Areas(pressure, area, Correlated(common, pairs), None if used is None else check.row_mask(used, len(area)))


def air_pressure_for(density: Quantity, temperature: Quantity, humidity: Quantity = 0.5) -> Quantity:
    """The pressure at which air has this density: the inverse of `gases.air_density`, to 1e-8."""
    check.within("air density", density, 0.15, 10, "kg/m³")
    pressure: Quantity = 1e5
    with check.collect_warnings():
        for _ in range(4):
            found = gases.air_density(pressure=pressure, temperature=temperature, humidity=humidity)
            pressure = pressure * density / found
    return pressure


def _compare_air(setup: Setup) -> None:
    computed: Quantity = Terms(setup, air_density=None).air
    if (off := np.abs(setup.air_density - computed) > 0.02 * computed).any():
        check.warn(
            f"In row {off.argmax() + 1} the air density differs by more than 2 % from what the air's pressure and "
            "temperature give. The stated density is used."
        )


class _Loads:
    """One balance's load in each row."""

    def __init__(
        self, prefix: str, mass: ArrayLike | None, density: float, masses: Masses | None, pieces: Sequence[str] | None
    ) -> None:
        self.prefix, self.density, self.masses = prefix, density, masses
        self.owner = "reference" if prefix else "gauge"
        if (mass is None) == (pieces is None):
            raise InputError(f"Give the {self.owner}'s loads either as total masses or as pieces by name.")
        if pieces is not None and masses is None:
            raise InputError(f"The {self.owner}'s loads name pieces, so they need its mass set.")
        if isinstance(pieces, str):
            raise InputError(f"The {self.owner}'s pieces must be a list, with one text for each row.")
        if pieces is not None and len(pieces) > MOST_NAMED_ROWS:
            raise InputError(f"The bench sheet has {len(pieces)} rows; the limit is {MOST_NAMED_ROWS}.")
        self.pieces = pieces
        self.column: dict[str, Any] = (
            {f"{prefix}mass": mass} if pieces is None else {f"{prefix}pieces": np.zeros(len(pieces))}
        )
        self.probes: dict[str, float] = {}

    def weigh(self, setup: Setup, totals: Array, trims: Array) -> None:
        if (trims < 0).any():
            raise InputError(f"Row {(trims < 0).argmax() + 1}: the {self.owner}'s trim is negative.")
        if self.pieces is None or self.masses is None:
            check.positive("mass", totals, "kg")
            check.positive("density of the masses", self.density, "kg/m³")
            densities = np.stack(np.broadcast_arrays(self.density, TRIM_DENSITY), axis=-1)
            self.floating = Floating.of(np.column_stack([totals, trims]), densities, setup.conventional)
            return
        where = f"In the {self.owner}'s mass set"
        try:
            self.stock = stock = self.masses.stock(setup)
            check.within("number of pieces", stock.listed, 0, MOST_PIECES)
            self.counts = np.zeros((len(trims), len(stock.mass)))
            for row, (text, trim) in enumerate(zip(self.pieces, trims.tolist(), strict=True)):
                where = f"Row {row + 1}, the {self.owner}'s pieces"
                self.counts[row] = stock.counts(stock.box.rows(str(text)), trim)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        self.floating = stock.floating(self.counts)
        self.probes = {f"{self.prefix}mass": 1e-5, f"{self.prefix}mass_density": 1.0}

    def errors(self, slopes: Mapping[str, Array]) -> Common:
        """The pieces' errors as independent parts: e_i = u_i (√r z + √(1 − r) z_i) has r between every pair."""
        if not self.probes:
            return {}
        stock, r, source = self.stock, self.stock.correlation, f"{self.owner}'s masses"
        per_kg = slopes[f"{self.prefix}mass"] / self.floating.mass
        errors = {}

        def add(name: str, sizes: Array, slope: Array, symbol: str = "kg") -> None:
            if (most := sizes.max(initial=0.0)) > 0:
                errors[name] = (gum.Input(0, most, unit=symbol, source=source), slope * sizes / most)

        add(f"{source}, in common", math.sqrt(r) * (self.counts @ stock.u_mass), per_kg)
        names = [*(f"piece {name}" for name in stock.box.names), "trim"]
        for row, name in enumerate(names if r < 1 else ()):
            name += f" (row {row + 1})" * (names.count(name) > 1)
            add(f"{self.owner}'s {name}", math.sqrt(1 - r) * self.counts[:, row] * stock.u_mass[row], per_kg)
        add(f"density of the {source}", self.floating.u_density, slopes[f"{self.prefix}mass_density"], "kg/m³")
        return errors


class _Pair:
    """The two balances at balance, with any of the common errors added."""

    def __init__(self, known: Setup, gauge: Setup, reference_loads: _Loads, loads: _Loads) -> None:
        self.sides = ((known, reference_loads), (gauge, loads))
        self.known, self.air = known, Terms(known).air

    def balanced(self, shifts: Mapping[str, Quantity]) -> tuple[Array, Array]:
        air = self.air + shifts.get("air_density", 0.0)
        if self.known.air_density is None:
            air = air + sum(self._air_slope(name) * shifts[name] for name in _AIR_STATE if name in shifts)
        resolved = []
        for setup, loads in self.sides:
            values = {"mass": loads.floating.mass, "mass_density": loads.floating.density, **vars(setup)}
            for name, shift in shifts.items():
                field = name.removeprefix(_REFERENCE)
                mine = name in _BOTH or bool(loads.prefix) == (name != field or name == "head")
                if mine and name != "air_density":
                    values[field] = values[field] + shift * (values[field] if _UNITS[name] == "relative" else 1)
            density = values["mass_density"]
            true = loads.floating.true(values["mass"], density, setup.without)
            resolved.append((Terms(setup, **values | {"conventional": False, "air_density": air}), true, density))
        (reference, *load), (gauge, *own) = resolved
        pressure = reference.pressure(*load)
        return pressure, gauge.area_from(pressure, *own)

    def _air_slope(self, name: str) -> Quantity:
        value = getattr(self.known, name)
        step = 1e-4 * np.where(value > 0.5, -1, 1) if name == "humidity" else 1e-7 * value
        with check.collect_warnings():
            return (Terms(self.known, **{name: value + step}).air - self.air) / step
