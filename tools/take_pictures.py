"""Take the README's pictures again, in Chromium."""

import io
from pathlib import Path
from typing import Any

from PIL import Image

from tests.browser import harness
from tests.browser.test_bench import Trainee, open_bench

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"


def save(page: Any, name: str, height: int) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)
    picture = Image.open(io.BytesIO(page.screenshot(clip={"x": 0, "y": 50, "width": 1366, "height": height})))
    picture.convert("RGB").quantize(256, dither=Image.Dither.NONE).save(FOLDER / f"{name}.png", optimize=True)


def cross_float(me: Trainee) -> None:
    me.answered(lambda: me.page.get_by_label("Task").select_option("cross_float"))
    harness.click(me.page, "Pause")
    for action in ("R1", "R4", "T1", "T4", "Shut vent"):
        me.press(action)
    while max(me.number("height0"), me.number("height1")) < -0.6:
        me.press("Pump")
    me.press("Shut valve")
    for action in ("Wait 1 min", "Wait 1 min", "Wait 1 min", "Start watch"):
        me.to_marks()
        me.press(action)
    harness.click(me.page, "10×")
    me.page.wait_for_timeout(2500)
    me.press("Stop watch")
    harness.click(me.page, "1×")


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with harness.serve_app() as app, harness.chromium() as browser, harness.visit(browser) as shown:
        cross_float(open_bench(shown, app))
        save(shown, "bench", 594)
        for key in ("gap", "hw", "fpg", "rgd"):
            harness.go_to(shown, key)
            harness.wait_for_plot(shown)
            save(shown, key, 620)
