"""What a user has said of a sheet, in place of the reader's guesses."""

from collections.abc import Mapping
from dataclasses import dataclass, field

ROW_KINDS = ("data", "aside", "headings")
WAYS = ("", "up", "down", "alternating")


@dataclass(frozen=True)
class Role:
    """What a column is. None and an empty unit or way leave the guess as it is; an empty `name` is no role at all.

    `way` is "up" or "down" for a series of readings, and "alternating" for numbers of series whose odd ones rise.
    """

    name: str | None = None
    unit: str = ""
    way: str = ""
    data_set: str | None = None


@dataclass(frozen=True)
class Choices:
    """Columns go by their index from 0, and rows by their number in the file.

    `rows` has one of `ROW_KINDS`. `starts` has the name of the data set that begins at a row.
    """

    columns: Mapping[int, Role] = field(default_factory=dict)
    rows: Mapping[int, str] = field(default_factory=dict)
    starts: Mapping[int, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.columns or self.rows or self.starts)
