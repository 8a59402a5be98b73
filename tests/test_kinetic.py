import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad, simpson
from scipy.interpolate import CubicSpline
from uncertainties import ufloat

from pgnb import InputError, RangeWarning, fall_rate, geometry, gum, published, rgd
from pgnb.rgd import _bgk
from tests import bgk
from tests.gap_flow import KINETIC_FLOWS, KINETIC_G
from tests.shooting import shoot
from tests.test_rgd import ABSOLUTE, NITROGEN, gaps, parts, pressures, shape

pytestmark = pytest.mark.filterwarnings("ignore:Above 2 MPa", "ignore:Rigid parts")
SPEED = np.sqrt(2 * 8.314462618 * 296.15 / 0.02801348)


def kinetic(delta, alpha):
    return rgd.poiseuille_coefficient(delta, accommodation=alpha, flow="kinetic")


def untabulated(alpha):
    """G for the shooting solver, from solutions at this very α."""
    s = np.linspace(np.log(1e-4), np.log(1e5), 200)
    curve = CubicSpline(s, [_bgk.excess(delta, np.array([alpha]))[0] for delta in np.exp(s)])
    return lambda delta, _: float(curve(np.log(min(max(delta, 1e-4), 1e5)))) + max(delta, 1e-4) / 6


def test_reference_values_of_g():
    table = np.array(KINETIC_G)
    assert kinetic(table[:, :1], np.array([1, 0.9, 0.8, 0.5])) == approx(table[:, 1:], abs=3e-6)


@pytest.mark.parametrize(
    ("delta", "alpha"), [(1e-4, 0.1), (3e-3, 0.01), (0.04, 0.27), (0.7, 0.97), (23, 0.14), (300, 0.63), (1e4, 0.1)]
)
def test_g_agrees_with_finite_elements(delta, alpha):
    assert kinetic(delta, alpha) == approx(bgk.solve(delta, alpha, 80 if delta > 1e3 else 40)[0], rel=1e-6)


@given(st.floats(-4, 8), st.floats(0.01, 1))
def test_the_table_holds_to_the_solver(decade, alpha):
    delta = 10**decade
    assert kinetic(delta, alpha) == approx(delta / 6 + _bgk.excess(delta, np.array([alpha]))[0], rel=1e-7)


def test_limits_of_g():
    assert kinetic(0, 0.7) == kinetic(1e-4, 0.7)
    assert kinetic(1e5, 1) - 1e5 / 6 == approx(1.0162, abs=5e-5)  # the BGK equation's slip coefficient
    assert rgd.poiseuille_coefficient(3, flow="viscous") == 0.5
    assert kinetic(np.empty(0), np.empty(0)).shape == (0,)
    for bad, message in (({"flow": "BGK"}, "one of rarefied, kinetic"), ({"accommodation": 1.1}, "accommodation")):
        with pytest.raises(InputError, match=message):
            rgd.poiseuille_coefficient(1, **{"flow": "kinetic", **bad})


@pytest.mark.parametrize(("delta", "low"), [(0.1, 0.04), (0.01, 0.09), (0.001, 0.19)])
def test_how_low_the_fit_is_in_thin_gas(delta, low):
    assert 1 - rgd.poiseuille_coefficient(delta, accommodation=0.9) / kinetic(delta, 0.9) == approx(low, abs=0.005)


@pytest.mark.parametrize(("name", "inlet", "outlet", "area", "mass_flow"), KINETIC_FLOWS)
def test_reference_areas(name, inlet, outlet, area, mass_flow):
    result = rgd.solve(**shape(name), inlet_pressure=inlet, outlet_pressure=outlet, **NITROGEN, flow="kinetic")
    assert result.area * 1e6 == approx(area, rel=1e-8)
    assert result.mass_flow / mass_flow == approx(1, abs=2e-4)


@settings(max_examples=15)
@given(gaps(), pressures(), st.floats(0.1, 1))
def test_areas_agree_with_shooting(gap, ends, alpha):
    result = rgd.solve(**gap, **ends, **NITROGEN, accommodation=alpha, flow="kinetic")
    area, mass_flow = shoot(*gap.values(), *ends.values(), coefficient=untabulated(alpha))
    assert result.area / area == approx(1, abs=2e-8)
    assert result.mass_flow / mass_flow == approx(1, abs=1e-3)


