"""Simulated laboratories, for following sources along a chain of cross-floats.

The truth is worked out here in closed form: in absolute mode, with gas, one temperature and no head, two pistons
balance when their loads are as their areas.
"""

import numpy as np

from pgnb.laboratory import Balance, MassSet, PistonCylinder, Site

T = 293.15
DAY = {"mode": "absolute", "temperature": T}
GAS = {"fluid": "N2", "expansion": 9e-6, "reference_temperature": T, "simulated": True}
AREA = 1e-4
LOADS = ["", "A", "A+B", "A+B+C"]
SCATTER = np.array([1, -1, 1, -1]) * 3**0.5 * 1e-6  # its mean has u = 1 ppm, on 3 degrees of freedom


def primary(u=5e-6, area=AREA, **more):
    return PistonCylinder(name="Primary", area=area, u_area=u * area, distortion=0.0, **GAS, **more)


def gauge(name, **more):
    return PistonCylinder(name=name, **GAS | more)


def mass_set(name, u, masses=(1.0, 2.0, 3.0, 4.0), **more):
    pieces = {"name": ["Piston", "A", "B", "C"], "mass": list(masses)}
    given = {"conventional": False, "mass_density": 8000.0, "relative_u_mass": u, "simulated": True}
    return MassSet(name=name, pieces=pieces, **given | more)


def site(u=1e-6, gravity=9.8):
    return Site(name="Room", gravity=gravity, u_gravity=u * gravity, simulated=True)


def sheet(scatter=SCATTER, reference=(1.0, 2.0, 3.0, 4.0), own=(1.0, 2.0, 3.0, 4.0), ratio=1.0):
    """The trims that balance two pistons whose areas have this ratio, with the true masses of both sets."""
    spare = 0.002
    trim = (np.cumsum(reference) + spare) * ratio * (1 + np.asarray(scatter)) - np.cumsum(own)
    rows = {"reference_pieces": LOADS, "pieces": LOADS, "reference_trim": [spare] * 4, "trim": trim}
    return rows | {"reference_temperature": [T] * 4, "temperature": [T] * 4}


def cross_float(reference, reference_set, piston, own_set, place, rows=None, degree=0, **more):
    balance = Balance(piston=reference, mass_set=reference_set, site=place)
    return balance.cross_float(rows or sheet(), piston=piston, mass_set=own_set, head=0.0, mode="absolute", **more).fit(
        degree=degree
    )


def calibrated(reference, reference_set, piston, own_set, place, rows=None, degree=0, **others):
    fit = cross_float(reference, reference_set, piston, own_set, place, rows, degree)
    return PistonCylinder.from_fit(fit, base=piston, **others)


def pressure(piston, masses, place, pieces="A+B", **more):
    return Balance(piston=piston, mass_set=masses, site=place).generate(pieces, **DAY | more).budget


def ppm(number):
    number = getattr(number, "ufloat", number)
    return number.s / abs(number.n) * 1e6
