"""The pressure calculator: its tabs."""

import re
from collections.abc import Sequence

from pgnb import InputError, loading
from pgnb.tables import SHOWN, parse_list
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Bars, Item, Outcome, Plot, Series, Sheet, fixed, number, show
from pgnb_widgets._panels.pressure.computation import PressureCase, listed
from pgnb_widgets._panels.pressure.inputs import LOADING

MOST_TARGETS = 100


class PressureViews(PressureCase):
    @tab("Corrections")
    def corrections(self) -> Sequence[Item]:
        r, rows, level = self.result, [], 0.0
        for name, change in r.corrections.items():
            size = change / r.nominal * 1e6
            if name in self.setup.without:
                rows.append(
                    (
                        f"{name}: off",
                        level,
                        level,
                        f"leaves {fixed(r.errors[name] / r.nominal * 1e6, 1, sign=True)} ppm",
                    )
                )
            elif abs(size) > 1e-6:
                rows.append((name, level, level + size, f"{fixed(size, 1, sign=True)} ppm"))
            level += size
        rows.append(("all together", 0, level, f"{fixed(level, 1, sign=True)} ppm"))
        masses, density, scale = self._masses(), r.budget["mass_density"].input.value, SHOWN[self.unit].factor
        p = self.setup.pressure(mass=masses, mass_density=density)
        series = [
            Series(p / scale, c.ppm(p / masses, r.nominal / r.mass).round(3), ghost=True),
            Series(r.pressure / scale, level, "this load", c.ORANGE, "points"),
        ]
        return [
            Plot(
                "All corrections together, at other loads",
                f"pressure ({self.unit})",
                "ppm from m gₙ/A₀",
                series,
                y_span=2,
            ),
            Bars(f"From m gₙ/A₀ = {show(r.nominal, self.unit, 7)}, step by step", rows, "correction (ppm)"),
        ]

    @tab("Uncertainty")
    def ranked(self) -> Sequence[Item]:
        r, scale = self.result, SHOWN[self.unit].factor
        budgets = r.budget.sweep("mass", self._masses()[[0, 3, 7, 12, 18, 23]])
        series = [
            Series([b.value / scale for b in budgets], [abs(b.expanded / b.value) * 1e6 for b in budgets], ghost=True),
            Series(r.pressure / scale, abs(r.budget.expanded / r.pressure) * 1e6, "this load", c.ORANGE, "points"),
        ]
        return [
            Plot("Expanded uncertainty at other loads", f"pressure ({self.unit})", "U/p (ppm)", series, y_span=1),
            c.ranking(Outcome("p", r.budget, "ppm", abs(r.pressure) * 1e-6), 11),
        ]

    @tab(LOADING)
    def table(self) -> Sequence[Item]:
        targets, scale = parse_list(self.targets), SHOWN[self.target_unit]
        if not 0 < len(targets) <= MOST_TARGETS:
            raise InputError(f"The loading table takes from 1 to {MOST_TARGETS} targets, and there are {len(targets)}.")
        rows = []
        for target in targets:
            try:
                load = loading.choose(self.setup, target=scale.to_si(target), **self._stock())
                given = (number(scale.from_si(p), 8) for p in (load.pressure, load.pressure_without_trim))
                rows.append(
                    (
                        listed(load) + " (no closer load, so much trim)" * (load.trim > 0.101),
                        number(target, 8),
                        number(load.trim * 1e3, 7),
                        *given,
                    )
                )
            except InputError as error:
                words = re.sub(r"([-+.e\d]+) Pa", lambda pa: show(float(pa[1]), self.target_unit, 6), str(error))
                rows.append((words, number(target, 8), "–", "–", "–"))
        header = (
            "pieces to load",
            f"target ({self.target_unit})",
            "trim (g)",
            f"gives ({self.target_unit})",
            f"without trim ({self.target_unit})",
        )
        return [Sheet(f"Loads from the mass set ({self.mass_set.origin})", header, rows)]
