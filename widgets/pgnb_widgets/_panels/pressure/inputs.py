"""The pressure calculator: the site, the correlations and the switches, which complete its inputs."""

import math
from functools import cached_property

from pgnb import laboratory, loading
from pgnb_widgets._model.extra_rows import ExtraRows
from pgnb_widgets._model.fields import Choice, Switch
from pgnb_widgets._model.inputs import State
from pgnb_widgets._model.numbers import Number, Uncertainty
from pgnb_widgets._model.sources import HandedOver
from pgnb_widgets._panels.pressure import use
from pgnb_widgets._panels.pressure.balance import BalanceInputs
from pgnb_widgets._panels.pressure.job import ROOM

CORRELATED = {
    "r_area_distortion": ("area", "distortion"),
    "r_area_quadratic": ("area", "quadratic_distortion"),
    "r_distortion_quadratic": ("distortion", "quadratic_distortion"),
}

_SITE, _FIT = "Gravity, air and fluid", "Correlations of the area"


def _correction(name: str) -> Switch:
    tip = "Untick it to see the error that it would leave."
    return Switch(f"Correct for {name}", True, tip, group="Switch corrections off", setting=True, when=use.weighed)


def _correlation(of: str) -> Number:
    tip = "From the fit that gave both."
    return Number(f"Correlation of {of}", "r", 0, "", tip, least=-1, most=1, if_blank=0, group=_FIT, when=use.weighed)


class PressureInputs(BalanceInputs):
    state: State

    gravity_from = Choice(
        "Gravity",
        {"entered": "entered", "estimated": "estimated from the site"},
        "An estimate is good to tens of ppm only.",
        group=_SITE,
        setting=True,
    )
    gravity = Number(
        "Local gravity",
        "g",
        9.8,
        "m/s²",
        "As measured at the site.",
        group=_SITE,
        when=lambda p: not use.estimated(p),
        usual=(9.76, 9.84),
    )
    latitude = Number(
        "Latitude in degrees", "φ", 45, "", "North or south.", group=_SITE, when=use.estimated, least=-90, most=90
    )
    altitude = Number(
        "Height above sea level", "H", 100, "m", "Of the laboratory.", group=_SITE, when=use.estimated, usual=(0, 4500)
    )
    air_pressure = Number(
        "Air pressure",
        "p_a",
        1013.25,
        "hPa",
        "In the room.",
        usual=(600, 1100),
        kind="absolute",
        group=_SITE,
        when=use.gauge_mode,
    )
    air_temperature = Number(
        "Air temperature", "t_a", 21, "°C", "In the room.", usual=ROOM, group=_SITE, when=use.gauge_mode
    )
    humidity = Number(
        "Relative humidity",
        "RH",
        50,
        "%",
        "In the room.",
        least=0,
        most=100,
        usual=(5, 100),
        group=_SITE,
        when=use.gauge_mode,
    )
    residual_pressure = Number(
        "Residual pressure",
        "p_res",
        1.3,
        "Pa",
        "In the bell jar.",
        least=0,
        usual=(0, 200),
        kind="absolute",
        group=_SITE,
        when=lambda p: not use.gauge_mode(p),
    )
    oil_density = Number(
        "Oil density",
        "ρ_f",
        860,
        "kg/m³",
        "At the working pressure; or at ambient pressure, if you give the bulk modulus.",
        group=_SITE,
        when=use.oil,
        usual=(700, 2000),
    )
    oil_bulk_modulus = Number(
        "Oil's bulk modulus",
        "K",
        None,
        "GPa",
        "With it, the oil's density rises with pressure.",
        group=_SITE,
        when=use.oil,
        usual=(0.5, 10),
        kind="difference",
        optional=True,
        added=True,
    )
    surface_tension = Number(
        "Surface tension",
        "σ",
        31,
        "mN/m",
        "Of the oil.",
        group=_SITE,
        when=lambda p: use.weighed(p) and use.oil(p),
        usual=(10, 80),
    )

    u_gravity = Uncertainty("gravity", "g", 0.5, "ppm", of=gravity, usual=(0.001, 200))
    u_estimated_gravity = Uncertainty(
        "estimated gravity", "g", 50, "ppm", group=_SITE, when=use.estimated, setting=True
    )
    u_air_pressure = Uncertainty("air pressure", "p_a", 1, "hPa", of=air_pressure, usual=(0.005, 50))
    u_air_temperature = Uncertainty("air temperature", "t_a", 0.3, "K", of=air_temperature, usual=(0.001, 10))
    u_humidity = Uncertainty("humidity", "RH", 5, "%", of=humidity, usual=(0.2, 40))
    u_residual_pressure = Uncertainty("residual pressure", "p_res", 0.02, "Pa", of=residual_pressure, usual=(0, 50))
    u_oil_density = Uncertainty("oil density", "ρ_f", 10, "kg/m³", of=oil_density, usual=(0.05, 200))
    u_surface_tension = Uncertainty("surface tension", "σ", 2, "mN/m", of=surface_tension, usual=(0.02, 30))

    r_area_distortion = _correlation("A₀ and b₁")
    r_area_quadratic = _correlation("A₀ and b₂")
    r_distortion_quadratic = _correlation("b₁ and b₂")
    area_dof = Number(
        "Degrees of freedom of the area",
        "ν",
        math.inf,
        "",
        "From its calibration; inf if not known.",
        least=1,
        most=math.inf,
        usual=(1, math.inf),
        if_blank=math.inf,
        group=_FIT,
        when=use.weighed,
    )

    own_rows = ExtraRows("Those in the piston's record count too.", optional=True, added=True, data=False)
    calibrated_piston = HandedOver("Calibrated piston-cylinder", laboratory.PistonCylinder)
    calibrated_masses = HandedOver("Masses of the calibration", laboratory.MassSet)

    correct_gravity = _correction("local gravity")
    correct_true_mass = _correction("conventional to true mass")
    correct_buoyancy = _correction("air buoyancy")
    correct_surface_tension = _correction("surface tension")
    correct_temperature = _correction("temperature")
    correct_distortion = _correction("distortion")
    correct_head = _correction("head")
    correct_residual = _correction("residual pressure")

    @property
    def marked(self) -> bool:
        return use.marked(self)

    @property
    def pressure_kind(self) -> str:
        return "gauge" if self.marked else self.mode

    @property
    def table_name(self) -> str:
        """The input that holds the pieces."""
        return "marked_weights" if self.marked else "mass_set"

    @cached_property
    def box(self) -> loading.Box:
        table = self.marked_weights if self.marked else self.mass_set
        return loading.Box(table, table["marked_pressure" if self.marked else "mass"])

    @property
    def piston_apart(self) -> bool:
        """Whether the piston's mass is an input. Beside a set that lists the piston, only the user's own is."""
        own = self.given(PressureInputs.piston_mass) and self.state.origins["piston_mass"] != "example"
        return own or not self.box.lists_piston
