"""Thakur et al."""

from collections.abc import Iterator

from pgnb import geometry, gum, rgd
from pgnb.published import _constants as paper
from pgnb.published._data import table
from pgnb.published._recomputed import Line


def lines() -> Iterator[Line]:
    r, bore = table("thakur_1")["radius"]
    flow = {"inlet_pressure": 1e5, "outlet_pressure": 0.0, "viscosity": paper.THAKUR_VISCOSITY}

    def parts(radius: float) -> dict[str, geometry.Profile]:
        sizes = {"piston": r, "cylinder": radius}
        return {name: geometry.Profile.shaped(radius=size, length=paper.THAKUR_LENGTH) for name, size in sizes.items()}

    def budget(radius: float) -> gum.Budget:
        return rgd.budget(**parts(radius), u_piston_radius=80e-9, u_cylinder_radius=80e-9, **flow)  # type: ignore[arg-type]

    straight = "A straight gap gives π r R at every pressure."
    yield Line(
        "Area for the bore less 700 nm (cm²)", "3.356729", budget(bore - 700e-9).value * 1e4, straight, "3.356745"
    )
    yield Line(
        "Area for the bore plus 700 nm (cm²)", "3.357248", budget(bore + 700e-9).value * 1e4, straight, "3.357199"
    )
    matched = budget(10.3380e-3)
    yield Line("Area for R = 10.3380 mm (cm²)", "3.356775", matched.value * 1e4, "R is rounded to 100 nm.", "3.356777")
    gap = geometry.engage(**parts(bore))  # type: ignore[arg-type]
    low, high = (rgd.bore_change_for(gap, area=area, **flow) for area in paper.THAKUR_WINDOW)
    yield Line(
        "Least bore in the cross-float window (mm)",
        "10.33797",
        (bore + low) * 1e3,
        "Cut short, not rounded.",
        "10.337978",
    )
    yield Line("Greatest bore in the cross-float window (mm)", "10.33801", (bore + high) * 1e3)
    yield Line(
        "The window below the measured bore (nm)",
        "650",
        -(low + high) / 2 * 1e9,
        "The window is from 591 nm to 622 nm below it.",
    )
    reason = "Eq. 5 is half the GUM's result. 11 ppm holds if 80 nm is already expanded."
    yield Line("U at k = 2 (ppm)", "11", matched.expanded / matched.value * 1e6, reason)
