"""The Heydemann-Welch fitter: its inputs."""

from typing import Any

from pgnb import gases, laboratory, published
from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice, Options, Rule, Switch
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._panels.hw.ranges import closing_unit, covering, load_unit

ROUND = "Out of round"
FLOW = "Flow and capacitance"
BORE = "Bore and elasticity"
_PISTON = "Piston"

_A, _LINE, _D = published.JAIN_ASSEMBLY, published.JAIN_CLOSING_LINE, published.JAIN_D
_COEFFICIENT, _U_COEFFICIENT = (0.02, 100), (1e-4, 10)  # ppm/MPa


def of_jain(p: Any) -> bool:
    return not p.own and not p.fall_rates.is_simulated


def has_bore(p: Any) -> bool:
    """Whether the area also follows from dimensions."""
    return p.given(HWInputs.cylinder_diameter, HWInputs.b_c, HWInputs.b_j)


def _has(name: str) -> Rule[bool]:
    return lambda p: p.given(p.fields[name])


def _in_oil(p: Any) -> bool:
    return p.given(HWInputs.gas) and p.gas == "oil"


def _in_gas(p: Any) -> bool:
    return p.gas != "oil"


_UNEVEN: Options = {"setting": True, "when": lambda p: p.view == ROUND}
_ADOPTED: Options = {"when": lambda p: p.closing_from == "adopted"}
_GAS: Options = {"group": FLOW, "optional": True, "when": _in_gas}


