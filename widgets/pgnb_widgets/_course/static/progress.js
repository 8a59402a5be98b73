// Progress as the browser stores it; docs/course.md describes the keys.
// Each task has a key of its own, so that two lessons in two tabs never write over each other.
const attempt = (action, otherwise) => {
  try { return action() ?? otherwise; } catch { return otherwise; }
};

class Progress {
  constructor(scope) {
    this.prefix = `pgnb-course/1/${encodeURIComponent(scope)}/`;
  }

  key(lesson, task) {
    return `${this.prefix}task/${encodeURIComponent(lesson)}/${encodeURIComponent(task)}`;
  }

  keys() {
    return attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(`${this.prefix}task/`)).sort();
  }

  read(key) {
    return attempt(() => JSON.parse(localStorage.getItem(key)), null);
  }

  // Returns false if the browser would not store it.
  write(entry) {
    return attempt(() => (localStorage.setItem(this.key(entry.lesson, entry.task), JSON.stringify(entry)), true), false);
  }

  get learner() {
    return attempt(() => localStorage.getItem(`${this.prefix}learner`), "");
  }

  set learner(name) {
    attempt(() => localStorage.setItem(`${this.prefix}learner`, name));
  }

  all() {
    return { learner: this.learner, entries: this.keys().map((key) => this.read(key)) };
  }

  replace(learner, entries) {
    const wanted = new Set(entries.map(({ lesson, task }) => this.key(lesson, task)));
    for (const key of this.keys()) if (!wanted.has(key)) localStorage.removeItem(key);
    this.learner = learner;
    return entries.map((entry) => this.write(entry)).every(Boolean);
  }
}
