"""Sources along chains of calibrations: against closed forms, GTC, shifted certificates and simulated laboratories."""

import copy
import json
import math
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import GTC
import numpy as np
import pytest
from pytest import approx
from uncertainties import correlation_matrix, covariance_matrix, ufloat

from benchmarks import chain
from pgnb import InputError, RangeWarning, gum, laboratory, loading
from pgnb.laboratory import Balance, Laboratory, PistonCylinder
from tests.chains import (
    AREA,
    DAY,
    SCATTER,
    calibrated,
    cross_float,
    gauge,
    mass_set,
    ppm,
    pressure,
    primary,
    sheet,
    site,
)

FIXTURES = Path(__file__).parents[1] / "fixtures" / "laboratory"
P, S1, S2, ROOM = primary(certificate="P 1"), mass_set("S1", 2e-6), mass_set("S2", 6e-6), site()
B = calibrated(P, S1, gauge("B"), S2, ROOM, date="3 March")
C = calibrated(B, S2, gauge("C"), S1, ROOM, sheet(-SCATTER))
LAB = Laboratory((P, S1, S2, ROOM, B, C))


def test_masses_and_gravity_cancel_along_a_chain():
    """A_test = A_ref + m_test − m_ref + f and p = m + g − A, with a primary of 5 ppm and fits of 1."""
    found = (B.area_at(), C.area_at(), pressure(B, S2, ROOM), pressure(B, S1, ROOM))
    expected = np.sqrt([25 + 4 + 36 + 1, 25 + 1 + 1, 25 + 4 + 1 + 1, 25 + 16 + 36 + 1 + 1])
    assert list(map(ppm, found)) == approx(expected, rel=1e-5)
    assert gum.budget_of(C.area_at()).dof == approx(27**2 / (2 / 3), rel=1e-4)


def test_a_budget_is_read_by_its_first_sources():
    budget = pressure(B, S2, ROOM)
    assert {name: u / budget.value * 1e6 for name, u in gum.budget_of(budget).by_source().items()} == approx(
        {
            "piston-cylinder “Primary”, certificate P 1": 5,
            "mass set “S1”": 2,
            "cross-float of “B”, 3 March": 1,
            "site “Room”": 1,
            "mass set “S2”": 0,
        },
        abs=1e-4,
    )
    trials = gum.monte_carlo(budget.model, budget.inputs, correlations=budget.correlations, seed=1, trials=200_000)
    assert trials.u / budget.value * 1e6 == approx(math.sqrt(25 + 4 + 1 + 3), rel=0.02)  # t of ν = 3 has variance 3


def test_a_calibration_that_is_worked_again_keeps_its_name_and_date():
    again = cross_float(P, S1, B, S2, ROOM)
    assert ppm(again.area / B.area_at()) == approx(0, abs=1e-6)
    assert "cross-float of “B”, 3 March" in gum.budget_of(B.area_at()).by_source()


def test_two_routes_are_no_better_than_their_primary():
    other = calibrated(P, S1, gauge("Twin"), S2, ROOM)
    assert ppm(B.area_at() + other.area_at()) == approx(math.sqrt(65.5), rel=1e-5)
    assert ppm(B.area_at() / other.area_at()) == approx(math.sqrt(2), rel=1e-5)


def test_a_correction_keeps_the_sources_and_a_new_certificate_brings_new_ones():
    for same in (replace(S2, name="Renamed"), replace(S2, serial="7")):
        assert ppm(pressure(B, same, ROOM)) == approx(math.sqrt(31), rel=1e-5)
    for change, variance in (({"mass_density": 7999.0}, 31), ({"relative_u_mass": 7e-6}, 32)):
        with pytest.warns(RangeWarning, match="“S2” has been corrected since the piston-cylinder “B” was calibrated"):
            assert ppm(pressure(B, replace(S2, **change), ROOM)) == approx(math.sqrt(variance), rel=1e-5)
    for new in (replace(S2, certificate="2027"), replace(S2, date="2027-01-01"), mass_set("S2", 6e-6)):
        assert ppm(pressure(B, new, ROOM)) == approx(math.sqrt(66 + 37), rel=1e-5)
    assert correlation_matrix([P.area_at(), replace(P, date="corrected").area_at()])[0, 1] == approx(1)
    assert correlation_matrix([P.area_at(), replace(P, certificate="P 2").area_at()])[0, 1] == 0


