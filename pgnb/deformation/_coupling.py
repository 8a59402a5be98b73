"""Pressure opens the gap, the gap sets the flow, and the flow sets the pressure: Newton's method on that circle.

The unknown is the opening of the gap at the walls' nodes. No answer is kept between calls, so none can sway another.
"""

import math
from typing import NamedTuple

import numpy as np

from pgnb._checks import Array, InputError, Quantity
from pgnb.deformation._elements import product
from pgnb.deformation._fluids import Gas, Oil
from pgnb.deformation._walls import Case, Walls, quadratics

CONTACT = 1e-9  # m. No lapped surface is smoother, so a narrower gap counts as closed.
TOLERANCE = 1e-7  # on the gap, relative, and on the fraction of the pressure
NO_PRESSURE = 1e-20  # Pa: stands for zero, at which the shape of the pressure is a limit
_LOAD_STEPS = 60


class TouchError(InputError):
    """The piston and cylinder touch, at `position`, once the loads reach `pressure` and `jacket_pressure`."""

    position: float
    pressure: float
    jacket_pressure: float


class State(NamedTuple):
    opening: Array  # at the nodes, in metres
    fraction: Array  # of the pressure, at the flow's positions
    factors: tuple[Array, Array] | None = None  # of the last Jacobian, once Newton's method has converged


class Flow(NamedTuple):
    fraction: Array
    potential: Array
    resistance: Array  # of each cell
    power: Quantity


def _mean(values: Array) -> Array:
    return (values[..., 1:] + values[..., :-1]) / 2


def _to_outlet(values: Array) -> Array:
    """The sum of the cells from each position to the outlet."""
    result = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values[..., ::-1], axis=-1, out=result[..., -2::-1])
    return result


