"""The shapes of a piston and its bore, as drawn or as measured, and the gap that they form."""

from pgnb.geometry._join import Joined, join
from pgnb.geometry._join import Residuals as Residuals
from pgnb.geometry._profile import LEAST_GAP as LEAST_GAP
from pgnb.geometry._profile import Gap, Profile, engage
from pgnb.geometry._profile import checked_gap as checked_gap

__all__ = ["Gap", "Joined", "Profile", "engage", "join"]
