"""Print pgnb/published/data/worked.csv: the values that `pgnb validate` expects, worked out without pgnb.

The equations are written again here in their plainest form, with CoolProp for the gases, GTC for uncertainties and
the tests' own solvers for the gap. Run it from the project's folder, as `python -m tools.work_out`.
"""

import csv
import sys
from math import cos, exp, hypot, log, pi, radians, sin, sqrt
from pathlib import Path

import numpy as np
from CoolProp.CoolProp import PropsSI
from GTC import type_a, type_b
from scipy.integrate import quad
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from scipy.stats import t as student

from tests import bgk
from tests.shooting import coefficient, shoot

DATA = Path(__file__).parents[1] / "pgnb" / "published" / "data"
EPSILON_0 = 8.8541878188e-12
FLUIDS = {"N2": "Nitrogen", "He": "Helium", "Ar": "Argon", "air": "Air"}


def rows(name):
    lines = (DATA / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if line[0] != "#"))


def bowers():
    ends = {}
    for row in rows("bowers_1"):
        length, d, p, total, stray = (float(value) for value in list(row.values())[1:6])
        inlet, at = p * 1e3 + 101e3, f"{row['gauge']} at {row['pressure (kPa)']} kPa"
        mean = 2 / 3 * (inlet**3 - 101e3**3) / (inlet**2 - 101e3**2)
        k = 1 + 5.3457e-9 * mean - 1.079e-18 * mean**2 + 1.2513e-24 * mean**3
        u_k = (5.3457e-9 - 2 * 1.079e-18 * mean + 3 * 1.2513e-24 * mean**2) * inlet / 4
        c, u_total = total - stray, hypot(1, 3, 0.00064 * total)
        u_c, h = hypot(u_total, stray / 10), pi * d * length * k * EPSILON_0 / c * 1e15
        yield f"C_g, {at} (pF)", c, 6
        yield f"u(C_g), {at} (pF)", u_c, 4
        yield f"h, {at} (nm)", h, 6
        yield f"u(h), {at} (nm)", h * hypot(u_c / c, u_k / k, 0.05 / length, 1e-5), 4
        ends.setdefault(row["gauge"], []).append((p / 1e3, h, c, u_total, k, u_k, d, length))
    for row in rows("bowers_2"):
        gauge = row["gauge"]
        p, h, c, u_c, k, u_k, (d, _), (length, _) = np.transpose(ends[gauge])
        b_h = (h[1] - h[0]) / (p[1] - p[0]) / (d / 2)
        u = 2 * pi * length * EPSILON_0 * 1e15 / (c.mean() * (p[1] - p[0])) * hypot(*u_k, *u_c * k.mean() / c.mean())
        b1, u = b_h - 0.572, hypot(u, 0.0572)
        yield f"b_h, {gauge} (ppm/MPa)", b_h, 4
        yield f"b₁, {gauge} (ppm/MPa)", b1, 4
        yield f"u(b₁), {gauge} (ppm/MPa)", u, 4
        yield f"u(b₁)/b₁, {gauge}", u / b1, 4
        yield f"b₁ p_max, {gauge} (ppm)", b1 * float(row["full scale (kPa)"]) / 1e3, 4
        if gauge in ("PG28", "PG35"):
            yield f"Growth of the gap, {gauge} (%)", 100 * (h[1] / h[0] - 1), 4


