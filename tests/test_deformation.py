import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import i0, i1

from pgnb import InputError, RangeWarning, deformation, elasticity, geometry, gum, published, rgd
from pgnb.deformation import _coupling, _elements, _walls
from pgnb.liquids import NOMINAL_OIL as OIL
from tests.relaxed import Relaxed

CARBIDE, STEEL = elasticity.MATERIALS["tungsten carbide"], elasticity.MATERIALS["steel"]
RIGID = elasticity.Material(modulus=1e30, poisson_ratio=0.2)
SHAPE = {"radius": 4e-3, "gap": 0.4e-6, "outer_radius": 16e-3, "length": 40e-3}
PARTS = {"piston": CARBIDE, "cylinder": CARBIDE, "fluid": OIL}
GAUGE = deformation.Assembly(**SHAPE, **PARTS)
LAME = replace(GAUGE, model="lame")
B_P, B_C = (3 * 0.215 - 1) / 1240, (17 / 15 + 0.215) / 1240  # 1/GPa
B1 = (B_P + B_C) * 1e3  # ppm/MPa
STATED = {
    "u_piston_modulus": 6.2e9,
    "u_piston_poisson_ratio": 0.01,
    "u_cylinder_modulus": 6.2e9,
    "u_cylinder_poisson_ratio": 0.01,
    "u_gap": 2e-8,
}
PROFILE = geometry.engage(
    piston=geometry.Profile.shaped(radius=4e-3, length=0.04),
    cylinder=geometry.Profile.shaped(radius=4.0006e-3, length=0.04, taper=-0.4e-6, bell_mouth=0.5e-6),
)
SHAPED = deformation.Assembly(profile=PROFILE, outer_radius=16e-3, **PARTS)


def b1(assembly, pressure, jacket=0.0):
    return assembly.solve(pressure=pressure, jacket_pressure=jacket).coefficient * 1e12


# From an independent solver, with quadratic finite elements and Newton's method; mm, MPa, ppm/MPa, m/s and nm.
@pytest.mark.parametrize(
    ("model", "cylinder", "seal", "pressure", "jacket", "coefficient", "fall_rate", "inlet", "outlet"),
    [
        ("lame", CARBIDE, 4, 1, 0, 0.8010, 3.1881e-09, 412, 399),
        ("lame", CARBIDE, 4, 200, 0, 0.8009, 6.6125e-06, 2875, 123),
        ("finite elements", CARBIDE, 4, 1, 0, 0.8011, 3.1881e-09, 412, 399),
        ("finite elements", CARBIDE, 4, 40, 0, 0.8177, 3.5319e-07, 896, 394),
        ("finite elements", CARBIDE, 4, 200, 0, 0.8424, 6.6836e-06, 2877, 497),
        ("finite elements", CARBIDE, 8, 200, 0, 0.8663, 7.0944e-06, 1900, 526),
        ("finite elements", CARBIDE, 4, 200, 50, 0.0953, 1.8393e-06, 2190, 190),
        ("finite elements", CARBIDE, 16, 15, 15, -2.2797, 1.8007e-08, 400, 211),
        ("finite elements", STEEL, 4, 60, 0, 3.2788, 4.7171e-06, 2266, 668),
    ],
)
def test_the_reference(model, cylinder, seal, pressure, jacket, coefficient, fall_rate, inlet, outlet):
    loads = {"pressure": pressure * 1e6, "jacket_pressure": jacket * 1e6, "seal_radius": seal * 1e-3}
    result = deformation.solve(**SHAPE, **loads, piston=CARBIDE, cylinder=cylinder, fluid=OIL, model=model)
    assert result.coefficient * 1e12 == approx(coefficient, abs=0.0005)
    assert result.area == approx(math.pi * 4e-3 * 4.0004e-3 * (1 + coefficient * pressure * 1e-6), rel=1e-7, abs=0)
    assert result.fall_rate == approx(fall_rate, rel=5e-4)
    assert result.gap[[0, -1]] * 1e9 == approx([inlet, outlet], abs=1)


