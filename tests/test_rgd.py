import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import simpson
from uncertainties import ufloat

from pgnb import InputError, RangeWarning, fall_rate, geometry, gum, published, rgd, roundness
from pgnb.geometry import Profile
from tests.gap_flow import FLOWS, SHAPES
from tests.shooting import shoot

pytestmark = pytest.mark.filterwarnings("ignore:Above 2 MPa", "ignore:Rigid parts")
NITROGEN = {"viscosity": 17.72e-6}
ABSOLUTE = {"inlet_pressure": 1e5, "outlet_pressure": 0.0, **NITROGEN}


def shape(name):
    return dict(
        zip(("position", "piston_radius", "cylinder_radius"), (np.array(x) * 1e-3 for x in SHAPES[name]), strict=True)
    )


@st.composite
def gaps(draw):
    count = draw(st.integers(2, 5))
    steps, form, width = (
        np.array(draw(st.lists(st.floats(*ends), min_size=count, max_size=count)))
        for ends in ((1e-4, 2e-2), (0, 5e-7), (1.5e-7, 5e-6))
    )
    piston = draw(st.sampled_from([1.6e-3, 5e-3, 25e-3])) + form
    return {"position": np.cumsum(steps), "piston_radius": piston, "cylinder_radius": piston + width}


@st.composite
def pressures(draw):
    inlet = 10 ** draw(st.floats(1, 7))
    return {"inlet_pressure": inlet, "outlet_pressure": inlet * draw(st.sampled_from([0, 0, 0.3, 0.9999]))}


def test_poiseuille_coefficient():
    assert rgd.poiseuille_coefficient(np.array([0.01, 0.1, 1, 10])) == approx(
        [3.0517, 2.0395, 1.5536, 2.7799], rel=0.004
    )
    assert rgd.poiseuille_coefficient(1, accommodation=0.9) - rgd.poiseuille_coefficient(1) == approx(1.772 / 9)
    assert rgd.poiseuille_coefficient(0) == rgd.poiseuille_coefficient(2.13e-3) == approx(3.869, abs=0.002)
    assert abs(rgd.poiseuille_coefficient(0.45) / rgd.poiseuille_coefficient(0.45 - 1e-12) - 1) == approx(
        0.0016, abs=5e-5
    )


@pytest.mark.parametrize(("name", "inlet", "outlet", "rarefied", "viscous", "mass_flow"), FLOWS)
def test_reference_values(name, inlet, outlet, rarefied, viscous, mass_flow):
    case = {**shape(name), "inlet_pressure": inlet, "outlet_pressure": outlet, **NITROGEN}
    assert rgd.solve(**case).area * 1e6 == approx(rarefied, rel=1e-8)
    assert rgd.solve(**case, flow="viscous").area * 1e6 == approx(viscous, rel=1e-8)
    assert rgd.solve(**case).mass_flow / mass_flow == approx(1, abs=2e-4)


@settings(max_examples=40)
@given(gaps(), pressures(), st.sampled_from([0.5, 0.9, 1]))
def test_agrees_with_shooting(gap, ends, alpha):
    result = rgd.solve(**gap, **ends, **NITROGEN, accommodation=alpha)
    area, mass_flow = shoot(*gap.values(), *ends.values(), alpha=alpha)
    assert result.area / area == approx(1, abs=2e-8)
    assert result.mass_flow / mass_flow == approx(1, abs=1e-3)


def test_a_rough_profile_agrees_with_shooting():
    parts = {name: Profile.measured(**published.simulated(f"{name}_traces")) for name in ("piston", "cylinder")}
    gap = geometry.engage(**parts, height=0.003)
    assert rgd.solve(**gap, **ABSOLUTE).area / shoot(*gap.values(), 1e5, 0, rtol=1e-7)[0] == approx(1, abs=2e-8)


@given(pressures(), st.sampled_from(["N2", "He", "Ar", "air"]))
def test_a_straight_gap_gives_pi_r_r(ends, gas):
    assert rgd.solve(**shape("straight"), **ends, gas=gas).area / (np.pi * 10.33561e-3 * 10.338e-3) == approx(
        1, abs=1e-13
    )


