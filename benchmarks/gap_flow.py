"""`rgd.solve` beside the shooting solver that the tests check it against, on the bell-mouthed gap; and the
cost of kinetic flow beside that of the paper's fit.
"""

import time
from functools import partial
from itertools import cycle

import numpy as np

from benchmarks.timing import medians
from pgnb import fall_rate, geometry, gum, published, rgd
from tests.shooting import shoot

gap = published.simulated("profile")
solve = partial(rgd.solve, outlet_pressure=0.0, viscosity=17.72e-6)
pressures = np.geomspace(1e3, 1e6, 100)

slow = medians(
    {
        "one": lambda: shoot(*gap.values(), 1e5, 0),
        "sweep": lambda: [shoot(*gap.values(), p, 0) for p in pressures[::11]],
    },
    5,
)
fast = medians(
    {"one": lambda: solve(**gap, inlet_pressure=1e5), "sweep": lambda: solve(**gap, inlet_pressure=pressures)}, 9, 20
)
print("| | shooting (ms a case) | pgnb (ms a case) | ratio |\n|---|--:|--:|--:|")
for name, theirs, ours in (
    ("one solve", slow["one"], fast["one"]),
    ("sweep of 100", slow["sweep"] / 10, fast["sweep"] / 100),
):
    print(f"| {name} | {theirs * 1e3:.0f} | {ours * 1e3:.3f} | {theirs / ours:.0f} |")
print(
    f"They differ by {abs(solve(**gap, inlet_pressure=1e5).area / shoot(*gap.values(), 1e5, 0)[0] - 1) * 1e6:.4f} ppm."
)

tasks = {}
for points in (1000, 3000, 10_000):
    x = np.linspace(0, 0.04, points)
    rough = {
        name: np.interp(x, gap["position"], gap[name]) + np.random.default_rng(i).normal(0, 5e-9, points)
        for i, name in enumerate(("piston_radius", "cylinder_radius"))
    }
    tasks[f"{points} points"] = partial(solve, position=x, **rough, inlet_pressure=1e5)
print(", ".join(f"{name}: {taken * 1e3:.1f} ms" for name, taken in medians(tasks, 9, 5).items()))

start = time.perf_counter()
rgd.poiseuille_coefficient(1, flow="kinetic")
print(f"\nThe kinetic table is made once, in {(time.perf_counter() - start) * 1e3:.0f} ms.")
parts = {
    "piston": geometry.Profile.shaped(radius=10.33561e-3, length=0.04),
    "cylinder": geometry.Profile.shaped(radius=10.3366e-3, length=0.04, taper=5e-7),
}
ends = {"inlet_pressure": 1e5, "outlet_pressure": 0.0}
known = {"u_piston_radius": 8e-8, "u_cylinder_radius": 8e-8, "u_accommodation": 0.05, "relative_u_viscosity": 0.005}
budget = partial(rgd.budget, **parts, **known, **ends)
slider, alphas = cycle(np.linspace(0.5, 1, 9973)), np.linspace(0.5, 1, 5000)
sinking = partial(fall_rate.gap, fall_rate=8e-8, radius=0.025, length=0.05, **ends)


def trials(flow: str) -> None:
    result = budget(flow=flow)
    gum.monte_carlo(result.model, result.inputs, trials=2000, seed=1)


print("| | the fit (ms) | kinetic (ms) | ratio |\n|---|--:|--:|--:|")
for name, task, calls in (
    ("one solve", partial(solve, **gap, inlet_pressure=1e5), 20),
    ("one solve at 100 Pa", partial(solve, **gap, inlet_pressure=100), 20),
    ("a new α each solve", lambda flow: solve(**gap, inlet_pressure=1e5, accommodation=next(slider), flow=flow), 20),
    ("sweep of 100", partial(solve, **gap, inlet_pressure=pressures), 5),
    ("budget", budget, 10),
    ("Monte Carlo, 2000 values of α", trials, 1),
    ("gap from a fall rate", sinking, 10),
    ("the same at 5000 values of α", partial(sinking, accommodation=alphas), 1),
):
    fit, kinetic = medians({flow: partial(task, flow=flow) for flow in ("rarefied", "kinetic")}, 9, calls).values()
    print(f"| {name} | {fit * 1e3:.2f} | {kinetic * 1e3:.2f} | {kinetic / fit:.2f} |")
