"""Finding a table's header."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from pgnb._checks import InputError
from pgnb.tables._forms import SERIES, Wanted
from pgnb.tables._glossary import meaning
from pgnb.tables._grid import SAMPLE, WIDE_FIELD, Grid, is_number
from pgnb.tables._headings import WHOLE, might_name, name_score
from pgnb.tables._labels import INSTRUMENT, is_only_series, stage

MOST_COLUMNS = 200
PLACEHOLDER = re.compile(r"(?i)n/?a|n\.a\.|nan|null|none|missing|err(or)?|[-–—?*]|[-+]?inf|#[A-Z][A-Z/0!?]+")
RULE = re.compile(r"[-=_*+|:~`─━\s]*")
_NARROW = str.maketrans("（）［］【】", "()[][]")
_BARE = re.compile(r"[-+−]?[\d.,]+([eE][-+]?\d+)?")
_SERIAL = re.compile(r"(?i)(serial|s/?n|tag)\b[\w .]{0,8}$")


@dataclass
class Header:
    """`rows` are the header's, from the grid's `lines`; `main` has the names. Data begins at row `start`."""

    rows: list[list[str]]
    main: int
    start: int
    width: int
    lines: list[int]

    def cells(self, index: int) -> list[str]:
        """A cell that is merged over several rows counts once."""
        cells = [row[index] if index < len(row) and row[index] != "-" else "" for row in self.rows]
        once = [cell if cell not in cells[:place] else "" for place, cell in enumerate(cells)]
        if cells and cells[self.main] and not once[self.main]:
            once[cells.index(cells[self.main])], once[self.main] = "", cells[self.main]
        return once

    def label(self, index: int) -> str:
        return " ".join(filter(None, self.cells(index)))

    def texts(self, index: int) -> list[str]:
        """The ways to read a column's heading, fullest first."""
        cells = self.cells(index)
        spans = [cells, cells[self.main :], cells[self.main : self.main + 1]]
        return list(dict.fromkeys(" ".join(filter(None, span)) for span in spans))


def _text(cell: Any) -> str:
    return " ".join((f"{cell:.15g}" if isinstance(cell, float) else str(cell)).translate(_NARROW).split())


def _written(row: list[Any]) -> list[str]:
    """The cells that hold something, within the columns that are read."""
    return [text for cell in row[:MOST_COLUMNS] if cell != "" and (text := _text(cell))]


def _heading_cells(grid: Grid, index: int, model: int | None) -> list[str]:
    """A row as headings. Where spaces mark the columns, they are matched to those of the data row `model`."""
    if not grid.lines:
        cells = [_text(cell) for cell in grid.rows[index][:MOST_COLUMNS]]
        return [re.sub(r"^(#+|//)\s*(?=\S)", "", cell) for cell in cells[:1]] + cells[1:]
    line = re.sub(r"^\s*(#+|%|//|!)", lambda mark: " " * len(mark[0]), grid.lines[index][:2000].expandtabs())
    patterns = (WIDE_FIELD, r'"[^"]*"|\S+(?:\s+(?:[(\[]\S*|/ \S+))*', r"\S.*?[)\]](?=\s|$)|\S.*")
    options = [list(re.finditer(pattern, line)) for pattern in patterns]
    if model is None:
        return [found[0].strip('"') for found in next((o for o in options[::2] if len(o) > 1), options[1])]
    width = len(grid.rows[model])
    for option in options:
        if len(option) == width:
            return [found[0].strip('"') for found in option]
    data, spans, at = grid.lines[model].expandtabs(), [], 0
    for cell in grid.rows[model]:
        start = max(data.find(cell.partition(" ")[0], at), at)
        spans.append((start, at := start + len(cell)))
    cells = [""] * width
    near = range(min(width, MOST_COLUMNS + 1))  # the last stands for all that are not read
    for found in options[0] if len(options[0]) > 1 else options[1]:
        nearest = max(near, key=lambda i: min(spans[i][1], found.end()) - max(spans[i][0], found.start()))
        cells[nearest] = f"{cells[nearest]} {found[0].strip(chr(34))}".strip()
    return cells


def _named(columns: tuple[Wanted, ...], asked: Mapping[str, Any], cells: list[str]) -> list[set[str]]:
    """The columns that each cell of a row might name."""
    wanted = {text.casefold() for text in asked.values() if isinstance(text, str)}
    hits = []
    for cell in cells[:40]:
        possible = [c for c in columns if c.bare] if is_number(cell) else columns if cell else ()
        some = {c.name for c in possible if might_name(c, cell)}
        hits.append(some or {text for text in wanted if re.match(re.escape(text) + r"(\W|_|$)", cell.casefold())})
    return hits


