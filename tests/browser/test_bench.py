"""The virtual bench, handled as a trainee would: by what the page shows."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import click, until, visit


class Trainee:
    def __init__(self, page):
        self.page = page

    def text(self, name):
        return self.page.locator(f"[data-text={name}], [data-part={name}]").text_content()

    def number(self, name):
        found = re.match(r"[-+]?[\d.]+", self.text(name).replace("−", "-"))
        return float(found[0]) if found else {"lower stop": -2.0, "upper stop": 2.0}[self.text(name)]

    def answered(self, action):
        stage = self.page.locator(".pg-stage-of-bench")
        turn = stage.get_attribute("data-turn")
        action()
        expect(stage).not_to_have_attribute("data-turn", turn)

    def press(self, name):
        self.answered(self.page.get_by_role("button", name=re.compile(rf"^{name}( [\d.]+ kg)?$")).click)

    def to_marks(self):
        for side, whose in enumerate(("reference", "unknown")):
            while abs(height := self.number(f"height{side}")) > 0.3:
                self.press(f"{'Lower' if height > 0 else 'Raise'} the {whose}")
            self.press(f"Spin the {whose}")

    def trim(self, grams):
        for side, mass in enumerate((grams, -grams / 2)):
            field = self.page.locator(f"[data-field=trim{side}]")
            if float(field.input_value()) != round(max(mass, 0), 2):
                field.fill(f"{max(mass, 0):.2f}")
                self.answered(field.blur)

    def balance(self):
        """Returns with the valve open. A gram on the reference adds about 1.7 mm/min to its fall."""
        natural, grams = self.number("rate0"), 0.0
        for _ in range(6):
            self.trim(grams)
            self.press("Open valve")
            self.press("Spin the reference")
            if abs(excess := self.number("rate0") - natural) < 0.04:
                return
            self.press("Shut valve")
            grams -= excess / 1.7


def open_bench(page, server):
    page.goto(f"{server.url}/?panel=bench")
    expect(page.locator(".pg-scene")).to_be_visible()
    return Trainee(page)


def test_a_short_cross_float_reaches_the_truth_and_survives_a_reload(browser, app):
    with visit(browser) as page:
        me = open_bench(page, app)
        me.answered(lambda: page.get_by_label("Task").select_option("3. Cross-float an unknown gauge"))
        me.press("Pause")
        me.press("Shut vent")
        for number in (7, 5, 6):
            me.press(f"R{number}")
            me.press(f"T{number}")
            while max(me.number("height0"), me.number("height1")) < -0.6:
                me.press("Pump")
            me.press("Shut valve")
            for _ in range(2):
                me.to_marks()
                me.press("Wait 1 min")
            me.to_marks()
            me.balance()
            me.press("Write down")
            if number == 5:
                sheet = page.locator("[data-paper=sheet]").inner_text()
                page.reload()
                expect(page.locator("[data-paper=sheet] tbody tr")).to_have_count(2)
                assert page.locator("[data-paper=sheet]").inner_text() == sheet
                me.press("Pause")
        expect(page.locator("[data-text=words]")).to_contain_text("The reference floats")
        me.press("R7")
        expect(page.locator(".pg-apparatus .pg-banner")).to_contain_text("under pressure")

        me.press("Open the sheet in its panel")
        answer = page.locator(".pg-calibration .pg-card")
        expect(answer).to_contain_text("simulated data")
        page.get_by_label("Your result").fill(answer.locator(".pg-value").inner_text())
        me.press("Reveal")
        expect(page.locator(".pg-truth")).to_contain_text("The truth lies within your U")
        expect(page.locator(".pg-truth .pg-bars")).to_contain_text("Certificates")


@pytest.mark.parametrize("way", ["keyboard", "touch", "mouse"])
def test_the_piston_is_floated_by(browser, app, way):
    with browser.new_context(has_touch=way == "touch", reduced_motion="reduce" if way == "touch" else None) as context:
        page = context.new_page()
        me = open_bench(page, app)

        def work(name, part):
            if way == "keyboard":
                page.get_by_role("button", name=name, exact=True).focus()
            drawn = page.locator(f".pg-scene {part}")
            me.answered(
                {"keyboard": lambda: page.keyboard.press("Enter"), "touch": drawn.tap, "mouse": drawn.click}[way]
            )

        work("R7 1 kg", "[data-name=R7]")
        work("Shut vent", "[data-do=turn][data-args*=vent]")
        if way == "mouse":  # held down, it goes on pumping
            page.locator(".pg-scene [data-do=pump]").hover()
            page.mouse.down()
            until(lambda: "lower stop" not in me.text("words"))
            page.mouse.up()
            return
        while "lower stop" in me.text("words"):
            work("Pump", "[data-do=pump]")
        work("Spin the piston", "[data-do=spin]")
        expect(page.locator("[data-text=words]")).to_contain_text(", spinning")
        spoke = page.locator("[data-part=spoke0]").first
        before, time = spoke.get_attribute("transform"), me.text("clock")
        expect(page.locator("[data-text=clock]")).not_to_have_text(time)
        if way == "touch":
            assert spoke.get_attribute("transform") == before
        else:
            expect(spoke).not_to_have_attribute("transform", before)


def test_a_class_link_opens_the_same_gauge_and_show_me_plays_it_through(browser, app):
    with visit(browser) as page:
        me = open_bench(page, app)
        page.get_by_label("Gauge", exact=True).fill("4321")
        me.answered(lambda: page.keyboard.press("Enter"))
        goal = page.locator(".pg-goal").inner_text()
        page.get_by_text("Share this bench").click()
        me.press("One gauge for a class")
        link = page.get_by_label("Link", exact=True).input_value()
    with visit(browser) as page:
        page.goto(link)
        expect(page.locator(".pg-goal")).to_have_text(goal)
        Trainee(page).press("Show me")
        click(page, "60×")
        expect(page.locator(".pg-truth")).to_be_visible()
        click(page, "Back to my bench")
        expect(page.locator(".pg-goal")).to_have_text(goal)
