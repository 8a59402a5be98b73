import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.constants import epsilon_0
from scipy.integrate import quad
from uncertainties import ufloat

from pgnb import InputError, capacitance, published

ROWS = published.table("bowers_1")
GAPS = [1488.5, 1493.4, 1444.5, 1448.9, 747.1, 765.3, 936.2, 944.5, 348.7, 365.3, 326.2, 359.9]


def reading(i):
    sizes = {name: ROWS[name][i] for name in ("capacitance", "stray", "diameter", "length")}
    return {**sizes, "inlet_pressure": ROWS["pressure"][i] + 101e3, "outlet_pressure": 101e3}


def test_table_1():
    assert capacitance.gap(**reading(slice(None))) * 1e9 == approx(GAPS, abs=0.05)
    results = [capacitance.measure(**reading(i), uncertainties=capacitance.Uncertainties()) for i in range(12)]
    assert [round(r.budget.u * 1e9, 1) for r in results] == approx(ROWS["u_gap"] * 1e9, abs=0.1001)
    assert [results[i].u_gap_capacitance * 1e12 for i in (0, 10, 11)] == approx([16.8, 6.9, 6.7], abs=0.05)
    ratio = ROWS["gap"] * 1e9 / GAPS - 1
    assert np.abs(np.delete(ratio, [6, 7])).max() < 0.0017
    assert ratio[6:8] == approx(0.021, abs=0.0005)


@pytest.mark.parametrize(
    ("i", "b_h", "u"),
    list(zip(range(0, 12, 2), [3.45, 4.09, 2.69, 2.71, 2.45, 3.31], [1.07, 1.39, 0.25, 0.46, 0.53, 0.32], strict=True)),
)
def test_distortion_from_two_rows(i, b_h, u):
    table = {name: ROWS[name][i : i + 2] for name in ("pressure", "capacitance", "stray")}
    result = capacitance.distortion(
        uncertainties=capacitance.Uncertainties(),
        **table,
        diameter=ROWS["diameter"][i],
        length=ROWS["length"][i],
        piston_distortion=-2.86e-13,
    )
    assert (result.b_h * 1e12, result.u_b_h * 1e12, result.b1 * 1e12) == approx((b_h, u, b_h - 0.572), abs=0.005)
    assert result.u_gaps[0] * 1e9 == approx(
        capacitance.measure(**reading(i), uncertainties=capacitance.Uncertainties()).budget.u * 1e9
    )


@given(st.floats(1e-7, 1e-4))
def test_the_exact_gap_inverts_a_coaxial_capacitor(h):
    farads = 2 * np.pi * epsilon_0 * 0.04 / np.log(1 + h / 0.01)
    vacuum = {"stray": 0, "diameter": 0.02, "length": 0.04, "inlet_pressure": 0, "outlet_pressure": 0}
    assert capacitance.gap(capacitance=farads, **vacuum, exact=True) / h == approx(1)
    assert capacitance.of_profile(position=[0, 0.04], piston_radius=0.01, cylinder_radius=0.01 + h) / farads == approx(
        1
    )


@pytest.mark.parametrize(("first", "last", "cone"), [(0.5e-6, 1.5e-6, 0), (3e-6, 1e-8, 2e-6), (1e-6, 1e-6, 1e-3)])
def test_a_tapered_gap(first, last, cone):
    def per_length(share):
        return 2 * np.pi * epsilon_0 / np.log1p((first + share * (last - first)) / (0.01 + share * cone))

    radii = np.array([0.01, 0.01 + cone])
    found = capacitance.of_profile(
        position=[0, 0.04], piston_radius=radii, cylinder_radius=np.add(radii, [first, last])
    )
    assert found / (0.04 * quad(per_length, 0, 1, epsabs=0, epsrel=1e-11)[0]) == approx(1, rel=5e-9)


@given(st.floats(0, 1e6), st.floats(0, 5e6))
def test_mean_pressure_is_the_mean(outlet, rise):
    ends = {"inlet_pressure": outlet + rise, "outlet_pressure": outlet}
    mean = quad(lambda s: 2 * s * capacitance.pressure_along(fraction=1 - s * s, **ends), 0, 1, epsrel=1e-12)[0]
    assert capacitance.mean_pressure(**ends) == approx(mean, abs=1e-6)


def test_stray_above_the_total():
    with pytest.raises(
        InputError, match="stray capacitance, 20000 pF, must be less than the total capacitance, 16523 pF"
    ):
        capacitance.gap(**{**reading(0), "stray": 2e-8})


@pytest.mark.parametrize(("name", "size"), [("bridge", 3e-12), ("repeatability", 1e-3)])
def test_an_error_with_its_source_is_the_same_in_every_reading(name, size):
    """By experiment: every reading is moved by it, and b₁ is worked out again."""
    given = {"pressure": [0, 3e6, 6e6], "stray": 2e-10, "diameter": 0.02, "length": 0.04, "piston_distortion": -3e-13}
    readings, error = np.array([2.2e-8, 2.17e-8, 2.15e-8]), ufloat(0, size)
    found = capacitance.distortion(
        capacitance=readings, uncertainties=capacitance.Uncertainties(**{name: error}), **given
    )
    moved = readings + size if name == "bridge" else readings * (1 + size)
    again = capacitance.distortion(capacitance=moved, uncertainties=capacitance.Uncertainties(), **given)
    assert found.budget.ufloat.derivatives[error] * size == approx(again.b1 - found.b1, rel=2e-3, abs=0)
