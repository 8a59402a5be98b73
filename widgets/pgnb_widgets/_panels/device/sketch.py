"""The gauge calibration: its drawing of the gauge at the point shown."""

import math

from pgnb_widgets._model.apparatus import pipe, screen
from pgnb_widgets._model.content import number
from pgnb_widgets._model.sketch import Shape, Sketch, box, disc, label, outline, path
from pgnb_widgets._panels.device.computation import DeviceCase
from pgnb_widgets._panels.device.inputs import DeviceInputs

_X, _Y, _SWEEP = 290, 58, math.radians(270)


def _at(share: float, radius: float) -> tuple[float, float]:
    angle = (min(max(share, -0.1), 1.1) - 0.5) * _SWEEP
    return _X + radius * math.sin(angle), _Y - radius * math.cos(angle)


def _ray(name: str, share: float, start: float, end: float) -> Shape:
    x, y = zip(_at(share, start), _at(share, end), strict=True)
    return outline(name, x, y, name, closed=False)


def _shares(case: DeviceCase) -> tuple[float, ...]:
    """The ends of the scale; and the reading and the reference, as shares of it."""
    r = case.result
    low, high = (case.lower, case.upper) if case.given(DeviceInputs.upper) else map(float, r.reference[[0, -1]])
    return low, high, *((float(p[case.index]) - low) / (high - low) for p in (r.mean, r.reference))


def _dial(case: DeviceCase) -> list[Shape]:
    low, high, shown, true = _shares(case)
    ticks = [(*_at(i / 20, 49), *_at(i / 20, 45 if i % 2 else 41)) for i in range(21)]
    return [
        disc("steel", _X, _Y, 56),
        disc("face", _X, _Y, 51),
        path("tick", "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*tick) for tick in ticks)),
        label(_X - 46, _Y + 50, number(case.scaled(low), 6), "end"),
        label(_X + 46, _Y + 50, number(case.scaled(high), 6)),
        label(_X, _Y + 34, case.unit, "ink middle"),
        _ray("mark", true, 44, 56),
        _ray("needle", shown, -8, 44),
        disc("dark", _X, _Y, 4),
    ]


def sketch(case: DeviceCase, reference: str, mean: str) -> Sketch:
    """`reference` and `mean` are as the table of points writes them."""
    shapes = [
        *pipe(f"M76 60V122H{_X}V84", "fluid"),
        *screen(4, 28, 150, f"Reference, point {case.index + 1}", reference),
    ]
    scale = "Not to scale."
    if case.kind == "dial gauge":
        shapes += _dial(case)
        off = any(not -0.1 <= share <= 1.1 for share in _shares(case)[2:])
        scale = f"The needle reads {mean}, {'off the scale' if off else 'to scale'}; green is the reference."
    elif case.kind == "digital gauge":
        shapes += [box("steel", _X - 84, 16, 168, 72, corner=10), *screen(_X - 74, 28, 148, "Mean reading", mean)]
    else:
        mean = f"{number(float(case.result.mean_output[case.index]), 6)} {case.output_unit}"
        shapes += [path("wire", f"M{_X} 62V44"), *screen(_X - 74, 4, 148, "Mean output", mean)]
        shapes += [box("steel", _X - 13, 58, 26, 40, "transducer", 5), box("brass", _X - 17, 96, 34, 10, corner=2)]
    return Sketch(shapes, f"At a reference pressure of {reference}, the {case.kind} reads {mean}.", scale, 128)