def test_every_study_takes_the_flow():
    thin = {"inlet_pressure": 100, "outlet_pressure": 0, "flow": "kinetic", **NITROGEN}
    gap, area = shape("widening"), 335.6260273e-6  # the fit gives 1.1 ppm more
    assert rgd.area_map(gap, bore_change=[0, 1e-7], **thin)[0, 0] / area == approx(1, abs=2e-8)
    assert rgd.bore_change_for(gap, area=area, **thin) == approx(0, abs=2e-10)
    piston = geometry.Profile.measured(position=[0, 0.04] * 2, radius=10.33561e-3, angle=[0, 0, 90, 90])
    cylinder = parts(10.33661e-3, taper=1e-6)["cylinder"]
    assert rgd.trace_areas(piston=piston, cylinder=cylinder, **thin)["piston 90"] / area == approx(1, abs=2e-8)

    known = {"u_piston_radius": 0, "u_cylinder_radius": 0, "u_accommodation": 0.03}
    budget = rgd.budget(piston=piston, cylinder=cylinder, **known, **thin)
    above, below = (shoot(*gap.values(), 100, 0, coefficient=untabulated(alpha))[0] for alpha in (0.92, 0.88))
    assert budget.value / area == approx(1, abs=2e-8)
    assert budget["accommodation"].sensitivity / ((above - below) / 0.04) == approx(1, abs=0.01)
    assert gum.monte_carlo(budget.model, budget.inputs, trials=3000, seed=1).u / budget.u == approx(1, abs=0.04)


@pytest.mark.parametrize(("inlet", "outlet"), [(0.1, 0), (3, 0), (2e3, 0), (2e5, 1e5), (1.00001e5, 1e5)])
def test_the_gap_from_a_fall_rate(inlet, outlet):
    alphas, h, eta = np.linspace(0.1, 1, 1201), 6e-7, 17.72e-6
    flux = quad(lambda p: kinetic(p * h / (eta * SPEED), 0.55), outlet, inlet, epsabs=0, epsrel=1e-7, limit=200)[0]
    case = {"radius": 0.01, "length": 0.04, "inlet_pressure": inlet, "outlet_pressure": outlet, "viscosity": eta}
    case |= {"fall_rate": h * h * flux * SPEED / (0.01 * 0.04 * inlet), "flow": "kinetic"}
    swept = fall_rate.gap(**case, accommodation=alphas)
    assert swept[600] / h == approx(1, abs=1e-6)
    assert (np.diff(swept) > 0).all()
    uncertain = fall_rate.gap(**case, accommodation=ufloat(0.55, 0.01))
    assert uncertain.s / (0.01 * np.gradient(swept, alphas)[600]) == approx(1, abs=0.01)


@pytest.mark.parametrize(("inlet", "alpha"), [(100, 1), (1e4, 0.6), (1e6, 0.9)])
def test_the_velocity_agrees_with_finite_elements(inlet, alpha):
    """The velocity is (u/δ) v (h/P) |dP/dx|."""
    ends = {"inlet_pressure": inlet, "outlet_pressure": inlet / 5}
    solution = rgd.solve(**shape("widening"), **ends, **NITROGEN, accommodation=alpha, flow="kinetic")
    before, here, after = (rgd.velocity_profile(solution, position=x) for x in (0.0119, 0.012, 0.0121))
    h = 0.8e-6
    scale = SPEED * h * (before.pressure - after.pressure) / (2e-4 * here.pressure)
    _, wall, middle = bgk.solve(here.pressure * h / (17.72e-6 * SPEED), alpha) * scale
    assert (here.slip, here.velocity[-1], here.velocity.max()) == approx((wall, wall, middle), rel=2e-3)
    assert here.distance[[0, -1]] / h == approx([0, 1])


@given(gaps(), pressures(), st.sampled_from(["rarefied", "kinetic", "viscous"]), st.floats(0, 0.99))
@pytest.mark.filterwarnings("ignore:The gas nears")
def test_the_velocity_carries_the_mass_flow(gap, ends, flow, share):
    solution, (start, end) = rgd.solve(**gap, **ends, flow=flow), gap["position"][[0, -1]]
    x = start + share * (end - start)
    across = rgd.velocity_profile(solution, position=x)
    ring = 2 * np.pi * np.interp(x, gap["position"], gap["piston_radius"])
    carried = ring * 2 * across.pressure / SPEED**2 * simpson(across.velocity, x=across.distance)
    assert carried / solution.mass_flow == approx(1, abs=1e-4)
    assert (across.slip == 0) == (flow == "viscous")


def test_where_there_is_no_velocity_to_give():
    gap = published.simulated("profile")
    solution = rgd.solve(**gap, **ABSOLUTE, flow="viscous")
    for position, message in ((0.04, "vacuum"), (0.05, "within the gap"), (np.nan, "within"), ([0, 0.01], "one")):
        with pytest.raises(InputError, match=message):
            rgd.velocity_profile(solution, position=position)
    with pytest.raises(InputError, match="one case"):
        rgd.velocity_profile(rgd.solve(**gap, inlet_pressure=[1e4, 1e5], outlet_pressure=0), position=0.01)
    wide = rgd.solve(position=[0, 0.01], piston_radius=0.01, cylinder_radius=0.01005, **ABSOLUTE)
    with pytest.warns(RangeWarning, match="speed of sound"):
        rgd.velocity_profile(wide, position=0.0099)
