"""What one call's result means where the next call takes it: sources, temperatures, coverage and units."""

import math
from dataclasses import replace

import numpy as np
import pint
import pytest
from pytest import approx
from uncertainties import correlation_matrix, covariance_matrix, ufloat

from pgnb import (
    InputError,
    RangeWarning,
    balance,
    calibration,
    capacitance,
    conformity,
    device,
    fpg,
    gum,
    loading,
    published,
)
from pgnb import heydemann_welch as hw
from pgnb.gum import Input
from pgnb.laboratory import Balance, Laboratory, MassSet, PistonCylinder
from tests.chains import AREA, DAY, SCATTER, cross_float, gauge, mass_set, ppm, pressure, primary, site

P, SET, ROOM = primary(), mass_set("Set", 2e-6), site()
SETUP = balance.Setup(area=AREA, gravity=9.8, mode="absolute")
LOAD = {"mass": [2.0, 3.0], "mass_density": 8000}
READING = {"capacitance": 16523e-12, "stray": 127.2e-12, "diameter": 0.02068, "length": 0.0424}
READING |= {"inlet_pressure": 124.8e3, "outlet_pressure": 101e3}


def against_a_manometer(**more):
    """Four readings at 23 °C of a gauge whose area is AREA at that temperature."""
    mass = np.array([0.4, 0.6, 0.8, 1.0])
    readings = {"mass": mass, "pressure": mass * 9.8 / AREA / (1 + SCATTER), "temperature": 296.15}
    return calibration.from_manometer(**readings, **{"gravity": 9.8, "expansion": 9e-6} | more)


def test_an_area_is_brought_to_the_records_temperature():
    areas, base = against_a_manometer(), gauge("Ours", u_expansion=1e-6)
    for fit in (
        areas.fit(degree=0),
        calibration.fit_area(pressure=areas.pressure, area=areas.area, degree=0, common=areas.common),
    ):
        record = PistonCylinder.from_fit(fit, base=base)
        assert (record.reference_temperature, record.area) == (293.15, approx(AREA / 1.000027, rel=1e-12))
        assert (ppm(record.area_at()), ppm(record.area_at(temperature=296.15))) == approx((10**0.5, 1), rel=1e-4)
    assert PistonCylinder.from_fit(fit).reference_temperature == 296.15
    with pytest.raises(InputError, match=r"holds at 23 °C, but .* is 20 °C"):
        PistonCylinder.from_fit(fit, reference_temperature=293.15)


@pytest.mark.parametrize(
    "given",
    [
        Input(0, 3e-10),
        Input(0, 3e-6, unit="relative"),
        Input(AREA, 3e-10, unit="m^2"),
        ufloat(AREA, 3e-10),
        gum.budget(lambda r: AREA * r**2, {"r": Input(1, 1.5e-6)}),
    ],
)
def test_an_uncertainty_goes_in_by_any_of_its_forms(given):
    found = balance.generate(SETUP, **LOAD, u={"area": given}).budget
    assert ppm(found) == approx(3)
    assert correlation_matrix([found.ufloat, getattr(given, "ufloat", given)])[0, 1] == approx(-1)


def test_values_may_have_their_own_uncertainties():
    area, masses = ufloat(AREA, 3e-10), [ufloat(2, 12e-6), ufloat(3, 16e-6)]
    found = balance.generate(replace(SETUP, area=area), mass=masses, mass_density=8000).budget
    assert ppm(found) == approx(5)
    assert ppm(found.ufloat * area / sum(masses)) == approx(0, abs=1e-8)
    with pytest.raises(InputError, match="uncertainty of its own, and another"):
        balance.generate(replace(SETUP, area=area), **LOAD, u={"area": 1e-10})
    with pytest.raises(InputError, match="has the unit “mm”; it must be in m"):
        balance.generate(SETUP, **LOAD, u={"head": Input(0, 1, unit="mm")})


def test_inputs_for_the_pieces_are_joined_as_plain_uncertainties_are():
    each = [Input(0, 12e-6), Input(0, 16e-6)]
    assert ppm(balance.generate(SETUP, **LOAD, u_mass=each).budget) == approx(28 / 5)
    assert ppm(balance.generate(SETUP, **LOAD, u_mass=each, mass_correlation=0).budget) == approx(4)
    share = Input.from_limits(-1e-5, 1e-5, unit="relative")
    table = {"name": ["Piston", "A"], "mass": [1.0, 2.0]}
    masses = loading.Masses(mass_set=table, mass_density=8000, relative_u_mass=share)
    light, heavy = (loading.generate(SETUP, masses=masses, pieces=pieces).budget for pieces in ("", "A"))
    assert (ppm(light), light["mass"].input.distribution) == (approx(10 / 3**0.5), "rectangular")
    assert ppm(light.ufloat / heavy.ufloat) == approx(0, abs=1e-9)


