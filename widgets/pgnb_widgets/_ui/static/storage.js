// Work as the browser stores it; docs/saving.md describes the keys.
// A tab reads its own work from sessionStorage, which no other tab can touch. It also writes it to localStorage
// under the tab's own id, where a later visit finds the newest of each panel.
const VERSION = 1, MOST_ENTRIES = 10;

const attempt = (action, otherwise) => {
  try { return action() ?? otherwise; } catch { return otherwise; }
};

class Store {
  constructor(scope, lasting) {
    this.prefix = `pgnb/${VERSION}/${encodeURIComponent(scope)}/`;
    this.lasting = lasting;
    this.tables = {}; // by panel, as last sent
    this.written = new Map(); // the tables under each key, so that they are written once
    if (!lasting) return;
    // The id is out of sessionStorage while the page is open, so a duplicated tab does not inherit it.
    const key = `${this.prefix}id`;
    this.id = attempt(() => sessionStorage.getItem(key));
    if (!this.id) this.fork();
    attempt(() => sessionStorage.removeItem(key));
    addEventListener("pagehide", () => attempt(() => sessionStorage.setItem(key, this.id)));
  }

  // From here on, write beside what this tab has kept so far.
  fork() {
    this.id = Math.random().toString(36).slice(2, 12);
  }

  list(area, folder) {
    const start = this.prefix + folder;
    return attempt(() => Object.keys(area()), []).filter((key) => key.startsWith(start) && !key.endsWith("/tables")).flatMap((key) => {
      const entry = attempt(() => JSON.parse(area().getItem(key)));
      const [panel, id] = key.slice(start.length).split("/");
      const tables = () => attempt(() => area().getItem(`${key}/tables`), "");
      return typeof entry?.state === "string" ? [{ ...entry, key, panel, id, tables }] : [];
    });
  }

  // Every tab's entries, newest first.
  earlier() {
    return this.list(() => localStorage, "work/").sort((a, b) => b.time - a.time);
  }

  static work(entries) {
    const newest = new Map(entries.slice().reverse().map((entry) => [entry.panel, entry]));
    return Object.fromEntries([...newest].map(([panel, entry]) => [panel, { state: entry.state, tables: entry.tables() }]));
  }

  // This tab's work, and for the other panels the newest since the last fresh start.
  open() {
    const since = (area) => attempt(() => area().getItem(`${this.prefix}since`));
    const own = this.list(() => sessionStorage, "tab/"), start = Number(since(() => sessionStorage) ?? since(() => localStorage) ?? 0);
    if (!this.lasting) return Store.work(own);
    const work = Store.work([...own, ...this.earlier().filter((entry) => entry.time > start)]);
    for (const [panel, { state, tables }] of Object.entries(work)) {
      this.tables[panel] = tables;
      attempt(() => this.put(sessionStorage, `${this.prefix}tab/${panel}`, { state }, tables));
    }
    return work;
  }

  put(area, key, entry, tables) {
    if (this.written.get(key) !== tables || (tables && area.getItem(key) === null)) {
      tables ? area.setItem(`${key}/tables`, tables) : area.removeItem(`${key}/tables`);
      this.written.set(key, tables);
    }
    area.setItem(key, JSON.stringify(entry));
  }

  remove(area, key) {
    for (const part of [key, `${key}/tables`]) attempt(() => area().removeItem(part));
    this.written.delete(key);
  }

  // Returns false if the browser would not store it.
  write(panel, { state, summary, edited }) {
    const tables = this.tables[panel], key = `${this.prefix}work/${panel}/${this.id}`;
    if (tables === null) return false;
    const succeeds = (action) => attempt(() => (action(), true), false);
    const inTab = succeeds(() => this.put(sessionStorage, `${this.prefix}tab/${panel}`, { state }, tables));
    return (!this.lasting || succeeds(() => {
      const before = JSON.parse(localStorage.getItem(key));
      if (edited || before) this.put(localStorage, key, { state, summary, time: edited ? Date.now() : before.time }, tables);
      if (edited && !before) this.forget(this.earlier().filter((entry) => entry.panel === panel).slice(MOST_ENTRIES));
    })) && inTab;
  }

  forget(entries) {
    for (const { key } of entries) this.remove(() => localStorage, key);
  }

  startAfresh() {
    for (const { key } of this.list(() => sessionStorage, "tab/")) this.remove(() => sessionStorage, key);
    for (const area of [() => localStorage, () => sessionStorage]) attempt(() => area().setItem(`${this.prefix}since`, Date.now()));
    this.fork();
  }

  // What was typed and had not reached the kernel when the page last closed. `drafts()` gives the same for this page.
  swapDrafts(drafts) {
    const key = `${this.prefix}drafts`, earlier = attempt(() => JSON.parse(sessionStorage.getItem(key)), []);
    attempt(() => sessionStorage.removeItem(key));
    addEventListener("pagehide", () => attempt(() => sessionStorage.setItem(key, JSON.stringify(drafts()))));
    return earlier;
  }

  works() {
    const probe = `${this.prefix}probe`;
    return attempt(() => [localStorage, sessionStorage].every((area) => (area.setItem(probe, "1"), area.removeItem(probe), true)), false);
  }
}
