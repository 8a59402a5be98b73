"""The area calibration: when each input is in use. A `side` is the prefix of one balance's inputs."""

from typing import Any

from pgnb_widgets._model.fields import Rule, follow

REFERENCE, GAUGE = "reference_", ""
TABLES = {
    "manometer": "manometer_readings",
    "cross_float": "cross_float_readings",
    "bench_sheet": "bench_sheet",
    "areas": "areas",
}
"""The table of readings for each method."""


def method(*names: str) -> Rule[bool]:
    return lambda p: p.method in names


manometer, named = method("manometer"), method("bench_sheet")
floated, loaded = method("cross_float", "bench_sheet"), method("manometer", "cross_float", "bench_sheet")


def oil(p: Any) -> bool:
    return floated(p) and p.fluid == "oil"


def in_air(p: Any) -> bool:
    return floated(p) and p.mode == "gauge"


def air_density(p: Any) -> bool:
    """Whether the rows state the air's density."""
    return in_air(p) and "air_density" in getattr(p, TABLES[p.method])


def air_state(p: Any) -> bool:
    """Whether the air's density is worked out from its pressure, temperature and humidity."""
    return in_air(p) and not air_density(p)


def room(column: str) -> Rule[bool]:
    return lambda p: air_state(p) and column not in getattr(p, TABLES[p.method])


def lacks(side: str, column: str) -> Rule[bool]:
    """Whether a balance's loads need an input, for want of this column in a mass set."""
    return lambda p: column not in getattr(p, f"{side}mass_set") if named(p) else floated(p)


def either_lacks(column: str, own: str) -> Rule[bool]:
    """For an input of the gauge's masses that serves the reference's too, while their `own` is blank."""
    gauge, reference = lacks(GAUGE, column), lacks(REFERENCE, column)
    return lambda p: follow(gauge, p, False) or (reference(p) and not p.given(p.fields[own]))


def piston_apart(side: str) -> Rule[bool]:
    return lambda p: named(p) and bool(getattr(p, f"{side}piston_mass"))


def from_areas(p: Any) -> bool:
    return p.method == "areas"