def test_a_share_is_taken_of_a_numbers_own_value():
    gravity, reference = ufloat(9.8, 9.8 * 2e-6), Input(0, 4e-6, unit="relative")
    for given in ({"gravity": gravity}, {"u": {"gravity": gravity}}):
        assert ppm(against_a_manometer(**given).fit(degree=0).area / gravity) == approx(1, rel=1e-4)
    first, second = (
        calibration.fit_area(
            pressure=[1, 2, 3, 4], area=AREA * (1 + sign * SCATTER), degree=0, u_reference=reference
        ).area
        for sign in (1, -1)
    )
    assert ppm(first + second) == approx(math.sqrt(16.5), rel=1e-5)


def test_gravity_has_one_unit_on_a_balance():
    own = cross_float(P, SET, gauge("B"), SET, ROOM, u={"gravity": 1e-4}).budget()
    assert own["gravity"].input.u * 9.8 == approx(pressure(P, SET, ROOM, u={"gravity": 1e-4})["gravity"].input.u)


def test_units_are_converted_in_columns_and_refused_in_equations():
    units = pint.UnitRegistry()
    fit = calibration.fit_area(pressure=[10, 20, 30] * units.MPa, area=[5.00005, 5.0001, 5.00015] * units.mm**2)
    assert (fit.area.n, fit.distortion.n) == approx((5e-6, 1e-12), rel=1e-6, abs=0)
    assert (fit(20 * units.MPa), fit.formula()(20 * units.MPa)) == (fit(20e6), fit.formula()(20e6))
    assert MassSet(pieces={"name": ["A", "B"], "mass": [100, 200] * units.g}).pieces["mass"] == approx((0.1, 0.2))
    log = [0, 1, 2, 3, 4, 3, 2, 1, 0] * units.bar
    assert device.arrange(reference=log, reading=log).readings.max() == approx(4e5)
    assert dial(1.0, reference=log[:5], readings=[log[:5], log[:5]]).mean == approx(np.arange(5) * 1e5)
    with pytest.raises(InputError, match="SI units"):
        balance.Setup(area=0.5 * units.mm**2, gravity=9.8)


def test_a_papers_uncertainties_are_not_taken_in_silence():
    with pytest.warns(RangeWarning, match="Bowers and Olson"):
        silent = capacitance.measure(**READING)
    assert capacitance.measure(**READING, uncertainties=capacitance.Uncertainties()).budget.u == silent.budget.u
    with pytest.warns(RangeWarning, match="Bowers and Olson"):
        capacitance.distortion(
            pressure=[0, 1e6], capacitance=[6e-9, 5.9e-9], stray=4e-11, diameter=3e-3, length=0.02, piston_distortion=0
        )
    with pytest.warns(RangeWarning, match="Jain et al"):
        hw.characterise(
            fall_rates=hw.fit(**published.table("jain_1")),
            assembly=published.JAIN_ASSEMBLY,
            d=published.JAIN_D,
            pressure=0,
        )


