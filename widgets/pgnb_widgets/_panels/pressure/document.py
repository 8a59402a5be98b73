"""The pressure calculator: its presets, and what follows from a change."""

from collections.abc import Iterable, Mapping
from typing import Any

from pgnb_widgets._model.document import Document
from pgnb_widgets._model.inputs import Preset
from pgnb_widgets._model.sources import FITTED, OF_THE_FIT
from pgnb_widgets._panels.pressure import pieces, records
from pgnb_widgets._panels.pressure.computation import RESTS_ON
from pgnb_widgets._panels.pressure.job import UNITS
from pgnb_widgets._panels.pressure.use import LOADING
from pgnb_widgets._panels.pressure.views import PIECES, PressureViews

_TABLES = {"mass_set": "masses", "marked_weights": "marked"}
_CALIBRATED = (*FITTED, *(f"u_{name}" for name in FITTED), *OF_THE_FIT, "expansion", "reference_temperature")
"""What `area_origin` stands for."""


class PressureDocument(Document[PressureViews]):
    key, case_type = "pressure", PressureViews
    examples = {
        "PG28 in gauge mode, in an example room": Preset(
            paper="A₀ = 335.82249 mm² (Welch et al.), b₁ = 2.88 ppm/MPa (Bowers and Olson)"
        ),
        "PG28 in absolute mode (Welch et al.)": Preset(
            {
                "mode": "absolute",
                "distortion": 0.0,
                "u_distortion": 0.0,
                "head": 0.0,
                "temperature": 297.15,
                "conventional": False,
            },
            "3.4 kg gives about 100 kPa; the area is known to 3.05 ppm at 3σ",
        ),
        "Example: oil balance to 40 MPa": Preset(
            {
                **{
                    "fluid": "oil",
                    "mass": 20.0,
                    "area": 8.392e-6,
                    "u_area": 12e-6,
                    "distortion": 0.9e-12,
                    "u_distortion": 0.1e-12,
                },
                **{"expansion": 9e-6, "reference_temperature": 293.15, "gravity_from": "estimated", "target": 20e6},
                **{"targets": "5; 10; 20; 30; 40", "target_unit": "MPa"},
            }
        ),
    }

    def filled_by(self, name: str, record: Any) -> Mapping[str, Any]:
        if name != "mass_set_record":
            return records.of_site(record) if name == "site" else records.of_piston(record)
        table = record.layout or "mass_set"
        present = self.value(table) if self.state.origins[table] == "record" else None
        return records.of_mass_set(record, present, new_are_ticked=not self._ticks_are_the_load)

    def react(self, name: str) -> None:
        if name in _CALIBRATED and self.value("area_origin"):
            self._drop_label(name)
        elif name in _TABLES and self.value(name).size:
            self._take_table(name)
        elif name == "weights" and self.now.marked and self.now.load_from == "total":
            self.set("load_from", "pieces")
        elif name == "load_from":
            self._change_load()
        elif name == "pieces":
            if self.now.pieces.strip():
                self.set("load_from", "pieces")
            if self._ticks_are_the_load:
                self._tick_named()

    def _drop_label(self, retyped: str) -> None:
        """The user's own words stay. An area stays simulated, or resting on an example, until it is retyped."""
        if self.state.origins["area_origin"] == "typed":
            return
        for name in OF_THE_FIT:  # remembered as having come with the label, so that the case can warn of it
            if self.state.origins[name] == "typed" and self.value(name) and name != retyped:
                self.set(name, self.value(name), "file")
        source, rests_on, assumed = self.value("area_origin").partition(RESTS_ON)
        kept = "simulated data, edited" if "simulated" in source else "an edited result" * bool(rests_on)
        self.set("area_origin", (kept + rests_on + assumed) * (retyped != "area"), "file")

    @property
    def _ticks_are_the_load(self) -> bool:
        """Otherwise they say which pieces may be chosen."""
        return self.now.load_from == "pieces"

    def _tick(self, rows: Iterable[int]) -> None:
        name = self.now.table_name
        self._put(name, pieces.with_ticks(self.value(name), list(rows)), self.state.origins[name])

    def _tick_named(self) -> None:
        self._tick(pieces.named(self.value(self.now.table_name), self.now.pieces))

    def _name_ticked(self, name: str) -> None:
        if name == self.now.table_name and self._ticks_are_the_load:
            self.set("pieces", pieces.names_of_ticked(self.value(name)))

    def _take_table(self, name: str) -> None:
        table, origin = self.value(name), self.state.origins[name]
        self.set("weights", _TABLES[name])
        self._tick(pieces.ticked(table))  # with all that is always on
        if table.is_edited:
            return
        if (unit := table.units.get("marked_pressure")) in UNITS and self.now.target_unit == UNITS[0]:
            self.set("target_unit", unit)
        if self.now.load_from == "total":
            if self.value("mass") is not None and "typed" in (origin, self.state.origins["mass"]):
                self.show(LOADING)  # a total of the user's own, or of a script, stays the load
            else:
                self.set("load_from", "pieces")
        elif self._ticks_are_the_load and self.now.pieces.strip():
            if "used" in table and not table.used.all():
                self._name_ticked(name)
            else:
                self._tick_named()

    def _change_load(self) -> None:
        table = self.value(self.now.table_name)
        named = self.now.pieces.strip()
        if self._ticks_are_the_load:
            self.show(PIECES)
            if named:
                self._tick_named()
        elif table.size and set(pieces.ticked(table)) == set(pieces.named(table, named)):
            self._tick(range(table.size))  # the ticks were a load, which its names remember

    def edit(self, name: str, row: int, column: str, value: Any, note: str = "") -> None:
        with self.batch():
            if column != "used" or value or row not in pieces.box_of(self.value(name)).always:
                super().edit(name, row, column, value, note)
            if column in ("used", "always", "name"):
                self._name_ticked(name)

    def rearrange(self, name: str, columns: Mapping[str, Any], typed: Mapping[tuple[int, str], str]) -> None:
        with self.batch():
            super().rearrange(name, columns, typed)
            self._name_ticked(name)
