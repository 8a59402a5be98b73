// A panel's helper: downloads, links, clicks in plain HTML, and accessible names for sliders and folds.

// Setting an attribute to the value that it has would still cost the browser a frame.
const mark = (element, name, value) => element?.getAttribute(name) !== value && element?.setAttribute(name, value);

export default {
  initialize({ model }) {
    guardTyping();
    guardRefusals();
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
        mark(box.querySelector(".noUi-handle"), "aria-label", box.querySelector("label")?.textContent ?? "");
      }
      for (const fold of root.querySelectorAll(".pg-fold")) mark(fold, "aria-expanded", `${fold.matches(".mod-active")}`);
    };
    const watcher = new MutationObserver(() => { describe(); light(); });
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
      if (message.share) offerLink(model, el, message);
      if (message.withdraw) el.replaceChildren();
      if (message.reveal) setTimeout(() => {
        const target = root?.querySelector?.(message.reveal);
        target?.scrollIntoView({ block: "nearest", behavior: "smooth" });
        if (message.focus && !document.pgTyping()) target?.querySelector("input:not([hidden]), select, textarea, button")?.focus({ preventScroll: true });
      }, 300);
    };
    model.on("msg:custom", receive);
    return () => { stop.abort(); watcher.disconnect(); model.off("msg:custom", receive); };
  },
};
