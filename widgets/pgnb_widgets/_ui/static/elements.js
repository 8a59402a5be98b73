const make = (tag, properties = {}, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};
const button = (textContent, title, onclick) => make("button", { className: "pg-plain", textContent, title, onclick });
const closable = (className, role, ...contents) => {
  const note = make("div", { className: `${className} pg-bar`, role }, make("div", {}, ...contents), button("Close", "Close this note.", () => note.remove()));
  return note;
};