def _is_settings(
    grid: Grid, rows: list[int], counts: Mapping[int, int], usual: int, named: Callable[[int], list[set[str]]]
) -> bool:
    """Whether the first of these rows holds names and values in turn, or heads a short block above the table."""
    cells = _written(grid.rows[rows[0]])
    if len(cells) > 3 and all(is_number(cell) == place % 2 for place, cell in enumerate(cells)):
        return not any(named(rows[0])[1::2])  # unless those are labels, as in "0°"

    def heads(i: int) -> bool:
        texts = _written(grid.rows[i])
        labels = counts[i] < usual and not any(map(_BARE.fullmatch, texts)) and sum(map(bool, named(i))) == len(texts)
        return len(texts) > 1 and (not counts[i] or labels)

    values: list[int] = []
    for place, i in enumerate(rows[1:12], 2):
        if values and heads(i):
            after = sum(1 for j in rows[place : place + 8] if counts[j])
            alike = all(counts[j] == usual for j in values)
            another = named(i) != named(rows[0]) and (sum(map(bool, named(i))) > 1 or not alike)
            return another and len(values) <= min(4, after)
        values += [i] * bool(counts[i])
    return False


def _spread(rows: list[list[str]]) -> list[list[str]]:
    """A heading such as "Reference" or "M1" stands above each of the columns that it was merged over.

    Text files keep it only in the first of them.
    """
    for place, upper in reversed(list(enumerate(rows[:-1]))):
        lower = next((row for row in rows[place + 1 :] if any(map(is_only_series, row))), rows[place + 1])
        names = [cell for cell in lower if cell]
        upper += [""] * (len(lower) - len(upper))
        for i in (i for i in range(1, len(lower)) if lower[i] and lower[i - 1] and upper[i - 1] and not upper[i]):
            left = upper[i - 1]
            of_an_instrument = meaning(left) & {"reference", "test"} or INSTRUMENT.match(left)
            over = of_an_instrument or stage(left)[0] or re.search(f"(?i){SERIES}", left)
            in_groups = over and len(set(names)) < len(names) and "air" not in meaning(lower[i])
            if in_groups or (is_only_series(lower[i]) and is_only_series(lower[i - 1])):
                upper[i] = left
    return rows


def _names_a_block(text: str) -> bool:
    """Whether a lone text under the headings is the title of the rows below it, and no unit."""
    titled = stage(text)[0] or INSTRUMENT.match(text) or re.search(r"(?i)\btemp|\d\d", text) or is_only_series(text)
    return bool(titled) and not re.match(r"[(\[]", text)


def _tells_twins_apart(grid: Grid, lines: list[int], index: int) -> bool:
    """Whether a row beside the headings has different texts, such as serial numbers, at columns headed alike."""
    header = Header([_heading_cells(grid, i, None) for i in lines], 0, 0, 0, lines)
    texts: dict[str, set[str]] = {}
    for column, cell in enumerate(_heading_cells(grid, index, None)):
        if cell and header.label(column):
            texts.setdefault(header.label(column), set()).add(cell)
    return any(len(some) > 1 for some in texts.values())


