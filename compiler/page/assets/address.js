// The page's state lives in its address, as in `#machine&step=600&size=2`. So a reload, Back and a
// link all lead to the same moment.

class Address {
  constructor() {
    this.view = "";
    this.fields = new URLSearchParams();
    this.timer = 0;
    this.lastSeen = "";
    this.read();
  }

  read() {
    clearTimeout(this.timer);
    this.timer = 0;
    this.lastSeen = location.hash;
    const [view, ...fields] = location.hash.slice(1).split("&");
    this.view = view;
    this.fields = new URLSearchParams(fields.join("&"));
  }

  toString() {
    return `#${this.view}${this.fields.size > 0 ? "&" : ""}${this.fields}`;
  }

  /** The nearest to the field that is in range. @param {string} name @param {number} least @param {number} most @param {number} usual */
  number(name, least, most, usual) {
    const number = parseInt(this.fields.get(name) ?? "");
    return Math.min(Math.max(Number.isNaN(number) ? usual : number, least), most);
  }

  /** @param {string} name @param {string | number} value */
  set(name, value) {
    this.fields.set(name, String(value));
    if (!this.timer) this.write();
  }

  /** Browsers refuse more than about ten changes a second, so those that follow have to wait. */
  write() {
    clearTimeout(this.timer);
    this.timer = 0;
    // Back changes the address some time before the page is told, and must not be undone meanwhile.
    if (location.hash !== this.lastSeen || location.hash === String(this)) return;
    history.replaceState(null, "", String(this));
    this.lastSeen = location.hash;
    this.timer = setTimeout(() => this.write(), 150);
  }

  /** Back will undo the changes that follow. */
  push() {
    this.write();
    history.pushState(null, "", String(this));
  }
}

const address = new Address();
