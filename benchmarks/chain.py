"""A chain of 20 cross-floats with 40-piece sets beside GTC doing the same, and the size of its records."""

import math
import time
from collections.abc import Sequence
from typing import Any

import GTC
import numpy as np

from benchmarks.timing import medians
from pgnb import gum
from pgnb.laboratory import Balance, Laboratory, MassSet, PistonCylinder, Site

STEPS, PIECES, ROWS, R = 20, 40, 20, 0.5
AREA, GRAVITY, AIR, DENSITY, T = 1e-4, 9.8, 1.2, 7920.0, 293.15
NAMES = ["Piston", *(f"W{number}" for number in range(1, PIECES))]
GAS: dict[str, Any] = {"fluid": "N2", "expansion": 9e-6, "u_expansion": 2e-7, "reference_temperature": T}
DAY = {"air_density": AIR, "u": {"temperature": 0.02, "reference_temperature": 0.02}}


def simulated_sheets() -> list[dict[str, Any]]:
    """Each row has two more of the 1 kg pieces on both balances, and a scatter of 1 ppm."""
    random, loads = np.random.default_rng(1), 2 * np.arange(1, ROWS + 1)
    pieces = ["+".join(NAMES[1:count]) for count in loads]
    same = {"reference_pieces": pieces, "pieces": pieces, "reference_trim": [1e-3] * ROWS}
    same |= {"reference_temperature": [T + 1] * ROWS, "temperature": [T + 1] * ROWS}
    return [same | {"trim": (1e-3 + loads * random.normal(0, 1e-6, ROWS)).tolist()} for _ in range(STEPS)]


def by_pgnb(sheets: Sequence[dict[str, Any]]) -> tuple[gum.Budget, Laboratory]:
    """Every gauge has its own mass set, and every result becomes a record."""
    site = Site(gravity=GRAVITY, u_gravity=1e-5)
    steel: dict[str, Any] = {"conventional": False, "mass_density": DENSITY, "u_mass_density": 40}
    table = {"name": NAMES, "mass": [1.0] * PIECES}
    sets = [
        MassSet(name=f"Set {step}", pieces=table, relative_u_mass=2e-6, mass_correlation=R, **steel)
        for step in range(len(sheets) + 1)
    ]
    pistons = [PistonCylinder(name="Primary", area=AREA, u_area=4e-10, distortion=1e-12, u_distortion=1e-13, **GAS)]
    for step, sheet in enumerate(sheets, 1):
        reference = Balance(piston=pistons[-1], mass_set=sets[step - 1], site=site)
        gauge = PistonCylinder(name=f"Gauge {step}", **GAS)
        fit = reference.cross_float(sheet, piston=gauge, mass_set=sets[step], head=0.0, **DAY).fit()
        pistons.append(PistonCylinder.from_fit(fit, base=gauge))
    last = Balance(piston=pistons[-1], mass_set=sets[-1], site=site)
    budget = last.generate(NAMES[1:20], temperature=T + 1, air_density=AIR).budget
    return budget, Laboratory((site, *sets, *pistons))


class _GtcBalance:
    def __init__(self, gravity: Any) -> None:
        common, density = GTC.ureal(0, math.sqrt(R)), GTC.ureal(DENSITY, 40)
        *masses, trim = (1 + 2e-6 * (common + GTC.ureal(0, math.sqrt(1 - R))) for _ in range(PIECES + 1))
        self.masses, self.trim = masses, trim * gravity * (1 - AIR / 8000)
        self.per_kg, self.expansion = gravity * (1 - AIR / density), GTC.ureal(9e-6, 2e-7)

    def force(self, pieces: str, trim: float, warmer: Any) -> Any:
        """Over the growth of the area."""
        mass = sum((self.masses[int(name[1:])] for name in pieces.split("+")), self.masses[0])
        return (mass * self.per_kg + trim * self.trim) / (1 + self.expansion * warmer)


def _pressure(force: Any, area: Any, slope: Any) -> Any:
    return 2 * force / (area + GTC.sqrt(area * area + 4 * slope * force))


def by_gtc(sheets: Sequence[dict[str, Any]]) -> Any:
    """The same equation and sources, with no checks of the input, no budgets and no records."""
    gravity, area = GTC.ureal(GRAVITY, 1e-5), GTC.ureal(AREA, 4e-10)
    reference, slope = _GtcBalance(gravity), area * GTC.ureal(1e-12, 1e-13)
    for sheet in sheets:
        gauge, warmer = _GtcBalance(gravity), [GTC.ureal(1, 0.02) for _ in range(2)]
        pressures = [_pressure(reference.force(pieces, 1e-3, warmer[0]), area, slope) for pieces in sheet["pieces"]]
        rows = zip(sheet["pieces"], sheet["trim"], pressures, strict=True)
        areas = [gauge.force(pieces, trim, warmer[1]) / pressure for pieces, trim, pressure in rows]
        x = [pressure.x for pressure in pressures]
        scatter, shared = GTC.type_a.line_fit(x, [one.x for one in areas]), GTC.type_b.line_fit(x, areas)
        area, slope = (GTC.result(a + b - b.x) for a, b in zip(scatter.a_b, shared.a_b, strict=True))
        reference = gauge
    return _pressure(reference.force("+".join(NAMES[1:20]), 0.0, 1.0), area, slope)


def main() -> None:
    sheets = simulated_sheets()
    (ours, lab), theirs = by_pgnb(sheets), by_gtc(sheets)
    print(f"pgnb: {ours.value:.3f} Pa, u = {ours.u:.4f} Pa, ν = {ours.dof:.0f}")
    print(f"GTC:  {theirs.x:.3f} Pa, u = {theirs.u:.4f} Pa, ν = {theirs.df:.0f}")
    times = medians(
        {"pgnb": lambda: by_pgnb(sheets), "GTC": lambda: by_gtc(sheets).df}, rounds=5, clock=time.thread_time
    )
    print(
        f"pgnb {times['pgnb'] * 1e3:.0f} ms, GTC {times['GTC'] * 1e3:.0f} ms, ratio {times['GTC'] / times['pgnb']:.1f}"
    )
    for step in (1, 5, 10, 20):
        record = lab[f"Gauge {step}"]
        count, size = len(record.sources.facts), len(Laboratory((record,)).to_json())
        print(f"gauge {step}: {count} sources, {size / 1e3:.1f} kB, {size / count:.0f} bytes for each")
    print(f"the laboratory: {len(lab.to_json()) / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
