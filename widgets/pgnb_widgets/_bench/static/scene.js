// Moves the drawing. A frame is [tick, pistons, monitor, dial or bridge, shares of the range], and a piston is
// [height in mm, fall in mm/min, turns a minute, °C, place].
const UNITS_PER_MM = 7, CARRIER = 156, TRACE = 1200;
const calm = matchMedia("(prefers-reduced-motion: reduce)");
const signed = (value, places) => (value < 0 ? "−" : "+") + Math.abs(value).toFixed(places);
const minutes = (ticks) => `${Math.floor(ticks / 600)}:${String(Math.floor(ticks / 10) % 60).padStart(2, "0")}`;
const say = (element, text) => { if (element && element.textContent !== text) element.textContent = text; };
const put = (element, name, value) => { if (element && element.getAttribute(name) !== String(value)) element.setAttribute(name, value); };

class Scene {
  constructor(root) {
    this.parts = {};
    for (const element of root.querySelectorAll("[data-part]")) (this.parts[element.dataset.part] ??= []).push(element);
    this.sides = [0, 1].filter((side) => this.one(`piston${side}`)).map(() => ({ height: null, angle: 0, trace: [], stack: [] }));
    this.needle = 0;
  }

  one(name) {
    return this.parts[name]?.[0];
  }

  move(name, transform) {
    for (const element of this.parts[name] ?? []) element.style.transform = transform;
  }

  // What changes only with an action.
  set(rig) {
    this.move("vent", `rotate(${rig.vent ? 90 : 0}deg)`);
    this.move("valve", `rotate(${rig.valve ? 0 : 90}deg)`);
    say(this.one("vent-word"), `Vent ${rig.vent ? "open" : "shut"}`);
    say(this.one("valve-word"), `Valve ${rig.valve ? "open" : "shut"}`);
    const [right, back] = rig.bubble, tilt = Math.hypot(right, back), reach = tilt && (21 * Math.tanh(Math.sqrt(tilt) / 3)) / tilt;
    this.move("bubble", `translate(${right * reach}px, ${-back * reach}px)`);
    say(this.one("tilt"), `Level: ${tilt.toFixed(1)} mrad`);
    this.bubble = `The bubble is ${Math.abs(right)} mrad ${right < 0 ? "left" : "right"} and ${Math.abs(back)} mrad ${back < 0 ? "forward" : "back"}.`;
    this.move("spot", `translate(${rig.spot[0] * 1000}px, ${-rig.spot[1] * 1000}px)`);
    say(this.one("jacket"), `${rig.jacket} MPa`);
    put(this.one("jacket-fill"), "opacity", 0.25 + rig.jacket / 67);
    put(this.one("block"), "visibility", rig.block ? "visible" : "hidden");
    this.move("far", `translateY(${rig.block && this.one("block") ? -12 : 0}px)`);
    const pieces = this.parts.piece, on = rig.pieces.flat();
    for (const piece of pieces) {
      const now = on.includes(piece.dataset.name);
      if (now !== piece.classList.contains("pg-on") && this.begun) {
        piece.classList.add("pg-moving");
        setTimeout(() => piece.classList.remove("pg-moving"), 400);
      }
      piece.classList.toggle("pg-on", now);
      if (!now) piece.style.transform = `translate(${piece.dataset.rack.replace(" ", "px, ")}px)`;
    }
    this.sides.forEach((state, side) => {
      let top = 0;
      state.stack = rig.pieces[side].map((name) => {
        const piece = pieces.find((one) => one.dataset.name === name);
        return [piece, (top += Number(piece.dataset.height)) - piece.dataset.height];
      });
      this.move(`trim${side}`, `translateY(${-top}px)`);
      put(this.one(`trim${side}`), "visibility", rig.trim[side] ? "visible" : "hidden");
    });
    this.begun = true;
  }

  // A hand's own movement, shown at once.
  nudge(action, [amount, side = 0]) {
    const name = { pump: "plunger", adjust: `knob${side}` }[action];
    if (name && !calm.matches) this.one(name)?.animate({ transform: ["none", `translateX(${Math.sign(amount) * (action === "pump" ? 14 : 5)}px)`, "none"] }, 220);
  }

