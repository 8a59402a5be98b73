"""Effective area from dimensions, by rarefied gas dynamics (Thakur, Yadav and Kumar) or viscous flow (Dadson)."""

from pgnb.rgd._coefficient import poiseuille_coefficient
from pgnb.rgd._solve import Solution, solve
from pgnb.rgd._studies import area_map, bore_change_for, budget, trace_areas
from pgnb.rgd._studies import thinned as thinned
from pgnb.rgd._velocity import VelocityProfile as VelocityProfile
from pgnb.rgd._velocity import velocity_profile

__all__ = [
    "Solution",
    "area_map",
    "bore_change_for",
    "budget",
    "poiseuille_coefficient",
    "solve",
    "trace_areas",
    "velocity_profile",
]
