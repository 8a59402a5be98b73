from dataclasses import replace

import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, RangeWarning, balance, calibration, gases, gum, loading
from tests import two_balances as two
from tests.two_balances import REFERENCE_SET, SHEET, TEST_SET

REFERENCE = balance.Setup(**two.REFERENCE, gravity=two.GRAVITY, head=two.HEAD, conventional=True)


def floated(**changes):
    sets = {"reference_masses": loading.Masses(mass_set=REFERENCE_SET), "masses": loading.Masses(mass_set=TEST_SET)}
    return calibration.cross_float(**{"reference": REFERENCE, "expansion": two.EXPANSION, **sets, **SHEET, **changes})


def test_the_bench_sheet():
    fit = floated().fit()
    assert fit.area.n * 1e6 == approx(8.065113, abs=5e-7)
    assert fit.distortion.n * 1e12 == approx(3.205, abs=5e-4)
    assert floated(area_temperature=296.15).fit().area.n * 1e6 == approx(8.065646, abs=5e-7)
    assert fit.residuals * 1e12 == approx(
        (fit.areas - np.polyval(np.polyfit(fit.pressure, fit.areas, 1), fit.pressure)) * 1e12, abs=1e-6
    )


def test_totals_with_trim_and_air():
    m_ref, t_ref, m, trim, t, air = map(two.numbers, two.columns("cross_float_trim"))
    fit = calibration.cross_float(
        reference=REFERENCE,
        reference_mass=m_ref,
        reference_temperature=t_ref + 273.15,
        mass=m,
        trim=trim / 1e3,
        temperature=t + 273.15,
        air_density=air,
        expansion=two.EXPANSION,
        mass_density=7800,
        reference_mass_density=7920,
    ).fit()
    assert fit.area.n * 1e6 == approx(8.06513, abs=5e-6)
    assert fit.distortion.n * 1e12 == approx(3.20, abs=5e-3)


@pytest.mark.parametrize("r", [0, 0.6, 1])
def test_every_point_and_the_whole_budget_agree_with_gtc(r):
    """The reference has conventional masses and the gauge true ones; both pistons have a submerged volume."""
    u = {
        **{"reference_area": 4e-6, "reference_distortion": 1e-13, "reference_quadratic_distortion": 1e-21},
        **{"reference_expansion": 1e-6, "expansion": 2e-6, "reference_temperature": 0.05, "temperature": 0.1},
        **{"reference_submerged_volume": 2e-8, "submerged_volume": 3e-8, "head": 1e-3, "gravity": 5e-5},
        **{"oil_density": 10, "surface_tension": 3e-3, "air_density": 0.01},
    }
    found = floated(
        reference=replace(REFERENCE, submerged_volume=2e-7, quadratic_distortion=-2e-21),
        reference_masses=loading.Masses(mass_set=REFERENCE_SET, mass_correlation=r, u_mass_density=40),
        masses=loading.Masses(mass_set=TEST_SET, mass_correlation=r, u_mass_density=70, conventional=False),
        submerged_volume=-3e-7,
        area_temperature=296.15,
        u=u,
        correlations={("reference_area", "reference_distortion"): -0.7},
    )
    e = {name: GTC.ureal(0, size, independent=False) for name, size in u.items()}
    GTC.set_correlation(-0.7, e["reference_area"], e["reference_distortion"])
    g, oil, tension = two.GRAVITY * (1 + e["gravity"]), 912 + e["oil_density"], 0.031 + e["surface_tension"]
    sides = [
        (table, two.uncertain_pieces(table, r), GTC.ureal(0, s)) for table, s in ((REFERENCE_SET, 40), (TEST_SET, 70))
    ]
    pressures, areas = [], []
    for values in zip(*SHEET.values(), strict=True):
        row = dict(zip(SHEET, (v if isinstance(v, str) else float(v) for v in values), strict=True))
        state = {"pressure": row["air_pressure"], "temperature": row["air_temperature"], "humidity": row["humidity"]}
        air, forces = float(gases.air_density(**state)) + e["air_density"], []
        texts = ("Piston+Bell+" + row["reference_pieces"], "Piston+" + row["pieces"])
        for (table, masses, shift), text in zip(sides, texts, strict=True):
            density = dict(zip(table["name"], table["density"].tolist(), strict=True))
            kind = table is REFERENCE_SET
            forces.append(sum(two.weight(masses[n], density[n] + shift, air, g, kind) for n in text.split("+")))
        column = (oil - air) * g
        p = column * (two.HEAD + e["head"]) + two.pressure(
            forces[0] - column * (2e-7 + e["reference_submerged_volume"]),
            4.90287e-6 * (1 + e["reference_area"]),
            1
            + (9e-6 + e["reference_expansion"]) * (row["reference_temperature"] + e["reference_temperature"] - 293.15),
            0.79e-12 + e["reference_distortion"],
            -2e-21 + e["reference_quadratic_distortion"],
            tension,
        )
        force = forces[1] + two.weight(row["trim"], 8000, air, g) - column * (-3e-7 + e["submerged_volume"])
        growth = 1 + (22e-6 + e["expansion"]) * (row["temperature"] + e["temperature"] - 296.15)
        pressures.append(p.x / 1e6)
        areas.append(two.area(force, p, growth, tension) * 1e6)
    assert found.pressure / 1e6 == approx(pressures, rel=1e-12)
    assert found.area * 1e6 == approx([a.x for a in areas], rel=1e-12)

    a, b = GTC.ta.line_fit(pressures, [a.x for a in areas]).a_b
    a, b = (GTC.ta.merge(*parts) for parts in zip((a, b), GTC.tb.line_fit(pressures, areas).a_b, strict=True))
    fit, close = found.fit(), {"rel": 1e-3, "abs": 0}
    assert (fit.area.s * 1e6, fit.distortion.s * 1e6) == approx((a.u, (b / a).u), **close)
    assert fit.correlations["area", "distortion"] == approx(GTC.get_correlation(a, b / a), abs=1e-3)
    assert (fit.coefficient("area").u * 1e6, fit.coefficient("distortion").u * 1e6) == approx((a.u, (b / a).u), **close)
    assert fit.budget(4e7).u * 1e6 == approx((a + 40 * b).u, **close)
    assert fit.expanded([4e7])[0] == approx(fit.budget(4e7).expanded, rel=1e-9, abs=0)
    assert not [row.name for row in fit.budget().rows if "_" in calibration.label(row.name)]


