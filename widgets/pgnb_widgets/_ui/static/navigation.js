// The workbench's menus and links. A link with data-panel opens that page, and one with data-to a part of the home page.
function navigate(model, root, signal) {
  const menus = () => root.querySelectorAll(".pg-nav details");
  const shut = (but) => menus().forEach((menu) => { if (menu !== but) menu.open = false; });
  const on = (target, type, action) => target.addEventListener(type, action, { signal });
  const mark = () => {
    const links = root.querySelectorAll(".pg-nav a:not([data-to])");
    if (!links.length) return signal.aborted || setTimeout(mark, 30);
    for (const link of links) link.ariaCurrent = link.dataset.panel === model.get("address") ? "page" : null;
  };
  const scrollTo = (name, tries = 50) => {
    const part = root.querySelector(name);
    if (!part) return tries && setTimeout(scrollTo, 100, name, tries - 1);
    part.scrollIntoView();
    part.querySelector("a")?.focus({ preventScroll: true });
  };
  on(root, "click", (event) => {
    const link = event.target.closest?.("a[data-panel]");
    if (!link || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    link.closest("details")?.querySelector("summary").focus();
    model.send({ open: link.dataset.panel });
    if (link.dataset.to) scrollTo(link.dataset.to);
    else if (document.body.dataset.voila) window.scrollTo(0, 0);
  });
  on(document, "click", ({ target }) => shut(target.closest?.("summary")?.parentElement));
  on(root, "focusin", ({ target }) => shut(target.closest("details")));
  on(root, "keydown", ({ key, target }) => {
    if (key !== "Escape" || !target.closest(".pg-nav")) return;
    target.closest("details")?.querySelector("summary").focus();
    shut();
  });
  model.on("change:address", mark);
  signal.addEventListener("abort", () => model.off("change:address", mark));
  mark();
}
