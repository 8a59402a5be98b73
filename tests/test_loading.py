import itertools
from dataclasses import replace

import GTC
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, RangeWarning, balance, loading
from pgnb.loading import Masses
from tests import two_balances as two
from tests.two_balances import REFERENCE_SET

UNIT = balance.Setup(area=1, gravity=1, mode="absolute")  # a pascal for each kilogram
OIL = balance.Setup(**two.REFERENCE, gravity=two.GRAVITY, conventional=True)
PSI = 6894.757293168
NEARLY_EQUAL = st.lists(
    st.builds(
        lambda nominal, mg: nominal + mg * 1e-6, st.sampled_from([0.05, 0.2, 0.5, 1, 2, 3, 5]), st.integers(-9, 9)
    ),
    min_size=1,
    max_size=9,
)


def chosen(masses, wanted, **options):
    table = {"name": range(len(masses)), "mass": masses, **options.pop("columns", {})}
    return loading.choose(UNIT, target=wanted + 1, mass_set=table, piston_mass=1, piston_density=8000, **options)


def all_sums(masses):
    return np.array([sum(some) for n in range(len(masses) + 1) for some in itertools.combinations(masses, n)])


@pytest.mark.parametrize("more", [[], [0.1]])
def test_an_exact_load_among_nearly_equal_pieces(more):
    load = chosen([1.000004, 1.000001, 0.5, 0.2, *more], 1.200001)
    assert (load.rows, load.trim) == ((1, 3), 0)
    assert chosen([1.000004, 1.000001, 0.5, 0.2, *more], 1.200003).trim == approx(2e-6)


@settings(max_examples=300)
@pytest.mark.filterwarnings("ignore:No pieces come close")
@given(NEARLY_EQUAL, st.data(), st.sampled_from([0, 0, 2e-6, -3e-6, 0.004, 0.03, -0.02, 0.31]))
def test_both_strategies_agree_with_trying_every_subset(masses, data, beside):
    sums = all_sums(masses)
    wanted = float(np.clip(data.draw(st.sampled_from(sums.tolist())) + beside, 0, sums.max()))
    nearest = chosen(masses, wanted, strategy="nearest")
    assert nearest.trim == 0
    assert nearest.pressure == approx(1 + sum(masses[row] for row in nearest.rows), abs=1e-12)
    assert abs(nearest.pressure - 1 - wanted) == approx(np.abs(sums - wanted).min(), abs=1e-12)

    load, least, enough = chosen(masses, wanted), wanted - sums[sums <= wanted + 1e-9].max(), min(*masses, 0.1)
    assert load.trim + sum(masses[row] for row in load.rows) == approx(wanted, abs=1e-9)
    if 1e-9 < least < enough - 1e-9:
        assert load.trim <= min(least + 0.005, enough) + 1e-9
    else:
        assert load.trim == approx(least, abs=1e-9)


@pytest.mark.parametrize("count", [24, 32])
def test_exact_loads_in_large_sets(count):
    rng = np.random.default_rng(count)
    masses = np.append(np.full(count - 5, 5.0), [2, 2, 1, 0.5, 0.2]) + rng.normal(0, 3e-5, count)
    for _ in range(20):
        assert chosen(masses, masses[rng.random(count) < 0.5].sum()).trim == 0


def test_a_set_beyond_the_exhaustive_search():
    masses = np.append(5 + np.arange(100) * 1e-6, [2, 2, 1, 0.5, 0.2, 0.2, 0.1])
    for wanted in (0.35, 5.00001, 77.77, 251.234, 503):
        assert chosen(masses, wanted).trim < 0.1
        assert chosen(masses, wanted, strategy="nearest").pressure == approx(wanted + 1, abs=0.051)


def test_the_stacking_order():
    masses, order = [5.00002, 5.00001, 5.00003, 1, 2], {"order": [3, 2, 4, 1, 0]}
    assert chosen(masses, 13.05).rows == (0, 1, 4, 3)
    assert chosen(masses, 13.05, columns=order).rows == (3, 1, 0, 4)
    assert chosen(masses, 5.3, columns=order, strategy="nearest").rows == (1,)


def test_the_nearest_load_may_lie_above_or_outside():
    names, marks, pounds = two.columns("mass_set_marked_in_psi")
    table = {"name": names, "mass": two.numbers(pounds) * 0.45359237}
    setup = balance.Setup(area=0.0125 * 0.0254**2, gravity=9.80665, mode="absolute")
    stock = {"mass_set": table, "piston_mass": 1.25 * 0.45359237, "piston_density": 8000, "strategy": "nearest"}
    load = loading.choose(setup, target=600 * PSI, **stock)
    assert (load.pieces, load.trim, load.pressure / PSI) == (("4", "5", "6"), 0, approx((6.25096 + 1.25) / 0.0125))
    assert loading.choose(setup, target=99 * PSI, **stock).pieces == ()
    with pytest.raises(InputError, match=r"The target, 68947\.573 Pa, is below the 689475\.73 Pa"):
        loading.choose(setup, target=10 * PSI, **stock)
    table |= {"marked_pressure": two.numbers(marks) * PSI}
    assert loading.choose(setup, target=600 * PSI, **stock).pieces == ("3",)  # marked alike, so the one weight will do
    assert loading.choose(setup, target=1300 * PSI, **stock).marked_pressure == approx(1200 * PSI)