def jain():
    load, control, root = np.array([[float(value) for value in row.values()] for row in rows("jain_1")]).T
    loads = np.unique(load)
    closing = np.array([np.polyfit(root[load == p], control[load == p], 1)[1] / 1e3 for p in loads])
    a, b = type_a.line_fit(loads / 1e3, closing).a_b
    yield "Eq. 9, mean P_z (MPa)", closing.mean(), 4
    yield "Eq. 9, standard deviation (MPa)", closing.std(ddof=1), 4
    yield "Eq. 10, u(intercept) (MPa)", a.u, 4
    yield "Eq. 10, u(slope)", b.u, 4
    yield "Eq. 10, intercept (MPa)", a.x, 4
    yield "Eq. 10, slope", b.x, 4
    yield "Eq. 11, slope, by the corrected Eq. 18", (11.12 + 3.62) / 6.10, 4
    yield "Eq. 12, intercept (MPa)", (4.8 + 5.8) / 2, 4
    yield "Eq. 12, u of the intercept (MPa)", (5.8 - 4.8) / sqrt(12), 4
    yield "Eq. 12, slope", (2.4 + 11.6) / 2, 4
    yield "Eq. 12, u of the slope", (11.6 - 2.4) / sqrt(12), 4
    yield "Eq. 13, scatter of d (ppm/MPa)", np.std([float([*row.values()][-1]) for row in rows("jain_2")], ddof=1), 4
    yield "Eq. 14, u(d) (ppm/MPa)", 0.3 / 2, 4
    dimensions, independent = hypot(2.3, 0.04 * 3, 9.06 * 0.05), hypot(1.05, 1.25, 0.04 * 3, 9.06 * 0.05)
    yield "Eq. 2, u(area) (mm²)", 1961.119e-6 * dimensions, 4
    yield "Table 3, expansion (ppm)", 0.04 * 3, 4
    yield "Table 3, temperature (ppm)", 9.06 * 0.05, 4
    yield "Table 3, dimensions, with the diameters fully correlated (ppm)", dimensions, 4
    yield "Table 3, d u(P_z), with its d of 3.98 (ppm)", 3.98 * 0.82, 4
    yield "Table 3, P_z u(d) (ppm)", 6.0 * 0.3, 4
    yield "Table 3, combined, with the diameters independent (ppm)", hypot(independent, 3.8), 4
    yield "Table 3, total (ppm)", hypot(independent, 3.8, 2.5 / sqrt(3)), 4
    yield "Table 3, Heydemann-Welch (ppm)", hypot(3.98 * 0.82, 6.0 * 0.3), 4

    def at(p):
        """In ppm: h/R by closing pressure and by dimensions, and the u of Eq. 22."""
        closed, measured = 3.44 * (5.3 + 7 * p), 710 / 49.969055 + (11.12 + 3.62) / 2 * p
        u = hypot(2.3, 0.04 * 3, 9.06 * 0.05, 0.18 * p / 2, 0.55 * p / 2)
        return closed, measured, hypot(u, (closed - measured) / sqrt(3))

    for p in (35, 175):
        closed, measured, _ = at(p / 1e3)
        yield f"A₊ above the dimensional area at {p} kPa (ppm)", closed - measured, 3
        yield f"A₊ above A₋ at {p} kPa (ppm)", 2 * (closed - measured), 3
    zero, top = at(0), at(0.175)
    yield "Eq. 22, difference of h/R at zero (ppm)", zero[0] - zero[1], 4
    yield "Eq. 22, its slope, by the corrected Eq. 18 (ppm/MPa)", (top[0] - top[1] - zero[0] + zero[1]) / 0.175, 4
    yield "Eq. 22, u at zero (ppm)", zero[2], 4
    yield "Eq. 22, slope of u (ppm/MPa)", (top[2] - zero[2]) / 0.175, 4
    yield "Eq. 23, u at zero, with the whole 2.5 ppm crevice effect (ppm)", hypot(zero[2], 2.5), 4
    yield "Eq. 23, slope of u (ppm/MPa)", (hypot(top[2], 2.5) - hypot(zero[2], 2.5)) / 0.175, 4


def thakur():
    low, high = (area / (pi * 10.33561) for area in (335.6770, 335.6780))
    yield "The window below the measured bore (nm)", (10.3386 - (low + high) / 2) * 1e6, 4
    yield "U at k = 2 (ppm)", 2 * hypot(80 / 10.33561, 80 / 10.338), 4


def vijayakumar():
    terms = [float(row["u"]) * float(row["sensitivity"]) for row in rows("fpg_area")]
    yield "Area, u from the printed u and sensitivities (m²)", hypot(*terms), 4
    for name in ("Theoretical, absolute", "Theoretical, gauge", "Comparison, absolute", "Comparison, gauge"):
        table = rows("fpg_" + name.lower().replace(", ", "_"))
        variance = np.array([(float(row["u"]) * float(row["sensitivity"])) ** 2 for row in table])
        dof = variance.sum() ** 2 / (variance**2 / [float(row["dof"]) for row in table]).sum()
        k, constant = student.ppf(0.97725, dof), np.array([row["part"] == "constant" for row in table])
        yield f"{name}, constant part of U (Pa)", k * sqrt(variance[constant].sum()), 4
        yield f"{name}, relative part of U (ppm)", k * sqrt(variance[~constant].sum()) / 15e-3, 5
        yield f"{name}, ν_eff", dof, 4
        yield f"{name}, k", k, 5


