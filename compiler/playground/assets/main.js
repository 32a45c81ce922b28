// The page's frame with one more view. The others show whatever is in the editor.

class Playground extends Frame {
  constructor() {
    super(["editor", ...Object.keys(viewsOfPage())]);
    this.workbench = new Workbench();
    this.compiler = new Compiler();
    /** The program that `data` is about. */
    this.compiled = "";
  }

  restore() {
    this.workbench.follow();
    super.restore();
  }

  /** @param {string} name */
  async open(name) {
    this.compiler.stop();
    this.panel.hidden = name === "editor";
    this.workbench.element.hidden = name !== "editor";
    if (name === "editor") return;
    const program = this.workbench.work.program;
    if (this.compiled === JSON.stringify(program)) return super.open(name);

    this.panel.replaceChildren(copyOf("compiling"));
    byId("give-up").onclick = () => byId("editor-tab").click();
    let complaints = "";
    const hasEnded = await this.compiler.ask({ ...program, task: "show" }, (reply) => {
      complaints += complaintIn(reply);
      if (!reply.page) return;
      data = reply.page;
      for (const it of [data.machine, ...Object.values(data.explanations)])
        if ("note" in it && it.note) it.note = reworded(it.note);
      this.compiled = JSON.stringify(program);
    });
    if (!hasEnded) return;
    if (this.compiled === JSON.stringify(program)) super.open(name);
    else this.panel.replaceChildren(make("div", "code scrolls complaint", ...blocksOf(complaints)));
  }
}

new Playground().restore();
