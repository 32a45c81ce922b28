// Where programs come from and go to: examples, drafts, files and links.

/** @param {string} name @returns {Work} */
function exampleWork(name) {
  const program = programOfFile(name, bundle.examples[name]);
  // By name, the loops of some examples take exponential time.
  if (name !== openingExample && isLazyPcf(program)) program.strategy ||= "need";
  return new Work(program, name === openingExample ? "program" : name);
}

/** @param {Draft} draft @returns {string} */
function titleOf({ program, name, time }) {
  const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return `${name}.${program.language}, ${when}: ${abridged(program.text)}`;
}

/**
 * The keys of a closed menu change its value at once, so such a choice waits for Enter.
 * @param {string} id @param {(value: string) => void} take
 */
function onChoice(id, take) {
  const menu = /** @type {HTMLSelectElement} */ (byId(id));
  let isBrowsing = false;
  const confirm = () => {
    const { value } = menu;
    menu.value = "";
    if (value) take(value);
  };
  menu.onkeydown = (event) => {
    isBrowsing = !event.altKey && ![" ", "Enter", "F4"].includes(event.key);
    if (event.key !== "Enter" || !menu.value) return;
    event.preventDefault();
    confirm();
  };
  menu.onkeyup = menu.onpointerdown = () => (isBrowsing = false);
  menu.onchange = () => (isBrowsing ? notify("Enter opens the choice.") : confirm());
  menu.onblur = () => (menu.value = "");
}

/** This leaves the output and the status of a run alone. @param {string} message */
function notify(message) {
  byId("notice").textContent = message;
}

class Shelf {
  /** @param {Workbench} workbench */
  constructor(workbench) {
    this.workbench = workbench;
    this.decoder = new Compiler();
    byId("save").onclick = () => this.save();
    byId("share").onclick = () => this.share();

    byId("discard").onclick = () => {
      workbench.work.discard();
      this.offerDraft();
      notify("This text is no longer among the drafts.");
    };

    const chooser = /** @type {HTMLInputElement} */ (byId("file"));
    byId("open").onclick = () => chooser.click();
    chooser.onchange = () => {
      for (const file of chooser.files ?? []) this.openFile(file);
      chooser.value = "";
    };
    for (const name of Object.keys(bundle.examples)) byId("examples").append(new Option(name));
    onChoice("examples", (name) => workbench.replace(exampleWork(name)));
    onChoice("drafts", (id) => this.openDraft(id));
    window.onstorage = byId("drafts").onfocus = () => this.listDrafts();
  }

  /** All but the one in the editor. */
  listDrafts() {
    const others = storedDrafts().filter(([id]) => id !== this.workbench.work.id);
    fill(byId("drafts"), [
      new Option("Drafts", ""),
      ...others.map(([id, draft]) => new Option(titleOf(draft), id)),
    ]);
    byId("drafts").hidden = others.length === 0;
    return others;
  }

  /** The latest draft that began as this work did, or for the opening program the latest of all. */
  offerDraft() {
    const { isDraft, origin } = this.workbench.work;
    const isOpening = origin === bundle.examples[openingExample];
    const found = this.listDrafts().find(
      ([, draft]) => (isOpening || draft.origin === origin) && draft.program.text !== origin,
    );
    byId("discard").hidden = !isDraft || !this.workbench.work.stored;
    byId("offer").hidden = isDraft || !found;
    if (!found) return;
    byId("offered").textContent = titleOf(found[1]);
    byId("accept").onclick = () => this.openDraft(found[0]);
  }

  /** @param {string} id */
  openDraft(id) {
    const work = this.workbench.find(id);
    if (work) this.workbench.replace(work);
  }

  /** pcfc decodes it, so that it reads as on the command line. @param {File} file */
  async openFile(file) {
    const refuse = (/** @type {string} */ reason) =>
      notify(`${file.name} is not opened. ${reason}`);
    if (file.size > longestField) return refuse("It is too large for the playground.");
    const bytes = [...new Uint8Array(await file.arrayBuffer())]
      .map((byte) => byte.toString(16).padStart(2, "0"))
      .join("");
    await this.decoder.ask({ task: "decode", bytes }, (reply) => {
      if (reply.text === undefined) return refuse(complaintIn(reply).replace(/^pcfc: error: /, ""));
      const work = new Work(programOfFile(file.name, reply.text), file.name);
      // The address cannot keep it through a reload.
      work.isDraft = !fitsInAddress(reply.text);
      this.workbench.replace(work);
    });
  }

  save() {
    const { program, name } = this.workbench.work;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([fileOf(program)]));
    link.download = `${name}.${program.language}`;
    link.click();
  }

  async share() {
    if (!address.fields.has("text")) return notify("The program is too long for a link: use Save.");
    try {
      await navigator.clipboard.writeText(new URL(String(address), location.href).href);
      notify("The link is copied.");
    } catch {
      notify("Copy the link from the address bar.");
    }
  }
}
