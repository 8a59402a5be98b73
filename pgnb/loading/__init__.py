"""Mass sets: which pieces to load for a target pressure, and what named pieces give."""

from pgnb.loading._choose import MOST_TARGETS as MOST_TARGETS
from pgnb.loading._choose import STRATEGIES as STRATEGIES
from pgnb.loading._choose import Load, choose, table
from pgnb.loading._choose import Step as Step
from pgnb.loading._masses import MOST_PIECES as MOST_PIECES
from pgnb.loading._masses import TRIM_DENSITY as TRIM_DENSITY
from pgnb.loading._masses import Box as Box
from pgnb.loading._masses import Masses, generate
from pgnb.loading._tester import Marked as Marked
from pgnb.loading._tester import Tester

__all__ = ["Load", "Masses", "Tester", "choose", "generate", "table"]
