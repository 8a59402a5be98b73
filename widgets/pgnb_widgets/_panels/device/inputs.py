"""The gauge calibration: its inputs."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from pgnb import InputError, conformity, device, laboratory
from pgnb.tables import SHOWN
from pgnb_widgets._model.fields import Choice, Switch, follow
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide, Uncertainty
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._panels.device.signal_fields import Signal, SignalUncertainty

READINGS, RISKS, ENOUGH = "Readings", "Risks", "Is my balance good enough?"
UNITS = tuple(unit for unit, scale in SHOWN.items() if scale.si == "Pa" and unit not in ("mPa", "GPa"))
OUTPUTS = ("mA", "V", "mV", "mV/V", "Hz", "kHz", "counts", "other")
WORST = "worst"

_OUTPUT, _TOLERANCE, _REFERENCE = "Transducer's output", "More of the tolerance", "Reference pressure"
_ROOM = (10, 40)


def simulated_readings(name: str) -> Rows:
    table = {key: values for key, values in device.simulated(name).table.items() if key != "u_reference"}
    return Rows("device_readings", table, "simulated data")


def _transducer(p: Any) -> bool:
    return p.kind == "transducer"


def _nominal(p: Any) -> bool:
    return _transducer(p) and p.against == "nominal"


def _balance(p: Any) -> bool:
    return p.reference_from == "balance"


def _stated_u(p: Any) -> bool:
    return not _balance(p) and "u_reference" not in vars(p).get("readings", ())


def _in_air(p: Any) -> bool:
    return _balance(p) and p.mode == "gauge"


def data_sets(rows: Mapping[str, Any]) -> list[str]:
    return list(dict.fromkeys(rows.get("data_set", ())))


def _outputs(p: Any) -> dict[str, str]:
    """The usual units, and any other that the table or a record has."""
    own = [*vars(p).get("readings", {}).get("unit", ()), vars(p).get("output_unit")]
    return {unit: unit for unit in (*OUTPUTS, *dict.fromkeys(own)) if unit and unit != "Pa"}


def _pressure(group: str = "", *, level: bool = False) -> dict[str, Any]:
    return {"group": group, "working": lambda p: p.unit, "kind": (lambda p: p.mode) if level else "difference"}


class Readings(Table):
    def doubts(self, value: Rows, inputs: Any) -> Sequence[str]:
        """A file's note of an empty reading goes once the table is edited: the computation names any that is left."""
        return [text for text in super().doubts(value, inputs) if not (value.is_edited and "no reading at" in text)]