@pytest.mark.parametrize("pieces", ["", "Piston", "bell + PISTON"])
@pytest.mark.parametrize("piston", [0, 0.2000012, 0.999998])
@pytest.mark.parametrize("flags", [REFERENCE_SET["always"], None, [False, True] + [False] * 9])
def test_piston_and_bell_count_once(pieces, piston, flags):
    table = {name: column for name, column in (REFERENCE_SET | {"always": flags}).items() if column is not None}
    masses = Masses(mass_set=table, piston_mass=piston, piston_density=7230)
    assert loading.generate(OIL, masses=masses, pieces=pieces).pressure == approx(2.000989e6, abs=0.5)
    load = loading.choose(OIL, target=2e6, mass_set=masses, strategy="nearest")
    assert (load.pieces, set(load.always), load.pressure) == ((), {"Piston", "Bell"}, approx(2.000989e6, abs=0.5))


@pytest.mark.parametrize(
    ("name", "mass", "used", "total", "warning"),
    [
        ("Piston", 0.5, True, 0.5, "is not used"),
        ("Tare", 0.2, True, 0.2, "is not added"),
        ("Tare", 0.5, True, 0.7, "is added"),
        ("Bell", 0.2, True, 0.4, ""),
        ("Piston", 0.5, False, 0.2, ""),
    ],
)
def test_a_piston_that_is_given_apart(name, mass, used, total, warning, recwarn):
    table = {"name": [name], "mass": [mass], "always": [True], "used": [used]}
    masses = Masses(mass_set=table, mass_density=8000, piston_mass=0.2, piston_density=8000)
    assert loading.generate(UNIT, masses=masses, pieces=name).pressure == approx(total)
    assert [warning in str(one.message) and one.category is RangeWarning for one in recwarn] == [True] * bool(warning)


def test_a_load_needs_a_piston():
    with pytest.raises(InputError, match="piston's mass is not given"):
        loading.choose(UNIT, target=1, mass_set={"name": ["A"], "mass": [1]})


@pytest.mark.parametrize("flags", [[True, True], [False, False], [True, False]])
def test_the_tables_kind_of_mass_comes_before_the_setups(flags):
    table = {"name": ["Piston", "A"], "mass": [2, 3], "density": [7000, 7000], "conventional": flags}
    masses, density = Masses(mass_set=table, u_mass_density=50), GTC.ureal(7000, 50)
    expected = sum(two.weight(m, density, 1.1, 9.8, flag) for m, flag in zip([2, 3], flags, strict=True)) / 1e-4
    for stated in (True, False):
        setup = balance.Setup(area=1e-4, gravity=9.8, air_density=1.1, conventional=stated)
        result = loading.generate(setup, masses=masses, pieces="A")
        assert (result.pressure, result.budget.u) == (approx(expected.x, rel=1e-13), approx(expected.u, rel=1e-4))
        assert loading.choose(setup, target=expected.x, mass_set=masses).pressure_without_trim == approx(
            expected.x, rel=1e-13
        )


NAMES = ["Piston", "5-1", "5", "1", "2 kg", "2 kg*", "0,5 kg", "a", "A", "B", "A B", "twin", "twin"]
NAMED = Masses(mass_set={"name": NAMES, "mass": 2.0 ** np.arange(13)}, mass_density=8000)


def named(text):
    bits = round(loading.generate(UNIT, masses=NAMED, pieces=text).pressure)
    return [name for row, name in enumerate(NAMES) if row and bits >> row & 1]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("5-1 5 1", ["5-1", "5", "1"]),
        (" 5–1;2  KG* ", ["5-1", "2 kg*"]),
        ("2 kg 0,5 kg b", ["2 kg", "0,5 kg", "B"]),
        ("0,5 kg, 5", ["5", "0,5 kg"]),
        ("A B + a", ["a", "A B"]),
        ("A+B+", ["A", "B"]),
        ("5 1+B", ["5", "1", "B"]),
        (["A B", "5"], ["5", "A B"]),
        ("  ", []),
    ],
)
def test_pieces_by_name(text, names):
    assert named(text) == names


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A B", "ambiguous: it may be"),
        ("twin", "2 pieces have that name"),
        ("5+3 kg+1", "no piece “3 kg”"),
        ("5 7", "no piece “7”"),
        ("5+1 7", "no piece “(1 )?7”"),
        ("0,5 kg+0,2 kg", "no piece “0,2 kg”"),
        ("B, b", "“b” is named twice"),
        ([1, 1], "must all differ"),
    ],
)
def test_names_that_cannot_be_read(text, message):
    with pytest.raises(InputError, match=message):
        named(text)


