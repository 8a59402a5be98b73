import json
from dataclasses import fields, replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pgnb import laboratory
from pgnb_widgets import GapCalculator, Laboratory, Workbench
from pgnb_widgets._laboratory.listing import FORMS
from pgnb_widgets._laboratory.piston_form import PistonForm
from pgnb_widgets._model.catalogue import PANELS
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.shelf import Shelf
from tests.widgets import user
from tests.widgets.user import find, press, widgets, words

FIXTURES = Path(__file__).parents[1] / "fixtures"
EVERY_FIELD = (FIXTURES / "laboratory" / "laboratory-v1.json").read_text(encoding="utf-8")
WITH_WORK = FIXTURES / "laboratory" / "workbench-v1.json"
CERTIFICATE = (FIXTURES / "tables" / "mass_set_certificate.csv").read_bytes()


def click(page, action, name):
    assert f'data-pg="{action}" data-name="{name}"' in user.page(page)
    find(page, "page")._handle_custom_msg({"do": action, "name": name}, [])


def fill(page, **texts):
    for name, text in texts.items():
        find(page, f"field-{name}").value = text


def add(page, kind, /, **texts):
    click(page, "add", kind)
    fill(page, **texts)
    return page


def send(upload, data, name="file.csv"):
    upload._handle_custom_msg({"name": name, "size": len(data), "start": 0}, [data])


def load_table(page, data):
    send(find(find(page, "field-pieces"), "upload"), data)


def cell(page, row, column, text):
    find(page, "grid")._handle_custom_msg({"row": row, "column": column, "text": text}, [])


def reopened(page):
    return Laboratory.from_json(page.to_json())


@pytest.mark.parametrize("kind", laboratory.TYPES.values())
def test_every_field_of_a_record_has_a_control(kind):
    page, seen = Laboratory.from_json(EVERY_FIELD), set()
    for record in page.records:
        if isinstance(record, kind):
            click(page, "choose", record.id)
            seen |= {name.removeprefix("pg-field-") for widget in widgets(page) for name in widget._dom_classes}
    assert {item.name for item in fields(kind)} - seen - ({"extra"} if "own_rows" in seen else set()) == {
        "id",
        "stated",
        "sources",
    }


def test_a_form_keeps_all_that_it_does_not_change():
    page = Laboratory.from_json(EVERY_FIELD)
    for i, record in enumerate(page.records):
        click(page, "choose", record.id)
        assert "pg-error" not in user.page(page)
        fill(page, serial="7")
        assert page.records[i].arguments() == replace(record, serial="7").arguments()
        assert dict(record.stated).items() <= dict(page.records[i].stated).items()
    assert json.loads(page.to_json())["panels"] == json.loads(EVERY_FIELD)["panels"]


def test_values_go_in_as_the_certificate_states_them():
    texts = {"u_area": "20 ppm, k = 2", "area": "0.0076 in²", "distortion": "7.9e-8 1/bar", "u_distortion": "10 %"}
    page = reopened(add(Laboratory(), "piston_cylinder", **texts, reference_temperature="73.4 °F", expansion="9,1"))
    (record,) = page.records
    assert (record.area, record.u_area) == approx((0.0076 * 0.0254**2, 1e-5 * 0.0076 * 0.0254**2), rel=1e-12, abs=0)
    assert (record.distortion, record.u_distortion) == approx((7.9e-13, 7.9e-14), rel=1e-12, abs=0)
    assert (record.reference_temperature, record.expansion) == approx((296.15, 9.1e-6))
    assert texts.items() <= dict(record.stated).items()
    assert find(page, "field-u_area").value == "20 ppm, k = 2"
    assert words(find(page, "read-area")) == "4.903216 mm², u = 4.90×10⁻⁵ mm² (10.0 ppm)"
    assert "Still needed: Fluid" in words(page)
    fill(page, area="10")
    assert page.records[0].u_area == approx(1e-10, abs=0)


def test_a_piston_under_test_needs_no_area():
    page = add(Laboratory(), "piston_cylinder", expansion="22", reference_temperature="23", fluid="N2")
    assert "Ready , no area yet" in words(page)
    fill(page, area="8")
    assert "Needs: distortion coefficient" in words(page)


def test_a_slip_of_unit_draws_a_question():
    page = add(Laboratory(), "site", air_pressure="101.325")
    assert "is 101.325 hPa right?" in words(find(page, "read-air_pressure"))


@pytest.mark.parametrize(("name", "text"), [("area", "4,9 kg"), ("area", "-5"), ("u_area", "±20 ppm"), ("area", "<b>")])
def test_text_that_cannot_be_used_is_kept_and_its_value_goes(name, text):
    first = add(Laboratory(), "piston_cylinder", area="5", u_area="4 ppm")
    fill(first, **{name: text})
    for page in (first, reopened(first)):
        (record,) = page.records
        assert (getattr(record, name), record.stated[name]) == (None, text)
        assert find(page, f"field-{name}").value == text
        assert "pg-bad" in find(page, f"field-{name}")._dom_classes
        assert "Cannot be used" in words(page)
        assert "“<b>" not in user.page(page)
        fill(page, area="6")
        assert page.records[0].u_area == (approx(2.4e-11, abs=0) if name == "area" else None)


