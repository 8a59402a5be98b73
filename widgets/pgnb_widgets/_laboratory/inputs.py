"""The fields of each kind of record, by the record's own names. Any of them may stay blank."""

import re
from collections.abc import Mapping
from typing import Any, Unpack

from pgnb import gases, tables
from pgnb_widgets._model.case import Case, tab
from pgnb_widgets._model.content import Item
from pgnb_widgets._model.extra_rows import ExtraRows
from pgnb_widgets._model.fields import Choice, Field, Switch, Words
from pgnb_widgets._model.inputs import REPORT
from pgnb_widgets._model.numbers import Number, NumberOptions, Uncertainty
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

IDENTITY = "Identity"
_KINDS_OF_MASS = {True: "conventional mass", False: "true mass"}
PRESSURE_UNITS = [unit for unit, scale in tables.SHOWN.items() if scale.si == "Pa"]


def _number(label: str, symbol: str, unit: str, tip: str, under: str, **options: Unpack[NumberOptions]) -> Number:
    common: NumberOptions = {"group": under, "optional": True}
    return Number(label, symbol, None, unit, tip, **(common | options))


def _u(of: Number, most: float) -> Uncertainty:
    """An amount, as the record holds it. A size above `most` draws a question."""
    unit, words = "K" if of.unit == "°C" else of.unit, of.label[0].lower() + of.label[1:]
    return Uncertainty(words, of.symbol, None, unit, of=of, group=of.group, optional=True, usual=(0, most))


class Latitude(Number):
    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        if side := re.fullmatch(r"\s*([\d.,]+)\s*°?\s*([NS])\s*", text):
            return tables.parse_number(side[1]) * (1 if side[2] == "N" else -1), ""
        return super().parse(text.strip().removesuffix("°"), inputs)


class Output(Number):
    """A transducer's output, in the unit that its record names."""

    def __init__(self, label: str, tip: str) -> None:
        super().__init__(label, "", None, "", tip, group="Output", optional=True, when=lambda d: d.kind == "transducer")

    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        unit = inputs.output_unit if inputs.given(DeviceInputs.output_unit) else ""
        return tables.parse_number(text.strip().removesuffix(unit)), ""


class RecordInputs(Case[None]):
    name = Words("Name", "", "What the panels list it as.", group=IDENTITY, optional=True)
    serial = Words("Serial number", "", "As marked on it.", group=IDENTITY, optional=True)
    certificate = Words(
        "Certificate",
        "",
        "Its number, and who issued it. Give a new certificate its own: errors cancel only under one.",
        group=IDENTITY,
        optional=True,
    )
    date = Words("Date", "", "Of the certificate, as it should be printed.", group=IDENTITY, optional=True)
    simulated = Switch(
        "Simulated, not measured", False, "Labels every result that uses it.", group=IDENTITY, setting=True
    )

    @tab("Record")
    def nothing(self) -> list[Item]:
        return []

    def uses(self, item: Field[Any]) -> bool:
        """Whatever the record holds stays in sight."""
        held = item.name in self.state.typed or (self.given(item) and not isinstance(item, Table))
        return item.group != REPORT and (held or super().uses(item))


def _oil(inputs: "PistonInputs") -> bool:
    return inputs.fluid == "oil"


def _second_order(inputs: "PistonInputs") -> bool:
    return inputs.given(PistonInputs.quadratic_distortion)


_AREA, _FLUID, _ONLY = "Effective area", "Fluid", "Conditions, if A₀ or b₁ holds only there"
_PISTON, _FIT = "Piston, if its mass is not in the mass set", "Correlations, if the certificate gives them"
_R: NumberOptions = {"least": -1, "most": 1}
_R2: NumberOptions = {**_R, "when": _second_order}