@pytest.mark.parametrize(
    "record", [replace(P, area=1.0001e-4), replace(S1, mass_correlation=0.5), replace(ROOM, gravity=9.7)]
)
def test_a_correction_upstream_is_named_however_far_down_and_after_saving(record):
    lab = Laboratory.from_json(LAB.to_json())
    lab["C"].warn_of_corrections([*lab.records, replace(P, name="Renamed"), replace(P, area=2e-4, certificate="New")])
    with pytest.warns(RangeWarning, match=f"{record.title} has been corrected since the piston-cylinder “C”"):
        lab["C"].warn_of_corrections(lab.with_record(record).records)


def test_kept_sources_go_when_their_value_or_uncertainty_is_retyped():
    assert replace(B, name="Ours", certificate="Our own 1").sources == B.sources
    for changed in (replace(B, area=1.00001e-4), replace(B, u_area=2e-10), replace(B, area_dof=5)):
        assert covariance_matrix([changed.area_at(), P.area_at()])[0][1] == 0
        assert changed.area_at().s == approx(changed.u_area)
        assert laboratory.record_from(changed.to_dict()) == changed


def test_each_days_reading_is_new_unless_it_is_given_with_its_source():
    thermometer = gum.Input(0, 1.0, distribution="rectangular")
    first, second = (pressure(P, S1, ROOM, u={"temperature": 1.0}).ufloat for _ in range(2))
    assert ppm(first / second) == approx(9 * math.sqrt(2))
    first, second = (
        pressure(P, S1, ROOM, u={"temperature": thermometer}),
        pressure(P, S1, ROOM, temperature=thermometer.at(DAY["temperature"])),
    )
    assert ppm(first.ufloat / second.ufloat) == approx(0, abs=1e-9)
    assert first["temperature"].input.distribution == "rectangular"


def test_what_a_calibration_did_not_find_stays_on_the_earlier_certificate():
    apart = {"piston_mass": 1.0, "u_piston_mass": 1e-4, "piston_density": 8000.0, "certificate": "Maker's"}
    pieces = {"name": ["A", "B", "C"], "mass": [2.0, 3.0, 4.0]}
    bare, rows = replace(S2, pieces=pieces, mass_correlation=0.0), sheet()
    rows |= {"pieces": [""] * 4, "reference_pieces": [""] * 4, "trim": 0.002 + SCATTER}
    ours = calibrated(P, S1, gauge("Ours", **apart), bare, ROOM, rows, certificate="Our own")
    assert ppm(ours.area_at()) > 99
    assert ppm(pressure(ours, bare, ROOM, "", trim=0.002)) == approx(math.sqrt(31), rel=1e-3)


def test_one_set_on_both_balances_cancels():
    assert ppm(cross_float(P, S2, gauge("B"), S2, ROOM).area) == approx(math.sqrt(26), rel=1e-5)


def test_the_released_ways_of_passing_uncertainties_on_keep_the_sources():
    balance = Balance(piston=B, mass_set=S2, site=ROOM)
    errors = balance.uncertainties(mode="absolute")
    assert errors["u"]["area"] == B.u_area
    made = loading.generate(balance.setup(**DAY), masses=balance.masses(), pieces="A", **errors)
    assert ppm(made.budget) == approx(math.sqrt(31), rel=1e-5)
    (step,) = balance.table([made.pressure], strategy="nearest", **DAY)
    assert step.expanded == approx(made.budget.expanded, rel=1e-7)


