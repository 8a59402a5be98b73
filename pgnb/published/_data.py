"""The papers' citations and tables."""

import csv
from functools import cache
from importlib.resources import files

import numpy as np

from pgnb import _checks as check
from pgnb.tables._layouts import Table
from pgnb.tables._units import SHOWN

CITATIONS = {
    "bowers": "Bowers and Olson, “A capacitive probe for measuring the clearance between the piston and the cylinder "
    "of a gas piston gauge”, Rev. Sci. Instrum. (2010), doi:10.1063/1.3310092",
    "jain": "Jain, Cen, Bowers and Schmidt, “A Double-Primary Dead-Weight Tester for Pressures (35-175) kPa in Gage "
    "Mode”, J. Res. NIST 108(1) (2003)",
    "thakur": "Thakur, Yadav and Kumar, “Establishment of air piston gauge as primary pressure standard at "
    "CSIR-National Physical Laboratory India”",
    "vijayakumar": "Vijayakumar, Prakash and Sharma, “Establishment of a force balanced piston gauge for very low "
    "gauge and absolute pressure measurements at NPL, India”",
    "welch": "Welch, Edsinger, Bean and Ehrlich, “The Reduction of Uncertainties for Absolute Piston Gage Pressure "
    "Measurements in the Atmospheric Pressure Range”, J. Res. NIST (1989)",
}
FPG_BUDGETS = ("area", "theoretical_absolute", "theoretical_gauge", "comparison_absolute", "comparison_gauge")
NAMES = ("bowers_1", "bowers_2", "jain_1", "jain_2", "thakur_1", "welch_2", *(f"fpg_{name}" for name in FPG_BUDGETS))
_TEXT = ("gauge", "name", "unit", "distribution", "part", "kind", "role")


@cache
def printed(name: str) -> dict[str, tuple[str, ...]]:
    """A table's cells as the paper prints them, by heading."""
    lines = (files("pgnb.published") / "data" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    headings, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return dict(zip(headings, zip(*rows, strict=True), strict=True))


@cache
def worked() -> dict[str, str]:
    """The values that tools/work_out.py finds without pgnb, by the name of the quantity."""
    return dict(zip(*printed("worked").values(), strict=True))


def table(name: str) -> Table:
    """A paper's table in SI, named by first author and number: "bowers_1", "bowers_2", "jain_1", "jain_2",
    "thakur_1" and "welch_2". The budgets of Vijayakumar et al. are "fpg_area", "fpg_theoretical_absolute",
    "fpg_theoretical_gauge", "fpg_comparison_absolute" and "fpg_comparison_gauge".

    >>> len(table("jain_1")["fall_rate"])
    49
    """
    check.one_of("name of the table", name, NAMES)
    result: Table = {}
    for heading, cells in printed(name).items():
        key, _, unit = heading.removesuffix(")").partition(" (")
        key = key.replace(" ", "_")
        result[key] = np.array(cells, dtype=object) if key in _TEXT else SHOWN[unit].to_si(np.array(cells, dtype=float))
    if name == "jain_1":
        result["fall_rate"] = result.pop("fall_rate_cube_root") ** 3
    return result
