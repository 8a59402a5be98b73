"""The tasks, and the faults that can be put on the bench."""

from typing import NamedTuple


class Task(NamedTuple):
    """`goal` may name the `target`. The result is `quantity`, with its `symbol`, shown in `unit`."""

    title: str
    goal: str
    quantity: str
    symbol: str
    unit: str


TASKS = {
    "pressure": Task(
        "Generate a pressure",
        "Give the transducer {target} MPa, to within 0.01\u00a0%. Write down one reading, then state the pressure"
        " that it really had.",
        "Pressure at the transducer",
        "p",
        "MPa",
    ),
    "device": Task(
        "Calibrate a dial gauge",
        "Read the dial at 0, 25, 50, 75 and 100 bar, going up and then down. State its mean deviation at 50 bar,"
        " with the panel's “Stated U”: two series may not claim less than 0.3\u00a0% of the span.",
        "Mean deviation at 50 bar",
        "Δp",
        "bar",
    ),
    "cross_float": Task(
        "Cross-float an unknown gauge",
        "Trim the two pistons to balance at three pressures or more. State the unknown gauge's area at zero pressure"
        " and 20 °C.",
        "Area of the unknown gauge",
        "A₀",
        "mm²",
    ),
    "heydemann_welch": Task(
        "Time falls for Heydemann-Welch",
        "Time the fall at three jacket pressures or more, for each of two loads or more. State the area at 5 MPa, with"
        " 30 MPa in the jacket.",
        "Area at 5 MPa, jacket at 30 MPa, 20 °C",
        "A₊",
        "mm²",
    ),
    "capacitance": Task(
        "Measure capacitance against pressure",
        "Centre the piston, then read the bridge at three pressures or more, with the piston floating and still. State"
        " the mean gap at the highest of them.",
        "Mean gap at the highest pressure",
        "h",
        "nm",
    ),
}
DIAL_POINTS = (0.0, 2.5e6, 5e6, 7.5e6, 10e6)
STATED_AT = {"pressure": 5e6, "control_pressure": 30e6}  # the Heydemann-Welch area; the dial's point is that pressure


class Fault(NamedTuple):
    """`tasks` are those in which it can be found and can matter."""

    symptom: str
    cause: str
    remedy: str
    tasks: tuple[str, ...] = tuple(TASKS)


_WEIGHED = ("pressure", "device", "cross_float")
EXPLAINED = {
    "leak": Fault(
        "A piston that is joined to the far fitting sinks several times as fast as its certificate says.",
        "Fluid escapes beyond the valve. That spoils fall rates, and the flow loses pressure along the pipe.",
        "Vent, and tighten the fittings.",
    ),
    "dirty piston": Fault(
        "The floating piston stops spinning within a minute.",
        "Dirt rubs in the gap. Friction then carries part of the load, even while the piston spins.",
        "Vent, clean the piston, and let it cool.",
    ),
    "tilted base": Fault(
        "The level's bubble lies outside its ring.",
        "Only the part of the weight along the piston counts: 10 mrad loses 50 ppm. A tilt also puts it off centre.",
        "Turn the levelling feet until the bubble is in the middle.",
        (*_WEIGHED, "capacitance"),
    ),
    "wrong piece": Fault(
        "On the scale, one piece differs from its certificate.",
        "A piece from another set bears the same name, so the load is not the one on the sheet.",
        "Vent, weigh the pieces, and exchange the wrong one.",
        _WEIGHED,
    ),
    "warm piston": Fault(
        "The piston's thermometer reads above the room's, and drifts down.",
        "The piston was handled. It is warmer than the thermometer in its mount, so its area is larger than computed.",
        "Wait half an hour, until the two thermometers agree.",
        _WEIGHED,
    ),
    "head": Fault(
        "The rule gives another height than the job sheet does.",
        "The far instrument stands on a block. Each 100 mm of oil is 0.9 kPa.",
        "Vent and take the block away, or use the measured height.",
        _WEIGHED,
    ),
    "trapped air": Fault(
        "The pump is spongy: its first strokes raise almost no pressure.",
        "A bubble must be squeezed first. In an upright pipe it also takes the place of oil, which changes the head.",
        "Vent, and bleed the line.",
        (*_WEIGHED, "heydemann_welch"),
    ),
}
FAULTS = tuple(EXPLAINED)


def faults_of(task: str) -> tuple[str, ...]:
    return tuple(name for name, fault in EXPLAINED.items() if task in fault.tasks)