def test_a_scripts_edit_outranks_the_text_that_was_typed():
    (record,) = add(Laboratory(), "piston_cylinder", area="5 mm²", u_area="10 ppm", expansion="9 ppm/K").records
    page = Laboratory([replace(record, area=1e-5)])
    fill(page, serial="1")
    assert (page.records[0].area, page.records[0].u_area) == (1e-5, record.u_area)
    assert dict(page.records[0].stated) == {"expansion": "9 ppm/K"}


def test_a_site_and_a_device():
    page = add(Laboratory(), "site", latitude="45° S", altitude="0")
    assert "g = 9.8062 m/s², estimated" in words(page)  # the normal gravity at 45°
    add(page, "device", kind="transducer", mode="gauge", unit="bar", lower="0", upper="2 MPa", output_unit="mA")
    fill(page, output_lower="4 mA", output_upper="20", tolerance_span="0.05", tolerance_absolute="0.002")
    assert "Needs: rule for the tolerances" in words(page)
    fill(page, tolerance_rule="sum")
    site, device = page.records
    assert (site.latitude, device.output_lower, device.tolerance(1e6)) == (-45, 4, approx(1200))
    assert "transducer, 0 to 20 bar" in words(page)
    fill(page, upper="300 psia")
    assert page.records[1].upper is None


def test_add_duplicate_remove_undo_and_redo():
    page = add(Laboratory(), "site", name="Cellar", gravity="9.81")
    press(page, "Duplicate")
    fill(page, gravity="9.80")
    assert [(record.name, record.gravity) for record in page.records] == [("Cellar", 9.81), ("Cellar, copy", 9.8)]
    press(page, "Remove")
    assert find(page, "field-gravity").value == "9.81"
    for button, text in (("Undo", "9.8"), ("Undo", "9.81"), ("Redo", "9.8")):
        press(page, button)
        assert (find(page, "field-name").value, find(page, "field-gravity").value) == ("Cellar, copy", text)


def test_a_mass_set_from_its_certificate_with_columns_added():
    page = add(Laboratory(), "mass_set")
    load_table(page, CERTIFICATE)
    assert "Always on: Piston, Bell." in words(page)
    for column in ("always", "order"):
        find(page, f"column-{column}").value = True
    cell(page, 2, "always", "yes")
    cell(page, 3, "order", "1")
    (record,) = reopened(page).records
    assert not record.missing()
    assert (record.pieces["mass"][2], record.pieces["u_mass"][2]) == approx((5.000012, 7.5e-6), rel=1e-12)
    assert (record.pieces["always"][:4], record.pieces["order"][:4]) == ((True, True, True, False), (0, 0, 0, 1))
    add(page, "mass_set")
    assert find(page, "grid").page["total"] == 0


def test_a_typed_table_waits_for_its_cells_across_a_save():
    page = add(Laboratory(), "mass_set")
    find(page, "grid")._handle_custom_msg({"add": True}, [])
    cell(page, 0, "name", "A")
    cell(page, 0, "mass", "5 kgg")
    page = reopened(page)
    assert page.records[0].pieces is None
    assert (find(page, "grid").page["rows"][0][:2], find(page, "grid").page["bad"]) == (["A", "5 kgg"], ["0/mass"])
    cell(page, 0, "mass", "2 lb")
    assert "Still needed: Kind of mass Density" in words(page)
    fill(page, conventional=False, mass_density="7.8 g/cm³")
    (record,) = page.records
    assert (record.pieces["mass"], record.conventional, record.mass_density) == ((0.90718474,), False, 7800)


def test_the_readers_notes_stay_with_the_record():
    page = add(Laboratory(), "mass_set")
    load_table(page, b"Weight,Mass (kg),Drift (mg)\nA,1,0.2\nB,2,0.3\n")
    assert "Drift" in words(find(reopened(page), "read-pieces"))


def test_weights_marked_only_in_pressure_and_the_table_that_they_replace():
    page = add(Laboratory(), "mass_set")
    load_table(page, CERTIFICATE)
    load_table(page, b"Weight,Nominal pressure (psi)\nCarrier,10\n1,100\n")
    fill(page, marked_gravity="9.80665", marked_temperature="20", marked_air_density="1.2", marked_accuracy="0.015")
    fill(page, mass_density="7800")
    page = reopened(page)
    (record,) = page.records
    assert (record.marked, record.missing()) == (True, ())
    assert record.pieces["marked_pressure"] == approx((68947.57, 689475.7))
    fill(page, layout="mass_set")
    assert page.records[0].pieces["mass"][0] == approx(0.2000012)


