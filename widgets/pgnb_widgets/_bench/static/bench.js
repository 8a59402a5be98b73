// The bench's page: sends what a hand does, with the time, and shows what the kernel answers.
const HOLD = 350, REPEAT = 130; // ms
const READ = 1100, PER_LETTER = 22, SAME = 170; // ms that a demonstration's step stays, with new words and without

export default {
  render({ model, el }) {
    let scene, motion, bench, papers = {}, asked = false, said = "", due = 0, holder, held = false;
    const stop = new AbortController();
    const find = (selector) => el.querySelector(selector);
    const field = (name) => find(`[data-field="${name}"]`);
    const on = (type, action) => el.addEventListener(type, action, { signal: stop.signal });
    const send = (action, args = []) => {
      asked = true;
      model.send({ do: action, args, tick: Math.floor(clock.tick), bench: motion.bench });
    };

    const paint = (seconds) => {
      if (!scene) return false;
      const { frames, texts, watch, demonstration } = motion, running = clock.running;
      const gliding = scene.draw(frames, clock.tick, seconds, running, watch);
      const [, words, advice] = texts.findLast(([tick]) => tick <= clock.tick) ?? texts[0];
      say(find("[data-text=words]"), words);
      say(find("[data-text=readings]"), scene.readings);
      say(find("[data-text=advice]"), demonstration?.words ?? advice);
      const why = clock.paused ? ", paused" : demonstration?.over ? ", finished" : clock.still ? ", nothing moves" : clock.dozing ? ", paused while idle" : "";
      say(find("[data-text=clock]"), `Time ${minutes(clock.tick)}${why}`);
      say(find("[data-clock=pause]"), clock.paused || (clock.dozing && !clock.still) ? "Run" : "Pause");
      if (asked || !running) return gliding;
      if (!demonstration && clock.tick > (frames[0][0] + frames.at(-1)[0]) / 2) send("sync");
      if (demonstration && clock.tick >= demonstration.until && performance.now() > due) send("step");
      return gliding;
    };
    const clock = new Clock(el, paint);

    const showSettings = () => {
      const { rig, typed, demonstration } = motion, acting = Boolean(demonstration);
      for (const button of el.querySelectorAll(".pg-disc")) put(button, "aria-pressed", rig.pieces.flat().includes(JSON.parse(button.dataset.args)[0]));
      for (const button of el.querySelectorAll("button[data-do=turn]")) {
        const [name] = JSON.parse(button.dataset.args);
        say(button, `${rig[name] ? "Shut" : "Open"} ${name}`);
      }
      say(find("button[data-do=stopwatch]"), "from" in motion.watch ? "Stop watch" : "Start watch");
      const values = { ...typed, trim0: String(rig.trim[0]), trim1: String(rig.trim[1]) };
      for (const [name, value] of Object.entries(values)) {
        const input = field(name);
        if (input && !input.dataset.draft && input.value !== value) input.value = value;
      }
      field("coach").checked = motion.coach;
      field("coach").disabled = acting;
      for (const group of el.querySelectorAll("fieldset")) group.disabled = acting;
      const hidden = { show: acting, stop: !acting, back: !motion.back };
      const focused = document.activeElement;
      for (const [name, hide] of Object.entries(hidden)) find(`button[data-do=${name}]`).hidden = hide;
      if (el.contains(focused) && focused.hidden) find(`button[data-do=${acting ? "stop" : "show"}]`).focus();
      say(find("[data-text=news]"), motion.news);
      say(find("[data-text=bubble]"), scene.bubble);
      say(find("[data-text=notice]"), motion.notice);
      for (const button of el.querySelectorAll("[data-clock]:not([data-clock=pause])")) put(button, "aria-pressed", Number(button.dataset.clock) === clock.speed);
    };

    // A new bench has new markup. The focus, and the folds that were open, carry over.
    const rebuild = () => {
      const { field: name, do: action } = el.contains(document.activeElement) ? document.activeElement.dataset : {};
      const opened = [...el.querySelectorAll("details")].map((fold) => fold.open);
      el.innerHTML = model.get("markup");
      el.querySelectorAll("details").forEach((fold, i) => { fold.open ||= opened[i]; });
      (name ? field(name) : find(`button[data-do="${action}"]`))?.focus({ preventScroll: true });
      [scene, bench, papers, said, clock.tick, clock.paused] = [new Scene(el), motion.bench, {}, "", 0, false];
    };

    const receive = () => {
      motion = JSON.parse(model.get("motion"));
      asked = false;
      const revealed = motion.bench === bench && !papers.truth && model.get("papers").truth;
      if (motion.bench !== bench) rebuild();
      const { frames, demonstration } = motion;
      for (const [name, html] of Object.entries(model.get("papers"))) {
        if (papers[name] !== html) find(`[data-paper=${name}]`).innerHTML = papers[name] = html;
      }
      find(".pg-desk").classList.toggle("pg-closed", Boolean(papers.truth));
      if (revealed && !demonstration) find(".pg-truth").focus();
      clock.tick = Math.max(clock.tick, frames[0][0]);
      clock.limit = demonstration?.until ?? frames.at(-1)[0];
      clock.still = demonstration ? demonstration.over : motion.still;
      clock.timing = "from" in motion.watch;
      clock.pace = demonstration ? Math.max((demonstration.until - frames[0][0]) / 15, 40) * Math.sqrt(clock.speed) : 0;
      if (demonstration) {
        due = performance.now() + (demonstration.words === said ? SAME : READ + PER_LETTER * demonstration.words.length) / clock.speed;
        said = demonstration.words;
        clock.touched = performance.now();
      }
      scene.set(motion.rig);
      showSettings();
      clock.wake();
      el.dataset.turn = motion.turn;
    };

    const act = (element, ...more) => {
      if (motion.demonstration && element.dataset.do !== "stop") return;
      const args = [...JSON.parse(element.dataset.args), ...(element.dataset.with?.split(" ").map((name) => field(name).value) ?? more)];
      scene.nudge(element.dataset.do, args);
      clock.touch();
      send(element.dataset.do, args);
    };
    const pressed = (event) => event.target.closest(":is(button, svg *)[data-do]");
    const release = () => clearTimeout(holder);
    on("pointerdown", (event) => {
      const element = pressed(event);
      held = false;
      const repeat = () => {
        if (held && motion.notice) return;
        if (!asked) act(element);
        held = true;
        holder = setTimeout(repeat, REPEAT);
      };
      if (element && "hold" in element.dataset && !event.button) holder = setTimeout(repeat, HOLD);
    });
    for (const type of ["pointerup", "pointercancel", "pointerout"]) on(type, release);
    on("contextmenu", (event) => held && event.preventDefault());
    on("click", (event) => {
      const element = pressed(event), pace = event.target.closest("[data-clock]")?.dataset.clock;
      if (element && !(held && event.detail)) act(element);
      if (!pace) return;
      if (pace === "pause") clock.paused = event.target.textContent === "Pause";
      else [clock.speed, clock.paused, due] = [Number(pace), false, 0];
      clock.touch();
      showSettings();
      if (clock.paused && !motion.demonstration) send("sync");
    });
    // A field is the user's from its first key until the kernel has taken it, so a late answer never writes over it.
    on("input", ({ target }) => { if (target.type === "text") target.dataset.draft = "yes"; });
    on("change", ({ target }) => {
      if (!target.dataset.do) return;
      act(target, target.type === "checkbox" ? target.checked : target.value);
      if (target.dataset.do === "type trim") target.dataset.sent = target.value;
    });
    on("keydown", (event) => {
      if (event.key === "Enter" && event.target.dataset.do === "type") act(event.target);
    });
    const answered = () => {
      receive();
      for (const input of el.querySelectorAll("input[data-sent]")) {
        if (input.dataset.sent === input.value && !motion.notice) delete input.dataset.draft;
      }
    };

    model.on("change:motion", answered);
    receive();
    return () => { stop.abort(); release(); clock.close(); model.off("change:motion", answered); };
  },
};
