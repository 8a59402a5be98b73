"""The force-balanced gauge's budgets: its inputs."""

from collections.abc import Sequence
from typing import Any

from pgnb import laboratory
from pgnb.fpg import QUANTITIES
from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.numbers import Number, Slide
from pgnb_widgets._model.own_rows import RowInputs, RowTable
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table

READINGS, COUNTS = "Readings", "Counts to pressure"


def table_name(method: str, mode: str) -> str:
    return "area_rows" if method == "area" else f"{method}_{mode}_rows"


_GAUGE = "Gauge and coverage"


def _rows(method: str, mode: str, label: str) -> Table:
    name = table_name(method, mode)
    return RowTable(
        label,
        Rows.printed("fpg_budget", f"fpg_{name.removesuffix('_rows')}", "Vijayakumar et al."),
        "u is the standard uncertainty at full scale, and the role says what a row is to the equation.",
        kind=mode,
        when=lambda p: (
            name == table_name(p.method, p.mode) or (name == table_name("theoretical", p.mode) and _counts(p))
        ),
    )


def _reads(panel: Any) -> bool:
    return panel.fed or (panel.view == READINGS and panel.has_readings)


def _readings(mode: str) -> Table:
    return Table(
        f"Readings in {mode} mode",
        Rows.simulated("fpg_readings", f"fpg_{mode}"),
        "Several readings at each nominal point.",
        offered=True,
        kind=mode,
        when=lambda p: p.mode == mode and _reads(p),
    )


def _counting(panel: Any) -> bool:
    return panel.view == COUNTS


def _counts(panel: Any) -> bool:
    """Whether the user's own counts are being turned into a pressure."""
    return _counting(panel) and panel.own and panel.given(FPGInputs.counts, FPGInputs.calibration_counts)


def _needs_area(panel: Any) -> bool:
    if panel.method == "area" and (panel.sensitivities == "stated" or "area" not in panel.roles("area")):
        return True
    if _counting(panel):
        return (_counts(panel) or not panel.own) and "area" not in panel.roles("theoretical")
    return panel.view == READINGS and panel.has_readings


def _needs_head(panel: Any) -> bool:
    methods = {panel.method, *panel.curves()} - {"comparison"} if panel.sensitivities == "model" else ()
    return any("medium density" in panel.roles(method) for method in methods)