  // `seconds` of real time have passed. Returns whether anything is still gliding to its place.
  draw(frames, tick, seconds, turning, watch) {
    const index = Math.max(frames.findLastIndex((frame) => frame[0] <= tick), 0);
    const before = frames[index], after = frames[index + 1] ?? before;
    const share = after === before ? 0 : Math.min(Math.max((tick - before[0]) / (after[0] - before[0]), 0), 1);
    const between = (a, b) => a + (b - a) * share, ease = calm.matches ? 1 : 1 - Math.exp(-seconds / 0.07);
    let gliding = false;
    this.sides.forEach((state, side) => {
      const [from, , spin, temperature, place] = before[1][side], height = between(from, after[1][side][0]);
      const rate = (after[1][side][4] === place ? after : before)[1][side][1]; // a frame has that of the step up to it
      state.height += (height - state.height) * (state.height === null ? 1 : ease);
      gliding ||= Math.abs(height - state.height) > 0.004;
      const piston = this.one(`piston${side}`), lift = (-state.height * UNITS_PER_MM).toFixed(2);
      put(piston, "transform", `translate(0 ${lift})`);
      for (const [piece, below] of state.stack) piece.style.transform = `translate(${piece.dataset.x}px, ${CARRIER - below + Number(lift)}px)`;
      if (turning && !calm.matches) state.angle += (seconds * spin * Math.PI) / 30; // at its true pace, whatever the clock's
      this.parts[`spoke${side}`].forEach((spoke, i) => {
        const angle = state.angle + 0.5 + (i * Math.PI) / 3;
        put(spoke, "transform", `translate(${((piston.dataset.half - 4) * Math.sin(angle)).toFixed(1)} 0)`);
        put(spoke, "opacity", Math.max(Math.cos(angle), 0).toFixed(2));
      });
      const floating = place === "floating";
      say(this.one(`height${side}`), floating ? `${signed(height, 3)} mm` : place);
      say(this.one(`rate${side}`), !floating ? "—" : Math.abs(rate) < 100 ? `${rate.toFixed(2).replace("-", "−")} mm/min` : "moving fast");
      say(this.one(`spin${side}`), `${spin} rpm`);
      say(this.one(`temperature${side}`), `${temperature.toFixed(2)} °C`);
      this.chart(state, side, tick, height);
    });
    say(this.one("monitor"), `${between(before[2], after[2]).toFixed(4)} MPa`);
    for (const side of [0, 1]) for (const part of this.parts[`fluid${side}`]) put(part, "opacity", (0.3 + 0.7 * Math.sqrt(Math.min(before[4][side], 1))).toFixed(2));
    if (this.one("needle")) {
      this.needle += (before[3] - this.needle) * ease;
      gliding ||= Math.abs(before[3] - this.needle) > 0.02;
      put(this.one("needle"), "transform", `rotate(${(2.7 * this.needle - 135).toFixed(2)})`);
      say(this.one("extra"), `${before[3].toFixed(1).replace("-", "−")} bar`);
    } else if (this.one("signal")) say(this.one("signal"), `${(before[3] / 10).toFixed(3).replace("-", "−")} MPa`);
    else say(this.one("extra"), before[3] ? `${before[3]} pF` : "short circuit");
    const timed = "from" in watch ? Math.max(tick - watch.from, 0) : watch.last;
    put(this.one("hand"), "transform", `rotate(${Math.floor(timed / 10) * 6})`);
    say(this.one("watch"), minutes(timed));
    return gliding;
  }

  // The displays in words, for those who cannot see them.
  get readings() {
    const text = (name) => this.one(name)?.textContent;
    const pistons = this.sides.map((_, side) => `${side ? "Unknown" : "Piston"}: ${text(`height${side}`)}, fall ${text(`rate${side}`)}, ${text(`spin${side}`)}, ${text(`temperature${side}`)}.`);
    const others = { monitor: "Line ", extra: this.one("needle") ? "Dial " : "Bridge ", signal: "Transducer ", jacket: "Jacket " };
    return [...pistons, ...Object.entries(others).filter(([name]) => text(name)).map(([name, words]) => `${words}${text(name)}.`)].join(" ");
  }

  chart(state, side, tick, height) {
    const last = state.trace.at(-1);
    if (last && tick - last[0] < 5 && Math.abs(height - last[1]) < 0.05) return;
    state.trace = [...state.trace.filter(([time]) => time >= tick - TRACE), [tick, height]];
    const points = state.trace.map(([time, z]) => `${(142 - ((tick - time) * 134) / TRACE).toFixed(1)} ${(48 - 12 * z).toFixed(1)}`);
    put(this.one(`trace${side}`), "d", `M${points.join("L")}`);
  }
}
