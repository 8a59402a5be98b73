// Keeps a page's work in a Store. For the workbench it also looks after links and "Earlier work".
const EXAMPLE = { state: "", tables: "" };
const SAVE = "so a reload would lose it. Save it as a file, under “Save and export” or “Laboratory”";

// The kernel says what each panel shows, and when it turns to other work. That is written with the panel's drafts, after
// a moment, so that a drag costs one write; leaving the page writes at once. A link's work is never written.
const keepWork = (model, store, { pageOf, notices, adopted }) => {
  const opened = store.open(), shown = new Map(Object.entries(opened)), due = new Map(), unkept = new Set();
  const tables = new Map(); // as last sent: they come only when they change
  const full = make("div", { className: "pg-warning pg-unkept", role: "alert" },
    `This browser cannot store your latest work: its storage is full or switched off, or a table is too large, ${SAVE}`,
    store.shared ? ", or make room with Forget under “Earlier work”." : ".");
  const madeRoom = closable("pg-warning", "status", "To make room in this browser, older versions of your work were removed from “Earlier work”.");
  const remind = showReminders(store.tab, notices);
  const adopting = new Set(); // panels whose link became the user's by drafts that are not yet answered
  let timer;

  const flush = () => {
    timer = clearTimeout(timer);
    for (const [panel, edited] of due) {
      const work = shown.get(panel) ?? EXAMPLE;
      if (work.linked) continue;
      const drafts = draftsOf(panel).map((draft) => (adopting.has(panel) ? { ...draft, adopts: true } : draft));
      store.write(panel, { ...work, edited: edited || unkept.has(panel) }, drafts) ? unkept.delete(panel) : unkept.add(panel);
    }
    due.clear();
    if (!unkept.size) full.remove();
    else if (!full.isConnected) notices.prepend(full);
    if (store.dropped) notices.append(madeRoom);
    store.dropped = 0;
  };
  const write = (panel, edited) => {
    due.set(panel, edited || due.get(panel));
    timer ??= setTimeout(flush, 250);
  };
  const adopt = (panel) => {
    flush();
    shown.get(panel).linked = false;
    store.fork({ [panel]: [] });
    adopted(panel, !unkept.has(panel));
  };
  const draftsOf = watchDrafts(model, pageOf, (panel, edited) => {
    if (!draftsOf(panel).length) adopting.delete(panel);
    if (edited && shown.get(panel)?.linked) {
      adopt(panel);
      adopting.add(panel);
      model.send({ adopt: panel });
    }
    write(panel, edited);
  }, (lines) => remind("refused", lines));

  model.on("msg:custom", (message) => {
    const { keep: panel, state, summary, edited, linked, fork, afresh } = message;
    if (linked || fork || afresh) flush();
    if (fork) store.fork(fork);
    if (afresh) {
      store.startAfresh();
      shown.clear();
      unkept.clear();
      flush();
    }
    if (message.remind) remind(message.remind, message.lines);
    if (!panel) return;
    if (edited && shown.get(panel)?.linked) adopt(panel);
    if ("tables" in message) tables.set(panel, message.tables);
    shown.set(panel, { state, summary, linked, tables: tables.get(panel) });
    write(panel, edited);
  });
  for (const type of ["pagehide", "blur"]) addEventListener(type, flush);
  document.addEventListener("visibilitychange", flush);
  return { opened, flush, retry: () => { for (const panel of unkept) write(panel, true); } };
};

const workbench = (model, rootOf) => {
  const notebook = underVoila() ? "" : model.widget_manager?.context?.path; // JupyterLab may show several
  const store = new Store(model.get("scope"), true, notebook), notices = make("div", { className: "pg-notices" });
  const links = underVoila() ? followLinks(model, notices) : undefined;
  const pageOf = (element) => {
    const root = [...(rootOf(element)?.children ?? [])].find((child) => child.contains(element));
    const key = model.get("pages").find((one) => root?.matches(`.pg.pg-${one}`));
    return key && { key, root };
  };
  const { opened, flush, retry } = keepWork(model, store, { pageOf, notices, adopted: links?.adopt });
  links?.resume(Object.keys(opened).filter((panel) => opened[panel].drafts.some((draft) => draft.adopts)));
  const off = make("div", { className: "pg-warning", role: "alert" }, `This browser cannot store your work, ${SAVE}.`);
  if (!store.works()) notices.append(off);
  model.on("msg:custom", ({ edited, fork, afresh }) => {
    if (edited) off.remove(); // the write that follows says whether it still holds
    if (fork || afresh) notices.querySelector(".pg-adopted")?.remove();
  });

  const tools = make("div", { className: "pg-tools pg-bar" },
    button("Earlier work", "What this browser has kept, from this and other visits.", () => {
      flush();
      const open = notices.querySelector(".pg-earlier");
      open ? open.remove() : notices.append(earlierWork(store, (work) => model.send({ reopen: work }), retry));
    }),
    button("Start afresh", "Put every panel back to its example, with no records. What you had stays under “Earlier work”.", () => {
      notices.querySelector(".pg-earlier")?.remove();
      model.send({ afresh: true });
    }),
    make("button", { className: "pg-plain pg-theme", textContent: "◐", title: "Light or dark", ariaLabel: "Switch the theme" }));
  return { parts: [tools, notices], hello: { hello: opened, ...links?.visit() } };
};

// In JupyterLab the kernel outlasts a reload, and running a cell again is meant to start over. So only drafts are kept
// there, under the name of this one widget.
const lesson = (model, rootOf) => {
  const key = model.get("place"), where = underVoila() ? `${location.pathname} ${key}` : model.get("instance");
  const store = new Store(model.get("scope"), false, where), notices = make("div", { className: "pg-notices" });
  const pageOf = (element) => rootOf(element) && { key, root: rootOf(element) };
  return { parts: [notices], hello: { hello: keepWork(model, store, { pageOf, notices }).opened, draftsOnly: !underVoila() } };
};

export default () => {
  const views = new Set(), rootOf = (element) => [...views].map((el) => el.closest(".pg")).find((root) => root?.contains(element));
  let page;
  return {
    render({ model, el }) {
      guardRefusals();
      views.add(el);
      if (!page) {
        page = (model.get("pages") ? workbench : lesson)(model, rootOf);
        model.send(page.hello);
      }
      el.append(...page.parts);
      const stop = new AbortController();
      const attach = () => {
        const root = el.isConnected && el.closest(".pg");
        if (!root) return stop.signal.aborted || setTimeout(attach, 30);
        navigate(model, root, stop.signal);
        stop.signal.onabort = watchKernel(model, root);
      };
      if (model.get("pages")) attach();
      return () => { stop.abort(); views.delete(el); };
    },
  };
};