class DeviceInputs(Inputs):
    points: Callable[[], Mapping[str, str]] = dict  # the document names those of its last result

    device = Record("Gauge's record", laboratory.Device, "Its range and tolerance, from the Laboratory page.")
    readings = Readings(
        "Readings",
        simulated_readings("dial gauge"),
        "The reference, with series side by side, up and down or M1, M2 …; or one log in the order taken. In"
        " place of the reference, a column may name the pieces on your balance.",
        kind=lambda p: p.mode,
        columns=("series", "reference"),
    )
    data_set = Choice[str](
        "Data set",
        lambda p: {name: name for name in data_sets(p.readings)},
        "The table has several, such as two gauges, or as found and as left. Each is judged by itself.",
        "",
        setting=True,
        added=True,
        when=lambda p: "data_set" in p.readings,
    )
    kind = Choice(
        "Kind of gauge",
        ("dial gauge", "digital gauge", "transducer"),
        "A dial's resolution counts twice. A transducer has an output that is no pressure.",
    )
    mode = Choice("Mode", ("gauge", "absolute"), "An absolute gauge has no zero point.")
    unit = Choice("Gauge's unit", UNITS, "For all that is shown and typed.", "bar", setting=True)
    lower = Number(
        "Range from", "p_min", 0, "bar", "The gauge's.", usual=(0, 5000), if_blank=0, **_pressure(level=True)
    )
    upper = Number(
        "Range to",
        "p_max",
        10,
        "bar",
        "The gauge's. If it is blank, the span is that of the points.",
        usual=(1e-4, 15_000),
        optional=lambda p: not _nominal(p),
        **_pressure(level=True),
    )
    resolution = Number(
        "Resolution",
        "r",
        0.02,
        "bar",
        "One digit; or the least part of a dial's division that can be read.",
        least=0,
        usual=(1e-9, 100),
        when=lambda p: not _transducer(p),
        **_pressure(),
    )
    zeroed = Switch(
        "Subtract the zero reading",
        True,
        "Untick it if the gauge's user cannot set its zero.",
        when=lambda p: p.mode == "gauge",
        setting=True,
    )
    tolerance_span = Number(
        "Tolerance, share of span",
        "T_s",
        1,
        "%",
        "The greatest permitted error, either way. An accuracy class of 0.6 is 0.6 % of span.",
        Slide(0.005, 5, 0.02, log=True),
        least=0,
        most=100,
        usual=(0.001, 10),
        if_blank=0,
    )
    rule = Choice(
        "Decision rule", conformity.RULES, "How U counts in the verdict (ILAC G8).", "guard band", setting=True
    )
    guard_factor = Number(
        "Guard band",
        "w/U",
        1,
        "",
        "The margin that a point must keep from the tolerance, as a multiple of its U.",
        Slide(0, 3, 0.05),
        least=0,
        most=100,
        setting=True,
        when=lambda p: p.rule != "simple acceptance" or p.view == RISKS,
    )
    point = Choice[str](
        "Point shown",
        lambda p: {WORST: "the worst", **p.points()},
        "Whose deviation, budget and risks are shown. A click on a plotted point sets it too.",
        WORST,
        setting=True,
    )
    in_tolerance = Number(
        "Gauges within tolerance",
        "",
        95,
        "%",
        "Of all such gauges that come for calibration.",
        Slide(50, 99.5, 0.5),
        least=1,
        most=99.999,
        setting=True,
        when=lambda p: p.view == RISKS,
    )
    required_ratio = Number(
        "Required ratio to U",
        "T/U",
        4,
        "",
        "How many times the tolerance must exceed U.",
        least=0.1,
        most=1000,
        setting=True,
        when=lambda p: p.view == ENOUGH,
    )

    output_unit = Choice("Output's unit", _outputs, "Of the readings.", OUTPUTS[0], group=_OUTPUT, when=_transducer)
    against = Choice(
        "Deviation from",
        {"nominal": "the nominal line", "best": "its own best line"},
        "The best line leaves only the non-linearity.",
        group=_OUTPUT,
        when=_transducer,
        setting=True,
    )
    output_lower = Signal(
        "Output from",
        "y_min",
        None,
        "",
        "Nominal, at the range's lower end.",
        usual=(0, 1e9),
        group=_OUTPUT,
        when=_nominal,
    )
    output_upper = Signal(
        "Output to",
        "y_max",
        None,
        "",
        "Nominal, at the range's upper end.",
        usual=(0.1, 1e10),
        group=_OUTPUT,
        when=_nominal,
    )
    output_resolution = Signal(
        "Output's resolution",
        "r",
        None,
        "",
        "Of its meter.",
        least=0,
        usual=(1e-8, 100),
        group=_OUTPUT,
        when=_transducer,
    )
    u_output = SignalUncertainty("output meter", "y", None, "", usual=(0, 100), group=_OUTPUT, when=_transducer)

    tolerance_reading = Number(
        "Tolerance, share of reading",
        "T_r",
        0,
        "%",
        "Of the pressure at each point.",
        least=0,
        most=100,
        usual=(0.001, 10),
        if_blank=0,
        group=_TOLERANCE,
    )
    tolerance_absolute = Number(
        "Tolerance, fixed amount",
        "T_a",
        0,
        "bar",
        "Such as one digit.",
        least=0,
        usual=(0, 200),
        if_blank=0,
        **_pressure(_TOLERANCE),
    )
    tolerance_rule = Choice(
        "Parts combine as",
        {"sum": "their sum", "greater": "the greater"},
        "As the gauge's specification says.",
        group=_TOLERANCE,
        when=lambda p: sum(map(bool, (p.tolerance_span, p.tolerance_reading, p.tolerance_absolute))) > 1,
    )

    reference_from = Choice(
        "Reference",
        {"column": "a column of pressures", "balance": "pieces on my balance"},
        "A balance is made of three records from the Laboratory page.",
        group=_REFERENCE,
        setting=True,
    )
    u_reference = Uncertainty(
        "reference, as a share",
        "p",
        20,
        "ppm",
        "Standard uncertainty (k = 1), as a share of the pressure.",
        usual=(0.5, 10_000),
        group=_REFERENCE,
        when=_stated_u,
    )
    u_reference_fixed = Uncertainty(
        "reference, fixed part",
        "p",
        0,
        "bar",
        "Standard uncertainty (k = 1) that does not depend on the pressure.",
        usual=(0, 10),
        optional=True,
        when=_stated_u,
        **_pressure(_REFERENCE),
    )
    u_reference_rule = Choice(
        "The two parts add",
        {"sum": "as a + b p", "squares": "as √(a² + (b p)²)"},
        "As the reference's certificate says.",
        group=_REFERENCE,
        when=lambda p: _stated_u(p) and p.u_reference and p.u_reference_fixed,
    )
    piston_cylinder = Record(
        "Piston-cylinder", laboratory.PistonCylinder, "The balance's.", group=_REFERENCE, when=_balance, optional=False
    )
    mass_set_record = Record(
        "Mass set", laboratory.MassSet, "Whose pieces are named.", group=_REFERENCE, when=_balance, optional=False
    )
    site = Record("Site", laboratory.Site, "Its gravity and air.", group=_REFERENCE, when=_balance, optional=False)
    no_pieces = Choice(
        "No pieces means",
        {"vented": "vented: the zero point", "piston": "the piston alone"},
        "For a row that names no piece. A row that says “vented” is always the zero point.",
        group=_REFERENCE,
        when=lambda p: _in_air(p) and "" in p.readings.get("pieces", ()),
    )
    temperature = Number(
        "Piston temperature",
        "t",
        None,
        "°C",
        "Of the piston and cylinder.",
        usual=_ROOM,
        group=_REFERENCE,
        when=lambda p: _balance(p) and "temperature" not in vars(p).get("readings", ()),
    )
    u_temperature = Uncertainty(
        "piston temperature", "t", None, "K", of=temperature, usual=(0.001, 5), group=_REFERENCE, when=_balance
    )
    head = Number(
        "Balance's height above the gauge",
        "h",
        None,
        "mm",
        "Of the balance's reference level; negative if it is lower.",
        usual=(0.5, 10_000),
        group=_REFERENCE,
        when=_balance,
    )
    u_head = Uncertainty("height", "h", None, "mm", of=head, usual=(0.02, 200))
    air_pressure = Number(
        "Air pressure",
        "p_a",
        None,
        "hPa",
        "In the room.",
        usual=(600, 1100),
        kind="absolute",
        group=_REFERENCE,
        when=_in_air,
    )
    u_air_pressure = Uncertainty("air pressure", "p_a", None, "hPa", of=air_pressure, usual=(0.005, 50))
    air_temperature = Number(
        "Air temperature", "t_a", None, "°C", "In the room.", usual=_ROOM, group=_REFERENCE, when=_in_air
    )
    u_air_temperature = Uncertainty("air temperature", "t_a", None, "K", of=air_temperature, usual=(0.001, 10))
    humidity = Number(
        "Relative humidity", "RH", None, "%", "In the room.", usual=(5, 100), group=_REFERENCE, when=_in_air
    )
    u_humidity = Uncertainty("humidity", "RH", None, "%", of=humidity, usual=(0.2, 40))
    residual_pressure = Number(
        "Residual pressure",
        "p_res",
        None,
        "Pa",
        "In the bell jar.",
        least=0,
        usual=(0, 200),
        kind="absolute",
        group=_REFERENCE,
        when=lambda p: _balance(p) and p.mode == "absolute",
    )
    u_residual_pressure = Uncertainty("residual pressure", "p_res", None, "Pa", of=residual_pressure, usual=(0, 50))

    @cached_property
    def rows(self) -> Mapping[str, Any]:
        """The columns of the data set that is chosen."""
        if "data_set" not in self.readings:
            return self.readings
        if self.data_set not in data_sets(self.readings):
            raise InputError("The readings have several data sets. Choose one, under “Data set”.")
        chosen = self.readings["data_set"] == self.data_set
        return {name: values[chosen] for name, values in self.readings.items() if name != "data_set"}

    @property
    def reading_unit(self) -> str:
        """The unit that the table's readings should be held in."""
        if not follow(_transducer, self, False):
            return "Pa"
        return self.output_unit if self.given(DeviceInputs.output_unit) else OUTPUTS[0]
