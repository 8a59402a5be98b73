"""A laboratory's own instruments, entered once: their records, and the file that keeps them."""

from pgnb.laboratory._balance import Balance
from pgnb.laboratory._file import FORMAT as FORMAT
from pgnb.laboratory._file import Laboratory, read, write
from pgnb.laboratory._piston import PistonCylinder
from pgnb.laboratory._record import Record as Record
from pgnb.laboratory._records import ESTIMATED_GRAVITY as ESTIMATED_GRAVITY
from pgnb.laboratory._records import TYPES as TYPES
from pgnb.laboratory._records import Device, MassSet, Site
from pgnb.laboratory._records import record_from as record_from

__all__ = ["Balance", "Device", "Laboratory", "MassSet", "PistonCylinder", "Site", "read", "write"]
