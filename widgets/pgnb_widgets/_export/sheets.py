"""A document's results as CSV and xlsx."""

import re
from collections.abc import Sequence
from typing import Any

from pgnb import __version__
from pgnb.tables import template, to_csv, to_xlsx
from pgnb_widgets._export.contents import input_rows, tables_in_use, views
from pgnb_widgets._model.content import Sheet
from pgnb_widgets._model.document import Document


def _figure(cell: str) -> Any:
    """A cell that holds just a number goes in a spreadsheet as one."""
    plain = cell.replace("−", "-")
    return float(plain) if re.fullmatch(r"[-+]?\d+(\.\d+)?", plain) else cell


def sheets(document: Document[Any]) -> dict[str, list[Sequence[Any]]]:
    """The result, each budget at full precision, the inputs and the tabs' tables."""
    case = document.current()
    result: list[Sequence[Any]] = [[f"{document.title}, pgnb {__version__}" + ", from simulated data" * case.simulated]]
    result.append(["quantity", "value", "u", "U", "unit", "k", "effective dof", "coverage"])
    book = {"Result": result}
    for outcome in case.outcomes():
        b = outcome.budget
        result.append(
            [
                outcome.name,
                outcome.level(b.value),
                outcome.size(b.u),
                outcome.size(b.expanded),
                outcome.unit,
                b.k,
                b.dof,
                b.coverage,
            ]
        )
        lines: list[Sequence[Any]] = [
            [
                "input",
                "value",
                "u",
                "unit",
                "distribution",
                "type",
                "dof",
                "source",
                "sensitivity (SI)",
                f"contribution ({outcome.unit or '1'})",
            ]
        ]
        for row in b.rows:
            x = row.input
            lines.append(
                [
                    row.name,
                    x.value,
                    x.u,
                    x.unit,
                    x.distribution,
                    x.kind,
                    x.dof,
                    x.source,
                    row.sensitivity,
                    outcome.size(row.contribution),
                ]
            )
        lines += [
            [f"covariance term of {p} and {q}", outcome.size(outcome.size(term)), "", f"({outcome.unit or '1'})²"]
            for (p, q), term in b.covariances.items()
        ]
        book[f"Budget {len(book)} {outcome.name}"] = lines
    result += [list(figure) for figure in case.headline.figures] + [[warning] for warning in document.warnings]
    book["Inputs"] = [("input", "value", "unit", "origin"), *input_rows(document)]
    for item in (item for items in views(case).values() for item in items if isinstance(item, Sheet)):
        book.setdefault("Tables", []).extend(
            [[item.title], item.header, *([row[0], *map(_figure, row[1:])] for row in item.rows), []]
        )
    return book


def csv(document: Document[Any]) -> bytes:
    return to_csv(row for name, rows in sheets(document).items() for row in ([f"# {name}"], *rows, []))


def xlsx(document: Document[Any]) -> bytes:
    data = {name: template(rows.layout, rows, rows.origin) for name, rows in tables_in_use(document).items()}
    return to_xlsx(sheets(document) | {f"Data {name}": rows for name, rows in data.items()})
