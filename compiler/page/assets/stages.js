// The stages side by side. Pointing at a piece lights, in every pane, those with the same origin.

class Stages {
  constructor() {
    this.panes = [
      ["source", "Source", data.language],
      ["lrec", "L_rec", "lrec"],
      ["lrec-pure", "Pure L_rec", "lrec"],
      ["lrec-opt", "Optimised L_rec", "lrec"],
      ["machine", "Register code", "code"],
      ["llvm", "LLVM IR", "llvm"],
      ["asm", "Assembly", "asm"],
    ].map(([name, title, language]) => this.addPane(new Pane(name, title, language), title));
    this.source = this.panes[0];
    this.linear = this.panes[1];
    /** @type {{ pane: Pane, mark: Mark } | undefined} */
    this.chosen = undefined;
    /** A click or a key has chosen it, so the pointer may leave. */
    this.isHeld = false;

    this.source.show(true);
    this.linear.show(true);
    if (data.language !== "lrec") this.addBadges();
    this.update();
  }

  /** @param {Pane} pane @param {string} title @returns {Pane} */
  addPane(pane, title) {
    const button = make("button", "", title);
    button.dataset.stage = pane.name;
    button.ariaPressed = String(pane.name === "source" || pane.name === "lrec");
    button.onclick = () => {
      button.ariaPressed = String(pane.element.hidden);
      pane.show(button.ariaPressed === "true");
      this.update();
    };
    byId("choices").append(button);
    byId("panes").append(pane.element);

    pane.body.onmouseover = ({ target }) => {
      if (!this.isHeld) this.choose(pane, pane.markUnder(target), false);
    };
    pane.body.onclick = ({ target }) => {
      const mark = pane.markUnder(target);
      this.choose(pane, mark, !this.isHeld || mark !== this.chosen?.mark);
    };
    pane.body.onkeydown = (event) => {
      if (event.key === "Escape") this.choose(pane, undefined, false);
      if (!event.key.startsWith("Arrow") || event.altKey || pane.marks.length === 0) return;
      event.preventDefault();
      const from = this.chosen?.pane === pane ? this.chosen.mark : undefined;
      this.choose(pane, pane.neighbour(from, event.key) ?? from, true);
      pane.reveal();
    };
    return pane;
  }

  /** Each binder of the source says whether its variable is copied or erased. */
  addBadges() {
    const unit = unitsOf(this.source.text);
    const binders = new Set(this.linear.marks.filter(isStructural).map((mark) => mark.binder));
    const pieces = new Map(this.source.pieces.map((piece) => [piece.begin, piece.element]));
    for (const binder of binders) {
      const { copies, erasures } = this.account(binder);
      const copy = copies > 1 ? `copy ×${copies}` : "copy";
      pieces
        .get(unit(binder))
        ?.setAttribute(
          "data-badge",
          [copies ? copy : "", erasures ? "erase" : ""].join(" ").trim(),
        );
    }
  }

  /** @param {number} binder @returns {{ uses: number, copies: number, erasures: number }} */
  account(binder) {
    const count = (/** @type {Pane} */ pane, /** @type {string} */ form) =>
      pane.marks.filter((mark) => mark.binder === binder && mark.form === form).length;
    return {
      uses: count(this.source, "") - 1,
      copies: count(this.linear, "copy"),
      erasures: count(this.linear, "erase"),
    };
  }

  /** @param {Pane} pane @param {Mark | undefined} mark @param {boolean} isHeld */
  choose(pane, mark, isHeld) {
    this.isHeld = isHeld && mark !== undefined;
    if (mark === this.chosen?.mark) return;
    this.chosen = mark && { pane, mark };
    this.update();
  }

