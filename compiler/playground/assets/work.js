// The one owner of a program's text, options and file name. An entry of the history only names a
// work, and the address only mirrors it, so neither can bring back an older text. Once its text is
// edited, a work is also kept in the browser's storage, as a draft.

const draftPrefix = "pcfc-draft-";

function newWorkId() {
  return draftPrefix + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** The newest first. @returns {[id: string, draft: Draft][]} */
function storedDrafts() {
  try {
    return Object.entries(localStorage)
      .filter(([id]) => id.startsWith(draftPrefix))
      .map(([id, json]) => /** @type {[string, Draft]} */ ([id, JSON.parse(json)]))
      .sort(([, left], [, right]) => right.time - left.time);
  } catch {
    // A sandboxed frame has no storage.
    return [];
  }
}

/** Whether one edit has removed much of a text, as typing over all of it does. @param {string} before @param {string} after */
function isMostlyGone(before, after) {
  const { start, end } = equalEnds(before, after);
  return before.length - start - end > Math.max(10, before.length / 2);
}

class Work {
  /** @param {Program} program @param {string} name Of a file, whose folder and extension are dropped. */
  constructor(program, name, id = newWorkId()) {
    this.id = id;
    this.program = program;
    this.name = name.replace(/^.*\/|\.(pcf|lrec|rec|lily|bang|lam|txt)$/gi, "");
    /** The text that it began as, by which an exercise finds its answer. */
    this.origin = program.text;
    this.isDraft = false;
    /** What this tab last read from the storage or wrote to it. @type {string | null} */
    this.stored = null;
    /** With the edits that can be undone. @type {import("@codemirror/state").EditorState | undefined} */
    this.editorState = undefined;
    /** Where Undo and Redo lead once those edits are used up. @type {{ undo?: Work, redo?: Work }} */
    this.beyond = {};
  }

  /** @param {string} id @param {Draft} draft */
  static ofDraft(id, draft) {
    const work = new Work(draft.program, draft.name, id);
    work.origin = draft.origin;
    work.isDraft = true;
    work.stored = JSON.stringify(draft);
    return work;
  }

  /** @param {Program} program @returns {boolean} False if a draft could not be kept. */
  change(program) {
    this.isDraft ||= program.text !== this.program.text;
    const setsAside = isMostlyGone(this.program.text, program.text);
    this.program = program;
    return !this.isDraft || this.keep(setsAside);
  }

  /** The text stays in the editor, and is a draft again if it is edited. */
  discard() {
    this.isDraft = false;
    localStorage.removeItem(this.id);
  }

  /**
   * @param {boolean} setsAside The stored text stays, as a draft of its own.
   * @returns {boolean} False if the storage refuses.
   */
  keep(setsAside) {
    const { program, name, origin } = this;
    const json = JSON.stringify({ program, name, origin, time: Date.now() });
    try {
      // So does what another tab has made of the same draft.
      const found = localStorage.getItem(this.id);
      if (found !== null && (setsAside || found !== this.stored))
        localStorage.setItem(newWorkId(), found);
      if (program.text) localStorage.setItem(this.id, json);
      else localStorage.removeItem(this.id);
      this.stored = json;
      return true;
    } catch {
      // A reload must then read the address, and not the older draft.
      if (this.stored !== null) this.id = newWorkId();
      this.stored = null;
      return false;
    }
  }
}
