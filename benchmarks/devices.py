"""Decision risks beside SciPy's quadrature, and a calibration and a joined profile beside NumPy floors."""

import numpy as np
from scipy.integrate import quad
from scipy.special import ndtr

from benchmarks.timing import medians
from pgnb import conformity, device, geometry


def by_quadrature() -> tuple[float, float]:
    def accepted(x: float) -> float:
        return np.exp(-x * x / 2) / np.sqrt(2 * np.pi) * (ndtr((2 - x) / 0.25) - ndtr((-2 - x) / 0.25))

    return quad(accepted, -12, -2)[0] + quad(accepted, 2, 12)[0], ndtr(2) - ndtr(-2) - quad(accepted, -2, 2)[0]


def main() -> None:
    example = device.simulated("digital gauge")
    table = device.arrange(**example.table)
    given = {"reference": table.reference, "readings": table.readings, "u_reference": table.u_reference}
    z, turn = np.tile(np.linspace(0, 0.04, 5000), 4), np.tile(np.linspace(0, 2 * np.pi, 3600), 5)
    noise = np.random.default_rng(0).normal(0, 3e-9, len(z))
    part = {
        "straightness": {"position": z, "deviation": noise, "angle": np.repeat(["0", "90", "180", "270"], 5000)},
        "roundness": {"angle": turn, "deviation": noise[: len(turn)], "position": np.repeat(z[500:5000:1000], 3600)},
        "diameters": {"position": [0.005, 0.035], "diameter": 0.01},
    }
    pairs = {
        "risks / scipy.integrate.quad": (
            lambda: conformity.risks(lower=-2, upper=2, u=0.25, process_mean=0, process_sigma=1),
            by_quadrature,
        ),
        "calibrate and decide / one numpy.polyfit": (
            lambda: device.calibrate(**given, **example.settings).decide(tolerance=example.tolerance),
            lambda: np.polyfit(table.reference[0], table.readings[0], 1),
        ),
        "join 38 000 points / numpy.polyfit of 20 000": (
            lambda: geometry.join(**part),
            lambda: np.polyfit(z, noise, 1),
        ),
    }
    for name, (ours, other) in pairs.items():
        times = medians({"ours": ours, "other": other}, rounds=21)
        print(f"{name}: {times['ours'] * 1e3:.2f} ms, ratio {times['ours'] / times['other']:.1f}")


if __name__ == "__main__":
    main()
