"""Piston-gauge metrology: the physics core. All quantities are in SI units, and temperatures in kelvin."""

# What a package's face holds beyond `__all__` is there for the panels, and is no promise.
from pgnb import _checks as checks  # noqa: F401
from pgnb import _stored as stored  # noqa: F401
from pgnb._checks import Array as Array
from pgnb._checks import InputError, RangeWarning
from pgnb._grouping import group as group
from pgnb._lessons import outline as lesson_outline  # noqa: F401
from pgnb._lessons import titles as lesson_titles  # noqa: F401

__version__ = "0.2.1"
__all__ = ["InputError", "RangeWarning", "__version__"]
