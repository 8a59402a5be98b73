// Lights the part of a drawing that belongs to a budget's row: the one pointed at, or else chosen, or else the largest.
const lightRows = (root, on) => {
  let pointed, chosen;
  const plain = (text) => text?.replaceAll("_", "").trim();
  const rowOf = (element) => {
    let cell = element.closest?.(".pg-rows > span");
    if (cell) cell = cell.parentNode.children[3 * Math.floor([...cell.parentNode.children].indexOf(cell) / 3)];
    const line = element.closest?.("tbody tr");
    return plain(cell?.textContent ?? line?.querySelector("input[type=text]")?.value ?? line?.cells[0].textContent);
  };
  const light = () => {
    const figure = root.querySelector("figure[data-rows]");
    if (!figure) return;
    const rows = new Map(JSON.parse(figure.dataset.rows).map(([row, parts]) => [plain(row), parts.split(" ")]));
    const row = [pointed, chosen, ...rows.keys()].find((name) => rows.has(name));
    for (const part of figure.querySelectorAll("[data-part]")) part.classList.toggle("d-lit", rows.get(row).includes(part.dataset.part));
    for (const label of root.querySelectorAll(".pg-rows > span:nth-child(3n + 1)")) {
      const name = plain(label.textContent);
      if (!rows.has(name)) continue;
      Object.assign(label, { tabIndex: 0, role: "button", ariaPressed: name === row });
    }
  };
  on(root, "pointerover", (event) => { pointed = rowOf(event.target); light(); });
  for (const type of ["click", "focusin"]) on(root, type, (event) => { pointed = undefined; chosen = rowOf(event.target) ?? chosen; light(); });
  light();
  return light;
};
