// A part of the page takes no change while its connection is lost (.pg-lost), or while it waits to be replaced
// (.pg-leaving). It can still be read, scrolled and copied from, which `inert` would prevent.
const refuse = (part, reason, refusing) => {
  part.classList.toggle(reason, refusing);
  refusing ? part.setAttribute("aria-disabled", "true") : part.removeAttribute("aria-disabled");
};

function guardRefusals() {
  if (document.pgRefusing) return;
  document.pgRefusing = true;
  const CONTROLS = "button, select, label, input:not([type=text]), a[data-panel], [data-do], .widget-slider, .pg-canvas";
  const isReading = ({ type, key, ctrlKey, metaKey, altKey }) =>
    /^key/.test(type) && (/^(Tab|Escape|F\d+)$/.test(key) || ((ctrlKey || metaKey || altKey) && !/^[zy]$/i.test(key)));
  const stop = (event) => {
    document.pgHolding?.hear(event); // ahead.js
    const { target, type } = event, reason = target.closest?.(".pg-lost, .pg-leaving");
    if (!reason || !(target.closest(".pg") || target === document.body) || target.closest(".pg-connection, .pg-theme") || isReading(event)) return;
    event.stopImmediatePropagation();
    if (!/^(beforeinput|paste|cut|drop|submit)$/.test(type) && (type === "touchstart" || !target.closest(CONTROLS))) return;
    event.preventDefault();
    reason.querySelector(".pg-connection")?.animate({ filter: ["brightness(1.7)", "none"] }, 500);
  };
  for (const type of ["beforeinput", "paste", "cut", "drop", "submit", "keydown", "keyup", "pointerdown", "mousedown", "touchstart", "click"]) {
    addEventListener(type, stop, true);
  }
}