  update() {
    if (!this.chosen) {
      for (const pane of this.panes) pane.light([]);
      const invitation = /** @type {HTMLTemplateElement} */ (byId("invitation"));
      byId("about").replaceChildren(invitation.content.cloneNode(true));
      byId("expansion").replaceChildren();
      return;
    }
    const { pane: home, mark } = this.chosen;
    for (const pane of this.panes) {
      const related = pane === home && mark.binder < 0 ? [mark] : this.relatives(pane, mark);
      if (related.length > 0) pane.light(related);
      else pane.light(this.enclosing(pane, mark), "around");
      if (pane !== home) pane.reveal();
    }
    this.describe(home, mark);
  }

  /**
   * All that is about the same name, or else all that has its origin in the same term.
   * @param {Pane} pane @param {Mark} mark @returns {Mark[]}
   */
  relatives(pane, mark) {
    const namesakes = pane.marks.filter((it) => mark.binder >= 0 && it.binder === mark.binder);
    if (namesakes.length > 0) return namesakes;
    return pane.marks.filter((it) => sizeOf(it.origin) > 0 && contains(mark.origin, it.origin));
  }

  /**
   * For a term that has left no trace of its own: what the smallest term around it became. For a
   * name, the same for each place where it stands.
   * @param {Pane} pane @param {Mark} mark @returns {Mark[]}
   */
  enclosing(pane, mark) {
    const places = mark.binder < 0 ? [mark] : this.relatives(this.source, mark);
    const smallest = new Set(
      places.flatMap(({ origin }) => {
        const around = pane.marks.filter((it) => sizeOf(origin) > 0 && contains(it.origin, origin));
        const least = around.reduce((size, it) => Math.min(size, sizeOf(it.origin)), Infinity);
        return around.filter((it) => sizeOf(it.origin) === least);
      }),
    );
    return pane.marks.filter((it) => smallest.has(it));
  }

  /** @param {Pane} pane @param {Mark} mark */
  describe(pane, mark) {
    // A line of code has no type, so the term that it comes from speaks for it.
    const origin = this.source.marks.findLast(
      (it) => sizeOf(mark.origin) > 0 && contains(it.origin, mark.origin),
    );
    const [home, subject] = mark.type || !origin ? [pane, mark] : [this.source, origin];
    const text = home.text.slice(subject.begin, subject.end).replace(/\s+/g, " ");
    const heading = make("code", "", coloured(text.replace(/^(.{70}).+/u, "$1…"), home.language));
    if (subject.type)
      heading.append(isStructural(subject) ? " …, at type " : " : ", make("b", "", subject.type));
    byId("about").replaceChildren(make("p", "", subject === mark ? "" : "From ", heading));

    if (mark.binder >= 0 && !this.source.note && !this.linear.note) {
      const { uses, copies, erasures } = this.account(mark.binder);
      byId("about").append(
        make(
          "p",
          "",
          `${counted(uses, "use")} in the source, `,
          make("span", copies ? "copy" : "", counted(copies, "copy", "copies")),
          " and ",
          make("span", erasures ? "erase" : "", counted(erasures, "erasure")),
          " in L_rec.",
        ),
      );
    }
    byId("expansion").replaceChildren(
      ...this.expand(pane === this.source ? this.formOf(mark) : mark.form),
    );
  }

  /** The derived form that a term of the source is, or has become. @param {Mark} term @returns {string} */
  formOf(term) {
    const twins = this.linear.marks.filter(
      (it) => it.form && it.origin.begin === term.origin.begin && it.origin.end === term.origin.end,
    );
    return twins.find((it) => data.language === "lrec" || !isStructural(it))?.form ?? "";
  }

  /** What a form stands for, and then the forms which that mentions. @param {string} form @returns {HTMLElement[]} */
  expand(form) {
    if (!Object.hasOwn(data.expansions, form)) return [];
    const forms = new Set([form]);
    for (const word of data.expansions[form].split("=").slice(1).join().match(/\w+/g) ?? [])
      if (Object.hasOwn(data.expansions, word) && word !== "let") forms.add(word);
    return [...forms].map((it) =>
      make("div", it === form ? "" : "quiet", coloured(data.expansions[it], "lrec")),
    );
  }
}
