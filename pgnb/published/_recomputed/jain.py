"""Jain et al."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pgnb import gum, heydemann_welch
from pgnb.published import _constants as paper
from pgnb.published._data import table
from pgnb.published._recomputed import Line


def lines() -> Iterator[Line]:
    fit = heydemann_welch.fit(**table("jain_1"))
    closing = np.array([item.n for item in fit.closing_pressures]) / 1e6
    refit = "Table 1 as printed gives this; the paper does not say how its lines were weighted."
    yield Line("Eq. 9, mean P_z (MPa)", "6.03", closing.mean(), refit)
    yield Line("Eq. 9, standard deviation (MPa)", "0.82", closing.std(ddof=1), refit)
    line = fit.closing_line()
    yield Line("Eq. 10, intercept (MPa)", "4.8", line.intercept.value / 1e6, refit)
    yield Line("Eq. 10, u(intercept) (MPa)", "0.2", line.intercept.u / 1e6)
    yield Line("Eq. 10, slope", "11.6", line.slope.value, refit)
    yield Line("Eq. 10, u(slope)", "2.1", line.slope.u, refit)
    assembly = paper.JAIN_ASSEMBLY
    yield Line("Eq. 11, slope, by the corrected Eq. 18", "2.4", assembly.elastic_slope.value)
    held = fit.closing_line(slope=gum.Input(2.4, 0.12))
    yield Line("Eq. 11, intercept (MPa)", "5.8", held.intercept.value / 1e6, refit, "5.73")
    for name, pair, value, u in (("intercept (MPa)", (4.8, 5.8), "5.3", "0.3"), ("slope", (2.4, 11.6), "7.0", "2.7")):
        yield Line(f"Eq. 12, {name}", value, gum.Input.from_limits(*pair).value)
        yield Line(f"Eq. 12, u of the {name}", u, gum.Input.from_limits(*pair).u)
    d = table("jain_2")["d"] * 1e12
    yield Line("Eq. 13, mean d (ppm/MPa)", "-3.84", d.mean(), "Cut short, not rounded.", "-3.846")
    reason = "Table 2 has a standard deviation of 0.047, and 0.009 for the mean; the print lies between."
    yield Line("Eq. 13, scatter of d (ppm/MPa)", "0.03", d.std(ddof=1), reason)
    yield Line(
        "Eq. 14, d from elasticity (ppm/MPa)",
        "-3.03",
        assembly.elastic_d.value * 1e12,
        "Half of the printed b_j.",
        "-3.05",
    )
    yield Line("Eq. 14, u(d) (ppm/MPa)", "0.15", assembly.elastic_d.u * 1e12)
    adopted = gum.Input.from_limits(-3.84, -3.03)
    yield Line("Eq. 15, adopted d (ppm/MPa)", "-3.44", adopted.value)
    yield Line(
        "Eq. 15, u(d) (ppm/MPa)",
        "0.30",
        adopted.u,
        "A rectangle between Eqs. 13 and 14 gives less; the print is cautious.",
        "0.234",
    )

    def at(pressure: float, **changes: gum.Input | float) -> heydemann_welch.Characterisation:
        return heydemann_welch.characterise(
            fall_rates=fit,
            assembly=replace(assembly, **changes),  # type: ignore[arg-type]
            d=paper.JAIN_D,
            closing_line=paper.JAIN_CLOSING_LINE,
            pressure=pressure,
            u_crevice=2.5e-6,
        )

    zero, low, high = at(0), at(35e3), at(175e3)
    rounding = "The diameters are rounded to 10 nm."
    yield Line(
        "Area at 20 °C (mm²)",
        "1961.0659",
        at(0, temperature=gum.Input(293.15, 0)).dimensional_area * 1e6,
        rounding,
        "1961.0657",
    )
    yield Line("Eq. 2, area at 23 °C (mm²)", "1961.1192", zero.dimensional_area * 1e6, rounding, "1961.1190")
    reason = "0.0041 is 2.1 ppm, where the text and Table 3 have 2.3 ppm."
    yield Line("Eq. 2, u(area) (mm²)", "0.0041", zero.dimensional_budget.u * 1e6, reason)
    yield Line(
        "Eq. 5, pressure coefficient (ppm/MPa)",
        "3.75",
        (high.dimensional_area / zero.dimensional_area - 1) / 175e3 * 1e12,
    )
    swollen = zero.curves(pressure=0, control_pressure=1e6)["dimensional_area"]
    yield Line("Eq. 5, control-pressure coefficient (ppm/MPa)", "3.05", (swollen / zero.dimensional_area - 1) * 1e6)
    yield Line("A₊ above the dimensional area at 35 kPa (ppm)", "4.6", (low.area / low.dimensional_area - 1) * 1e6)
    yield Line("A₊ above the dimensional area at 175 kPa (ppm)", "7", (high.area / high.dimensional_area - 1) * 1e6)
    reason = "The paper's range starts from its value at zero pressure."
    yield Line("A₊ above A₋ at 35 kPa (ppm)", "8", (low.area / low.area_minus - 1) * 1e6, reason)
    yield Line("A₊ above A₋ at 175 kPa (ppm)", "14", (high.area / high.area_minus - 1) * 1e6)

    dimensional = zero.dimensional_budget
    share = {row.name: row.contribution / dimensional.value * 1e6 for row in dimensional.rows}
    yield Line("Table 3, expansion (ppm)", "0.12", share["expansion"])
    yield Line("Table 3, temperature (ppm)", "0.45", share["temperature"])
    yield Line(
        "Table 3, dimensions, with the diameters fully correlated (ppm)", "2.3", dimensional.u / dimensional.value * 1e6
    )
    closing_budget = gum.budget(lambda d, p_z: d * p_z, {"d": gum.Input(3.98, 0.3), "p_z": gum.Input(6.0, 0.82)})
    yield Line("Table 3, d u(P_z), with its d of 3.98 (ppm)", "3.3", closing_budget["p_z"].contribution)
    yield Line("Table 3, P_z u(d) (ppm)", "1.8", closing_budget["d"].contribution)
    yield Line("Table 3, Heydemann-Welch (ppm)", "3.8", closing_budget.u, "The paper adds rounded terms.")
    independent = at(0, correlation=0.0).dimensional_budget
    combined = math.hypot(independent.u / independent.value * 1e6, 3.8)
    yield Line("Table 3, combined, with the diameters independent (ppm)", "4.2", combined)
    crevice = gum.Input.from_limits(-2.5, 2.5).u
    yield Line("Table 3, crevice effect (ppm)", "1.44", crevice)
    yield Line("Table 3, total (ppm)", "4.4", math.hypot(combined, crevice))
    apart = [(one.gap - one.dimensional_gap) / assembly.radius * 1e6 for one in (zero, high)]
    yield Line("Eq. 22, difference of h/R at zero (ppm)", "4.1", apart[0], rounding)
    yield Line("Eq. 22, its slope, by the corrected Eq. 18 (ppm/MPa)", "17", (apart[1] - apart[0]) / 0.175)
    yield Line("Eq. 22, u at zero (ppm)", "3.3", zero.u_combined * 1e6)
    chord = "The print is a straight line for a curve, whose slope runs from {} over the range."
    yield Line(
        "Eq. 22, slope of u (ppm/MPa)",
        "7.4",
        (high.u_combined - zero.u_combined) / 0.175e-6,
        chord.format("6.8 to 8.3"),
    )
    yield Line("Eq. 23, u at zero, with the whole 2.5 ppm crevice effect (ppm)", "4.1", zero.u_total * 1e6)
    yield Line(
        "Eq. 23, slope of u (ppm/MPa)", "6.8", (high.u_total - zero.u_total) / 0.175e-6, chord.format("5.4 to 7.3")
    )
