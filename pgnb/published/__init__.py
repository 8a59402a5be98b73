"""The five source papers: their tables and constants, and pgnb's results checked against them."""

from pgnb.published import _constants
from pgnb.published._constants import JAIN_ASSEMBLY, JAIN_CLOSING_LINE, JAIN_D, welch_budget
from pgnb.published._data import CITATIONS, table
from pgnb.published._excess import Excess as Excess
from pgnb.published._excess import bowers_excess
from pgnb.published._page import print_validation as print_validation
from pgnb.published._simulated import REFERENCE as REFERENCE
from pgnb.published._simulated import simulated
from pgnb.published._validation import Check, validate
from pgnb.published._validation import checks as checks

constants = _constants

__all__ = [
    "CITATIONS",
    "JAIN_ASSEMBLY",
    "JAIN_CLOSING_LINE",
    "JAIN_D",
    "Check",
    "bowers_excess",
    "simulated",
    "table",
    "validate",
    "welch_budget",
]
