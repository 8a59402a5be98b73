"""The budget builder: its tabs."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pgnb import Array, InputError, checks, gum, tables
from pgnb_widgets._model import content as c
from pgnb_widgets._model.case import tab
from pgnb_widgets._model.content import Embed, Item, Plot, Series
from pgnb_widgets._panels.budget.computation import BudgetCase
from pgnb_widgets._panels.budget.inputs import INPUTS, SWEEP


def _swept(
    model: gum.Equation, inputs: Mapping[str, gum.Input], pairs: Any, coverage: float, name: str, values: Array
) -> list[gum.Budget | None]:
    """The budget at each value of one input; None where the equation has no value."""
    budgets: list[gum.Budget | None] = [None] * len(values)
    for i, value in enumerate(values.tolist()):
        with suppress(InputError):
            moved = {**inputs, name: inputs[name].at(value)}
            budgets[i] = gum.budget(model, moved, correlations=pairs, coverage=coverage)
    return budgets


class BudgetViews(BudgetCase):
    @tab(SWEEP)
    def sweep(self) -> Sequence[Item]:
        r, outcome = self.result, self.headline.outcome
        checks.one_of("chosen input", self.chosen, r.inputs)
        unit = self.row_unit(self.chosen)
        scale, x = tables.coherent(unit), np.linspace(self.sweep_from, self.sweep_to, 21)
        problem = (self.model, self.tabled, r.correlations, r.coverage)
        budgets = self.cached("sweep", _swept, *problem, self.chosen, scale.to_si(x))
        expanded = np.array(
            [b.with_u(self.chosen, b.inputs[self.chosen].u * self.factor).expanded if b else np.nan for b in budgets]
        )
        here = Series(
            scale.from_si(r[self.chosen].input.value), outcome.size(r.expanded), "the table's value", c.ORANGE, "points"
        )
        labels = (f"{self.chosen} ({unit or 'no unit'})", f"U of {outcome.name} ({outcome.unit or 'no unit'})")
        series = [Series(x, outcome.size(expanded), ghost=True), here]
        return [
            Plot(f"Expanded uncertainty against {self.chosen}", *labels, series, y_span=outcome.size(r.expanded) / 50),
            c.ranking(outcome),
            f"Set each input's value and uncertainty in the “{INPUTS}” tab.",
        ]

    @tab(INPUTS)
    def table(self) -> Sequence[Item]:
        remarks = [f"Not in the equation, and so not in use: {', '.join(self.idle)}."] * bool(self.idle)
        return [Embed("rows"), c.ranking(self.headline.outcome, 4), *remarks]

    @tab("Correlations")
    def pairs(self) -> Sequence[Item]:
        return [Embed("correlations"), "Add a row for each correlated pair of inputs. Any other pair has r = 0."]

    @tab("Budget")
    def listed(self) -> Sequence[Item]:
        return self.budget_sheets()

    @tab("Monte Carlo")
    def check(self) -> Sequence[Item]:
        return [Embed("monte carlo")]

    def reported(self) -> Sequence[Item]:
        return [f"Measurement equation: {self.equation}", c.ranking(self.headline.outcome)]
