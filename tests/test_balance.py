import itertools
from dataclasses import replace

import GTC
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from uncertainties import ufloat

from pgnb import InputError, balance, gases, gum, loading, published
from pgnb.balance import Setup

BARE = {"mass": 100 / 9.80665, "mass_density": 8000, "air_density": 0, "area": 1e-4}
SET = published.simulated("mass_set")
PISTON = {"piston_mass": 0.2, "piston_density": 9000}
SETUPS = st.builds(
    Setup,
    area=st.floats(5e-6, 2e-3),
    gravity=st.floats(9.78, 9.83),
    distortion=st.floats(-5e-12, 5e-12),
    quadratic_distortion=st.floats(-1e-20, 1e-20),
    expansion=st.just(9e-6),
    temperature=st.floats(288, 300),
    mode=st.sampled_from(["gauge", "absolute"]),
    fluid=st.sampled_from(["N2", "He", "oil"]),
    surface_tension=st.just(0.031),
    head=st.floats(-0.1, 0.1),
    residual_pressure=st.floats(0, 5),
    conventional=st.booleans(),
)


def test_check_values():
    assert balance.pressure(**BARE, gravity=9.79) == approx(998302.17, abs=0.005)
    in_air = {**BARE, "air_density": 1.2, "gravity": 9.80665}
    assert balance.pressure(**in_air, fluid_density=860, head=0.1) - balance.pressure(**in_air) == approx(
        842.195, abs=5e-4
    )
    assert balance.true_mass(conventional_mass=1, density=8000) == 1
    assert balance.true_mass(conventional_mass=1, density=2700) == approx(1.00029458, abs=1e-8)
    assert balance.local_gravity(latitude=45, height=1000) == approx(9.780318 * 1.0026454 - 0.003085, abs=1e-9)


@given(st.floats(-1e-11, 1e-11), st.floats(-1e-20, 1e-20))
def test_the_implicit_equation_is_solved(b1, b2):
    p = balance.pressure(**{**BARE, "area": 2e-7}, gravity=9.80665, distortion=b1, quadratic_distortion=b2)
    assert p == approx(brentq(lambda p: p * 2e-7 * (1 + b1 * p + b2 * p * p) - 100, 4e8, 6e8), rel=1e-13)


@given(SETUPS, st.floats(1, 40))
def test_pressure_to_mass_to_pressure(setup, mass):
    p = setup.pressure(mass=mass, mass_density=7920)
    assert setup.mass_for(pressure=p, mass_density=7920) == approx(mass, rel=1e-11)
    result = balance.generate(setup, mass=mass, mass_density=7920)
    assert result.nominal + sum(result.corrections.values()) == approx(p, rel=1e-13)


def test_gas_head_uses_the_real_density():
    result = balance.generate(
        Setup(area=1e-5, gravity=9.8, fluid="Ar", head=1.0, mode="absolute"), mass=7, mass_density=8000
    )
    assert result.corrections["head"] == approx(PropsSI("D", "T", 293.15, "P", 6.86e6, "Argon") * 9.8, rel=2e-4)


def test_budget_agrees_with_gtc():
    setup = Setup(
        area=8.4e-6,
        gravity=9.8,
        distortion=1e-12,
        expansion=9e-6,
        temperature=295.15,
        mode="absolute",
        fluid="oil",
        head=0.2,
        surface_tension=0.03,
    )
    u = {
        "area": 1e-10,
        "distortion": 1e-13,
        "gravity": 1e-5,
        "temperature": 0.1,
        "head": 1e-3,
        "oil_density": 10,
        "surface_tension": 3e-3,
    }
    result = balance.generate(
        setup, mass=[10, 5], mass_density=8000, u_mass=[2e-5, 1e-5], u=u, correlations={("area", "distortion"): -0.6}
    )
    x = {name: GTC.ureal(getattr(setup, name), size, independent=False) for name, size in u.items()}
    pieces = GTC.ureal(10, 2e-5, independent=False), GTC.ureal(5, 1e-5, independent=False)
    GTC.set_correlation(1, *pieces)
    GTC.set_correlation(-0.6, x["area"], x["distortion"])
    force = sum(pieces) * x["gravity"] + x["surface_tension"] * 2 * GTC.sqrt(np.pi * x["area"])
    rigid = force / (x["area"] * (1 + 9e-6 * (x["temperature"] - 293.15)))
    p = 2 * rigid / (1 + GTC.sqrt(1 + 4 * x["distortion"] * rigid)) + x["oil_density"] * x["gravity"] * x["head"]
    assert (result.pressure, result.budget.u) == approx((p.x, p.u), rel=1e-9)
    assert gum.monte_carlo(
        result.budget.model, result.budget.inputs, correlations=result.budget.correlations, trials=10**5, seed=1
    ).u == approx(p.u, rel=0.01)


def test_pieces_of_different_density_and_independent_masses():
    setup = Setup(area=1e-4, gravity=9.8, conventional=True)
    result = balance.generate(setup, mass=[3, 1], mass_density=[7900, 2700], u_mass=[3e-6, 4e-6], mass_correlation=0)
    assert result.pressure == approx(
        setup.pressure(mass=3, mass_density=7900) + setup.pressure(mass=1, mass_density=2700), rel=1e-13
    )
    assert result.budget["mass"].input.u == approx(5e-6)


def test_a_correction_left_out_leaves_its_error():
    result = balance.generate(Setup(area=1e-4, gravity=9.8, without=("buoyancy",)), mass=1, mass_density=8000)
    assert (
        result.pressure - result.complete
        == approx(result.errors["buoyancy"])
        == approx(98e3 * 1.199314 / 8000, rel=1e-6)
    )


