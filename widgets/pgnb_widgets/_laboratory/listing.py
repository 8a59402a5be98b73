"""The kinds of record, and what the page says of a record and of each entry."""

from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from pgnb import laboratory
from pgnb_widgets._export import render
from pgnb_widgets._laboratory.form import DeviceForm, Form, SiteForm
from pgnb_widgets._laboratory.mass_form import MassSetForm
from pgnb_widgets._laboratory.piston_form import PistonForm
from pgnb_widgets._model.content import number, show
from pgnb_widgets._model.numbers import SHARES, Number, Uncertainty

FORMS: dict[str, type[Form]] = {form.kind.TYPE: form for form in (PistonForm, MassSetForm, SiteForm, DeviceForm)}


def static(name: str) -> str:
    return (files("pgnb_widgets._laboratory") / "static" / name).read_text(encoding="utf-8")


@cache
def parts() -> Any:
    """The macros of laboratory.html."""
    return render.environment().from_string(static("laboratory.html")).module


class Standing(NamedTuple):
    """`mark` is "bad", "needed" or "ready"."""

    mark: str
    words: str


def standing(record: laboratory.Record) -> Standing:
    form = FORMS[record.TYPE]
    if bad := record.unusable():
        return Standing("bad", f"Cannot be used: {'; '.join(map(record.label, bad))}")
    if lacking := form.lacks(record):
        return Standing("needed", f"Needs: {'; '.join(record.label(name).partition(' (')[0] for name in lacking)}")
    return Standing("ready", form.summary(record))


def understood(form: Form, item: Number) -> str:
    """A number as the record holds it. An uncertainty is given as an amount and as a share."""
    value, unit = form.value(item.name), item.unit_in(form.now)
    if value is None:
        return ""
    if not isinstance(item, Uncertainty):
        return f"{number(item.shown(value, unit), 12)} {unit}".strip()
    words = f"u = {show(value, unit, 3)}"
    if item.of and unit not in (*SHARES, "K") and (size := form.value(item.of.name)) and value:
        share = value / abs(size)
        words += f" ({show(share, 'ppm' if share < 1e-3 else '%', 3)})"
    return words


def new_name(stem: str, records: laboratory.Laboratory) -> str:
    """A name that no record has."""
    return next(name for n in range(1, 10_000) if (name := f"{stem} {n}".removesuffix(" 1")) not in records)
