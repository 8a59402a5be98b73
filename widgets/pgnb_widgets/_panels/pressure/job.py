"""The pressure calculator: the inputs that say what is loaded today, and how."""

from pgnb import gases, laboratory
from pgnb_widgets._model.fields import Choice, Words
from pgnb_widgets._model.inputs import Inputs
from pgnb_widgets._model.numbers import Number, Slide
from pgnb_widgets._model.record_field import Record
from pgnb_widgets._model.rows import Rows
from pgnb_widgets._model.table_field import Table
from pgnb_widgets._panels.pressure import use

UNITS = ("kPa", "Pa", "hPa", "MPa", "mbar", "bar", "psi", "Torr", "mmHg")
ROOM = (10, 40)
_TESTER = {
    "name": ["Carrier", "A", "B", "C", "D", "E", "F"],
    "marked_pressure": [10e3, 200e3, 100e3, 50e3, 20e3, 20e3, 10e3],
    "always": [True, *[False] * 6],
}


class JobInputs(Inputs):
    piston_cylinder = Record("Piston-cylinder", laboratory.PistonCylinder, "Its record, from the Laboratory page.")
    mass_set_record = Record("Mass set's record", laboratory.MassSet, "From the Laboratory page.")
    site = Record("Site", laboratory.Site, "Its gravity and usual air, from the Laboratory page.")

    target_unit = Choice("Working unit", UNITS, "For the answer, the targets, the plots and the report.", setting=True)
    load_from = Choice(
        "Load",
        {"total": "a total mass", "pieces": "the ticked pieces of the set", "target": "chosen for a target"},
        "The mass set is under “Your data”.",
        setting=True,
    )
    mass = Number(
        "Total mass",
        "m",
        3.4,
        "kg",
        "All that floats, the piston included.",
        Slide(0.2, 40, 0.1, follow=True),
        when=use.total,
        usual=(0.005, 1500),
    )
    pieces = Words(
        "Pieces on, by name",
        "",
        "Such as A + B. Or tick them in the tab “Pieces”: names and ticks follow each other.",
        lines=2,
        when=lambda p: p.load_from == "pieces",
        setting=True,
        added=True,
    )
    trim = Number(
        "Trim",
        "m_t",
        0,
        "g",
        "Small masses of 8000 kg/m³, added to the pieces.",
        least=0,
        usual=(0, 1000),
        if_blank=0,
        added=True,
        when=lambda p: use.weighed(p) and p.load_from == "pieces",
    )
    target = Number(
        "Target pressure",
        "p",
        100,
        "kPa",
        "The pressure wanted at the device.",
        Slide(10, 100_000, 0.01, log=True),
        when=lambda p: p.load_from == "target",
        usual=(0.5, 1.5e6),
        kind=lambda p: p.pressure_kind,
        working=lambda p: p.target_unit,
    )
    targets = Words(
        "Targets for the table",
        "20; 50; 100; 200; 300",
        "Set apart by semicolons, or pasted as a column. Each is in the working unit, unless it has its own: 40 bar.",
        lines=2,
        when=lambda p: p.view == use.LOADING,
        optional=True,
    )
    strategy = Choice(
        "Reach a target by",
        {"trim": "pieces and trim", "nearest": "nearest load, no trim"},
        "The nearest load may lie above or below the target.",
        when=use.choosing,
        setting=True,
        added=True,
    )
    temperature = Number(
        "Piston temperature", "t", 21.5, "°C", "Of the piston and cylinder.", Slide(15, 30, 0.1), usual=ROOM
    )
    head = Number(
        "Height above the device",
        "h",
        100,
        "mm",
        "Of the balance's reference level; negative if it is lower.",
        Slide(-1000, 1000, 10),
        usual=(0.5, 10_000),
    )
    mode = Choice("Mode", ("gauge", "absolute"), "Air round the masses, or a vacuum.", when=use.weighed)
    fluid = Choice("Fluid", (*gases.NAMES, "oil"), "What carries the pressure.")
    mass_set = Table(
        "Mass set",
        Rows.simulated("mass_set", "mass_set"),
        "A name and a mass for each piece. List the piston here, or give its mass under “Masses”.",
        offered=True,
        when=use.mass_set,
        columns=("always",),
        working=lambda p: p.target_unit,
        instead=("marked_weights",),
    )
    marked_weights = Table(
        "Weights marked in pressure",
        Rows("marked_weights", _TESTER, "simulated data"),
        "For a tester whose masses are not known. List the piston or carrier too, with its own pressure.",
        offered=True,
        when=use.marked,
        kind="gauge",
        columns=("always",),
        working=lambda p: p.target_unit,
        added=True,
    )
