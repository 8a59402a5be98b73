"""The usual design, with a jacket round the cylinder."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, RangeWarning, published
from pgnb import heydemann_welch as hw
from pgnb.gum import Input

P, P_J, RATE = np.loadtxt(
    Path(__file__).parent / "fixtures/tables/fall_rates_jacketed.csv", delimiter=",", skiprows=1
).T
FIT = hw.fit(pressure=P * 1e6, control_pressure=P_J * 1e6, fall_rate=RATE / 60e3)
GAUGE = hw.Assembly(
    design="jacket",
    piston_diameter=Input(0.01, 2e-8),
    b_p=Input(-0.6e-12, 0.03e-12),
    expansion=Input(9e-6, 1e-7),
    temperature=Input(296.15, 0.02),
    reference_temperature=296.15,
)
D = Input(4e-12, 1e-13)


def at(control_pressure=0.0, assembly=GAUGE, d=D, fall_rates=FIT, **more):
    more.setdefault("u_crevice", 2.5e-6)
    return hw.characterise(
        fall_rates=fall_rates, assembly=assembly, d=d, pressure=3e6, control_pressure=control_pressure, **more
    )


def test_the_area_falls_with_jacket_pressure():
    line = FIT.closing_line()
    assert (line.intercept.value, line.slope.value) == approx((20e6, 1.5), rel=0.03)
    assert (at(4e6).area / at().area - 1) * 1e6 == approx(-16, abs=0.005)
    assert at(4e6).area == approx(np.pi * 0.005**2 * (1 - 1.8e-6) * (1 + 4e-12 * (line(3e6) - 4e6)), rel=1e-13, abs=0)


def test_the_piston_alone_gives_area_clearance_and_budget():
    result, closing = at(4e6), FIT.closing_line()(3e6)
    assert result.gap * 1e9 == approx(0.005 * 4e-12 * (closing - 4e6) * 1e9)
    assert result.budget["d"].contribution / result.area == approx(1e-13 * (closing - 4e6), rel=1e-3)
    assert result.gap_budget["d"].contribution / result.gap == approx(1 / 40)
    assert "b_j" not in result.budget.inputs
    unknown = "area_minus dimensional_area dimensional_gap dimensional_budget u_combined u_total".split()
    assert [getattr(result, name) for name in unknown] == [None] * 6
    assert (GAUGE.elastic_d, GAUGE.elastic_slope) == (None, None)
    assert result.curves(pressure=FIT.loads, control_pressure=0.0)["area_minus"] is None
    assert at(4e6, replace(GAUGE, cylinder_diameter=Input(0.0100008, 0))).area == result.area


def test_the_diameter_has_its_own_reference_temperature():
    assert at(assembly=replace(GAUGE, reference_temperature=293.15)).area / at().area == approx(1 + 27e-6, rel=1e-12)


@pytest.mark.parametrize(("design", "b_j"), [("jacket", 8e-12), ("jacket", -8e-12), ("piston", 8e-12)])
def test_a_simulated_gauge_in_oil_is_recovered_by_every_route(design, b_j):
    def radii(p, p_j):
        swell, squeeze = (0, 4e-12 * p_j) if design == "jacket" else (4e-12 * p_j, 0)
        return 0.005 * (1 - 0.3e-12 * p + swell), 0.0050004 * (1 + 5.7e-12 * p - squeeze)

    r, bore = radii(P * 1e6, P_J * 1e6)
    leak = 2 * np.pi * r * (bore - r) ** 3 / (12 * 0.02) * P * 1e6 / 0.03  # plane Poiseuille flow
    fit = hw.fit(pressure=P * 1e6, control_pressure=P_J * 1e6, fall_rate=leak / (np.pi * r**2))
    known = {"cylinder_diameter": Input(0.0100008, 2e-8), "b_c": Input(11.4e-12, 0), "b_j": Input(b_j, 0)}
    assembly = replace(GAUGE, design=design, **known)
    result = at(6e6, assembly, assembly.elastic_d, fit)
    r, bore = radii(3e6, 6e6)
    areas = np.array([result.area, result.area_minus, result.dimensional_area])
    assert areas / (np.pi * r * bore) == approx(1, abs=2e-8)
    oil = fit.oil_gaps(radius=0.005, length=0.03, viscosity=0.02, control_pressure=6e6)[2]
    assert np.array([result.gap, result.dimensional_gap, oil]) / (bore - r) == approx(1, abs=3e-4)
    assert (assembly.elastic_slope.value, fit.closing_line().slope.value) == approx((1.5, 1.5), rel=1e-3)
    by_definition = -(np.prod(radii(3e6, 7e6)) / (r * bore) - 1) / 1e6
    assert assembly.elastic_d.value / by_definition == approx(1, abs=1e-3)
    assert at(6e6, assembly, fall_rates=fit, u_crevice=None).u_total is None


@given(st.sampled_from([GAUGE, published.JAIN_ASSEMBLY]), st.floats(0, 4e6), st.floats(1e-13, 1e-11))
def test_the_sign_of_d_changes_nothing(assembly, control_pressure, d):
    one, other = (at(control_pressure, assembly, Input(sign * d, 1e-13)) for sign in (1, -1))
    for name in ("area", "area_minus", "gap", "u_total"):
        assert getattr(one, name) == getattr(other, name)
    assert one.budget.u == other.budget.u
    assert one.gap > 0


def test_oil_at_high_pressure_warns():
    fit = hw.fit(pressure=P * 1e7, control_pressure=P_J * 1e6, fall_rate=RATE / 60e3)
    with pytest.warns(RangeWarning, match="doubtful at 50 MPa"):
        fit.oil_gaps(radius=0.005, length=0.03, viscosity=0.02)


def test_bad_input():
    assert hw.mean_d([3e-12, 5e-12]).u * 1e12 == approx(1)
    with pytest.raises(InputError, match="all must have the same"):
        hw.mean_d([4e-12, -4e-12, 4e-12])
    with pytest.raises(InputError, match="choose the design with a jacket"):
        replace(GAUGE, design="piston")
    with pytest.raises(InputError, match="coefficient d is 0"):
        at(d=Input(0, 0))
