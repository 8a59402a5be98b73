// Text that waits for a button, such as an answer before Check, is kept in the tab. docs/saving.md gives the key.
const UNSENT = "pgnb-text/1/";
const unsent = {
  get(name) {
    try { return sessionStorage.getItem(UNSENT + name); } catch { return null; }
  },
  set(name, text) {
    try { text ? sessionStorage.setItem(UNSENT + name, text) : sessionStorage.removeItem(UNSENT + name); } catch { /* the field still has it */ }
  },
  clear(start) {
    try { Object.keys(sessionStorage).filter((key) => key.startsWith(UNSENT + start)).forEach((key) => sessionStorage.removeItem(key)); } catch { /* nothing was kept */ }
  },
};