def welch():
    across, growth = 1e5 - 1.3 - 1.2 * 9.8 * 5 + 0.5, 1 + 8.22e-6
    slopes = (1 / 3.4, 1 / 9.8 + 6 / across, 1 / across, 1 / across, 49 / across, 11.76 / across, 1 / across)
    for row, slope in zip(rows("welch_2"), (*slopes, 1 / growth, 8.22e-6 / growth), strict=True):
        yield f"Table 2, {row['name'].replace('_', ' ')} (ppm, 3σ)", slope * float(row["three sigma"]) * 1e6, 4


def coolprop():
    for gas, fluid in FLUIDS.items():
        yield f"Molar mass, {gas} (g/mol)", PropsSI("M", fluid) * 1e3, 7
        for t in (23, 50):
            yield f"Viscosity, {gas} at {t} °C (µPa s)", PropsSI("V", "T", t + 273.15, "P", 101325, fluid) * 1e6, 5
        for p, t in ((0.101325, 23), (7, 23), (10, 0), (100, 0), (100, 50)):
            yield f"Density, {gas} at {p} MPa and {t} °C (kg/m³)", PropsSI("D", "T", t + 273.15, "P", p * 1e6, fluid), 7


def air(p, t, humidity, co2=0.0004):
    """CIPM-2007."""
    kelvin, dry = t + 273.15, 0.02896546 + 0.012011 * (co2 - 0.0004)
    saturation = exp(1.2378847e-5 * kelvin**2 - 1.9121316e-2 * kelvin + 33.93711047 - 6343.1645 / kelvin)
    x = humidity * (1.00062 + 3.14e-8 * p + 5.6e-7 * t**2) * saturation / p
    first = 1.58123e-6 - 2.9331e-8 * t + 1.1043e-10 * t**2 + (5.707e-6 - 2.051e-8 * t) * x
    z = 1 - p / kelvin * (first + (1.9898e-4 - 2.376e-6 * t) * x**2) + (p / kelvin) ** 2 * (1.83e-11 - 7.65e-9 * x**2)
    return p * dry / (z * 8.314472 * kelvin) * (1 - x * (1 - 0.01801528 / dry))


def matter():
    yield "Air at 20 °C, 101325 Pa and 50 % (kg/m³)", air(101325, 20, 0.5), 10
    yield "Air at 27 °C, 80 kPa, 90 % and 0.1 % CO₂ (kg/m³)", air(80e3, 27, 0.9, 1e-3), 10
    phi = radians(52)
    g = 9.780318 * (1 + 0.0053024 * sin(phi) ** 2 - 0.0000058 * sin(2 * phi) ** 2) - 3.085e-6 * 800
    yield "Gravity at 52° and 800 m (m/s²)", g, 9
    a, n = (-4.57618368, -1.40726277, 2.36263541, -31.0889985, 58.0183959, -27.6304546), (1, 1.89, 2, 8, 8.5, 9)
    yield (
        "Mercury's vapour at 20 °C (Pa)",
        167e6 * exp(1764 / 293.15 * np.dot(a, (1 - 293.15 / 1764) ** np.array(n))),
        6,
    )
    for gas, polarizability in (("He", 0.517254), ("Ar", 4.1414), ("air", 4.29517)):
        x = polarizability * 1e-6 * PropsSI("Dmolar", "T", 296.15, "P", 1e6, FLUIDS[gas])
        yield f"K − 1, {gas} at 1 MPa (ppm)", 3e6 * x / (1 - x), 5
    yield "Nominal oil at 200 MPa, density (kg/m³)", 913 * (1 + 2 / 1.5) ** 0.1, 7
    yield "Nominal oil at 200 MPa, viscosity (mPa s)", 21.6 * (1 + 3.34 / 9) ** 9, 7
    yield "Nominal oil at 200 MPa, head of 0.1 m in air (Pa)", (913 * (1 + 2 / 1.5) ** 0.1 - 1.2) * 0.979, 5
    yield "b₁, carbide in steel of three times the bore (ppm/MPa)", -0.355 / 1.24 + (10 / 8 + 0.3) / 0.42, 6


