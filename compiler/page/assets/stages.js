// The stages side by side. Pointing at a piece lights, in every pane, those with the same origin.

class Stages {
  constructor() {
    const shown = (address.fields.get("panes") ?? "source.lrec").split(".");
    this.panes = [
      ["source", "Source", data.language],
      ["lrec", "L_rec", "lrec"],
      ["lrec-pure", "Pure L_rec", "lrec"],
      ["lrec-opt", "Optimised L_rec", "lrec"],
      ["machine", data.backend === "stack" ? "Stack code" : "Register code", "code"],
      ["llvm", "LLVM IR", "llvm"],
      ["asm", "Assembly", "asm"],
    ]
      .filter(([name]) => name in data.stages)
      .map(([name, title, language]) =>
        this.addPane(new Pane(name, title, language), title, shown.includes(name)),
      );
    this.source = this.panes[0];
    this.linear = this.panes[1];
    /** The end of each name in the source, by its start. */
    this.variables = new Map(
      this.source.marks
        .filter((it) => it.binder >= 0)
        .map(({ origin }) => [origin.begin, origin.end]),
    );
    /** @type {{ pane: Pane, mark: Mark } | undefined} */
    this.chosen = undefined;
    /** A click or a key has chosen it, so the pointer may leave. */
    this.isHeld = false;

    // The badges need the source to be laid out.
    this.source.show(true);
    if (data.language !== "lrec") this.addBadges();
    for (const pane of this.panes) pane.show(shown.includes(pane.name));
    this.update();
    const [name, index] = (address.fields.get("held") ?? "").split(".");
    const home = this.panes.find((it) => it.name === name);
    if (home) this.choose(home, home.marks[parseInt(index)], true);
    this.reveal();
  }

  reveal() {
    if (!this.chosen) return;
    this.update();
    this.chosen.pane.reveal(this.chosen.mark);
  }

