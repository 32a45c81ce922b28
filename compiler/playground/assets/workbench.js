// The editor's view: the program and its options, running it, and the ways to keep it.

/** In characters. Some browsers refuse an address of more than a million. */
const longestField = 500_000;

/** An example says in its comments how it is run. @param {string} name @param {string} text */
function fieldsFor(name, text) {
  const flags = text.match(/^-- flags: (.*)/m)?.[1] ?? "";
  return new URLSearchParams({
    text,
    language: name.toLowerCase().replace(/.*\./, ""),
    strategy: flags.match(/--strategy=(\w+)/)?.[1] ?? "",
    arguments: text.match(/^-- args: (.*)/m)?.[1] ?? "",
    integers: String(flags.includes("--integers")),
    internal: String(flags.includes("--internal")),
  });
}

/** A program that prints is strict. @param {string | null} language @param {string} text */
function isLazyPcf(language, text) {
  return language === "pcf" && !/\bprint/.test(text);
}

class Workbench {
  constructor() {
    byId("panel").after(copyOf("editor-view"));
    this.element = byId("workbench");
    this.options = /** @type {HTMLFormElement} */ (byId("options"));
    this.compiler = new Compiler();
    /** The program that the output comes from, as JSON. Empty if there is no output. */
    this.ran = "";
    /** What Save calls the file, without the extension. */
    this.name = "program";
    this.editor = new CodeEditor(
      () => this.program(),
      () => this.changed(),
    );
    this.options.oninput = () => this.changed();
    this.options.onsubmit = (event) => {
      event.preventDefault();
      this.run();
    };
    this.options.onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.run();
    };
    byId("stop").onclick = () => {
      this.compiler.stop();
      this.setRunning(false, "Stopped.");
    };
    byId("save").onclick = () => this.save();
    byId("share").onclick = () => this.share();
    byId("notices").textContent = bundle.notices;

    const chooser = /** @type {HTMLInputElement} */ (byId("file"));
    byId("open").onclick = () => chooser.click();
    chooser.onchange = async () => {
      for (const file of chooser.files ?? []) await this.openFile(file);
      chooser.value = "";
    };
    const menu = /** @type {HTMLSelectElement} */ (byId("examples"));
    for (const name of Object.keys(bundle.examples)) menu.append(new Option(name));
    menu.onchange = () => {
      const fields = fieldsFor(menu.value, bundle.examples[menu.value]);
      // By name, the loops of some examples take exponential time.
      if (isLazyPcf(fields.get("language"), bundle.examples[menu.value]))
        fields.set("strategy", fields.get("strategy") || "need");
      this.load(fields);
      menu.value = "";
    };
  }

  /** @returns {Program} */
  program() {
    const { language, strategy, args, integers, internal } = this.options;
    return {
      text: this.editor.text,
      language: language.value,
      strategy: strategy.value,
      arguments: args.value,
      integers: language.value === "pcf" && integers.checked,
      internal: language.value === "bang" && internal.checked,
    };
  }

  /** @param {URLSearchParams} fields Those of a Program. */
  take(fields) {
    const { language, strategy, args, integers, internal } = this.options;
    const text = fields.get("text") ?? this.editor.text;
    for (const menu of [language, strategy]) {
      menu.value = fields.get(menu.name) ?? "";
      menu.selectedIndex = Math.max(menu.selectedIndex, 0);
    }
    args.value = fields.get("arguments") ?? "";
    for (const box of [integers, internal]) box.checked = fields.get(box.name) === "true";
    this.editor.text = text;
    this.changed();
    if (this.ran === JSON.stringify(this.program())) return;
    this.compiler.stop();
    this.setRunning(false, "");
    byId("results").replaceChildren();
    byId("stale").hidden = true;
    this.ran = "";
  }

  /** Back gives the program that this one replaces. @param {URLSearchParams} fields */
  load(fields) {
    address.push();
    this.name = "program";
    this.take(fields);
  }

  changed() {
    const { text, ...options } = this.program();
    this.options.dataset.language = options.language;
    for (const [name, value] of Object.entries(options))
      if (value) address.set(name, String(value));
      else address.fields.delete(name);
    const fits = String(new URLSearchParams({ text })).length <= longestField;
    byId("unkept").hidden = fits;
    if (fits) address.set("text", text);
    this.editor.checkSoon();
    const isStale = this.ran !== "" && this.ran !== JSON.stringify(this.program());
    byId("stale").hidden = !isStale;
    // Errors are shown afresh as one types.
    if (isStale) for (const old of byId("results").querySelectorAll(".complaint")) old.remove();
  }

  async run() {
    const program = this.program();
    const results = byId("results");
    results.replaceChildren();
    this.ran = JSON.stringify(program);
    byId("stale").hidden = true;
    this.setRunning(true, "Running…");
    const advice = setTimeout(() => {
      if (isLazyPcf(program.language, program.text) && ["", "name"].includes(program.strategy))
        this.setRunning(true, "Running… “By need” may be far quicker.");
    }, 3000);
    // However fast output comes, each frame lays out one new block, and leaves the earlier ones.
    let output = "";
    let hasFailed = false;
    const flush = () => {
      if (output) results.append(make("div", "", output));
      output = "";
      results.scrollTop = results.scrollHeight;
    };
    const hasEnded = await this.compiler.ask({ ...program, task: "run" }, (reply) => {
      if (reply.output && !output) requestAnimationFrame(flush);
      output += reply.output ?? "";
      if (!reply.failure && !reply.diagnostic?.isError) return;
      hasFailed = true;
      flush();
      results.append(make("div", "complaint", ...linesOf(complaintIn(reply))));
    });
    clearTimeout(advice);
    if (!hasEnded) output = "";
    flush();
    if (hasEnded) this.setRunning(false, hasFailed ? "Failed." : "Done.");
  }

  /** @param {boolean} isRunning @param {string} status */
  setRunning(isRunning, status) {
    byId("stop").toggleAttribute("disabled", !isRunning);
    byId("status").textContent = status;
  }

  /** pcfc decodes it, so that it reads as on the command line. @param {File} file */
  async openFile(file) {
    const refuse = (/** @type {string} */ reason) => {
      this.setRunning(false, "Not opened.");
      byId("results").replaceChildren(make("div", "complaint", reason));
    };
    this.compiler.stop();
    if (file.size > longestField) return refuse(`${file.name} is too large for the playground`);
    const bytes = [...new Uint8Array(await file.arrayBuffer())]
      .map((byte) => byte.toString(16).padStart(2, "0"))
      .join("");
    await this.compiler.ask({ task: "decode", bytes }, (reply) => {
      if (reply.text === undefined) return refuse(complaintIn(reply));
      this.load(fieldsFor(file.name, reply.text));
      this.name = file.name.replace(/\.\w*$/, "");
    });
  }

  save() {
    const { text, language } = this.program();
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text]));
    link.download = `${this.name}.${language}`;
    link.click();
  }

  async share() {
    try {
      await navigator.clipboard.writeText(new URL(String(address), location.href).href);
      byId("status").textContent = "The link is copied.";
    } catch {
      byId("status").textContent = "Copy the link from the address bar.";
    }
  }
}
