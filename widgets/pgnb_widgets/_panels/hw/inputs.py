"""The Heydemann-Welch fitter: its inputs."""

from typing import Any

from pgnb import gases, published
from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

ROUND = "Out of round"

_WAYS = {"measured": "as measured", "elasticity": "from elasticity", "adopted": "as adopted"}
_A, _LINE, _D = published.JAIN_ASSEMBLY, published.JAIN_CLOSING_LINE, published.JAIN_D
_ADOPTED, _PARTS, _FLOW = "Adopted values", "Piston and cylinder", "Flow and capacitance"


def _uneven(panel: Any) -> bool:
    return panel.view == ROUND


class HWInputs(Inputs):
    control_pressure = Number(
        "Control pressure", "P_j", 0, "kPa", "Swells the piston and narrows the gap.", Slide(0, 2000, 10, follow=True)
    )
    pressure = Number(
        "Pressure",
        "P",
        105,
        "kPa",
        "The pressure that the gauge generates, above ambient.",
        Slide(0, 200, 1, follow=True),
        least=0,
    )
    closing_from = Choice(
        "Closing pressure P_z",
        _WAYS,
        "The line through the measured values, the same with its slope from elasticity, or the adopted line.",
    )
    d_from = Choice("Coefficient d", _WAYS, "The mean of the table, −b_j/2, or the adopted value.")
    correlated = Switch("The two diameters are fully correlated", True, "True if one instrument measured both.")
    fall_rates = Table(
        "Fall rates",
        Rows.printed("fall_rates", "jain_1", "Jain et al., Table 1"),
        "For your own gauge, set its dimensions under “Piston and cylinder” too.",
    )
    d_values = Table(
        "Values of d",
        Rows.printed("d_values", "jain_2", "Jain et al., Table 2"),
        "d is negative: 1 ppm/MPa is 10⁻¹²/Pa.",
    )

    eccentricity = Number(
        "Offset of the piston",
        "e",
        0,
        "%",
        "How far the piston is off centre, as a share of the mean gap.",
        Slide(0, 90, 1),
        least=-99,
        most=99,
        when=_uneven,
    )
    ovality = Number(
        "Ovality of the bore",
        "o",
        60,
        "%",
        "The bore's departure from round, as a share of the mean gap.",
        Slide(0, 90, 1),
        least=-99,
        most=99,
        when=_uneven,
    )
    closure = Number(
        "Gap closed in the experiment",
        "s",
        30,
        "%",
        "How much of the mean gap the highest control pressure closes.",
        Slide(5, 90, 1),
        least=0.1,
        most=100,
        when=_uneven,
    )

    adopted_intercept = Number(
        "Closing pressure at no load",
        "P_z0",
        _LINE.intercept.value / 1e6,
        "MPa",
        "The intercept of Eq. 12.",
        group=_ADOPTED,
    )
    u_adopted_intercept = Uncertainty("that intercept", "P_z0", _LINE.intercept.u / 1e6, "MPa", group=_ADOPTED)
    adopted_slope = Number("Its slope", "dP_z/dP", _LINE.slope.value, "", "The slope of Eq. 12.", group=_ADOPTED)
    u_adopted_slope = Uncertainty("that slope", "dP_z/dP", _LINE.slope.u, "", group=_ADOPTED)
    adopted_d = Number("Coefficient", "d", _D.value * 1e12, "ppm/MPa", "Eq. 15.", group=_ADOPTED)
    u_adopted_d = Uncertainty("d", "d", _D.u * 1e12, "ppm/MPa", group=_ADOPTED)

    piston_diameter = Number("Piston diameter", "D_p", _A.piston_diameter.value * 1e3, "mm", "At 20 °C.", group=_PARTS)
    cylinder_diameter = Number(
        "Cylinder diameter", "D_c", _A.cylinder_diameter.value * 1e3, "mm", "Of the bore, at 20 °C.", group=_PARTS
    )
    b_p = Number(
        "Piston coefficient",
        "b_p",
        _A.b_p.value * 1e12,
        "ppm/MPa",
        "The change of the piston's area with pressure.",
        group=_PARTS,
    )
    b_c = Number(
        "Cylinder coefficient",
        "b_c",
        _A.b_c.value * 1e12,
        "ppm/MPa",
        "The change of the bore's area with pressure.",
        group=_PARTS,
    )
    b_j = Number(
        "Control coefficient",
        "b_j",
        _A.b_j.value * 1e12,
        "ppm/MPa",
        "The change of the piston's area with control pressure.",
        group=_PARTS,
    )
    expansion = Number(
        "Expansion of the area",
        "α",
        _A.expansion.value * 1e6,
        "ppm/K",
        "The sum of both parts' linear coefficients.",
        group=_PARTS,
    )
    temperature = Number("Temperature", "t", 23, "°C", "The temperature at which the areas are stated.", group=_PARTS)

    length = Number("Engagement length", "L", paper.JAIN_LENGTH * 1e3, "mm", "The length of the gap.", group=_FLOW)
    gas = Choice("Gas", gases.NAMES, "The gas in which the fall rates were measured.", group=_FLOW)
    viscosity = Number(
        "Viscosity", "η", paper.JAIN_VISCOSITY * 1e6, "µPa s", "Of that gas. It follows a change of gas.", group=_FLOW
    )
    accommodation = Number(
        "Accommodation", "α_t", 0.9, "", "The share of molecules that leave the wall at random.", group=_FLOW
    )
    least_capacitance = Number(
        "Least capacitance", "C", 100, "nF", "Between piston and cylinder. The paper prints only a range.", group=_FLOW
    )
    greatest_capacitance = Number("Greatest capacitance", "C", 160, "nF", "Between piston and cylinder.", group=_FLOW)

    u_piston_diameter = Uncertainty("piston diameter", "D_p", round(_A.piston_diameter.u * 1e9, 3), "nm")
    u_cylinder_diameter = Uncertainty("cylinder diameter", "D_c", round(_A.cylinder_diameter.u * 1e9, 3), "nm")
    u_b_p = Uncertainty("piston coefficient", "b_p", _A.b_p.u * 1e12, "ppm/MPa")
    u_b_c = Uncertainty("cylinder coefficient", "b_c", _A.b_c.u * 1e12, "ppm/MPa")
    u_b_j = Uncertainty("control coefficient", "b_j", _A.b_j.u * 1e12, "ppm/MPa")
    u_expansion = Uncertainty("expansion", "α", _A.expansion.u * 1e6, "ppm/K")
    u_temperature = Uncertainty("temperature", "t", _A.temperature.u, "K")
    u_crevice = Uncertainty("crevice effect", "A", 2.5, "ppm", "Eq. 23 adds the whole 2.5 ppm; Table 3 has 1.44.")
