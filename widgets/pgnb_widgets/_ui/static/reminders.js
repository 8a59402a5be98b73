// Lists of what was typed and needs another look. One may hold the only copy of a text, so it stays in the tab until
// it is closed.
const REMINDERS = {
  unfinished: ["status", "This was still being typed.",
    " The page closed, or lost its connection, before you left the field. It was entered as it stood: check that it is complete."],
  untaken: ["alert", "These last changes were not taken.",
    " The page closed, or lost its connection, before they were answered. Make them again if you want them."],
  refused: ["alert", "This typing was not taken.", " The form was being replaced. Click the field and type it again if you want it."],
};

// Shows the lists that the tab has, and returns the way to add lines to one.
function showReminders(tab, notices) {
  const notes = new Map();
  const remind = (kind, added) => {
    const [role, heading, advice] = REMINDERS[kind];
    if (!notes.has(kind)) {
      const note = closable(`pg-warning pg-reminder pg-${kind}`, role, make("b", {}, heading), advice, make("ul"));
      note.lastChild.addEventListener("click", () => {
        notes.delete(kind);
        tab.setNote(kind, undefined);
      });
      notes.set(kind, note);
      notices.append(note);
    }
    const list = notes.get(kind).querySelector("ul");
    list.append(...added.map((words) => make("li", { textContent: words })));
    tab.setNote(kind, JSON.stringify([...list.children].map((line) => line.textContent)));
  };
  for (const kind of Object.keys(REMINDERS)) {
    const lines = listOf(attempt(() => JSON.parse(tab.note(kind))));
    if (lines.length) remind(kind, lines);
  }
  return remind;
}