def test_another_shape_against_plain_finite_elements():
    shape = {"radius": 1.5e-3, "gap": 0.5e-6, "outer_radius": 3.5e-3, "length": 9e-3, "seal_radius": 2e-3}
    plain = Relaxed(**shape, piston=(210e9, 0.3), cylinder=(620e9, 0.215))
    coefficient, fall_rate, _ = plain.solve(150e6, 20e6, again=False)
    result = deformation.solve(**shape, piston=STEEL, cylinder=CARBIDE, fluid=OIL, pressure=150e6, jacket_pressure=20e6)
    assert result.coefficient * 1e12 == approx(coefficient * 1e12, abs=0.002)
    assert result.fall_rate == approx(fall_rate, rel=5e-3)


@pytest.mark.parametrize("nu", [0.0, 0.215, 0.4])
def test_a_rod_under_a_wave_of_pressure_against_bessel(nu):
    edges, x, k = np.linspace(0, 16, 97), np.linspace(0, 16, 96 * 50 + 1), 1.3
    forces = np.trapezoid(_walls._spread(96, 50) * np.cos(k * (x - 8)), x)
    moved = _walls._weights(nu) @ (_elements.rod(edges, _walls.POISSON_RATIOS, 1)[:, 96, :-1] @ forces)
    exact = 2 * (1 - nu**2) * i1(k) ** 2 / (k**2 * (i0(k) ** 2 - i1(k) ** 2) - 2 * (1 - nu) * i1(k) ** 2)
    assert -moved == approx(exact, rel=3e-4)


def test_a_ring_under_even_pressures_against_lame():
    edges, nu, b = np.linspace(0, 2, 5), 0.3, 3.0
    bore, outside = _elements.ring(edges, b, 1.0, np.array([nu]), 1)
    inside = np.r_[1, 4, 2, 4, 2, 4, 2, 4, 1, 0, 0, 0] / 12
    assert bore[0] @ inside == approx((b * b + 1) / (b * b - 1) + nu, rel=1e-5)
    assert outside[0] @ inside == approx(2 * b / (b * b - 1), rel=1e-3)
    assert bore[0, :, -3] == approx(-2 * b * b / (b * b - 1), rel=1e-5)
    assert bore[0, :, -1] == approx(nu)


@pytest.mark.parametrize("fluid", [OIL, "N2", "He", "Ar", "air"])
def test_lame_gives_its_b1_for_every_fluid(fluid):
    assert b1(replace(LAME, fluid=fluid), 1.5e6) == approx(B1, abs=1e-5)


@pytest.mark.parametrize("assembly", [GAUGE, LAME], ids=["finite elements", "lame"])
def test_the_walls_for_a_drawing(assembly):
    result = assembly.solve(pressure=1e6, jacket_pressure=2e5)
    # By reciprocity, Lamé's formula holds between the means along the length.
    p, moved = (np.trapezoid(y, result.position) / 0.04 for y in (result.pressure, result.outer_displacement))
    assert moved * 1e9 == approx(16e6 / 620e9 * (2 * p / 15 - 2e5 * (17 / 15 - 0.215)), rel=1e-3)
    assert result.piston_displacement[0] * 1e9 == approx(-4e6 * 1e6 * (1 - 2 * 0.215) / 620e9, rel=0.02)
    assert result.cylinder_radius - 4.0004e-3 == approx(result.cylinder_displacement, abs=1e-15)
    assert (result.pressure[0], result.pressure[-1]) == (1e6, 0)


def test_the_mesh_has_converged_at_500_mpa():
    fine = replace(GAUGE, refinement=2)
    for jacket in (0, 280e6):
        ours, finer = (one.solve(pressure=500e6, jacket_pressure=jacket) for one in (GAUGE, fine))
        assert ours.coefficient * 1e12 == approx(finer.coefficient * 1e12, abs=0.0005)
        assert ours.fall_rate == approx(finer.fall_rate, rel=1e-3)


@pytest.mark.parametrize("flow", ["rarefied", "kinetic", "viscous"])
@pytest.mark.parametrize(("pressure", "ambient"), [(1e5, 0.0), (5e5, 101_325.0), (100, 0.0)])
def test_rigid_parts_give_the_rarefied_solution(flow, pressure, ambient):
    gas = {"flow": flow, "accommodation": 0.7}
    assembly = replace(SHAPED, piston=RIGID, cylinder=RIGID, fluid="He", ambient_pressure=ambient, **gas)
    ours = assembly.solve(pressure=pressure)
    rigid = rgd.solve(**PROFILE, inlet_pressure=pressure + ambient, outlet_pressure=ambient, gas="He", **gas)
    assert ours.area / rigid.area == approx(1, abs=3e-8)
    assert (ours.fall_rate / rigid.fall_rate, ours.mass_flow / rigid.mass_flow) == approx((1, 1), abs=1e-3)


