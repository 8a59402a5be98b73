"""The forms in which laboratories keep each table: the names of its columns, and the other columns that feed it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from pgnb.tables._layouts import LAYOUTS, Column, layout_columns

TIE = 0.0005  # headings whose scores are as close as this are equally good
_NUMBER = r"[-+−]?\d+(?:[.,]\d+)?"
ANGLE = rf"(?P<angle>{_NUMBER}) ?(?:[°º]|deg\b|degrees\b|grad\b)(?! ?[CF]\b)|^(?P<bare>{_NUMBER})(?= ?[(\[/]|$)"
HEIGHT = rf"(?P<height>{_NUMBER}) ?(?P<unit>[cm]?m|in|inch)\b|(?:[zh] ?= ?|^)(?P<bare>{_NUMBER})(?= ?[(\[/]|$)"
UP = r"up(?:ward|scale)?s?|ris(?:ing|e)|incr(?:easing)?|asc(?:ending)?|auf(?:w[aä]e?rts)?|steigend|mont[ée]e|montante?"
UP += r"|croissante?|inc|increase|loading|forward|hoch|ascendente|subida|salita|crescente"
DOWN = r"down(?:ward|scale)?s?|falling|decr(?:easing)?|descending|ab(?:w[aä]e?rts)?|fallend|descente|descendante?"
DOWN += r"|d[ée]croissante?|dn|desc|decrease|unloading|reverse|runter|descendente|bajada|discesa|decrescente"
SERIES = (
    rf"(?<![^\W_])(?:(?P<up>{UP})|(?P<down>{DOWN}))(?![^\W\d_])|(?P<rising>↑)|(?P<falling>↓)"
    r"|(?<![^\W_])(?:[MS]|s[ée]ries?|(?:mess)?reihe|run|cycle|zyklus)[ _]?(?P<series>\d\d?)(?!\w)"
    r"|(?<![\d,^@-])(?<![c/]m)(?<!in)(?P<count>[1-9])(?=$| ?[(\[/]| [^\W\d])(?! ?°)"
)


@dataclass(frozen=True)
class Wanted(Column):
    """A column that is looked for in a file. Names are set apart by commas, and go through the glossary.

    A name that starts with "=" counts only in that letter case. One with "!" must be the whole heading, and so must
    one with "~", which yields to any other (for text, also to a "~" before it). One with "?" yields too, but may stand
    among other words. If the first has a "!", so have the column's own name and label.
    """

    synonyms: str = ""
    doubled: str = ""  # names of a column that holds twice this one
    never: str = ""  # words that make a heading another quantity's
    strict: bool = False  # a heading with a unit of another kind is another quantity's
    also: tuple[str, ...] = ()  # other kinds of unit that it takes
    many: bool = False  # a file may have several
    near: float = 0.2  # how much less well than the best of them the others may be named
    beside: str = ""  # what tells columns that stand side by side apart, as a pattern
    bare: bool = False  # that alone is heading enough
    instead: str = ""  # the column that may stand in for this required one

    def __hash__(self) -> int:
        return hash((self.name, self.synonyms))  # quick, as each heading's score is cached by column


DATA_SET = Wanted("data_set", "data set", required=False, kind="text", empty="", synonyms="!dataset", many=True)
_NEVER_A_READING = (
    "reference temperature supply excitation zero error deviation correction expected ideal tolerance hysteresis"
)
NOT_A_READING = (
    f"{_NEVER_A_READING} diff difference delta δ mean average avg mittelwert moyenne calculated calc theoretical limit "
    "min max lower upper low high tol mpe repeatability uncertainty resolution air corrected span range"
)
"""Words that keep a column from being taken for readings just because its numbers look like them."""


def _form(layout: str, *extras: Wanted, **hints: str | dict[str, Any]) -> tuple[Wanted, ...]:
    own = []
    for column in LAYOUTS[layout]:
        hint = hints.get(column.name, _USUAL.get(column.name, ""))
        own.append(Wanted(**vars(column) | ({"synonyms": hint} if isinstance(hint, str) else hint)))
    parted = layout not in ("device_readings", "fpg_budget", "inputs", "correlations")
    return (*own, *extras, *([DATA_SET] if parted else []))


def _extra(name: str, unit: str, synonyms: str, **hints: Any) -> Wanted:
    return Wanted(name, name.replace("_", " "), unit, required=False, synonyms=synonyms, strict=True, **hints)


def _with(side: str, names: str) -> str:
    """Each of the names with the word for a balance before it."""
    return ", ".join(name.replace(name.lstrip("~!"), f"{side} {name.lstrip('~!')}") for name in names.split(", "))


def _strict(synonyms: str, **hints: Any) -> dict[str, Any]:
    return {"synonyms": synonyms, "strict": True, **hints}


def _uncertainty(synonyms: str, **hints: Any) -> dict[str, Any]:
    return {
        "synonyms": f"u, uncertainty, {synonyms}",
        "many": True,
        "near": 1.0,
        "also": ("",),
        "empty": math.nan,
        **hints,
    }


_PRESSURE = (
    "p, p1-p0, pin-pa, press, applied pressure, system pressure, line pressure, gauge pressure, gage pressure, "
    "generated pressure, test pressure, ?nominal pressure, reference pressure, druck, pression, "
    "~p abs, ~p gauge, ~p rel, relative pressure"
)
_ABOVE_AMBIENT = f"{_PRESSURE}, load, dp, δp"
_MASS = "m, load, total mass, true mass, conventional mass, ?weight, masse"
_LOAD = "mass, load, weight, ~pieces, ~nominal mass, ~nominal load, ~nominal"
_TEMPERATURE = "t, temp, piston temperature, gauge temperature, θ"
_PIECES = "pieces, piece, ~weight, ~load, ~mass, ~combination, stack, mass id, weight id, !pieces id, !pieces no"
_TRIM = "trim, trim mass, trim weight, trim pieces, trim load, !small pieces, !fine mass"
_NOT_ADDED = "removed subtracted minus less off mean average resolution sensitivity"
_CORRECTION = "!correction, !mass correction, !load correction, !mass deviation, !δm, !dm"
_NAMES = (
    "id, label, piece, mass id, weight id, marking, designation, ~weight, ~mass, ~pieces, ~item, ~no, ~#, ?number, "
    "?serial, ~serial no, ~s/n, ~description, piece id, item id, !weight no, !mass no, !piece no, !item no"
)
_MARKED = (
    "pressure, nominal pressure, equivalent pressure, pressure value, !marking, !nominal, !nominal value, ~p, "
    "!denomination, !marked value, ~value"
)
_POSITION = (
    "x, z, height, axial position, distance, level, pos, z pos, x pos, ~h, ~depth, ~length, ~weg, ~plane, ~ebene"
    ", ~depth from top, ~depth from the top, ~depth below top, ~tiefe, ~profondeur"
)
_DEVIATION = "profile, straightness, roundness, form, form error, ~error, ~δr, ~dr, ~δ, radial deviation, ~residual"
_ANGLE = "azimuth, φ, phi, θ, theta, angular position, angle position, orientation, ~direction, ~rotation"
_USUAL: dict[str, str | dict[str, Any]] = {
    "used": "use, include, included, on, ~verwendet, ~verwenden, ~utilisé",
    "pressure": _PRESSURE,
    "position": {"synonyms": _POSITION, "never": "angle angular"},
    "temperature": {"synonyms": _TEMPERATURE, "never": "air"},
    "name": "id, label, symbol, quantity, input, component, designation, ~item, ~parameter, ~influence, "
    "~source of uncertainty, ~uncertainty source, ~uncertainty component, ~description",
    "value": {"synonyms": "estimate, x, xi", "never": "uncertainty"},
    "u": _uncertainty("u(x), u(xi), uxi", instead="half_width", never="contribution beitrag index y"),
    "unit": {"synonyms": "units", "many": True},
    "distribution": "probability distribution, pdf, dist",
    "dof": "ν, degrees of freedom, df, nu, v",
    "always": "!always, !fixed, !permanent, !always loaded, !tare, !immer, !immer aufgelegt, !toujours",
    "conventional": "!is conventional",
    "air_density": _strict("ρa, ρ a", empty=math.nan),
    "air_pressure": _strict("barometer, !air, !pa, !p0, !b", empty=math.nan, never="supply"),
    "air_temperature": _strict("lab temperature, !air, !ta, !tair, !tamb", empty=math.nan),
    "humidity": _strict("relative humidity, air humidity, relative air humidity, !r h, !h, !φ", empty=math.nan),
    "reference_temperature": {"synonyms": "t ref, ts, ~tr", "never": "air test", "instead": "temperature"},
    "reference_trim": _strict(_with("reference", _TRIM), many=True, near=1.0, never=f"test {_NOT_ADDED}"),
    "trim": _strict(f"{_TRIM}, {_with('test', _TRIM)}", many=True, near=1.0, never=f"reference {_NOT_ADDED}"),
}
_K = _extra("k", "", "!coverage factor, !k factor, !coverage factor k", kind="text", empty="")
_DIVISOR = _extra("divisor", "", "", kind="text", empty="")
_HALF_WIDTH = _extra(
    "half_width",
    "",
    "semi range, half range, half interval, ± limit, !limit, !limits, !±, ~a, ~tolerance, ~mpe, halbbreite, halbweite, "
    "halbe breite, grenzabweichung, demi largeur, demi étendue",
    empty=math.nan,
    quantity="difference",
)
_TYPE = "!type, !kind, !basis, !mass type, !mass basis, !beschreibung, !typ, !art"
_DESCRIPTION = _extra("description", "", _TYPE, kind="text", empty="", many=True)
_TRIM_SIDE = _extra("trim_on", "", "!trim side, !side, !trim balance, !trim to, !seite, !côté", kind="text", empty="")
_TEST_TEMPERATURE = {"synonyms": f"{_TEMPERATURE}, test temperature, t test", "never": "air reference", "many": True}
_ADDED = _extra(
    "trim", "g", f"{_TRIM}, {_with('test', _TRIM)}", many=True, near=1.0, never=f"reference {_NOT_ADDED}", empty=0.0
)
_ADDED_CORRECTION = replace(
    _ADDED, name="correction", label="mass correction", synonyms=f"{_CORRECTION}, {_with('test', _CORRECTION)}"
)
_SERIES: dict[str, Any] = {"many": True, "beside": SERIES}


def _of_reference(column: Wanted, names: str) -> Wanted:
    names, never = _with("reference", names), f"test {_NOT_ADDED}"
    return replace(
        column, name=f"reference_{column.name}", label=f"reference {column.label}", synonyms=names, never=never
    )


def _radius(symbols: str, part: str, doubled: str) -> dict[str, Any]:
    return {
        "synonyms": f"{symbols}, r {part}, radius {part}, {part} r",
        "doubled": f"{doubled}, {part} diameter, d {part}, {part} ø, ø {part}",
    }


def _side_by_side(synonyms: str, pattern: str) -> dict[str, Any]:
    return {"synonyms": synonyms, "many": True, "beside": pattern, "bare": True, "empty": math.nan}


_FORMS = {
    "fall_rates": _form(
        "fall_rates",
        pressure=_ABOVE_AMBIENT,
        control_pressure="pj, pc, pcc, jacket pressure, jacket, control, clearance pressure, p jacket, p control",
        fall_rate="fr, v, w, dz/dt, sink rate, fall speed, rate, velocity, sinkrate",
    ),
    "d_values": _form("d_values", pressure=_ABOVE_AMBIENT, d="d value, coefficient d, d coefficient"),
    "capacitances": _form(
        "capacitances",
        pressure=_ABOVE_AMBIENT,
        capacitance="c, ct, total capacitance, cap, measured capacitance",
        stray="cs, stray capacitance, background, background capacitance",
    ),
    "profile": _form(
        "profile",
        piston_radius=_radius("=r, rp", "piston", "=d, dp"),
        cylinder_radius=_radius("=R, rc, bore radius", "cylinder", "=D, dc, bore diameter, ø bore"),
    ),
    "traces": _form(
        "traces",
        radius={"synonyms": "r", "doubled": "d, diameter, dia, ø", "many": True, "near": TIE},
        angle="trace, azimuth, φ, phi, generatrix",
    ),
    "straightness": _form(
        "straightness",
        deviation=_side_by_side(_DEVIATION, ANGLE + r"|(?:trace|line|curve|spur|generatrix) ?(?:\d\d?|[A-H])\b"),
        angle=f"{_ANGLE}, ~trace, ~generatrix, ~curve, ~line, ~mantellinie, ~génératrice",
    ),
    "roundness": _form(
        "roundness",
        angle=_ANGLE,
        deviation=_side_by_side(_DEVIATION, HEIGHT),
        position={"synonyms": _POSITION, "never": "angle angular", "instead": "deviation"},
    ),
    "diameters": _form(
        "diameters",
        _K,
        diameter=_side_by_side("d, ø, measured diameter, mean diameter", ANGLE),
        angle=_ANGLE,
        u_diameter=_uncertainty("u(d), ud"),
    ),
    "areas": _form(
        "areas",
        area="a, ae, ap, aeff, effective area, eff area, fläche",
        gauge="gage, gauge id, gage id, id, serial, device",
    ),
    "mass_set": _form(
        "mass_set",
        _extra("nominal", "kg", "!nominal mass, !nominal value, !nominal weight, !mn, !m0, !denomination"),
        _extra(
            "correction",
            "mg",
            f"{_CORRECTION}, !deviation, !error, !mass error, !deviation from nominal, !conventional mass correction, "
            "!true mass correction, !conventional correction, !true correction, !conventional mass deviation, "
            "!conventional mass error, !apparent mass correction, !offset, !difference from nominal",
            many=True,
        ),
        _extra("volume", "cm³", "vol, !v, !v20"),
        _extra("unit", "", "!units", kind="text", empty="", many=True),
        _extra("count", "", "!qty, !quantity, !pcs, !no of pieces, !anzahl, !stückzahl, !quantité, !qté", empty=1.0),
        _DESCRIPTION,
        _K,
        name=_NAMES,
        mass={
            "synonyms": f"{_MASS}, ~mc, ~mt, ~value, ~measured value, ~actual value, ~conventional, ~true, "
            "conventional value, true value, ~actual, ~measured, ~istwert",
            "instead": "correction",
            "never": "cumulative cumulated accumulated running kumuliert kumulierte cumulee",
            "many": True,
            "near": TIE,
        },
        u_mass=_uncertainty("u(m), um, u(mc), u conventional mass, u true mass", never="density volume pressure"),
        density={"synonyms": "ρ, rho", "never": "air"},
        marked_pressure=_strict(_MARKED),
        order="!order, !sequence, !loading order, !stacking sequence, !stacking position, !stacking",
    ),
    "marked_weights": _form("marked_weights", _DESCRIPTION, name=_NAMES, marked_pressure=_MARKED),
    "manometer": _form(
        "manometer",
        _ADDED,
        _ADDED_CORRECTION,
        mass=f"{_MASS}, ~nominal mass",
        pressure=f"{_PRESSURE}, manometer, manometer pressure, absolute pressure",
        residual_pressure="pb, residual, bell jar, bell jar pressure, vacuum",
        differential="e, differential pressure, null, dp, δp",
    ),
    "cross_float": _form(
        "cross_float",
        _of_reference(_ADDED, _TRIM),
        _of_reference(_ADDED_CORRECTION, _CORRECTION),
        _ADDED,
        _ADDED_CORRECTION,
        _TRIM_SIDE,
        reference_mass={"synonyms": f"m ref, ms, ~reference, {_with('reference', _LOAD)}", "never": "test"},
        mass={"synonyms": f"{_MASS}, gauge mass, m test, ~test, {_with('test', _LOAD)}", "never": "reference"},
        temperature=_TEST_TEMPERATURE,
    ),
    "bench_sheet": _form(
        "bench_sheet",
        _TRIM_SIDE,
        reference_pieces=_strict(f"~reference, {_with('reference', _PIECES)}", never="test"),
        pieces=_strict(f"~test, {_PIECES}, {_with('test', _PIECES)}", never="reference"),
        temperature=_TEST_TEMPERATURE,
    ),
    "device_readings": _form(
        "device_readings",
        _extra("cycle", "", "~run, ~run no, ~trial, ~repeat", kind="text", empty=""),
        _K,
        series={"synonyms": "series no, measurement series", "kind": "text", "empty": ""},
        direction=_strict("!up/down, !auf/ab"),
        data_set={"synonyms": DATA_SET.synonyms, "many": True},
        reference={
            "synonyms": "reference pressure, reference value, reference reading, applied pressure, applied, "
            "generated pressure, true pressure, true value, ~pressure, ~p, ~input, ~nominal, ~nominal pressure, "
            "~nominal value, ~ps",
            "never": "test",
            "required": True,
            "instead": "pieces",
            "empty": math.nan,
            **_SERIES,
        },
        u_reference=_uncertainty("u(p), u(p ref)", never="test reading", **_SERIES),
        reading=_side_by_side(
            "test, test reading, test pressure, gauge, gage, device, instrument, transducer, transmitter, sensor, "
            "output, signal, output signal, current, voltage, measured, measured value, as found, istwert, strom, "
            "spannung, courant, tension, frequency, frequenz, fréquence, counts, !adc, !raw, !dial, !pointer, !needle, "
            "!period, !resistance, !capacitance, !marking, !scale marking, !as left, ~i, ~u, ~f, ~p ind, ~pressure",
            SERIES,
        )
        | {"unit": "kPa", "also": ("mA", "V", "mV/V", "Hz"), "never": _NEVER_A_READING},
        unit={"synonyms": "units, reading unit", "required": False, "empty": ""},
        pieces=_strict(f"{_PIECES}, {_with('reference', _PIECES)}", **_SERIES),
        trim=_strict(_TRIM, **_SERIES),
        temperature=_strict(f"{_TEMPERATURE}, t ref", never="air test device gauge sensor", empty=math.nan, **_SERIES),
    ),
    "fpg_readings": _form(
        "fpg_readings",
        nominal="nominal pressure, set point, target, point",
        fpg="p fpg, fpg reading, fpg pressure, reading, dut",
        reference="uim, p uim, p ref, ref, standard, reference pressure, reference reading",
        zero="p zero, pzc, zero drift, zero correction, fpg zero",
        null="cdg, p cdg, null gauge, null reading",
    ),
    "fpg_budget": _form(
        "fpg_budget", _HALF_WIDTH, _DIVISOR, _K, sensitivity="c, ci, sensitivity coefficient", kind="type a or b"
    ),
    "inputs": _form(
        "inputs",
        _HALF_WIDTH,
        _DIVISOR,
        k={"synonyms": "coverage factor, !k factor", "kind": "text", "empty": ""},
        numbers="limits, readings",
        source="group",
    ),
    "own_rows": _form("own_rows", share="relative, proportional", amount="absolute, constant"),
    "correlations": _form(
        "correlations", first="a, input 1, from", second="b, input 2, to", r="correlation, correlation coefficient"
    ),
}


def form_columns(layout: str) -> tuple[Wanted, ...]:
    """The columns that a file of this layout may have: the layout's own, and those that are folded into them."""
    layout_columns(layout)
    return _FORMS[layout]
