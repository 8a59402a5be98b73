"""Tables in which each row has its own unit: the inputs of an equation, and the rows of a budget."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pgnb import _checks as check
from pgnb._checks import InputError
from pgnb.gum import Input
from pgnb.gum._equation import plain_name
from pgnb.gum._inputs import HALF_WIDTH
from pgnb.tables._layouts import Table, as_table
from pgnb.tables._numbers import parse_list
from pgnb.tables._units import likeliest, to_coherent
from pgnb.tables._zeros import names_a_difference

_SHARES = {"% of value": 1e-2, "ppm of value": 1e-6}
_MARKED = {("Pa", "gauge"): "Pa (gauge)", ("Pa", "absolute"): "Pa (abs)", ("Pa", "difference"): "Pa (diff)"}
_MARKED |= {("K", "difference"): "ΔK"}


def rows_in_si(table: Table) -> Table:
    """The same rows with each one's unit made coherent SI. Any other table is returned as it is.

    A unit keeps its mark of gauge or absolute pressure, or of a difference. What it left unsaid comes as a warning.
    """
    if "unit" not in table or "u" not in table:
        return table
    result = {name: column.copy() for name, column in table.items()}
    for row, unit in enumerate(table["unit"]):
        try:
            own = likeliest(unit)
            scale = to_coherent(own)
            if "numbers" in table and table["basis" if "basis" in table else "unit"][row] in ("limits", "readings"):
                result["numbers"][row] = " ".join(repr(scale.to_si(x)) for x in parse_list(table["numbers"][row]))
        except InputError as error:
            raise InputError(f"Row “{table['name'][row]}”: {str(error).rstrip('.')}.") from None
        name = plain_name(table["name"][row])
        if scale.note:
            check.warn(f"Row “{name}”: {scale.note}", UserWarning)
        if scale.offset and names_a_difference(name):
            check.warn(
                f"Row “{name}”: {unit.strip()} is taken as a temperature. For a difference, write Δ°F.", UserWarning
            )
        result["unit"][row] = _MARKED.get((scale.si, own.mark), scale.si)
        if "value" in table:
            result["value"][row] = scale.to_si(float(table["value"][row]))
        if "basis" not in table or table["basis"][row] not in _SHARES:
            result["u"][row] = float(table["u"][row]) * scale.factor
        elif scale.offset:  # a share of the value in °F is not that share of the value in °C
            share = float(table["u"][row]) * _SHARES[table["basis"][row]]
            result["basis"][row], result["u"][row] = "standard u", share * abs(table["value"][row]) * scale.factor
        if "sensitivity" in table:
            result["sensitivity"][row] = float(table["sensitivity"][row]) / scale.factor
    return result


def to_inputs(table: Mapping[str, Any]) -> dict[str, Input]:
    """The rows of a table in the layout "inputs" as inputs for `gum.budget`, in coherent SI units (°C is one).

    The column "basis" says what "u" is: a standard uncertainty, a ± limit, U with its "k", or a share of the value.
    For "limits" and "readings" the value and u come from the text in "numbers". A row that is not "used" has no u.

    >>> to_inputs({"name": ["A"], "value": [5], "u": [2], "unit": ["mm"], "basis": ["% of value"]})["A"].u
    0.0001
    """
    rows = rows_in_si(as_table("inputs", table))
    inputs: dict[str, Input] = {}
    for cells in zip(*rows.values(), strict=True):
        row = dict(zip(rows, cells, strict=True))
        name = plain_name(row["name"])
        try:
            if name in inputs:
                raise InputError("Another row has this name.")
            item = _input(row)
        except InputError as error:
            raise InputError(f"Row “{name}”: {error}") from None
        inputs[name] = item if row.get("used", True) else replace(item, u=0.0)
    return inputs


def _input(row: dict[str, Any]) -> Input:
    basis, distribution = row.get("basis", "standard u"), row.get("distribution", "normal")
    value, u = float(row["value"]), float(row["u"])
    labels = {"unit": row.get("unit", ""), "source": row.get("source", "")}
    if basis == "readings":
        return Input.from_readings(np.array(parse_list(row.get("numbers", ""))), **labels)
    options = {**labels, "distribution": distribution, "dof": row.get("dof", math.inf)}
    if basis in ("limits", "± limit"):
        check.one_of("distribution between limits", distribution, HALF_WIDTH)
        if basis == "± limit":
            return Input(value, u / HALF_WIDTH[distribution], **options)
        limits = parse_list(row.get("numbers", ""))
        if len(limits) != 2:
            raise InputError("Type the lower and the upper limit under “limits or readings”, such as 9 11.")
        return Input.from_limits(*limits, **options)
    if basis == "U with k":
        return Input.from_certificate(value, u, row.get("k", 2.0), **options)
    if basis in _SHARES:
        return Input.from_relative(value, u * _SHARES[basis], **options)
    return Input(value, u, **options)
