"""The panels keep the sources that a script keeps: through records, the hand-over, files and their own scripts."""

import json
import math
from dataclasses import replace
from random import Random

import pytest
from pytest import approx

from pgnb import InputError, gum, laboratory
from pgnb_widgets import (
    AreaCalibration,
    DeviceCalibration,
    DistortionExplorer,
    GapCalculator,
    Laboratory,
    PressureCalculator,
)
from pgnb_widgets._export import sheets
from pgnb_widgets._model.shelf import Shelf
from tests.chains import LOADS, T, calibrated, gauge, mass_set, ppm, pressure, primary, sheet, site
from tests.widgets import user
from tests.widgets.test_laboratory import add, cell, click, reopened
from tests.widgets.user import press, words

P, S1, S2, ROOM = primary(certificate="P 1"), mass_set("S1", 2e-6), mass_set("S2", 6e-6), site()
B = calibrated(P, S1, gauge("B"), S2, ROOM, date="3 March")
OWN = {"preset": "My own gauge", "mode": "absolute", "head": 0.0}
DAY = {**OWN, "temperature": T, "residual_pressure": 0.0}


def on(shelf, kind, /, **inputs):
    panel = kind(kind.document_type(shelf), **inputs)
    assert panel.error == ""
    return panel


def shelf_of(*records):
    shelf = Shelf()
    shelf.restore(laboratory.Laboratory(records))
    return shelf


def floated(shelf, reference, reference_set, piston, own_set, **more):
    records = {"reference_piston": reference, "reference_mass_set_record": reference_set, "site": ROOM}
    records |= {"piston_cylinder": piston, "mass_set_record": own_set}
    return on(shelf, AreaCalibration, **OWN | records | {"bench_sheet": sheet(), "degree": 0} | more)


def calculator(piston=B, masses=S2, shelf=None, **more):
    records = {"piston_cylinder": piston, "mass_set_record": masses, "site": ROOM}
    return on(shelf or Shelf(), PressureCalculator, **DAY | records | {"pieces": "A+B"} | more)


def by_script(panel):
    space = {}
    exec(panel.to_python(), space)
    return space["result"]


def test_a_chain_through_the_panels():
    shelf = shelf_of(P, S1, S2, ROOM, gauge("B"), gauge("C"))
    press(floated(shelf, P, S1, shelf.laboratory["B"], S2), "Save as a record")
    second = floated(shelf, shelf.laboratory["B"], S2, shelf.laboratory["C"], S1)
    assert [ppm(second.result.area), ppm(by_script(second).area)] == approx([math.sqrt(27)] * 2, rel=1e-5)
    press(second, "Save as a record")
    lab = laboratory.Laboratory.from_json(shelf.to_json())
    for piston, masses, variance in (("B", S2, 31), ("B", S1, 79), ("C", S1, 32)):
        panel = calculator(lab[piston], masses)
        found = (panel.result, by_script(panel), PressureCalculator.from_json(panel.to_json()).result)
        assert [ppm(one.budget) for one in found] == approx([math.sqrt(variance)] * 3, rel=1e-5)
    assert ppm(panel.result.budget.ufloat * second.result.area) == approx(math.sqrt(5), rel=1e-5)


def test_the_first_sources_are_on_the_screen_and_in_every_export():
    panel = calculator(view="Uncertainty")
    said = (
        "u(p) is 5.6 ppm: 5.0 ppm from piston-cylinder “Primary”, certificate P 1; 2.0 ppm from mass set “S1”;",
        "1.0 ppm from cross-float of “B”, 3 March",
        "What cancels: mass set “S2”.",
    )
    assert all(text in words(panel) and text in panel.to_html() for text in said)
    user.unfold(panel, "budget")
    assert "First sources of p" in words(panel) and '“S2”",0' in sheets.csv(panel.document).decode()
    assert "first source" not in PressureCalculator().to_html()