def test_a_rigid_taper_in_oil():
    taper = geometry.Gap(position=np.array([0, 0.04]), piston_radius=4e-3, cylinder_radius=4e-3 + np.r_[1.5e-6, 0.5e-6])
    result = replace(SHAPED, profile=taper).solve(pressure=0)
    assert result.area == approx(math.pi * 4e-3 * (4e-3 + 0.75e-6), rel=2e-8, abs=0)  # the harmonic mean of the ends
    assert result.capacitance_gap * 1e6 == approx(1 / math.log(3))


@pytest.mark.parametrize("fluid", [OIL, "N2"])
@pytest.mark.parametrize("pressure", [0, 1e-9, 0.5, 100])
def test_no_pressure_is_a_limit(fluid, pressure):
    assembly = replace(GAUGE, fluid=fluid)
    assert b1(assembly, pressure) == approx(B1, abs=0.002)
    re_entrant = B1 + (0.215 - 32 / 15) / 620 * 1e3
    assert b1(replace(assembly, re_entrant=True), pressure) == approx(re_entrant, abs=0.002)
    assert b1(replace(SHAPED, fluid=fluid), pressure) == approx(b1(replace(SHAPED, fluid=fluid), 30), rel=2e-3)


def test_the_fall_rate_at_low_pressure():
    assert GAUGE.solve(pressure=0).fall_rate == 0
    assert GAUGE.solve(pressure=10).fall_rate / (10 * 0.4e-6**3 / (6 * 21.6e-3 * 4e-3 * 0.04)) == approx(1, abs=1e-5)


def test_a_jacket_without_pressure():
    with pytest.warns(RangeWarning, match="jacket alone"):
        result = GAUGE.solve(pressure=0, jacket_pressure=10e6)
    assert result.area / result.unloaded_area - 1 == approx(-10e6 * 32 / 15 / 620e9, rel=1e-4)
    assert result.coefficient * 1e12 == approx(B1, abs=0.002)
    with pytest.raises(InputError, match="needs a pressure above zero"):
        result.budget(**STATED)


def test_parts_that_touch_say_where_and_when():
    with pytest.raises(
        deformation.TouchError, match=r"40 mm, the outlet, when the pressure reaches 287\.7 MPa"
    ) as caught:
        LAME.solve(pressure=500e6)
    assert caught.value.pressure == approx(399e-9 / 4e-3 * 620e9 / 0.215)  # the end load swells the piston
    with pytest.raises(InputError, match=r"touch at position 31\.67 mm, when .* and the jacket pressure \d"):
        SHAPED.solve(pressure=1e5, jacket_pressure=60e6)  # the bore is narrowest there


def test_a_pinched_inlet_snaps_shut_under_a_jacket():
    shape = {**SHAPE, "gap": 0.16e-6, "seal_radius": 11e-3}
    with pytest.raises(deformation.TouchError, match="touch") as caught:
        deformation.solve(**shape, piston=CARBIDE, cylinder=STEEL, fluid=OIL, pressure=2e8, jacket_pressure=1e8)
    assert caught.value.jacket_pressure == approx(caught.value.pressure / 2)
    assert caught.value.position < 1e-3


def test_a_gas_far_from_ideal_warns():
    with pytest.warns(RangeWarning, match="no longer ideal"):
        replace(GAUGE, fluid="N2").solve(pressure=50e6)


