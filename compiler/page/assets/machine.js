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

/**
 * The buttons that skip ahead, with their keys, their words once nothing is left, and the events at
 * which they stop. With no event, any step outside the encodings will do.
 * @type {[id: string, key: string, noneLeft: string, event?: string][]}
 */
const skips = [
  ["over", "o", "Only encodings are left"],
  ["next-call", "a", "No more calls", "call"],
  ["next-copy", "c", "No more copies", "copy"],
  ["next-output", "p", "No more output", "output"],
];

/** Those of the program, and the encodings that they do not hide. @returns {Map<string, string>} */
function definitionsByName() {
  const all = new Map(Object.entries(data.expansions).filter(([name]) => name !== "let"));
  const linear = "text" in data.stages.lrec ? data.stages.lrec.text : "";
  for (const [, item, name] of linear.matchAll(/^def ((\S+)[^]*?);$/gm))
    all.set(name, item.replace(/\s+/g, " "));
  return all;
}

class Machine {
  constructor() {
    this.configurations = data.machine.configurations;
    /** For each step, the index of the configuration that it leads to. */
    this.steps = this.configurations.flatMap(([rule], index) => (rule ? [index] : []));
    this.output = new TextEncoder().encode(data.machine.output);
    this.source = new Pane("source", "Source", data.language);
    this.unit = unitsOf(this.source.text);
    this.definitions = definitionsByName();
    this.skipTitles = skips.map(([id]) => byId(id).textContent);

    this.describeRun();
    byId("controls").hidden = byId("transition").hidden = this.steps.length === 0;
    if (this.steps.length === 0) return;
    byId("transition").append(this.source.element);
    this.source.show(true);
    this.listRules();
    byId("transition").onmouseover = ({ target }) => {
      const name = /** @type {Element} */ (target).closest(".name")?.textContent ?? "";
      byId("definition").hidden = !name;
      byId("definition").replaceChildren(coloured(this.definitions.get(name) ?? "", "lrec"));
    };
    this.player = new Player("step", this.steps.length, (step) => this.drawStep(step));
  }

  /** @param {string} key */
  press(key) {
    const skip = skips.find((it) => it[1] === key);
    if (skip) byId(skip[0]).click();
    return skip !== undefined || (this.player?.press(key) ?? false);
  }

  reveal() {
    this.source.reveal();
  }

  leave() {
    this.player?.pause();
  }

  describeRun() {
    const { note, lacks, isCut, strategy, sourceStrategy, output } = data.machine;
    const steps = counted(this.steps.length, "step");
    const subject = `The machine runs the pure L_rec by ${strategy}${data.machine.arguments && ` on ${data.machine.arguments}`}`;
    const run = byId("run");
    if (note) run.append(`There is no run: ${note}. `);
    else if (isCut) run.append(`${subject}. `, make("b", "", `The run is cut after ${steps}. `));
    else if (!lacks || output) run.append(`${subject}, and ends after ${steps}. `);
    if (isCut) run.append(make("span", "option", "--fuel sets that number. "));
    if (lacks)
      run.append(
        make("b", "", ...prose(`The last result needs arguments: its type is \`${lacks}\`. `)),
        make("span", "option", "Give them with --args. "),
        make("span", "control", "Give them in the Editor's Arguments box. "),
      );
    if (!note && sourceStrategy !== strategy)
      run.append(`The translation spells out the order of the strategy “${sourceStrategy}”. `);
    if (!note) run.append(noteOnIntegers());
    if (this.steps.length === 0) run.append(make("p", "code", output));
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

  /** @param {number} step */
  drawStep(step) {
    const index = this.steps[step - 1];
    const before = this.configurations[index - 1];
    const after = this.configurations[index];
    const name = data.strings[after[0]];
    const [purpose, left, byName] = rules[name];
    const isByValue = name === "pair1" && data.machine.strategy === "value";
    const right = isByValue ? "\\x y. u, t1 : t2 : K" : byName;
    byId("rule").replaceChildren(
      make("p", "", make("b", "", name), purpose, make("small", "", "K is the rest of the stack")),
      make("code", "", coloured(`(${left})  ⇒  (${right})`, "lrec")),
    );
    for (const row of /** @type {NodeListOf<HTMLElement>} */ (byId("rules").childNodes))
      row.ariaCurrent = String(row.dataset.rule === name);

    // A value meets the frame on top. Any other term leaves the stack as it is.
    const popped = Number(before[3] === 0);
    const isRestart = step > 1 && !before[0];
    this.draw(byId("before"), "Before", isRestart ? "a new start" : "", before, popped);
    this.draw(byId("after"), "After", "", after, after[5] - before[5] + popped);
    // What the machine has found is printed before it starts again.
    const next = this.steps[step];
    const printed = next === undefined ? this.output.length : this.configurations[next - 1][6];
    byId("output").textContent = new TextDecoder().decode(this.output.subarray(0, printed));
    this.drawPlace(step);
    this.drawSkips(step);
    byId("output").scrollTop = byId("output").scrollHeight;
  }

  /** @param {number} step */
  drawSkips(step) {
    skips.forEach(([id, , noneLeft, wanted], index) => {
      const next = data.machine.transitions.findIndex(
        ([, , , , encoding, event], at) =>
          at >= step && (wanted ? data.strings[event] === wanted : !encoding),
      );
      const ending = data.machine.isCut ? `${noneLeft} before the cut` : noneLeft;
      byId(id).textContent = next < 0 ? ending : this.skipTitles[index];
      byId(id).ariaDisabled = String(next < 0);
      byId(id).onclick = () => next >= 0 && this.player?.jump(next + 1);
    });
  }

  /** Where the machine is: in which result, and in which term of the source. @param {number} step */
  drawPlace(step) {
    const { transitions, values, results } = data.machine;
    const [ended, soFar, begin, end, encoding] = transitions[step - 1];
    // A strict program takes a few more steps after its last result.
    const result = Math.min(ended, results - 1);
    const isDone = (ended > result || transitions[step]?.[0] !== result) && result in values;
    byId("progress").replaceChildren(
      `Result ${result + 1} of ${results} ${isDone ? "is" : "so far:"} `,
      make("code", "", isDone ? values[result] : data.strings[soFar]),
      make("small", "", isDone ? "" : " — □ is running"),
    );
    this.source.light(
      [{ begin: this.unit(begin), end: this.unit(end) }],
      encoding ? "around" : "lit",
    );
    this.source.element.firstElementChild?.replaceChildren(
      "Source",
      make(
        "small",
        "",
        ...prose(encoding ? `now in the encoding \`${data.strings[encoding]}\`` : ""),
      ),
    );
    this.source.reveal();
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
    const shown = make("div", "code scrolls term", ...marked(text, "lrec", { begin, end }));
    card.replaceChildren(
      make("h2", "", title, make("small", "", remark)),
      shown,
      make(
        "h3",
        "",
        depth ? `Stack of ${counted(depth, "frame")}, top first` : "The stack is empty",
      ),
      make("div", "scrolls", ...stack),
    );
    for (const piece of card.querySelectorAll(".code span:not(:has(span))")) this.markNames(piece);
    shown.scrollTop = (shown.querySelector("mark")?.offsetTop ?? 0) - shown.clientHeight / 3;
  }

  /** Gives each name that has a definition an element of its own. @param {Element} piece */
  markNames(piece) {
    piece.replaceChildren(
      ...piece.textContent
        .split(/([\p{L}_][\p{L}\p{N}_']*)/u)
        .map((word, at) =>
          at % 2 && this.definitions.has(word) ? make("span", "name", word) : word,
        ),
    );
  }
}
