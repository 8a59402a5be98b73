"""The pressure calculator: its tabs."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pgnb import Array, InputError, balance, gum, loading
from pgnb.tables import SHOWN
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Bars, Embed, Item, Outcome, Plot, Series, Sheet, fixed, number
from pgnb_widgets._model.messages import restated, spoken_in
from pgnb_widgets._model.sketch import Sketch
from pgnb_widgets._panels.pressure.computation import PressureCase
from pgnb_widgets._panels.pressure.inputs import PressureInputs
from pgnb_widgets._panels.pressure.pieces import box_of
from pgnb_widgets._panels.pressure.pressures import read_targets
from pgnb_widgets._panels.pressure.sketch import sketch
from pgnb_widgets._panels.pressure.use import LOADING

PIECES, MOST_TARGETS = "Pieces", 100
_USUAL_LOADS = (1.0, 40.0)  # kg


def _corrected(setup: balance.Setup, ends: tuple[float, float], density: float) -> tuple[Array, Array]:
    """The pressure over a range of loads, and all its corrections together in ppm."""
    masses = np.geomspace(*ends, 24)
    p = setup.pressure(mass=masses, mass_density=density)
    return p, c.ppm(p / masses, balance.STANDARD_GRAVITY / setup.area).round(3)


def _swept(budget: gum.Budget, name: str, ends: tuple[float, float]) -> tuple[Array, Array]:
    """The pressure over a range of loads, and its U in ppm."""
    budgets = budget.sweep(name, np.geomspace(*ends, 8))
    return np.array([b.value for b in budgets]), np.array([abs(b.expanded / b.value) * 1e6 for b in budgets])


def _swept_total(setup: balance.Setup, ends: tuple[float, float], share: float, **more: Any) -> tuple[Array, Array]:
    return _swept(balance.generate(setup, mass=ends[0], **{"u_mass": share * ends[0], **more}).budget, "mass", ends)


class PressureViews(PressureCase):
    def sketch(self) -> Sketch:
        return sketch(self)

    def _ends(self) -> tuple[float, float]:
        """A range of loads, in kg or as marked. It stays put under a slider, since moving an axis is slow."""
        load = self.result.nominal if self.marked else self.result.mass
        if self.load_from == "total":
            top = float(10 ** np.ceil(np.log10(load * 1.001)))
            return _USUAL_LOADS if _USUAL_LOADS[0] <= load <= _USUAL_LOADS[1] else (top / 20, top)
        sizes, piston = self.box.sizes, self.piston_added and self.piston_mass
        top = float(sizes.sum()) + piston
        return min(max(float(sizes[self.box.always].sum()) + piston, top / 40), top / 2, load), max(top, load)

    def _at_other_loads(self, title: str, label: str, curve: tuple[Array, Array], here: float, span: float) -> Plot:
        scale = SHOWN[self.target_unit].factor
        series = [
            Series([float(f"{p / scale:.3g}") for p in curve[0]], curve[1], ghost=True),  # rounded, to hold the axis
            Series(self.result.pressure / scale, here, "this load", c.ORANGE, "points"),
        ]
        return Plot(title, f"pressure ({self.target_unit})", label, series, y_span=span)

    @property
    def _start(self) -> str:
        return f"{'the markings' if self.marked else 'm gₙ/A₀'} = {self.in_unit(self.result.nominal, 7)}"

    @tab("Corrections")
    def corrections(self) -> Sequence[Item]:
        r, rows, level = self.result, [], 0.0
        for name, change in r.corrections.items():
            size = change / r.nominal * 1e6
            if not self.marked and name in self.setup.without:
                left = fixed(r.errors[name] / r.nominal * 1e6, 1, sign=True)
                rows.append((f"{name}: off", level, level, f"leaves {left} ppm"))
            elif abs(size) > 1e-6:
                rows.append((name, level, level + size, f"{fixed(size, 1, sign=True)} ppm"))
            level += size
        rows.append(("all together", 0, level, f"{fixed(level, 1, sign=True)} ppm"))
        bars = Bars(f"From {self._start}, step by step", rows, "correction (ppm)")
        if self.marked:
            return [bars]
        with spoken_in(self.target_unit):
            curve = self.cached("corrected", _corrected, self.setup, self._ends(), r.budget["mass_density"].input.value)
        return [
            self._at_other_loads("All corrections together, at other loads", "ppm from m gₙ/A₀", curve, level, 2),
            bars,
        ]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        r = self.result
        with spoken_in(self.target_unit):
            if self.load_from == "total":
                curve = self.cached(
                    "swept", _swept_total, self.setup, self._ends(), self.u_mass, **self.total, **self.errors
                )
            else:
                curve = _swept(r.budget, "markings" if self.marked else "mass", self._ends())
        here = abs(r.budget.expanded / r.pressure) * 1e6
        return [
            self._at_other_loads("Expanded uncertainty at other loads", "U/p (ppm)", curve, here, 1),
            c.ranking(Outcome("p", r.budget, "ppm", abs(r.pressure) * 1e-6), 11),
            *self.by_first_sources(),
        ]

    @tab(LOADING)
    def table(self) -> Sequence[Item]:
        if not self.given(PressureInputs.targets):
            return ["Type the pressures that you want under “Targets for the table”."]
        unit = self.target_unit
        targets, notes = read_targets(self.targets, unit, self.pressure_kind)
        if not 0 < len(targets) <= MOST_TARGETS:
            raise InputError(f"The loading table takes from 1 to {MOST_TARGETS} targets, and there are {len(targets)}.")
        with spoken_in(unit):
            steps = self._steps(targets)
        trimmed = not self.marked and self.strategy == "trim"
        marks = any(step.load and step.load.marked_pressure for step in steps)
        header = ["pieces, in stacking order", f"target ({unit})", *[f"marked ({unit})"] * marks]
        header += [*["trim (g)"] * trimmed, f"gives ({unit})", f"U ({unit})", "k"]
        header.append(f"{'without trim' if trimmed else 'off target'} ({unit})")
        rows = []
        for step in steps:
            target, load = self._cell(step.target), step.load
            if load is None:
                rows.append([restated(step.note, unit), target, *["–"] * (len(header) - 2)])
                continue
            names = (", ".join(load.pieces) or "none") + " (no closer load, so much trim)" * (load.trim > 0.101)
            last = self._cell(load.pressure_without_trim) if trimmed else self._cell(load.pressure - step.target, 3)
            row = [names, target, *[self._cell(load.marked_pressure)] * marks, *[number(load.trim * 1e3, 7)] * trimmed]
            rows.append([*row, self._cell(load.pressure), self._cell(step.expanded, 2), fixed(step.k or 0, 2), last])
            notes += [restated(step.note, unit)] * (bool(step.note) and load.trim <= 0.101)
        if any(step.load and step.load.trim > 0.101 for step in steps):
            notes.append("To avoid much trim, reach the targets by “nearest load, no trim”.")
        always = [f"piston ({c.show(self.piston_mass, 'kg', 8)})"] if self.piston_added else []
        always += [self.stock["name"][row] for row in self.box.always]
        remark = f"Always on, and not listed above: {', '.join(always)}. U is for 95.45 % coverage. "
        remark += self.unticked() * (self.load_from != "pieces")
        title = f"Loads for {self.pressure_kind} pressures ({self.stock.origin})"
        return [Sheet(title, header, rows), remark.strip(), *dict.fromkeys(notes)]

    def _cell(self, pressure: float | None, digits: int = 8) -> str:
        return "–" if pressure is None else number(SHOWN[self.target_unit].from_si(pressure), digits)

    def _steps(self, targets: list[float]) -> list[loading.Step]:
        """Where the ticks say what is on now, the table still draws on the whole set."""
        table = dict(self.stock)
        if self.load_from == "pieces":
            table["used"] = np.isin(np.arange(self.stock.size), [*self.box.always, *box_of(self.stock).free])
        if self.marked:
            return loading.Tester(weights=table, **self.conditions).table(targets=targets, **self.errors)
        masses = loading.Masses(mass_set=table, **self.beside_the_table())
        how: dict[str, Any] = {"strategy": self.strategy, "trim_step": self.trim_step}
        return loading.table(self.setup, targets=targets, masses=masses, **how, **self.errors)

    @tab(PIECES, when=lambda p: p.load_from != "total")
    def ticks(self) -> Sequence[Item]:
        meaning = "is on" if self.load_from == "pieces" else "may be chosen"
        return [
            Embed(self.table_name),
            f"Tick “used” for each piece that {meaning}. Pieces that are always on stay ticked.",
        ]

    def _load_sheet(self) -> Sheet:
        def size(value: float) -> str:
            return self._cell(value) if self.marked else number(value, 10)

        column, always = self.box.sizes, self.box.always
        rows = [("piston", size(self.piston_mass), "yes")] if self.piston_added else []
        rows += [(self.stock["name"][row], size(column[row]), "yes" * (row in always)) for row in self.stack()]
        rows += [("trim", size(self.added_trim), "")] if not self.marked and self.added_trim else []
        heading = f"marked ({self.target_unit})" if self.marked else "mass as stated (kg)"
        return Sheet("The load, in stacking order", ("piece", heading, "always on"), rows)

    def reported(self) -> Sequence[Item]:
        r = self.result
        rows = [
            (name, self._cell(change, 5), fixed(change / r.nominal * 1e6, 1, sign=True))
            for name, change in r.corrections.items()
            if abs(change) > 1e-12 * r.nominal
        ]
        items: list[Item] = [] if self.load_from == "total" else [self._load_sheet()]
        items.append(
            Sheet(f"Corrections, from {self._start}", ("correction", f"size ({self.target_unit})", "size (ppm)"), rows)
        )
        if self.given(PressureInputs.targets) and (
            self.load_from != "total" or self.state.origins["mass_set"] != "example"
        ):
            with suppress(InputError):  # the tab says what the table lacks; the result stands without it
                items += self.items(LOADING)
        return [*items, *self.items("Uncertainty")[:1]]
