"""Users' files in, results out. This is the only place that parses numbers and units from text."""

from pgnb.tables._account import PAGE as PAGE
from pgnb.tables._account import not_used as not_used
from pgnb.tables._cells import INFINITY as INFINITY
from pgnb.tables._cells import word as word
from pgnb.tables._choices import ROW_KINDS as ROW_KINDS
from pgnb.tables._choices import WAYS as WAYS
from pgnb.tables._choices import Choices as Choices
from pgnb.tables._choices import Role as Role
from pgnb.tables._headings import unbracketed as unbracketed
from pgnb.tables._inputs import rows_in_si as rows_in_si
from pgnb.tables._inputs import to_inputs
from pgnb.tables._labels import stage as stage
from pgnb.tables._layouts import LAYOUTS as LAYOUTS
from pgnb.tables._layouts import Column as Column
from pgnb.tables._layouts import as_table as as_table
from pgnb.tables._layouts import row_count as row_count
from pgnb.tables._mapping import diameter_name as diameter_name
from pgnb.tables._marks import marked as marked
from pgnb.tables._numbers import SUPERSCRIPTS as SUPERSCRIPTS
from pgnb.tables._numbers import parse_list as parse_list
from pgnb.tables._numbers import parse_number
from pgnb.tables._numbers import parse_quantity as parse_quantity
from pgnb.tables._reader import MOST_BYTES as MOST_BYTES
from pgnb.tables._reader import inspect as inspect
from pgnb.tables._reader import read
from pgnb.tables._reading import Reading as Reading
from pgnb.tables._result_unit import natural_unit as natural_unit
from pgnb.tables._result_unit import result_unit as result_unit
from pgnb.tables._units import SHOWN as SHOWN
from pgnb.tables._units import Scale as Scale
from pgnb.tables._units import coherent as coherent
from pgnb.tables._units import convert
from pgnb.tables._units import scale as scale
from pgnb.tables._units import typed_value as typed_value
from pgnb.tables._writer import template as template
from pgnb.tables._writer import to_csv as to_csv
from pgnb.tables._writer import to_xlsx as to_xlsx
from pgnb.tables._writer import write

__all__ = ["convert", "parse_number", "read", "to_inputs", "write"]