@given(gaps(), pressures())
def test_the_area_lies_between_the_extremes_and_is_the_sum_of_its_terms(gap, ends):
    result = rgd.solve(**gap, **ends)
    local = np.pi * result.piston_radius * result.cylinder_radius
    assert local.min() * (1 - 1e-12) <= result.area <= local.max() * (1 + 1e-12)
    assert sum(result.terms) / result.area == approx(1, abs=1e-10)


def test_the_terms_are_those_of_the_paper():
    result = rgd.solve(
        position=[0, 0.04],
        piston_radius=[0.01, 0.0100005],
        cylinder_radius=0.010002,
        inlet_pressure=3e5,
        outlet_pressure=1e5,
    )
    r = result.piston_radius
    assert result.terms[0] * 1e6 == approx(np.pi * (r[0] ** 2 * 3 - r[-1] ** 2) / 2 * 1e6, rel=1e-12)
    assert result.terms[2] * 1e9 == approx(
        2 * np.pi * simpson(r * result.pressure * 5e-7 / 0.04, x=result.position) / 2e5 * 1e9, rel=1e-4
    )


def test_mass_flow_is_the_same_all_along():
    result = rgd.solve(**shape("widening"), inlet_pressure=4e5, outlet_pressure=1e5)
    x, p, h = result.position, result.pressure, result.cylinder_radius - result.piston_radius
    slope = (p[2::2] - p[:-1:2]) / (x[2::2] - x[:-1:2])
    g = rgd.poiseuille_coefficient(result.rarefaction[1::2], accommodation=0.9)
    local = (
        -2 * np.pi * result.piston_radius[1::2] / np.sqrt(2 * 8.314463 * 296.15 / 0.0280135) * g * h[1::2] ** 2 * slope
    )
    assert local / result.mass_flow == approx(1, abs=5e-3)


def test_the_viscous_limit_is_reached():
    ends = {"inlet_pressure": np.array([1e5, 1e7, 1e9]), "outlet_pressure": np.array([1e5, 1e7, 1e9]) / 2}
    apart = np.abs(
        rgd.solve(**shape("widening"), **ends).area / rgd.solve(**shape("widening"), **ends, flow="viscous").area - 1
    )
    assert apart[0] > 50 * apart[1] > 2500 * apart[2]
    assert apart[2] < 1e-9


def test_arrays_match_single_solves_and_order_does_not_matter():
    inlets, gap = np.geomspace(10, 1e6, 300), shape("bell-mouthed")
    swept = rgd.solve(**{name: values[::-1] for name, values in gap.items()}, inlet_pressure=inlets, outlet_pressure=0)
    assert swept.pressure.shape == (300, len(swept.position))
    assert swept.area[::50] / [
        rgd.solve(**gap, inlet_pressure=p, outlet_pressure=0).area for p in inlets[::50]
    ] == approx(1, abs=1e-9)


def parts(bore, **form):
    return {
        "piston": Profile.shaped(radius=10.33561e-3, length=0.04),
        "cylinder": Profile.shaped(radius=bore, length=0.04, **form),
    }


def test_thakur():
    gap = geometry.engage(**parts(10.3386e-3))
    areas = rgd.area_map(gap, bore_change=[0, -600e-9, -700e-9, 700e-9], **ABSOLUTE)[0]
    assert areas * 1e4 == approx([3.356972, 3.356777, 3.356745, 3.357199], abs=5e-7)
    window = [10.3386 + rgd.bore_change_for(gap, area=area, **ABSOLUTE) * 1e3 for area in (3.356770e-4, 3.356780e-4)]
    assert window == approx([10.337978, 10.338009], abs=5e-7)
    budget = rgd.budget(**parts(10.338e-3), u_piston_radius=80e-9, u_cylinder_radius=80e-9, **ABSOLUTE)
    assert budget.expanded / budget.value * 1e6 == approx(21.9, abs=0.05)


