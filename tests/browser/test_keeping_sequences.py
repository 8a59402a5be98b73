"""The keeping of work as a state machine: seeded sequences of what a user may do, against a model of what they expect.

After each step the page must show what the model says, and say whose work that is, and Earlier work must list the last
work of every tab and all that a changed link took the place of. `PGNB_SEEDS=10-30` runs other seeds.

Each edit and each link has a value of its own, so the answer on show tells whose it is.
"""

import os
import random
import re
from functools import cache
from itertools import count
from typing import NamedTuple

import pytest
from playwright.sync_api import expect

from pgnb_widgets._model import sharing
from pgnb_widgets._panels import panel_class
from tests.browser import harness
from tests.browser.network import Line

FIELDS = {"gap": "length", "pressure": "temperature"}
EXAMPLE = ""
STEPS = 30
FIRST, LAST = map(int, os.environ.get("PGNB_SEEDS", "1-3").split("-"))


class Work(NamedTuple):
    answer: str
    link: str


@cache
def work(panel, value):
    document = panel_class(panel).document_type()
    if value != EXAMPLE:
        document.type_in(FIELDS[panel], value)
    statement = document.case.headline.outcome.statement()
    return Work(re.search(r"\([^±]+±", statement)[0], sharing.to_link(document))


class Place(NamedTuple):
    """An entry in a tab's history. `link` is the value that its link holds."""

    panel: str
    link: str | None = None


class Tab:
    def __init__(self, page):
        self.page, self.line, self.faults = page, Line(page), []
        page.on("pageerror", self.faults.append)
        self.history, self.at = [], -1
        self.links = {}  # by panel, until the page is loaded again
        self.own = {panel: {EXAMPLE} for panel in FIELDS}  # what each may be, until it has been seen
        self.typing, self.loaded = False, None

    @property
    def place(self):
        return self.history[self.at]

    @property
    def field(self):
        return self.page.locator(f".pg-{self.place.panel} .pg-field-{FIELDS[self.place.panel]} input")

    def push(self, place):
        self.history[self.at + 1 :] = [place]
        self.at += 1