class Problem:
    """One gap, its walls and its fluid. The flow's positions are the walls' points and those of the profile."""

    def __init__(self, walls: Walls, fluid: Oil | Gas, x: Array, r: Array, gap: Array, radius: float) -> None:
        self.walls, self.fluid, self.radius = walls, fluid, radius
        along = (x - x[0]) / (x[-1] - x[0])
        travel = np.concatenate([[0.0], np.abs(np.diff(np.log(gap))).cumsum()])
        extra = min(int(travel[-1] * 60 * walls.shape.refinement), 400 * walls.shape.refinement)
        steep = np.interp(np.linspace(0, travel[-1], extra + 2)[1:-1], travel, along)  # at even steps of ln h
        share = np.unique(np.concatenate([walls.points, along, steep]))
        self.position = x[0] + share * (x[-1] - x[0])
        self.r, self.gap = np.interp(share, along, r), np.interp(share, along, gap)
        self.straight = np.ptp(r) == np.ptp(gap) == 0
        self._width = np.diff(share) * (x[-1] - x[0]) / _mean(self.r)
        self.points = np.searchsorted(share, walls.points)
        self._nodes = self.points[walls.nodes]
        index = np.interp(share, walls.points, np.arange(len(walls.points)))
        self._cell = np.minimum(index.astype(int), len(walls.points) - 2)
        self._within = index - self._cell
        element = (np.searchsorted(self._nodes[::2], np.arange(len(share) - 1), side="right") - 1) * 2
        start, size = share[self._nodes[element]], share[self._nodes[element + 2]] - share[self._nodes[element]]
        self._functions = quadratics((share[:-1] - start) / size), quadratics((share[1:] - start) / size)

    def placed(self, values: Array) -> Array:
        """From the walls' points to the flow's positions."""
        if len(self.gap) == len(self.points):
            return values
        return values[..., self._cell] * (1 - self._within) + values[..., self._cell + 1] * self._within

    def gap_at(self, opening: Array, case: Case) -> Array:
        return self.gap + case.widening + self.placed(opening @ self.walls.spread)

    def flow(self, gap: Array, fraction: Array, pressure: float) -> Flow:
        """The pressure along a given gap, with the fluid's friction taken at `fraction`."""
        middle, ends = _mean(gap), gap[..., 1:] * gap[..., :-1]
        friction, power = self.fluid.friction(_mean(fraction), ends / middle, pressure)
        resistance = friction * self._width * middle / (ends * ends)  # exact for a gap that is linear in the cell
        potential = _to_outlet(resistance)
        potential /= potential[..., :1].copy()
        return Flow(self.fluid.fraction(potential, pressure), potential, resistance, power)

    def at_rest(self, gap: Array) -> Array:
        """The fraction of the pressure along a gap, in the limit of no pressure."""
        return self.flow(gap, np.ones_like(gap), NO_PRESSURE).fraction

    def mass_flow(self, state: State, case: Case) -> float:
        flow = self.flow(self.gap_at(state.opening, case), state.fraction, case.pressure)
        return float(math.pi / 6 * case.pressure / flow.resistance.sum())

    def area(self, fraction: Array, case: Case) -> tuple[Quantity, Quantity]:
        """The area with no pressure and no jacket, and its relative change, which is free of cancellation."""
        gap = self.gap + case.widening
        radii = self.r * (self.r + gap)
        at_rest = fraction if self.straight else self.at_rest(gap)
        piston, bore = self.walls.strains(fraction[..., self.points], case)
        drops, first, form = -np.diff(fraction), radii[..., 0], _mean(radii - radii[..., :1])
        unloaded = first - (np.diff(at_rest) * form).sum(axis=-1)
        stretched = _mean(radii * self.placed(piston + bore + piston * bore))
        change = (drops * stretched - np.diff(fraction - at_rest) * form).sum(axis=-1)
        return math.pi * unloaded, change / unloaded

    def opening(self, fraction: Array, case: Case) -> Array:
        return self.radius * self.walls.opening(self.walls.loads(fraction[..., self.points]), case)

    def jacobian(self, gap: Array, flow: Flow, case: Case, response: Array) -> Array:
        """How the misfit of the opening falls with each step in it.

        It only steers the iteration, so it lumps the loads at the nodes, and leaves out the friction's slight
        dependence on pressure.
        """
        nodes, (inner, outer) = self._nodes, self._functions
        share, lean = flow.resistance * (flow.power / 3 / flow.resistance.sum()), 0.5 / _mean(gap)
        easing = share * ((2 / gap[:-1] - lean) * inner + (2 / gap[1:] - lean) * outer)  # −d(share)/d(opening)
        spans, between = np.arange(len(nodes) - 1), np.zeros((len(nodes), len(nodes) - 1))
        between[spans // 2 * 2 + np.arange(3)[:, None], spans] = np.add.reduceat(easing, nodes[:-1], axis=1)
        eased = _to_outlet(between).T
        changes = np.outer(flow.potential[nodes], eased[0]) - eased
        changes[:-1] *= (self.walls.shares[:-1] / self.fluid.slope(flow.fraction[nodes[:-1]], case.pressure))[:, None]
        return np.eye(len(nodes)) - self.radius * product(response, changes)

    def newton(self, case: Case, start: State) -> State | None:
        """None unless it converges to a stable state. Steps are shortened so that the gap stays open."""
        from scipy.linalg.lapack import dgetrf, dgetrs  # factors cost a quarter of an inverse, and NumPy keeps none

        walls, (opening, fraction, _) = self.walls, start
        gap, sizes = self.gap_at(opening, case), [math.inf, 1.0]
        response, unloaded = walls.response(case), walls.opening(0 * opening, case)
        for count in range(40):
            if not gap.min() > CONTACT / 100:
                break
            flow = self.flow(gap, fraction, case.pressure)
            if sizes[-1] > min(0.1, sizes[-2] / 4):
                factors, pivots, singular = dgetrf(self.jacobian(gap, flow, case, response))
                if singular:
                    break
            misfit = self.radius * (response @ walls.loads(flow.fraction[self.points]) + unloaded) - opening
            step = dgetrs(factors, pivots, misfit)[0]
            change = self.placed(step @ walls.spread)
            relative = change / gap
            least, most = relative.min(), relative.max()
            sizes.append(max(-least, most, np.abs(flow.fraction - fraction).max()))
            if count > 1 and sizes[-1] < TOLERANCE:
                flips = (factors.diagonal() < 0).sum() + (pivots != np.arange(len(pivots))).sum()
                stable = not flips % 2  # the determinant is positive
                return State(opening + step, flow.fraction, (factors, pivots)) if stable else None
            shortened = 1 / max(1, least / -0.5, most / 1.5)
            opening, gap, fraction = opening + shortened * step, gap + shortened * change, flow.fraction
        return None

    def guess(self, case: Case) -> State:
        """A straight gap that opens in proportion to the local pressure has a pressure that is a plain integral."""
        walls, gap = self.walls, self.gap + case.widening
        middle = np.searchsorted(walls.points[walls.nodes], 0.5)
        shut, full = (self.radius * walls.opening(f * walls.shares, case)[middle] for f in (0.0, 1.0))
        shut = max(shut, -0.8 * gap.min())
        full = max(full, shut)
        potential = np.linspace(0, 1, 101) ** 3
        fraction = self.fluid.fraction(potential, case.pressure)
        distance = _to_outlet((np.diff(potential) * _mean(gap.min() + shut + (full - shut) * fraction) ** 3)[::-1])
        fraction = np.interp(walls.points, 1 - distance / distance[0], fraction[::-1])
        opening = shut + (full - shut) * fraction[walls.nodes]
        return State(opening, self.placed(fraction))

    def solve(self, case: Case, start: State | None = None) -> State:
        found = self.newton(case, start or self.guess(case))
        if found and self.gap_at(found.opening, case).min() > CONTACT:
            return found
        return self._raise_loads(case)

    def _raise_loads(self, case: Case) -> State:
        """Raise both pressures in steps, each small enough to leave a third of the narrowest gap."""
        gap = self.gap + case.widening
        state = State(0 * self.walls.shares, self.at_rest(gap))
        rate = self.opening(state.fraction, case)
        done, step = 0.0, 0.5
        for _ in range(_LOAD_STEPS):
            closing = np.maximum(-self.placed(rate @ self.walls.spread), 1e-30)
            if gap.min() <= CONTACT:
                worst = int(gap.argmin())
                raise self._touch(worst, case.loaded(max(done - (CONTACT - gap[worst]) / closing[worst], 0.0)))
            if done >= 1:
                return state
            step = min(step, 1 - done, (np.minimum(gap * 2 / 3, gap - 0.95 * CONTACT) / closing).min())
            found = self.newton(case.loaded(done + step), State(state.opening + step * rate, state.fraction))
            if found:
                state, rate, gap = found, (found.opening - state.opening) / step, self.gap_at(found.opening, case)
                done, step = done + step, 2 * step
            elif step < done / 1000 and self._collapses(case.loaded(done), done * closing / gap):
                raise self._touch(int((closing / gap).argmax()), case.loaded(done))
            else:
                step /= 4
        raise InputError(
            f"The pressure along the gap did not converge beyond {done * case.pressure / 1e6:.4g} MPa, where the "
            f"narrowest gap is {gap.min() * 1e9:.3g} nm."
        )

    def _collapses(self, case: Case, narrowing: Array) -> bool:
        """Whether the solutions end here in a snap. `narrowing` is −d(ln gap)/d(ln load).

        A load on its face pinches the inlet. That starves the gap of pressure, and a jacket then shuts it at once.
        """
        empty = self.gap_at(self.opening(np.zeros_like(self.gap), case), case)
        return bool(narrowing.max() > 3 and empty.min() < CONTACT)

    def _touch(self, index: int, case: Case) -> TouchError:
        along = f"{(self.position[index] - self.position[0]) * 1e3:.4g} mm"
        place = f"{along} from the inlet" if self.position[0] else f"position {along}"
        place += {0: ", the inlet", len(self.gap) - 1: ", the outlet"}.get(index, "")
        jacketed = bool(case.jacket_pressure) and not (case.whole_face and case.jacket_pressure == case.pressure)
        jacket = f" and the jacket pressure {case.jacket_pressure / 1e6:.4g} MPa" * jacketed
        error = TouchError(
            f"The piston and cylinder touch at {place}, when the pressure "
            f"reaches {round(case.pressure) / 1e6:.4g} MPa{jacket}. Lower the {'jacket ' * jacketed}pressure or "
            "widen the gap."
        )
        error.position = float(self.position[index])
        error.pressure, error.jacket_pressure = float(case.pressure), float(case.jacket_pressure)
        return error
