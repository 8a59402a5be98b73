"""The area that each reading of a calibration gives."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pgnb._checks import Array
from pgnb._result import Result, hidden, unit
from pgnb.calibration._common import Common
from pgnb.calibration._fit import AreaFit, fit_area


@dataclass(frozen=True, eq=False)
class Areas(Result):
    """The area from each reading, at the reference temperature, with the errors that they have in common."""

    pressure: Array = unit("Pa")
    area: Array = unit("m²")
    common: Common = hidden()
    used: NDArray[np.bool_] | None = hidden(default=None)

    @property
    def reference_temperature(self) -> float | None:
        """The temperature at which the areas hold."""
        return getattr(self.common, "temperature", None)

    def fit(self, *, degree: int = 1) -> AreaFit:
        """`fit_area` of the readings in use, with their common errors."""
        return fit_area(pressure=self.pressure, area=self.area, degree=degree, common=self.common, used=self.used)
