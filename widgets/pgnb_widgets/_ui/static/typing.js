// Guards the field that has the cursor against an answer that comes late. ipywidgets writes the kernel's last value
// over a half-typed one whenever anything about a field changes, and a box that gains a child builds all later ones anew.
function guardTyping() {
  if (document.pgTyping) return;
  const FIELDS = ".pg :is(input, textarea, select)", TEXTS = "input[type=text], textarea";
  let held; // the field with the cursor; `draft` is true from a key until the text is sent
  document.pgTyping = () => Boolean(held?.draft);

  const nameOf = (field) => {
    const [table, cells, input] = ["pg-table-", "pg-cells-", "pg-field-"].map((kind) => field.closest(`[class*=${kind}]`)?.className.match(`${kind}\\w*`)[0]);
    return [field.type, table, cells, input, field.ariaLabel ?? (input || field.labels[0]?.textContent)].join();
  };
  const fire = (field, type) => field.dispatchEvent(new Event(type, { bubbles: true }));
  // The browser sends no "change" for text that a script put back.
  const send = () => held?.draft && fire(held.field, "change");

  const release = () => {
    if (held) delete held.field.value;
    held = undefined;
    watcher.disconnect();
  };
  const hold = (field) => {
    release();
    if (!field.matches?.(FIELDS)) return;
    const mine = held = { field, name: nameOf(field), within: field.closest(".pg-form, .pg"), draft: false };
    watcher.observe(mine.within, { childList: true, subtree: true, attributeFilter: ["class"] });
    if (!field.matches(TEXTS)) return;
    const { get, set } = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), "value");
    const write = (text) => {
      if (mine.draft) return;
      const all = field.selectionEnd - field.selectionStart === field.value.length;
      set.call(field, text);
      if (all) field.select(); // as after Tab: the next key replaces the text
    };
    Object.defineProperty(field, "value", { configurable: true, get, set: write });
  };

  const watcher = new MutationObserver(() => {
    if (held.field.isConnected) return;
    const { field, name, within, draft } = held;
    const heir = [...within.querySelectorAll(FIELDS)].find((one) => nameOf(one) === name);
    heir?.focus({ preventScroll: true });
    if (!heir || document.activeElement !== heir) return;
    hold(heir);
    if (!heir.matches(TEXTS)) return;
    if (draft) {
      heir.value = field.value;
      fire(heir, "input");
    }
    if (heir.value === field.value) heir.setSelectionRange(field.selectionStart, field.selectionEnd);
    else heir.select();
  });

  const on = (type, action) => document.addEventListener(type, (event) => event.target === held?.field && action(event, held), true);
  // Chromium sends "change" and "focusout" just before it removes a field, so those count only if the field stays.
  const ifItStays = (mine, action) => queueMicrotask(() => mine === held && mine.field.isConnected && action());
  document.addEventListener("focusin", ({ target }) => hold(target), true);
  on("input", ({ target }, mine) => { mine.draft = target.matches(TEXTS); });
  on("change", (_, mine) => ifItStays(mine, () => { mine.draft = false; }));
  on("keyup", ({ key, target }) => key === "Enter" && target.type === "text" && send());
  on("focusout", (_, mine) => {
    send();
    ifItStays(mine, release);
  });
  document.addEventListener("pointerdown", ({ target }) => {
    if (!held?.field.isConnected) release();
    else if (held.draft && target.closest(".widget-slider, .pg-canvas")) held.field.blur(); // these leave the cursor where it is
  }, true);
}
