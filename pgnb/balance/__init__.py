"""The pressure that a load generates on a pressure balance, its corrections and its budget."""

from pgnb.balance._equation import STANDARD_GRAVITY as STANDARD_GRAVITY
from pgnb.balance._equation import local_gravity, true_mass
from pgnb.balance._generate import Generated, generate
from pgnb.balance._generate import label as label
from pgnb.balance._pressure import pressure
from pgnb.balance._setup import ALL_CORRECTIONS as ALL_CORRECTIONS
from pgnb.balance._setup import CORRECTIONS, Setup

__all__ = ["CORRECTIONS", "Generated", "Setup", "generate", "local_gravity", "pressure", "true_mass"]
