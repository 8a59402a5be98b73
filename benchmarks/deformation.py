"""`deformation.solve` beside a relaxed iteration that solves the finite elements again at each pass."""

import itertools

from benchmarks.timing import medians
from pgnb import deformation, elasticity, liquids
from tests.relaxed import Relaxed

carbide = elasticity.MATERIALS["tungsten carbide"]
shape = {"radius": 4e-3, "gap": 0.4e-6, "outer_radius": 16e-3, "length": 40e-3}
gauge = {**shape, "piston": carbide, "cylinder": carbide, "fluid": liquids.NOMINAL_OIL}
moduli = {"u_piston_modulus": 2e10, "u_cylinder_modulus": 2e10}
stated = {**moduli, "u_piston_poisson_ratio": 0.01, "u_cylinder_poisson_ratio": 0.01, "u_gap": 4e-8}
baseline = Relaxed(**shape, piston=(620e9, 0.215), cylinder=(620e9, 0.215))
walls = (16e-3 + step * 1e-6 for step in itertools.count(1))

# A relaxation of 0.7 needs fewer passes here than 0.5, 0.6 or 0.8.
tasks = {
    "relaxed, solving again at each pass": lambda: baseline.solve(200e6, relaxation=0.7),
    "relaxed, keeping the factors": lambda: baseline.solve(200e6, again=False, relaxation=0.7),
    "solve": lambda: deformation.solve(**gauge, pressure=200e6),
    "solve and budget": lambda: deformation.solve(**gauge, pressure=200e6).budget(**stated),
    "curves of three designs": lambda: deformation.curves(
        assembly=deformation.Assembly(**gauge), pressure=200e6, jacket_pressure=50e6
    ),
    "solve of a new shape": lambda: deformation.solve(**{**gauge, "outer_radius": next(walls)}, pressure=200e6),
}
times = medians(tasks, 5)
print("| At 200 MPa | ms | the baseline takes this many times as long |\n|---|--:|--:|")
for name, taken in times.items():
    print(f"| {name} | {taken * 1e3:.1f} | {next(iter(times.values())) / taken:.1f} |")
(coefficient, fall_rate, passes), ours = (
    baseline.solve(200e6, relaxation=0.7),
    deformation.solve(**gauge, pressure=200e6),
)
print(
    f"The baseline takes {passes} passes. They differ by {abs(ours.coefficient - coefficient) * 1e12:.4f} ppm/MPa, and "
    f"by {abs(ours.fall_rate / fall_rate - 1):.2%} in fall rate."
)
