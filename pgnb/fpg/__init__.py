"""The force-balanced piston gauge, after Vijayakumar, Prakash and Sharma."""

from pgnb.fpg._budgets import QUANTITIES as QUANTITIES
from pgnb.fpg._budgets import Evaluation, evaluate
from pgnb.fpg._budgets import cell_of as cell_of
from pgnb.fpg._equations import area, mercury_vapour_pressure, pressure
from pgnb.fpg._readings import Comparison, compare

__all__ = ["Comparison", "Evaluation", "area", "compare", "evaluate", "mercury_vapour_pressure", "pressure"]
