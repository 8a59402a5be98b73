"""Made-up sheets of a digital gauge for 16 bar, and their verdict at a tolerance of 1 % of span."""

from pathlib import Path

from pytest import approx

from pgnb import checks, device
from pgnb.conformity import Tolerance

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"
BAR = 1e5
UP = [0, 4, 8, 12, 16]
CYCLE = UP + UP[::-1]
HEAD = "Reference (bar),Reading (bar)"
ROW = "{p},{x}"


def calibrated(rows, **options):
    with checks.collect_warnings() as calibrated.said:
        found = device.arrange(**rows)
        given = {"resolution": 100.0, "u_reference": 10.0, "unit": found.unit} | options
        return device.calibrate(reference=found.reference, readings=found.readings, **given)


def judged(rows):
    """The deviation at the top, in bar, and the verdict."""
    result = calibrated(rows, span=16 * BAR)
    with checks.collect_warnings():
        return approx(result.deviation[-1] / BAR, abs=1e-9), result.decide(tolerance=Tolerance(of_span=0.01)).verdict


def lines(form, gain, points=CYCLE):
    return "".join(form.format(p=p, x=round(p * gain, 6)) + "\n" for p in points)
