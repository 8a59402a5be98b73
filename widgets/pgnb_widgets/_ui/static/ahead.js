// Holds what is typed into `parts` while they wait to be replaced. It goes to the like fields of the record that is then
// on show, if that is the one that the user asked for or typed in; otherwise `untaken` gets its words.
// Returns what to call when the kernel has answered.
function holdTyping(root, parts, asksForRecord, untaken) {
  const PATIENCE = 3000, PAUSE = 1000, STOPS = "input, textarea, select, button";
  const fields = parts.flatMap((part) => (part.matches(STOPS) ? [part] : [...part.querySelectorAll(STOPS)]))
    .filter((field) => field.offsetParent && !field.disabled)
    .map((field) => ({ field, name: field.matches(TEXT) && inputOf(field), label: labelOf(field), box: field.getBoundingClientRect() }));
  const visits = []; // a field each, with its `text`; `unsure` after a key whose effect depends on the text that it will hold
  let answered = false, givenUp = false, timer;

  const chosenForm = () => {
    const id = root.querySelector(".pg-record[aria-current=true]")?.dataset.name ?? "";
    const mark = [...new TextEncoder().encode(id)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
    return root.querySelector(`.pg-of-${mark}`);
  };
  const isLeaving = (element) => parts.some((part) => part.contains(element) && (!answered || (part.matches(".pg-form") && part !== chosenForm())));
  const isLive = (element) => element.closest(`${STOPS}, a`) && !isLeaving(element);
  const hasText = () => visits.some((visit) => visit.text);

  const report = () => {
    const lines = visits.filter((visit) => visit.text).map((visit) => `${visit.label || "Entry"}: “${visit.text}”`);
    for (const visit of visits) visit.text = "";
    if (lines.length) untaken(lines);
  };
  const end = () => {
    clearTimeout(timer);
    removeEventListener("pagehide", end);
    if (document.pgHolding === holder) document.pgHolding = undefined;
    report();
  };

  const deliver = () => {
    const form = answered && !givenUp && chosenForm();
    if (!form || !visits.length || !(asksForRecord || parts.includes(form)) || root.closest(".pg-lost")) return false;
    const texts = [...form.querySelectorAll(TEXT)], likes = visits.map(({ name }) => texts.find((field) => name && inputOf(field) === name));
    if (visits.some((visit, i) => visit.unsure || !likes[i]?.offsetParent || likes[i].disabled)) return false;
    visits.forEach((visit, i) => {
      const field = likes[i];
      field.focus();
      field.setSelectionRange(visit.replaces ? 0 : field.value.length, field.value.length);
      if (visit.text && document.activeElement === field && document.execCommand("insertText", false, visit.text)) visit.text = "";
      if (visit.entered) field.dispatchEvent(new Event("change", { bubbles: true }));
    });
    end();
    return true;
  };
  // The new form is drawn a little after the answer. If it has no place for the text, later keys are listed as well.
  const wait = (deadline) => {
    if (deliver()) return;
    if (Date.now() < deadline && root.matches(".pg-laboratory")) timer = setTimeout(wait, 20, deadline);
    else {
      givenUp = true;
      if (hasText()) timer = setTimeout(settle, PAUSE);
      else settle();
    }
  };
  const settle = () => (!visits.length || isLive(document.activeElement) ? end() : report());

  const visit = (place, replaces) => visits.push({ ...fields[place], place, replaces, text: "" });
  const pointAt = ({ target, clientX: x, clientY: y }) => {
    const under = ({ box }) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
    let place = fields.findIndex(({ field }) => field === target);
    if (place < 0 && answered && !isLive(target)) place = fields.findIndex(under); // between the two forms
    if (place < 0 || isLive(target) || givenUp) {
      if (!deliver() && (answered || visits.length)) end();
    } else if (visits.at(-1)?.place !== place) visit(place, false);
  };
  const press = ({ key, ctrlKey, metaKey, altKey, shiftKey }, last) => {
    const command = metaKey || (ctrlKey && !altKey);
    if (command && key === "a") Object.assign(last, { text: "", replaces: true });
    else if (/^(Arrow|Home|End|Delete)/.test(key) || (key === "Backspace" && (command || !last.text))) last.unsure ||= !last.replaces || Boolean(last.text);
    else if (command) return false;
    else if (key === "Tab" && !givenUp) visit(last.place + (shiftKey ? -1 : 1), true);
    else if (key === "Enter") last.entered = true;
    else if (key === "Backspace") last.text = last.text.slice(0, -1);
    else if ([...key].length === 1) last.text += key;
    else return false;
    return true;
  };
  const hear = (event) => {
    const { type, target } = event, last = visits.at(-1);
    if (type === "pointerdown") return pointAt(event);
    if (type === "mousedown" && event.detail > 1 && last) Object.assign(last, { text: "", replaces: true });
    if (type !== "keydown" && type !== "paste") return;
    if (!last) { // the cursor may have come by Tab
      const place = isLeaving(target) ? fields.findIndex(({ field }) => field === target && field.matches(TEXT)) : -1;
      if (place < 0) return;
      visit(place, target.selectionEnd - target.selectionStart === target.value.length);
    }
    if (givenUp && isLive(target) && !hasText()) return end();
    if (type === "paste") visits.at(-1).text += event.clipboardData.getData("text");
    else if (!press(event, visits.at(-1))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!givenUp) return;
    clearTimeout(timer);
    timer = setTimeout(settle, PAUSE);
  };

  const holder = { hear, end };
  document.pgHolding?.end();
  document.pgHolding = holder; // refusal.js tells it of events
  addEventListener("pagehide", end);
  return () => {
    answered = true;
    if (document.pgHolding === holder) wait(Date.now() + PATIENCE);
  };
}
