"""Why Bowers and Olson measure more distortion than elasticity gives: pgnb's own analysis, unreviewed."""

from dataclasses import dataclass
from functools import cache

from pgnb import _checks as check
from pgnb import capacitance, deformation, elasticity
from pgnb._result import Result, unit
from pgnb.published._constants import BOWERS_AMBIENT
from pgnb.published._data import table

_CARBIDE = elasticity.MATERIALS["tungsten carbide"]


@dataclass(frozen=True)
class GaugeExcess(Result):
    """One gauge's b_h: as measured, by elasticity with the gap at half the pressure, and by the coupled model.

    The deviations are the measured value less each of the others, in units of `u`. `b1` is the coupled model's own.
    """

    gauge: str
    measured: float = unit("1/Pa")
    u: float = unit("1/Pa")
    lame: float = unit("1/Pa")
    coupled: float = unit("1/Pa")
    lame_deviation: float = unit("u")
    coupled_deviation: float = unit("u")
    b1: float = unit("1/Pa")
    outer_radius: float = unit("m")


@dataclass(frozen=True)
class Excess(Result):
    """The six gauges, and each model's χ², which has six degrees of freedom."""

    gauges: tuple[GaugeExcess, ...]
    lame_chi_squared: float
    coupled_chi_squared: float

    @property
    def verdict(self) -> str:
        """The comparison in words."""
        apart = [x for x in self.gauges if abs(x.coupled_deviation) > 0.5]
        remaining = " ".join(
            f"{x.gauge} still disagrees, by {abs(x.coupled_deviation):.1f} standard uncertainties, and the model does "
            "not explain why."
            for x in apart
        )
        return (
            f"{len(self.gauges) - len(apart)} of the {len(self.gauges)} gauges agree with the coupled model within "
            f"half a standard uncertainty. {remaining} So b₁ = 2 b_p + b_h, read from capacitance, probably overstates "
            "the distortion of the area. This is pgnb's own analysis, and no one has reviewed it."
        )


@cache
def bowers_excess() -> Excess:
    """The b_h of Table II beside the coupled model's, read as 1/⟨1/h⟩ at the two pressures of Table I.

    Each outer radius follows from the paper's analytical b₁, and each gap is the measured one at the lower pressure.
    The gas is viscous nitrogen. Nothing is fitted to the change of capacitance.

    >>> round(bowers_excess().lame_chi_squared), round(bowers_excess().coupled_chi_squared)
    (37, 9)
    """
    with check.collect_warnings():  # that nitrogen at 7 MPa is not quite ideal
        gauges = tuple(map(_gauge, range(len(table("bowers_2")["gauge"]))))
    return Excess(gauges, sum(x.lame_deviation**2 for x in gauges), sum(x.coupled_deviation**2 for x in gauges))


def _gauge(index: int) -> GaugeExcess:
    stated, rows = {name: values[index] for name, values in table("bowers_2").items()}, table("bowers_1")
    own = {name: values[rows["gauge"] == stated["gauge"]] for name, values in rows.items()}
    (low, high), radius = own["pressure"], own["diameter"][0] / 2
    gap = capacitance.gap(
        **{name: own[name][0] for name in ("capacitance", "stray", "diameter", "length")},
        inlet_pressure=low + BOWERS_AMBIENT,
        outlet_pressure=BOWERS_AMBIENT,
    )
    outer = float(radius * _wall_ratio(stated["analytical_b1"]))

    def read(unloaded: float) -> deformation.BridgeReading:
        assembly = deformation.Assembly(
            radius=radius,
            gap=unloaded,
            length=own["length"][0],
            outer_radius=outer,
            piston=_CARBIDE,
            cylinder=_CARBIDE,
            fluid="N2",
            flow="viscous",
            ambient_pressure=BOWERS_AMBIENT,
        )
        return deformation.simulate_bridge(assembly=assembly, low_pressure=low, high_pressure=high)

    model = read(2 * gap - read(gap).gaps[0])  # less the opening that the lower pressure has already caused
    measured, u = float(stated["b_h"]), float(stated["u_b1"])  # the paper prints no u(b_h); b_p adds 2 % to it at most
    deviations = (measured - model.lame_b_h) / u, (measured - model.b_h) / u
    return GaugeExcess(stated["gauge"], measured, u, model.lame_b_h, model.b_h, *deviations, model.b1, outer)


def _wall_ratio(b1: float) -> float:
    """The outer radius, in bores, for which Lamé's formulas give `b1`."""
    hoop = 2 * _CARBIDE.modulus * b1 - 4 * _CARBIDE.poisson_ratio + 1  # (b² + a²)/(b² − a²)
    return ((hoop + 1) / (hoop - 1)) ** 0.5