def test_totals_tables_and_other_loads_cancel_too():
    total = calculator(load_from="total", mass=6.0, pieces="", view="Uncertainty")
    assert [ppm(total.result.budget), ppm(by_script(total).budget)] == approx([math.sqrt(31)] * 2, rel=1e-5)
    assert total.document.case.items("Uncertainty")[0].series[0].y == approx(2.001 * math.sqrt(31), rel=1e-3)
    table = calculator(targets="588", target_unit="kPa").document.case.items("Loading table")[0]
    assert table.rows[0][table.header.index("U (kPa)")].value == approx(588e-6 * 2.001 * math.sqrt(31), rel=1e-3)


def test_a_corrected_set_still_cancels_and_a_new_certificate_does_not():
    shelf = shelf_of(B, S2, ROOM)
    panel = calculator(shelf=shelf)
    for change, variance in (({"name": "Renamed"}, 31), ({"certificate": "2027"}, 103), ({}, 31)):
        shelf.put(replace(S2, **change))
        assert ppm(panel.result.budget) == approx(math.sqrt(variance), rel=1e-5)
    panel.document.edit("mass_set", 1, "mass", 2.000001)
    assert ppm(panel.result.budget) == approx(math.sqrt(31), rel=1e-5)
    panel.mass_set_record = replace(S2, id="twin", name="Twin")
    assert ppm(panel.result.budget) == approx(math.sqrt(103), rel=1e-5)


@pytest.mark.parametrize("typed", [{"u_area": 9e-6}, {"area": 1.00001e-4}, {"area_dof": 50.0}])
def test_an_area_that_is_typed_over_loses_its_sources_and_says_so(typed):
    panel = calculator()
    for name, value in typed.items():
        setattr(panel, name, value)
    assert ppm(panel.result.budget) == approx(math.hypot(panel.u_area * 1e6, 6, 1), rel=1e-4)
    assert any("independent of the masses" in text for text in panel.warnings)
    panel.document.undo()
    assert ppm(panel.result.budget) == approx(math.sqrt(31), rel=1e-5)


def typed_in(**more):
    """The first cross-float, with no record at all."""
    given = {"reference_area": 1e-4, "u_reference": 5e-6, "reference_distortion": 0.0, "fluid": "N2", "degree": 0}
    given |= {"reference_expansion": 9e-6, "expansion": 9e-6, "reference_temperature": T}
    given |= {"reference_area_temperature": T, "gravity": 9.8, "u_gravity": 1e-6, "conventional": False}
    given |= {"u_mass": 6e-6, "u_reference_mass": 2e-6, "mass_density": 8000.0, "reference_mass_density": 8000.0}
    return on(Shelf(), AreaCalibration, **OWN | given | more)


def totals():
    rows, loads = sheet(), [1.0, 3.0, 6.0, 10.0]
    masses = {"reference_mass": [m + 0.002 for m in loads], "mass": rows["trim"] + loads}
    return masses | {name: rows[name] for name in ("temperature", "reference_temperature")}


@pytest.mark.parametrize(
    ("source", "load"),
    [
        (lambda: floated(Shelf(), P, S1, gauge("B"), S2), {"pieces": "A+B"}),
        (lambda: typed_in(bench_sheet=sheet(), mass_set=S2.pieces, reference_mass_set=S1.pieces), {"pieces": "A+B"}),
        (lambda: typed_in(cross_float_readings=totals()), {"load_from": "total", "mass": 6.0}),
    ],
)
def test_the_hand_over_keeps_the_sources(source, load):
    made = source()
    assert ppm(made.result.area) == approx(math.sqrt(66), rel=1e-5)
    panel, day = made.to_pressure_calculator(), {"temperature": T, "head": 0.0, "residual_pressure": 0.0}
    for name, value in (load | day | {f"u_{name}": 0.0 for name in day}).items():
        setattr(panel, name, value)
    found = (panel.result, by_script(panel), PressureCalculator.from_json(panel.to_json()).result)
    assert [ppm(one.budget) for one in found] == approx([math.sqrt(31)] * 3, rel=1e-5)
    panel.mass_set_record = S1
    assert ppm(panel.result.budget) > 8


