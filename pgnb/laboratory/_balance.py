"""A balance put together from records, and the jobs that it does."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pgnb import _checks as check
from pgnb import balance, calibration, loading
from pgnb._checks import InputError
from pgnb._result import Result
from pgnb.balance._rows import FITTED, OwnRows
from pgnb.gum._inputs import Uncertainty, as_input, error_of, is_uncertain, take_errors
from pgnb.laboratory._piston import PistonCylinder
from pgnb.laboratory._records import MassSet, Site

_AIR = ("air_pressure", "air_temperature", "humidity")
_OIL = ("oil_density", "surface_tension")
_PISTON = (*FITTED, "expansion", "submerged_volume")
_MARKED = ("marked_gravity", "marked_temperature", "marked_air_density", "marked_accuracy", "mass_density")


@dataclass(frozen=True, kw_only=True)
class Balance(Result):
    """A piston-cylinder with its mass set, at a site.

    Its methods take the day's `conditions` as fields of `balance.Setup`: the piston's `temperature` always, and
    `head`, `mode`, `residual_pressure` or the air as needed. `u` adds their standard uncertainties to the records'.
    A condition that replaces a record's value does not take that record's uncertainty. `extra` adds rows of your own
    to those that the piston's record keeps. Every result keeps the records' sources.
    """

    piston: PistonCylinder
    mass_set: MassSet
    site: Site

    @property
    def simulated(self) -> bool:
        return self.piston.simulated or self.mass_set.simulated or self.site.simulated

    def masses(self) -> loading.Masses:
        """The mass set with the piston, which counts once even if both records have it."""
        self.mass_set.require()
        if self.mass_set.marked:
            raise InputError(f"The {self.mass_set.title} is marked only in pressure; this needs the weights' masses.")
        if self.piston.piston_mass:
            self.piston.require("piston_density")
        own: dict[str, Any] = self.piston.uncertainties("piston_mass", "piston_density")
        return loading.Masses(
            **self.mass_set.arguments_of_masses(),
            **self.piston.given("piston_mass", "piston_density"),
            **{f"u_{name}": size for name, size in own.items()},
            piston_conventional=self.piston.conventional,
        )

    def setup(self, *, temperature: float, **conditions: Any) -> balance.Setup:
        """The balance in its surroundings. Its kind of mass is that of the set."""
        self.piston.require()
        flags = (self.mass_set.pieces or {}).get("conventional")
        if not flags:
            self.mass_set.require("conventional")
        own = self.piston.given(*_PISTON, *_OIL, "oil_bulk_modulus", "reference_temperature", "fluid")
        own["conventional"] = all(flags) if flags else self.mass_set.conventional
        values = {"temperature": temperature, **own, **self._surroundings(conditions)}
        return balance.Setup(**{name: as_input(x).ufloat if is_uncertain(x) else x for name, x in values.items()})

    def tester(self, *, temperature: float, **conditions: Any) -> loading.Tester:
        """The balance, if its weights are marked only in pressure. The piston needs just its expansion and fluid."""
        if not self.mass_set.marked:
            raise InputError(f"The {self.mass_set.title} is not one that is marked only in pressure.")
        if conditions.pop("mode", "gauge") != "gauge":
            raise InputError("Weights that are marked only in pressure give gauge pressures only.")
        self.mass_set.require()
        self.piston.require("expansion", "fluid", *(["oil_density"] if self.piston.fluid == "oil" else []))
        own = self.mass_set.given(*_MARKED) | self.piston.given("expansion", "fluid", "oil_density", "oil_bulk_modulus")
        own |= {"weights": self.mass_set.pieces or {}, "stated_in": tuple(self.mass_set.origin)}
        return loading.Tester(temperature=temperature, **own | self._surroundings(conditions))

    def _surroundings(self, conditions: Mapping[str, Any]) -> dict[str, Any]:
        if lacking := _usual_air(conditions):
            self.site.require(*lacking)
        gravity = {} if "gravity" in conditions else {"gravity": self.site.local_gravity()[0]}
        return {**gravity, **self.site.given(*_AIR), **conditions}

    def uncertainties(self, u: Mapping[str, Uncertainty] | None = None, **conditions: Any) -> dict[str, Any]:
        """The records' uncertainties, as the keyword arguments that `generate` and `table` take in `loading`."""
        piston, marked = self.piston, self.mass_set.marked
        piston.warn_of_corrections((self.mass_set, self.site))
        known = piston.uncertainties(*(("expansion",) if marked else _PISTON))
        if piston.fluid == "oil":
            known |= piston.uncertainties(*_OIL[: 1 if marked else 2])
        if "gravity" not in conditions and (u_gravity := self.site.local_gravity()[1]) is not None:
            known["gravity"] = u_gravity
        known |= self.site.uncertainties(*_usual_air(conditions))
        known = {name: size for name, size in known.items() if name not in conditions} | dict(u or {})
        _warn_of_unknown(
            self.mass_set, [name for name in ("gravity", "area")[: 1 if marked else 2] if name not in known]
        )
        rows = {"extra": piston.own_rows()} if piston.extra else {}
        if marked:
            return {"u": self.mass_set.uncertainties("mass_density") | known, **rows}
        pairs = {pair: r for pair, r in piston.correlations.items() if set(pair) <= set(known)}
        return {"u": known, "correlations": pairs, "area_dof": piston.area_dof or math.inf, **rows}

    def _errors(
        self, u: Mapping[str, Uncertainty] | None, extra: Mapping[str, Any] | None, conditions: Mapping[str, Any]
    ) -> dict[str, Any]:
        """`uncertainties`, with those that the conditions have themselves, and with the day's own rows."""
        errors = self.uncertainties(take_errors(conditions, u)[1], **conditions)
        return errors | {"extra": errors.get("extra", {}) | OwnRows(extra).inputs}

    def generate(
        self,
        pieces: str | Sequence[str] | Sequence[int] = "",
        *,
        trim: float = 0.0,
        u: Mapping[str, Uncertainty] | None = None,
        extra: Mapping[str, Any] | None = None,
        **conditions: Any,
    ) -> balance.Generated | loading.Marked:
        """The pressure from pieces by name, such as "5-1+2-1", with its corrections and its budget."""
        if self.mass_set.marked:
            self._check_no_trim(bool(trim))
            tester = self.tester(**_plain(conditions))
            return tester.generate(pieces, **self._errors(u, extra, conditions))
        setup, masses = self.setup(**_plain(conditions)), self.masses()
        return loading.generate(setup, masses=masses, pieces=pieces, trim=trim, **self._errors(u, extra, conditions))

    def table(
        self,
        targets: ArrayLike,
        *,
        strategy: str | None = None,
        u: Mapping[str, Uncertainty] | None = None,
        extra: Mapping[str, Any] | None = None,
        **conditions: Any,
    ) -> list[loading.Step]:
        """The load for each target, with its U. The strategy is by default "trim", where trim is possible."""
        if self.mass_set.marked:
            self._check_no_trim(strategy not in (None, "nearest"))
            return self.tester(**_plain(conditions)).table(targets=targets, **self._errors(u, extra, conditions))
        setup, masses = self.setup(**_plain(conditions)), self.masses()
        errors = self._errors(u, extra, conditions)
        return loading.table(setup, targets=targets, masses=masses, strategy=strategy or "trim", **errors)

    def _check_no_trim(self, wanted: bool) -> None:
        if wanted:
            raise InputError(f"The {self.mass_set.title} is marked only in pressure, so it cannot be trimmed.")

    def cross_float(
        self,
        sheet: Mapping[str, Any],
        *,
        piston: PistonCylinder,
        mass_set: MassSet,
        head: float,
        u: Mapping[str, Uncertainty] | None = None,
        extra: Mapping[str, Any] | None = None,
        **conditions: Any,
    ) -> calibration.Areas:
        """The areas of another piston, loaded from its own mass set, against this balance as the reference.

        `sheet` is a table in the layout "bench_sheet", and `head` this balance's height above the other. The other
        piston needs its expansion and reference temperature. `u` has further uncertainties, by the names and in the
        units of `calibration.cross_float`; but that of gravity is in m/s², as in the other methods here. One that a
        record has too takes the place of the record's.
        """
        piston.require("expansion", "reference_temperature")
        if "pieces" not in sheet or "reference_pieces" not in sheet:
            raise InputError("The bench sheet must name the pieces on both balances.")
        if piston.fluid not in (None, self.piston.fluid) and self.piston.fluid:
            raise InputError(
                f"The reference runs on {self.piston.fluid} and the gauge on {piston.fluid}; both need one fluid."
            )
        gauge = Balance(piston=piston, mass_set=mass_set, site=self.site)
        for name in (*_AIR, "air_density"):
            if np.size(sheet.get(name, ())):
                conditions[name] = np.ravel(sheet[name])[0]  # each row's own takes its place
        conditions["head"] = head
        setup = self.setup(temperature=self.piston.reference_temperature or 0.0, **_plain(conditions))
        u = dict(u or {})
        given = self._errors({name: u.pop(name) for name in ("gravity", "head") if name in u}, extra, conditions)
        _warn_of_unknown(mass_set, [])
        self.piston.warn_of_corrections([mass_set])
        known = {f"reference_{name}" if name in _PISTON else name: size for name, size in given["u"].items()}
        for name, value, unit in (("reference_area", setup.area, "m²"), ("gravity", setup.gravity, "m/s²")):
            if name in known:  # which `calibration.cross_float` takes as a share
                dof = given["area_dof"] if name == "reference_area" else math.inf
                known[name] = error_of(known[name], name.replace("_", " "), value, unit=unit, dof=dof)
        named = f"cross-float of “{piston.name}”" if piston.name else "cross-float"
        return calibration.cross_float(
            reference=setup,
            reference_masses=self.masses(),
            masses=gauge.masses(),
            area_temperature=piston.reference_temperature,
            **piston.given("expansion", "submerged_volume"),
            **sheet,
            u=known | piston.uncertainties("expansion", "submerged_volume") | u,
            correlations={(f"reference_{a}", f"reference_{b}"): r for (a, b), r in given["correlations"].items()},
            area_dof=given["area_dof"],
            extra=given["extra"],
            stated_in=(f"{self.piston.id} {piston.id}", named),
        )


def _plain(conditions: Mapping[str, Any]) -> dict[str, Any]:
    return {**conditions, **take_errors(conditions, None)[0]}


def _warn_of_unknown(pieces: MassSet, names: list[str]) -> None:
    """Of the uncertainties that usually lead a budget: those of the masses, and of the named quantities."""
    lacking = [balance.label(name) for name in names]
    if not (pieces.marked or "u_mass" in (pieces.pieces or ()) or pieces.relative_u_mass is not None):
        lacking.append(pieces.title)
    if lacking:
        check.warn(f"The budget is incomplete. No uncertainty is given for: {'; '.join(lacking)}.")


def _usual_air(conditions: Mapping[str, Any]) -> list[str]:
    """What the conditions leave to the site's usual air."""
    needless = conditions.get("mode") == "absolute" or conditions.get("air_density") is not None
    return [] if needless else [name for name in _AIR if name not in conditions]
