"""What a user has said of earlier sheets, so that a like one is read the same way. docs/saving.md has the format."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from pgnb import InputError, tables
from pgnb.tables import Choices, Reading, Role


@dataclass(frozen=True)
class Habit:
    """`size` is the number of rows that the sheet had. `titles` has the first cell of each row that it tells apart."""

    choices: Choices
    decimal: str
    sheet: str
    size: int
    titles: Mapping[int, str]

    def for_sheet(self, reading: Reading) -> Choices:
        """A row is known by its title. Without one it is known by its number, if the sheet is as long as the last."""
        numbers = {title: number for number, title in row_titles(reading).items()}

        def moved(said: Mapping[int, str], fixed: tuple[str, ...] = ()) -> dict[int, str]:
            found = {}
            for number, text in said.items():
                if self.titles.get(number) in numbers:
                    found[numbers[self.titles[number]]] = text
                elif reading.size == self.size or text in fixed:
                    found[number] = text
            return found

        return replace(self.choices, rows=moved(self.choices.rows, ("headings",)), starts=moved(self.choices.starts))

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
    """Sheets are alike if the reader finds the same headings in them, before the user has said anything."""
    return json.dumps([heading.casefold()[:60] for heading in reading.headings], ensure_ascii=False)


def row_titles(reading: Reading) -> dict[int, str]:
    """The first cell of each row of the first page, where it is no number and no other row has it."""
    firsts = {line.number: next(filter(None, line.cells), "") for line in reading.lines}
    times = Counter(firsts.values())
    return {number: text for number, text in firsts.items() if text and times[text] == 1 and not _is_number(text)}


def _is_number(text: str) -> bool:
    try:
        tables.parse_quantity(text)
    except InputError:
        return False
    return True