def test_a_table_that_a_record_cannot_hold_is_refused():
    page = add(Laboratory(), "mass_set")
    load_table(page, CERTIFICATE)
    before = page.records
    load_table(page, b"Weight,Mass (kg)\n" + b"".join(b"W%d,1\n" % i for i in range(1001)))
    assert "the limit is 1000" in words(page)
    assert page.records == before


def test_loading_is_one_step_with_the_panels_work():
    bench = Workbench()
    bench.show("gap").length = 0.02
    page = add(bench.show("laboratory"), "site", name="Mine")
    send(find(page, "load"), WITH_WORK.read_bytes())
    loaded = (0.03, ["Reference", "Reference masses", "Room 12"])
    for button, expected in ((None, loaded), ("Undo", (0.02, ["Mine"])), ("Redo", loaded)):
        if button:
            press(page, button)
        assert (bench.show("gap").length, [record.name for record in page.records]) == expected
    assert laboratory.Laboratory.from_json(page.to_json()).panels["gap"]["inputs"]["length"] == 0.03


def damaged(change):
    data = json.loads(WITH_WORK.read_text(encoding="utf-8"))
    change(data)
    return json.dumps(data)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lambda: GapCalculator().to_json(), "Open “Gap from capacitance”, then “Save and export”"),
        (lambda: damaged(lambda data: data["panels"]["gap"]["inputs"].pop("length")), "Gap from capacitance: The"),
        (lambda: damaged(lambda data: data["records"][2].update(gravity="9")), "Record 3"),
        (lambda: damaged(lambda data: data["panels"].update(later={})), "from a newer pgnb"),
    ],
)
def test_a_file_that_does_not_open_changes_nothing(text, message):
    page = add(Workbench().show("laboratory"), "site")
    before = page.to_json()
    send(find(page, "load"), text().encode())
    assert message in words(find(page, "banner"))
    assert page.to_json() == before


def test_a_script_reads_the_file_and_opens_a_panels_work():
    saved = laboratory.read(WITH_WORK)
    assert (saved["Reference"].area, saved["Room 12"].gravity) == (4.90287e-6, 9.811852)
    assert GapCalculator.from_json(saved.panels["gap"]).length == 0.03


def test_the_browser_keeps_the_records_with_their_bad_text(monkeypatch):
    monkeypatch.setenv("QUERY_STRING", "panel=laboratory")
    first, second = Workbench(), Workbench()
    add(first.show("laboratory"), "site", gravity="nine")
    second._keeper._handle_custom_msg(
        {"hello": {"laboratory": first.desk.keepables["laboratory"].kept()._asdict()}}, []
    )
    assert find(second, "field-gravity").value == "nine"


def test_the_forms_cover_the_kinds_of_record():
    assert list(FORMS) == list(laboratory.TYPES)


def test_a_panel_uses_a_record_follows_it_and_stops_at_bad_text():
    bench = Workbench()
    page = add(bench.show("laboratory"), "piston_cylinder", area="314.159265", distortion="0", expansion="9")
    fill(page, reference_temperature="20", fluid="N2")
    click(page, "use", "Gap from capacitance")
    assert bench.panel == "gap"
    gap = bench.show("gap")
    assert gap.diameter == approx(0.02)
    for name in ("area", "u_area"):  # the result needs the first, and would stand without the second
        fill(page, **{name: "a lot"})
        assert gap.result is None
        assert "Laboratory page" in gap.error
        press(page, "Undo")
        assert gap.result
    fill(page, area="78.539816")
    assert gap.diameter == approx(0.01)


TEXTS = st.sampled_from(["", "5", "-5", "0", "1e400", "5 mm²", "2 %", "U = 4 ppm, k = 2", "±1", "nan", "20 °C", "?"])


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.sampled_from(["area", "u_area", "reference_temperature", "area_dof"]), TEXTS), max_size=5))
def test_a_form_is_the_same_when_its_record_is_opened_again(entries):
    form = PistonForm(laboratory.PistonCylinder(), Shelf())
    for name, text in entries:
        form.enter(name, text)
    again = PistonForm(laboratory.record_from(json.loads(json.dumps(form.record.to_dict()))), Shelf())
    assert (again.contents(), again.problems) == (form.contents(), form.problems)
    assert set(form.record.unusable()) == set(form.problems)


def test_every_panel_follows_a_record_that_is_emptied():
    """A form passes through unfinished records. A panel that failed on one would go on showing its last result."""
    desk, full = Workbench().desk, laboratory.Laboratory.from_json(EVERY_FIELD)
    for key in PANELS:
        for name, item in desk.document(key).fields.items():
            for record in full.of(item.kind)[:1] if isinstance(item, Record) else ():
                desk.shelf.put(record)
                desk.document(key).set(name, record)
                desk.shelf.put(empty := item.kind(id=record.id))
                assert desk.document(key).value(name) == empty
