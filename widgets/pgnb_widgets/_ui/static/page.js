// A panel's helper: downloads, links, clicks in plain HTML, and accessible names for sliders and folds.

// The address of the workbench under Voila, beside this notebook. It is built afresh, so it never holds a token.
const linkTo = ({ share, panel, launcher }) => {
  const base = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}").baseUrl ?? "/";
  const notebook = location.pathname.match(/\/(?:voila\/render|(?:lab|doc)\/(?:workspaces\/[^/]+\/)?tree|notebooks)\/(.*)/)?.[1] ?? "";
  const path = `voila/render/${notebook.replace(/[^/]*$/, "")}workbench.ipynb?panel=${panel}#${share}`;
  if (launcher) return `${launcher}?urlpath=${encodeURIComponent(path)}`;
  return location.origin + base.replace(/\/user\/[^/]+\/.*/, "/hub/user-redirect/") + path;
};

const share = async (el, message) => {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const field = make("input", { type: "text", readOnly: true, value: linkTo(message), ariaLabel: "Link" });
  const copied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
  const local = !message.launcher && /^(127\.|localhost$)/.test(location.hostname) ? " It opens where pgnb runs at this same address." : "";
  const bar = make("div", { className: "pg-good pg-bar pg-link", role: "status" });
  const close = make("button", { className: "pg-plain", textContent: "Close", onclick: () => el.replaceChildren() });
  bar.append((copied ? "Link copied." : "Copy this link.") + local, field, close);
  el.replaceChildren(bar);
  if (!copied) field.select();
};

// Setting an attribute to the value that it has would still cost the browser a frame.
const mark = (element, name, value) => element?.getAttribute(name) !== value && element?.setAttribute(name, value);

export default {
  initialize({ model }) {
    guardTyping();
    unpackParcels(model).catch(console.error);
    model.on("msg:custom", (message, buffers) => {
      if (!message.download) return;
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob(buffers));
      link.download = message.download;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    });
  },
  render({ model, el }) {
    let root, light;
    const stop = new AbortController();
    const describe = () => {
      for (const box of root.querySelectorAll(".pg-slider")) {
        mark(box.querySelector(".noUi-handle"), "aria-label", box.querySelector(".pg-number label")?.textContent ?? "");
      }
      for (const fold of root.querySelectorAll(".pg-fold")) mark(fold, "aria-expanded", `${fold.matches(".mod-active")}`);
    };
    const watcher = new MutationObserver(() => { describe(); light(); });
    const outdating = new MutationObserver(() => el.replaceChildren()); // the link on show is of an earlier answer
    const own = (event) => event.target.closest?.(".pg") === root;
    const on = (target, type, action) => target.addEventListener(type, action, { capture: true, signal: stop.signal });
    const attach = () => {
      root = el.isConnected && el.closest(".pg");
      if (!root) return stop.signal.aborted || setTimeout(attach, 30);
      stop.signal.onabort = watchKernel(model, root);
      light = lightRows(root, on);
      watcher.observe(root, { childList: true, subtree: true });
      on(root, "click", (event) => {
        const { pg, name } = event.target.closest("[data-pg]")?.dataset ?? {};
        if (pg && own(event)) model.send({ do: pg, name });
        setTimeout(describe); // a fold has turned by then
      });
      on(root, "pointerdown", (event) => event.target.closest(".widget-slider") && model.send({ do: "gesture" }));
      on(document, "keydown", (event) => { // JupyterLab and text fields have their own undo
        const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
        const mine = own(event) || (event.target === document.body && root.closest(".pg-workbench") && root.checkVisibility?.());
        if (!["z", "y"].includes(key) || !mine || !document.body.dataset.voila || event.target.matches("input[type=text], textarea")) return;
        event.preventDefault();
        model.send({ do: key === "z" && !event.shiftKey ? "undo" : "redo" });
      });
      describe();
      root.dataset.live = ""; // the style sheet lets clicks through from now on
    };
    attach();
    const receive = (message) => {
      if (message.share) {
        share(el, message);
        outdating.observe(root.querySelector(".pg-answer, [data-paper=sheet]"), { childList: true, subtree: true });
      }
      if (message.reveal) setTimeout(() => {
        const target = root?.querySelector?.(message.reveal);
        target?.scrollIntoView({ block: "nearest", behavior: "smooth" });
        if (message.focus && !document.pgTyping()) target?.querySelector("input:not([hidden]), select, textarea, button")?.focus({ preventScroll: true });
      }, 300);
    };
    model.on("msg:custom", receive);
    return () => { stop.abort(); watcher.disconnect(); outdating.disconnect(); model.off("msg:custom", receive); };
  },
};