def _line_chain(area=AREA, b1=1e-12, first=(0,) * 4, second=(0,) * 4, gravity=9.8, expansion=9e-6):
    """Two straight-line cross-floats and a pressure, with every certificate's value open to a shift."""
    nominal, rows = np.array([1.0, 2.0, 3.0, 4.0]), sheet() | {"reference_temperature": [295.0] * 4}
    top = replace(P, area=area, distortion=b1, u_distortion=1e-12, expansion=expansion, u_expansion=3e-7)
    one, two = (
        replace(record, pieces={**record.pieces, "mass": nominal + shift}, mass_correlation=0.5)
        for record, shift in ((S1, first), (S2, second))
    )
    place = replace(ROOM, gravity=gravity)
    middle = calibrated(top, one, replace(gauge("B"), id="b"), two, place, rows, 1)
    last = calibrated(middle, two, replace(gauge("C"), id="c"), one, place, sheet(-SCATTER), 1)
    return pressure(last, two, place, "B+C")


@pytest.mark.parametrize(
    ("source", "shift"),
    [
        ("piston-cylinder “Primary”, certificate P 1: area", {"area": AREA * (1 + 5e-6)}),
        ("piston-cylinder “Primary”, certificate P 1: distortion", {"b1": 2e-12}),
        ("piston-cylinder “Primary”, certificate P 1: expansion", {"expansion": 9.3e-6}),
        ("site “Room”: gravity", {"gravity": 9.8 * (1 + 1e-6)}),
        ("mass set “S2”: in common", {"second": np.array([1, 2, 3, 4]) * 6e-6 * 0.5**0.5}),
        ("mass set “S2”: piece A", {"second": np.array([0, 2, 0, 0]) * 6e-6 * 0.5**0.5}),
        ("mass set “S2”: piece C", {"second": np.array([0, 0, 0, 4]) * 6e-6 * 0.5**0.5}),
        ("mass set “S1”: in common", {"first": np.array([1, 2, 3, 4]) * 2e-6 * 0.5**0.5}),
    ],
)
def test_shifting_one_source_moves_the_result_by_its_component(source, shift):
    start = _line_chain()
    row = gum.budget_of(start)[source]
    moved = _line_chain(**shift).value - start.value
    assert moved == approx(row.sensitivity * row.input.u, rel=2e-3, abs=2e-9 * start.value)


def test_a_chain_with_pieces_of_their_own_agrees_with_gtc():
    r, nominal = 0.4, [1.0, 2.0, 3.0, 4.0]
    top = replace(P, area_dof=12, u_distortion=2e-12)
    one, two = (replace(record, mass_correlation=r) for record in (S1, S2))
    middle = calibrated(top, one, gauge("B"), two, ROOM, degree=1)
    found = pressure(middle, two, ROOM, "A+C")

    def weighed(u):
        common = GTC.ureal(0, r**0.5)
        return [m * (1 + u * (common + GTC.ureal(0, (1 - r) ** 0.5))) for m in (*nominal, 1.0)]

    def generated(force, a0, slope):
        p = force / a0
        for _ in range(3):
            p = force / (a0 + slope * p)
        return p

    first, second, g, rows = weighed(2e-6), weighed(6e-6), GTC.ureal(9.8, 9.8e-6), sheet()
    a0 = GTC.ureal(AREA, 5e-6 * AREA, 12)
    slope = a0 * GTC.ureal(0, 2e-12, 12)
    p = [generated((sum(first[: i + 1]) + 0.002 * first[4]) * g, a0, slope) for i in range(4)]
    areas = [(sum(second[: i + 1]) + float(rows["trim"][i]) * second[4]) * g / p[i] for i in range(4)]
    x = [one.x for one in p]
    scatter, shared = GTC.type_a.line_fit(x, [one.x for one in areas]), GTC.type_b.line_fit(x, areas)
    line = [a + b - b.x for a, b in zip(scatter.a_b, shared.a_b, strict=True)]
    expected = generated((second[0] + second[1] + second[3]) * g, *line)
    assert (found.value, found.u, found.dof) == (
        approx(expected.x, rel=1e-12),
        approx(expected.u, rel=1e-5),
        approx(expected.df, rel=1e-4),
    )


