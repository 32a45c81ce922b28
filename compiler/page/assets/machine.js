// Plays back the configurations that pcfc's engine went through. Nothing here evaluates.

/**
 * For each rule: what it is for, and the configurations before and after. The first eight are
 * Table 6. The others are listed only if the run uses them.
 * @type {Record<string, [string, string, string]>}
 */
const rules = {
  app: ["Push the argument", "s t, K", "s, t : K"],
  abs: ["Pop it and substitute", "\\x. u, t : K", "u[t/x], K"],
  let: ["Go to the subject", "let <x, y> = t in u, K", "t, LET(x, y, u) : K"],
  pair1: ["Take the pair apart", "<t1, t2>, LET(x, y, u) : K", "u[t1/x][t2/y], K"],
  rec: ["Go to the counter", "rec t u v w, K", "t, REC(u, v, w) : K"],
  pair2: ["Go to its first number", "<t1, t2>, REC(u, v, w) : K", "t1, REC'(t2, u, v, w) : K"],
  zero: ["Give the base", "0, REC'(t2, u, v, w) : K", "u, K"],
  succ: ["Take one step", "S t1, REC'(t2, u, v, w) : K", "v, rec (w <t1, t2>) u v w : K"],
  arg: ["Go to the argument", "\\x. u, t : K", "t, FUN(\\x. u) : K"],
  return: ["Pass its value", "V, FUN(\\x. u) : K", "\\x. u, V : K"],
  force: ["Enter a cell", "[t], K", "t, UPDATE : K"],
  update: ["Store its value", "V, UPDATE : K", "V, K"],
  fetch: ["Read a cell's value", "[V], K", "V, K"],
  put: ["Go to the operand", "put t, K", "t, PUT(k) : K"],
  count: ["Count one more in k", "S t, PUT(k) : K", "put t, K"],
  write: ["Write the number", "n, PUT(k) : K", "n + k, K"],
};
const rulesOfTable6 = 8;
if (data.machine.strategy === "value") rules.pair1[2] = "\\x y. u, t1 : t2 : K";

class Machine {
  constructor() {
    this.configurations = data.machine.configurations ?? [];
    /** For each step, the index of the configuration that it leads to. */
    this.steps = this.configurations.flatMap(([rule], index) => (rule ? [index] : []));
    this.output = new TextEncoder().encode(data.machine.output);
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.step = 1;
    this.timer = 0;

    this.describeRun();
    byId("controls").hidden = byId("transition").hidden = this.steps.length === 0;
    if (this.steps.length === 0) return;
    this.listRules();
    this.listen();
    this.go(1);
  }

  describeRun() {
    const { note, isCut, strategy, sourceStrategy, output } = data.machine;
    const steps = counted(this.steps.length, "step");
    const subject = `The machine runs the pure L_rec by ${strategy}${data.machine.arguments && ` on ${data.machine.arguments}`}`;
    if (note) byId("run").append(`There is no run: ${note}.`);
    else if (isCut)
      byId("run").append(
        `${subject}. `,
        make("b", "", `The run is cut after ${steps}.`),
        " --fuel sets that number.",
      );
    else byId("run").append(`${subject}, and ends after ${steps}.`);
    if (!note && sourceStrategy !== strategy)
      byId("run").append(` The translation spells out the order of --strategy=${sourceStrategy}.`);
    if (!note && this.steps.length === 0) byId("run").append(make("p", "code", output ?? ""));
  }

  listRules() {
    const used = new Set(this.configurations.map(([rule]) => data.strings[rule]));
    Object.entries(rules).forEach(([name, [purpose]], index) => {
      if (index >= rulesOfTable6 && !used.has(name)) return;
      if (index >= rulesOfTable6 && byId("rules").children.length === rulesOfTable6)
        byId("rules").append(make("div", "quiet", "Beyond the table"));
      const row = make("div", "", make("code", "", name), purpose);
      row.dataset.rule = name;
      byId("rules").append(row);
    });
  }

