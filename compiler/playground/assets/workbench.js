// The editor's view. Its text and its controls show one Work, and each change goes to that work.

const openingExample = "factorial.pcf";

/** In characters. Some browsers refuse an address of more than a million. */
const longestField = 500_000;

/** @param {string} text */
function fitsInAddress(text) {
  return String(new URLSearchParams({ text })).length <= longestField;
}

class Workbench {
  constructor() {
    byId("panel").after(copyOf("editor-view"));
    byId("notices").textContent = bundle.notices;
    this.element = byId("workbench");
    this.options = /** @type {HTMLFormElement} */ (byId("options"));
    /** Those that this tab has shown, by their ids. @type {Map<string, Work>} */
    this.works = new Map();
    this.work = exampleWork(openingExample);
    this.output = new OutputPane();
    this.shelf = new Shelf(this);
    this.editor = new CodeEditor(
      () => this.work.program,
      (isUndoOrRedo) => this.edited(isUndoOrRedo),
      {
        "Mod-Enter": () => this.run(),
        "Mod-z": () => this.travel("undo"),
        "Mod-y": () => this.travel("redo"),
        "Mod-Shift-z": () => this.travel("redo"),
      },
    );

    this.options.oninput = () => this.edited(false);
    byId("start").onclick = () => this.run();
    byId("stop").onclick = () => this.output.stop();
    byId("compare").onclick = () => this.compare();
    byId("comparing").onclick = () => {
      byId("comparing").ariaPressed = String(!byId("sides").toggleAttribute("hidden"));
    };
    window.onkeydown = (event) => this.press(event);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.key === "Escape") this.output.stop();
    if (this.element.hidden || event.defaultPrevented) return;
    const isInBox = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (!isInBox) {
      if (cm.runScopeHandlers(this.editor.view, event, "workbench")) event.preventDefault();
    } else if (event.key === "Enter") {
      // A sandboxed frame may not submit a form.
      event.preventDefault();
      if (byId("sides").contains(/** @type {Node} */ (event.target))) this.compare();
      else this.run();
    }
  }

  run() {
    const { program } = this.work;
    this.output.run(program, { ...program, task: "run" });
  }

  compare() {
    const { program } = this.work;
    const { left, right, defined } = /** @type {HTMLFormElement} */ (byId("sides"));
    const terms = { left: left.value, right: right.value, defined: defined.checked };
    this.output.run(program, { ...program, ...terms, task: "compare" });
  }

  /** @param {string} id @returns {Work | undefined} */
  find(id) {
    const draft = storedDrafts().find(([key]) => key === id);
    return this.works.get(id) ?? (draft && Work.ofDraft(...draft));
  }

  /** Shows the work that the entry of the history names, or else the one that its address gives. */
  follow() {
    const { subject, fields } = address;
    const name = fields.get("name") ?? "program";
    const linked = () => new Work(programOfLink(fields), name, subject || undefined);
    this.show(this.find(subject) ?? (fields.has("text") ? linked() : this.work));
  }

  /** Undo and Back each give the work that this one replaces. @param {Work} work */
  replace(work) {
    work.beyond = { undo: this.work };
    this.goTo(work);
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    const next = this.work.beyond[way];
    if (cm[way](this.editor.view) || !next) return;
    next.beyond[way === "undo" ? "redo" : "undo"] = this.work;
    this.goTo(next);
  }

  /** @param {Work} work */
  goTo(work) {
    address.push(() => {
      this.forgetPlaces();
      this.show(work);
    });
  }

  /** @param {Work} work */
  show(work) {
    if (work === this.work && this.works.has(work.id)) return this.mirror();
    if (this.works.has(this.work.id)) this.work.editorState = this.editor.view.state;
    this.work = work;
    const { program } = work;
    const { language, strategy, args, integers, internal, textbook } = this.options;
    for (const menu of [language, strategy]) {
      menu.value = program[/** @type {keyof Program} */ (menu.name)];
      menu.selectedIndex = Math.max(menu.selectedIndex, 0);
    }
    args.value = program.arguments;
    for (const box of [integers, internal, textbook])
      box.checked = program[/** @type {keyof Program} */ (box.name)];
    program.language = language.value;
    this.editor.show(work);
    // The editor has its own line ends, and that is no edit.
    program.text = this.editor.text;
    this.output.clear();
    this.readControls();
    this.shelf.offerDraft();
  }

  /** @param {boolean} isUndoOrRedo */
  edited(isUndoOrRedo) {
    if (!isUndoOrRedo) this.work.beyond.redo = undefined;
    this.forgetPlaces();
    this.readControls();
    this.shelf.offerDraft();
  }

  /** A new program opens at its start in every view. */
  forgetPlaces() {
    for (const field of ["step", "pass", "term", "held"]) address.set(field, null);
  }

  readControls() {
    const { language, strategy, args, integers, internal, textbook } = this.options;
    byId("unkept").hidden = this.work.change({
      text: this.editor.text,
      language: language.value,
      strategy: strategy.value,
      arguments: args.value,
      integers: language.value === "pcf" && integers.checked,
      internal: language.value === "bang" && internal.checked,
      textbook: language.value === "pcf" && textbook.checked,
    });
    this.works.set(this.work.id, this.work);
    this.options.dataset.language = language.value;
    notify("");
    this.mirror();
    this.editor.checkSoon();
    this.output.markIfStale(this.work.program);
  }

  mirror() {
    const { id, name, program } = this.work;
    const { text, ...options } = program;
    address.subject = id;
    address.set("name", name === "program" ? null : name);
    for (const [field, value] of Object.entries(options))
      address.set(field, value ? String(value) : null);
    address.set("text", fitsInAddress(text) ? text : null);
  }
}
