// Work as the browser stores it; docs/saving.md describes the keys.
// A tab reads its own work from sessionStorage, which no other tab can touch. It also writes it to localStorage
// under the tab's own id, where a later visit finds the newest of each panel.
const VERSION = 2, MOST_ENTRIES = 10, MOST_LARGE = 2, MOST_ANCESTORS = 20, MOST_TRIES = 3, LARGE = 50000;

const attempt = (action, otherwise) => {
  try { return action() ?? otherwise; } catch { return otherwise; }
};
const succeeds = (action) => attempt(() => (action(), true), false);
const listOf = (value) => (Array.isArray(value) ? value : []);

// The entries in one of the two storages. A table stands there once, however many entries have it.
class Area {
  constructor(name, scope) {
    this.storage = attempt(() => window[name]);
    [this.prefix, this.firstPrefix] = [VERSION, 1].map((version) => `pgnb/${version}/${encodeURIComponent(scope)}/`);
  }

  get(key) {
    return attempt(() => this.storage.getItem(key));
  }

  keys(start) {
    return attempt(() => Object.keys(this.storage), []).filter((key) => key.startsWith(start));
  }

  // Returns the keys that it removed, each with its value.
  erase(...keys) {
    const erased = keys.map((key) => [key, this.get(key)]).filter(([, value]) => value !== undefined);
    for (const [key] of erased) this.storage.removeItem(key);
    return erased;
  }

  note(name) {
    return this.get(this.prefix + name) ?? this.get(this.firstPrefix + name);
  }

  setNote(name, value) {
    this.erase(this.prefix + name, this.firstPrefix + name);
    return value === undefined || succeeds(() => this.storage.setItem(this.prefix + name, value));
  }

  entry(key) {
    const stored = attempt(() => JSON.parse(this.get(key))), first = key.startsWith(this.firstPrefix);
    if (typeof stored?.state !== "string") return undefined;
    const path = key.slice((first ? this.firstPrefix : this.prefix).length), [, panel, id] = path.split("/");
    const tablesKey = first ? `${key}/tables` : stored.tables && `${this.prefix}tables/${stored.tables}`;
    return { ...stored, line: listOf(stored.line), drafts: listOf(stored.drafts), stored, key, path, panel, id, tablesKey };
  }

  entries(folder = "") {
    const keys = [this.prefix, this.firstPrefix].flatMap((prefix) => this.keys(prefix + folder));
    return keys.filter((key) => !/\/tables(\/\d+-\w+)?$/.test(key)).flatMap((key) => this.entry(key) ?? []);
  }

  tables(entry) {
    return (entry.tablesKey && this.get(entry.tablesKey)) ?? "";
  }

  release(tablesKey) {
    return tablesKey && !this.entries().some((entry) => entry.tablesKey === tablesKey) ? this.erase(tablesKey) : [];
  }

  remove(entry) {
    return [...this.erase(entry.key), ...this.release(entry.tablesKey)];
  }

  set(path, entry, tables) {
    const before = this.entry(this.prefix + path), folder = `${this.prefix}tables/`;
    const known = tables && this.keys(`${folder}${tables.length}-`).find((key) => this.get(key) === tables);
    const tablesKey = tables && (known ?? `${folder}${tables.length}-${randomName()}`);
    const done = succeeds(() => {
      if (tables && !known) this.storage.setItem(tablesKey, tables);
      this.storage.setItem(this.prefix + path, JSON.stringify({ ...entry, tables: tablesKey.slice(folder.length) }));
    });
    if (before?.tablesKey !== tablesKey) this.release(done ? before?.tablesKey : tablesKey);
    return done;
  }

  // For room it gives up the entry that it replaces, then the `spare()` ones in turn. If that is not enough, all of them
  // are put back. Returns how many spare ones went, or -1 if nothing was stored.
  put(path, entry, tables, spare = () => []) {
    if (this.set(path, entry, tables)) return 0;
    const erased = [];
    for (const [count, old] of [this.entry(this.prefix + path) ?? this.entry(this.firstPrefix + path), ...spare()].entries()) {
      if (old) erased.push(...this.remove(old));
      if (old && this.set(path, entry, tables)) return count;
    }
    for (const [key, value] of erased) attempt(() => this.storage.setItem(key, value));
    return -1;
  }

  // Version 1 had a copy of the tables beside each entry. One that there is no room to move stays, and is read in place.
  upgrade() {
    for (const entry of this.entries().filter(({ key }) => key.startsWith(this.firstPrefix))) {
      if (this.put(entry.path, entry.stored, this.tables(entry)) >= 0) this.remove(entry);
    }
  }
}

const randomName = () => Math.random().toString(36).slice(2, 12);

// An entry's `line` names the versions that it grew from, and last itself. A version that no other grew from is the end
// of some work, as when a link or a fresh start took its place, and only the user removes it.
class Store {
  // `place` sets apart the pages that one tab may hold.
  constructor(scope, lasting, place = "") {
    this.tab = new Area("sessionStorage", place ? `${scope} ${place}` : scope);
    this.shared = lasting ? new Area("localStorage", scope) : undefined;
    this.lines = {}; // by panel, of what this tab shows
    this.dropped = 0; // versions that went to make room
    for (const area of [this.tab, this.shared]) area?.upgrade();
    if (!lasting) return;
    // The id is out of sessionStorage while the page is open, so a duplicated tab does not inherit it.
    this.id = this.tab.note("id") ?? randomName();
    this.tab.setNote("id", undefined);
    addEventListener("pagehide", () => this.tab.setNote("id", this.id));
  }

