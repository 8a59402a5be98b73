"""Elastic parts coupled to the flow between them: high pressure, oil, and what a jacket does."""

from pgnb.deformation._assembly import MODELS as MODELS
from pgnb.deformation._assembly import Assembly, solve
from pgnb.deformation._coupling import TouchError
from pgnb.deformation._solution import Solution
from pgnb.deformation._studies import DESIGNS as DESIGNS
from pgnb.deformation._studies import BridgeReading as BridgeReading
from pgnb.deformation._studies import Curve as Curve
from pgnb.deformation._studies import Experiment as Experiment
from pgnb.deformation._studies import curves, simulate_bridge, simulate_heydemann_welch

__all__ = [
    "Assembly",
    "Solution",
    "TouchError",
    "curves",
    "simulate_bridge",
    "simulate_heydemann_welch",
    "solve",
]