@settings(max_examples=300)
@given(st.text("AB5-1 +,;kg0", max_size=9))
def test_no_part_of_a_text_is_passed_over(text):
    try:
        names = named(text)
    except InputError:
        return
    assert sorted(c for c in "".join(names).lower() if c not in " +,;") == sorted(
        c for c in text.lower() if c not in " +,;"
    )


def test_the_table_has_each_loads_uncertainty():
    masses = Masses(mass_set=REFERENCE_SET, mass_correlation=0.5)
    low, *rows = loading.table(OIL, targets=[1e5, 12.1e6, 40.1e6], masses=masses, u={"area": 1e-11})
    assert (low.load, low.expanded, "below" in low.note) == (None, None, True)
    pieces = two.uncertain_pieces(REFERENCE_SET, 0.5)
    density = dict(zip(REFERENCE_SET["name"], REFERENCE_SET["density"].tolist(), strict=True))
    for row in rows:
        on = [(pieces[name], density[name]) for name in row.load.pieces + row.load.always] + [(row.load.trim, 8000)]
        force = sum(two.weight(*piece, 1.199314, two.GRAVITY) for piece in on)
        p = two.pressure(force, GTC.ureal(4.90287e-6, 1e-11), 1, 0.79e-12)
        assert row.load.pressure == approx(p.x, rel=1e-9) == approx(row.target, abs=1.1)
        assert row.expanded == approx(2 * p.u, rel=1e-4)


@pytest.mark.parametrize("humidity", [0.0, 1.0])
@pytest.mark.parametrize("mode", ["gauge", "absolute"])
def test_the_table_agrees_with_the_budget_of_each_load(mode, humidity):
    setup = replace(OIL, fluid="N2", head=1.0, mode=mode, humidity=humidity, submerged_volume=1e-7)
    u = {"area": 1e-11, "distortion": 1e-13, "humidity": 0.2, "air_pressure": 500, "head": 0.01, "residual_pressure": 1}
    errors = {"u": u, "correlations": {("area", "distortion"): -0.8, ("humidity", "air_pressure"): 0.5}, "area_dof": 5}
    kinds = {"conventional": [False] * 3 + [True] * 8}
    masses = Masses(mass_set=REFERENCE_SET | kinds, u_mass_density=100, relative_u_mass=1e-4)
    for row in loading.table(setup, targets=[2.1e6, 12.1e6, 60.2e6], masses=masses, **errors):
        budget = loading.generate(setup, masses=masses, pieces=row.load.rows, trim=row.load.trim, **errors).budget
        assert row.load.pressure == approx(budget.value, rel=1e-13)
        assert (row.expanded, row.k) == approx((budget.expanded, budget.k), rel=1e-5)


TESTER = loading.Tester(
    weights={"name": ["Carrier", "1", "2", "3"], "marked_pressure": [1e5, 1e6, 1e6, 5e5]},
    **{"marked_gravity": 9.80665, "marked_temperature": 293.15, "marked_air_density": 1.2, "marked_accuracy": 1.5e-4},
    **{"mass_density": 7800, "gravity": 9.79, "expansion": 22e-6, "temperature": 298.15, "fluid": "oil", "head": 0.1},
    air_density=1.0,
)


def test_weights_marked_in_pressure():
    at_home = replace(TESTER, gravity=9.80665, temperature=293.15, air_density=1.2, head=0.0)
    assert at_home.generate("1+3").pressure == approx(1.6e6, rel=1e-14)
    result = TESTER.generate("1+3", u={"gravity": 5e-4, "temperature": 1})
    g, mass = GTC.ureal(9.79, 5e-4), GTC.ureal(1.6e6, 240 / 3**0.5) * 1e-5 / two.weight(1, 7800, 1.2, 9.80665, False)
    p = two.weight(mass, 7800, 1.0, g, False) / (1e-5 * (1 + 22e-6 * GTC.ureal(5, 1))) + 859 * g * 0.1
    assert (result.pressure, result.budget.u) == approx((p.x, p.u), rel=1e-12)
    assert result.nominal + sum(result.corrections.values()) == approx(p.x, rel=1e-14)
    near, beyond = TESTER.table(targets=[1.5e6, 1e7], u={"gravity": 5e-4, "temperature": 1})
    assert (near.load.pieces, near.load.marked_pressure) == (("1", "3"), 1.6e6)
    assert (near.load.pressure, near.expanded / near.k) == (approx(p.x, rel=1e-12), approx(p.u, rel=1e-6))
    assert "whole mass set" in beyond.note


@pytest.mark.parametrize("strategy", loading.STRATEGIES)
def test_like_pieces_go_on_as_the_table_lists_them(strategy):
    masses = [1.0, 5.000021, 4.999987, 5.000044, 5.000012]
    assert chosen(masses, 21.01, strategy=strategy).rows == (1, 2, 3, 4, 0)


def test_the_first_of_like_pieces_are_taken_with_trim():
    load = chosen([5.000021, 4.999987, 5.000044, 5.000012], 10.02)
    assert (load.rows, load.trim) == ((0, 1), approx(0.019992))
