"""Welch et al."""

import math
from collections.abc import Iterator

from pgnb.published import _constants as paper
from pgnb.published._data import printed
from pgnb.published._recomputed import Line


def lines() -> Iterator[Line]:
    budget = paper.welch_budget()
    for row, text in zip(budget.rows, printed("welch_2")["contribution (ppm)"], strict=True):
        name = f"Table 2, {row.name.replace('_', ' ')} (ppm, 3σ)"
        yield Line(name, text, 3e6 * row.contribution / budget.value, "The paper rounds its sensitivities.")
    systematic = 3e6 * budget.u / budget.value
    yield Line("Table 2, sum (ppm, 3σ)", "2.40", systematic)
    for (gauge, (_, scatter, _)), text in zip(paper.WELCH_GAUGES.items(), ("3.05", "4.18"), strict=True):
        yield Line(f"Total, {gauge} (ppm, 3σ)", text, math.hypot(systematic, scatter * 1e6))
