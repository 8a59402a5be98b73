"""Values from outside the five papers, for the constants and equations on which none of theirs depends."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb import (
    balance,
    calibration,
    capacitance,
    conformity,
    elasticity,
    fall_rate,
    fpg,
    gases,
    geometry,
    gum,
    heydemann_welch,
    liquids,
    rgd,
    roundness,
)
from pgnb.gum import Input
from pgnb.published._constants import JAIN_ASSEMBLY, JAIN_CLOSING_LINE, JAIN_D
from pgnb.published._data import table, worked
from pgnb.published._recomputed import Line

_WIDENING: dict[str, Any] = {
    "position": [0, 0.04],
    "piston_radius": 10.33561e-3,
    "cylinder_radius": [10.33611e-3, 10.33711e-3],
}


def _line(quantity: str, computed: float, accuracy: float = 0.0) -> Line:
    return Line(quantity, worked()[quantity], computed, accuracy=accuracy)


def _gases() -> Iterator[Line]:
    for gas in gases.NAMES:
        yield _line(f"Molar mass, {gas} (g/mol)", gases.molar_mass(gas) * 1e3)
        for t, accuracy in ((23, 0), (50, 1e-3)):
            eta = gases.viscosity(gas, temperature=t + 273.15)
            yield _line(f"Viscosity, {gas} at {t} °C (µPa s)", eta * 1e6, accuracy)
        for p, t, accuracy in ((0.101325, 23, 2e-5), (7, 23, 2e-4), (10, 0, 2e-4), (100, 0, 2e-3), (100, 50, 2e-3)):
            density = gases.density(gas, pressure=p * 1e6, temperature=t + 273.15)
            yield _line(f"Density, {gas} at {p} MPa and {t} °C (kg/m³)", density, accuracy)


def _matter() -> Iterator[Line]:
    usual = gases.air_density(pressure=101325, temperature=293.15, humidity=0.5)
    yield _line("Air at 20 °C, 101325 Pa and 50 % (kg/m³)", usual)
    close = gases.air_density(pressure=80e3, temperature=300.15, humidity=0.9, co2=1e-3)
    yield _line("Air at 27 °C, 80 kPa, 90 % and 0.1 % CO₂ (kg/m³)", close)
    yield _line("Gravity at 52° and 800 m (m/s²)", balance.local_gravity(latitude=52, height=800))
    yield _line("Mercury's vapour at 20 °C (Pa)", fpg.mercury_vapour_pressure(temperature=293.15))
    for gas in ("He", "Ar", "air"):
        yield _line(f"K − 1, {gas} at 1 MPa (ppm)", (gases.permittivity(gas, pressure=1e6) - 1) * 1e6, 2e-4)
    yield _line("Nominal oil at 200 MPa, density (kg/m³)", liquids.NOMINAL_OIL.density_at(200e6))
    yield _line("Nominal oil at 200 MPa, viscosity (mPa s)", liquids.NOMINAL_OIL.viscosity_at(200e6) * 1e3)
    head = liquids.NOMINAL_OIL.head(pressure=200e6, height=0.1, gravity=9.79, air_density=1.2)
    yield _line("Nominal oil at 200 MPa, head of 0.1 m in air (Pa)", head)
    carbide, steel = elasticity.MATERIALS["tungsten carbide"], elasticity.MATERIALS["steel"]
    lame = elasticity.distortion(piston=carbide, cylinder=steel, bore_radius=0.002, outer_radius=0.006)
    yield _line("b₁, carbide in steel of three times the bore (ppm/MPa)", lame.area * 1e12)


def _balances() -> Iterator[Line]:
    warm = balance.Setup(area=5e-5, gravity=9.79, expansion=9e-6, temperature=296.15, head=0.3)
    oil = replace(warm, area=5e-6, distortion=8e-13, quadratic_distortion=1e-21, conventional=True)
    oil = replace(oil, fluid="oil", oil_density=912, surface_tension=0.031)
    oil = replace(oil, air_pressure=99e3, air_temperature=295.15, humidity=0.4)
    u = {"area": 5e-11, "temperature": 0.5, "distortion": 5e-14}
    generated = balance.generate(oil, mass=[30, 20], mass_density=7800, u_mass=[2e-4, 1e-4], u=u)
    yield _line("Oil balance with every correction (Pa)", generated.pressure)
    yield _line("Its load for 60 MPa (kg)", oil.mass_for(pressure=60e6, mass_density=7800))
    yield _line("Its nominal pressure, at standard gravity (Pa)", generated.nominal)
    yield _line("Its u, from masses, area, temperature and b₁ (kPa)", generated.budget.u / 1e3)
    true = balance.true_mass(conventional_mass=50, density=7800)
    yield _line("True mass of that load (kg)", true)
    air = gases.air_density(pressure=99e3, temperature=295.15, humidity=0.4)
    names = "area gravity distortion quadratic_distortion expansion temperature head surface_tension".split()
    terms = {name: getattr(oil, name) for name in names}
    plain = balance.pressure(mass=true, mass_density=7800, air_density=air, fluid_density=912, **terms)
    yield Line("That balance by the bare equation (Pa)", worked()["Oil balance with every correction (Pa)"], plain)
    yield _line("Nitrogen balance in gauge mode (Pa)", warm.pressure(mass=10, mass_density=8000))
    absolute = replace(warm, mode="absolute", residual_pressure=2)
    yield _line("Nitrogen balance in absolute mode (Pa)", absolute.pressure(mass=10, mass_density=8000))
    reading: dict[str, Any] = {"mass": 3.255, "pressure": 95e3, "residual_pressure": 1.3, "differential": 0.5}
    found = calibration.from_manometer(**reading, temperature=298.15, gravity=9.8, expansion=8.22e-6, head=5)
    yield _line("Area against a manometer (mm²)", found.area[0] * 1e6, 1e-8)
    reading = {"reference_mass": 40, "reference_temperature": 295.15, "mass": 8, "temperature": 294.15}
    found = calibration.cross_float(reference=replace(warm, head=0.0), **reading, expansion=16e-6, mass_density=7800)
    yield _line("Area by cross-float (mm²)", found.area[0] * 1e6)
    oiled = replace(warm, head=0.0, fluid="oil", surface_tension=0.031)
    found = calibration.cross_float(reference=oiled, **reading, expansion=16e-6, mass_density=7800)
    yield _line("The same in oil (mm²)", found.area[0] * 1e6)
    areas = np.array([10.000011, 10.000019, 10.000033, 10.000038, 10.000052]) * 1e-6
    fit = calibration.fit_area(pressure=np.arange(1, 6) * 1e6, area=areas, u_reference=3e-7)
    yield _line("Fit of five areas, b₁ (ppm/MPa)", fit.distortion.n * 1e12)
    yield _line("Fit of five areas, u(b₁) (ppm/MPa)", fit.distortion.s * 1e12)
    yield _line("Fit of five areas, u(A₀) with a reference of 0.3 ppm (ppm)", fit.budget().u / fit.area.n * 1e6)
    e_n = calibration.normalised_error(value=10.3, expanded=0.4, other=9.6, other_expanded=0.7)
    yield _line("E_n of 10.3 ± 0.4 and 9.6 ± 0.7", e_n)
    cell = {"calibration_counts": 7.8e6, "calibration_mass": 0.779, "lubricant_density": 1.61, "mass_density": 7900}
    cell |= {"counts": 5e6, "corrections": 40, "gravity": 9.79, "expansion": 9e-6, "temperature": 296.15}
    cell |= {"reference_pressure": 0.4, "head_pressure": 2}
    line = _line("Force-balanced gauge (Pa)", fpg.pressure(area=9.8e-4, **cell))
    yield line
    yield Line(
        "Its area from that pressure (mm²)", "980.00000", fpg.area(standard_pressure=float(line.printed), **cell) * 1e6
    )
    compared = fpg.compare(fpg=[100.02, 1000.1] * 2, reference=[99.8, 999.9] * 2, zero=0.01, null=0.03)
    yield _line("Its calibration factor less 1, against mercury (ppm)", (compared.factor.value - 1) * 1e6)
    roles = ["calibration mass", "area", "piston expansion", "cylinder expansion", "temperature rise"]
    roles += ["pressure", "calibration factor"]
    rows = {"name": roles, "role": roles, "value": [0.779, 9.8e-4, 4e-6, 5e-6, 3, 0, 1.000015]}
    for method in ("theoretical", "area", "comparison"):
        budget = fpg.evaluate({**rows, "u": [3.9e-6, 1e-8, 0, 0, 0.5, 0.05, 1e-5]}, method=method).budget
        yield _line(f"Its u from the model, {method} (ppm)", budget.u / budget.value * 1e6)
    compared = fpg.compare(fpg=[100, 100, 1000.1, 1000.4, 1000], reference=[100, 100, *[999.9] * 3], mode="gauge")
    yield _line("Its mean difference from a dry reference (Pa)", compared.differences[-1])
    yield _line("u of that difference (Pa)", compared.u_differences[-1])


def _inputs() -> Iterator[Line]:
    mean = gum.budget(lambda x: x, {"x": Input.from_readings([10.1, 10.4, 9.8, 10.2])})
    yield _line("Four readings, U at 95.45 %", mean.expanded)
    yield _line("u of a triangle from 1 to 4", Input.from_limits(1, 4, distribution="triangular").u)
    yield _line("u of an arcsine from 1 to 4", Input.from_limits(1, 4, distribution="arcsine").u)
    product = gum.budget(lambda a, b: a * b, {"a": Input(2, 0.1), "b": Input(3, 0.4)}, correlations={("a", "b"): -0.6})
    yield _line("u(a b) for 2.0(1) and 3.0(4), with r = −0.6", product.u)
    yield _line("Its covariance term", product.covariances["a", "b"])


def _clearance() -> Iterator[Line]:
    sizes: dict[str, Any] = {"capacitance": 450e-12, "stray": 50e-12, "diameter": 0.02, "length": 0.04}
    exact = capacitance.gap(**sizes, inlet_pressure=1e5, outlet_pressure=1e5, exact=True)
    yield _line("Coaxial gap for 400 pF (µm)", exact * 1e6)
    yield _line("Capacitance of the widening gap (nF)", capacitance.of_profile(**_WIDENING) * 1e9)
    along = capacitance.pressure_along(fraction=0.25, inlet_pressure=3e5, outlet_pressure=1e5)
    yield _line("Pressure a quarter along an even gap, from 300 to 100 kPa (kPa)", along / 1e3)
    adopted: dict[str, Any] = {
        "d": JAIN_D,
        "closing_line": JAIN_CLOSING_LINE,
        "fall_rates": heydemann_welch.fit(**table("jain_1")),
    }
    for design in ("piston", "jacket"):
        assembly = replace(JAIN_ASSEMBLY, design=design)
        found = heydemann_welch.characterise(
            **adopted, assembly=assembly, pressure=1e5, control_pressure=2e6, u_crevice=None
        )
        yield _line(f"A₊ with 2 MPa in the {design} (mm²)", found.area * 1e6)
    yield _line("Clearance by dimensions, with that jacket (nm)", found.dimensional_gap * 1e9)
    seen = roundness.readings(mean_gap=1e-6, eccentricity=0.4, ovality=0.2)
    yield _line("Uneven gap, by capacitance (nm)", seen.capacitance * 1e9)
    yield _line("Uneven gap, by viscous fall rate (nm)", seen.viscous_fall_rate * 1e9)
    yield _line("Uneven gap, by Heydemann-Welch (nm)", seen.heydemann_welch * 1e9)
    yield _line("Uneven gap, by slipping fall rate (nm)", seen.slipping_fall_rate * 1e9)
    piston: dict[str, Any] = {"fall_rate": 8e-8, "radius": 0.025, "length": 0.05}
    for low, high in ((101e3, 141e3), (0, 1e4), (0, 100)):
        h = fall_rate.gap(**piston, inlet_pressure=high, outlet_pressure=low)
        yield _line(f"Gap from a fall rate at {high / 1e3:g} kPa, by the fit (nm)", h * 1e9)
    h = fall_rate.gap(**piston, inlet_pressure=141e3, outlet_pressure=101e3, flow="viscous")
    yield _line("Gap from a fall rate, viscous (nm)", h * 1e9)
    h = fall_rate.gap(**piston, inlet_pressure=1e4, outlet_pressure=3e3, flow="kinetic")
    yield _line("Gap from a fall rate from 10 to 3 kPa, kinetic (nm)", h * 1e9)


def _flow() -> Iterator[Line]:
    for delta, alpha in ((1e-3, 1), (0.2, 1), (3, 0.9), (3, 0.5)):
        g = rgd.poiseuille_coefficient(delta, accommodation=alpha)
        yield _line(f"The fit's G at δ = {delta:g} and α = {alpha:g}", g)
    for delta, alpha in ((1e-4, 0.1), (0.01, 0.9), (1, 0.5), (100, 0.8)):
        g = rgd.poiseuille_coefficient(delta, accommodation=alpha, flow="kinetic")
        yield _line(f"Kinetic G at δ = {delta:g} and α = {alpha:g}", g, 2e-6)
    even = {**_WIDENING, "cylinder_radius": 10.33661e-3}
    ends: dict[str, Any] = {"inlet_pressure": 1e5 + 0.5, "outlet_pressure": 1e5 - 0.5}
    across = rgd.velocity_profile(rgd.solve(**even, **ends, flow="kinetic"), position=0.013)
    yield _line("Slip over the mean speed, in 1 µm at 100 kPa", across.slip / across.mean)
    yield _line("Speed in the middle over the mean, there", across.velocity.max() / across.mean)
    yield _line("Mean speed there, for a fall of 1 Pa in 40 mm (µm/s)", across.mean * 1e6)
    piston, bore = (geometry.Profile.shaped(radius=radius, length=0.04) for radius in (10.33561e-3, 10.33661e-3))
    form = rgd.budget(
        piston=piston, cylinder=bore, u_piston_radius=0, u_cylinder_radius=0, u_cylinder_form=3e-8, **ends
    )
    yield _line("u(A) of an even gap, from 30 nm of form at 25 points (ppm)", form.u / form.value * 1e6)
    for flow, inlet, outlet, area, mass_flow in (
        ("viscous", 100000, 0, "335.6304684", worked()["Widening gap, viscous, 100000 to 0 Pa, flow (ng/s)"]),
        ("rarefied", 6500, 0, "335.6259921", "37.469"),
        ("rarefied", 461325, 101325, "335.6275385", "6243.8"),
        ("kinetic", 100, 0, "335.6260273", "1.2108"),
        ("kinetic", 100000, 0, "335.6277063", "632.21"),
    ):
        solution = rgd.solve(**_WIDENING, inlet_pressure=inlet, outlet_pressure=outlet, viscosity=17.72e-6, flow=flow)
        name = f"Widening gap, {flow}, {inlet} to {outlet} Pa"
        yield Line(f"{name}, area (mm²)", area, solution.area * 1e6, accuracy=2e-8)
        yield Line(f"{name}, flow (ng/s)", mass_flow, solution.mass_flow * 1e12, accuracy=2e-4)
    ends = {"inlet_pressure": 6500, "outlet_pressure": 0, "viscosity": 17.72e-6}
    bore = geometry.Profile.shaped(radius=10.33661e-3, length=0.04, taper=1e-6)
    for name, found in (
        ("its budget", rgd.budget(piston=piston, cylinder=bore, u_piston_radius=0, u_cylinder_radius=0, **ends).value),
        ("a map", rgd.area_map(geometry.engage(piston=piston, cylinder=bore), bore_change=[-1e-7, 0], **ends)[0, 1]),
    ):
        yield Line(
            f"Widening gap, rarefied, 6500 to 0 Pa, area in {name} (mm²)", "335.6259921", found * 1e6, accuracy=2e-8
        )
    ends = {"inlet_pressure": 3e5, "outlet_pressure": 1e5}
    across = rgd.velocity_profile(rgd.solve(**_WIDENING, **ends, flow="viscous"), position=0.013)
    yield _line("Widening gap, viscous, 300 to 100 kPa, pressure at 13 mm (kPa)", across.pressure / 1e3, 1e-4)
    solution = rgd.solve(position=[0, 0.04], piston_radius=[0.01, 0.0100005], cylinder_radius=0.010002, **ends)
    yield _line("A₁ of a piston that widens by 500 nm, 300 to 100 kPa (mm²)", solution.terms[0] * 1e6)
    yield Line("A₁ + A₂ + A₃ over that area", "1.000000000", sum(solution.terms) / solution.area)
    gap = geometry.engage(
        piston=geometry.Profile.shaped(radius=10.3356e-3, length=0.04, barrel=1e-7),
        cylinder=geometry.Profile.shaped(radius=10.3365e-3, length=0.04, taper=3e-7, bell_mouth=6e-7),
    )
    solution = rgd.solve(**gap, inlet_pressure=2e4, outlet_pressure=0, gas="He")
    yield _line("Barrel in a tapered bell mouth, helium at 20 kPa, area (mm²)", solution.area * 1e6, 2e-8)
    yield _line("The same, fall rate (nm/s)", solution.fall_rate * 1e9, 2e-4)


def _kinetic_theory() -> Iterator[Line]:
    for delta, printed in ((0.1, "2.0327"), (1, "1.5386"), (10, "2.7686")):
        yield Line(
            f"Kinetic G at δ = {delta:g}", printed, rgd.poiseuille_coefficient(delta, flow="kinetic"), accuracy=1e-4
        )
    for delta, printed in ((0.01, "3.0517"), (0.1, "2.0395"), (1, "1.5536"), (10, "2.7799")):
        g = rgd.poiseuille_coefficient(delta)
        yield Line(f"The fit's G at δ = {delta:g}, against the S-model", printed, g, accuracy=4e-3)


def _uncertainty() -> Iterator[Line]:
    inputs = {
        "standard": Input(50000623, 25, dof=18),
        "d0": Input(215, 5.8, dof=24),
        "d1": Input(0, 3.9, dof=5),
        "d2": Input(0, 6.7, dof=8),
        "alpha": Input.from_limits(9.5e-6, 13.5e-6),
        "d_alpha": Input.from_limits(-1e-6, 1e-6, dof=50),
        "d_theta": Input.from_limits(-0.05, 0.05, dof=2),
        "theta": Input(-0.1, 0.2),
        "cycle": Input.from_limits(-0.5, 0.5, distribution="arcsine"),
    }
    equation = "standard + d0 + d1 + d2 - standard * (d_alpha * (theta + cycle) + alpha * d_theta)"
    gauge = gum.budget(gum.Equation(equation), inputs)
    yield Line("H.1, length (nm)", "50000838", gauge.value)
    yield Line("H.1, u (nm)", "31.66", gauge.u)
    yield Line("H.1, ν_eff", "16.75", gauge.dof)
    t = np.array([21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511])
    line = gum.fit(t - 20, [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160])
    intercept, slope = line.coefficients
    yield Line("H.3, intercept (K)", "-0.1712", intercept.n)
    yield Line("H.3, slope", "0.00218", slope.n)
    yield Line("H.3, u(slope)", "0.00067", slope.s)
    yield Line("H.3, correction at 30 °C (K)", "-0.1494", line(10))
    yield Line("H.3, its u (K)", "0.0041", line.u(10))
    terms = {name: Input(0, u, distribution="rectangular") for name, u in zip("abcd", (1, 1, 1, 10), strict=True)}
    low, high = gum.monte_carlo(lambda **x: sum(x.values()), terms, coverage=0.95, trials=10**6, seed=1).interval
    yield Line("9.2, half the 95 % interval of four rectangles", "17.0", round((high - low) / 2, 1))
    yield Line("7.3.3, probability of conformity", "0.989010", conformity.probability(509.7, 8.6, lower=490))
    yield Line("7.4, probability of conformity", "0.662630", conformity.probability(13.6, 1.8, lower=12.5, upper=16.3))


REFERENCES: dict[str, tuple[str, Callable[[], Iterator[Line]]]] = {
    "gases": ("CoolProp (Bell, Wronski, Quoilin and Lemort), to which pgnb's gases are fitted", _gases),
    "air, gravity and materials": (
        "The formulas of CIPM-2007, WELMEC, Huber et al., Clausius-Mossotti, Murnaghan and Lamé, written out again",
        _matter,
    ),
    "pressure and area": ("Invented cases, from the measurement equations written out again and from GTC", _balances),
    "clearance": (
        "Invented cases, from closed forms and quadrature. A₊ is for the gauge of Jain et al. at 100 kPa",
        _clearance,
    ),
    "flow in the gap": (
        "Invented cases, by shooting and by finite elements. The widening gap runs from 0.5 to 1.5 µm",
        _flow,
    ),
    "kinetic theory": (
        "For α = 1: the BGK values in Table 1 of Sharipov and Seleznev (1998), and values of the S-model. Both are "
        "taken at second hand",
        _kinetic_theory,
    ),
    "inputs of a budget": ("Invented cases, from GTC and closed forms", _inputs),
    "uncertainty": (
        "The examples of JCGM 100 (H.1, H.3), JCGM 101 (9.2) and JCGM 106 (7.3.3, 7.4), taken at second hand. H.1's u "
        "and ν_eff and the probabilities are worked out to more digits than the guides print",
        _uncertainty,
    ),
}
"""Each group's source, and its lines."""