def test_intervals_cover_in_500_laboratories():
    """Each certificate errs as it states, and so does each reading. Forgetting the sources would cover 99.9 %."""
    random, nominal, covered = np.random.default_rng(23), np.array([1.0, 2.0, 3.0, 4.0]), 0
    for _ in range(500):
        place = site(gravity=9.8 * (1 + 1e-6 * random.normal()))
        piston = primary(3e-6, AREA * (1 + 3e-6 * random.normal()))
        errors = [0.8**0.5 * random.normal() + 0.2**0.5 * random.normal(size=4) for _ in range(2)]
        sets = [
            mass_set("S", u, nominal * (1 + u * e), mass_correlation=0.8)
            for u, e in zip((2e-6, 8e-6), errors, strict=True)
        ]
        for step in range(3):
            rows = sheet(3e-6 * random.normal(size=4))
            piston = calibrated(piston, sets[step % 2], gauge("Next"), sets[1 - step % 2], place, rows)
        found = pressure(piston, sets[1], place)
        covered += abs(found.value - 6 * 9.8 / AREA) <= gum.coverage_factor(found.dof, 0.95) * found.u
    assert 0.92 <= covered / 500 <= 0.98


@pytest.mark.parametrize(
    "again",
    [copy.deepcopy, lambda lab: pickle.loads(pickle.dumps(lab)), lambda lab: Laboratory.from_json(lab.to_json())],
)
def test_a_copy_or_a_file_has_the_same_sources(again):
    lab = again(LAB)
    assert lab == LAB
    assert ppm(lab["C"].area_at() / C.area_at()) == approx(0, abs=1e-9)
    assert ppm(pressure(lab["B"], S2, ROOM)) == approx(math.sqrt(31), rel=1e-5)


def test_another_process_finds_the_same_sources(tmp_path):
    laboratory.write(tmp_path / "lab.json", LAB)
    code = (
        "import pickle, sys; from pgnb import laboratory as L; one, two = L.read(sys.argv[1]), L.read(sys.argv[1])\n"
        "made = L.Balance(piston=one['B'], mass_set=two['S2'], site=two['Room'])\n"
        "sys.stdout.buffer.write(pickle.dumps(made.generate('A+B', mode='absolute', temperature=293.15).budget))"
    )
    found = pickle.loads(
        subprocess.run([sys.executable, "-c", code, tmp_path / "lab.json"], capture_output=True, check=True).stdout
    )
    assert ppm(found) == approx(math.sqrt(31), rel=1e-5)
    assert ppm(found.ufloat / pressure(B, S2, ROOM).ufloat) == approx(0, abs=1e-9)


def test_a_record_takes_numbers_and_keeps_what_they_are_made_of():
    mine, limits = ufloat(AREA, 3e-10, "by dimensions"), gum.Input.from_limits(-1e-6, 1e-6, unit="relative")
    mean = (mine + B.area_at()) / 2
    record = PistonCylinder(name="Mean", area=mean, distortion=1e-12 * mean / AREA, expansion=9e-6, u_expansion=limits)
    (record,) = Laboratory.from_json(Laboratory((record,)).to_json()).records
    assert (record.area, record.u_area, record.r_area_distortion) == approx((mean.n, mean.s, 1), rel=1e-12, abs=0)
    assert (record.area_at() - mean).s == approx(0, abs=1e-22)
    (row,) = gum.budget_of(record.ufloat("expansion")).rows
    assert (row.input.distribution, row.contribution) == ("rectangular", approx(9e-12 / 3**0.5, rel=1e-9, abs=0))
    assert ppm(S2.ufloat("A") / S2.ufloat("B")) == approx(0, abs=1e-9)
    assert (ppm(S2.ufloat("A")), ppm(ROOM.ufloat("gravity"))) == approx((6, 1))


def test_the_area_at_a_pressure_and_a_temperature():
    record = replace(P, distortion=2e-12, u_distortion=1e-13, r_area_distortion=-0.5, u_expansion=1e-6)
    found = record.area_at(5e7, 296.15)
    assert found.n == approx(AREA * 1.0001 * 1.000027, rel=1e-14)
    assert ppm(found) == approx(math.sqrt(25 + 25 - 25 + 9), rel=1e-3)
    assert [one.n for one in record.area_at([0, 5e7])] == approx([AREA, AREA * 1.0001], rel=1e-14)
    with pytest.raises(InputError, match="still needs: effective area"):
        gauge("New").area_at()
    with pytest.warns(RangeWarning, match="holds only at 100 MPa"):
        replace(record, secant_pressure=1e8).area_at(5e7)
    with pytest.warns(RangeWarning, match="no uncertainty"):
        assert replace(P, u_area=None).area_at().s == 0


