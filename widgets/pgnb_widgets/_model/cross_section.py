"""A drawing of an uneven gap, which the gap calculator and the Heydemann-Welch fitter share."""

import numpy as np

from pgnb import roundness
from pgnb_widgets._model.content import BLUE, SLATE, STEEL, Plot, Series


def cross_section(eccentricity: float, ovality: float) -> Plot:
    angle = np.linspace(0, 2 * np.pi, 91)
    x, y = np.cos(angle), np.sin(angle)
    bore = 1 + roundness.gap(angle=angle, mean_gap=1e-6, ovality=ovality) * 0.25e6
    series = [
        Series(bore * x, bore * y, "bore", BLUE),
        Series(x - 0.25 * eccentricity, y, "piston", SLATE, "band"),
        Series(x - 0.25 * eccentricity, y, "", SLATE),
    ]
    wall = Series(
        np.concatenate([1.55 * x, (bore * x)[::-1]]),
        np.concatenate([1.55 * y, (bore * y)[::-1]]),
        "cylinder",
        STEEL,
        "band",
    )
    return Plot("Cross-section, with the gap much enlarged", "", "", [wall, *series])