class PistonInputs(RecordInputs):
    area = _number(
        "Area", "A₀", "mm²", "At zero pressure. Leave it blank for a gauge under test.", _AREA, usual=(0.3, 10_000)
    )
    u_area = _u(area, 0.2)
    distortion = _number("Distortion", "b₁", "ppm/MPa", "Often called λ. Type 0 for none.", _AREA, usual=(0.01, 100))
    u_distortion = _u(distortion, 20)
    quadratic_distortion = _number(
        "Second-order distortion", "b₂", "ppm/MPa²", "Most certificates give none.", _AREA, usual=(1e-7, 1)
    )
    u_quadratic_distortion = _u(quadratic_distortion, 1)
    expansion = _number("Thermal expansion", "α", "ppm/K", "Of the area: piston plus cylinder.", _AREA, usual=(2, 50))
    u_expansion = _u(expansion, 5)
    reference_temperature = _number(
        "Reference temperature", "T₀", "°C", "At which the area is stated.", _AREA, usual=(15, 30), least=-273
    )

    fluid = Choice("Fluid", (*gases.NAMES, "oil"), "What carries the pressure.", group=_FLUID, optional=True)
    oil_density = _number("Oil density", "ρ_f", "kg/m³", "For the head.", _FLUID, usual=(700, 2000), when=_oil)
    u_oil_density = _u(oil_density, 100)
    surface_tension = _number("Surface tension", "σ", "mN/m", "Of the oil.", _FLUID, usual=(10, 80), when=_oil)
    u_surface_tension = _u(surface_tension, 20)
    oil_bulk_modulus = _number(
        "Bulk modulus", "K", "GPa", "With none, the oil's density is constant.", _FLUID, usual=(0.5, 5), when=_oil
    )

    piston_mass = _number("Piston mass", "m_p", "g", "With all that always floats on it.", _PISTON, usual=(1, 20_000))
    u_piston_mass = _u(piston_mass, 0.5)
    conventional = Choice(
        "Kind of mass", _KINDS_OF_MASS, "If none is chosen, it is that of the mass set.", group=_PISTON, optional=True
    )
    piston_density = _number("Piston density", "ρ_p", "kg/m³", "For its buoyancy.", _PISTON, usual=(2000, 23_000))
    u_piston_density = _u(piston_density, 1000)
    submerged_volume = _number(
        "Submerged volume", "V", "cm³", "That the fluid buoys up; it may be negative.", _PISTON, usual=(1e-4, 100)
    )
    u_submerged_volume = _u(submerged_volume, 10)

    secant_pressure = _number("Pressure", "p", "MPa", "If b₁ is a secant that was modelled at one pressure.", _ONLY)
    control_pressure = _number("Control pressure", "p_j", "MPa", "In the jacket of a controlled clearance.", _ONLY)

    r_area_distortion = _number("Correlation of A₀ and b₁", "", "", "From −1 to 1.", _FIT, **_R)
    r_area_quadratic = _number("Correlation of A₀ and b₂", "", "", "From −1 to 1.", _FIT, **_R2)
    r_distortion_quadratic = _number("Correlation of b₁ and b₂", "", "", "From −1 to 1.", _FIT, **_R2)
    area_dof = _number("Degrees of freedom", "ν", "", "Of the area. Blank is infinite.", _FIT, least=1)

    own_rows = ExtraRows(
        "They count in every pressure from this gauge.", group="Drift and other effects", optional=True
    )


def _marked(inputs: "MassSetInputs") -> bool:
    return inputs.layout == "marked_weights"


def _lacks(inputs: "MassSetInputs", column: str) -> bool:
    return not _marked(inputs) and column not in inputs.state.inputs["pieces"]


_PIECES, _ALL, _MARKS = "Pieces", "For all the pieces", "The markings hold for"


class MassSetInputs(RecordInputs):
    layout = Choice(
        "The pieces have",
        {"mass_set": "known masses", "marked_weights": "only markings in pressure"},
        "A tester's weights may be marked only with the pressure that each gives.",
        group=_PIECES,
        setting=True,
    )
    pieces = Table(
        "Masses",
        Rows.empty("mass_set"),
        "Load the certificate's table, paste it, or add rows and type.",
        instead=["weights"],
        group=_PIECES,
        optional=True,
        when=lambda inputs: not _marked(inputs),
    )
    weights = Table(
        "Marked weights",
        Rows.empty("marked_weights"),
        "List the piston or carrier too, with the pressure that it gives alone.",
        group=_PIECES,
        optional=True,
        when=_marked,
    )

    conventional = Choice(
        "Kind of mass",
        _KINDS_OF_MASS,
        "Most certificates state conventional mass.",
        group=_ALL,
        optional=True,
        when=lambda inputs: _lacks(inputs, "conventional"),
    )
    mass_density = _number("Density", "ρ_m", "kg/m³", "If the table gives none.", _ALL, usual=(2000, 23_000))
    u_mass_density = _u(mass_density, 1000)
    relative_u_mass = Uncertainty(
        "each mass",
        "m",
        None,
        "ppm",
        "Relative standard uncertainty, if the table gives none.",
        group=_ALL,
        optional=True,
        usual=(0.05, 500),
        when=lambda inputs: _lacks(inputs, "u_mass"),
    )
    mass_correlation = _number(
        "Correlation between pieces",
        "",
        "",
        "Blank is 1, as for pieces weighed against one standard.",
        _ALL,
        least=0,
        most=1,
        when=lambda inputs: not _marked(inputs),
    )

    marked_gravity = _number("Gravity", "g_m", "m/s²", "Often 9.80665.", _MARKS, usual=(9.76, 9.84), when=_marked)
    marked_temperature = _number(
        "Temperature", "T_m", "°C", "Often 20 or 23.", _MARKS, usual=(15, 30), least=-273, when=_marked
    )
    marked_air_density = _number("Air density", "ρ_a", "kg/m³", "Often 1.2.", _MARKS, usual=(0.7, 1.35), when=_marked)
    marked_accuracy = _number(
        "Accuracy, of reading", "±a", "%", "The maker's limit of error.", _MARKS, usual=(0.001, 0.5), when=_marked
    )


