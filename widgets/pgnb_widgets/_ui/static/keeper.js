// Keeps a page's work in a Store. For the workbench it also looks after the address, links and "Earlier work".

// Writes wait a moment, so that a drag costs one; leaving the page writes at once.
const keepWork = (model, store, written, adopted) => {
  const waiting = new Map(), linked = new Set();
  let timer;
  const flush = () => {
    timer = clearTimeout(timer);
    for (const [panel, message] of waiting) written(panel, store.write(panel, message));
    waiting.clear();
  };
  model.on("msg:custom", (message) => {
    if (!message.keep) return;
    const adopting = linked.delete(message.keep) && message.edited;
    if (message.linked || adopting) flush();
    if (adopting) adopted(message.keep);
    if ("tables" in message) store.tables[message.keep] = message.tables;
    if (message.linked) return linked.add(message.keep);
    waiting.set(message.keep, { ...message, edited: message.edited || waiting.get(message.keep)?.edited });
    timer ??= setTimeout(flush, 250);
  });
  for (const type of ["pagehide", "blur"]) addEventListener(type, flush);
  document.addEventListener("visibilitychange", flush);
  return flush;
};

// Text in a panel's field, from its first key until the kernel has answered it: [panel, input, text].
const watchDrafts = (model) => {
  const drafts = new Map();
  const note = ({ target, type }) => {
    const name = target.closest?.(".pg-workbench .pg-controls [class*=pg-field-]")?.className.match(/pg-field-(\w+)/)[1];
    if (name && target.matches("input[type=text], textarea")) drafts.set(target, { entry: [model.get("address"), name, target.value], sent: type !== "input" });
  };
  for (const type of ["input", "change"]) document.addEventListener(type, note, true);
  model.on("msg:custom", () => drafts.forEach(({ sent }, field) => sent && drafts.delete(field)));
  return () => [...drafts].filter(([field, { entry }]) => field.isConnected && field.value === entry[2]).map(([, { entry }]) => entry);
};

const earlierWork = (store, open) => {
  const list = make("div", { className: "pg-earlier" });
  const show = () => {
    const visits = new Map();
    for (const entry of store.earlier()) visits.set(entry.id, [...(visits.get(entry.id) ?? []), entry]);
    list.replaceChildren(...[...visits].map(([id, entries]) => make("div", { className: "pg-bar" },
      button("Open", "Open this work. Undo brings back what it replaces.", () => { open(Store.work(entries)); list.remove(); }),
      button("Forget", "Remove this work from the browser.", () => { store.forget(entries); show(); }),
      make("span", {}, make("b", {}, `${new Date(entries[0].time).toLocaleString()}${id === store.id ? " (this tab)" : ""} `),
        entries.map((entry) => entry.summary).join("; ")))));
    if (!visits.size) list.append("This browser holds no work yet. It keeps each panel from the moment that you change it.");
  };
  show();
  return list;
};

const workbench = (model) => {
  const store = new Store(model.get("scope"), true), unkept = new Set(), notices = make("div", { className: "pg-notices" });
  const unstored = make("div", { className: "pg-warning", role: "alert" });
  const warn = (text) => { unstored.textContent = text; text ? notices.prepend(unstored) : unstored.remove(); };
  const advice = "so a reload would lose it. Save it as a file, under “Save and export” or “Laboratory”.";
  const flush = keepWork(model, store, (panel, kept) => {
    kept ? unkept.delete(panel) : unkept.add(panel);
    warn(unkept.size ? `This browser cannot store your latest work: its storage is full or switched off, or a table is too large, ${advice}` : "");
  }, (panel) => { store.fork(); links.adopt(panel); });
  if (!store.works()) warn(`This browser cannot store your work, ${advice}`);

  const links = underVoila() ? followLinks(model, notices) : undefined;
  model.on("msg:custom", (message) => message.fork && store.fork());

  const reopen = (work) => { flush(); store.fork(); model.send({ reopen: work }); };
  const tools = make("div", { className: "pg-tools pg-bar" },
    button("Earlier work", "What this browser has kept, from this and other visits.", () => {
      flush();
      const open = notices.querySelector(".pg-earlier");
      open ? open.remove() : notices.append(earlierWork(store, reopen));
    }),
    button("Start afresh", "Put every panel back to its example, with no records. What you had stays under “Earlier work”.", () => {
      flush();
      store.startAfresh();
      notices.querySelector(".pg-earlier")?.remove();
      model.send({ afresh: true });
    }),
    make("button", { className: "pg-plain pg-theme", textContent: "◐", title: "Light or dark", ariaLabel: "Switch the theme" }));
  return { parts: [tools, notices], hello: { hello: store.open(), drafts: store.swapDrafts(watchDrafts(model)), ...links?.visit() } };
};

const lesson = (model) => {
  const store = new Store(`${model.get("scope")} ${location.pathname} ${model.get("place")}`, false);
  keepWork(model, store, () => {});
  return { parts: [], hello: { hello: store.open() } };
};

export default () => {
  let page;
  return {
    render({ model, el }) {
      if (!page && (model.get("desk") || underVoila())) {
        page = model.get("desk") ? workbench(model) : lesson(model);
        model.send(page.hello);
      }
      el.append(...(page?.parts ?? []));
      if (!model.get("desk")) return;
      const stop = new AbortController();
      const attach = () => {
        const root = el.isConnected && el.closest(".pg");
        if (!root) return stop.signal.aborted || setTimeout(attach, 30);
        navigate(model, root, stop.signal);
        stop.signal.onabort = watchKernel(model, root);
      };
      attach();
      return () => stop.abort();
    },
  };
};
