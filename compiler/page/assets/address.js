// The page's state lives in its address, as in `#machine&step=600&size=2`. So a reload, Back and a
// link all lead to the same moment.

/** Safari throws after 100 changes of the history in 10 seconds. */
const historyLimit = { calls: 95, milliseconds: 10_000 };

class Address {
  constructor() {
    this.view = "";
    this.fields = new URLSearchParams();
    /** What the entry of the history is about. It is no part of a link. */
    this.subject = "";
    /** The next write adds an entry to the history. */
    this.isNewEntry = false;
    /** When the latest writes were made. @type {number[]} */
    this.writes = [];
    this.timer = 0;
    this.lastSeen = "";
    this.read();
  }

  read() {
    clearTimeout(this.timer);
    this.timer = 0;
    this.isNewEntry = false;
    this.lastSeen = location.hash;
    const [view, ...fields] = location.hash.slice(1).split("&");
    this.view = view;
    this.fields = new URLSearchParams(fields.join("&"));
    this.subject = history.state ?? "";
  }

  toString() {
    return `#${this.view}${this.fields.size > 0 ? "&" : ""}${this.fields}`;
  }

  /** The nearest to the field that is in range. @param {string} name @param {number} least @param {number} most @param {number} usual */
  number(name, least, most, usual) {
    const number = parseInt(this.fields.get(name) ?? "");
    return Math.min(Math.max(Number.isNaN(number) ? usual : number, least), most);
  }

  /** Null removes the field. @param {string} name @param {string | number | null} value */
  set(name, value) {
    if (value === null) this.fields.delete(name);
    else this.fields.set(name, String(value));
    this.timer ||= setTimeout(() => this.write());
  }

  /** The changes that follow have to wait a moment. */
  write() {
    clearTimeout(this.timer);
    this.timer = 0;
    // Back changes the address some time before the page is told, and must not be undone meanwhile.
    if (location.hash !== this.lastSeen) return;
    if (location.hash === String(this) && history.state === this.subject) return;
    this.timer = setTimeout(() => this.write(), 150);
    const now = performance.now();
    this.writes = this.writes.filter((time) => time > now - historyLimit.milliseconds);
    if (this.writes.length >= historyLimit.calls) return;
    this.writes.push(now);
    history[this.isNewEntry ? "pushState" : "replaceState"](this.subject, "", String(this));
    this.isNewEntry = false;
    this.lastSeen = location.hash;
  }

  /** Back will undo the change. @param {() => void} change */
  push(change) {
    this.write();
    this.isNewEntry = true;
    change();
    this.write();
  }
}

const address = new Address();