class FPGInputs(RowInputs):
    pressure = Number(
        "Pressure",
        "p",
        15_000,
        "Pa",
        "The pressure at which to state the budget.",
        Slide(1, 15_000, 0.02, log=True),
        when=lambda p: p.method != "area",
        kind=lambda p: p.mode,
        setting=True,
    )
    method = Choice(
        "Budget",
        {"theoretical": "pressure, by theory", "comparison": "pressure, by comparison", "area": "effective area"},
        "From the gauge's own equation, against a reference, or of the area at full scale.",
        setting=True,
    )
    mode = Choice("Mode", ("absolute", "gauge"), "Vacuum in the lower chamber, or ambient pressure.", setting=True)
    sensitivities = Choice(
        "Sensitivities",
        {"stated": "as in the table", "model": "from the model"},
        "Those in the table, or the derivatives of the equation.",
        setting=True,
    )
    type_a_from = Choice(
        "Type A rows from",
        {"table": "the budget's table", "readings": "the readings"},
        "Repeatability and the calibration factor can come from the “Readings” tab.",
        when=lambda p: p.method == "comparison",
        setting=True,
    )
    theoretical_absolute_rows = _rows("theoretical", "absolute", "Budget by theory, absolute mode")
    theoretical_gauge_rows = _rows("theoretical", "gauge", "Budget by theory, gauge mode")
    comparison_absolute_rows = _rows("comparison", "absolute", "Budget by comparison, absolute mode")
    comparison_gauge_rows = _rows("comparison", "gauge", "Budget by comparison, gauge mode")
    area_rows = _rows("area", "", "Budget of the area")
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
        usual=(10, 40),
    )

    counts = Number(
        "Load cell reading",
        "N",
        7_790_000,
        "",
        "In counts.",
        Slide(0, 16_000_000, 10_000),
        when=_counting,
        optional=True,
        usual=(1, 1e9),
    )
    calibration_counts = Number(
        "Counts at calibration",
        "N_cal",
        7_790_000,
        "",
        "With the calibration mass on.",
        when=_counting,
        optional=True,
        usual=(1e4, 1e9),
    )
    corrections = Number(
        "Corrections",
        "δN",
        0,
        "",
        "δN₁ + δN₂ + δN₃ in counts, as the instrument reports them.",
        when=_counting,
        if_blank=0,
        usual=(0, 1e5),
    )
    reference_pressure = Number(
        "Reference pressure",
        "p_ref",
        0,
        "Pa",
        "In the lower chamber; zero in gauge mode.",
        when=_counting,
        kind=lambda p: p.mode,
        if_blank=0,
        usual=(0, 20),
    )
    head_pressure = Number(
        "Head correction",
        "p_head",
        0,
        "Pa",
        "The pressure of the gas column.",
        when=_counting,
        kind="difference",
        if_blank=0,
        usual=(0, 50),
    )
    standard_pressure = Number(
        "Standard's pressure",
        "p_std",
        7780.3,
        "Pa",
        "A known pressure, to find the area from.",
        when=_counting,
        kind=lambda p: p.mode,
        optional=True,
        usual=(20, 2e5),
    )

    full_scale = Number(
        "Full scale",
        "p_max",
        15,
        "kPa",
        "The pressure at which the table's rows are stated.",
        group=_GAUGE,
        kind=lambda p: p.mode,
        data=True,
        usual=(0.5, 200),
    )
    piston_cylinder = Record(
        "Piston-cylinder", laboratory.PistonCylinder, "Gives the effective area.", group=_GAUGE, when=_needs_area
    )
    area = Number(
        "Effective area",
        "A₀",
        980,
        "mm²",
        "The one that the gauge uses: for readings, and for a budget with no row for it.",
        group=_GAUGE,
        when=_needs_area,
        data=True,
        usual=(50, 20_000),
    )
    head = Number(
        "Gas column",
        "h",
        1,
        "m",
        "The height through which the medium's density acts.",
        group=_GAUGE,
        when=_needs_head,
        usual=(0, 5),
    )
    truncate_dof = Switch(
        "Round ν down to a whole number for k", False, "As the GUM does in G.4.1.", group=_GAUGE, setting=True
    )

    @property
    def fed(self) -> bool:
        """Whether the readings give the result's Type A rows."""
        return self.method == "comparison" and self.type_a_from == "readings"

    @property
    def taken(self) -> Rows:
        """The readings of the present mode."""
        return self.gauge_readings if self.mode == "gauge" else self.absolute_readings

    @property
    def has_readings(self) -> bool:
        """Beside the user's data, the example's readings do not count."""
        name = f"{self.mode}_readings"
        return self.given(self.fields[name]) and not (self.own and self.taken.origin.startswith("simulated data"))

    def table(self, method: str) -> Rows:
        return getattr(self, table_name(method, self.mode))

    def roles(self, method: str) -> Sequence[str]:
        return list(self.table(method).get("role", ()))

    def curves(self) -> list[str]:
        """The budgets to draw over the range: the present one, and any other that holds nothing assumed."""

        def whole(method: str) -> bool:
            name = table_name(method, self.mode)
            unread = method == "comparison" and self.type_a_from == "readings" and self.own
            return self.given(self.fields[name]) and not self.assumed_rows(name) and not unread

        return [method for method in ("theoretical", "comparison") if method == self.method or whole(method)]

    def replaced_rows(self, table: str) -> list[int]:
        """The Type A rows whose numbers come from the readings."""
        roles = self.roles("comparison") if self.fed and table == table_name("comparison", self.mode) else ()
        return [row for row, role in enumerate(roles) if role in ("calibration factor", "repeatability")]

    def counted_rows(self, table: str) -> Sequence[int]:
        cells, replaced = getattr(self, table).filled(), self.replaced_rows(table)
        return [
            row
            for row, (used, role) in enumerate(zip(cells["used"], cells["role"], strict=True))
            if row not in replaced and (used or role in QUANTITIES)
        ]