def test_a_result_is_marked_while_what_it_was_calibrated_with_stands_corrected():
    def marked():
        return ["has been corrected since" in text for text in (" ".join(panel.warnings), panel.to_html())]

    shelf = shelf_of(P, S1, S2, ROOM)
    press(floated(shelf, P, S1, gauge("B"), S2), "Save as a record")
    panel = calculator(shelf.laboratory["B"], shelf=shelf)
    assert marked() == [False, False]
    for corrected in (replace(P, u_area=2e-9), replace(S2, relative_u_mass=2e-6)):
        shelf.put(corrected)
        assert marked() == [True, True]
        shelf.undo()
        assert marked() == [False, False]
    shelf.put(corrected)
    press(floated(shelf, P, S1, shelf.laboratory["B"], corrected), "Save as a record")
    panel.piston_cylinder = shelf.laboratory.records[-1]
    assert marked() == [False, False] and ppm(panel.result.budget) == approx(math.sqrt(31), rel=1e-5)


def test_own_rows_in_the_calculator():
    rows = {"name": ["drift", "trim", "tilt"], "share": [6e-6, 0, 0], "amount": [0, 1.176, 0]}
    rows["basis"] = ["± limit", "U, k = 2", "standard u"]
    panel = calculator(own_rows=rows)
    assert [ppm(panel.result.budget), ppm(by_script(panel).budget)] == approx([math.sqrt(31 + 12 + 1)] * 2, rel=1e-5)
    assert panel.result.budget["drift"].input.distribution == "rectangular"
    assert [row[0] for row in panel.document.case.budget_sheets()[0].rows].count("trim") == 1
    assert any("no share or amount yet: “tilt”" in text for text in panel.warnings)
    panel.document.edit("own_rows", 0, "amount", 1.0)
    assert "row 1 (drift) has both a share and an amount" in panel.error


def test_own_rows_stay_with_a_record():
    page = add(Laboratory([B]), "site")
    click(page, "choose", B.id)
    form = page._view.form
    form.add_row("own_rows")
    with pytest.raises(InputError, match="own rows"):
        reopened(page).records[0].require()
    cell(page, 0, "name", "drift")
    cell(page, 0, "share", "6")
    form.edit("own_rows", 0, "basis", "± limit")
    (record, _) = reopened(page).records
    assert record.extra["drift"].u == approx(6e-6 / 3**0.5)
    assert record.sources == B.sources and "with its sources" in words(page)
    assert ppm(calculator(record).result.budget) == approx(math.sqrt(31 + 12), rel=1e-5)
    assert ppm(floated(Shelf(), record, S2, gauge("C"), S1).result.area) == approx(math.sqrt(27 + 12), rel=1e-5)

    cell(page, 0, "share", "six")
    again = reopened(page)
    click(again, "choose", B.id)
    assert again._view.form.typed_cells("own_rows") == {(0, "share"): "six"}
    assert again._view.form.value("own_rows")["basis"].tolist() == ["± limit"]
    again._view.form.remove_row("own_rows", 0)
    assert again.records[0] == B


def test_rows_that_a_script_changed_are_shown_as_they_now_are():
    page = Laboratory([replace(B, extra={"drift": gum.Input(1e-6, 2e-6, unit="relative")})])
    click(page, "choose", B.id)
    cell(page, 0, "share", "3")
    assert page.records[0].extra["drift"] == gum.Input(1e-6, 3e-6, unit="relative")
    page = Laboratory([replace(page.records[0], extra={"tilt": gum.Input(0, 1, unit="Pa")})])
    click(page, "choose", B.id)
    assert page._view.form.value("own_rows")["name"].tolist() == ["tilt"]


