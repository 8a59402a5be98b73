"""The area calibration: its inputs."""

from typing import Any

import numpy as np

from pgnb import InputError, elasticity, laboratory
from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._panels.calibration import rules
from pgnb_widgets._panels.calibration.balances import Errors, Gauge, Reference, Surroundings

CERTIFICATE = "Earlier certificate"
AUTOMATIC = "auto"
UNITS = ("Pa", "hPa", "kPa", "MPa", "mbar", "bar", "psi", "Torr", "mmHg")
_LAME = "Lamé's value, to compare"


def gauges(areas: Rows) -> list[str]:
    return list(dict.fromkeys(areas.get("gauge", np.array([])).tolist()))[:200]


class _MassSetRecord(Record[laboratory.MassSet]):
    def __init__(self, label: str) -> None:
        super().__init__(label, laboratory.MassSet, "From the Laboratory page.", when=rules.floated)

    def check(self, value: laboratory.MassSet, inputs: Any) -> None:
        super().check(value, inputs)
        if value.marked:
            raise InputError(f"The {value.title} is marked only in pressure; a cross-float needs the weights' masses.")


def _mass_set(label: str) -> Table:
    tip = "Each piece, by the name that the bench sheet uses."
    return Table(label, Rows.empty("mass_set"), tip, columns=("u_mass", "density"), when=rules.named, added=True)


def _certificate(label: str, symbol: str, default: float, unit: str, usual: tuple[float, float]) -> Number:
    tip = "From the earlier certificate." + " At about 95 % coverage." * (symbol == "U")
    return Number(
        label,
        symbol,
        default,
        unit,
        tip,
        usual=usual,
        optional=True,
        when=lambda p: p.view == CERTIFICATE and p.earlier,
    )


def _material(part: str) -> Choice[str]:
    tip = "Give both materials and b/a to see Lamé's value."
    return Choice(f"{part}'s material", elasticity.MATERIALS.keys(), tip, group=_LAME, optional=True)


class _Job:
    method = Choice(
        "Method",
        {
            "manometer": "a manometer",
            "cross_float": "cross-float: total loads",
            "bench_sheet": "cross-float: bench sheet",
            "areas": "a table of areas",
        },
        "What the area is found from. A bench sheet names the pieces. Load your readings under “Your data”.",
        setting=True,
    )
    reference_piston = Record(
        "Reference piston", laboratory.PistonCylinder, "From the Laboratory page.", when=rules.floated
    )
    reference_mass_set_record = _MassSetRecord("Reference masses")
    piston_cylinder = Record("Piston under test", laboratory.PistonCylinder, "Its record needs no area yet.")
    mass_set_record = _MassSetRecord("Masses under test")
    site = Record("Site", laboratory.Site, "Its gravity and usual air.", when=rules.loaded)
    u_reference = Uncertainty(
        "the reference",
        "ref",
        0.667,
        "ppm",
        "Standard uncertainty of the manometer's pressure or the reference's area. All points share it.",
        Slide(0, 20, 0.1),
        of=Reference.reference_area,
        when=lambda p: True,
        group="",
        most=1e5,
        usual=(0.01, 2000),
    )
    share = Number(
        "State the area at",
        "p/p_max",
        0,
        "%",
        "As a share of the highest pressure in the data.",
        Slide(0, 120, 1),
        least=0,
        most=1000,
        setting=True,
    )
    degree = Choice(
        "Fit", {0: "constant", 1: "linear", 2: "quadratic"}, "How the area may depend on pressure.", setting=True
    )
    pressure_unit = Choice(
        "Unit of pressure",
        {AUTOMATIC: "to suit the data"} | {unit: unit for unit in UNITS},
        "For the plots, the points, b₁ and U(p). It follows your file until you choose one.",
        setting=True,
        added=True,
    )
    gauge = Choice(
        "Gauge",
        lambda p: {name: name for name in gauges(p.areas)},
        "Which of the table's gauges to fit.",
        default="A",
        when=lambda p: p.method == "areas" and "gauge" in p.areas,
        setting=True,
    )
    manometer_readings = Table(
        "Readings against a manometer",
        Rows.simulated("manometer", "PG28"),
        "Absolute pressures, true mass.",
        offered=True,
        kind="absolute",
        columns=("residual_pressure",),
        instead=("bench_sheet", "cross_float_readings", "areas"),
        when=rules.manometer,
    )
    cross_float_readings = Table(
        "Cross-float readings",
        Rows.simulated("cross_float", "cross_float"),
        "Total loads, pistons included.",
        offered=True,
        instead=("bench_sheet", "manometer_readings", "areas"),
        when=rules.method("cross_float"),
    )
    bench_sheet = Table(
        "Bench sheet",
        Rows.empty("bench_sheet"),
        "The pieces on each balance by name, such as W1+A+B, with trim, temperatures and air.",
        offered=True,
        columns=("reference_trim", "trim", "air_pressure", "air_temperature", "humidity"),
        instead=("cross_float_readings", "manometer_readings", "areas"),
        when=rules.named,
        added=True,
    )
    reference_mass_set = _mass_set("Reference's mass set")
    mass_set = _mass_set("Gauge's mass set")
    areas = Table(
        "Areas against pressure",
        Rows.simulated("areas", "areas"),
        "At the reference temperature; one gauge or several.",
        offered=True,
        when=rules.from_areas,
    )

    earlier = Switch(
        "Compare with an earlier certificate",
        True,
        "Loading a file unticks this.",
        when=lambda p: p.view == CERTIFICATE,
        setting=True,
    )
    earlier_area = _certificate("Earlier area", "A₀", 335.82249, "mm²", (0.3, 10_000))
    earlier_distortion = _certificate("Earlier distortion", "b₁", 0, "ppm/MPa", (1e-3, 200))
    earlier_expanded = _certificate("Earlier expanded uncertainty", "U", 2.03, "ppm", (0.3, 5000))


class _Elasticity:
    piston_material = _material("Piston")
    cylinder_material = _material("Cylinder")
    outer_ratio = Number(
        "Outer radius ÷ bore radius",
        "b/a",
        2,
        "",
        "Of the cylinder. Assumed in the presets.",
        least=1.01,
        most=100,
        usual=(1.05, 40),
        group=_LAME,
        optional=True,
    )


class CalibrationInputs(_Elasticity, Errors, Surroundings, Gauge, Reference, _Job, Inputs):
    """The fields stand on the page in the order of these bases, from the last to the first."""
