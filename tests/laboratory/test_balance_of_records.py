from dataclasses import replace
from pathlib import Path

import GTC
import pytest
from pytest import approx

from pgnb import InputError, RangeWarning, laboratory
from pgnb.laboratory import Balance, MassSet, PistonCylinder, Site
from tests import two_balances as two

LAB = laboratory.read(Path(__file__).parents[1] / "fixtures" / "laboratory" / "laboratory-v1.json")
SITE = Site(gravity=two.GRAVITY, u_gravity=1e-5, air_pressure=101325, air_temperature=293.15, humidity=0.5)
ERRORS = {"u_area": 5e-11, "u_distortion": 2e-13, "r_area_distortion": -0.5}
REFERENCE = Balance(
    piston=PistonCylinder(**two.REFERENCE, **ERRORS, piston_mass=0.2000012, piston_density=7230),
    mass_set=MassSet(pieces=two.REFERENCE_SET, conventional=True),
    site=SITE,
)
GAUGE = PistonCylinder(name="Ours", expansion=two.EXPANSION, reference_temperature=296.15, **two.OIL)
GAUGE_SET = MassSet(pieces=two.TEST_SET, conventional=True)


def test_a_pressure_with_its_budget():
    assert REFERENCE.generate(temperature=293.15).pressure == approx(2.000989e6, abs=0.5)
    result = REFERENCE.generate("5-1 5-2", temperature=295.15, u={"temperature": 0.1})
    area, b1 = GTC.ureal(4.90287e-6, 5e-11, independent=False), GTC.ureal(0.79e-12, 2e-13, independent=False)
    GTC.set_correlation(-0.5, area, b1)
    masses, g = list(two.uncertain_pieces(two.REFERENCE_SET, 1).values()), GTC.ureal(two.GRAVITY, 1e-5)
    force = sum(two.weight(m, rho, 1.199314, g) for m, rho in zip(masses[:4], (7230, 6100, 7920, 7920), strict=True))
    p = two.pressure(force, area, 1 + 9e-6 * GTC.ureal(2, 0.1), b1)
    assert (result.pressure, result.budget.u) == (approx(p.x, rel=1e-9), approx(p.u, rel=1e-6))
    (step,) = REFERENCE.table([p.x], strategy="nearest", temperature=295.15, u={"temperature": 0.1})
    assert (set(step.load.pieces), step.expanded / step.k) == ({"5-1", "5-2"}, approx(p.u, rel=1e-6))


def test_from_the_bench_sheet_to_a_pressure_on_the_new_record():
    found = REFERENCE.cross_float(two.SHEET, piston=GAUGE, mass_set=GAUGE_SET, head=two.HEAD)
    record = PistonCylinder.from_fit(found.fit(), base=GAUGE)
    assert (record.area * 1e6, record.distortion * 1e12) == (approx(8.065646, abs=5e-7), approx(3.205, abs=5e-4))
    assert found.fit().budget()["reference_area"].contribution / record.area == approx(5e-11 / 4.90287e-6, rel=1e-3)
    assert found.fit().budget().correlations == {("reference_area", "reference_distortion"): -0.5}
    row = {name: cells[5] for name, cells in two.SHEET.items() if not name.startswith("reference")}
    again = Balance(piston=record, mass_set=GAUGE_SET, site=SITE).generate(**row)
    p, residual = found.pressure[5], found.fit().residuals[5]  # it moves p by p δA over d(p A)/dp
    assert again.pressure == approx(p + p * residual / (record.area * (1 + 2 * record.distortion * p)), rel=1e-9)


def test_measured_air_does_not_take_the_sites_spread():
    usual = replace(REFERENCE, site=replace(SITE, u_air_pressure=1000))
    assert "air_pressure" in usual.generate(temperature=293.15).budget.inputs
    assert "air_pressure" not in usual.generate(temperature=293.15, air_pressure=99e3).budget.inputs
    assert "air_pressure" not in usual.cross_float(two.SHEET, piston=GAUGE, mass_set=GAUGE_SET, head=0).common


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"piston": GAUGE}, "“Ours” still needs: effective area; distortion coefficient"),
        ({"mass_set": MassSet(pieces=two.TEST_SET)}, "true or conventional"),
        ({"site": Site(gravity=9.8, air_pressure=1e5)}, "air temperature; relative humidity"),
        ({"site": replace(SITE, gravity=None)}, "still needs: gravity"),
    ],
)
def test_what_is_missing_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        replace(REFERENCE, **changes).generate(temperature=293.15)


def test_a_budget_without_its_leading_terms_says_so():
    with pytest.warns(RangeWarning, match="No uncertainty is given for: effective area"):
        replace(REFERENCE, piston=replace(REFERENCE.piston, u_area=None)).generate(temperature=293.15)


def test_a_tester_from_records():
    tester = Balance(piston=PistonCylinder(expansion=22e-6, fluid="N2"), mass_set=LAB["Workshop tester"], site=SITE)
    result = tester.generate("1", temperature=293.15, air_density=1.2)
    assert result.pressure == approx(1.1e6 * two.GRAVITY / 9.80665, rel=1e-14)
    assert result.budget.u / result.pressure == approx((1.5e-4**2 / 3 + (1e-5 / two.GRAVITY) ** 2) ** 0.5)
    assert tester.table([1e6], temperature=293.15)[0].load.pieces == ("1",)
    with pytest.raises(InputError, match="cannot be trimmed"):
        tester.generate("1", trim=0.01, temperature=293.15)


def test_the_manuals_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[2] / "docs" / "laboratory.md").read_text(encoding="utf-8")
    exec(page.partition("```python")[2].partition("```")[0], names := {})
    assert names["lab"]["Ours"].area == approx(1e-5, rel=1e-5)  # twice the masses float on twice the area


def test_the_oils_bulk_modulus_reaches_the_pressure_and_the_cross_float():
    stiff = replace(REFERENCE, piston=replace(REFERENCE.piston, oil_bulk_modulus=1.5e9))
    floats = (one.cross_float(two.SHEET, piston=GAUGE, mass_set=GAUGE_SET, head=0.5) for one in (REFERENCE, stiff))
    plain, compressed = (found.pressure for found in floats)
    assert compressed - plain == approx(912 * ((1 + 10 * plain / 1.5e9) ** 0.1 - 1) * two.GRAVITY * 0.5, abs=0.02)
    assert stiff.generate(temperature=293.15).fluid_density == approx(912 * (1 + 2.000989e7 / 1.5e9) ** 0.1)