  listen() {
    const move = (/** @type {() => number} */ target) => () => {
      this.pause();
      this.go(target());
    };
    byId("first").onclick = move(() => 1);
    byId("back").onclick = move(() => this.step - 1);
    byId("forward").onclick = move(() => this.step + 1);
    byId("last").onclick = move(() => this.steps.length);
    byId("play").onclick = () => (this.timer ? this.pause() : this.play());
    this.slider.max = String(this.steps.length);
    this.slider.oninput = move(() => this.slider.valueAsNumber);

    // A presenter's remote sends Page Up and Page Down.
    /** @type {Record<string, string>} */
    const buttons = {
      Home: "first",
      ArrowLeft: "back",
      PageUp: "back",
      " ": "play",
      ArrowRight: "forward",
      PageDown: "forward",
      End: "last",
    };
    document.addEventListener("keydown", (event) => {
      const owner = event.key === " " ? "button:not([role=tab]), select" : "select";
      const isTaken =
        event.defaultPrevented || /** @type {Element} */ (event.target).matches(owner);
      if (
        byId("machine").hidden ||
        isTaken ||
        event.altKey ||
        event.metaKey ||
        !(event.key in buttons)
      )
        return;
      event.preventDefault();
      byId(buttons[event.key]).click();
    });
  }

  play() {
    if (this.step === this.steps.length) this.go(1);
    byId("play").textContent = "Pause";
    const speed = Number(/** @type {HTMLSelectElement} */ (byId("speed")).value);
    this.timer = setTimeout(() => {
      this.go(this.step + 1);
      if (this.step < this.steps.length) this.play();
      else this.pause();
    }, 1000 / speed);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  /** @param {number} step */
  go(step) {
    const last = this.steps.length;
    this.step = step = Math.min(Math.max(step, 1), last);
    this.slider.valueAsNumber = step;
    byId("position").textContent =
      `Step ${step.toLocaleString("en")} of ${last.toLocaleString("en")}`;
    byId("first").ariaDisabled = byId("back").ariaDisabled = String(step === 1);
    byId("last").ariaDisabled = byId("forward").ariaDisabled = String(step === last);

    const index = this.steps[step - 1];
    const before = this.configurations[index - 1];
    const after = this.configurations[index];
    const name = data.strings[after[0]];
    const [purpose, left, right] = rules[name];
    byId("rule").replaceChildren(
      make("p", "", make("b", "", name), purpose, make("small", "", "K is the rest of the stack")),
      make("code", "", coloured(`(${left})  ⇒  (${right})`, "lrec")),
    );
    for (const row of /** @type {NodeListOf<HTMLElement>} */ (byId("rules").childNodes))
      row.ariaCurrent = String(row.dataset.rule === name);

    // A value meets the frame on top. Any other term leaves the stack as it is.
    const popped = Number(before[3] === 0);
    const isRestart = step > 1 && !before[0];
    this.draw(
      byId("before"),
      "Before",
      isRestart ? "a new start, on the next part of the output" : "the redex is underlined",
      before,
      popped,
    );
    this.draw(byId("after"), "After", "", after, after[5] - before[5] + popped);
    // What the machine has found is printed before it starts again.
    const next = this.steps[step];
    const printed = next === undefined ? this.output.length : this.configurations[next - 1][6];
    byId("output").textContent = new TextDecoder().decode(this.output.subarray(0, printed));
    byId("output").scrollTop = byId("output").scrollHeight;
  }

  /**
   * @param {HTMLElement} card @param {string} title @param {string} remark
   * @param {ConfigurationData} configuration
   * @param {number} active The frames on top that the rule pops or pushes.
   */
  draw(card, title, remark, [, term, redexBegin, redexEnd, frames, depth], active) {
    const text = data.strings[term];
    const unit = unitsOf(text);
    const [begin, end] =
      title === "After" ? [0, 0] : redexEnd ? [unit(redexBegin), unit(redexEnd)] : [0, text.length];
    const stack = frames.map((frame, at) =>
      make(
        "div",
        `code frame ${at < active ? "active" : ""}`,
        coloured(data.strings[frame], "lrec"),
      ),
    );
    if (depth > frames.length)
      stack.push(make("p", "quiet", `and ${counted(depth - frames.length, "frame")} below`));
    card.replaceChildren(
      make("h2", "", title, make("small", "", remark)),
      make(
        "div",
        "scrolls",
        make("h3", "", "Term"),
        make(
          "div",
          "code term",
          coloured(text.slice(0, begin), "lrec"),
          end ? make("mark", "lit", coloured(text.slice(begin, end), "lrec")) : "",
          coloured(text.slice(end), "lrec"),
        ),
        make(
          "h3",
          "",
          depth ? `Stack of ${counted(depth, "frame")}, top first` : "The stack is empty",
        ),
        ...stack,
      ),
    );
  }
}
