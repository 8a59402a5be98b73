"""A budget as tables, in the user's words and units."""

import math
import re
from collections.abc import Callable, Sequence

from pgnb import gum
from pgnb.tables import SHOWN
from pgnb_widgets._model.content import Outcome, Sheet, fixed, number

_MOST_COVARIANCES = 12
Describe = Callable[[str], tuple[str, str | None]]
"""Gives a row's words and unit, as `Case.budget_row` does."""


def restated(item: gum.Input, unit: str | None) -> tuple[float, float, str]:
    """An input's value in `unit`, the size of that unit in SI, and its name. A unit that does not suit is not used."""
    if item.unit == "relative":
        return item.value * 1e6, 1e-6, "ppm"
    if unit is None or unit not in SHOWN or SHOWN[unit].si != item.unit or (SHOWN[unit].offset and item.value < 100):
        return item.value, 1.0, item.unit  # in the last case, an error of temperature
    return SHOWN[unit].from_si(item.value), SHOWN[unit].factor, unit


def _dof(dof: float) -> str:
    return number(math.inf if dof > 1e7 else dof)


def budget_sheets(outcome: Outcome, describe: Describe) -> list[Sheet]:
    budget, unit = outcome.budget, f" ({outcome.unit})" if outcome.unit else ""

    def share(variance: float) -> str:
        return fixed(100 * variance / budget.u / budget.u, 1) if budget.u else "–"

    rows: list[Sequence[str]] = []
    for row in budget.rows:
        item, (words, wanted) = row.input, describe(row.name)
        is_result = math.isclose(item.value, budget.value, rel_tol=1e-3)  # as the row of a fit is
        value, size, shown = restated(item, outcome.unit if wanted is None and is_result and item.value else wanted)
        stated = (number(value, 9), number(item.u / size), shown, item.distribution, item.kind, _dof(item.dof))
        effect = (number(outcome.size(row.sensitivity * size), 4), number(outcome.size(row.contribution)))
        rows.append((words, *stated, *effect, share(row.contribution**2)))
    pairs = list(budget.covariances.items())
    if len(pairs) > _MOST_COVARIANCES:  # as where an area was calibrated with each of the pieces
        pairs.sort(key=lambda pair: -abs(pair[1]))
    for (a, b), term in pairs[:_MOST_COVARIANCES]:
        r = budget.correlations.get((a, b), budget.correlations.get((b, a), 0.0))
        rows.append((f"covariance of {describe(a)[0]} and {describe(b)[0]}, r = {fixed(r, 3)}", *[""] * 8, share(term)))
    if rest := pairs[_MOST_COVARIANCES:]:
        rows.append((f"{len(rest)} more covariances", *[""] * 8, share(sum(term for _, term in rest))))
    rows.append(("combined", *[""] * 5, _dof(budget.dof), "", number(outcome.size(budget.u)), share(budget.u**2)))
    ends = (f"contribution{unit}", "share of u² (%)")
    sensitivity = f"sensitivity ({outcome.unit or '1'} per unit)"
    header = ("input", "value", "u", "unit", "distribution", "type", "ν", sensitivity, *ends)
    sheets = [Sheet(f"Budget of {outcome.name}", header, rows)]
    sources = budget.by_source()
    if len(sources) < len(budget.rows):
        named = {name: describe(name)[0] if name in budget.inputs else name for name in sources}
        if any(words != name and words[:1].isupper() for name, words in named.items()):  # as the fields' titles are
            named = {name: re.sub(r"^[a-z](?=[a-z]{2})", lambda m: m[0].upper(), text) for name, text in named.items()}
        grouped = [(named[name], number(outcome.size(u)), share(u * u)) for name, u in sources.items()]
        if abs(between := budget.u**2 - sum(u * u for u in sources.values())) > 5e-4 * budget.u**2:
            grouped.append(("covariances between them", "", share(between)))
        sheets.append(Sheet("By source", ("source", *ends), grouped))
    return sheets