def test_radii_from_one_instrument_are_correlated_by_it():
    instrument, sizes = gum.Input(0, 8e-8).ufloat, parts(10.338e-3)
    shared = rgd.budget(**sizes, u_piston_radius=instrument, u_cylinder_radius=instrument, **ABSOLUTE)
    assert shared.u == approx(np.pi * (2 * 10.3355e-3) * 8e-8, rel=1e-3, abs=0)
    assert gum.budget_of(shared).rows[0].contribution == approx(shared.u, rel=1e-9, abs=0)


def test_common_and_independent_errors():
    """In an even gap at a small pressure difference, each of 25 points weighs 1/24, and an end point half that."""
    flow = {"inlet_pressure": 1.0001e5, "outlet_pressure": 1e5}
    budget = rgd.budget(**parts(10.338e-3), u_piston_radius=0, u_cylinder_radius=3e-8, u_cylinder_form=3e-8, **flow)
    sources, whole = budget.by_source(), np.pi * 10.33561e-3 * 3e-8
    assert (sources["cylinder radius"] / whole, sources["cylinder form"] / whole) == approx(
        (1, np.sqrt(23.5) / 24), rel=1e-3
    )


def test_budget_against_shooting_and_monte_carlo():
    shaped = parts(10.33661e-3, taper=1e-6)
    budget = rgd.budget(
        **shaped,
        u_piston_radius=2e-8,
        u_cylinder_radius=2e-8,
        u_piston_form=1e-8,
        u_accommodation=0.05,
        relative_u_viscosity=0.01,
        **ABSOLUTE,
    )
    gap = shape("widening")
    slope = (shoot(*gap.values(), 1e5, 0, alpha=0.91)[0] - shoot(*gap.values(), 1e5, 0, alpha=0.89)[0]) / 0.02
    assert budget["accommodation"].sensitivity / slope == approx(1, abs=0.01)
    assert gum.monte_carlo(budget.model, budget.inputs, trials=5000, seed=1).u / budget.u == approx(1, abs=0.04)


