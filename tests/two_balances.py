"""Two made-up oil balances and their bench sheet, read without pgnb, and their equation in GTC's numbers."""

import csv
import math
from pathlib import Path

import GTC
import numpy as np

TABLES = Path(__file__).parent / "fixtures" / "tables"
OIL = {"fluid": "oil", "oil_density": 912.0, "surface_tension": 0.031}
REFERENCE = {"area": 4.90287e-6, "distortion": 0.79e-12, "expansion": 9e-6, "reference_temperature": 293.15, **OIL}
GRAVITY, HEAD, EXPANSION = 9.811852, 0.042, 22e-6


def columns(name, titles=1, delimiter=","):
    lines = (TABLES / f"{name}.csv").read_text(encoding="utf-8").splitlines()[titles:]
    return list(zip(*csv.reader(lines, delimiter=delimiter), strict=True))


def numbers(cells):
    return np.array([float(cell.replace(",", ".")) for cell in cells])


def _mass_set(name, *form):
    names, grams, expanded, density = columns(name, *form)
    masses = {"mass": numbers(grams) / 1e3, "u_mass": numbers(expanded) / 2e6}
    return {"name": names, **masses, "density": numbers(density), "always": [n in ("Piston", "Bell") for n in names]}


REFERENCE_SET, TEST_SET = _mass_set("mass_set_certificate", 2, ";"), _mass_set("mass_set_under_test")
_cells = columns("cross_float_bench_sheet")
SHEET = {
    "reference_pieces": _cells[1],
    "reference_temperature": numbers(_cells[2]) + 273.15,
    "pieces": _cells[3],
    "trim": numbers(_cells[4]) / 1e3,
    "temperature": numbers(_cells[5]) + 273.15,
    "air_pressure": numbers(_cells[6]) * 100,
    "air_temperature": numbers(_cells[7]) + 273.15,
    "humidity": numbers(_cells[8]) / 100,
}


def weight(mass, density, air, gravity, conventional=True):
    return mass * (0.99985 / (1 - 1.2 / density) if conventional else 1) * gravity * (1 - air / density)


def pressure(force, area, growth, b1, b2=0.0, tension=0.031):
    """By plain iteration."""
    p = 0.0
    for _ in range(6):
        p = (force + tension * 2 * GTC.sqrt(math.pi * area)) / (area * growth * (1 + b1 * p + b2 * p * p))
    return p


def area(force, p, growth, tension=0.031):
    found = force / p
    for _ in range(4):
        found = (force + tension * 2 * GTC.sqrt(math.pi * found)) / (p * growth)
    return found


def uncertain_pieces(table, correlation):
    """Each piece's mass, by name, with the correlation set pair by pair."""
    masses = [GTC.ureal(m, u, independent=False) for m, u in zip(table["mass"], table["u_mass"], strict=True)]
    for i, first in enumerate(masses):
        for second in masses[:i]:
            GTC.set_correlation(correlation, first, second)
    return dict(zip(table["name"], masses, strict=True))
