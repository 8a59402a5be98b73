"""A gauge's effective area from a reference standard: a manometer (Welch et al.) or another balance."""

from pgnb.calibration._areas import Areas
from pgnb.calibration._common import label as label
from pgnb.calibration._cross_float import air_pressure_for as air_pressure_for
from pgnb.calibration._cross_float import cross_float
from pgnb.calibration._fit import AreaFit, fit_area, normalised_error
from pgnb.calibration._formula import Formula as Formula
from pgnb.calibration._manometer import from_manometer, manometer_area

__all__ = ["AreaFit", "Areas", "cross_float", "fit_area", "from_manometer", "manometer_area", "normalised_error"]
