"""Bowers and Olson."""

from collections.abc import Iterator
from typing import Any

from pgnb import capacitance, elasticity, gases
from pgnb.published import _constants as paper
from pgnb.published._data import printed, table
from pgnb.published._recomputed import Line

_REPEATED = "Rounding. All twelve need a repeatability of 0.00064 C_T, where the text has 0.0064."


def lines() -> Iterator[Line]:
    yield Line("K at 100 kPa", "1.000535", gases.permittivity("N2", pressure=1e5))
    yield Line("K at 7 MPa", "1.037796", gases.permittivity("N2", pressure=7e6))
    carbide = elasticity.MATERIALS["tungsten carbide"]
    lame = elasticity.distortion(piston=carbide, cylinder=carbide, bore_radius=1, outer_radius=2)
    yield Line("b_p, for nominal E and ν chosen to give it (ppm/MPa)", "-0.286", lame.piston * 1e12)

    rows, text = table("bowers_1"), printed("bowers_1")
    for i, gauge in enumerate(rows["gauge"]):
        sizes: dict[str, Any] = {key: float(rows[key][i]) for key in ("capacitance", "stray", "diameter", "length")}
        ambient, sizes["uncertainties"] = paper.BOWERS_AMBIENT, capacitance.Uncertainties()
        result = capacitance.measure(**sizes, inlet_pressure=rows["pressure"][i] + ambient, outlet_pressure=ambient)
        at = f"{gauge} at {text['pressure (kPa)'][i]} kPa"
        pg35, pg37 = gauge == "PG35", gauge == "PG37"
        for name, heading, computed, reason in (
            ("C_g", "gap capacitance (pF)", result.gap_capacitance * 1e12, "C_T is rounded to 1 pF."),
            (
                "u(C_g)",
                "u gap capacitance (pF)",
                result.u_gap_capacitance * 1e12,
                "The stated terms give more, as they do for PG13."
                if pg35
                else "One value is printed for both pressures.",
            ),
            (
                "h",
                "gap (nm)",
                result.gap * 1e9,
                "Printed 2.1 % above what its own L, D and C give." if pg37 else "L is rounded to 0.1 mm.",
            ),
            ("u(h)", "u gap (nm)", result.budget.u * 1e9, "Rounding, and the 2.1 % in its h." if pg37 else _REPEATED),
        ):
            yield Line(f"{name}, {at} {heading[-4:]}", text[heading][i], computed, reason)

    text = printed("bowers_2")
    for i, gauge in enumerate(text["gauge"]):
        own = {key: values[rows["gauge"] == gauge] for key, values in rows.items()}
        fitted = capacitance.distortion(
            pressure=own["pressure"],
            capacitance=own["capacitance"],
            stray=own["stray"],
            diameter=own["diameter"][0],
            length=own["length"][0],
            piston_distortion=paper.BOWERS_B_P,
            uncertainties=capacitance.Uncertainties(),
        )
        top = float(text["full scale (kPa)"][i]) / 1e3
        for name, heading, computed in (
            ("b_h", "b_h (ppm/MPa)", fitted.b_h * 1e12),
            ("b₁", "b1 (ppm/MPa)", fitted.b1 * 1e12),
            ("u(b₁)", "u b1 (ppm/MPa)", fitted.u_b1 * 1e12),
            ("u(b₁)/b₁", "relative u b1", fitted.u_b1 / fitted.b1),
            ("b₁ p_max", "area change (ppm)", fitted.b1 * 1e12 * top),
        ):
            unit = heading[heading.find(" (") :] if "(" in heading else ""
            reason = "The paper fits more readings than the two that it prints."
            yield Line(f"{name}, {gauge}{unit}", text[heading][i], computed, reason)
        gaps = fitted.gaps
        if gauge in ("PG28", "PG35"):
            yield Line(
                f"Growth of the gap, {gauge} (%)", "0.3" if gauge == "PG28" else "10.3", 100 * (gaps[1] / gaps[0] - 1)
            )
