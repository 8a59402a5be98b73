"""Each paper's printed values, recomputed: one module for each paper."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    quantity: str
    printed: str
    computed: float
    reason: str = ""
    gives: str = ""  # the value to expect, worked out apart from pgnb; most are in data/worked.csv instead
    accuracy: float = 0.0  # relative, where pgnb claims less than the digits of an independent reference
