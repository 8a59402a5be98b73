"""Joining straightness, roundness and diameters. The parts are simulated."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pgnb import InputError, RangeWarning, geometry, rgd
from pgnb.geometry import Profile

RADIUS, LENGTH = 0.005, 0.04
FOUR, LEVELS = (0, 90, 180, 270), (0.004, 0.02, 0.036)


def mean_radius(z):
    s = 2 * z / LENGTH - 1
    return RADIUS + 1e-9 * (150 * s + 200 * s**4 - 40 * np.cos(5 * s))


def surface(z, angle, bend=30e-9):
    """Tapered, bell-mouthed and bent, with an oval that changes along it, and three and four lobes."""
    s = 2 * z / LENGTH - 1
    lobes = (
        (60 + 20 * np.clip(s, -0.8, 0.8)) * np.cos(2 * angle + 0.4) + 25 * np.sin(3 * angle) + 30 * np.cos(4 * angle)
    )
    return mean_radius(z) + 1e-9 * lobes + bend * s**2 * np.cos(angle - 1)


def measure(seed=0, angles=FOUR, points=201, noise=0.0, shape=surface):
    """Each trace with its own set-up: microns of offset, tilt and eccentricity."""
    rng = np.random.default_rng(seed)
    z, turn = np.linspace(0, LENGTH, points), np.radians(np.linspace(0, 360, 721))
    lines = [shape(z, np.radians(angle)) - RADIUS + rng.normal(0, 5e-6) + rng.normal(0, 1e-4) * z for angle in angles]
    circles = [
        shape(level, turn) - RADIUS + rng.normal(0, 2e-6, 3) @ [turn**0, np.cos(turn), np.sin(turn)] for level in LEVELS
    ]
    at, across = np.repeat(LEVELS, 2), np.tile([0, np.pi / 2], 3)
    return {
        "straightness": {
            "position": np.tile(z, len(angles)),
            "deviation": rng.normal(np.concatenate(lines), noise),
            "angle": np.repeat([f"{angle}°" for angle in angles], points),
        },
        "roundness": {
            "angle": np.tile(turn, 3),
            "deviation": rng.normal(np.concatenate(circles), noise),
            "position": np.repeat(LEVELS, len(turn)),
        },
        "diameters": {
            "position": at,
            "angle": across,
            "diameter": rng.normal(shape(at, across) + shape(at, across + np.pi), noise),
        },
    }


def error(joined):
    return np.abs(joined.profile.radius - mean_radius(joined.profile.position)).max()


def area(bore):
    gap = geometry.engage(piston=Profile.shaped(radius=RADIUS - 7e-7, length=LENGTH), cylinder=bore)
    return rgd.solve(**gap, inlet_pressure=2e5, outlet_pressure=1e5).area


def true_area():
    z = np.linspace(0, LENGTH, 2001)
    return area(Profile.measured(position=z, radius=mean_radius(z)))


@given(st.integers(0, 999), st.sampled_from([FOUR, (0, 180), (0, 120, 240), (0, 90, 180), range(15, 360, 45)]))
def test_a_tilted_and_off_centre_part_is_recovered(seed, angles):
    joined = geometry.join(**measure(seed, angles), u_diameter=1e-8)
    assert error(joined) < 1e-11 and joined.rms < 1e-11 and joined.agrees


def test_its_area_is_that_of_the_true_part():
    exact = geometry.join(**measure(), part="cylinder")
    assert area(exact.profile) / true_area() == approx(1, abs=1e-8)
    assert exact.profile.traces[0] + exact.profile.traces[2] == approx(
        surface(exact.profile.position, 0) + surface(exact.profile.position, np.pi), abs=1e-11
    )
    level, turn, radius = exact.rings[1]
    assert np.interp(np.pi / 2, turn, radius) == approx(
        np.interp(level, exact.profile.position, exact.profile.traces[1]), abs=1e-11
    )
    noisy = geometry.join(**measure(points=5001, noise=3e-9), part="cylinder", u_deviation=3e-9, u_diameter=3e-9)
    assert noisy.agrees and noisy.u_radius == approx(1.5e-9)
    assert area(noisy.profile) / true_area() == approx(1, abs=3e-9 / RADIUS)


def test_good_data_is_seldom_called_poor():
    with pytest.warns(RangeWarning):
        found = [
            geometry.join(**measure(seed, points=11, noise=noise), u_deviation=5e-9, u_diameter=5e-9).agrees
            for noise in (5e-9, 25e-9)
            for seed in range(50)
        ]
    assert sum(found[:50]) >= 47 and sum(found[50:]) <= 3


def test_a_wrong_diameter_is_found():
    data = measure()
    data["diameters"]["diameter"][3] += 200e-9
    with pytest.warns(RangeWarning, match="agree poorly.*the diameter at 20 mm, 90°"):
        joined = geometry.join(**data, u_diameter=1e-8, u_deviation=2e-9)
    assert joined.diameters.residual.argmax() == 3
    assert len(joined.crossings.residual) == 12 and joined.crossings.angle[:2] == ("0°", "90°")
    data["diameters"]["u_diameter"] = np.where(np.arange(6) == 3, 1e-5, 1e-8)
    assert error(geometry.join(**data)) < 1e-10


def test_the_sign_for_a_bore():
    data = measure()
    for name in ("straightness", "roundness"):
        data[name]["deviation"] *= -1
    joined = geometry.join(**data, part="cylinder", positive="material")
    assert error(joined) < 1e-11 and "narrower bore" in joined.assumptions[0]
    for stated in (None, 1e-8):
        with pytest.warns(RangeWarning, match="the other sign"):
            assert "wider bore" in geometry.join(**data, part="cylinder", u_diameter=stated).assumptions[0]
    assert error(geometry.join(**measure(), positive="material")) < 1e-11


@pytest.mark.parametrize("at", [[0.02], [0.02, 0.0201]])
def test_one_trace_and_one_height_give_no_taper(at):
    z = np.linspace(0, LENGTH, 41)
    barrel = -2e-7 * (2 * z / LENGTH - 1) ** 2
    diameters = {"position": at, "diameter": [0.01, 0.01 + 2e-10][: len(at)]}
    with pytest.warns(RangeWarning, match="no taper"):
        joined = geometry.join(straightness={"position": z, "deviation": barrel + 1e-4 * z}, diameters=diameters)
    assert joined.profile.radius == approx(RADIUS + barrel, abs=1e-10)
    assert (joined.rms is None, joined.agrees) == (len(at) == 1, None)
    assert all(words in " ".join(joined.assumptions) for words in ("no taper", "no roundness", "axis", "mean diameter"))


def test_roundness_cannot_give_a_taper_either():
    data = measure()
    data["diameters"] = {name: values[2:4] for name, values in data["diameters"].items()}
    with pytest.warns(RangeWarning, match="no taper"):
        profile = geometry.join(**data).profile
    assert np.interp(0.02, profile.position, profile.radius) == approx(mean_radius(0.02), abs=1e-11)


@pytest.mark.parametrize("angles", [(0,), (0, 90), (45,)])
def test_roundness_completes_traces_on_one_side(angles):
    joined = geometry.join(**measure(angles=angles, shape=lambda z, angle: surface(z, angle, bend=0)))
    assert error(joined) < 1e-11 and any("bend" in text for text in joined.assumptions)


def test_without_roundness_the_diameters_place_each_pair_of_traces():
    data = measure(shape=lambda z, angle: mean_radius(z) + 8e-8 * np.cos(2 * angle)) | {"roundness": None}
    joined = geometry.join(**data)
    assert error(joined) < 1e-11 and not any("leave open" in text for text in joined.assumptions)
    data["diameters"] = {name: values[::2] for name, values in data["diameters"].items()}
    joined = geometry.join(**data)
    assert error(joined) == approx(8e-8, abs=1e-11) and any("leave open" in text for text in joined.assumptions)


def test_traces_may_be_shuffled_on_their_own_grids_and_named_freely():
    data = measure(points=4001)
    rng = np.random.default_rng(0)
    keep = rng.permutation(16004)[:9000]
    lines = data["straightness"] = {name: values[keep] for name, values in data["straightness"].items()}
    names = {"0°": "0", "90°": "line 2, 90 deg", "180°": "180,0 °", "270°": "−90°"}
    lines["angle"] = [names[name] for name in lines["angle"]]
    joined = geometry.join(**data)
    assert error(joined) < 1e-10 and len(joined.profile.position) < 3000


def test_files_as_a_laboratory_delivers_them():
    folder = Path(__file__).parent / "fixtures/tables"
    lines, circles = (
        np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1, encoding="utf-8").T
        for name in ("straightness", "roundness")
    )
    joined = geometry.join(
        straightness={
            "position": np.tile(lines[0], 4) * 1e-3,
            "deviation": lines[1:].ravel() * 1e-6,
            "angle": np.repeat(FOUR, 11),
        },
        roundness={
            "angle": np.radians(np.tile(circles[0], 3)),
            "deviation": circles[1:].ravel() * 1e-9,
            "position": np.repeat([5e-3, 20e-3, 35e-3], 12),
        },
        diameters={"position": [0.005, 0.035], "diameter": 0.01, "u_diameter": 2e-8},
        u_deviation=5e-9,
    )
    assert joined.agrees and joined.profile.radius == approx(RADIUS, abs=1e-8)


@pytest.mark.parametrize(
    ("table", "column", "change", "words"),
    [
        ("diameters", "position", lambda z: z + 1, "No diameter lies on the straightness traces"),
        ("diameters", "angle", np.degrees, "in radians"),
        ("roundness", "angle", lambda angle: angle / 2, "no point over 180°"),
        ("straightness", "deviation", lambda values: values * 1e6, "Check the units"),
        ("straightness", "angle", lambda _: np.repeat(np.radians(FOUR), 201), "look like radians"),
        ("straightness", "angle", lambda _: None, "appears twice"),
        ("straightness", "deviation", lambda values: values * np.nan, "finite"),
    ],
)
def test_bad_input(table, column, change, words):
    data = measure()
    data[table][column] = change(data[table][column])
    with pytest.raises(InputError, match=words):
        geometry.join(**data)


def test_a_diameter_beyond_the_traces_is_left_out_aloud():
    data = measure()
    data["diameters"]["position"][0] = -0.001
    with pytest.warns(RangeWarning, match="diameter at -1 mm is left out"):
        assert error(geometry.join(**data)) < 1e-11
