"""A gauge's area against another balance, from total loads or from a bench sheet that names the pieces."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import gases, gum
from pgnb._checks import Array, InputError, Quantity
from pgnb.balance import Setup
from pgnb.balance._pieces import Floating
from pgnb.balance._rows import FITTED, OwnRows, plain_setup
from pgnb.balance._setup import Terms
from pgnb.calibration._areas import Areas
from pgnb.calibration._common import Common, Correlated, error_inputs
from pgnb.gum._inputs import Uncertainty, take_errors
from pgnb.gum._propagation import differences
from pgnb.gum._sources import Origin, id_of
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
    u: Mapping[str, Uncertainty] | None = None,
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
    extra: Mapping[str, Any] | None = None,
    stated_in: tuple[str, str] | None = None,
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

    `extra` has the reference's own rows, as for `balance.generate`. The scatter and the errors that are plain numbers
    are sources of this cross-float, whose id comes from its readings. `stated_in` adds an id and words to that.
    """
    plain, errors_of_reference = plain_setup(reference, None)
    given = {"expansion": expansion, "submerged_volume": submerged_volume, "mass_density": mass_density}
    given |= {"reference_mass_density": reference_mass_density}
    values, u = take_errors(given | {_row(name): item for name, item in errors_of_reference.items()}, u)
    reference, values = plain, given | values
    if masses is not None and masses is reference_masses and not masses.stated_in:
        masses = replace(masses)  # one object cannot float on both balances, so it stands for two like sets
    loads = (
        _Loads(_REFERENCE, reference_mass, values["reference_mass_density"], reference_masses, reference_pieces),
        _Loads("", mass, values["mass_density"], masses, pieces),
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
        expansion=values["expansion"],
        temperature=t,
        reference_temperature=reference.reference_temperature if area_temperature is None else area_temperature,
        conventional=reference.conventional if conventional is None else conventional,
        submerged_volume=values["submerged_volume"],
    )
    loads[0].weigh(known, first, trim_ref)
    loads[1].weigh(gauge, second, trim_own)
    salt, words = stated_in or ("", "cross-float")
    named = (list(side.pieces) for side in loads if side.pieces is not None)
    origin = Origin(id_of(salt, first, t_ref, second, t, trim_ref, trim_own, *state, *named), words)
    values |= {_row(name): value for name, value in vars(known).items()}
    errors = error_inputs(u, _UNITS, values, origin, {_REFERENCE + name: area_dof for name in FITTED})
    own = OwnRows(extra)
    errors |= {_own_row(name): item for name, item in own.inputs.items() if item.u}
    pairs = dict(correlations or {})
    for name in (name for pair in pairs for name in pair):
        check.one_of("name in a correlation", name, _UNITS)

    pair = _Pair(known, gauge, *loads, own)
    pressure, area = pair.balanced({})
    probes = {name: size for side in loads for name, size in side.probes.items()}
    steps = probes | {name: item.u for name, item in errors.items()}
    slopes = differences(lambda shifts: pair.balanced(shifts)[1], steps, area)
    common = {name: (item, slopes[name]) for name, item in errors.items()}
    for side in loads:
        common |= side.errors(slopes)
    shared = Correlated(common, pairs, origin, gauge.reference_temperature)
    return Areas(pressure, area, shared, None if used is None else check.row_mask(used, len(area)))


def _row(field: str) -> str:
    """The name in `u` of a field of the reference's setup."""
    return field if field in _BOTH or field == "head" else _REFERENCE + field


def _own_row(name: str) -> str:
    return f"{name}, of the reference"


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
        """A row for the error that the pieces share, one for each piece's own, and one for their density."""
        if not self.probes:
            return {}
        source, (of_mass, of_density) = f"{self.owner}'s masses", self.stock.errors
        names = [*(f"piece {name}" for name in self.stock.box.names), "trim"]
        uses = Counter(names)
        names = [name if uses[name] == 1 else f"{name} (row {row})" for row, name in enumerate(names, 1)]
        errors = {}
        for kind, amounts, slope, symbol, shared, before in (
            (of_mass, self.counts, slopes[f"{self.prefix}mass"] / self.floating.mass, "kg", f"{source}, in common", ""),
            (
                of_density,
                self.floating.density_slopes,
                slopes[f"{self.prefix}mass_density"],
                "kg/m³",
                source,
                "density of the ",
            ),
        ):
            sizes = kind.sizes @ amounts.T
            for piece, mix, each, most in zip(kind.pieces, kind.mixes, sizes, sizes.max(axis=1).tolist(), strict=True):
                if most > 0:
                    name = before + (shared if piece is None else f"{self.owner}'s {names[piece]}")
                    errors[name] = (gum.Input.from_mix(0.0, mix, most, unit=symbol, source=source), slope * each / most)
        return errors


class _Pair:
    """The two balances at balance, with any of the common errors added."""

    def __init__(self, known: Setup, gauge: Setup, reference_loads: _Loads, loads: _Loads, own: OwnRows) -> None:
        self.sides = ((known, reference_loads), (gauge, loads))
        self.known, self.own, self.air = known, own, Terms(known).air

    def balanced(self, shifts: Mapping[str, Quantity]) -> tuple[Array, Array]:
        state = {name: getattr(self.known, name) + shifts[name] for name in _AIR_STATE if name in shifts}
        air = (Terms(self.known, **state).air if state else self.air) + shifts.get("air_density", 0.0)
        own_rows = {name: value + shifts.get(_own_row(name), 0.0) for name, value in self.own.values.items()}
        resolved = []
        for setup, loads in self.sides:
            values = {"mass": loads.floating.mass, "mass_density": loads.floating.density, **vars(setup)}
            for name, shift in shifts.items():
                field = name.removeprefix(_REFERENCE)
                mine = name in _BOTH or bool(loads.prefix) == (name != field or name == "head")
                if mine and name in _UNITS and name != "air_density":
                    values[field] = values[field] + shift * (values[field] if _UNITS[name] == "relative" else 1)
            density = values["mass_density"]
            true = loads.floating.true(values["mass"], density, setup.without)
            resolved.append((Terms(setup, **values | {"conventional": False, "air_density": air}), true, density))
        (reference, *load), (gauge, *own) = resolved
        pressure = self.own.applied(reference.pressure(*load), own_rows)
        return pressure, gauge.area_from(pressure, *own)
