"""The checks that find each fault, as the scripted operator makes them, with their remedies."""

import math

from pgnb.bench._bench import SOUND, Bench
from pgnb.bench._operator import Operator, Step, Steps
from pgnb.bench._tasks import EXPLAINED, faults_of


def _found(name: str) -> Step:
    return Step(f"{EXPLAINED[name].symptom} My diagnosis: {name}.", "diagnose", (name,))


def _while_vented(bench: Bench, me: Operator) -> Steps:
    possible, papers = faults_of(bench.task), me.papers
    if "warm piston" in possible and me.piston().temperature - bench.air["air_temperature"] > 1.0:
        yield _found("warm piston")
        yield Step(EXPLAINED["warm piston"].remedy, "wait", (2400,))
    if math.hypot(*bench.bubble) > 1e-3:
        yield _found("tilted base")
        yield Step(EXPLAINED["tilted base"].remedy, "level", tuple(-round(angle / 1e-4) for angle in bench.bubble))
    if "wrong piece" in possible:
        yield Step("I check the pieces on the scale.", "weigh")
        for pieces in (one.pieces or {} for one in papers.mass_sets):
            for name, mass in zip(pieces["name"], pieces["mass"], strict=True):
                if abs(bench.weighings.get(name, mass) - mass) > 5e-5 + 1e-5 * mass:
                    yield _found("wrong piece")
                    yield Step(f"I exchange {name}.", "exchange", (name,))
    if "head" in possible:
        yield Step("I check the height with the rule.", "rule")
        if abs(bench.head - papers.figures["head"].value) > 5e-3:
            yield _found("head")
            yield Step("I take the block away.", "unblock")


def inspect(bench: Bench) -> Steps:
    """Begins and ends with the line vented and the pistons bare."""
    me, two = Operator(bench), bench.task == "cross_float"
    yield from _while_vented(bench, me)
    remedies, oil = [], "trapped air" in faults_of(bench.task)
    yield from me.load(["R4", *["T4"] * two], "I load the piston, to check the line under pressure.")
    yield from me.set("vent", False, "I shut the vent.")
    yield Step("Three strokes should raise more than a megapascal." if oil else "I let some gas in.", "pump", (3,))
    if oil and me.look().monitor < 0.8e6:
        yield _found("trapped air")
        remedies.append(Step("I bleed the line.", "bleed"))
    yield from me.lift()
    yield from me.set("valve", not two, "I shut the valve, so that each piston falls by itself.")
    yield from me.settle(140)
    yield Step("I give the masses a fresh spin.", "spin", (0,))
    yield from me.time_fall("I time the fall, and watch how long the spin lasts.", 30)
    rates = [bench.timings[-1].rate(bench.world, side).shown for side in me.sides]
    share = me.look().monitor / (me.papers.full_scale / 2)
    if any(rate > 2 * share * natural for rate, natural in zip(rates, me.papers.natural_falls, strict=True)):
        yield _found("leak")
        remedies.append(Step("I tighten the fittings.", "tighten"))
    if me.piston().spin < 15:
        yield _found("dirty piston")
        remedies += [Step("I clean the piston.", "clean"), Step("I let it cool after handling.", "wait", (1800,))]
    if not bench.diagnoses:
        yield Step("Every check is in order.", "diagnose", (SOUND,))
    yield from me.vent("I vent the line.")
    for name in ["R4", *["T4"] * two]:
        yield Step("I take the load off.", "take_off", (name,))
    yield from remedies
