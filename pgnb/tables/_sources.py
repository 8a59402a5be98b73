"""A file's column, once it is known what it holds."""

from dataclasses import dataclass

from pgnb.tables._forms import Wanted
from pgnb.tables._glossary import meaning


@dataclass(frozen=True)
class Source:
    """Where a layout's column is in the file."""

    column: Wanted
    index: int
    label: str
    unit: str
    unit_given: bool = False
    diameter: bool = False
    cube_root: bool = False
    k: float = 1.0  # the coverage factor that the heading of an uncertainty states
    chosen: bool = False  # by the user, and not by its heading
    score: float = 2.0  # how well the heading names it
    way: str = ""  # one of `WAYS`
    data_set: str | None = None  # that of a column side by side with others, once it is known

    @property
    def place(self) -> str:
        return place(self.index, self.label)

    def says(self, *words: str) -> bool:
        """Whether the heading has one of these words of the glossary."""
        return not meaning(self.label[:120]).isdisjoint(words)


def place(index: int, label: str) -> str:
    return f"column {index + 1}" + (f" (“{label[:60]}”)" if label else "")


def either(sources: list[Source]) -> str:
    """The message for columns of which only one can be taken."""
    both = " and ".join(source.place.removeprefix("column ") for source in sources[:4])
    return f"Columns {both} could each be the {sources[0].column.label}. Choose one."
