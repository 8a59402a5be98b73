"""The pressure calculator: when each input is in use."""

from typing import Any

LOADING = "Loading table"


def weighed(p: Any) -> bool:
    return p.weights == "masses"


def marked(p: Any) -> bool:
    return p.weights == "marked"


def gauge_mode(p: Any) -> bool:
    return p.pressure_kind == "gauge"


def oil(p: Any) -> bool:
    return p.fluid == "oil"


def estimated(p: Any) -> bool:
    return p.gravity_from == "estimated"


def total(p: Any) -> bool:
    return weighed(p) and p.load_from == "total"


def mass_set(p: Any) -> bool:
    return weighed(p) and (p.load_from != "total" or p.view == LOADING)


def choosing(p: Any) -> bool:
    return weighed(p) and (p.load_from == "target" or p.view == LOADING)


def trimming(p: Any) -> bool:
    return choosing(p) and p.strategy == "trim"


def piston(p: Any) -> bool:
    return mass_set(p) and p.piston_apart


def piston_weighs(p: Any) -> bool:
    return piston(p) and p.piston_mass != 0


def u_mass(p: Any) -> bool:
    if not weighed(p):
        return False
    trim = trimming(p) or (p.load_from == "pieces" and p.trim)
    return total(p) or trim or "u_mass" not in p.mass_set or (piston_weighs(p) and "u_piston_mass" not in vars(p))
