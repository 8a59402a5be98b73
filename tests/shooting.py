"""An independent solver of the gap flow, by shooting with SciPy. It shares no code with pgnb.rgd."""

import math
from itertools import pairwise

from scipy.integrate import solve_ivp
from scipy.optimize import brentq


def coefficient(delta, alpha):
    d = max(delta, 2.13e-3)
    if d < 0.45:
        g = -math.log(d) / math.sqrt(math.pi) + 0.376 - (1.77 * math.log(d) + 0.584) * d + 2.12 * d * d
    else:
        g = d / 6 + 1.018 + 0.61 / d**0.7 - 0.24 / d
    return g + 1.772 * (1 - alpha) / alpha


def shoot(
    x, r, bore, inlet, outlet, *, eta=17.72e-6, molar_mass=0.0280134, alpha=0.9, rtol=1e-9, coefficient=coefficient
):
    """Area and mass flow: integrate from the outlet, and adjust the flow until the inlet pressure is met."""
    x, r, bore = ([float(value) for value in values] for values in (x, r, bore))
    speed, drop = math.sqrt(2 * 8.314462618 * 296.15 / molar_mass), inlet - outlet
    base = r[0] * bore[0]

    def integrate(flow):
        state = [0.0, 0.0]  # the share of the drop so far, and its integral weighted by (r R - base) in ppm
        for high, low in pairwise(reversed(range(len(x)))):
            length = x[high] - x[low]

            def slopes(s, y, high=high, low=low, length=length):
                piston = r[high] + (r[low] - r[high]) * s
                h = (bore[high] - r[high]) * (1 - s) + (bore[low] - r[low]) * s
                g = coefficient((outlet + y[0] * drop) * h / (eta * speed), alpha)
                rise = flow * speed * length / (2 * math.pi * piston * g * h * h * drop)
                return rise, rise * (piston * (piston + h) / base - 1) * 1e6

            state = solve_ivp(slopes, (0, 1), state, rtol=rtol, atol=[rtol / 100, rtol * 10]).y[:, -1]
        return state

    def straight(h, pressure):
        return (
            2
            * math.pi
            * r[0]
            / speed
            * coefficient(pressure * h / (eta * speed), alpha)
            * h
            * h
            * drop
            / (x[-1] - x[0])
        )

    gaps = [b - a for a, b in zip(r, bore, strict=True)]
    least, most = straight(min(gaps), inlet) / 4, straight(max(gaps), inlet) * 4
    log_flow = brentq(lambda q: math.log(integrate(math.exp(q))[0]), math.log(least), math.log(most), xtol=rtol)
    share, weighted = integrate(math.exp(log_flow))
    return math.pi * base * (1 + weighted / share * 1e-6), math.exp(log_flow)