def test_the_state_of_the_air_counts_through_its_density():
    """For dry, ideal air δρ/ρ = δp/p = −δT/T."""
    u = {"air_density": 0.01, "air_pressure": 100, "air_temperature": 0.3, "humidity": 0.05}
    common = floated(u=u, humidity=0.0, air_pressure=1e5, air_temperature=293.15).common
    slope, density = common["air_density"][1], 1e5 / (287.05 * 293.15)
    assert common["air_pressure"][1] / slope == approx(density / 1e5, rel=5e-3)
    assert common["air_temperature"][1] / slope == approx(-density / 293.15, rel=5e-3)
    assert common["humidity"][1] / slope == approx(-0.378 * density * 2339 / 1e5, rel=2e-2)
    with pytest.warns(RangeWarning, match="row 1 the air density differs"):
        floated(air_density=1.0)


def test_the_references_degrees_of_freedom_reach_the_result():
    fit = floated(u={"reference_area": 1e-2}, area_dof=4).fit()
    assert fit.coefficient("area").k == approx(2.87, abs=0.005)  # JCGM 100, table G.2
    assert fit.expanded([0])[0] == approx(fit.budget().expanded, rel=1e-9, abs=0)


def test_rows_that_are_not_used():
    used = np.arange(12) != 4
    fit, rest = (
        floated(used=used).fit(),
        floated(**{name: np.array(cells)[used] for name, cells in SHEET.items()}).fit(),
    )
    assert (fit.area.n, fit.area.s) == approx((rest.area.n, rest.area.s), rel=1e-9, abs=0)
    assert len(fit.areas) == 12


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pieces": [*SHEET["pieces"][:11], "A+Z+B"]}, "Row 12, the gauge's pieces: .* no piece “Z”"),
        ({"reference_pieces": ["2-1+2-1"] * 12}, "Row 1, the reference's pieces: .*“2-1” is named twice"),
        ({"trim": -SHEET["trim"]}, "Row 1: the gauge's trim is negative"),
        ({"masses": None}, "need its mass set"),
        ({"mass": np.ones(12)}, "either as total masses or"),
        ({"pieces": ["A"]}, "same number of values"),
    ],
)
def test_bad_sheets(changes, message):
    with pytest.raises(InputError, match=message):
        floated(**changes)


@given(
    st.integers(0, 10**6),
    st.integers(0, 2),
    st.sampled_from([0, 1e-6, 2e-5]),
    st.sampled_from([None, "linear", "quadrature"]),
)
def test_the_certificates_formula_never_understates(seed, degree, u_reference, form):
    rng = np.random.default_rng(seed)
    p = np.linspace(1e6, 1e8, 6) * rng.uniform(0.9, 1.1, 6)
    common = {"distortion": (gum.Input(0, 1e-13), p * 8e-6)}
    area = 8e-6 * (1 + rng.normal(0, 2e-6, 6))
    fit = calibration.fit_area(pressure=p, area=area, degree=degree, u_reference=u_reference, common=common)
    formula, at = fit.formula(form), np.append(rng.uniform(p.min(), p.max(), 2000), p)
    ratio = formula(at) / fit.expanded(at)
    assert ratio.min() >= 1
    assert ratio.max() - 1 == approx(formula.overstates, abs=0.02)


def test_the_formula_is_rounded_up_in_any_unit():
    fit = calibration.fit_area(pressure=[1e6, 2e6, 3e6], area=[8e-6] * 3, degree=0, u_reference=5.2e-6)
    assert str(fit.formula()) == "U = 0.000084 mm²"  # 2 × 5.2 ppm × 8 mm² = 0.0000832 mm²
    formula = calibration.Formula("linear", 1.2e-10, 1.5e-18, 0, 1e8, 0)
    assert formula.text(("ppm", 8e-12), ("psi", 6894.757)) == "U = 15 ppm + 0.0013 ppm × p/psi"
    assert str(replace(formula, form="quadrature")) == "U = √((0.00012 mm²)² + (0.0000015 mm² × p/MPa)²)"