def _damaged(change):
    data = json.loads(LAB.to_json())
    change(data["records"][4], data["records"][4]["sources"]["origins"][0])
    return json.dumps(data)


@pytest.mark.parametrize(
    "change",
    [
        lambda record, _: record.update(sources=[]),
        lambda record, _: record.update(sources=None),
        lambda record, _: record.update(u_area=1e-9),
        lambda record, _: record["sources"].pop("of"),
        lambda record, _: record["sources"]["of"].update(colour=[1, 1]),
        lambda record, _: record["sources"]["origins"].pop(0),
        lambda record, first: record["sources"]["origins"].append(first),
        lambda _, first: first.update(id=""),
        lambda _, first: first.update(words=3),
        lambda _, first: first.update(dof=[0]),
        lambda _, first: first.update(distribution=["round"]),
        lambda _, first: first.update(more=1),
        lambda _, first: first["part"].append("another"),
        lambda _, first: first["components"].update(area=["1e-9"]),
        lambda _, first: first["components"].update(area=[True]),
        lambda _, first: first["components"].update(area=[1e-9]),
    ],
)
def test_a_damaged_list_of_sources_is_refused_whole(change):
    with pytest.raises(InputError, match="Record 5: The list of sources of the piston-cylinder “B” is damaged"):
        Laboratory.from_json(_damaged(change))


def test_a_file_of_version_1_opens_with_the_same_results():
    """320cdf7 wrote the file and the results."""
    lab, before = (
        laboratory.read(FIXTURES / "chain-v1.json"),
        json.loads((FIXTURES / "chain-v1-results.json").read_text()),
    )
    day = {"temperature": 294.15, "head": 0.1, "u": before["day"]}
    for case in before["pressures"]:
        balance = Balance(piston=lab[case["piston"]], mass_set=lab[case["mass_set"]], site=lab["Room"])
        found = balance.generate(case["pieces"], **day).budget
        assert (found.value, found.u, found.expanded) == approx((case["value"], case["u"], case["expanded"]), rel=1e-10)
        assert balance.table([found.value], strategy="nearest", **day)[0].expanded == approx(case["table"], rel=1e-7)
    reference = Balance(piston=lab["Primary"], mass_set=lab["S1"], site=lab["Room"])
    fit = reference.cross_float(
        before["sheet"], piston=lab["Gauge"], mass_set=lab["S2"], head=0.02, u=before["day"]
    ).fit()
    for name, expected in before["cross_float"].items():
        found = fit.coefficient(name)
        assert [found.value, found.u, found.dof] == approx(expected, rel=1e-9, abs=0)


def test_a_file_of_version_2_keeps_its_sources():
    lab = laboratory.read(FIXTURES / "chain-v2.json")
    assert json.loads(lab.to_json()) == json.loads((FIXTURES / "chain-v2.json").read_text(encoding="utf-8"))
    assert ppm(pressure(lab["B"], lab["S2"], lab["Room"])) == approx(math.sqrt(31), rel=1e-5)
    assert ppm(lab["C"].area_at() / lab["Primary"].area_at()) == approx(math.sqrt(2), rel=1e-5)
    assert ppm(pressure(lab["C"], lab["S1"], lab["Room"])) == approx(math.sqrt(27 + 4 + 1 + 9), rel=1e-5)


def test_a_record_grows_with_its_sources_and_a_long_chain_fits_the_browser():
    _, lab = chain.by_pgnb(chain.simulated_sheets())
    sizes = [len(json.dumps(lab[f"Gauge {step}"].to_dict())) for step in (5, 10, 15, 20)]
    assert np.diff(sizes) == approx([sizes[1] - sizes[0]] * 3, rel=0.02)
    assert len(text := lab.to_json()) < 1_000_000 and Laboratory.from_json(text) == lab
