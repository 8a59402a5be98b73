// A page of a table. Cells are plain text fields: the kernel parses them, so the browser never misreads a number.
export default {
  render({ model, el }) {
    const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
    const button = (text, label, message) =>
      make("button", { className: "pg-plain", textContent: text, title: label, ariaLabel: label, onclick: () => model.send(message()) });
    const scroll = make("div", { className: "pg-scroll" });
    const count = make("span");
    const page = () => model.get("page");
    const add = button("Add a row", "Add a row", () => ({ add: true }));
    const back = button("Previous", "Previous page", () => ({ start: page().start - page().step }));
    const next = button("Next", "Next page", () => ({ start: page().start + page().step }));
    const bar = make("div", { className: "pg-bar" });
    bar.append(add, back, next, count);
    el.append(scroll, bar);
    let shape, inputs;

    const cell = (column, row) => {
      const flag = column.kind === "flag";
      const input = column.choices.length ? make("select") : make("input", { type: flag ? "checkbox" : "text", spellcheck: false });
      input.append(...column.choices.map((choice) => make("option", { value: choice, textContent: choice })));
      input.ariaLabel = `${column.heading}, row ${row + 1}`;
      input.oninput = () => { input.dataset.typing = "yes"; };
      input.onchange = () => {
        delete input.dataset.typing;
        model.send({ row, column: column.name, text: flag ? (input.checked ? "yes" : "no") : input.value });
      };
      if (input.type === "text") {
        input.style.textAlign = column.kind === "number" ? "right" : "left";
        input.onpaste = (event) => { // a column of readings would lose its line ends
          const text = event.clipboardData.getData("text").trim();
          if (!/[\n\t]/.test(text)) return;
          event.preventDefault();
          input.setRangeText(text.replace(/\s*[\r\n\t]\s*/g, "; "), input.selectionStart, input.selectionEnd, "end");
          input.onchange();
        };
      }
      return input;
    };

    const build = ({ columns, rows, start }) => {
      const table = make("table");
      table.createTHead().insertRow().append(...["row", ...columns.map((c) => c.heading), "", ""].map((text) => make("th", { textContent: text })));
      const body = table.createTBody();
      inputs = rows.map((_, i) => {
        const line = body.insertRow();
        line.insertCell().textContent = start + i + 1;
        const made = columns.map((column) => line.insertCell().appendChild(cell(column, start + i)));
        line.insertCell().append(button("×", `Remove row ${start + i + 1}`, () => ({ remove: start + i })));
        line.insertCell().append(button("keep", `Row ${start + i + 1} is the example's. Keep it as your own`, () => ({ keep: start + i })));
        return made;
      });
      scroll.replaceChildren(table);
    };

    const show = () => {
      const { columns, rows, start, step, total, bad, idle, assumed } = page();
      const now = JSON.stringify([columns, rows.length, start]);
      const focused = scroll.contains(document.activeElement);
      if (now !== shape) build(page());
      if (focused && !scroll.contains(document.activeElement)) add.focus({ preventScroll: true });
      shape = now;
      const widths = columns.map((_, j) => Math.min(Math.max(columns[j].name === "numbers" ? 13 : 3, ...rows.map((row) => row[j].length)), columns[j].name === "numbers" ? 13 : 21));
      rows.forEach((row, i) => row.forEach((text, j) => {
        const input = inputs[i][j], key = `${start + i}/${columns[j].name}`;
        if (input.type === "checkbox") input.checked = text === "yes";
        else if (!input.dataset.typing) input.value = text;
        if (input.type === "text") input.style.width = `calc(${widths[j]}ch + 14px)`;
        input.classList.toggle("pg-bad", bad.includes(key));
        input.disabled = idle.includes(key);
      }));
      scroll.querySelectorAll("tbody tr").forEach((line, i) => {
        line.lastChild.firstChild.hidden = !line.classList.toggle("pg-assumed", assumed.includes(start + i));
      });
      back.hidden = next.hidden = total <= step;
      back.disabled = start === 0;
      next.disabled = start + step >= total;
      count.textContent = total > step ? `Rows ${start + 1} to ${start + rows.length} of ${total}` : total > 12 ? `${total} rows: scroll for the rest` : "";
    };
    model.on("change:page", show);
    model.on("msg:custom", ({ focus }) => {
      show();
      if (focus) inputs.at(-1)?.find((input) => input.type === "text")?.focus();
    });
    show();
  },
};