def find(grid: Grid, columns: tuple[Wanted, ...], asked: Mapping[str, Any], kinds: Mapping[int, str]) -> Header:
    """The header is the row that names most columns, nearest above the data. Failing that, it is above the data.

    `kinds` has what the user says some rows of the grid are: "data", "aside" or "headings".
    """
    written = [[] if kinds.get(i) == "aside" else _written(row) for i, row in enumerate(grid.rows[:SAMPLE])]
    counts = {i: sum(map(is_number, grid.rows[i][:MOST_COLUMNS])) for i, cells in enumerate(written) if cells}
    filled = [i for i in counts if not RULE.fullmatch("".join(written[i]))]
    if not any(counts.values()):
        raise InputError(f"No rows of numbers were found in the file's first {SAMPLE} rows.")
    usual = Counter({n: times * n for n, times in Counter(counts.values()).items()}).most_common(1)[0][0]
    needed = min(2, sum(column.required for column in columns))
    main, most = None, needed - 1
    named = cache(lambda i: _named(columns, asked, _heading_cells(grid, i, None)))
    for place, i in enumerate(filled):
        if (
            kinds.get(i) != "data"
            and (counts[i] < usual or not place)
            and any(counts[j] for j in filled[place + 1 : place + 12])
        ):
            known = min(sum(map(bool, named(i))), len(set().union(*named(i))))
            if known < most or _is_settings(grid, filled[place:], counts, usual, named):
                continue
            nearer = main is not None and known == most and all(counts.get(j, 0) < usual for j in range(main, i + 1))
            if nearer or (known > most and (counts[i] < usual or known > 1)):
                main, most = i, known
    told = [i for i in filled if kinds.get(i) == "headings"]
    main = told[0] if told else main
    below = [i for i in filled if counts[i] and (main is None or i > max([main, *told]))]
    if not below:
        raise InputError("No rows of numbers were found under the headings.")
    shapes = Counter((counts[i], len(grid.rows[i])) for i in below)
    shape = max(shapes, key=lambda s: shapes[s] * s[0])
    model = start = next(i for i in below if (counts[i], len(grid.rows[i])) == shape)

    names = [column for column in columns if column.kind == "text" and column.required and column.empty is None]
    beside = [column for column in columns if column.bare]

    def is_data(i: int) -> bool:
        cells = written[i]
        indented = len(cells) > 1 and not _text(grid.rows[i][0]) and not any(map(_BARE.fullmatch, cells))
        if indented and any(all(might_name(column, cell) for cell in cells) for column in beside):
            return False  # the labels of columns side by side
        wordy = len(cells) > shape[1] or (len(cells) < 2 and not counts[i]) or re.match(r"#\s|#$|//", cells[0])
        units = not any(is_number(cell) and not re.search(r"[^\W\deE]", cell) for cell in cells)
        if any(re.search(r"(?<![\w^/*(-])\d+[.,]\d|^\D+ \d+$", cell) for cell in cells):
            units = False
        if main is not None and not grid.lines:  # nothing stands under the heading of a column of names
            headings = zip(_heading_cells(grid, main, None), map(_text, grid.rows[i]), strict=False)
            if any(cell[:1].isalnum() and name_score(c, text).score >= WHOLE for text, cell in headings for c in names):
                return True
        return not wordy and (not units or all(map(PLACEHOLDER.fullmatch, cells)))

    above = [i for i in filled if i < model]
    if main is None:
        while above and above[-1] == start - 1 and is_data(above[-1]) and len(grid.rows[above[-1]]) == shape[1]:
            start = above.pop()
        under, lines = [], above[-1:]
    else:
        between = [i for i in above if i > main]
        start = next(
            (i for i in between if is_data(i) or (counts[i] and len(grid.rows[i]) > shape[1] and not grid.lines)), model
        )
        under = [i for i in between if i < start and not re.match(r"#\s*\w+\s+\w+\s+\w", _text(grid.rows[i][0]))][:2]
        under = [i for i in under if len(grid.rows[i]) > 1 or re.match(r"[(\[]", _text(grid.rows[i][0]))]
        under = [i for i in under if not (len(written[i]) == 1 and _names_a_block(_text(grid.rows[i][0])))]
        lines = [main]
    while lines and len(lines) < 3 and lines[0] - 1 in filled and not counts[lines[0] - 1]:
        cells = WIDE_FIELD.findall(grid.lines[lines[0] - 1]) if grid.lines else grid.rows[lines[0] - 1]
        texts = [cell for cell in map(_text, cells) if cell]
        under_it = zip(map(_text, cells), map(_text, grid.rows[lines[0]]), strict=False)
        few = len(texts) < 2 and not any(above and is_only_series(text) for above, text in under_it)
        setting = len(texts) == 2 and _SERIAL.match(texts[0]) and re.search(r"\d", texts[1])
        if few or setting or texts[0].endswith(":") or texts[0].startswith("#") or max(map(len, texts)) > 30:
            break
        lines.insert(0, lines[0] - 1)
    for i in (lines[0] - 1, start) if lines and not grid.lines else ():
        is_free = i in filled and i not in kinds and (i < start or not counts[i])
        if is_free and _tells_twins_apart(grid, lines + under, i):
            under, start = [*under, i], max(start, i + 1)
    heading_lines = sorted({*lines, *under, *told} - {i for i, kind in kinds.items() if kind == "data"})
    start = min([max([start, *(i + 1 for i in told)]), *(i for i, kind in kinds.items() if kind == "data")])
    rows = _spread([_heading_cells(grid, i, model)[:MOST_COLUMNS] for i in heading_lines])
    width = max([shape[1], *map(len, rows)])
    named_row = heading_lines.index(lines[-1]) if lines and lines[-1] in heading_lines else 0
    return Header(rows, named_row, start, min(width, MOST_COLUMNS), heading_lines)
