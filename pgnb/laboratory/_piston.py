"""The record of a piston-cylinder, as a certificate or a calibration gives it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np
from uncertainties import UFloat

from pgnb import _checks as check
from pgnb import calibration, gases, gum
from pgnb._checks import InputError, Quantity
from pgnb.balance._equation import check_distortion, thermal_growth
from pgnb.balance._rows import FITTED, OwnRows
from pgnb.gum._inputs import as_input, is_plain, is_uncertain, mixes_of, with_mix
from pgnb.gum._propagation import Joint
from pgnb.gum._sources import Mix, Origin, Traced, correlation_of, mix_of, reword, size_of, stated, summed
from pgnb.laboratory._record import Frozen, Record, choice, number, uncertainty
from pgnb.laboratory._sources import Statement

_ROW = "own row "  # before the name of one, among the record's quantities
_ROW_FIELDS = {"value": float, "u": float, "unit": str, "distribution": str, "dof": float, "kind": str, "source": str}
_PAIRS = {
    "r_area_distortion": ("area", "distortion"),
    "r_area_quadratic": ("area", "quadratic_distortion"),
    "r_distortion_quadratic": ("distortion", "quadratic_distortion"),
}


@dataclass(frozen=True, kw_only=True)
class PistonCylinder(Record):
    """A(p, T) = area (1 + distortion p + quadratic_distortion p²)(1 + expansion (T − reference_temperature)).

    `conventional` is the kind of `piston_mass`; if it is not given, it is that of the mass set in use. A second
    order or a submerged volume that is not given is no term of the equation; without a bulk modulus, the oil's density
    does not rise with pressure. If `secant_pressure` or `control_pressure` is given, the coefficients hold only there.
    `extra` has rows of your own for the budget of every pressure from this gauge, as `balance.generate` takes them.
    """

    TYPE = "piston_cylinder"
    NOUN = "piston-cylinder"

    area: float | None = number("effective area", "m²", "positive")
    u_area: float | None = uncertainty("effective area", "m²")
    distortion: float | None = number("distortion coefficient", "1/Pa")
    u_distortion: float | None = uncertainty("distortion coefficient", "1/Pa")
    quadratic_distortion: float | None = number("second-order distortion", "1/Pa²")
    u_quadratic_distortion: float | None = uncertainty("second-order distortion", "1/Pa²")
    r_area_distortion: float | None = number("correlation of A₀ and b₁", "", (-1, 1))
    r_area_quadratic: float | None = number("correlation of A₀ and b₂", "", (-1, 1))
    r_distortion_quadratic: float | None = number("correlation of b₁ and b₂", "", (-1, 1))
    area_dof: float | None = number("number of degrees of freedom", "", (1, math.inf))
    secant_pressure: float | None = number("pressure at which b₁ holds", "Pa", "non-negative")
    control_pressure: float | None = number("control pressure", "Pa", "non-negative")
    expansion: float | None = number("thermal expansion", "1/K")
    u_expansion: float | None = uncertainty("thermal expansion", "1/K")
    reference_temperature: float | None = number("reference temperature", "K", "positive")
    piston_mass: float | None = number("piston's mass", "kg", "non-negative")
    u_piston_mass: float | None = uncertainty("piston's mass", "kg")
    piston_density: float | None = number("piston's density", "kg/m³", "positive")
    u_piston_density: float | None = uncertainty("piston's density", "kg/m³")
    conventional: bool | None = choice("kind of the piston's mass (true or conventional)", (False, True))
    submerged_volume: float | None = number("submerged volume", "m³")
    u_submerged_volume: float | None = uncertainty("submerged volume", "m³")
    fluid: str | None = choice("fluid", (*gases.NAMES, "oil"))
    oil_density: float | None = number("oil's density", "kg/m³", "non-negative")
    u_oil_density: float | None = uncertainty("oil's density", "kg/m³")
    oil_bulk_modulus: float | None = number("oil's bulk modulus", "Pa", "positive")
    surface_tension: float | None = number("oil's surface tension", "N/m", "non-negative")
    u_surface_tension: float | None = uncertainty("oil's surface tension", "N/m")
    extra: Mapping[str, Any] = field(default_factory=Frozen, hash=False, repr=False, metadata={"label": "own rows"})

    def _take_errors(self) -> dict[str, Mix]:
        """Coefficients that are given with their sources have the correlations and ν that follow from those."""
        numbers = [n for n in FITTED if is_uncertain(getattr(self, n)) or is_uncertain(getattr(self, f"u_{n}"))]
        if (stated_at := getattr(self.u_area, "temperature", None)) is not None:
            _check_temperature(self, stated_at)
            self._set("reference_temperature", stated_at)
        errors = super()._take_errors()
        if numbers:
            kept = self.read_sources(self.sources) if self.sources is not None else None
            held = [name for name in FITTED if kept and kept.holds(name, self.statement(name))]
            errors = {name: kept.mix(name) for name in held if kept} | errors
            for name, pair in _PAIRS.items():
                if set(pair) & set(numbers) and set(pair) <= set(errors):
                    self._set(name, correlation_of(errors[pair[0]], errors[pair[1]]) or None)
            if "area" in numbers and "area" in errors:
                self._set("area_dof", _finite_dof(gum.Input.from_mix(0.0, errors["area"]).dof))
        rows = self.extra
        if isinstance(rows, Mapping):
            rows = {name: _row_from(name, row) if isinstance(row, Mapping) else row for name, row in rows.items()}
        rows = OwnRows(rows).inputs
        self._set("extra", Frozen((name, _row_from(name, _row_data(row))) for name, row in rows.items()))
        traced = {name: row for name, row in rows.items() if row.u and not is_plain(row)}
        return errors | {_ROW + name: mix for name, mix in zip(traced, mixes_of(traced), strict=True)}

    def statement(self, name: str) -> Statement | None:
        if name.startswith(_ROW) and (row := self.extra.get(name.removeprefix(_ROW))):
            return row.value, row.u
        statement = super().statement(name)
        return (*statement, self.area_dof) if statement and name in FITTED else statement

    def errors(self, *names: str) -> dict[str, Mix]:
        """The coefficients have the record's correlations and ν, unless they keep sources that have them already."""
        found = super().errors(*(name for name in names if name not in FITTED))
        if len(found) == len(names):
            return found
        dof = self.area_dof or math.inf
        mixes = {
            name: self.kept_error(name) or {stated(self._origin_of(name), name.replace("_", " "), dof=dof): 1.0}
            for name in FITTED
            if getattr(self, f"u_{name}")
        }
        pairs = {pair: getattr(self, name) or 0.0 for name, pair in _PAIRS.items() if set(pair) <= set(mixes)}
        if any(abs(correlation_of(mixes[a], mixes[b]) - r) > 1e-10 for (a, b), r in pairs.items()):
            inputs = {name: gum.Input.from_mix(0.0, mix) for name, mix in mixes.items()}
            mixes = dict(zip(inputs, Joint(inputs, pairs).mixes, strict=True))
        return found | {name: mix for name, mix in mixes.items() if name in names}

    def _traced(self, name: str, size: float, mix: Mix) -> Traced:
        return Traced.of(size, mix, dof=(self.area_dof if name in FITTED else None) or math.inf)

    def own_rows(self) -> dict[str, gum.Input]:
        """`extra`, with each row a source of the record's certificate."""
        rows, origin = {}, self.origin
        for name, row in self.extra.items():
            own = Origin(f"{origin.id}/{name}", " ".join(f"{name} of the {self.title}".split()))
            mix = self.kept_error(_ROW + name) or {stated(own, "", row.distribution, row.dof): 1.0}
            rows[name] = with_mix(row, summed([(1 / size_of(mix), mix)]))
        return rows

    def area_at(self, pressure: Quantity = 0.0, temperature: Quantity | None = None) -> UFloat:
        """The effective area at a pressure and a temperature, by default the reference one, with all its sources."""
        pressure, temperature = (as_input(x).ufloat if is_uncertain(x) else x for x in (pressure, temperature))
        pressure, temperature = check.in_si(pressure), check.in_si(temperature)
        check.within("pressure", pressure, -1e6, 1e11, "Pa")
        pressure = np.asarray(pressure) if np.ndim(pressure) else pressure
        loaded = check.anywhere(check.nominal(pressure) != 0)
        self.require("area", *(["distortion"] if loaded else []))
        if self.u_area is None:
            check.warn(f"The {self.title} states no uncertainty for its area.")
        if (held := self.secant_pressure) and not np.all(np.isin(check.nominal(pressure), (0.0, held))):
            check.warn(f"The b₁ of the {self.title} is a secant, which holds only at {held / 1e6:.6g} MPa.")
        area, b1, b2 = map(self._number, FITTED)
        if loaded:
            check_distortion(abs(check.nominal(pressure)) + 1e-9, b1, b2)
        if loaded or np.ndim(pressure):
            area = area * (1 + pressure * (b1 + b2 * pressure))
        if temperature is None:
            return area
        self.require("reference_temperature", "expansion")
        temperature = np.asarray(temperature) if np.ndim(temperature) else temperature
        return area * thermal_growth(self._number("expansion"), temperature, self.reference_temperature)

    def unusable(self) -> tuple[str, ...]:
        return (*super().unusable(), *(["extra"] if "extra" in self.stated else []))

    def to_dict(self) -> dict[str, Any]:
        data = super().to_dict()
        return data | {"extra": {name: _row_data(row) for name, row in self.extra.items()}} if self.extra else data

    def needed(self) -> tuple[str, ...]:
        oil = ("oil_density", "surface_tension") if self.fluid == "oil" else ()
        piston = ("piston_density",) if self.piston_mass else ()
        return ("area", "distortion", "expansion", "reference_temperature", "fluid", *oil, *piston)

    @property
    def correlations(self) -> dict[tuple[str, str], float]:
        """As `balance.generate` takes them: the pairs of which both have an uncertainty."""
        known = {name for name in FITTED if getattr(self, f"u_{name}") is not None}
        return {_PAIRS[name]: r for name, r in self.given(*_PAIRS).items() if r and set(_PAIRS[name]) <= known}

    @classmethod
    def from_fit(cls, fit: calibration.AreaFit, *, base: "PistonCylinder | None" = None, **others: Any) -> Self:
        """A calibration's result, with its uncertainties, correlations, degrees of freedom and sources.

        `base` is the gauge's earlier record, whose id and other values are kept; `others` are further fields. A
        constant fit states b₁ = 0. The degrees of freedom are the fewer of those at the two ends of the range;
        above 10⁷ they are left blank, as infinite. An area that was found at another temperature than the record's
        reference temperature is brought to that one by the record's expansion.
        """
        kept = {item.name: getattr(base, item.name) for item in fields(base)} if base else {}
        found = {*FITTED, *(f"u_{name}" for name in FITTED), *_PAIRS, "area_dof", "secant_pressure"}
        changed = {*found, *(name for name, value in others.items() if value != kept.get(name))}
        kept["stated"] = {name: words for name, words in kept.get("stated", {}).items() if name not in changed}
        values = {**kept, **dict.fromkeys(found), "certificate": "", "date": "", **others}
        if base:  # what the calibration did not find stays as the earlier certificate stated it
            same = [name for name in base.quantities() if not {name, f"u_{name}"} & changed]
            values |= {f"u_{name}": u for name, u in base.uncertainties(*same).items()}
        draft = cls(**values)
        area, stated_at = fit.area, fit.reference_temperature
        if stated_at is not None and draft.reference_temperature is None:
            values["reference_temperature"] = stated_at
        elif stated_at is not None and draft.reference_temperature != stated_at:
            if draft.expansion is None:
                _check_temperature(draft, stated_at)
            else:
                area = area / thermal_growth(draft.ufloat("expansion"), stated_at, draft.reference_temperature)
        errors = dict(zip(FITTED, map(mix_of, (area, fit.distortion, fit.quadratic_distortion)), strict=True))
        result: dict[str, Any] = {name: correlation_of(errors[a], errors[b]) or None for name, (a, b) in _PAIRS.items()}
        for name, value in zip(FITTED, (area.n, fit.distortion.n, fit.quadratic_distortion.n), strict=True):
            if value or errors[name] or name != "quadratic_distortion":
                result |= {name: value, f"u_{name}": Traced.of(size_of(errors[name]), errors[name])}
        result["area_dof"] = _finite_dof(fit.least_dof())
        reword(errors["area"], fit.origin.id, _described(fit.origin.words, draft))
        return cls(**values | {name: value for name, value in result.items() if name not in others})


