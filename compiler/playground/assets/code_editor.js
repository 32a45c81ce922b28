// CodeMirror, with the page's colours and with what the compiler knows of the text.

grammars.lily = { comment: /--.*/, keyword: /^(type|def|let|in|rec|forall|\\|λ)$/, constant: /$^/ };
grammars.bang = grammars.lam = { comment: /--.*/, keyword: /^(dup|era|\\|λ)$/, constant: /$^/ };

class Hint extends cm.WidgetType {
  /** @param {string} text */
  constructor(text) {
    super();
    this.text = text;
  }

  toDOM() {
    return make("span", `hint ${this.text.split(" ")[0]}`, this.text);
  }
}

class CodeEditor {
  /**
   * @param {() => Program} program Gives the options too.
   * @param {(isUndoOrRedo: boolean) => void} onChange
   * @param {Record<string, () => void>} commands By their keys, which work outside the text too.
   */
  constructor(program, onChange, commands) {
    this.program = program;
    this.compiler = new Compiler();
    this.timer = 0;
    /** In units of the text as it is now. @type {Annotation[]} */
    this.types = [];
    /** @type {import("@codemirror/state").StateEffectType<import("@codemirror/view").DecorationSet>} */
    this.setHints = cm.StateEffect.define();

    // Until the compiler has given new hints, the old ones move with the text.
    const hints = cm.StateField.define({
      create: () => cm.Decoration.none,
      update: (old, { changes, effects }) =>
        effects.find((it) => it.is(this.setHints))?.value ?? old.map(changes),
      provide: (field) => cm.EditorView.decorations.from(field),
    });
    const keys = Object.entries(commands).map(([key, command]) => ({
      key,
      scope: "editor workbench",
      run: () => (command(), true),
    }));
    this.extensions = [
      cm.lineNumbers(),
      cm.history(),
      cm.bracketMatching(),
      cm.keymap.of([...keys, ...cm.defaultKeymap]),
      cm.EditorView.lineWrapping,
      cm.EditorView.contentAttributes.of({ "aria-label": "Program" }),
      cm.EditorView.decorations.of(({ state, viewport }) =>
        this.colours(state.sliceDoc(0, viewport.to), viewport.from),
      ),
      hints,
      cm.hoverTooltip((_, at, side) => this.typeAt(side < 0 ? at - 1 : at)),
      cm.EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (docChanged)
          onChange(transactions.some((it) => it.isUserEvent("undo") || it.isUserEvent("redo")));
      }),
    ];
    this.view = new cm.EditorView({ parent: byId("text") });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** Each work has its own edits to undo. @param {Work} work */
  show({ editorState, program: { text } }) {
    this.view.setState(
      editorState ?? cm.EditorState.create({ doc: text, extensions: this.extensions }),
    );
  }

  /** @param {string} text @param {number} from What is before this is out of sight. */
  colours(text, from) {
    const tokens = text ? tokenize(text, this.program().language) : [];
    return cm.Decoration.set(
      tokens
        .filter(({ end }) => end > from)
        .map(({ begin, end, kind }) => cm.Decoration.mark({ class: kind }).range(begin, end)),
    );
  }

  /** @param {number} at */
  typeAt(at) {
    const found = this.types.findLast(([begin, end, type]) => type && begin <= at && at < end);
    if (!found) return null;
    const [begin, end, type] = found;
    const term = abridged(this.view.state.sliceDoc(begin, end));
    const dom = make("div", "type", coloured(term, this.program().language), ` : ${type}`);
    return { pos: at, end: at + 1, above: true, create: () => ({ dom }) };
  }

  /** Once the typing has paused. */
  checkSoon() {
    this.types = [];
    this.compiler.stop();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.check(), 250);
  }

  async check() {
    const program = this.program();
    /** @type {Reply[]} */
    const replies = [];
    if (!(await this.compiler.ask({ ...program, task: "check" }, (it) => replies.push(it)))) return;

    const unit = unitsOf(program.text);
    this.types = replies
      .flatMap(({ types = [] }) => types)
      .map(([begin, end, type]) => [unit(begin), unit(end), type]);
    const hints = replies
      .flatMap(({ hints = [] }) => hints)
      .map(([at, , text]) => cm.Decoration.widget({ widget: new Hint(text) }).range(unit(at)));
    const diagnostics = replies
      .flatMap(({ diagnostic }) => diagnostic ?? [])
      .map(({ begin, end, isError, text }) => ({
        from: unit(begin),
        to: unit(end),
        severity: /** @type {"error" | "warning"} */ (isError ? "error" : "warning"),
        message: reworded(text.split("\n")[0].replace(/^\S+ /, "")),
      }));
    this.view.dispatch(cm.setDiagnostics(this.view.state, diagnostics), {
      effects: this.setHints.of(cm.Decoration.set(hints, true)),
    });
    fill(byId("problems"), blocksOf(replies.map(complaintIn).join("")));
    revealComplaints(byId("problems"));
  }
}