@given(SETUPS, st.floats(0.25, 36))
def test_the_chosen_load_gives_the_target(setup, mass):
    target = (
        setup.pressure(mass=mass + 0.05, mass_density=8000)
        if setup.fluid != "oil"
        else replace(setup, head=0.0).pressure(mass=mass + 0.3, mass_density=8000)
    )
    load = loading.choose(setup, target=target, mass_set=SET, **PISTON)
    given = balance.generate(
        setup, mass=[*SET["mass"][list(load.rows)], 0.2, load.trim], mass_density=[*[7920] * len(load.rows), 9000, 8000]
    )
    assert given.pressure == approx(load.pressure, rel=1e-12)
    assert abs(load.pressure - target) <= 0.51e-6 * setup.gravity / setup.area
    assert load.trim <= 0.101


@pytest.mark.filterwarnings("ignore:No pieces come close")
@given(st.lists(st.integers(1, 30), min_size=1, max_size=8), st.floats(0, 1))
def test_odd_sets_agree_with_trying_every_subset(masses, share):
    wanted = round(share * sum(masses)) + 0.05
    load = loading.choose(
        Setup(area=1, gravity=1, mode="absolute"),
        target=wanted + 1,
        mass_set={"name": masses, "mass": masses},
        piston_mass=1,
        piston_density=8000,
    )
    sums = [sum(some) for n in range(len(masses) + 1) for some in itertools.combinations(masses, n)]
    assert load.trim == approx(wanted - max(s for s in sums if s <= wanted))


def test_forty_pieces():
    masses = np.random.default_rng(1).uniform(0.5, 5, 40)
    load = loading.choose(
        Setup(area=1e-5, gravity=9.8), target=5e7, mass_set={"name": range(40), "mass": masses}, **PISTON
    )
    assert load.trim < 0.1
    assert load.pressure == approx(5e7, abs=0.5)


@pytest.mark.parametrize(
    ("target", "message"), [(1e3, "below .* piston's own weight"), (1e8, "above .* whole mass set")]
)
def test_targets_out_of_reach(target, message):
    with pytest.raises(InputError, match=message):
        loading.choose(Setup(area=1e-4, gravity=9.8), target=target, mass_set=SET, **PISTON)


@pytest.mark.parametrize("fluid", ["oil", "Ar"])
def test_a_submerged_volume(fluid):
    setup = Setup(area=1e-5, gravity=9.8, fluid=fluid, submerged_volume=2e-6, air_density=1.2)

    def excess(p):
        density = 860 if fluid == "oil" else PropsSI("D", "T", 293.15, "P", p + 101325, "Argon")
        return p * 1e-5 - 9.8 * (7 * (1 - 1.2 / 8000) - 2e-6 * (density - 1.2))

    result, p = balance.generate(setup, mass=7, mass_density=8000), brentq(excess, 6e6, 7e6)
    assert result.pressure == approx(p, rel=1e-8)
    assert result.corrections["submerged volume"] == approx(p - 9.8e5 * 7 * (1 - 1.2 / 8000), rel=2e-4)
    assert setup.mass_for(pressure=result.pressure, mass_density=8000) == approx(7, rel=1e-13)
    assert setup.area_from(pressure=result.pressure, mass=7, mass_density=8000) * 1e5 == approx(1, rel=1e-13)
    plain = balance.generate(replace(setup, submerged_volume=0.0), mass=7, mass_density=8000)
    assert tuple(plain.corrections) == balance.CORRECTIONS
    assert replace(setup, without=["submerged volume"]).pressure(mass=7, mass_density=8000) == approx(plain.pressure)


@pytest.mark.parametrize("humidity", [0.0, 0.4, 1.0])
def test_the_slopes_of_air_and_gas_are_those_of_their_formulas(humidity):
    state = {"air_pressure": 99e3, "air_temperature": 294.0, "humidity": humidity, "temperature": 295.0}
    setup = Setup(area=1e-5, gravity=9.8, head=2.0, **state)
    budget = balance.generate(setup, mass=7, mass_density=8000, u=dict.fromkeys(state, 0.01)).budget
    x = {name: ufloat(value, 1) for name, value in state.items()}
    air = gases.air_density(pressure=x["air_pressure"], temperature=x["air_temperature"], humidity=x["humidity"])
    p = 7 * 9.8e5 * (1 - air / 8000)
    p += (gases.density("N2", pressure=p + x["air_pressure"], temperature=x["temperature"]) - air) * 9.8 * 2
    assert [budget[name].sensitivity for name in x] == approx(
        [p.derivatives[one] for one in x.values()], rel=1e-8 if 0 < humidity < 1 else 1e-6
    )


def test_compressed_oil_gives_the_head_of_the_integrated_column():
    from scipy.integrate import solve_ivp

    level = balance.Setup(area=2e-6, gravity=9.8, fluid="oil", oil_density=913.0, air_density=1.2)
    lower = replace(level, head=2.0, oil_bulk_modulus=1.5e9)
    load = {"mass": 80.0, "mass_density": 8000.0}
    top = level.pressure(**load)

    def rise(_, added):
        return (913 * (1 + 10 * (top + added) / 1.5e9) ** 0.1 - 1.2) * 9.8

    column = solve_ivp(rise, (0, 2), [0.0], rtol=1e-12).y[0, -1]
    made = balance.generate(lower, **load, u={"oil_density": 9.13})
    assert made.pressure - top == pytest.approx(column, abs=1e-3)
    assert made.budget.u == pytest.approx(0.01 * (column + 1.2 * 9.8 * 2), rel=1e-4)
    assert lower.mass_for(pressure=top + column, mass_density=8000.0) == pytest.approx(80.0, rel=1e-11)
