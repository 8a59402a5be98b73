"""The browser's storage: its first version, large tables, and what makes way for newer work."""

import json
import random
from pathlib import Path

from playwright.sync_api import expect

from pgnb_widgets._ui.browser import script
from tests.browser import harness
from tests.browser.harness import choose_file, click, go_to, open_panel, type_in
from tests.browser.test_keeping import first_answer, shows

SAVED = Path(__file__).parents[1] / "fixtures" / "saved"


def test_the_storage_of_version_1_opens_whole(page, app):
    """Two visits to the gap, at 10.6 mm and 21.2 mm, with a file; a piston; a U on the bench; and an unsent 0.07."""
    page.goto(f"{app.url}/nothing")
    stored = json.loads((SAVED / "browser-v1-whole.json").read_text())
    page.evaluate(
        "(all) => { Object.assign(localStorage, all.local); Object.assign(sessionStorage, all.session); }", stored
    )
    page.goto(f"{app.url}/?panel=gap")
    assert "744.2" in first_answer(page)
    expect(page.locator(".pg-field-u_length input")).to_have_value("0.07")
    go_to(page, "laboratory")
    expect(page.locator(".pg-read-area")).to_contain_text("4.9 mm²")
    go_to(page, "bench")
    expect(page.locator("[data-field=expanded]")).to_have_value("12 ppm")
    click(page, "Earlier work")
    page.locator(".pg-earlier > div", has_text="372.1").get_by_role("button", name="Open").click()
    shows(page, "10.6")
    expect(page.locator(".pg-results")).to_contain_text("mine.csv")
    assert page.evaluate("Object.keys(localStorage).filter((key) => key.includes('tables')).length") == 1


def test_a_table_is_stored_once_over_many_visits(page, app):
    chance = random.Random(1)
    table = "p (kPa),C (pF)\n" + "".join(
        f"{chance.uniform(20, 200)},{chance.uniform(16400, 16600)}\n" for _ in range(500)
    )
    for visit, length in enumerate(("30", "21.2", "10.6")):
        with page.context.new_page() as tab:
            open_panel(tab, app, "gap")
            if not visit:
                click(tab, "Your data")
                choose_file(tab, ".pg-table-readings", "long.csv", table.encode())
            expect(tab.locator(".pg-results")).to_contain_text("long.csv")
            before = tab.locator(".pg-value").inner_text()
            type_in(tab, "length", length)
            expect(tab.locator(".pg-value")).not_to_have_text(before)
            tab.goto("about:blank")
    page.goto(f"{app.url}/nothing")
    keys = page.evaluate("Object.keys(localStorage)")
    assert [sum(part in key for key in keys) for part in ("/work/gap/", "/tables/")] == [3, 1]


VISITS = """
const visit = (state, tables, afterLink) => {
  sessionStorage.clear();
  const store = new Store("", true);
  store.open();
  if (afterLink) store.fork({ gap: [] });
  for (const start = Date.now(); Date.now() === start; );
  return store.write("gap", { state, tables, edited: true }, []) && store;
};
const kept = () => new Store("", true).earlier().map((entry) => entry.state);
const table = (letter, size) => letter.repeat(size * 1e6);
"""


def in_storage(page, app, steps):
    """Run the page's own store against the browser's real storage, with its real limit."""
    page.goto(f"{app.url}/nothing")
    return page.evaluate(f"() => {{ {script('storage.js')} {VISITS} {steps} }}")


def test_older_versions_make_room_but_the_end_of_some_work_never_does(page, app):
    stored, before, too_much, after = in_storage(
        page,
        app,
        """const stored = [visit("own", table("o", 1)), visit("a", table("a", 1.5), true)];
        for (const letter of "bcdefg") stored.push(visit(letter, table(letter, 1.5)));
        const before = [kept(), { ...localStorage }];
        const tooMuch = visit("h", table("h", 4.5));
        const same = Object.entries(before[1]).every(([key, value]) => localStorage[key] === value);
        return [stored.map(Boolean), before[0], tooMuch, same && kept()];""",
    )
    assert (all(stored), too_much) == (True, False)
    assert before == after == ["g", "f", "own"]


def test_few_outgrown_versions_keep_a_large_table_of_their_own(page, app):
    kept, tables = in_storage(
        page,
        app,
        """visit("own", table("o", 0.2));
        visit("small", table("s", 0.001), true);
        for (const letter of "abcde") visit(letter, table(letter, 0.2));
        visit("same", table("e", 0.2));
        visit("typing", table("e", 0.2)).write("gap", { state: "f", tables: table("f", 0.2), edited: true }, []);
        return [kept(), Object.keys(localStorage).filter((key) => key.includes("/tables/")).length];""",
    )
    assert (kept, tables) == (["f", "same", "e", "d", "small", "own"], 5)


def test_many_links_and_visits_push_no_own_work_out(page, app):
    kept = in_storage(
        page,
        app,
        """visit("own", "");
        for (let i = 0; i < 12; i++) visit(`link ${i}`, "", true);
        for (let i = 0; i < 30; i++) visit(`visit ${i}`, "");
        return kept();""",
    )
    assert kept == [*(f"visit {i}" for i in range(29, 19, -1)), *(f"link {i}" for i in range(10, -1, -1)), "own"]


def test_storage_that_version_1_filled_with_copies_takes_work_again(page, app):
    assert in_storage(
        page,
        app,
        """for (const id of "abcde") {
          localStorage[`pgnb/1//work/gap/${id}`] = JSON.stringify({ state: id, time: id.charCodeAt(0) });
          localStorage[`pgnb/1//work/gap/${id}/tables`] = table("t", 1);
        }
        const store = new Store("", true), whole = (entry) => store.work([entry]).gap.tables === table("t", 1);
        return [store.earlier().every(whole), Boolean(visit("f", table("f", 3))), kept().join("")];""",
    ) == [True, True, "fedcba"]


def test_the_browser_asks_before_it_drops_work_that_it_could_not_store(browser, app):
    with harness.visit(browser) as page:
        page.add_init_script("Storage.prototype.setItem = () => { throw new Error('switched off'); }")
        open_panel(page, app, "gap")
        expect(page.get_by_role("alert")).to_contain_text("cannot store your work")
        page.locator(".pg-field-length input").click()
        type_in(page, "length", "30")
        expect(page.get_by_role("alert")).to_contain_text("cannot store your latest work")
        with page.expect_event("dialog") as asked:
            page.evaluate("setTimeout(() => location.reload())")
        asked.value.dismiss()
        type_in(page, "length", "21.2")
        shows(page, "21.2")
