// What the user has done that the kernel has not yet answered, in order. It is stored with the work, and the next page
// hands it to its kernel (_model/drafts.py). A draft with a `name` can be entered again; any other can only be listed.
const TEXT = "input[type=text], textarea";
const NOT_WORK = ".pg-keeper, .pg-page, .pg-region, .pg-connection, .pg-upload :is(textarea, button)";
const ACTS = "button, [data-pg], svg [data-do], .pg-canvas .object_grp";
const ONLY_LOOKS = ".pg-fold, .pg-tabs, [data-clock], [data-do=link], [data-pg=go], [data-pg=choose], [data-pg=save]";

const classAfter = (element, start) => element.closest(`[class*="${start}"]`)?.className.match(`${start}(\\w+)`)?.[1];

const inputOf = (field) => {
  if (field.closest(".pg-preset")) return "preset";
  if (field.dataset.cell) return `${classAfter(field, "pg-cells-")}/${field.dataset.cell}`;
  if (field.dataset.field) return /^type/.test(field.dataset.do) ? field.dataset.field : undefined;
  return field.closest("[class*=pg-table-], .pg-columns") ? undefined : classAfter(field, "pg-field-");
};

const labelOf = (field) => (field.ariaLabel || field.labels?.[0]?.firstChild?.textContent || field.closest(".widget-inline-hbox")?.querySelector("label")?.textContent || field.title || "").trim();

const textOf = (field) => {
  if (field.type === "checkbox") return field.checked ? "yes" : "no";
  return field.type === "file" ? field.files[0]?.name ?? "" : field.value;
};

// `pageOf(element)` gives the key and the root of the kept page that an element is in. `changed` hears of each draft,
// and `untaken` of typing that had no form to go to.
function watchDrafts(model, pageOf, changed, untaken) {
  let drafts = [], questions = 0, sliding;
  const waiting = new Map(); // what to do when the kernel has answered, by the question's number

  // The kernel takes messages in order, so its answer comes after those to all that was sent before.
  const whenAnswered = (action) => setTimeout(() => {
    waiting.set(++questions, action);
    model.send({ sync: questions });
  });
  model.on("msg:custom", ({ synced }) => {
    waiting.get(synced)?.();
    waiting.delete(synced);
  });

  const add = (element, page, details, sent) => {
    const entry = { panel: page.key, element, sent, draft: { ...details, record: classAfter(element, "pg-of-"), beneath: element.closest(".pg") !== page.root } };
    const last = drafts.at(-1);
    if (details.name && last?.element === element && last.draft.text === details.text) drafts.pop(); // "change" may come twice
    drafts = [...drafts.filter((one) => one.sent), entry]; // only the field with the cursor has text that is not sent
    changed(page.key, Boolean(details.name));
    if (sent) whenAnswered(() => {
      drafts = drafts.filter((one) => one !== entry);
      changed(page.key, false);
    });
  };

  // Whatever was typed into a form that is about to be replaced would go to the wrong one, or to none.
  const closeOff = (control) => {
    if (!control.closest(".pg-replaces")) return;
    const root = control.closest(".pg"), parts = [...root.querySelectorAll(".pg-replaceable")], turn = String(Math.random());
    const answered = holdTyping(root, parts, Boolean(control.closest(".pg-opens")), untaken);
    for (const part of parts) {
      part.dataset.turn = turn;
      refuse(part, "pg-leaving", true);
    }
    whenAnswered(() => {
      for (const part of parts) if (part.dataset.turn === turn) refuse(part, "pg-leaving", false);
      answered();
    });
  };

  const on = (type, action) => document.addEventListener(type, (event) => {
    const page = event.target.closest && !event.target.closest(NOT_WORK) && pageOf(event.target);
    if (page) action(event.target, page, event);
  }, true);
  const enter = (field, page, sent) => {
    if (field.dataset.field && !field.dataset.do) return; // a setting of the bench's page, which the kernel never hears of
    const text = textOf(field), shown = field.selectedOptions?.[0]?.textContent ?? text;
    // A lost page has refused the rest of the keys, so leaving the field there does not finish its text.
    const unfinished = field.matches(TEXT) && (!sent || Boolean(field.closest(".pg-lost")));
    add(field, page, { name: inputOf(field), text, unfinished, words: `${labelOf(field) || "Entry"}: “${shown.slice(0, 2000)}”` }, sent);
  };
  const slid = (slider, page) => add(slider, page, { words: `The slider for ${slider.querySelector(".noUi-handle")?.ariaLabel ?? "an input"}` }, true);
  on("input", (field, page) => field.matches(TEXT) && enter(field, page, false));
  on("change", (field, page) => {
    enter(field, page, true);
    closeOff(field);
  });
  on("click", (target, page) => {
    const control = target.closest(ACTS), name = control && (control.ariaLabel || (control.matches("button") && control.textContent.trim()));
    if (control && !control.closest(ONLY_LOOKS)) add(control, page, { words: name ? `A click on “${name}”` : "A click in the picture" }, true);
    if (control) closeOff(control);
  });
  on("keyup", (target, page, { key }) => /^(Arrow|Page|Home|End)/.test(key) && target.closest(".widget-slider") && slid(target.closest(".widget-slider"), page));
  on("pointerdown", (target, page) => { sliding = target.closest(".widget-slider") && [target.closest(".widget-slider"), page]; });
  document.addEventListener("pointerup", () => {
    if (sliding) slid(...sliding);
    sliding = undefined;
  }, true);
  return (panel) => drafts.filter((one) => one.panel === panel).map((one) => one.draft);
}
