"""What the panels that save a result as a record have in common."""

from dataclasses import replace
from typing import Any

from pgnb import InputError, checks
from pgnb.laboratory import PistonCylinder
from pgnb_widgets._model.content import show
from pgnb_widgets._model.document import Document


def warn_of_conditions(record: PistonCylinder) -> None:
    """With a jacket at a fixed pressure, a secant can be wrong by 100 ppm of the area at another pressure."""
    control = record.control_pressure
    if record.secant_pressure is not None:
        checks.warn(
            f"The record's b₁ is a secant that was modelled at {conditions(record.secant_pressure, control)}, and holds"
            " only there. For another pressure, model it again in the distortion explorer. U has no term for the"
            " difference."
        )
    elif control is not None:
        checks.warn(f"The record's A₀ and b₁ hold only at a control pressure of {show(control, 'MPa', 6)}.")


def conditions(pressure: float, jacket: float | None) -> str:
    """Where a secant holds."""
    return show(pressure, "MPa", 6) + (f", jacket {show(jacket, 'MPa', 6)}" if jacket else "")


def refuse_assumed(document: Document[Any]) -> None:
    """A record could not show that some of its inputs were an example's."""
    if listed := "; ".join(map(document.title_of, document.assumed)):
        raise InputError(f"No record was saved. Replace these values of the example, or keep them as yours: {listed}.")


def carried_over(picked: PistonCylinder | None, values: dict[str, Any]) -> dict[str, Any]:
    """A new record's values, where those that are unchanged from the picked record keep that record's sources."""
    held = picked.arguments() if picked else {}
    pairs = ((name, f"u_{name}") for name in PistonCylinder.quantities())
    same = [pair[0] for pair in pairs if all(key in held and values.get(key) == held[key] for key in pair)]
    return values | {f"u_{name}": u for name, u in (picked.uncertainties(*same) if picked else {}).items()}


def put_once(document: Document[Any], record: PistonCylinder) -> None:
    """Add a record, unless the laboratory has one with the same values."""
    bare = (replace(one, sources=None) for one in document.shelf.laboratory.of(PistonCylinder))
    if replace(record, sources=None) not in bare:
        document.shelf.put(record)


def lacking(record: PistonCylinder) -> tuple[str, ...]:
    """The fields that a record still needs. A gauge under test has no area or distortion yet."""
    return tuple(name for name in record.missing() if record.area or name not in ("area", "distortion"))


def still_needed(record: PistonCylinder) -> str:
    """What to add to the news, if the record is not yet whole."""
    listed = "; ".join(map(record.label, lacking(record)))
    needs = f" On the Laboratory page it still needs: {listed}." if listed else ""
    return needs + " It has no area yet." * (not record.area)
