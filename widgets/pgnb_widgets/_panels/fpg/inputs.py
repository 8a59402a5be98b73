"""The force-balanced gauge's budgets: its inputs."""

from typing import Any

from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

READINGS, COUNTS = "Readings", "Counts to pressure"


def table_name(method: str, mode: str) -> str:
    return "area_rows" if method == "area" else f"{method}_{mode}_rows"


_GAUGE = "Gauge and coverage"


def _rows(name: str, label: str) -> Table:
    rows = Rows.printed("fpg_budget", f"fpg_{name}", "Vijayakumar et al.")
    tip = "u is the standard uncertainty at full scale."
    return Table(label, rows, tip, when=lambda p: table_name(p.method, p.mode) == f"{name}_rows")


def _reads(panel: Any) -> bool:
    return panel.view == READINGS or (panel.method == "comparison" and panel.type_a_from == "readings")


def _readings(mode: str) -> Table:
    rows, tip = Rows.simulated("fpg_readings", f"fpg_{mode}"), "Several readings at each nominal point."
    return Table(f"Readings in {mode} mode", rows, tip, offered=True, when=lambda p: p.mode == mode and _reads(p))


def _counting(panel: Any) -> bool:
    return panel.view == COUNTS


class FPGInputs(Inputs):
    pressure = Number(
        "Pressure",
        "p",
        15_000,
        "Pa",
        "The pressure at which to state the budget.",
        Slide(1, 15_000, 0.02, log=True),
        when=lambda p: p.method != "area",
    )
    method = Choice(
        "Budget",
        {"theoretical": "pressure, by theory", "comparison": "pressure, by comparison", "area": "effective area"},
        "From the gauge's own equation, against a reference, or of the area at full scale.",
    )
    mode = Choice("Mode", ("absolute", "gauge"), "Vacuum in the lower chamber, or ambient pressure.")
    sensitivities = Choice(
        "Sensitivities",
        {"stated": "as published", "model": "from the model"},
        "Those in the table, or the derivatives of the equation.",
    )
    type_a_from = Choice(
        "Type A rows from",
        {"table": "the budget's table", "readings": "the readings"},
        "Repeatability and the calibration factor can come from the “Readings” tab.",
        when=lambda p: p.method == "comparison",
    )
    theoretical_absolute_rows = _rows("theoretical_absolute", "Budget by theory, absolute mode")
    theoretical_gauge_rows = _rows("theoretical_gauge", "Budget by theory, gauge mode")
    comparison_absolute_rows = _rows("comparison_absolute", "Budget by comparison, absolute mode")
    comparison_gauge_rows = _rows("comparison_gauge", "Budget by comparison, gauge mode")
    area_rows = _rows("area", "Budget of the area")
    absolute_readings = _readings("absolute")
    gauge_readings = _readings("gauge")
    mercury = Switch(
        "The reference is a mercury manometer",
        True,
        "Adds mercury's vapour pressure, in absolute mode.",
        when=lambda p: _reads(p) and p.mode == "absolute",
    )
    mercury_temperature = Number(
        "Mercury temperature",
        "t",
        20,
        "°C",
        "Sets its vapour pressure.",
        when=lambda p: _reads(p) and p.mode == "absolute" and p.mercury,
    )

    counts = Number(
        "Load cell reading",
        "N",
        7_790_000,
        "",
        "In counts. An example: the paper prints none.",
        Slide(0, 16_000_000, 10_000),
        when=_counting,
    )
    corrections = Number(
        "Corrections", "δN", 0, "", "δN₁ + δN₂ + δN₃ in counts, as the instrument reports them.", when=_counting
    )
    calibration_counts = Number(
        "Counts at calibration",
        "N_cal",
        7_790_000,
        "",
        "With the calibration mass on. Assumed: 0.1 mg a count.",
        when=_counting,
    )
    reference_pressure = Number(
        "Reference pressure", "p_ref", 0, "Pa", "In the lower chamber; zero in gauge mode.", when=_counting
    )
    head_pressure = Number("Head correction", "p_head", 0, "Pa", "The pressure of the gas column.", when=_counting)
    standard_pressure = Number(
        "Standard's pressure", "p_std", 7780.3, "Pa", "A known pressure, to find the area from.", when=_counting
    )

    full_scale = Number(
        "Full scale", "p_max", 15, "kPa", "The pressure at which the table's rows are stated.", group=_GAUGE
    )
    area = Number(
        "Effective area", "A₀", 980, "mm²", "For readings, and for a budget with no row for it.", group=_GAUGE
    )
    head = Number("Gas column", "h", 1, "m", "Its height. The paper's head of 4.73 Pa implies 1 m.", group=_GAUGE)
    truncate_dof = Switch("Round ν down to a whole number for k", False, "As the GUM does in G.4.1.", group=_GAUGE)
