"""Vijayakumar et al."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pgnb import fpg
from pgnb.published import _constants as paper
from pgnb.published._data import table
from pgnb.published._recomputed import Line


def lines() -> Iterator[Line]:
    rounding = "The rows are printed to three digits."
    rows = table("fpg_area")
    by_products = fpg.evaluate(rows, method="area", sensitivities="stated").budget.u
    yield Line("Area, u from the printed u and sensitivities (m²)", "9.67e-9", by_products, rounding)
    summed = {"name": rows["name"], "dof": rows["dof"], "u": np.sqrt(paper.FPG_AREA_VARIANCES)}
    area = fpg.evaluate(summed, method="area", sensitivities="stated").budget
    yield Line("Area, u from the printed variances (m²)", "9.67e-9", area.u)
    yield Line("Area, ν_eff", "74", area.dof, rounding, "73.4")
    yield Line("Area, k", "2.025", area.k, "2.025 belongs to ν = 100.", "2.035")
    yield Line("Area, U (ppm)", "19.98", area.expanded / area.value * 1e6, "Follows from k.", "20.07")
    for method, mode, a, b, dof, k in (
        ("theoretical", "absolute", "0.0084", "24.2", "3.62e4", "2"),
        ("theoretical", "gauge", "0.0076", "24.4", "1.16e4", "2"),
        ("comparison", "absolute", "0.0113", "24.8", "18", "2.15"),
        ("comparison", "gauge", "0.013", "25.4", "24", "2.11"),
    ):
        result = fpg.evaluate(table(f"fpg_{method}_{mode}"), method=method, sensitivities="stated")
        name = f"{method.capitalize()}, {mode}"
        line = Line(f"{name}, constant part of U (Pa)", a, result.statement.a)
        if a == "0.0076":
            line = replace(line, reason="The printed total leaves out row 15, the manometer's resolution.")
        yield line
        yield Line(f"{name}, relative part of U (ppm)", b, result.statement.b * 1e6, rounding)
        yield Line(f"{name}, ν_eff", dof, result.budget.dof, rounding)
        yield Line(f"{name}, k", k, result.budget.k)