def test_own_rows_are_shares_or_amounts_of_any_distribution():
    rows = {
        "drift": Input(0, 3e-6, unit="relative"),
        "tilt": Input.from_limits(-3, 3, unit="Pa", distribution="arcsine"),
    }
    plain, found = pressure(P, SET, ROOM), pressure(P, SET, ROOM, extra=rows)
    assert found.value == plain.value
    assert found.u**2 - plain.u**2 == approx((3e-6 * plain.value) ** 2 + 4.5)
    assert found["tilt"].input.distribution == "arcsine"
    ours = Balance(piston=P, mass_set=SET, site=ROOM)
    rows["warm-up"] = Input(2.0, 0.5, unit="Pa")
    made = ours.generate("A+B", **DAY, extra=rows)
    assert (made.pressure, made.nominal + sum(made.corrections.values())) == approx([plain.value + 2] * 2, rel=1e-14)
    (step,) = ours.table([made.pressure], **DAY, extra=rows)
    assert (step.load.trim, step.load.pressure, step.expanded) == approx(
        (0, made.pressure, made.budget.expanded), rel=1e-8
    )
    marks = {"marked_gravity": 9.8, "marked_temperature": 293.15, "marked_air_density": 1.2, "marked_accuracy": 0.0}
    weights = MassSet(pieces={"name": ["Piston"], "marked_pressure": [1e5]}, mass_density=8000, **marks)
    tester = Balance(piston=P, mass_set=weights, site=site(0.0))
    assert tester.generate(temperature=293.15, air_density=1.2, extra=rows).budget.u == approx(
        math.sqrt(0.09 + 4.5 + 0.25)
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ({"drift": Input(0, 3e-6)}, "It must be “relative”"),
        ({"drift": Input(0, 3, unit="ppm")}, "It must be “relative”"),
        ({"drift": Input(1, 3e-6, unit="relative")}, "a correction of at most"),
        ({"drift": 3e-6}, "it must be such as gum.Input"),
        ({"area": Input(0, 1, unit="Pa")}, "a row “area” of its own"),
        ({" ": Input(0, 1, unit="Pa")}, "needs a name"),
    ],
)
def test_own_rows_that_could_be_misread_are_refused(rows, message):
    for call in (lambda: pressure(P, SET, ROOM, extra=rows), lambda: replace(P, extra=rows)):
        with pytest.raises(InputError, match=message):
            call()


def test_own_rows_are_kept_in_the_record_and_reach_a_cross_float():
    trend = Input.from_number(ufloat(0, 4e-6), unit="relative")
    rows = {"drift": Input.from_limits(-(27**0.5) * 1e-6, 27**0.5 * 1e-6, unit="relative", dof=9), "trend": trend}
    (kept,) = Laboratory.from_json(Laboratory((replace(P, extra=rows),)).to_json()).records
    assert kept.extra == rows
    found = pressure(kept, SET, ROOM)
    assert (ppm(found), found["drift"].input.distribution) == (approx(math.sqrt(30 + 25)), "rectangular")
    assert ppm(found.ufloat / (1 + trend.ufloat)) == approx(math.sqrt(30 + 9))
    area = cross_float(kept, SET, gauge("B"), SET, ROOM).area
    assert (ppm(area), ppm(area * found.ufloat)) == approx((math.sqrt(26 + 25), math.sqrt(1 + 4 + 1)), rel=1e-4)


def test_heydemann_welch_shares_its_dimensions_and_brings_them_into_a_record():
    lines, assembly = hw.fit(**published.table("jain_1")), published.JAIN_ASSEMBLY
    found = hw.characterise(fall_rates=lines, assembly=assembly, d=published.JAIN_D, pressure=0.0, u_crevice=None)
    piston, bore = assembly.piston_diameter, assembly.cylinder_diameter
    of_diameters = 2 * piston.u / piston.value * (piston.u + bore.u) / piston.value * found.area**2
    others = sum(
        found.budget[name].contribution * found.dimensional_budget[name].contribution
        for name in ("expansion", "temperature")
    )
    both = covariance_matrix([found.budget.ufloat, found.dimensional_budget.ufloat])[0][1]
    assert both == approx(of_diameters + others, rel=1e-3, abs=0)
    record = PistonCylinder(**found.coefficients())
    assert record.reference_temperature == assembly.reference_temperature
    assert correlation_matrix([record.area_at(), piston.ufloat])[0, 1] == approx(
        2 * piston.u / piston.value * record.area / record.u_area, rel=1e-6
    )
    with pytest.raises(InputError, match="The area holds at"):
        PistonCylinder(**found.coefficients(), reference_temperature=assembly.reference_temperature + 3)
    assert correlation_matrix([assembly.elastic_d.ufloat, assembly.b_j.ufloat])[0, 1] == approx(-1)
    assert gum.budget_of(lines.closing_pressures[0]).dof == lines.dofs[0]


def test_capacitance_shares_the_length():
    length, own = ufloat(0.0424, 0.0424e-3), capacitance.Uncertainties(length=0)
    gap = capacitance.measure(**READING | {"length": length}, uncertainties=own).budget
    assert ppm(gap.ufloat / length) == approx(ppm(capacitance.measure(**READING, uncertainties=own).budget))
    rows = {"pressure": [0, 1e6, 2e6], "capacitance": [6e-9, 5.9e-9, 5.81e-9], "stray": 4e-11, "diameter": 3e-3}
    line = capacitance.distortion(**rows, length=length, piston_distortion=ufloat(-3e-13, 1e-13), uncertainties=own)
    assert (line.budget.ufloat.n, line.budget.ufloat.s) == approx(
        (line.b1, math.hypot(line.u_b_h, 2e-13)), rel=1e-9, abs=0
    )
    assert covariance_matrix([line.budget.ufloat, gap.ufloat])[0][1] == approx(
        line.b_h * gap.value * 1e-6, rel=1e-9, abs=0
    )


