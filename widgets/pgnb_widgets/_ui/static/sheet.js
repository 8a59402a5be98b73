// A loaded file as it stands. Above each column are its role and unit, and beside each row its kind and data set.
// What the user says of a sheet is kept in localStorage, for the next one that is like it.
const MOST_HABITS = 50;

const readHabits = (key) => {
  try {
    return Object.fromEntries(Object.entries(JSON.parse(localStorage.getItem(key)) ?? {}));
  } catch {
    return {};
  }
};

// Without storage, the kernel still remembers until the page is closed.
const writeHabit = (key, likeness, habit) => {
  const others = Object.entries(readHabits(key)).filter(([other]) => other !== likeness);
  const kept = [...others, ...(habit ? [[likeness, habit]] : [])].slice(-MOST_HABITS);
  try {
    localStorage.setItem(key, JSON.stringify(Object.fromEntries(kept)));
  } catch {}
};

export default {
  render({ model, el }) {
    const scroll = make("div", { className: "pg-scroll", tabIndex: 0, role: "group", ariaLabel: "The sheet as it was read" });
    const bar = make("div", { className: "pg-bar" });
    const say = (change, place, text = "") => model.send({ change, place, text });
    const list = (label, options, value, choose) => {
      const select = make("select", { ariaLabel: label, title: label, onchange: () => choose(select.value) });
      select.append(...options.map(([key, words]) => make("option", { value: key }, words)));
      select.value = value;
      return select;
    };
    const field = (label, value, placeholder, enter) => {
      const input = make("input", { type: "text", ariaLabel: label, title: label, spellcheck: false, value, placeholder });
      input.onchange = () => enter(input.value);
      return input;
    };
    const button = (words, title, onclick, disabled = false) => make("button", { className: "pg-plain", title, onclick, disabled }, words);
    const numbered = (names, none) => [[-1, none], ...names.map((name, i) => [i, name])];

    const head = ({ columns, roles, parted }) => {
      const line = (words, control, last) => make("tr", {},
        make("th", { colSpan: 2, scope: "row" }, words),
        ...(parted ? [make("th", {}, last ? "data set" : "")] : []),
        ...columns.map((column, i) => make("td", {}, ...control(column, i))));
      const beside = columns.some((column) => "dataSet" in column);
      return make("thead", {},
        line("role", (column, i) => column.open ? [list(`Role of column ${i + 1}`, roles, column.role, (role) => say("role", i, role))] : ["not used"]),
        line("unit", (column, i) => [
          "unit" in column ? field(`Unit of column ${i + 1}`, column.unit, column.hint, (unit) => say("unit", i, unit)) : "",
          column.how ? make("div", {}, column.how) : "",
        ], !beside),
        beside ? line("", (column, i) => "dataSet" in column
          ? [field(`Data set of column ${i + 1}`, column.dataSet, "", (name) => say("column's data set", i, name))] : [], true) : "");
    };

    const body = ({ columns, kinds, lines, parted }) => {
      let last;
      return make("tbody", {}, ...lines.map(([number, cells, kind, dataSet]) => {
        const isData = kind === "data" || kind === "other", begins = isData && dataSet !== last;
        if (isData) last = dataSet;
        const name = isData ? field(`Data set that begins at row ${number}`, begins ? dataSet : "", "", (text) => say("row's data set", number, text)) : "";
        return make("tr", { className: `pg-row-${kind}${begins && dataSet ? " pg-begins" : ""}` },
          make("th", { scope: "row" }, String(number)),
          make("td", {}, kind === "blank" ? "" : list(`Row ${number}`, kinds, isData ? "data" : kind, (to) => say("kind", number, to))),
          ...(parted ? [make("td", {}, name)] : []),
          ...columns.map((column, i) => make("td", { className: column.role ? "pg-cell" : "pg-cell pg-unused", title: cells[i] ?? "" }, cells[i] ?? "")));
      }));
    };

    const tools = ({ dataSets, dataSet, sheets, sheet, noSheet, decimal, changed, first, step, size }) => {
      const labelled = (words, options, value, choose) => make("label", {}, `${words} `, list(words, options, value, choose));
      const turn = (to) => () => model.send({ turn: to });
      return [
        dataSets.length ? labelled("Data set", numbered(dataSets, "choose…"), dataSet, (i) => say("data set", Number(i))) : "",
        sheets.length ? labelled("Sheet", numbered(sheets, noSheet), sheet, (i) => say("sheet", Number(i))) : "",
        labelled("Decimal mark", [["", "as the file shows"], [".", "point: 1.5"], [",", "comma: 1,5"]], decimal, (mark) => say("decimal", 0, mark)),
        changed ? button("Read afresh", "Forget what you set, for this sheet and those like it.", () => model.send({ afresh: true })) : "",
        ...(size > step ? [
          button("Earlier rows", "", turn(first - step), first === 0),
          button("Later rows", "", turn(first + step), first + step >= size),
          field("Go to row", "", `row, of ${size}`, (row) => Number.isInteger(Number(row)) && turn(Number(row) - 1)()),
        ] : []),
      ];
    };

    let shownFrom;
    const show = () => {
      const page = model.get("page");
      if (!page.lines) return el.replaceChildren();
      const { scrollTop, scrollLeft } = scroll, samePlace = shownFrom === `${page.file} ${page.first}`;
      shownFrom = `${page.file} ${page.first}`;
      scroll.replaceChildren(make("table", {}, head(page), body(page)));
      scroll.hidden = !page.lines.length;
      bar.replaceChildren(...tools(page));
      if (!el.contains(bar)) el.append(bar, scroll);
      scroll.scrollTo(samePlace ? { top: scrollTop, left: scrollLeft } : { top: 0, left: 0 });
    };

    const key = model.get("key"), recall = () => model.send({ habits: readHabits(key) });
    const elsewhere = (event) => event.key === key && recall();
    model.on("change:page", show);
    model.on("msg:custom", ({ likeness, habit }) => likeness && writeHabit(key, likeness, habit));
    addEventListener("storage", elsewhere);
    if (Object.keys(readHabits(key)).length) recall();
    show();
    return () => removeEventListener("storage", elsewhere);
  },
};
