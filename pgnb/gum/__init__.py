"""Measurement uncertainty by the GUM (JCGM 100) and its Monte Carlo supplement (JCGM 101)."""

from pgnb.gum._budget import Budget, Row, budget, budget_of, coverage_factor
from pgnb.gum._budget import shares_by_origin as shares_by_origin
from pgnb.gum._equation import FUNCTIONS as FUNCTIONS
from pgnb.gum._equation import Equation
from pgnb.gum._equation import plain_name as plain_name
from pgnb.gum._fit import Fit, fit
from pgnb.gum._inputs import Input
from pgnb.gum._model import evaluate as evaluate
from pgnb.gum._monte_carlo import BLOCK as BLOCK
from pgnb.gum._monte_carlo import MonteCarlo, monte_carlo
from pgnb.gum._rounding import Q, concise, rounded
from pgnb.gum._sources import Origin as Origin
from pgnb.gum._sources import Traced as Traced
from pgnb.gum._sources import id_of as id_of
from pgnb.gum._sources import stated as stated_source  # noqa: F401
from pgnb.gum._validation import Validation, validate

__all__ = [
    "Budget",
    "Equation",
    "Fit",
    "Input",
    "MonteCarlo",
    "Q",
    "Row",
    "Validation",
    "budget",
    "budget_of",
    "concise",
    "coverage_factor",
    "fit",
    "monte_carlo",
    "rounded",
    "validate",
]