def test_an_fpg_is_one_instrument_at_every_pressure():
    rows = {"name": ["Area", "Noise"], "value": [9.8e-4, 0], "u": [9.8e-9, 0.01], "role": ["area", "repeatability"]}
    rows["part"] = ["proportional", "constant"]
    low, high = (fpg.evaluate(rows, pressure=p) for p in (1e3, 1e4))
    assert (high.budget.ufloat - 10 * low.budget.ufloat).s == approx(0.01 * math.sqrt(101))
    assert high.statement.standard(1e4) == approx(high.budget.u)
    area = ufloat(9.8e-4, 9.8e-9)
    given = fpg.evaluate(rows | {"value": [area, 0], "u": [0, 0]}, pressure=1e3).budget
    assert (ppm(given), ppm(given.ufloat * area)) == approx((10, 0), abs=1e-8)


POINTS = np.array([0, 2500, 5000, 7500, 10_000.0])


def dial(u_reference, **more):
    given = {"reference": POINTS, "readings": [POINTS + 0.01, POINTS + 0.02], "resolution": 0.01}
    return device.calibrate(**given | more, u_reference=u_reference)


def test_a_statement_of_u_is_not_doubled():
    rows = {"name": ["Area", "Noise"], "value": [9.8e-4, 0], "u": [9.8e-9, 0.01], "role": ["area", "repeatability"]}
    statement = fpg.evaluate(rows | {"part": ["proportional", "constant"]}).statement
    for given in (statement, gum.Q(0.01, 1e-5, "Pa"), gum.Q(0.03, 3e-5, "Pa", k=3)):
        assert dial(given).expanded_reference == approx(2 * np.hypot(0.01, 1e-5 * POINTS), rel=1e-5)


def test_a_devices_points_share_their_reference():
    share = Input.from_limits(-1e-4, 1e-4, unit="relative")
    numbers = [p * (1 + share.ufloat) for p in POINTS]
    table = device.arrange(
        reference=[*POINTS, *POINTS[::-1]], reading=[*POINTS, *POINTS[::-1]], u_reference=numbers + numbers[::-1]
    )
    for given in (share, numbers, table.u_reference, [gum.budget(lambda p: p, {"p": p}) for p in numbers]):
        result = dial(given)
        assert result.expanded_reference == approx(2e-4 / 3**0.5 * POINTS)
        middle, top = result.budget(2).ufloat, result.budget(4).ufloat
        assert covariance_matrix([middle, top, share.ufloat])[1] == approx(
            [0.5 / 3, (result.expanded[4] / 2) ** 2, -1e-4 / 3]
        )
        assert (top - result.budget(4).ufloat).s == 0
    assert correlation_matrix([dial(0.5).budget(2).ufloat for _ in range(2)])[0, 1] == 0  # two gauges may read alike


def test_a_transducers_points_share_their_meter():
    meter = ufloat(0, 0.002)
    falling = 20 - POINTS * 0.0016
    result = dial(0.0, readings=[falling, falling], unit="mA", resolution=1e-6, u_output=meter)
    assert (result.budget(1).ufloat + meter / 0.0016).s == approx(0, abs=1e-3)


def test_a_budget_gives_its_u_where_that_is_asked_for():
    common, own = Input(10, 4), [Input(0, 1), Input(3, 1)]
    first, second = (gum.budget(lambda a, b: a + b, {"a": common, "b": one}) for one in own)
    both = {"value": second.value, "expanded": second, "other": first.value}
    assert calibration.normalised_error(**both, other_expanded=first) == approx(3 / 8**0.5, rel=1e-5)
    assert calibration.normalised_error(**both, other_expanded=first.expanded) == approx(3 / 136**0.5, rel=1e-5)
    plain = conformity.decide(value=[1, 2], expanded=first.expanded, lower=-10, upper=10, rule="four verdicts")
    assert (
        conformity.decide(
            value=[1, 2], expanded=[first, second.ufloat], lower=-10, upper=10, rule="four verdicts"
        ).verdicts
        == plain.verdicts
    )
