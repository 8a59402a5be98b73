from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from uncertainties import ufloat

from pgnb import InputError, RangeWarning
from pgnb.liquids import NOMINAL_OIL as OIL


def test_the_constants_are_the_slopes_at_ambient_pressure():
    p = ufloat(0, 1)
    assert (OIL.density_at(p).n, OIL.density_at(p).s) == approx((913, 913 / 1.5e9))
    assert (OIL.viscosity_at(p).n, OIL.viscosity_at(p).s / 21.6e-3 * 1e9) == approx((21.6e-3, 16.7))


def test_high_pressure():
    assert OIL.density_at(np.array([150e6, 450e6])) == approx([913 * 2**0.1, 913 * 4**0.1])
    assert OIL.viscosity_at(9 / 16.7e-9) == approx(512 * 21.6e-3)


@pytest.mark.parametrize(("pressure", "height"), [(0, 10), (5e8, 0.3), (2e8, -10)])
def test_the_head_is_the_integral_of_the_density(pressure, height):
    power = (1 + 10 * pressure / 1.5e9) ** 0.9 + 9 * 913 * 9.8 * height / 1.5e9  # linear in depth
    below = 1.5e8 * (power ** (1 / 0.9) - 1)
    assert OIL.head(pressure=pressure, height=height, gravity=9.8) == approx(below - pressure, rel=1e-7)


def test_a_stiff_liquid_has_the_usual_head():
    stiff = replace(OIL, density=860, bulk_modulus=1e20)
    assert stiff.head(pressure=1e8, height=0.1, gravity=9.80665, air_density=1.2) == approx(842.195, abs=5e-4)


def test_bad_input():
    with pytest.raises(InputError, match=r"bulk modulus is 1\.5 Pa"):
        replace(OIL, bulk_modulus=1.5)
    with pytest.raises(InputError, match="pressure in the liquid"):
        OIL.density_at(-1e9)
    with pytest.warns(RangeWarning, match="freeze"):
        OIL.viscosity_at(2e9)
