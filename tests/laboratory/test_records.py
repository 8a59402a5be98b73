import copy
import json
import math
import pickle
from dataclasses import fields, replace
from pathlib import Path

import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, calibration, laboratory
from pgnb.laboratory import Device, Laboratory, MassSet, PistonCylinder, Site

FIXTURE = Path(__file__).parents[1] / "fixtures" / "laboratory" / "laboratory-v1.json"
TEXT = FIXTURE.read_text(encoding="utf-8")
LAB = laboratory.read(FIXTURE)
JSON = st.recursive(
    st.none() | st.booleans() | st.floats(allow_nan=False, allow_infinity=False) | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)


def test_the_first_version_opens_whole():
    stored = json.loads(TEXT)
    assert [record.to_dict() for record in LAB.records] == stored["records"]
    assert json.loads(LAB.to_json()) == stored
    assert LAB["Reference"].area == 4.90287e-6
    assert LAB["8d55e0c41a96"].pieces["name"] == ("Bell", "5-1", "2 kg")
    assert LAB["Workshop tester"].marked


@pytest.mark.parametrize("kind", laboratory.TYPES.values())
def test_a_blank_record_assumes_nothing(kind):
    assert set(kind().to_dict()) == {"type", "id"}
    assert kind().id != kind().id
    with pytest.raises(InputError, match="still needs") as error:
        kind(name="Mine").require()
    assert "“Mine”" in str(error.value)
    assert "_" not in str(error.value)


def test_what_is_missing_follows_what_is_given():
    piston = PistonCylinder(area=1e-5, distortion=0, expansion=9e-6, reference_temperature=293.15, fluid="N2")
    assert piston.missing() == ()
    assert replace(piston, fluid="oil", piston_mass=0.2).missing() == (
        "oil_density",
        "surface_tension",
        "piston_density",
    )
    assert MassSet(pieces={"name": ["A"], "mass": [1], "density": [8000]}).missing() == ("conventional",)
    assert Site(latitude=0).missing() == ("altitude",)
    assert Site(latitude=0, altitude=0).local_gravity() == approx((9.780318, 9.780318 * 50e-6))


@pytest.mark.parametrize("record", LAB.records)
def test_a_record_is_a_value(record):
    again = type(record)(**record.arguments())
    assert again == replace(record, stated={})
    assert again.id != record.id == replace(record, name="Renamed").id
    assert copy.deepcopy(record) == pickle.loads(pickle.dumps(record)) == record != replace(record, serial="x")
    assert hash(record) == hash(copy.deepcopy(record))


def test_a_table_is_copied():
    masses = np.array([1.0])
    record = MassSet(pieces={"name": ["A"], "mass": masses})
    masses[0] = 2
    assert record.pieces["mass"] == (1.0,)
    with pytest.raises(TypeError):
        record.pieces["mass"] = (2.0,)


def test_editing_a_laboratory():
    renamed = LAB.with_record(replace(LAB["Reference"], name="Primary"))
    assert [record.id for record in renamed.records] == [record.id for record in LAB.records]
    assert ("Primary" in renamed, "Primary" in LAB, renamed == LAB) == (True, False, False)
    twice = LAB.with_record(Site(name="Reference"))
    with pytest.raises(InputError, match="2 records named"):
        twice["Reference"]
    assert twice.without(twice.find("Reference", Site)) == LAB
    with pytest.raises(InputError, match=r"no site “Roof”\. It has “Room 0\.12”"):
        LAB.find("Roof", Site)


@given(st.text(), st.floats(1e-300, 1e300), st.dictionaries(st.text(), JSON, max_size=3))
def test_what_is_saved_comes_back(words, area, work):
    lab = Laboratory((PistonCylinder(name=words, area=area, area_dof=math.inf, stated={"area": words}),), {"p": work})
    assert Laboratory.from_json(lab.to_json().encode()) == lab


def test_a_file_with_a_long_table(tmp_path):
    lab = LAB.with_panels({"long": {"values": (np.arange(20_000) / 7).tolist()}})
    for _ in range(2):
        laboratory.write(tmp_path / "lab.json", lab)
        earlier, lab = lab, laboratory.read(tmp_path / "lab.json")
        assert lab == earlier
    assert [path.name for path in tmp_path.iterdir()] == ["lab.json"]
    with pytest.raises(InputError, match="cannot be written"):
        laboratory.write(tmp_path / "absent" / "lab.json", lab)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "newer pgnb"),
        ('"version": 1', '"version": true', "no version"),
        ("pgnb-laboratory", "pgnb-panel", "not a saved laboratory"),
        ("1.5}\n}}", "1.5", "damaged"),
        ('"area": 4.90287e-06', '"area": "4.9"', "Record 1: The effective area is '4.9'"),
        ('"area": 4.90287e-06', '"area": -1', "greater than zero"),
        ('"area": 4.90287e-06', '"aera": 1', "no field 'aera'"),
        ('"always": [true, false, false]', '"always": ["no", "no", "no"]', "Record 2: .*always on"),
        ("[0.7999968,", '["0.7999968",', "list of numbers"),
        ("8d55e0c41a96", "3f1c0a7be201", "same id"),
        ('"id": "76b3c1d8f02a", ', "", "Record 6: It has no id"),
    ],
)
def test_damaged_and_newer_files(old, new, message):
    assert old in TEXT
    with pytest.raises(InputError, match=message):
        Laboratory.from_json(TEXT.replace(old, new))


@pytest.mark.parametrize("record", LAB.records[:5])
@given(data=st.data())
def test_any_value_in_any_field_is_kept_or_refused(record, data):
    name = data.draw(st.sampled_from(["type", *(item.name for item in fields(record))]))
    try:
        changed = laboratory.record_from({**record.to_dict(), name: data.draw(JSON)})
    except InputError:
        return
    assert laboratory.record_from(json.loads(json.dumps(changed.to_dict()))) == changed


def test_tolerances():
    device = Device(lower=-1e5, upper=9e5, tolerance_span=1e-3, tolerance_reading=2e-3)
    with pytest.raises(InputError, match="sum or the greater"):
        device.tolerance(0)
    assert replace(device, tolerance_rule="sum").tolerance([-1e5, 9e5]) == approx([1200, 2800])
    assert replace(device, tolerance_rule="greater").tolerance([-1e5, 9e5]) == approx([1000, 1800])
    assert Device(tolerance_absolute=5).tolerance(1e5) == 5


def test_a_calibration_becomes_a_record():
    p = np.linspace(1, 20, 9)
    area = 8 * (1 + 3e-6 * p + np.random.default_rng(0).normal(0, 2e-6, 9))
    fit = calibration.fit_area(pressure=p * 1e6, area=area * 1e-6, u_reference=2e-6)
    record = PistonCylinder.from_fit(fit, base=LAB["Reference"], date="2026-12-01")
    a, b = GTC.ta.line_fit(p, area).a_b
    a0 = a * GTC.ureal(1, 2e-6)
    assert (record.area * 1e6, record.u_area * 1e6, record.area_dof) == approx((a0.x, a0.u, a0.df))
    assert (record.distortion * 1e6, record.u_distortion * 1e6) == approx(((b / a).x, (b / a).u), rel=1e-6, abs=0)
    assert record.correlations == {("area", "distortion"): approx(GTC.get_correlation(a0, b / a))}
    assert (record.id, record.expansion, record.serial) == ("3f1c0a7be201", 9e-6, "K-114")
    assert (record.quadratic_distortion, record.certificate, dict(record.stated)) == (None, "", {})