  /** @param {Pane} pane @param {string} title @param {boolean} isShown @returns {Pane} */
  addPane(pane, title, isShown) {
    const button = make("button", "", title);
    button.dataset.stage = pane.name;
    button.ariaPressed = String(isShown);
    button.onclick = () => {
      button.ariaPressed = String(pane.element.hidden);
      pane.show(button.ariaPressed === "true");
      address.set(
        "panes",
        this.shown()
          .map(({ name }) => name)
          .join("."),
      );
      this.reveal();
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
    return pane;
  }

  shown() {
    return this.panes.filter((pane) => !pane.element.hidden);
  }

  /** @param {string} key */
  press(key) {
    if (key === "Escape") this.choose(this.source, undefined, false);
    else if (key === "n") for (const pane of this.shown()) pane.revealNext();
    else if (key.startsWith("Arrow")) this.move(key);
    else return false;
    return true;
  }

  /** In the pane that has the focus, or else the choice. @param {string} key */
  move(key) {
    const panes = this.shown();
    const pane =
      panes.find(({ body }) => body === document.activeElement) ??
      panes.find((it) => it === this.chosen?.pane) ??
      panes.at(0);
    if (!pane) return;
    const from = this.chosenIn(pane);
    const mark = pane.neighbour(from, key) ?? from;
    this.choose(pane, mark, true);
    pane.reveal(mark);
  }

  /** The choice, or what stands for it in another pane. @param {Pane} pane @returns {Mark | undefined} */
  chosenIn(pane) {
    if (!this.chosen || this.chosen.pane === pane) return this.chosen?.mark;
    const { mark } = this.chosen;
    const related = [...this.relatives(pane, mark), ...this.enclosing(pane, mark)];
    return related.find((it) => haveOneOrigin(it, mark) && !isStructural(it)) ?? related[0];
  }

  /** Each binder of the source says whether its variable is copied or erased. */
  addBadges() {
    const unit = unitsOf(this.source.text);
    const binders = new Set(this.linear.marks.filter(isStructural).map((mark) => mark.binder));
    const pieces = new Map(this.source.pieces.map((piece) => [piece.begin, piece.element]));
    for (const binder of binders) {
      const { copies, erasures, types } = this.account(binder);
      const copy = copies > types ? `copy ×${Math.ceil(copies / types)}` : "copy";
      pieces
        .get(unit(binder))
        ?.setAttribute(
          "data-badge",
          [copies ? copy : "", erasures ? "erase" : ""].join(" ").trim(),
        );
    }
  }

  /**
   * L_rec has a polymorphic definition once for each of its types. Each of those has the name's
   * first use, or an erasure if the name has no use.
   * @param {number} binder
   */
  account(binder) {
    const marks = (/** @type {Pane} */ pane, /** @type {string} */ form) =>
      pane.marks.filter((mark) => mark.binder === binder && mark.form === form);
    const uses = marks(this.source, "").filter(({ origin }) => origin.begin !== binder);
    const erasures = marks(this.linear, "erase").length;
    const twins = marks(this.linear, "").filter((it) => uses[0] && haveOneOrigin(it, uses[0]));
    const types = Math.max(1, uses.length > 0 ? twins.length : erasures);
    return { uses: uses.length, copies: marks(this.linear, "copy").length, erasures, types };
  }

  /** @param {Pane} pane @param {Mark | undefined} mark @param {boolean} isHeld */
  choose(pane, mark, isHeld) {
    this.isHeld = isHeld && mark !== undefined;
    address.set("held", isHeld && mark ? `${pane.name}.${pane.marks.indexOf(mark)}` : null);
    if (mark === this.chosen?.mark) return;
    this.chosen = mark && { pane, mark };
    this.update();
  }

  update() {
    if (!this.chosen) {
      for (const pane of this.panes) pane.light([]);
      byId("about").replaceChildren(make("p", "", noteOnIntegers()), copyOf("invitation"));
      byId("expansion").replaceChildren();
      return;
    }
    const { pane: home, mark } = this.chosen;
    for (const pane of this.shown()) {
      const related = pane === home && mark.binder < 0 ? [mark] : this.relatives(pane, mark);
      if (related.length > 0) pane.light(related);
      else pane.light(this.enclosing(pane, mark), "around");
      // Of all that is about a name, its copies and erasures matter most.
      const steps = mark.binder < 0 ? [] : related.filter(isStructural);
      if (pane !== home) pane.reveal(steps.find((it) => haveOneOrigin(it, mark)) ?? steps[0]);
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
    const parts = pane.marks.filter(
      (it) => sizeOf(it.origin) > 0 && contains(mark.origin, it.origin),
    );
    // A term of which only variables are left has left no trace of its own.
    const isVariable = (/** @type {Mark} */ it) =>
      this.variables.get(it.origin.begin) === it.origin.end;
    return !isVariable(mark) && parts.every(isVariable) ? [] : parts;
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
    if (smallest.size === 0) return this.replacement(pane, mark);
    return pane.marks.filter((it) => smallest.has(it));
  }

  /**
   * What the optimiser has written in place of the body of the function around a term. That has
   * the function's name as its origin.
   * @param {Pane} pane @param {Mark} term @returns {Mark[]}
   */
  replacement(pane, term) {
    const name = this.source.marks.findLast((it) => {
      if (it.binder !== it.origin.begin || !it.type.includes(" -")) return false;
      const definition = this.source.marks.findLast((outer) => outer !== it && contains(outer, it));
      return definition !== undefined && contains(definition.origin, term.origin);
    });
    return pane.marks.filter((it) => name && haveOneOrigin(it, name));
  }

  /** @param {Pane} pane @param {Mark} mark */
  describe(pane, mark) {
    // A line of code has no type, so the term that it comes from speaks for it.
    const origin = this.source.marks.findLast(
      (it) => sizeOf(mark.origin) > 0 && contains(it.origin, mark.origin),
    );
    const [home, subject] = mark.type || !origin ? [pane, mark] : [this.source, origin];
    const text = abridged(home.text.slice(subject.begin, subject.end));
    const heading = make("code", "", coloured(text, home.language));
    if (subject.type)
      heading.append(isStructural(subject) ? " …, at type " : " : ", make("b", "", subject.type));
    byId("about").replaceChildren(make("p", "", subject === mark ? "" : "From ", heading));
    if (/^-?\d+$/.test(text)) byId("about").append(make("p", "", noteOnIntegers()));

    if (mark.binder >= 0 && !this.source.note && !this.linear.note) {
      const { uses, copies, erasures, types } = this.account(mark.binder);
      byId("about").append(
        make(
          "p",
          "",
          `${counted(uses, "use")} in the source, `,
          make("span", copies ? "copy" : "", counted(copies, "copy", "copies")),
          " and ",
          make("span", erasures ? "erase" : "", counted(erasures, "erasure")),
          " in L_rec",
          types > 1 && copies + erasures > 0
            ? `, where its definition is made at ${types} types.`
            : ".",
        ),
      );
    }
    byId("expansion").replaceChildren(
      ...this.expand(pane === this.source ? this.formOf(mark) : mark.form),
    );
  }

  /** The derived form that a term of the source is, or has become. @param {Mark} term @returns {string} */
  formOf(term) {
    const twins = this.linear.marks.filter((it) => it.form && haveOneOrigin(it, term));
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
