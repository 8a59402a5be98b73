"""What the browser is sent of a bench: only what a trainee could see. static/bench.js draws it."""

import secrets
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2

from pgnb import bench
from pgnb.bench import Bench
from pgnb_widgets._bench import papers
from pgnb_widgets._bench.hand_over import PANEL_OF
from pgnb_widgets._bench.truth import truth
from pgnb_widgets._export import render
from pgnb_widgets._model.catalogue import BENCH_PAGE, PANELS

HORIZON = 240.0  # s that the browser is given ahead


@cache
def static(name: str) -> str:
    return (files("pgnb_widgets._bench") / "static" / name).read_text(encoding="utf-8")


def _template(name: str) -> str:
    return render.static(name) if name == "drawing.html" else static(name)


@cache
def parts(name: str = "parts.html") -> Any:
    environment = render.environment().overlay(loader=jinja2.FunctionLoader(_template))
    return environment.get_template(name).make_module({"items": render.items})


def layout(made: Bench) -> str:
    """All that stays the same for as long as the bench does."""
    task, certificates = bench.TASKS[made.task], made.certificates
    sets = [{name: mass for name, mass in gauge.nominal.items() if name != "Piston"} for gauge in made.world.gauges]
    faults = {"": "none", bench.HIDDEN: "a hidden one"} | {name: name for name in bench.faults_of(made.task)}
    asked = "+".join(made.asked)
    facts = {
        "key": made.task,
        "heading": render.part("heading", BENCH_PAGE.title, BENCH_PAGE.question),
        "name": f"pg-{secrets.token_hex(4)}",
        "task": task,
        "tasks": bench.TASKS,
        "seed": made.seed,
        "goal": made.goal,
        "sets": sets,
    }
    facts |= {"faults": faults | {asked: faults.get(asked, ", ".join(made.asked))}, "asked": asked, "air": made.air}
    facts |= {"possible": [*bench.faults_of(made.task), bench.SOUND], "oil": certificates.pistons[0].fluid == "oil"}
    facts |= {"certificates": papers.certificates(made), "panel": PANELS[PANEL_OF[made.task]].title}
    return str(parts().layout(facts, parts("scene.html").scene(facts)))


def paperwork(made: Bench, coach: bool) -> dict[str, str]:
    """The parts of the page that an entry in the notebook changes, by name."""
    remarks = [row.remarks if coach else () for row in made.rows]
    diagnosis = papers.diagnosis(made, made.diagnoses[-1]) if made.diagnoses else None
    ruled = None if made.hands.rig.ruled is None else round(made.head * 1e3)
    found = {
        "sheet": parts().sheet(papers.sheet(made), remarks, bool(made.revealed)),
        "timings": parts().timings(papers.timings(made)),
        "findings": parts().findings(ruled, papers.weighings(made)),
        "diagnosis": render.part("verdict", diagnosis[1], diagnosis[0]) if diagnosis else "",
        "truth": parts().truth(truth(made)),
    }
    return {name: str(html).strip() for name, html in found.items()}


def motion(made: Bench, coach: bool, seconds: float = HORIZON) -> dict[str, Any]:
    """The settings, and a frame for each step ahead. `texts` are [tick, state in words, advice], where they change."""
    rig, frames, texts = made.hands.rig, [], list[list[Any]]()
    adviser, full_scale = bench.Coach(made) if coach else None, made.certificates.full_scale
    for moment, look in made.ahead(seconds):
        pistons = [
            [round(p.height * 1e3, 3), round(p.fall_rate * 6e4, 2), p.spin, round(p.temperature - 273.15, 2), p.place]
            for p in look.pistons
        ]
        extra = look.dial / 1e5 if look.dial is not None else look.bridge and round(look.bridge * 1e12)
        shares = [round(max(part.pressure, 0) / full_scale, 2) for part in moment.parts]
        frames.append([moment.tick, pistons, round(look.monitor / 1e6, 4), extra, shares])
        said = [look.words, adviser.advice(moment) if adviser else ""]
        texts += [[moment.tick, *said]] * (not texts or texts[-1][1:] != said)
    settings = {name: getattr(rig, name) for name in ("pieces", "vent", "valve", "spot")}
    settings |= {"trim": [round(mass * 1e3, 2) for mass in rig.trim], "jacket": rig.jacket / 1e6}
    settings |= {"bubble": [round(angle * 1e3, 1) for angle in made.bubble], "block": "head" in rig.faults}
    last = made.timings[-1] if made.timings else None
    watch = (
        {"from": made.running.start.tick} if made.running else {"last": last.end.tick - last.start.tick if last else 0}
    )
    now = made.hands.now
    resting = bench.is_vented(now) and all(not part.spin and part.warmth < 0.01 for part in now.parts)
    still = rig.vent and resting and not made.running
    return {"frames": frames, "texts": texts, "rig": settings, "watch": watch, "still": still}
