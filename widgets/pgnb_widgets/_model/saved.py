"""The saved form of a document. docs/saving.md describes it."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from pgnb import InputError, __version__, laboratory, stored
from pgnb_widgets._model.document import Document
from pgnb_widgets._model.fields import Field
from pgnb_widgets._model.inputs import Origin, State
from pgnb_widgets._model.rows import Rows

FORMAT, VERSION = "pgnb-panel", 2
Coder = Callable[[Field[Any], Any], Any]
"""Turns one input's value into plain data, or back."""


def encode(item: Field[Any], value: Any) -> Any:
    return None if value is None else item.to_json(value)


def decode(item: Field[Any], value: Any) -> Any:
    if value is None and item.blank is not None:
        raise item.refusal(value, "given")
    return None if value is None else item.from_json(value)


def to_data(document: Document[Any], coder: Coder = encode, state: State | None = None) -> dict[str, Any]:
    """Of the document's present state, unless another is given."""

    def inputs(state: State) -> dict[str, Any]:
        return {name: coder(item, state.inputs[name]) for name, item in document.fields.items()}

    def origins(state: State) -> dict[str, str]:
        return {name: origin for name, origin in state.origins.items() if origin != "example"}

    state = state or document.state
    baseline = state.baseline
    return {
        **{"format": FORMAT, "version": VERSION, "panel": document.key, "written_by": f"pgnb {__version__}"},
        **{"preset": state.preset, "view": state.view, "inputs": inputs(state), "origins": origins(state)},
        **{"typed": dict(state.typed), "stated": dict(state.stated), "baseline": baseline and inputs(baseline)},
        **({"baseline_preset": baseline.preset, "baseline_origins": origins(baseline)} if baseline else {}),
    }


def dump(document: Document[Any]) -> str:
    text = ""
    for piece in _pieces(to_data(document, lambda item, value: partial(encode, item, value))):
        text += piece  # grows in place, where a join would hold the text twice
    return text


def _pieces(value: Any) -> Iterator[str]:
    """What `json.dumps` gives, with only one table as lists at a time."""
    if isinstance(value, partial):
        yield from _pieces(value())
    elif isinstance(value, dict):
        yield "{"
        for place, (key, inner) in enumerate(value.items()):
            yield f"{', ' * bool(place)}{json.dumps(key)}: "
            yield from _pieces(inner)
        yield "}"
    else:
        yield json.dumps(value, allow_nan=False)


def load(document: Document[Any], text: str | bytes | Mapping[str, Any]) -> State:
    return from_data(document, text if isinstance(text, Mapping) else stored.parse(text, what="saved panel"))


def from_data(document: Document[Any], saved: Any, coder: Coder = decode) -> State:
    """The state that was saved, for `Document.open`. The document itself is not changed."""
    kind = str(saved.get("format")) if isinstance(saved, Mapping) else ""
    if kind == laboratory.FORMAT:
        raise InputError("The file is a whole laboratory. Open it on the Laboratory page, with “Load laboratory…”.")
    if kind != FORMAT:
        raise InputError("The file is not a saved pgnb panel.")
    version, panel = saved.get("version"), str(saved.get("panel"))
    if type(version) is not int or version < 1:
        raise InputError("The file is damaged: it has no format version.")
    if version > VERSION:
        raise InputError(
            f"The file has format version {version}, from a newer pgnb; this one reads {VERSION}. Upgrade pgnb."
        )
    if panel != document.key:
        raise InputError(f"The file was saved by another panel, “{panel:.40}”; this one is “{document.key}”.")

    def part(prefix: str, inputs: Any) -> State:
        preset = saved.get(f"{prefix}preset", saved.get("preset"))
        if not isinstance(preset, str) or not isinstance(saved.get("view"), str):
            raise InputError("its preset or view is not text.")
        start = document.preset_state(preset if preset in document.presets else next(iter(document.presets)))
        values = _inputs(document, inputs, start, coder)
        named = _first_origins(document, values, start) if version == 1 else _texts(saved, f"{prefix}origins")
        if not set(named.values()) <= set(get_args(Origin)):
            raise InputError("an input's origin is unknown.")
        origins: dict[str, Any] = {name: named.get(name, "example") for name in document.fields}
        view = saved["view"] if saved["view"] in document.case_type.tabs else start.view
        return State(start.preset, view, values, origins)

    try:
        baseline = None if saved.get("baseline") is None else part("baseline_", saved["baseline"])
        typed, stated = _texts(saved, "typed"), _texts(saved, "stated") if version > 1 else {}
        return replace(part("", saved.get("inputs")), typed=typed, stated=stated, baseline=baseline)
    except InputError as error:
        raise InputError(f"The file is damaged: {error}") from None


def _texts(saved: Mapping[str, Any], key: str) -> dict[str, str]:
    entries = saved.get(key)
    if not isinstance(entries, Mapping) or not all(isinstance(text, str) for text in entries.values()):
        raise InputError(f"its entries under “{key}” are not text.")
    return dict(entries)


def _inputs(document: Document[Any], saved: Any, start: State, coder: Coder) -> dict[str, Any]:
    if not isinstance(saved, Mapping):
        raise InputError("it has no inputs.")
    for name in sorted(saved.keys() ^ document.fields.keys()):
        if name not in document.fields:
            raise InputError(f"the input “{name:.40}” is unknown. If a newer pgnb wrote the file, upgrade.")
        if not document.fields[name].added:
            raise InputError(f"the input “{name}” is missing.")
    values = {
        name: coder(item, saved[name]) if name in saved else item.default for name, item in document.fields.items()
    }
    # A preset's own table knows the Python that makes it.
    return {name: start.inputs[name] if value == start.inputs[name] else value for name, value in values.items()}


def _first_origins(document: Document[Any], values: Mapping[str, Any], start: State) -> dict[str, str]:
    """Version 1 kept no origins. What differs from the preset is the user's, and a table's label tells more."""
    found = {}
    for name, value in values.items():
        example = start.inputs[name]
        if isinstance(value, Rows) and value.origin.removesuffix(", edited") != example.origin:
            found[name] = "typed" if value.origin.startswith("your data") else "file"
        elif value != example and not (isinstance(value, Rows) and value.shares_most_with(example)):
            found[name] = "file" if name == "area_origin" else "typed"  # that label came with a calibration's area
    return found
