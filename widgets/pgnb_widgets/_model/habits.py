"""What a user has said of earlier sheets, so that a like one is read the same way. docs/saving.md has the format."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from itertools import takewhile
from typing import Any

from pgnb import InputError, tables
from pgnb.tables import Choices, Reading, Role

_PRESSURE_UNIT = re.compile(r"[hkm]?(pa|bar|psi|torr)[ag]?|(in|mm|cm)(hg|h2o|wc|ws)")


@dataclass(frozen=True)
class Habit:
    """`size` is the number of rows that the sheet had. `titles` are as `row_titles` gives them."""

    choices: Choices
    decimal: str
    sheet: str
    size: int
    titles: Mapping[int, str]

    def for_sheet(self, reading: Reading) -> Choices:
        """A row is known again by its title. A row of numbers that was set aside is not: it was one gauge's slip.

        Where a data set begins, and that a row is data, also hold by number if the sheet is as long as the last.
        """
        numbers = {title: number for number, title in row_titles(reading).items()}

        def moved(said: Mapping[int, str], by_title_only: tuple[str, ...] = ()) -> dict[int, str]:
            found = {}
            for number, text in said.items():
                if self.titles.get(number) in numbers:
                    found[numbers[self.titles[number]]] = text
                elif reading.size == self.size and text not in by_title_only:
                    found[number] = text
            return found

        rows = moved(self.choices.rows, ("aside", "headings"))
        return replace(self.choices, rows=rows, starts=moved(self.choices.starts))

    def to_data(self) -> dict[str, Any]:
        columns = {index: asdict(role) for index, role in self.choices.columns.items()}
        said = {*self.choices.rows, *self.choices.starts}
        data = {"columns": columns, "rows": self.choices.rows, "starts": self.choices.starts}
        data |= {"titles": {number: title for number, title in self.titles.items() if number in said}}
        return dict(json.loads(json.dumps(data | {"decimal": self.decimal, "sheet": self.sheet, "size": self.size})))


def from_data(data: Any) -> Habit | None:
    """None if it is damaged: the sheet is then read afresh, in view of the user."""
    try:
        roles = {int(index): Role(**role) for index, role in data["columns"].items()}
        rows, starts, titles = ({int(n): text for n, text in data[key].items()} for key in ("rows", "starts", "titles"))
        habit = Habit(Choices(roles, rows, starts), data["decimal"], data["sheet"], int(data["size"]), titles)
        texts = [habit.sheet, *starts.values(), *titles.values()]
        texts += [text for role in roles.values() for text in (role.name or "", role.unit, role.data_set or "")]
        known = set(rows.values()) <= set(tables.ROW_KINDS) and {r.way for r in roles.values()} <= set(tables.WAYS)
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        return None
    sound = known and habit.decimal in ("", ".", ",") and min(roles, default=0) >= 0
    return habit if sound and all(isinstance(text, str) for text in texts) else None


def likeness(reading: Reading) -> str:
    """Sheets are alike if the reader finds the same headings in them, and the same units in their titles."""
    above = takewhile(lambda line: line.kind in ("aside", "blank"), reading.lines)
    words = {word.casefold() for line in above for cell in line.cells for word in re.findall(r"[^\W\d_]\w*", cell)}
    units = sorted(word for word in words if _PRESSURE_UNIT.fullmatch(word))
    return json.dumps([*(heading.casefold()[:60] for heading in reading.headings), *units], ensure_ascii=False)


def row_titles(reading: Reading) -> dict[int, str]:
    """What tells rows of the first page from all others: the first cell if it is text, or else all of the row."""
    firsts = {line.number: next(filter(None, line.cells), "") for line in reading.lines}
    times, titles = Counter(firsts.values()), {}
    for line in (line for line in reading.lines if firsts[line.number]):
        first = firsts[line.number]
        is_a_title = line.kind != "data" or sum(map(_is_number, line.cells)) < 2
        alone = times[first] == 1 and not _is_number(first) and is_a_title
        titles[line.number] = first if alone else f"{line.number}: {'|'.join(line.cells)}"[:300]
    return titles


def _is_number(text: str) -> bool:
    try:
        tables.parse_quantity(text)
    except InputError:
        return False
    return True
