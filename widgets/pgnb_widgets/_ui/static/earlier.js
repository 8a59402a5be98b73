// The list under "Earlier work": a line for each tab or visit.
const earlierWork = (store, open, forgotten) => {
  const list = make("div", { className: "pg-earlier" });
  const describe = ({ summary, panel, drafts }) => [summary || panel, ...drafts.filter((draft) => draft?.name).map((draft) => draft.words)].join(", then ");
  const show = () => {
    const visits = new Map();
    for (const entry of store.earlier()) visits.set(entry.id, [...(visits.get(entry.id) ?? []), entry]);
    const now = (id) => store.earlier().filter((entry) => entry.id === id); // its tab may have gone on since the list was made
    list.replaceChildren(...[...visits].map(([id, entries]) => make("div", { className: "pg-bar" },
      button("Open", "Open this work. What it replaces stays in this list.", () => { open(store.work(now(id))); list.remove(); }),
      button("Forget", "Remove this work from the browser.", () => { store.forget(now(id)); forgotten(); show(); }),
      make("span", {}, make("b", {}, `${new Date(entries[0].time).toLocaleString()}${id === store.id ? " (this tab)" : ""} `),
        entries.map(describe).join("; ")))));
    if (!visits.size) list.append("This browser holds no work yet. It keeps each panel from the moment that you change it.");
  };
  show();
  return list;
};
