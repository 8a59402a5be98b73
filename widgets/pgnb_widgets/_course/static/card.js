// Draws a card's regions, sends what the learner does, and keeps a task's attempt.
const MOST_BYTES = 2000000;
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// A region that is drawn again keeps its place in the focus, and what was being typed in it.
const drawRegions = (el, regions, drawn) => {
  for (const [name, html] of Object.entries(regions)) {
    if (!drawn.has(name)) {
      const box = el.appendChild(make("div", { className: `pg-region pg-${name}` }));
      if (name === "reply") box.setAttribute("aria-live", "polite");
      drawn.set(name, { box, html: "" });
    }
    const region = drawn.get(name), { box } = region;
    if (region.html === html) continue;
    const parts = () => [...box.querySelectorAll("input, button, a")], focus = parts().indexOf(document.activeElement);
    const field = box.querySelector("input[type=text]");
    box.innerHTML = region.html = html;
    const fresh = box.querySelector("input[type=text]");
    if (field && fresh && field.dataset.edited && field.dataset.variant === fresh.dataset.variant) {
      fresh.value = field.value;
      fresh.dataset.edited = "yes";
    }
    if (focus < 0) continue;
    const again = parts()[focus];
    (again && !again.disabled ? again : Object.assign(box, { tabIndex: -1 })).focus({ preventScroll: true });
    if (again === fresh) fresh?.setSelectionRange(field.selectionStart, field.selectionEnd);
  }
  if (!document.body.dataset.voila) for (const link of el.querySelectorAll("a[href]")) link.target = "_blank";
};

const download = (name, buffers) => {
  const link = make("a", { href: URL.createObjectURL(new Blob(buffers)), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
};

export default {
  initialize({ model }) {
    model.on("msg:custom", (message, buffers) => message.download && download(message.download, buffers));
  },
  render({ model, el }) {
    const progress = new Progress(model.get("scope")), drawn = new Map(), stop = new AbortController();
    const place = model.get("place"), home = place.length === 1, task = place[1];
    // In JupyterLab the address names the notebook in front, which may be another.
    const notebook = model.widget_manager?.context?.path?.split("/").map(encodeURIComponent).join("/") ?? location.pathname;
    const lesson = place[0] || notebook.replace(/.*\/|\.ipynb$/g, "") || "a page of your own";
    const on = (target, type, action) => target.addEventListener(type, action, { signal: stop.signal });
    const send = (content, buffers) => model.send(home ? { ...progress.all(), ...content } : content, undefined, buffers);
    const unstored = make("div", {
      className: "pg-warning", role: "alert",
      textContent: "This browser cannot store your progress: its storage is full or switched off. A reload would lose it.",
    });
    const stored = (kept) => (kept ? unstored.remove() : el.append(unstored));

    const answerField = () => el.querySelector("input[type=text][name=text]");
    const answerName = () => `${progress.key(lesson, task)}/${answerField()?.dataset.variant}`;
    const draw = () => {
      drawRegions(el, model.get("regions"), drawn);
      const field = answerField(), text = field && !field.dataset.edited && unsent.get(answerName());
      if (text) [field.value, field.dataset.edited] = [text, "yes"];
    };
    guardRefusals();
    draw();
    model.on("change:regions", draw);
    model.on("change:attempt", () => {
      const now = model.get("attempt"), before = progress.read(progress.key(lesson, task)); // perhaps from another tab
      if (unsent.get(answerName())?.trim() === now.answer?.trim()) unsent.set(answerName(), "");
      stored(progress.write({ lesson, task, ...now, done: now.done || (before?.kind === now.kind && before.done === true) }));
    });
    model.on("msg:custom", (message) => {
      if (!message.store) return;
      unsent.clear(progress.prefix);
      stored(progress.replace(message.learner, message.store));
    });

    on(el, "submit", (event) => {
      event.preventDefault();
      send({ do: event.target.dataset.do, text: new FormData(event.target).get("text") });
    });
    on(el, "click", ({ target }) => {
      const button = target.closest("button[data-do]");
      if (button?.dataset.do === "choose files") el.querySelector("input[type=file]").click();
      else if (button) send({ do: button.dataset.do });
    });
    on(el, "input", ({ target }) => {
      if (target.name === "learner") progress.learner = target.value;
      else target.dataset.edited = "yes";
      if (target === answerField()) unsent.set(answerName(), target.value);
    });
    on(el, "change", async ({ target }) => {
      if (target.type !== "file") return;
      const files = [...target.files];
      for (const file of files) {
        const data = await file.slice(0, MOST_BYTES + 1).arrayBuffer().catch(() => new ArrayBuffer(0));
        send({ do: "file", name: file.name }, data.byteLength ? [data] : []);
      }
      target.value = ""; // so that the same file can be chosen again
    });
    on(el, "keydown", (event) => event.target.matches("input, button, summary") && event.stopPropagation()); // JupyterLab's shortcuts

    if (task) send({ do: "hello", attempt: progress.read(progress.key(lesson, task)) });
    if (home) {
      send({ do: "hello" });
      on(window, "storage", ({ key }) => key?.startsWith(progress.prefix) && send({ do: "hello" }));
    }
    return () => stop.abort();
  },
};