def test_engagement():
    piston = Profile.measured(
        position=[0, 0.02, 0, 0.01, 0.02],
        radius=[0.01, 0.01, 0.0100002, 0.0100004, 0.0100002],
        angle=[0, 0, 90, 90, 90],
    )
    cylinder = Profile.measured(position=[0.05, 0], radius=[0.0100002, 0.0100012])
    gap = geometry.engage(piston=piston, cylinder=cylinder, height=0.01)
    assert gap["position"] == approx([0.01, 0.02, 0.03])
    assert (gap["cylinder_radius"] - gap["piston_radius"]) * 1e9 == approx([900, 600, 500])
    assert len(rgd.trace_areas(piston=piston, cylinder=cylinder, **ABSOLUTE)) == 2
    with pytest.raises(InputError, match="touch at position 45 mm"):
        geometry.engage(piston=piston, cylinder=cylinder, height=0.035)
    with pytest.raises(InputError, match="outside the cylinder"):
        geometry.engage(piston=piston, cylinder=cylinder, height=0.06)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cylinder_radius": 0.01}, "smaller than its piston"),
        ({"cylinder_radius": 0.0206}, "diameter"),
        ({"position": [0, 0]}, "appears twice"),
        ({"outlet_pressure": 2e5}, "must be above the outlet"),
        ({"gas": "Xe"}, "one of N2"),
        ({"accommodation": 0}, "accommodation"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(InputError, match=message):
        rgd.solve(**{**shape("straight"), **ABSOLUTE, **change})


def test_warns_where_the_model_stops_being_fair():
    with pytest.warns(RangeWarning) as caught:
        rgd.solve(**shape("widening"), inlet_pressure=5e6, outlet_pressure=0)
    assert [word for word in ("ideal", "Rigid") if any(word in str(w.message) for w in caught)] == ["ideal", "Rigid"]


@given(st.floats(1e-7, 1e-5), pressures(), st.sampled_from(["rarefied", "kinetic", "viscous"]))
def test_the_fall_rate_gives_back_the_gap(h, ends, flow):
    sinking = rgd.solve(position=[0, 0.04], piston_radius=0.01, cylinder_radius=0.01 + h, **ends, flow=flow).fall_rate
    assert (
        fall_rate.gap(fall_rate=max(sinking, 1e-15), radius=0.01, length=0.04, **ends, flow=flow) / h
        == approx(1, abs=5e-4)
        or sinking < 1e-15
    )


def test_the_gap_from_a_fall_rate_carries_an_uncertainty():
    case = {"radius": 0.025, "length": 0.05, "inlet_pressure": 2e5, "outlet_pressure": 1e5}
    viscous, rarefied = (
        fall_rate.gap(fall_rate=ufloat(1e-7, 3e-9), **case, flow=flow) for flow in ("viscous", "rarefied")
    )
    assert viscous.s / viscous.n == approx(0.01)
    assert 0.01 < rarefied.s / rarefied.n < 0.015  # the flow goes as h² to h³


@given(st.floats(0, 0.9), st.sampled_from(["eccentricity", "ovality"]))
def test_each_method_sees_its_own_mean(e, kind):
    seen = roundness.readings(mean_gap=1e-6, closure=1e-3, **{kind: e})
    closed = (1, np.sqrt(1 - e * e), (1 + 1.5 * e * e) ** (1 / 3))
    assert np.array([seen.dimensions, seen.capacitance, seen.viscous_fall_rate]) * 1e6 == approx(closed)
    assert seen.heydemann_welch * 1e6 == approx((1 + 1.5 * e * e) / (1 + e * e / 2), rel=1e-3)  # ⟨h³⟩/⟨h²⟩
    assert seen.slipping_fall_rate > seen.viscous_fall_rate


@pytest.mark.parametrize("flow", ["rarefied", "kinetic", "viscous"])
def test_slip_in_an_even_gap(flow):
    ends = {"inlet_pressure": 2e5, "outlet_pressure": 1e5}
    gap = {"position": [0, 0.04], "piston_radius": 0.01, "cylinder_radius": 0.010001, **ends}
    ratio = rgd.solve(**gap, flow=flow).mass_flow / rgd.solve(**gap, flow="viscous").mass_flow
    assert roundness.readings(mean_gap=1e-6, **ends, flow=flow).slipping_fall_rate * 1e6 == approx(
        ratio ** (1 / 3), rel=1e-5
    )
    with pytest.raises(InputError, match="touch"):
        roundness.readings(mean_gap=1e-6, eccentricity=0.9, ovality=-0.5)


@pytest.mark.parametrize(("gas", "ovality"), [("N2", 0), ("He", 0), ("N2", 0.6)])
def test_slip_lengthens_the_heydemann_welch_line(gas, ovality):
    """Against the flow through each strip round the piston, solved along its length."""
    strips = 374e-9 * (1 + ovality * np.cos((np.arange(6) + 0.5) * np.pi / 6))
    given = {"inlet_pressure": 2e5, "outlet_pressure": 1e5, "gas": gas}
    parts = {"position": [0, 0.04], "piston_radius": 0.025, **given}
    closed = np.linspace(0, 0.3 * 374e-9, 11)
    flows = [sum(rgd.solve(**parts, cylinder_radius=0.025 + h - c).mass_flow for h in strips) for c in closed]
    seen = roundness.readings(mean_gap=374e-9, ovality=ovality, **given)
    assert seen.slipping_heydemann_welch * 1e9 == approx(np.polyfit(np.cbrt(flows), closed, 1)[1] * 1e9, rel=2e-4)
    assert seen.slipping_heydemann_welch > 1.1 * seen.heydemann_welch


def test_a_budget_checks_its_conditions_as_a_solve_does():
    case = {**parts(10.33661e-3, taper=1e-6), "u_piston_radius": 0, "u_cylinder_radius": 1e-8, "outlet_pressure": 0}
    with pytest.warns(RangeWarning, match="Rigid"):
        rgd.budget(**case, inlet_pressure=1.9e6)
    with pytest.raises(InputError, match="one pressure"):
        rgd.budget(**case, inlet_pressure=[1e5, 2e5])
