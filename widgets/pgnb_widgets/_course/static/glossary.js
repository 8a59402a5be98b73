// Makes each term's first appearance on the page a button that opens its meaning, and lists the terms at the end.
const PROSE = ".jp-RenderedMarkdown, .pg-prose";
const SKIPPED = "a, code, pre, h1, h2, h3, th, summary, label, math, mjx-container, .pg-meaning, .pg-code-task";
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const literal = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

export default {
  render({ model, el }) {
    const terms = model.get("terms"), keys = new Map(), stop = new AbortController();
    for (const key of Object.keys(terms)) for (const spelling of key.split("|")) keys.set(spelling.toLowerCase(), key);
    const spellings = [...keys.keys()].sort((a, b) => b.length - a.length).map(literal).join("|");
    const pattern = new RegExp(`(?<![\\p{L}-])(${spellings})s?(?![\\p{L}-])`, "giu");
    let root, timer;

    const markFirst = (node, seen) => {
      for (const found of node.data.matchAll(pattern)) {
        const key = keys.get(found[1].toLowerCase());
        if (!key || seen.has(key)) continue;
        const word = node.splitText(found.index), rest = word.splitText(found[0].length);
        const button = make("button", { className: "pg-term", type: "button", textContent: word.data, ariaExpanded: "false", title: terms[key] });
        button.dataset.term = key;
        word.replaceWith(button);
        return markFirst(rest, seen.add(key));
      }
    };
    const scan = () => {
      const seen = new Set();
      for (const block of root.querySelectorAll(PROSE)) {
        const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT), nodes = [];
        while (walker.nextNode()) nodes.push(walker.currentNode);
        for (const node of nodes) {
          const marked = node.parentElement.closest(".pg-term");
          if (marked && seen.has(marked.dataset.term) && marked.ariaExpanded === "false") marked.replaceWith(node);
          else if (marked) seen.add(marked.dataset.term);
          else if (!node.parentElement.closest(SKIPPED)) markFirst(node, seen);
        }
      }
      const list = root.querySelector(".pg-vocabulary dl"), used = [...seen].sort((a, b) => a.localeCompare(b));
      if (list && list.childElementCount !== 2 * used.length) {
        list.replaceChildren(...used.flatMap((key) => [make("dt", { textContent: key.split("|")[0] }), make("dd", { textContent: terms[key] })]));
      }
      watcher.takeRecords();
      timer = undefined;
    };
    const watcher = new MutationObserver((changes) => {
      if (changes.some(({ target }) => !target.closest?.(".pg-body, .cm-editor, svg"))) timer ??= setTimeout(scan, 300);
    });

    const toggle = (button, open) => {
      button.ariaExpanded = String(open);
      if (button.nextElementSibling?.matches(".pg-meaning")) button.nextElementSibling.remove();
      if (!open) return;
      const meaning = make("span", { className: "pg-meaning", role: "note", textContent: ` ${terms[button.dataset.term]}` });
      meaning.prepend(make("b", { textContent: `${button.textContent}:` }));
      button.after(meaning);
    };
    const attach = () => {
      root = el.isConnected && el.closest("#rendered_cells, .jp-Notebook");
      if (!root) return stop.signal.aborted || setTimeout(attach, 50);
      const on = (type, action) => root.addEventListener(type, (event) => event.target.matches?.(".pg-term") && action(event), { capture: true, signal: stop.signal });
      on("click", ({ target }) => toggle(target, target.ariaExpanded !== "true"));
      on("dblclick", (event) => event.stopPropagation()); // JupyterLab would edit the cell
      on("keydown", (event) => {
        if (event.key === "Escape") toggle(event.target, false);
        if (["Escape", "Enter", " "].includes(event.key)) event.stopPropagation();
      });
      watcher.observe(root, { childList: true, subtree: true });
      scan();
    };
    attach();
    return () => { stop.abort(); watcher.disconnect(); clearTimeout(timer); };
  },
};