class HWInputs(Inputs):
    gauge = Record(
        "Piston-cylinder", laboratory.PistonCylinder, "Gives the expansion, reference temperature and fluid."
    )
    design = Choice(
        "Design",
        {"jacket": "jacket on the cylinder", "piston": "swollen piston"},
        "Where the control pressure acts. A jacket lowers the area; a swollen piston raises it.",
        "piston",
        added=True,
    )
    control_pressure = Number(
        "Control pressure",
        "P_j",
        0,
        "kPa",
        "Narrows the gap. The area is stated at this value.",
        covering("control_pressure"),
        kind="gauge",
        working=load_unit,
        usual=(0, 1e6),
    )
    pressure = Number(
        "Pressure",
        "P",
        105,
        "kPa",
        "The pressure, above ambient, at which the area is stated.",
        covering("pressure"),
        least=0,
        kind="gauge",
        working=load_unit,
        usual=(0, 1e6),
    )
    working_unit = Choice(
        "Pressures in",
        {"": "kPa or MPa, to suit", **{unit: unit for unit in ("kPa", "MPa", "bar", "psi")}},
        "The unit of the fields, plots and report.",
        setting=True,
        added=True,
    )
    fall_rates = Table(
        "Fall rates",
        Rows.printed("fall_rates", "jain_1", "Jain et al., Table 1"),
        "Two loads or more, each at three control pressures or more.",
    )

    closing_from = Choice(
        "Closing pressure P_z",
        {"measured": "as measured", "elasticity": "from elasticity", "adopted": "as adopted"},
        "The line through the measured values, the same with its slope from elasticity, or a line that you type.",
        setting=True,
    )
    adopted_intercept = Number(
        "Closing pressure at no load",
        "P_z0",
        _LINE.intercept.value / 1e6,
        "MPa",
        "The adopted line's intercept.",
        usual=(0.1, 2000),
        kind="gauge",
        working=closing_unit,
        **_ADOPTED,
    )
    adopted_slope = Number(
        "Slope of the closing line",
        "dP_z/dP",
        _LINE.slope.value,
        "",
        "The adopted line's slope.",
        usual=(0.01, 50),
        **_ADOPTED,
    )
    d_from = Choice(
        "Source of d",
        {"measured": "mean of a table", "elasticity": "from elasticity", "adopted": "a stated value"},
        "The mean of the table “Values of d”, half of b_j, or a value that you type.",
        setting=True,
    )
    adopted_d = Number(
        "Coefficient",
        "d",
        _D.value * 1e12,
        "ppm/MPa",
        "The change of the effective area with control pressure. Either sign will do.",
        usual=_COEFFICIENT,
        when=lambda p: p.d_from == "adopted",
    )
    d_values = Table(
        "Values of d",
        Rows.printed("d_values", "jain_2", "Jain et al., Table 2"),
        "Either sign will do: 1 ppm/MPa is 10⁻¹²/Pa.",
        offered=True,
        when=lambda p: p.d_from == "measured",
    )
    correlated = Switch(
        "The two diameters are fully correlated", True, "True if one instrument measured both.", when=has_bore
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
        **_UNEVEN,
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
        **_UNEVEN,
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
        **_UNEVEN,
    )

    piston_diameter = Number(
        "Piston diameter",
        "D_p",
        _A.piston_diameter.value * 1e3,
        "mm",
        "At the reference temperature.",
        usual=(0.6, 120),
        data=True,
        group=_PISTON,
    )
    b_p = Number(
        "Piston coefficient",
        "b_p",
        _A.b_p.value * 1e12,
        "ppm/MPa",
        "The change of the piston's area, not radius, with pressure. It is usually negative.",
        usual=_COEFFICIENT,
        group=_PISTON,
    )
    expansion = Number(
        "Expansion of the area",
        "α",
        _A.expansion.value * 1e6,
        "ppm/K",
        "The sum of both parts' linear coefficients.",
        usual=(1, 40),
        group=_PISTON,
    )
    reference_temperature = Number(
        "Reference temperature",
        "t_r",
        20,
        "°C",
        "The temperature at which the diameters hold.",
        usual=(15, 30),
        added=True,
        group=_PISTON,
    )
    temperature = Number(
        "Temperature", "t", 23, "°C", "The temperature at which the areas are stated.", usual=(10, 40), group=_PISTON
    )

    cylinder_diameter = Number(
        "Cylinder diameter",
        "D_c",
        _A.cylinder_diameter.value * 1e3,
        "mm",
        "Of the bore, at the reference temperature. With b_c and b_j it gives a second area.",
        usual=(0.6, 120),
        optional=True,
        group=BORE,
    )
    b_c = Number(
        "Cylinder coefficient",
        "b_c",
        _A.b_c.value * 1e12,
        "ppm/MPa",
        "The change of the bore's area with pressure.",
        usual=_COEFFICIENT,
        optional=lambda p: p.closing_from != "elasticity",
        group=BORE,
    )
    b_j = Number(
        "Control coefficient",
        "b_j",
        _A.b_j.value * 1e12,
        "ppm/MPa",
        "The change with control pressure of the area of the part that it acts on.",
        usual=_COEFFICIENT,
        optional=lambda p: "elasticity" not in (p.closing_from, p.d_from) and p.design != "piston",
        group=BORE,
    )

    length = Number(
        "Engagement length",
        "L",
        paper.JAIN_LENGTH * 1e3,
        "mm",
        "The length of the gap.",
        usual=(5, 200),
        optional=True,
        group=FLOW,
    )
    gas = Choice(
        "Fluid", (*gases.NAMES, "oil"), "The fluid in which the fall rates were measured.", optional=True, group=FLOW
    )
    viscosity = Number(
        "Viscosity of the gas",
        "η",
        paper.JAIN_VISCOSITY * 1e6,
        "µPa s",
        "It follows a change of gas. If blank, pgnb's value is taken.",
        usual=(10, 40),
        **_GAS,
    )
    oil_viscosity = Number(
        "Viscosity of the oil",
        "η",
        None,
        "Pa s",
        "At ambient pressure. A unit may be typed: 21 mPa s.",
        usual=(5e-4, 1),
        optional=True,
        added=True,
        group=FLOW,
        when=_in_oil,
    )
    ambient_pressure = Number(
        "Ambient pressure",
        "p_a",
        101.325,
        "kPa",
        "The absolute pressure at the gap's outlet.",
        least=0,
        usual=(60, 110),
        kind="absolute",
        added=True,
        optional=True,
        group=FLOW,
        when=_in_gas,
    )
    accommodation = Number(
        "Accommodation",
        "α_t",
        0.9,
        "",
        "The share of molecules that leave the wall at random; 0.9 is common.",
        usual=(0.3, 1),
        **_GAS,
    )
    least_capacitance = Number(
        "Least capacitance", "C", 100, "nF", "Between piston and cylinder, less the stray.", usual=(0.1, 1000), **_GAS
    )
    greatest_capacitance = Number(
        "Greatest capacitance",
        "C",
        160,
        "nF",
        "Between piston and cylinder, less the stray.",
        usual=(0.1, 1000),
        **_GAS,
    )

    u_adopted_intercept = Uncertainty(
        "closing pressure at no load",
        "P_z0",
        _LINE.intercept.u / 1e6,
        "MPa",
        of=adopted_intercept,
        usual=(1e-4, 100),
        working=closing_unit,
    )
    u_adopted_slope = Uncertainty(
        "closing line's slope", "dP_z/dP", _LINE.slope.u, "", of=adopted_slope, usual=(1e-4, 10)
    )
    u_adopted_d = Uncertainty("coefficient d", "d", _D.u * 1e12, "ppm/MPa", of=adopted_d, usual=_U_COEFFICIENT)
    u_piston_diameter = Uncertainty(
        "piston diameter", "D_p", round(_A.piston_diameter.u * 1e9, 3), "nm", of=piston_diameter, usual=(2, 5000)
    )
    u_cylinder_diameter = Uncertainty(
        "cylinder diameter",
        "D_c",
        round(_A.cylinder_diameter.u * 1e9, 3),
        "nm",
        of=cylinder_diameter,
        usual=(2, 5000),
        when=_has("cylinder_diameter"),
    )
    u_b_p = Uncertainty("piston coefficient", "b_p", _A.b_p.u * 1e12, "ppm/MPa", of=b_p, usual=_U_COEFFICIENT)
    u_b_c = Uncertainty(
        "cylinder coefficient", "b_c", _A.b_c.u * 1e12, "ppm/MPa", of=b_c, usual=_U_COEFFICIENT, when=_has("b_c")
    )
    u_b_j = Uncertainty(
        "control coefficient", "b_j", _A.b_j.u * 1e12, "ppm/MPa", of=b_j, usual=_U_COEFFICIENT, when=_has("b_j")
    )
    u_expansion = Uncertainty("expansion", "α", _A.expansion.u * 1e6, "ppm/K", of=expansion, usual=(1e-3, 5))
    u_temperature = Uncertainty("temperature", "t", _A.temperature.u, "K", of=temperature, usual=(5e-4, 2))
    u_crevice = Uncertainty(
        "crevice effect",
        "A",
        2.5,
        "ppm",
        "What the flow in an uneven gap may add to the area from dimensions.",
        usual=(0.01, 100),
        optional=True,
        group=BORE,
        when=has_bore,
    )
