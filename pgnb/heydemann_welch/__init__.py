"""The area of a controlled-clearance gauge by the Heydemann-Welch method.

The control pressure squeezes the cylinder from a jacket, as is usual, or swells the piston, as in the gauge of
Jain et al. Pressures are above ambient. The coefficients b are of areas, twice those of radii.
"""

from pgnb.heydemann_welch._areas import DESIGNS as DESIGNS
from pgnb.heydemann_welch._areas import Assembly, Characterisation, characterise
from pgnb.heydemann_welch._fit import ClosingLine, FallRateFit, fit
from pgnb.heydemann_welch._fit import mean_d as mean_d

__all__ = ["Assembly", "Characterisation", "ClosingLine", "FallRateFit", "characterise", "fit"]