def balances():
    rho, growth = air(99e3, 22, 0.4), 1 + 9e-6 * 3
    head = (912 - rho) * 9.79 * 0.3

    def load(p):
        force = p * 5e-6 * (1 + 8e-13 * p + 1e-21 * p * p) * growth - 0.031 * sqrt(4 * pi * 5e-6)
        return force / (9.79 * (1 - rho / 7800)) * (1 - 1.2 / 7800) / (1 - 1.2 / 8000)

    yield "Oil balance with every correction (Pa)", brentq(lambda p: load(p) - 50, 1e7, 1e9, xtol=1e-6) + head, 10
    yield "Its load for 60 MPa (kg)", load(60e6 - head), 10
    true = 50 * (1 - 1.2 / 8000) / (1 - 1.2 / 7800)
    yield "Its nominal pressure, at standard gravity (Pa)", 50 * 9.80665 / 5e-6, 10
    yield "True mass of that load (kg)", true, 10
    relative = hypot(3e-4 / 50, 1e-5, 9e-6 * 0.5 / growth, 5e-14 * 9.79e7)
    yield "Its u, from masses, area, temperature and b₁ (kPa)", relative * 9.787e4, 3
    p = 10 * 9.79 * (1 - air(101325, 20, 0.5) / 8000) / (5e-5 * growth)
    head = (PropsSI("D", "T", 296.15, "P", p + 101325, "Nitrogen") - air(101325, 20, 0.5)) * 9.79 * 0.3
    yield "Nitrogen balance in gauge mode (Pa)", p + head, 8
    p = 10 * 9.79 / (5e-5 * growth)
    head = PropsSI("D", "T", 296.15, "P", p + 2, "Nitrogen") * 9.79 * 0.3
    yield "Nitrogen balance in absolute mode (Pa)", p + head + 2, 8
    across = 95e3 - 1.3 - PropsSI("D", "T", 298.15, "P", 95e3, "Nitrogen") * 9.8 * 5 + 0.5
    yield "Area against a manometer (mm²)", 3.255 * 9.8 / (across * (1 + 8.22e-6 * 2)) * 1e6, 9
    rho = air(101325, 20, 0.5)
    ratio = 8 * (1 - rho / 7800) / (40 * (1 - rho / 8000))
    yield "Area by cross-float (mm²)", 50 * ratio * (1 + 9e-6 * 2) / (1 + 16e-6 * 1), 10
    p = (40 * 9.79 * (1 - rho / 8000) + 0.031 * sqrt(4 * pi * 5e-5)) / (5e-5 * (1 + 9e-6 * 2)) * (1 + 16e-6 * 1)
    weight = 8 * 9.79 * (1 - rho / 7800)
    area = brentq(lambda a: p * a - weight - 0.031 * sqrt(4 * pi * a), 5e-6, 2e-5, xtol=1e-18)
    yield "The same in oil (mm²)", area * 1e6, 9
    a, b = type_a.line_fit([1, 2, 3, 4, 5], [10.000011, 10.000019, 10.000033, 10.000038, 10.000052]).a_b
    yield "Fit of five areas, b₁ (ppm/MPa)", (b / a).x * 1e6, 6
    yield "Fit of five areas, u(b₁) (ppm/MPa)", (b / a).u * 1e6, 6
    yield "Fit of five areas, u(A₀) with a reference of 0.3 ppm (ppm)", hypot(a.u / a.x * 1e6, 0.3), 6
    yield "E_n of 10.3 ± 0.4 and 9.6 ± 0.7", 0.7 / hypot(0.4, 0.7), 5
    per_count = 0.779 * 9.79 * (1 - 1.61 / 7900) / 7.8e6
    yield "Force-balanced gauge (Pa)", per_count * (5e6 + 40) / (9.8e-4 * (1 + 9e-6 * 3)) + 0.4 + 2, 10
    factors = [(100.02 - 0.01) / (99.8 + 0.171262 - 0.03), (1000.1 - 0.01) / (999.9 + 0.171262 - 0.03)]
    yield "Its calibration factor less 1, against mercury (ppm)", (np.mean(factors) - 1) * 1e6, 4
    rest = (3.9e-6 / 0.779, 9e-6 * 0.5 / (1 + 9e-6 * 3), 0.05 / 15e3)
    yield "Its u from the model, theoretical (ppm)", hypot(*rest, 1e-8 / 9.8e-4) * 1e6, 5
    yield "Its u from the model, area (ppm)", hypot(*rest) * 1e6, 5
    yield "Its u from the model, comparison (ppm)", hypot(1e-5 / 1.000015, rest[2]) * 1e6, 5
    readings = type_a.estimate([1000.1 - 999.9, 1000.4 - 999.9, 1000.0 - 999.9])
    yield "Its mean difference from a dry reference (Pa)", readings.x, 5
    yield "u of that difference (Pa)", readings.u, 5


