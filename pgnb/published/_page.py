"""What `pgnb validate` prints."""

from collections import Counter

from pgnb.published._data import CITATIONS
from pgnb.published._validation import validate

_PAGE = """\
# Validation against the papers

`pgnb validate --markdown` writes this page, and a test keeps it current. {summary}

The tolerance is half a unit of the last printed digit. A reason excuses a difference only within a stated bound, so
a fault in pgnb shows as unexplained and makes the command fail. Most differences are no fault of the authors: they
come from rounding or from unpublished points, and some may come from the extracted text that pgnb was checked against.

These cannot be recomputed, because their inputs are not printed: the figures' data, the analytical b₁ of Bowers and
Olson, and the mean areas and scatter of Welch et al.\
"""


def print_validation(markdown: bool) -> int:
    """Print every check, and return the exit status of `pgnb validate`."""
    checks = validate()
    counts = Counter(check.status for check in checks)
    summary = (
        f"Of {len(checks)} values, {counts['agrees']} agree, {counts['differs']} differ for a known reason "
        f"and {counts['unexplained']} are unexplained."
    )
    line = "| {} | {} | {} | {} | {} |" if markdown else "{:<66} {:>10} {:>12} {:>9}  {}"
    if markdown:
        print(_PAGE.format(summary=summary))
    for paper, citation in CITATIONS.items():
        print(f"\n## {paper.capitalize()}\n\n{citation}.\n" if markdown else f"\n{citation}")
        print(
            line.format("quantity", "printed", "computed", "tolerance", "status") + "\n|---|--:|--:|--:|---|" * markdown
        )
        for check in (check for check in checks if check.paper == paper):
            digits = len(check.printed.partition("e")[0].replace(".", "").lstrip("-0")) + 2
            status = f"differs: {check.reason}" if check.status == "differs" else check.status
            print(
                line.format(
                    check.quantity, check.printed, f"{check.computed:.{digits}g}", f"{check.tolerance:g}", status
                )
            )
    if not markdown:
        print(f"\n{summary}")
    return 1 if counts["unexplained"] else 0