def test_a_solver_that_does_not_converge_raises(monkeypatch):
    monkeypatch.setattr(_coupling, "TOLERANCE", 0.0)
    monkeypatch.setattr(_coupling, "_LOAD_STEPS", 2)
    with pytest.raises(InputError, match="did not converge"):
        GAUGE.solve(pressure=1e8)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"gap": 0}, "gap is 0 m"),
        ({"gap": None}, "Give either"),
        ({"profile": PROFILE}, "Give either"),
        ({"outer_radius": 4e-3}, "outer radius is 0.004 m"),
        ({"seal_radius": 17e-3}, "seal's radius is 0.017 m"),
        ({"length": math.nan}, "length is nan"),
        ({"pressure": -1}, "pressure is -1 Pa"),
        ({"pressure": [1e6, 2e6]}, "one number"),
        ({"jacket_pressure": -1}, "jacket pressure is -1 Pa"),
        ({"fluid": "oil"}, "must be a liquid or one of"),
        ({"fluid": "N2", "flow": "thin"}, "flow is 'thin'"),
        ({"piston": "steel"}, "must be a material"),
        ({"cylinder": elasticity.Material(modulus=210, poisson_ratio=0.3)}, "cylinder's Young's modulus is 210 Pa"),
        ({"model": "rigid"}, "model is 'rigid'"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(InputError, match=words):
        deformation.solve(**{**SHAPE, **PARTS, "pressure": 1e6, **change})


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(1e3, 4e8), st.floats(0, 0.2), st.floats(0.3e-6, 2e-6))
def test_a_jacket_lowers_the_area_and_the_fall_rate(pressure, share, gap):
    assembly = replace(GAUGE, gap=gap)
    loose, tight = (assembly.solve(pressure=pressure, jacket_pressure=share * pressure + j) for j in (0, 1e6))
    assert tight.area < loose.area and tight.fall_rate < loose.fall_rate
    assert (np.diff(tight.pressure) < 0).all()


def test_only_a_new_shape_needs_new_elements():
    first = GAUGE.solve(pressure=3e8)
    other = replace(GAUGE, gap=1e-6, cylinder=STEEL, fluid="Ar", re_entrant=True)
    assert other.prepared and not replace(GAUGE, outer_radius=15.9e-3).prepared
    other.solve(pressure=1e5)
    assert GAUGE.solve(pressure=3e8).area == first.area


def test_the_budget_by_lame():
    budget = LAME.solve(pressure=1e6).budget(**STATED)
    expected = [-B_P * 10, 0.015 / 620 * 1e3, B_C * 10, 0.005 / 620 * 1e3, 0]
    assert [row.contribution * 1e12 for row in budget.rows] == approx(expected, abs=1e-6)
    joined = LAME.solve(pressure=1e6).budget(**STATED, correlation=1)
    assert joined.u * 1e12 == approx(math.hypot(B1 / 100, 0.02 / 620 * 1e3), rel=1e-4)
    numbers = {"modulus": gum.Input(0, 0.01, unit="relative"), "poisson_ratio": gum.Input(0, 0.01)}
    numbers["modulus"] = gum.Input.from_number(numbers["modulus"], unit="relative")
    numbers["poisson_ratio"] = numbers["poisson_ratio"].ufloat
    one_material = {f"u_{part}_{name}": u for part in ("piston", "cylinder") for name, u in numbers.items()}
    assert LAME.solve(pressure=1e6).budget(**STATED | one_material).u * 1e12 == approx(joined.u * 1e12)


@pytest.mark.parametrize("fluid", [OIL, "N2"])
@pytest.mark.filterwarnings("ignore:Above 2 MPa")
def test_the_budgets_model_is_the_coupled_problem(fluid):
    assembly = replace(GAUGE, fluid=fluid)
    budget = assembly.solve(pressure=2e8, jacket_pressure=5e7).budget(**STATED)
    trials = [
        (600e9, 0.2, 650e9, 0.24, 0.45e-6),
        (210e9, 0.3, 400e9, 0.1, 1.5e-6),
        (620e9, 0.215, 620e9, 0.215, 0.4e-6),
    ]
    for (e_p, nu_p, e_c, nu_c, gap), value in zip(
        trials, budget.model(**dict(zip(budget.inputs, np.array(trials).T, strict=True))), strict=True
    ):
        piston, cylinder = (elasticity.Material(modulus=e, poisson_ratio=nu) for e, nu in ((e_p, nu_p), (e_c, nu_c)))
        assert value * 1e12 == approx(
            b1(replace(assembly, piston=piston, cylinder=cylinder, gap=gap), 2e8, 5e7), abs=2e-5
        )
    wide, narrow = (b1(replace(assembly, gap=0.4e-6 + step), 2e8, 5e7) for step in (1e-9, -1e-9))
    assert budget["gap"].sensitivity * 1e12 == approx((wide - narrow) / 2e-9, rel=0.01)


