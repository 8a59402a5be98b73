"""The certificates and the job sheet, as records and as a list to read."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pgnb import liquids
from pgnb.bench._chance import to_step
from pgnb.bench._instruments import INSTRUMENTS
from pgnb.bench._world import PISTON, REFERENCE_TEMPERATURE, Gauge, World, flow
from pgnb.laboratory import Device, MassSet, PistonCylinder, Record, Site

_OTHERS = ("head", "d", "piston_diameter", "b_p", "length", "stray", "piston_distortion")


class Stated(NamedTuple):
    value: float
    u: float


@dataclass(frozen=True)
class Certificates:
    """What a trainee is given. `figures` are those that no record holds, and `u` has each instrument's uncertainty.

    `natural_falls` has, for each piston, the fall rate of a sound bench at half its range. All is simulated.
    """

    pistons: tuple[PistonCylinder, ...]
    mass_sets: tuple[MassSet, ...]
    site: Site
    device: Device | None
    figures: dict[str, Stated]
    u: dict[str, float]
    full_scale: float
    natural_falls: tuple[float, ...]

    @property
    def records(self) -> tuple[Record, ...]:
        return (*self.pistons, *self.mass_sets, self.site, *filter(None, [self.device]))


def certificates(world: World, *, true: bool = False) -> Certificates:
    """With `true`, each states the hidden truth."""
    task = world.task

    def stated(name: str) -> Stated:
        figure = world.figures[name]
        return Stated(figure.true if true else figure.stated, figure.u)

    def given(own: str, *names: str) -> dict[str, Any]:
        pairs = {name: stated(own + name) for name in names}
        return {
            key: value for name, pair in pairs.items() for key, value in zip((name, f"u_{name}"), pair, strict=True)
        }

    def named(name: str) -> dict[str, Any]:
        """Each bench has other instruments, and the certificate's number makes their errors other sources."""
        number = f"bench {world.seed}, {task.replace('_', '-')}"
        return {"name": name, "id": "bench-" + name.lower().replace(" ", "-"), "certificate": number, "simulated": True}

    def piston(gauge: Gauge) -> PistonCylinder:
        unknown = gauge.prefix or task == "heydemann_welch"
        known = () if unknown else ("area",) if task == "capacitance" else ("area", "distortion")
        values = given(gauge.prefix, *known, "expansion")
        if world.oil:
            values |= given("", "oil_density", "surface_tension")
            values["oil_bulk_modulus"] = liquids.NOMINAL_OIL.bulk_modulus
        name = "Unknown gauge" if gauge.prefix else "Reference" if "distortion" in known else "Gauge"
        return PistonCylinder(**named(name), **values, reference_temperature=REFERENCE_TEMPERATURE, fluid=gauge.fluid)

    def mass_set(gauge: Gauge) -> MassSet:
        names = list(gauge.nominal)
        mass, u = zip(*(stated(gauge.prefix + name) for name in names), strict=True)
        pieces = {"name": names, "mass": mass, "u_mass": u, "always": [name == PISTON for name in names]}
        density = given(gauge.prefix, "mass_density")
        return MassSet(**named(f"Set {names[1][0]}"), pieces=pieces, conventional=True, **density)

    first = world.gauges[0]
    dial: dict[str, Any] = {"kind": "dial gauge", "mode": "gauge", "lower": 0.0, "upper": first.full_scale}
    dial |= {"unit": "bar", "resolution": INSTRUMENTS["dial"].step, "tolerance_span": 0.006}
    return Certificates(
        pistons=tuple(map(piston, world.gauges)),
        mass_sets=tuple(map(mass_set, world.gauges)),
        site=Site(**named("Site"), **given("", "gravity")),
        device=Device(**named("Dial gauge"), **dial) if task == "device" else None,
        figures={name: stated(name) for name in _OTHERS if name in world.figures},
        u={name: one.u for name, one in INSTRUMENTS.items() if one.u},
        full_scale=first.full_scale,
        natural_falls=tuple(to_step(flow(g, g.full_scale / 2).fall_rate, 0.01e-3 / 60) for g in world.gauges),
    )
