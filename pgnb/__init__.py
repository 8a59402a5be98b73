"""Piston-gauge metrology: the physics core. All quantities are in SI units, and temperatures in kelvin."""

from pgnb import _stored as stored  # noqa: F401
from pgnb._checks import InputError, RangeWarning

__version__ = "0.1.0"
__all__ = ["InputError", "RangeWarning", "__version__"]