  // From here on, write beside what this tab has kept so far. `lines` are those of the panels that now hold other work.
  fork(lines) {
    this.id = randomName();
    Object.assign(this.lines, lines);
  }

  // Every tab's entries, newest first.
  earlier() {
    return this.shared?.entries("work/").sort((a, b) => b.time - a.time) ?? [];
  }

  outgrown(line) {
    const entries = this.earlier(), ancestors = new Set([line, ...entries.map((entry) => entry.line)].flatMap((one) => one.slice(0, -1)));
    return entries.filter(({ id, time }) => id !== this.id && ancestors.has(`${id}@${time}`));
  }

  // The first entry of each panel, as the kernel takes it.
  work(entries) {
    const first = new Map(entries.slice().reverse().map((entry) => [entry.panel, entry]));
    return Object.fromEntries([...first].map(([panel, entry]) => {
      const { state, summary, drafts, id, time, line } = entry, tables = (id ? this.shared : this.tab).tables(entry);
      return [panel, { state, summary, drafts, tables, inTab: !id, line: id && !line.length ? [`${id}@${time}`] : line }];
    }));
  }

  // This tab's work, and for the other panels the newest since the last fresh start.
  open() {
    const start = Number(this.tab.note("since") ?? this.shared?.note("since") ?? 0);
    const work = this.work([...this.tab.entries("tab/"), ...this.earlier().filter((entry) => entry.time > start)]);
    for (const [panel, name, text] of listOf(attempt(() => JSON.parse(this.tab.note("drafts")))).filter(Array.isArray)) { // of version 1
      (work[panel] ??= { state: "", tables: "", drafts: [], line: [] }).drafts.push({ name, text, words: `${name}: ${text}` });
    }
    this.tab.setNote("drafts", undefined);
    for (const [panel, entry] of Object.entries(work)) {
      const { state, summary, line, tables } = entry; // a draft that stops the kernel must not do so on every reload
      entry.drafts = entry.drafts.map((draft) => (draft?.tries >= MOST_TRIES ? { words: draft.words } : { ...draft, tries: (draft?.tries ?? 0) + 1 }));
      this.lines[panel] = line;
      this.tab.put(`tab/${panel}`, { state, summary, line, drafts: entry.drafts }, tables);
    }
    return work;
  }

  // Returns false if the browser would not store it. A blank `state` is the example.
  write(panel, { state, tables, summary, edited }, drafts) {
    if (tables === null) return false;
    const entry = { state, summary, drafts }, blank = !state && !drafts.length;
    const forLater = !this.shared || this.writeShared(panel, entry, tables, edited);
    if (blank) this.tab.erase(`${this.tab.prefix}tab/${panel}`);
    return (blank || this.tab.put(`tab/${panel}`, { ...entry, line: this.lines[panel] }, tables) >= 0) && forLater;
  }

  writeShared(panel, entry, tables, edited) {
    const path = `work/${panel}/${this.id}`, before = this.shared.entry(this.shared.prefix + path);
    if (!entry.state && !entry.drafts.length) return Boolean(this.shared.erase(this.shared.prefix + path));
    if (!edited && !before) return true;
    const time = edited ? Date.now() : before.time, ancestors = before ? before.line.slice(0, -1) : this.lines[panel] ?? [];
    const line = [...ancestors.slice(-MOST_ANCESTORS), `${this.id}@${time}`];
    const spare = () => this.outgrown(line).reverse().sort((a, b) => this.isLarge(b) - this.isLarge(a));
    const dropped = this.shared.put(path, { ...entry, time, line }, tables, spare);
    if (dropped < 0) return false;
    this.dropped += dropped;
    this.lines[panel] = line;
    if (!before || before.tablesKey !== this.shared.entry(before.key).tablesKey) this.prune(panel, line);
    return true;
  }

  isLarge(entry) {
    return this.shared.tables(entry).length > LARGE;
  }

  // Keeps a panel's newest outgrown versions, and few of the large tables that only such versions have.
  prune(panel, line) {
    const outgrown = this.outgrown(line).filter((one) => one.panel === panel), keys = new Set(outgrown.map((one) => one.key));
    const needed = new Set(this.earlier().filter((one) => !keys.has(one.key)).map((one) => one.tablesKey));
    const large = new Set(outgrown.filter((one) => !needed.has(one.tablesKey) && this.isLarge(one)).map((one) => one.tablesKey));
    const surplus = [...large].slice(MOST_LARGE);
    this.forget(outgrown.filter((one, place) => place >= MOST_ENTRIES - 1 || surplus.includes(one.tablesKey)));
  }

  forget(entries) {
    for (const entry of entries) this.shared.remove(entry);
  }

  startAfresh() {
    for (const entry of this.tab.entries("tab/")) this.tab.remove(entry);
    for (const area of [this.tab, this.shared]) area.setNote("since", Date.now());
    this.lines = {};
    this.fork({});
  }

  works() {
    return [this.tab, this.shared].every((area) => area.setNote("probe", "1") && area.setNote("probe", undefined));
  }
}