def _check_temperature(record: PistonCylinder, stated_at: float) -> None:
    own = record.reference_temperature
    if own is not None and abs(own - stated_at) > 1e-9:
        raise InputError(
            f"The area holds at {stated_at - 273.15:g} °C, but the reference temperature of the {record.title} is"
            f" {own - 273.15:g} °C. Work the area out at that temperature, or change the record's."
        )


def _finite_dof(dof: float) -> float | None:
    return dof if dof <= 1e7 else None


def _described(calibration: str, record: PistonCylinder) -> str:
    """Such as: cross-float of “B”, 3 March."""
    named = f"{calibration} of “{record.name}”" if record.name and "“" not in calibration else calibration
    return f"{named}, {record.date}" if record.date else named


def _row_data(row: gum.Input) -> dict[str, Any]:
    """Without the fields that have their defaults."""
    given = [item.name for item in fields(row) if getattr(row, item.name) != item.default]
    return {name: getattr(row, name) for name in given if name in _ROW_FIELDS}


def _row_from(name: Any, data: Mapping[str, Any]) -> gum.Input:
    try:
        for key, value in data.items():
            check.one_of("field", key, _ROW_FIELDS)
            if type(value) not in ((int, float) if _ROW_FIELDS[key] is float else (str,)):
                raise InputError(f"Its {key} cannot be {value!r:.60}.")
        if not {"value", "u"} <= set(data):
            raise InputError("It needs a value and a standard uncertainty.")
        return gum.Input(**data)
    except InputError as error:
        raise InputError(f"The own row “{name!s:.60}” cannot be used. {error}") from None
