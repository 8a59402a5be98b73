"""The bench against closed forms, which know nothing of its stepping."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgnb import InputError, balance, bench, fall_rate
from pgnb.bench._operator import Operator


def run(made, steps):
    for step in steps:
        step.take(made)


def floated(task="pressure", pieces=("R1", "R4"), seed=3, faults=(), spinning=True):
    made = bench.Bench(task, seed=seed, faults=faults)
    me = Operator(made)
    for steps in (me.load(pieces, ""), me.lift(), me.set("valve", task != "cross_float", "")):
        run(made, steps)
    run(made, me.settle(400, spinning=spinning))
    return made


def near(made):
    return made.hands.now.parts[0]


def fall(made, seconds=20):
    start = [part.height for part in made.hands.now.parts]
    made.wait(seconds)
    return [(high - part.height) / seconds for high, part in zip(start, made.hands.now.parts, strict=True)]


def test_a_floating_piston_gives_the_balance_equations_pressure():
    made = floated()
    made.wait(1)
    w = made.world
    setup = balance.Setup(
        **{name: w[name] for name in ("area", "distortion", "expansion", "gravity", "surface_tension", "oil_density")},
        **w.air,
        fluid="oil",
        oil_bulk_modulus=1.5e9,
        conventional=True,
        temperature=w.room,
        head=w["head"] + near(made).height,
    )
    expected = setup.pressure(mass=w["Piston"] + w["R1"] + w["R4"], mass_density=w["mass_density"])
    assert made.hands.now.parts[1].pressure == pytest.approx(expected, rel=5e-8)


def test_the_piston_sinks_as_poiseuille_flow_through_its_gap():
    made = floated(pieces=())
    g, p = made.world.gauges[0], near(made).pressure
    assert fall(made)[0] == pytest.approx(g.gap**3 * p / (6 * 21.6e-3 * g.length * g.radius), rel=0.01)


def test_a_gas_pistons_fall_gives_its_gap_back():
    made = floated("capacitance", pieces=(), spinning=False)
    g, p = made.world.gauges[0], near(made).pressure
    ends = {"inlet_pressure": p + 101_325, "outlet_pressure": 101_325}
    assert fall_rate.gap(fall_rate=fall(made)[0], radius=g.radius, length=g.length, **ends) == pytest.approx(
        g.gap, rel=0.01
    )


def test_on_a_stop_the_pressure_is_not_the_loads():
    made = floated()
    load = near(made).pressure
    for strokes, where, sign in ((5, "upper stop", 1), (-5, "floating", 0), (-5, "lower stop", -1)):
        made.do("pump", strokes)
        assert made.look().pistons[0].place == where
        off = near(made).pressure / load - 1
        assert off * sign > 0.05 if sign else abs(off) < 1e-3


def test_without_spin_friction_leaves_a_dead_band():
    def after_up_and_down(made):
        found = []
        for turns in (3, -3):
            made.do("adjust", turns)
            found.append(near(made).pressure)
        return found

    free = after_up_and_down(floated())
    rising, falling = (p / free[1] - 1 for p in after_up_and_down(floated(spinning=False)))
    assert free[0] == pytest.approx(free[1], rel=1e-6) and falling == pytest.approx(-400e-6, rel=0.02)
    assert 100e-6 < rising < 400e-6  # the gap has begun to bleed it down


def test_fast_pumping_warms_the_oil_and_the_pressure_then_settles():
    def sag(pause):
        made = bench.Bench("pressure")
        for name in ("R1", "R2", "R3"):
            made.do("put_on", name)
        made.do("vent", False)
        for _ in range(8):
            made.do("pump", 1)
            made.wait(pause)
        first, heat = near(made).pressure, near(made).heat
        made.wait(20)
        return heat / first, 1 - near(made).pressure / first

    heating, fast = sag(0)
    assert heating == pytest.approx(7.5e-4 * 293 / (913 * 1900), rel=0.1)  # β T/(ρ c)
    assert fast > sag(40)[1] + 0.05


def test_two_pistons_trade_fluid_by_poiseuilles_law_until_they_are_trimmed():
    made = floated("cross_float", ("R4", "T4"))
    shut = fall(made, 5)
    made.do("valve", True)
    made.wait(1)
    a, b = made.hands.now.parts
    opened, w = fall(made, 1), made.world
    driving = a.pressure + (913 - w.air_density) * w["gravity"] * w["head"] - b.pressure
    flows = [(opened[side] - shut[side]) * w.gauges[side].area for side in (0, 1)]
    assert flows[0] == pytest.approx(math.pi * 0.5e-3**4 / (8 * 21.6e-3) * driving, rel=0.02)
    assert flows[1] == pytest.approx(-flows[0], rel=0.01)
    side = int(driving > 0)
    made.do("trim", abs(driving) * w.gauges[side].area / w["gravity"], side)
    assert fall(made, 5)[0] == pytest.approx(shut[0], abs=0.03e-3 / 60)


def test_the_jacket_closes_the_gap_as_lame_says():
    made = floated("heydemann_welch", pieces=("R4",))
    g, before = made.world.gauges[0], fall(made)[0]
    made.do("jacket", 30e6)
    made.wait(1)
    closure = 2 * g.radius * 30e6 / (210e9 * (1 - (g.radius / g.outer_radius) ** 2))
    assert (fall(made)[0] / before) ** (1 / 3) == pytest.approx(1 - closure / g.gap, rel=0.02)


def test_an_off_centre_piston_has_the_capacitance_of_an_eccentric_gap():
    from pgnb.bench._rig import eccentricity

    made = floated("capacitance", pieces=(), spinning=False)
    w, e = made.world, eccentricity(made.world, made.hands.rig)
    g = w.gauges[0]
    expected = 2 * math.pi * g.radius * g.length * 8.854e-12 * 1.0008 / g.gap / math.sqrt(1 - e * e) + w["stray"]
    assert e > 0.1 and made.look().bridge == pytest.approx(expected, rel=0.004)


@pytest.mark.parametrize(
    ("before", "action", "reason"),
    [
        ([], ("take_off", "R1"), "under pressure would throw the piston"),
        ([("pump", -4)], ("take_off", "R1"), "line is below 3.(49|5) MPa"),
        ([("pump", 5), ("pump", 5)], ("pump", 5), "over its range of 10 MPa"),
        ([("put_on", "R2"), ("put_on", "R3")], ("put_on", "R5"), "22 kg is over this piston's range"),
        ([("pump", -5)], ("spin",), "on its lower stop would wear it"),
        ([], ("clean",), "Open the vent first"),
        ([("valve", False), ("vent", True)], ("tighten",), "Open the valve first"),
        ([("vent", True)], ("pump", 1), "vent is open"),
        ([], ("trim", 0.3), "from 0 to 200 g"),
        ([], ("jacket", 1e6), "no jacket"),
        ([], ("pump",), "given wrongly"),
        ([], ("pump", "1"), "whole number"),
        ([], ("_change",), "must be one of"),
        ([], ("reveal", 5e6, 100), "no readings yet"),
    ],
)
def test_a_stopped_action_gives_its_reason_and_changes_nothing(before, action, reason):
    made = floated()
    for earlier in before:
        made.do(*earlier)
    state = made.hands.now, made.hands.rig, len(made.log)
    with pytest.raises(InputError, match=reason):
        made.do(*action)
    assert state == (made.hands.now, made.hands.rig, len(made.log))


def test_two_bare_pistons_can_be_followed_onto_their_stops():
    made = bench.Bench("cross_float")
    made.do("vent", False)
    for _ in range(6):
        made.wait(0.3)
        made.do("pump", 1)
        assert max(part.pressure for moment, _ in made.ahead(240) for part in moment.parts) < 0.8e6


ACTIONS = st.sampled_from(
    [
        *[("pump", n) for n in (-5, -1, 1, 3, 5, 5)],
        *[(name, piece) for name in ("put_on", "take_off") for piece in ("R1", "R4", "T4")],
        *[(name, opened) for name in ("vent", "valve") for opened in (True, False, False)],
        *[("adjust", n, side) for n in (-20, 4, 20) for side in (0, 1)],
        *[("spin", 0), ("spin", 1), ("read",), ("stopwatch",), ("jacket", 5e7), ("bleed",), ("level", 90, 0)],
    ]
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.sampled_from(list(bench.TASKS)),
    st.sampled_from(["", *bench.FAULTS]),
    st.lists(st.tuples(ACTIONS, st.sampled_from([0, 0, 0.3, 7, 200])), max_size=30),
)
def test_any_handling_stays_physical_and_can_be_done_again(task, fault, actions):
    """Nor do a look ahead, the coach or the splitting of a wait change what follows."""
    made = bench.Bench(task, seed=5, faults=fault)
    made.do("vent", False)
    for action, pause in actions:
        try:
            made.do(*action)
        except InputError as error:
            assert "converge" not in str(error)
        coach = bench.Coach(made)
        for moment, look in made.ahead(240):
            assert coach.advice(moment) and look.words
        for share in (0.5, 0.5):
            made.wait(round(pause * share, 1))
            made.look()
        for part in made.hands.now.parts:
            assert abs(part.height) <= 2e-3 and -5e4 <= part.pressure < 1.4 * made.certificates.full_scale
    again = bench.Bench.from_dict(made.to_dict())
    assert (again.look(), again.sheet, again.hands.now) == (made.look(), made.sheet, made.hands.now)
