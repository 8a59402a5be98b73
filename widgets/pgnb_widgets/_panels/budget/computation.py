"""The budget builder: what it computes."""

from collections.abc import Sequence
from dataclasses import replace

from pgnb import InputError, checks, gum, tables
from pgnb.gum import FUNCTIONS, plain_name
from pgnb_widgets._model.content import Answer, Outcome, fixed, number
from pgnb_widgets._model.own_rows import RowCase
from pgnb_widgets._panels.budget.inputs import MOST_ROWS, BudgetInputs, row_names


class BudgetCase(BudgetInputs, RowCase[gum.Budget]):
    printed = "result"
    notes = (
        (
            f"Write * to multiply and ^ for a power. The functions are {', '.join(FUNCTIONS)}; pi is known. The text is"
            " parsed, never run."
        ),
        (
            "Values enter the equation in coherent SI units, and a bare number is in those too. °C stays °C and °F"
            " becomes °C, so t - 20 works. Angles enter in radians, and rpm in rad/s."
        ),
        (
            "An uncertainty of temperature takes no offset. Write Δ°C, Δ°F or ΔK for a value or a result that is a"
            " difference. Mark a pressure as gauge or absolute, as in psig or kPa(a), and a warning comes if they mix."
        ),
        "A value or a u may be typed with its unit, and a u as a share or with its k: 0.05 %, or 4 mg, k = 2.",
        "A row stays in the table when its name leaves the equation, and comes back into use with it.",
        "Monte Carlo draws a normal input of finite ν from Student's t, so its u is larger than the first-order one.",
    )
    example_notes = (
        "The gauge block is example H.1 of JCGM 100. The pressure balance is an example with made-up values.",
    )

    def compute(self) -> gum.Budget:
        self.model = self.step("model", gum.Equation, self.equation)
        if max(self.rows.size, self.correlations.size) > MOST_ROWS:
            raise InputError(f"A table has more than {MOST_ROWS} rows.")
        names = row_names(self.rows)
        for name in set(self.model.names) - set(names):
            raise InputError(f"The table has no row for {name}.")
        self.idle = [name for name in names if name not in self.model.names]
        keep = [name in self.model.names for name in names]
        table = {key: values[keep] for key, values in self.rows.items()}
        inputs = dict(self.cached("inputs", tables.to_inputs, table))
        self.tabled = dict(inputs)  # as in the table, before any what-if
        exact = [name for name, used in zip(inputs, self.rows.used[keep], strict=True) if used and not inputs[name].u]
        if self.own and exact:
            checks.warn(f"U leaves out what has no uncertainty yet: {'; '.join(exact)}. Untick a row that is exact.")
        if self.factor != 1 and self.chosen in inputs:
            inputs[self.chosen] = replace(inputs[self.chosen], u=inputs[self.chosen].u * self.factor)
            checks.warn(f"What if: u({self.chosen}) is {self.factor:g} times the table's.")
        pairs: dict[tuple[str, str], float] = {}
        for first, second, r in zip(*self.correlations.values(), strict=True):
            pair = (plain_name(first), plain_name(second))
            for name in pair:
                checks.one_of("name in a correlation", name, names)
            if set(pair) <= inputs.keys() and pairs.setdefault(pair, float(r)) != r:
                raise InputError(f"The correlation of {first} and {second} is given twice, with different values.")
        result = self.step("result", gum.budget, self.model, inputs, correlations=pairs or None, coverage=self.coverage)
        if result.caution:
            checks.warn(result.caution)
        self.shown_unit = self.unit.strip() or self.cached("natural", tables.natural_unit, self.model, self.rows)
        self.scale, doubts = self.cached("unit", tables.result_unit, self.model, self.rows, self.shown_unit)
        for doubt in doubts:
            checks.warn(doubt)
        return result

    def answer(self) -> Answer:
        scale, r = self.scale, self.result
        outcome = Outcome(self.model.result, r, self.shown_unit, scale.factor, scale.offset)
        largest = max(r.rows, key=lambda row: row.contribution)
        figures = [
            ("Standard uncertainty", f"{number(outcome.size(r.u), 2)} {outcome.unit}"),
            ("Largest contribution", largest.name if largest.contribution else "none"),
        ]
        return Answer(outcome, figures)

    def budget_row(self, name: str) -> tuple[str, str | None]:
        return name, self.row_unit(name)

    def equations(self) -> Sequence[tuple[str, str]]:
        r, outcome = self.result, self.headline.outcome
        terms = " + ".join(f"{number(outcome.size(row.contribution), 2)}²" for row in r.rows)
        return [
            (
                self.equation,
                ", ".join(f"{row.name} = {number(row.input.value, 9)} {row.input.unit}".strip() for row in r.rows),
            ),
            (
                "u² = Σ (c_i u_i)² + 2 Σ r_ij c_i u_i c_j u_j",
                (
                    f"u² = {terms}{' + covariances' * bool(r.covariances)}, so u = {number(outcome.size(r.u))}"
                    f" {outcome.unit}"
                ),
            ),
            (
                "ν_eff = u⁴/Σ((c_i u_i)⁴/ν_i), and U = k u",
                f"ν = {number(r.dof)}, k = {fixed(r.k, 3)}, U = {number(outcome.size(r.expanded))} {outcome.unit}",
            ),
        ]
