// A page of a table. Cells are plain text fields: the kernel parses them, so the browser never misreads a number.
export default {
  render({ model, el }) {
    const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
    let shape, body, first, unanswered = 0, added = false;
    const send = (message) => {
      unanswered += 1;
      model.send(message);
    };
    const button = (text, label, message) =>
      make("button", { className: "pg-plain", textContent: text, title: label, ariaLabel: label, onclick: () => send(message()) });
    const scroll = make("div", { className: "pg-scroll" });
    const count = make("span");
    const page = () => model.get("page");
    const add = button("Add a row", "Add a row", () => ({ add: true }));
    const back = button("Previous", "Previous page", () => ({ start: page().start - page().step }));
    const next = button("Next", "Next page", () => ({ start: page().start + page().step }));
    const bar = make("div", { className: "pg-bar" });
    bar.append(add, back, next, count);
    el.append(scroll, bar);
    const rowOf = (line) => first + line.sectionRowIndex;

    const cell = (column, line) => {
      const flag = column.kind === "flag";
      const input = column.choices.length ? make("select") : make("input", { type: flag ? "checkbox" : "text", spellcheck: false });
      input.append(...column.choices.map((choice) => make("option", { value: choice, textContent: choice })));
      input.onchange = () => send({ row: rowOf(line), column: column.name, text: flag ? (input.checked ? "yes" : "no") : input.value });
      if (input.type === "text") {
        input.style.textAlign = column.kind === "number" ? "right" : "left";
        input.onpaste = (event) => { // a column of readings would lose its line ends
          const text = event.clipboardData.getData("text").trim();
          if (!/[\n\t]/.test(text)) return;
          event.preventDefault();
          input.setRangeText(text.replace(/\s*[\r\n\t]\s*/g, "; "), input.selectionStart, input.selectionEnd, "end");
          input.dispatchEvent(new Event("change"));
        };
      }
      return input;
    };

    const addLine = (columns) => {
      const line = body.insertRow();
      line.insertCell();
      for (const column of columns) line.insertCell().append(cell(column, line));
      line.insertCell().append(button("×", "", () => {
        const remove = rowOf(line);
        add.focus({ preventScroll: true });
        line.remove(); // at once, so that what is typed next goes to the row that the kernel will then have
        return { remove };
      }));
      line.insertCell().append(button("keep", "", () => ({ keep: rowOf(line) })));
    };

    const build = ({ columns, start }) => {
      const table = make("table");
      table.createTHead().insertRow().append(...["row", ...columns.map((c) => c.heading), "", ""].map((text) => make("th", { textContent: text })));
      body = table.createTBody();
      first = start;
      scroll.replaceChildren(table);
    };

    const show = () => {
      const { columns, rows, start, step, total, bad, idle, assumed } = page();
      if (start !== first && scroll.contains(document.activeElement)) add.focus({ preventScroll: true }); // which sends its text
      if (unanswered) return; // the page is older than what has been typed
      const now = JSON.stringify([columns, start]);
      if (now !== shape) build(page());
      shape = now;
      while (body.rows.length > rows.length) body.deleteRow(-1);
      while (body.rows.length < rows.length) addLine(columns);
      const widths = columns.map((_, j) => Math.min(Math.max(columns[j].name === "numbers" ? 13 : 3, ...rows.map((row) => row[j].length)), columns[j].name === "numbers" ? 13 : 21));
      rows.forEach((row, i) => row.forEach((text, j) => {
        const input = body.rows[i].cells[j + 1].firstChild, key = `${start + i}/${columns[j].name}`;
        input.ariaLabel = `${columns[j].heading}, row ${start + i + 1}`;
        input.dataset.cell = key; // for drafts.js
        if (input.type === "checkbox") input.checked = text === "yes";
        else input.value = text; // typing.js guards the one with the cursor
        if (input.type === "text") input.style.width = `calc(${widths[j]}ch + 14px)`;
        input.classList.toggle("pg-bad", bad.includes(key));
        input.disabled = idle.includes(key);
      }));
      [...body.rows].forEach((line, i) => {
        const [remove, keep] = line.querySelectorAll("button"), row = start + i + 1;
        line.firstChild.textContent = row;
        remove.title = remove.ariaLabel = `Remove row ${row}`;
        keep.title = keep.ariaLabel = `Row ${row} is the example's. Keep it as your own`;
        keep.hidden = !line.classList.toggle("pg-assumed", assumed.includes(start + i));
      });
      back.hidden = next.hidden = total <= step;
      back.disabled = start === 0;
      next.disabled = start + step >= total;
      count.textContent = total > step ? `Rows ${start + 1} to ${start + rows.length} of ${total}` : total > 12 ? `${total} rows: scroll for the rest` : "";
      if (added && !document.activeElement.matches("input, textarea")) body.lastChild?.querySelector("input[type=text]")?.focus();
      added = false;
    };
    model.on("change:page", show);
    model.on("msg:custom", ({ focus }) => {
      unanswered = Math.max(unanswered - 1, 0);
      added ||= focus;
      show();
    });
    show();
  },
};