def test_monte_carlo_agrees_and_counts_the_trials_that_touch():
    budget = SHAPED.solve(pressure=1e8).budget(**STATED)
    assert gum.monte_carlo(budget.model, budget.inputs, trials=1000, seed=1).u / budget.u == approx(1, abs=0.1)
    budget = LAME.solve(pressure=2e8).budget(**STATED)
    values = {name: item.value for name, item in budget.inputs.items()}
    with pytest.raises(InputError, match="touch if the gap is 2e-07 m"):
        budget.model(**{**values, "gap": np.array([0.4e-6, 0.2e-6])})


def test_curves_end_where_the_parts_touch():
    found = deformation.curves(assembly=LAME, pressure=1e8, jacket_pressure=1e7, up_to=2e8, points=3)
    free, re_entrant, controlled = found.values()
    assert (free.pressure[-1], free.touch_pressure, free.touch) == (2e8, None, "")
    assert free.coefficient * 1e12 == approx(B1, abs=2e-4)
    assert controlled.coefficient * 1e12 == approx(B1 - 0.1 * 32 / 15 / 620 * 1e3, abs=2e-4)
    assert re_entrant.touch_pressure == approx(399e-9 / 4e-3 * 620e9 / (32 / 15))
    assert 0.98 < re_entrant.pressure[-1] / re_entrant.touch_pressure < 1 and "outlet" in re_entrant.touch


def test_heydemann_welch_is_right_while_the_gap_stays_straight():
    gentle = deformation.simulate_heydemann_welch(assembly=GAUGE, pressure=1e4, jacket_pressure=5e6)
    assert gentle.d * 620e9 == approx(32 / 15, rel=1e-4)
    assert gentle.closing_pressure == approx(1e-4 / gentle.d, rel=1e-3)
    assert abs(gentle.miss) < 1e-8
    assert np.interp(gentle.jacket_pressures, *gentle.line) == approx(gentle.cube_roots, rel=1e-5)


def test_heydemann_welch_at_high_pressure():
    found = deformation.simulate_heydemann_welch(assembly=GAUGE, pressure=2e8, jacket_pressures=[0, 25e6, 50e6])
    assert found.fall_rates[[0, 2]] == approx([6.6836e-06, 1.8393e-06], rel=5e-4)  # the reference's
    assert found.d * 1e12 == approx((0.8424 - 0.0953) * 4, rel=1e-3)
    closing = np.polyfit(found.cube_roots, found.jacket_pressures, 1)[1]
    area = math.pi * 16e-6 * (1 + 2 * B_P * 0.2) * (1 + found.d * closing)
    assert found.miss == approx(area / GAUGE.solve(pressure=2e8).area - 1, abs=1e-9)


def test_a_bridge_sees_two_thirds_of_a_gas_pressure():
    assembly = replace(LAME, fluid="N2", flow="viscous", ambient_pressure=0.0)
    reading = deformation.simulate_bridge(assembly=assembly, low_pressure=0, high_pressure=1e4)
    assert reading.b_h * 620e9 == approx(2 / 3 * (17 / 15 + 1) - 0.215, rel=1e-3)
    assert (reading.lame_b_h * 1e9, reading.b1 * 1e12) == approx((B_C - B_P, B1))


def test_the_excess_of_bowers_and_olson():
    excess = published.bowers_excess()  # the expected values are from the independent solver
    assert [x.lame * 1e12 for x in excess.gauges] == approx([3.31, 3.31, 1.84, 1.84, 1.59, 1.59], abs=0.005)
    assert [x.coupled * 1e12 for x in excess.gauges] == approx([3.94, 4.02, 2.53, 2.46, 2.31, 2.30], abs=0.01)
    assert (round(excess.lame_chi_squared), round(excess.coupled_chi_squared)) == (37, 9)
    assert excess.verdict.startswith("5 of the 6") and "PG35 still disagrees, by 3.0" in excess.verdict