class User:
    def __init__(self, context, app, seed):
        self.context, self.app, self.chance = context, app, random.Random(seed)
        self.values = (f"{number}.5" for number in count(10))
        self.tabs, self.log = [], []
        self.last = {}  # by tab and panel, the last value that was entered there
        self.displaced = []  # the panel and value of own work that a changed link took the place of
        self.second_tab()

    def address(self, place):
        fragment = f"#{work(*place).link}" if place.link else ""
        return f"{self.app.url}/voila/render/workbench.ipynb?panel={place.panel}{fragment}"

    def arrive(self):
        """After a move in the history. A page that was loaded anew takes other tabs' work where it has none."""
        tab = self.tab
        tab.page.wait_for_url(self.address(tab.place))
        tab.page.locator(f".pg-workbench:not(.pg-waiting) > .pg-{tab.place.panel}").wait_for(timeout=90_000)
        if (loaded := tab.page.evaluate("performance.timeOrigin")) != tab.loaded:
            tab.loaded, tab.links = loaded, {}
            for panel, own in tab.own.items():
                if EXAMPLE in own:
                    own |= {value for (_, where), value in self.last.items() if where == panel}
        tab.links[tab.place.panel], tab.typing = tab.place.link, False

    # The steps

    def type(self):
        tab, value = self.tab, next(self.values)
        panel = tab.place.panel
        tab.field.fill(value)
        if tab.place.link and (tab, panel) in self.last:
            self.displaced.append((panel, self.last[tab, panel]))
        self.last[tab, panel], tab.own[panel], tab.typing = value, {value}, True
        tab.history[tab.at], tab.links[panel] = Place(panel), None

    def edit(self):
        self.type()
        self.tab.field.blur()
        self.tab.typing = False

    def link(self):
        panel = self.chance.choice([*FIELDS, self.tab.place.panel])
        self.tab.push(Place(panel, next(self.values)))
        self.tab.page.goto(self.address(self.tab.place))
        self.arrive()

    def menu(self):
        tab = self.tab
        (panel,) = FIELDS.keys() - {tab.place.panel}
        harness.go_to(tab.page, panel)
        tab.push(Place(panel, tab.links.get(panel)))
        self.arrive()

    def back_to_my_work(self):
        harness.click(self.tab.page, "Back to my work")
        self.tab.push(Place(self.tab.place.panel))
        self.arrive()

    def back(self):
        self.tab.page.go_back()
        self.tab.at -= 1
        self.arrive()

    def forward(self):
        self.tab.page.go_forward()
        self.tab.at += 1
        self.arrive()

    def reload(self):
        self.tab.page.reload()
        self.arrive()

    def second_tab(self):
        for tab in self.tabs:
            if len(self.tabs) > 1 and tab is not self.tab:
                self.close(tab)
        self.tab = Tab(self.context.new_page())
        self.tabs.append(self.tab)
        self.tab.push(Place(self.chance.choice(list(FIELDS))))
        self.tab.page.goto(self.address(self.tab.place))
        self.arrive()
        for panel, own in self.tab.own.items():
            if len(own) > 1:
                self.tab.own[panel] = own - {EXAMPLE}

    def other_tab(self):
        (self.tab,) = set(self.tabs) - {self.tab}
        self.tab.page.bring_to_front()

    def lose_the_line_and_edit(self):
        """The page cannot know yet, so it takes the edit, and must keep it."""
        self.tab.line.silence()
        self.edit()
        self.reload()

    def cut_the_line_and_edit(self):
        """The page knows, so it must not take the edit."""
        tab = self.tab
        tab.line.cut()
        expect(tab.page.locator(".pg-connection")).to_contain_text("takes no changes")
        before = tab.field.input_value()
        tab.field.click(force=True)
        tab.page.keyboard.type("9")
        assert tab.field.input_value() == before
        with tab.page.expect_navigation():
            harness.click(tab.page, "Reconnect")
        self.arrive()

    def step(self):
        tab = self.tab
        weights = {self.edit: 3, self.type: 2, self.link: 4, self.menu: 3, self.reload: 1, self.second_tab: 1}
        weights |= {self.lose_the_line_and_edit: 1, self.cut_the_line_and_edit: 1}
        offered = {
            self.back: tab.at > 0,
            self.forward: tab.at < len(tab.history) - 1,
            self.back_to_my_work: tab.place.link,
        }
        weights |= {action: 3 for action, possible in offered.items() if possible}
        if len(self.tabs) > 1:
            weights[self.other_tab] = 1
        if tab.place.link and (tab, tab.place.panel) in self.last:  # where own work is most at risk
            weights |= {self.edit: 8, self.type: 8}
        (action,) = self.chance.choices(list(weights), list(weights.values()))
        self.log.append(action.__name__)
        action()

    def close(self, tab):
        tab.page.goto("about:blank")
        tab.page.close()
        self.tabs.remove(tab)
        assert tab.faults == []

    # What must hold

    def check_the_page(self):
        tab, page = self.tab, self.tab.page
        panel, link = tab.place
        expect(page).to_have_url(self.address(tab.place))
        expect(page.get_by_text("This panel shows a link")).to_have_count(1 if link else 0)
        expect(page.get_by_role("alert")).to_have_count(0)
        values = {link} if link else tab.own[panel]
        if not tab.typing:
            answers, answer = {work(panel, value).answer: value for value in values}, page.locator(".pg-value")
            expect(answer).to_contain_text(re.compile("|".join(map(re.escape, answers))))
            text = answer.inner_text()
            values = {value for start, value in answers.items() if start in text}
        if not link:
            tab.own[panel] = values
        (value,) = values
        if value != EXAMPLE:
            expect(tab.field).to_have_value(value)

    def earlier_work(self):
        """Read without moving the cursor, which would send half-typed text."""
        button = self.tab.page.get_by_role("button", name="Earlier work")
        button.dispatch_event("click")
        text = self.tab.page.locator(".pg-earlier").inner_text()
        button.dispatch_event("click")
        return text

    def check_earlier_work(self):
        wanted = [*self.displaced, *((panel, value) for (_, panel), value in self.last.items())]

        def unlisted():
            text = self.earlier_work()
            return [one for one in wanted if work(*one).answer not in text and f"“{one[1]}”" not in text]

        try:
            harness.until(lambda: not unlisted(), 30)  # another tab writes after a moment
        except TimeoutError:
            pytest.fail(f"Earlier work lacks {unlisted()}")

    def open_displaced_work(self):
        for panel, value in self.displaced:
            page = self.tab.page
            harness.go_to(page, panel)
            harness.click(page, "Earlier work")
            listed = re.compile(f"{re.escape(work(panel, value).answer)}(?![^;]*, then)|“{re.escape(value)}”")
            page.locator(".pg-earlier > div", has_text=listed).first.get_by_role("button", name="Open").click()
            expect(page.locator(f".pg-{panel} .pg-value")).to_contain_text(work(panel, value).answer)
            expect(page.get_by_text("This panel shows a link")).to_have_count(0)


@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
def test_own_work_can_be_reached_and_the_page_says_whose_it_shows(page, app, seed):
    user = User(page.context, app, seed)
    try:
        user.check_the_page()
        for _ in range(STEPS):
            user.step()
            if user.log[-1] != "edit" or user.chance.random() < 0.5:  # else the next step does not wait for the answer
                user.check_the_page()
                user.check_earlier_work()
        user.open_displaced_work()
    finally:
        print("Steps:", *user.log)
    for tab in list(user.tabs):
        user.close(tab)