def inputs():
    readings = type_a.estimate([10.1, 10.4, 9.8, 10.2])
    yield "Four readings, U at 95.45 %", readings.u * student.ppf(0.97725, readings.df), 5
    yield "u of a triangle from 1 to 4", type_b.triangular(1.5), 5
    yield "u of an arcsine from 1 to 4", type_b.arcsine(1.5), 5
    yield "u(a b) for 2.0(1) and 3.0(4), with r = −0.6", sqrt(0.3**2 + 0.8**2 - 2 * 0.6 * 0.3 * 0.8), 5
    yield "Its covariance term", -2 * 0.6 * 0.3 * 0.8, 5


def gaps():
    k = 1 + 5.3457e-9 * 1e5 - 1.079e-18 * 1e10 + 1.2513e-24 * 1e15
    yield "Coaxial gap for 400 pF (µm)", 1e4 * (exp(2 * pi * k * EPSILON_0 * 0.04 / 400e-12) - 1), 7
    per_length = quad(lambda s: 1 / log(1 + (0.5 + s) * 1e-6 / 10.33561e-3), 0, 1)[0]
    yield "Capacitance of the widening gap (nF)", 2 * pi * EPSILON_0 * 0.04 * per_length * 1e9, 7
    yield "Pressure a quarter along an even gap, from 300 to 100 kPa (kPa)", sqrt(300**2 - (300**2 - 100**2) / 4), 6
    closing = 3.44 * (5.3 + 7 * 0.1 - 2)
    for design, swelling in (("piston", 6.10 * 2), ("jacket", 0)):
        area = pi / 4 * 49.96870**2 * (1 + 9.06e-6 * 3) * (1 + (swelling - 0.362) * 1e-6) * (1 + closing * 1e-6)
        yield f"A₊ with 2 MPa in the {design} (mm²)", area, 9
    yield "Clearance by dimensions, with that jacket (nm)", 355 + 24.9845275 / 2 * (1.474 - 12.2), 5
    h = np.array([1 + 0.4 * cos(phi) + 0.2 * cos(2 * phi) for phi in np.arange(100) * pi / 50])
    closed = np.linspace(0, 0.3, 11)
    yield "Uneven gap, by capacitance (nm)", 1e3 / np.mean(1 / h), 6
    yield "Uneven gap, by viscous fall rate (nm)", 1e3 * np.mean(h**3) ** (1 / 3), 6
    roots = [np.mean((h - by) ** 3) ** (1 / 3) for by in closed]
    yield "Uneven gap, by Heydemann-Welch (nm)", 1e3 * np.polyfit(roots, closed, 1)[1], 6

    speed = sqrt(2 * 8.314462618 * 296.15 / 0.02801348)

    def flux(h, low, high, eta=17.672e-6):
        return h * h * quad(lambda p: coefficient(p * h / (eta * speed), 0.9), low, high, limit=200)[0]

    slipping = np.mean([flux(width * 1e-6, 101325, 201325) for width in h])
    cube = slipping * 12 * 17.672e-6 * speed / (201325**2 - 101325**2)
    yield "Uneven gap, by slipping fall rate (nm)", cube ** (1 / 3) * 1e9, 5
    for low, high in ((101e3, 141e3), (0, 1e4), (0, 100)):
        needed = 0.025 * 0.05 * 8e-8 * high / speed
        found = brentq(lambda h, *ends, needed=needed: flux(h, *ends) - needed, 1e-8, 1e-5, (low, high), 1e-16)
        yield f"Gap from a fall rate at {high / 1e3:g} kPa, by the fit (nm)", found * 1e9, 5
    yield (
        "Gap from a fall rate, viscous (nm)",
        (12e-8 * 8 * 0.025 * 141e3 * 17.672e-6 * 0.05 / 9.68e9) ** (1 / 3) * 1e9,
        6,
    )
    logs = np.linspace(log(1e-4), log(3), 24)
    kinetic = CubicSpline(logs, [bgk.solve(exp(s), 0.9, 20)[0] for s in logs])

    def miss(h):
        mean = quad(lambda s: kinetic(log(max((3e3 + s * 7e3) * h / (17.672e-6 * speed), 1e-4))), 0, 1, epsrel=1e-6)[0]
        return h * h * mean * 0.7 * speed / (0.025 * 0.05 * 8e-8) - 1

    yield "Gap from a fall rate from 10 to 3 kPa, kinetic (nm)", brentq(miss, 1e-7, 1e-6, xtol=1e-14) * 1e9, 4
    for delta, alpha in ((1e-3, 1), (0.2, 1), (3, 0.9), (3, 0.5)):
        yield f"The fit's G at δ = {delta:g} and α = {alpha:g}", coefficient(delta, alpha), 6
    for delta, alpha in ((1e-4, 0.1), (0.01, 0.9), (1, 0.5), (100, 0.8)):
        yield f"Kinetic G at δ = {delta:g} and α = {alpha:g}", bgk.solve(delta, alpha, 80)[0], 6
    g, wall, middle = bgk.solve(1e5 * 1e-6 / (17.672e-6 * speed), 0.9, 80)
    yield "Slip over the mean speed, in 1 µm at 100 kPa", 2 * wall / g, 5
    yield "Speed in the middle over the mean, there", 2 * middle / g, 5
    yield "Mean speed there, for a fall of 1 Pa in 40 mm (µm/s)", g / 2 * speed * 1e-6 / 1e5 / 0.04 * 1e6, 4
    yield "u(A) of an even gap, from 30 nm of form at 25 points (ppm)", 30 / 10.33661 * sqrt(23.5) / 24, 3
    resistance = quad(lambda x: (0.5 + x / 0.04) ** -3, 0, 0.04)[0] * 1e18
    viscous = pi * 10.33561e-3 * 1e10 / (6 * 17.72e-6 * speed**2 * resistance)
    yield "Widening gap, viscous, 100000 to 0 Pa, flow (ng/s)", viscous * 1e12, 5
    share = (0.5**-2 - 0.825**-2) / (0.5**-2 - 1.5**-2)
    yield "Widening gap, viscous, 300 to 100 kPa, pressure at 13 mm (kPa)", sqrt(9e4 - 8e4 * share), 5
    yield "A₁ of a piston that widens by 500 nm, 300 to 100 kPa (mm²)", pi * (3 * 10**2 - 10.0005**2) / 2, 9
    x = np.linspace(0, 0.04, 25)
    s = x / 0.02 - 1
    piston, bore = 10.3356e-3 + 1e-7 * (1 - s * s), 10.3365e-3 + 1.5e-7 * s + 6e-7 * np.clip(2 * abs(s) - 1, 0, 1) ** 2
    area, flow = shoot(
        x, piston, bore, 2e4, 0, eta=PropsSI("V", "T", 296.15, "P", 101325, "Helium"), molar_mass=4.0026e-3
    )
    yield "Barrel in a tapered bell mouth, helium at 20 kPa, area (mm²)", area * 1e6, 8
    yield "The same, fall rate (nm/s)", flow * 8.314462618 * 296.15 / (4.0026e-3 * 2e4 * pi * piston[0] ** 2) * 1e9, 4


def main():
    print("# Values worked out without pgnb, by tools/work_out.py.")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["quantity", "value"])
    for part in (bowers, jain, thakur, vijayakumar, welch, coolprop, matter, balances, inputs, gaps):
        writer.writerows(
            (name, f"{value:#.{digits}g}".replace(".e", "e").rstrip(".")) for name, value, digits in part()
        )


if __name__ == "__main__":
    main()