_GRAVITY, _PLACE, _AIR = "Gravity", "Or, to estimate gravity", "Usual air"


class SiteInputs(RecordInputs):
    gravity = _number("Local gravity", "g", "m/s²", "As measured at the bench.", _GRAVITY, usual=(9.76, 9.84))
    u_gravity = _u(gravity, 0.01)
    latitude = Latitude(
        "Latitude in degrees", "φ", None, "", "Such as 51.2 N.", group=_PLACE, optional=True, least=-90, most=90
    )
    altitude = _number("Height above sea level", "H", "m", "Of the bench.", _PLACE, usual=(0, 5000))
    air_pressure = _number(
        "Air pressure", "p_a", "hPa", "Not reduced to sea level.", _AIR, usual=(600, 1100), kind="absolute"
    )
    u_air_pressure = _u(air_pressure, 50)
    air_temperature = _number("Air temperature", "T_a", "°C", "Of the room.", _AIR, usual=(10, 40), least=-273)
    u_air_temperature = _u(air_temperature, 5)
    humidity = _number("Relative humidity", "h", "%", "Of the room.", _AIR, usual=(5, 100), least=0, most=100)
    u_humidity = _u(humidity, 30)


def _units(inputs: "DeviceInputs") -> Mapping[str, str]:
    """A script may have given a unit that is not on the list."""
    return {unit: unit for unit in (*PRESSURE_UNITS, inputs.state.inputs["unit"]) if unit}


def _working(inputs: "DeviceInputs") -> str:
    return inputs.unit if inputs.unit in PRESSURE_UNITS else ""


_RANGE, _LIMIT = "Range", "Tolerance"
_END: NumberOptions = {"working": _working, "kind": lambda inputs: inputs.mode, "usual": (1e-3, 2e6)}
_STEP: NumberOptions = {"working": _working, "kind": "difference", "usual": (1e-9, 5e4), "least": 0}


class DeviceInputs(RecordInputs):
    kind = Choice("Kind", ("dial gauge", "digital gauge", "transducer"), "How it is read.", group=_RANGE, optional=True)
    mode = Choice("Mode", ("gauge", "absolute"), "What its zero is.", group=_RANGE, optional=True)
    unit = Choice("Unit of pressure", _units, "The one that it is read in.", group=_RANGE, optional=True)
    lower = _number("Lower end", "", "kPa", "Of the range.", _RANGE, **_END)
    upper = _number("Upper end", "", "kPa", "Of the range.", _RANGE, **_END)
    resolution = _number("Resolution", "", "kPa", "The least change that can be read.", _RANGE, **_STEP)

    output_unit = Words(
        "Unit of the output", "", "Such as mA.", group="Output", optional=True, when=lambda d: d.kind == "transducer"
    )
    output_lower = Output("Output at the lower end", "Such as 4.")
    output_upper = Output("Output at the upper end", "Such as 20.")
    output_resolution = Output("Resolution of the output", "Of the meter that reads it.")

    tolerance_span = _number("Share of the span", "", "%", "Its accuracy class.", _LIMIT, usual=(0.002, 5), least=0)
    tolerance_reading = _number("Share of the reading", "", "%", "If it has one.", _LIMIT, usual=(0.002, 5), least=0)
    tolerance_absolute = _number("Fixed amount", "", "kPa", "If it has one.", _LIMIT, **_STEP)
    tolerance_rule = Choice(
        "If there are several",
        {"sum": "add them", "greater": "take the greater"},
        "As the data sheet says.",
        group=_LIMIT,
        optional=True,
    )
