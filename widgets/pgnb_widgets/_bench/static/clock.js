// The bench's time, in tenths of a second. It stands, and nothing is drawn, while the bench is paused, out of sight,
// vented and at rest, or left alone.
const LEFT_ALONE = 120e3, TIMING_ALONE = 600e3, FRAME = 30, CALM_FRAME = 500; // ms

class Clock {
  // `paint(seconds)` draws, and says whether it wants another frame though the time stands.
  constructor(element, paint) {
    Object.assign(this, { element, paint, tick: 0, limit: 0, speed: 1, pace: 0, paused: false, still: true, timing: false, seen: true });
    this.touched = this.painted = performance.now();
    this.watcher = new IntersectionObserver((entries) => { this.seen = entries.at(-1).isIntersecting; this.wake(); });
    this.watcher.observe(element);
    this.wake = this.wake.bind(this);
    document.addEventListener("visibilitychange", this.wake);
  }

  get dozing() {
    return performance.now() - this.touched > (this.timing ? TIMING_ALONE : LEFT_ALONE);
  }

  // Only this bench's own kernel counts: in JupyterLab, other notebooks share the document.
  get lost() {
    return Boolean(this.element.closest(".pg-lost"));
  }

  get visible() {
    return this.seen && !document.hidden && !this.lost;
  }

  get running() {
    return this.visible && !this.paused && !this.still && !this.dozing;
  }

  touch() {
    this.touched = performance.now();
    this.wake();
  }

  wake() {
    if (!this.request) this.painted = performance.now();
    this.draw(performance.now());
  }

  draw(now) {
    cancelAnimationFrame(this.request);
    clearTimeout(this.timer);
    const seconds = Math.min(Math.max(now - this.painted, 0) / 1000, 1), running = this.running;
    this.painted = now;
    if (running) this.tick = Math.max(Math.min(this.tick + seconds * 10 * (this.pace || this.speed), this.limit), this.tick);
    this.request = undefined;
    if (this.lost) this.timer = setTimeout(this.wake, CALM_FRAME); // to go on when the connection is back
    if (!(this.paint(seconds) && this.visible) && !running) return;
    const next = () => { this.request = requestAnimationFrame(() => this.draw(performance.now())); };
    this.request = -1;
    this.timer = setTimeout(next, (calm.matches ? CALM_FRAME : FRAME) - 10);
  }

  close() {
    cancelAnimationFrame(this.request);
    clearTimeout(this.timer);
    this.watcher.disconnect();
    document.removeEventListener("visibilitychange", this.wake);
  }
}
