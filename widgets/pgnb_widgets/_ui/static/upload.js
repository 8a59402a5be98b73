const PIECE = 1 << 20;

export default {
  render({ model, el }) {
    const send = async (name, blob) => {
      if (!blob.size || blob.size > model.get("limit")) return model.send({ name, size: blob.size, start: 0 });
      for (let start = 0; start < blob.size; start += PIECE) {
        model.send({ name, size: blob.size, start }, undefined, [await blob.slice(start, start + PIECE).arrayBuffer()]);
      }
    };
    const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const file = make("input", { type: "file", hidden: true });
    file.onchange = async () => {
      if (file.files[0]) await send(file.files[0].name, file.files[0]);
      file.value = ""; // so that the same file can be chosen again
    };
    const bar = make("div", { className: "pg-bar" });
    bar.append(make("button", { className: "pg-plain", textContent: model.get("label"), onclick: () => file.click() }), file);
    if (model.get("paste")) {
      const words = "or paste cells here, with their headings";
      const box = make("textarea", { placeholder: words, ariaLabel: words });
      const name = () => `cells/${location.pathname.match(/\/user\/([^/]+)/)?.[1] ?? ""}/${["pg pg-", "pg-of-", "pg-table-"].map((part) => el.closest(`[class*="${part}"]`)?.className.match(`${part}\\w+`))}`;
      const restore = (tries) => (el.isConnected ? (box.value ||= unsent.get(name()) ?? "") : tries && setTimeout(restore, 50, tries - 1));
      const read = () => {
        unsent.set(name(), "");
        if (box.value.trim()) send("pasted cells", new Blob([box.value]));
      };
      restore(200);
      box.oninput = () => unsent.set(name(), box.value);
      box.onpaste = () => setTimeout(read);
      bar.append(box, make("button", { className: "pg-plain", textContent: "Read cells", onclick: read }));
    }
    el.append(bar);
  },
};