def test_other_panels_keep_a_records_sources():
    gap = GapCalculator(gauge=B)
    assert any("Primary" in name for name in gum.budget_of(gap.result.budget).by_source())
    shelf = Shelf()
    explorer = on(shelf, DistortionExplorer)
    picked = replace(B, area=B.area_at() * explorer.result.unloaded_area / B.area, fluid="oil", oil_density=912.0)
    explorer.piston_cylinder = picked
    for name in explorer.assumed:
        explorer.document.keep(name)
    explorer.document.save_record()
    (saved,) = shelf.laboratory.records
    assert ppm(saved.area_at() / P.area_at()) == approx(math.sqrt(41), rel=1e-5)
    assert (saved.ufloat("distortion") - explorer.document.case.budget.ufloat).s == approx(0, abs=1e-24)


def test_a_damaged_list_in_a_saved_panel_is_refused():
    saved = json.loads(calculator().to_json())
    saved["inputs"]["piston_cylinder"]["sources"]["origins"].pop()
    with pytest.raises(InputError, match="list of sources of the piston-cylinder “B” is damaged"):
        PressureCalculator.from_json(json.dumps(saved))


@pytest.mark.filterwarnings("ignore:This is no full sequence")
def test_a_gauge_calibration_has_the_balances_sources():
    records = {"piston_cylinder": replace(B, extra={"drift": gum.Input(0, 3e-6, unit="relative")}), "site": ROOM}
    readings = {"pieces": [*LOADS, *LOADS[::-1]], "reading": [98e3, 294e3, 588e3, 980e3, 980e3, 588e3, 294e3, 98e3]}
    settings = {"reference_from": "balance", "kind": "digital gauge", "resolution": 1.0, "point": "3"}
    readings["unit"] = ["Pa"] * 8
    panel = on(Shelf(), DeviceCalibration, **DAY | records | settings, mass_set_record=S2, readings=readings)
    for result in (panel.result, by_script(panel)):
        assert result.expanded_reference[2] / 2 / 588e3 * 1e6 == approx(math.sqrt(31 + 9), rel=1e-5)
    assert "What cancels: mass set “S2”." in words(panel) and "First sources of" in panel.to_html()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore:.*has been corrected since")
def test_after_any_changes_the_panel_agrees_with_the_records_its_script_and_its_file(seed):
    random, shelf = Random(seed), shelf_of(P, B, S1, S2, ROOM)
    panel = calculator(shelf=shelf)

    def pick(*names):
        return shelf.laboratory[random.choice(names)]

    def calibrate_again():
        press(floated(shelf, pick("Primary"), pick("S1"), pick("B"), pick("S1", "S2"), degree=1), "Save as a record")

    actions = [
        lambda: setattr(panel, "piston_cylinder", pick("Primary", "B")),
        lambda: setattr(panel, "mass_set_record", pick("S1", "S2")),
        lambda: setattr(panel, "pieces", random.choice(LOADS[1:])),
        lambda: shelf.put(replace(pick("S1", "S2", "Primary"), certificate=random.choice(["", "P 1", "new"]))),
        lambda: shelf.put(replace(pick("S1", "S2"), mass_correlation=random.choice([0.0, 0.5, 1.0]))),
        lambda: shelf.put(replace(pick("B"), u_area=random.choice([7e-10, 9e-10]))),
        calibrate_again,
        shelf.undo,
    ]
    for _ in range(15):
        random.choice(actions)()
        expected = pressure(panel.piston_cylinder, panel.mass_set_record, ROOM, panel.pieces)
        reopened_panel = PressureCalculator.from_json(panel.to_json())
        for found in (panel.result, by_script(panel), reopened_panel.result):
            assert (found.budget.ufloat - expected.ufloat).s == approx(0, abs=1e-6 * expected.u)
        reopened_panel.close()
