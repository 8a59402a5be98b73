"""What `pgnb validate` prints."""

from collections import Counter
from math import floor, log10
from textwrap import fill

from pgnb.published._data import CITATIONS
from pgnb.published._excess import bowers_excess
from pgnb.published._references import REFERENCES
from pgnb.published._validation import Check, validate

_PAGE = """\
# Validation

`pgnb validate --markdown` writes this page, and a test keeps it current. {summary}

**The papers' values** are in the first five tables. A value agrees if it is within half a unit of the last printed
digit. Most differences are no fault of the authors: they come from rounding or from unpublished points, and some may
come from the extracted text that pgnb was checked against. A reason alone excuses nothing. Wherever a value differs,
or is printed with few digits, "expected" gives it as worked out from the paper's inputs without pgnb. pgnb must meet
that to half a unit of its last digit, or the value is unexplained and the command fails.

**The independent references** follow. They come from none of the five papers, and cover constants and equations that
the papers' values leave untouched. Their tolerance is half a unit of the last digit, or the accuracy that pgnb states.
`tools/work_out.py` makes most of them, and most of the expected values, without importing pgnb.

## What this cannot detect

- A wrong model. The values that are worked out again use the same equations and constants as pgnb, so they find a
  slip in the code but not a misread source. No real gauge's calibration is checked from its readings to its result.
- An error within the tolerance. A gas's density is held to 0.02 % at 10 MPa and 0.2 % at 100 MPa, so the smaller virial
  coefficients could be wrong by a tenth or more. So could constants that only steer a solver, such as its mesh.
- A fault away from the cases below: in another option, regime or default, or in a limit or a warning.
- A fault in a result that no line shows. Among uncertainties, those are the errors common to a cross-float or to
  manometer readings, the scatter of closing pressures, u of a line of capacitances, partly correlated masses, weighted
  fits of area, and the tests of significance and of curvature.
- A fault in a part that no line runs: units, the reading and saving of files, the choice of masses, measured profiles,
  the calibration of devices, decision rules and their risks, deformation coupled to the flow, and the panels. These
  are left to the test suite.
- An error in what the papers print no inputs for: the figures' data, the analytical b₁ of Bowers and Olson, and the
  mean areas and scatter of Welch et al.

`python -m tools.mutate` alters each constant and operator of the physics in turn, and lists those that go unnoticed.\
"""

_EXCESS = """\
Bowers and Olson measure more distortion than elasticity gives. Their elasticity puts the gap at half the pressure,
which is right for the area. But capacitance averages along the length, and there a gas stands at two thirds of the
pressure or more. "Coupled" is `deformation.simulate_bridge` with viscous nitrogen at the two pressures of Table I, and
with the outer radii that the paper's analytical b₁ implies. Nothing is fitted to the change of capacitance. The values
are of b_h, in ppm/MPa. u is the printed u(b₁), and a deviation is the measured value less the model's, over u.\
"""


def print_validation(markdown: bool) -> int:
    """Print every check, and return the exit status of `pgnb validate`."""
    checks = validate()
    papers = Counter(check.status for check in checks if check.paper in CITATIONS)
    others = Counter(check.status for check in checks if check.paper not in CITATIONS)
    unexplained = papers["unexplained"] + others["unexplained"]
    summary = (
        f"Of {papers.total()} published values, {papers['agrees']} agree and {papers['differs']} differ for a known "
        f"reason. Of {others.total()} independent references, {others['agrees']} agree. In all, {unexplained} are "
        "unexplained."
    )
    if markdown:
        print(_PAGE.format(summary=summary))
    sections = [(name, name.capitalize(), citation) for name, citation in CITATIONS.items()]
    sections += [(name, f"Independent references: {name}", source) for name, (source, _) in REFERENCES.items()]
    for name, title, source in sections:
        print(f"\n## {title}\n\n{source}.\n" if markdown else f"\n{title}. {source}.")
        paper = name in CITATIONS
        values = ("printed", "expected") if paper else ("reference",)
        rows = [("quantity", *values, "computed", "tolerance", "status")]
        if markdown:
            rows.append(("---", *["--:"] * (len(values) + 2), "---"))
        for quantity, *numbers, status in rows + [_cells(check) for check in checks if check.paper == name]:
            if markdown:
                print(f"| {' | '.join((quantity, *numbers, status))} |")
            else:
                print(f"{quantity:<66}{''.join(f' {number:>13}' for number in numbers)}  {status}")
    _print_excess(markdown)
    if not markdown:
        print(f"\n{summary}")
    return 1 if unexplained else 0


def _print_excess(markdown: bool) -> None:
    excess = bowers_excess()
    print(f"\n{'## ' * markdown}pgnb's own analysis, unreviewed: the excess distortion\n\n{_EXCESS}\n")
    rows: list[tuple[str, ...]] = [("gauge", "measured", "u", "gap at p/2", "deviation", "coupled", "deviation")]
    rows += [("---", *["--:"] * 6)] * markdown
    for x in excess.gauges:
        measured, u, lame, coupled = (f"{value * 1e12:.2f}" for value in (x.measured, x.u, x.lame, x.coupled))
        rows.append((x.gauge, measured, u, lame, f"{x.lame_deviation:+.1f}", coupled, f"{x.coupled_deviation:+.1f}"))
    rows.append(("χ²", "", "", "", f"{excess.lame_chi_squared:.1f}", "", f"{excess.coupled_chi_squared:.1f}"))
    for row in rows:
        print(f"| {' | '.join(row)} |" if markdown else "".join(f"{cell:>12}" for cell in row))
    print(f"\n{fill(excess.verdict, 120)}")


def _cells(check: Check) -> tuple[str, ...]:
    digits = len(check.printed.partition("e")[0].replace(".", "").lstrip("-0"))
    if check.paper in CITATIONS:
        places = floor(log10(abs(check.expected) / (2 * check.margin)) + 1e-9) + 1 if check.margin else digits
        expected = f"{check.expected:#.{places}g}".replace(".e", "e").rstrip(".") if check.margin else ""
        values = [check.printed, expected, f"{check.computed:.{max(digits + 2, places + 1)}g}"]
    else:
        values = [check.printed, f"{check.computed:.{digits + 1}g}"]
    status = f"differs: {check.reason}" if check.status == "differs" else check.status
    return check.quantity, *values, f"{check.tolerance:.2g}", status
