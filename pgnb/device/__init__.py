"""Calibrating a gauge or transducer against reference pressures, after DKD-R 6-1."""

from pgnb.device._calibrate import PRESSURE_UNIT as PRESSURE_UNIT
from pgnb.device._calibrate import calibrate
from pgnb.device._calibration import EFFECTS as EFFECTS
from pgnb.device._calibration import NOT_MEASURED as NOT_MEASURED
from pgnb.device._calibration import Calibration
from pgnb.device._output import BestLine as BestLine
from pgnb.device._output import Characteristic
from pgnb.device._readings import Alternating as Alternating
from pgnb.device._readings import Readings, arrange
from pgnb.device._sequences import MOST_SERIES as MOST_SERIES
from pgnb.device._sequences import SEQUENCES as SEQUENCES
from pgnb.device._simulated import SIMULATED as SIMULATED
from pgnb.device._simulated import simulated as simulated

__all__ = ["Calibration", "Characteristic", "Readings", "arrange", "calibrate"]
