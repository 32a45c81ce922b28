// What `pcfc explain` gives: the steps on the source terms, and trees that fold.

const explanationTitles = { steps: "Steps", value: "Evaluation", types: "Typing", calls: "Calls" };

/** Below this level of a tree, a number takes the place of more indentation. */
const deepestIndent = 8;

class Explanations {
  constructor() {
    /** @type {Player | undefined} */
    this.player = undefined;
    const kinds = Object.entries(explanationTitles);
    this.kind = kinds.find(([kind]) => kind === address.fields.get("kind"))?.[0] ?? "steps";
    for (const [kind, title] of kinds) {
      const button = make("button", "", title);
      button.ariaPressed = String(kind === this.kind);
      button.onclick = () => {
        address.set("kind", kind);
        byId("explain-tab").click();
      };
      byId("kinds").append(button);
    }

    const given = data.explanations[this.kind];
    if ("note" in given) {
      byId("explanation").append(make("p", "note", `This is left out: ${given.note}.`));
      return;
    }
    /** @type {ExplanationData[]} */
    const all = given.lines
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    if (this.kind === "steps") this.showSteps(all);
    else this.showTrees(all);
    if (this.kind !== "types") byId("kinds").append(make("span", "quiet", this.describeRules()));
  }

  describeRules() {
    const strategy = data.machine.sourceStrategy;
    const order = strategy === "strict" ? "strict" : `by ${strategy}`;
    return `Evaluation is ${order}${data.rules === "textbook" ? ", in the textbook's rules" : ""}.`;
  }

  /** @param {string} key */
  press(key) {
    return this.player?.press(key) ?? false;
  }

  leave() {
    this.player?.pause();
  }

  /** The terms up to the current one are in sight. @param {ExplanationData[]} sequences */
  showSteps(sequences) {
    const rows = sequences.flatMap(({ steps = [], note }, result) =>
      steps.map(({ term, rule, redex, output }, index) => {
        // A redex is given in characters.
        const units = (/** @type {number} */ count) => [...term].slice(0, count).join("").length;
        const [begin, end] = redex?.map(units) ?? [0, 0];
        return make(
          "div",
          "reduct",
          index === 0 ? make("h3", "", `Result ${result + 1} of ${sequences.length}`) : "",
          make("small", "", rule ? `→ ${rule}` : ""),
          make("div", "", ...marked(term, data.language, { begin, end }), this.printed(output)),
          index === steps.length - 1 ? this.stop(note) : "",
        );
      }),
    );
    if (rows.length === 0) byId("explanation").append(this.stop(sequences[0].note));
    else
      this.player = new Player("term", rows.length, (step) => {
        fill(byId("explanation"), rows.slice(0, step));
        byId("explanation").scrollTop = rows[step - 1].offsetTop;
      });
  }

  /** @param {ExplanationData[]} roots A definition has a name, and a result has none. */
  showTrees(roots) {
    const results = roots.filter(({ name }) => !name);
    const heading = (/** @type {ExplanationData} */ root) =>
      root.name ?? `Result ${results.indexOf(root) + 1}`;
    fill(
      byId("explanation"),
      roots.flatMap((root) => [
        make("h3", "", heading(root)),
        this.stop(root.note),
        ...(root.calls ?? [root]).map((tree) => this.fold(tree, 1, true)),
        root.calls ? make("div", "", coloured(root.value ?? "⊥", data.language)) : "",
      ]),
    );
    for (const title of ["Unfold all", "Fold all"]) {
      const button = make("button", "", title);
      button.onclick = () => {
        for (const node of byId("explanation").querySelectorAll("details"))
          node.open = title === "Unfold all";
      };
      byId("controls").append(button);
    }
  }

  /** @param {TreeData} node @param {number} level @param {boolean} isOpen @returns {HTMLElement} */
  fold(node, level, isOpen) {
    const isDeep = level > deepestIndent;
    const line = [
      isDeep ? make("small", "level", String(level)) : "",
      coloured(this.judgement(node), data.language),
      make("small", "", node.rule ?? ""),
      this.printed(node.output),
    ];
    const parts = node.premises ?? node.calls ?? [];
    if (parts.length === 0) return make("div", isDeep ? "leaf deep" : "leaf", ...line);
    const details = make("details", isDeep ? "deep" : "", make("summary", "", ...line));
    details.toggleAttribute("open", isOpen);
    for (const part of parts) details.append(this.fold(part, level + 1, parts.length === 1));
    return details;
  }

  /** @param {TreeData} node */
  judgement({ term, value, type, context, forall, context_forall, ...call }) {
    const scheme = (/** @type {string[] | undefined} */ generic, body = "") =>
      generic ? `∀${generic.join(" ")}. ${body}` : body;
    if (context) {
      const generic = new Map(Object.entries(context_forall ?? {}));
      const known = context.map(([name, it]) => `${name} : ${scheme(generic.get(name), it)}`);
      return `${known.join(", ")} ⊢ ${term} : ${scheme(forall, type)}`.trimStart();
    }
    if (!call.arguments) return `${term} ⇓ ${value ?? "⊥"}`;
    const operands =
      data.language === "rec"
        ? `(${call.arguments.join(", ")})`
        : call.arguments.map((it) => (/^-|^[^(].* /.test(it) ? ` (${it})` : ` ${it}`)).join("");
    return `${call.function}${operands} = ${value ?? "⊥"}`;
  }

  /** @param {string | undefined} output */
  printed(output) {
    return output ? make("small", "", `prints “${output.trimEnd()}”`) : "";
  }

  /** @param {string | undefined} note */
  stop(note) {
    return note ? make("p", "quiet", `The run is cut: ${note}.`) : "";
  }
}
