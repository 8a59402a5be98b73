"""The pressure calculator: the inputs that describe the balance."""

from pgnb.published import constants as paper
from pgnb_widgets._model.fields import Choice, Switch, Words
from pgnb_widgets._model.numbers import Number, Uncertainty
from pgnb_widgets._panels.pressure import use
from pgnb_widgets._panels.pressure.job import JobInputs

_GAUGE, _MASSES = "Piston and cylinder", "Masses"
_AREA, _TOTAL = paper.WELCH_GAUGES["PG28"][0], 3.05
_METAL = (2000, 23_000)


class BalanceInputs(JobInputs):
    area = Number(
        "Effective area",
        "A₀",
        _AREA * 1e6,
        "mm²",
        "At zero pressure and the reference temperature.",
        usual=(0.3, 10_000),
        data=True,
        group=_GAUGE,
        when=use.weighed,
    )
    distortion = Number(
        "Distortion",
        "b₁",
        2.88,
        "ppm/MPa",
        "Of either sign. 1 ppm/MPa is 10⁻¹²/Pa.",
        usual=(0.005, 100),
        group=_GAUGE,
        when=use.weighed,
    )
    quadratic_distortion = Number(
        "Second order",
        "b₂",
        0,
        "ppm/MPa²",
        "Of either sign.",
        usual=(1e-7, 10),
        if_blank=0,
        group=_GAUGE,
        when=use.weighed,
    )
    expansion = Number(
        "Area's expansion",
        "α",
        8.22,
        "ppm/K",
        "The sum of both parts' linear coefficients.",
        group=_GAUGE,
        usual=(1, 50),
    )
    reference_temperature = Number(
        "Reference temperature",
        "t_ref",
        23,
        "°C",
        "At which A₀ is stated.",
        usual=(0, 30),
        group=_GAUGE,
        when=use.weighed,
    )
    submerged_volume = Number(
        "Submerged volume",
        "V",
        0,
        "mm³",
        "Of the piston in the fluid, beyond its plain shaft.",
        usual=(0.5, 50_000),
        if_blank=0,
        added=True,
        group=_GAUGE,
        when=use.weighed,
    )
    area_origin = Words(
        "Where the area comes from",
        "",
        "Shown with the result. What the calibration panel fills in goes when a value that it stands for is retyped.",
        lines=2,
        group=_GAUGE,
        when=use.weighed,
        setting=True,
    )

    weights = Choice(
        "Weights are known by",
        {"masses": "their masses", "marked": "pressure markings only"},
        "A tester with markings only needs no area, and takes no trim.",
        group=_MASSES,
        setting=True,
        added=True,
    )
    marked_gravity = Number(
        "Marked for gravity",
        "g_m",
        9.80665,
        "m/s²",
        "Often 9.80665.",
        usual=(9.76, 9.84),
        group=_MASSES,
        when=use.marked,
        added=True,
    )
    marked_temperature = Number(
        "Marked for temperature",
        "t_m",
        23,
        "°C",
        "Of the piston.",
        usual=(0, 30),
        group=_MASSES,
        when=use.marked,
        added=True,
    )
    marked_air_density = Number(
        "Marked for air of",
        "ρ_am",
        1.2,
        "kg/m³",
        "Often 1.2.",
        usual=(1, 1.3),
        group=_MASSES,
        when=use.marked,
        added=True,
    )
    marked_accuracy = Number(
        "Accuracy of the markings",
        "a",
        0.015,
        "%",
        "The maker's ± limit, as a share of the pressure.",
        least=0,
        most=10,
        usual=(0.001, 1),
        group=_MASSES,
        when=use.marked,
        added=True,
    )
    conventional = Switch(
        "Masses are conventional masses",
        True,
        "As on most certificates; otherwise they are true masses. A table's heading goes first.",
        group=_MASSES,
        when=lambda p: use.total(p) or (use.weighed(p) and "conventional" not in p.mass_set),
    )
    mass_density = Number(
        "Masses' density",
        "ρ_m",
        7920,
        "kg/m³",
        "Of the load, or of pieces with none in the table.",
        group=_MASSES,
        usual=_METAL,
        when=lambda p: use.marked(p) or use.total(p) or "density" not in p.mass_set,
    )
    piston_mass = Number(
        "Piston's mass",
        "m_p",
        0.2,
        "kg",
        "With its carrier: what always floats and is not in the mass set.",
        group=_MASSES,
        when=use.piston,
        least=0,
        usual=(0.001, 50),
    )
    piston_density = Number(
        "Piston's density",
        "ρ_p",
        9000,
        "kg/m³",
        "The mean density of the piston and carrier.",
        group=_MASSES,
        when=use.piston_weighs,
        usual=_METAL,
    )
    piston_kind = Choice(
        "Piston's kind of mass",
        {"set": "as the set's", "conventional": "conventional", "true": "true"},
        "As its certificate states it.",
        group=_MASSES,
        when=use.piston_weighs,
        setting=True,
        added=True,
    )
    trim_step = Number(
        "Smallest trim mass", "δm", 1, "mg", "Trim is rounded to this.", group=_MASSES, when=use.trimming, setting=True
    )

    u_area = Uncertainty("area", "A₀", round(_TOTAL / 3, 3), "ppm", of=area, usual=(0.2, 2000))
    u_distortion = Uncertainty("distortion", "b₁", 1.07, "ppm/MPa", of=distortion, usual=(1e-4, 100))
    u_quadratic_distortion = Uncertainty("second order", "b₂", 0, "ppm/MPa²", of=quadratic_distortion, usual=(1e-9, 10))
    u_submerged_volume = Uncertainty(
        "submerged volume", "V", 0, "mm³", of=submerged_volume, usual=(0.005, 5000), added=True
    )
    u_mass = Uncertainty(
        "mass, where none is listed",
        "m",
        2,
        "ppm",
        "Standard uncertainty of the total, of trim, and of a piston or pieces that have none of their own.",
        of=JobInputs.mass,
        group=_MASSES,
        when=use.u_mass,
        usual=(0.01, 2000),
    )
    u_piston_mass = Uncertainty(
        "piston's mass",
        "m_p",
        None,
        "mg",
        of=piston_mass,
        when=use.piston_weighs,
        usual=(0.001, 5000),
        optional=lambda p: p.given(BalanceInputs.u_mass),
        added=True,
    )
    u_piston_density = Uncertainty(
        "piston's density",
        "ρ_p",
        None,
        "kg/m³",
        "Standard uncertainty; if blank, that of the masses' density.",
        of=piston_density,
        usual=(0.1, 2000),
        optional=True,
        added=True,
    )
    mass_correlation = Number(
        "Correlation of the pieces",
        "r",
        1,
        "",
        "1, or blank, for a set calibrated against one standard.",
        least=0,
        most=1,
        if_blank=1,
        group=_MASSES,
        when=use.mass_set,
    )
    u_mass_density = Uncertainty(
        "masses' density", "ρ_m", 40, "kg/m³", of=mass_density, group=_MASSES, when=lambda p: True, usual=(0.1, 2000)
    )
    u_expansion = Uncertainty("expansion", "α", 0.1, "ppm/K", of=expansion, usual=(0.001, 10))
    u_temperature = Uncertainty("piston temperature", "t", 0.05, "K", of=JobInputs.temperature, usual=(0.001, 5))
    u_head = Uncertainty("height", "h", 1, "mm", of=JobInputs.head, usual=(0.02, 200))
