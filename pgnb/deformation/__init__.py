"""Elastic parts coupled to the flow between them: high pressure, oil, and what a jacket does."""

from pgnb.deformation._assembly import MODELS, Assembly, solve
from pgnb.deformation._coupling import TouchError
from pgnb.deformation._solution import Solution
from pgnb.deformation._studies import (
    DESIGNS,
    BridgeReading,
    Curve,
    Experiment,
    curves,
    simulate_bridge,
    simulate_heydemann_welch,
)

__all__ = [
    "DESIGNS",
    "MODELS",
    "Assembly",
    "BridgeReading",
    "Curve",
    "Experiment",
    "Solution",
    "TouchError",
    "curves",
    "simulate_bridge",
    "simulate_heydemann_welch",
    "solve",
]
