// What is around every view: the tabs, the keys, the size of the text, and the theme.

/**
 * A view is made afresh from the address whenever it is shown. `press` says if it took the key.
 * `reveal` scrolls to the current place, after the layout has changed.
 * @typedef {{ press(key: string): boolean, reveal?(): void, leave?(): void }} View
 */

/** @returns {Record<string, new () => View>} */
function viewsOfPage() {
  return { stages: Stages, optimiser: Passes, machine: Machine, explain: Explanations };
}

class Frame {
  /** @param {string[]} names Of the views. */
  constructor(names) {
    this.names = names;
    this.panel = byId("panel");
    /** @type {View | undefined} */
    this.view = undefined;
    names.forEach((name, index) => this.addTab(name, index));
    this.listenToSettings();

    window.onpopstate = () => this.follow();
    window.onresize = () => this.view?.reveal?.();
    // A button that has been clicked would keep Space, and a tab the arrows.
    document.onclick = ({ target, detail: clicks }) => {
      if (clicks > 0) /** @type {Element} */ (target).closest("button")?.blur();
    };
    document.onkeydown = (event) => {
      const { key, target, defaultPrevented, altKey, ctrlKey, metaKey } = event;
      const isForButton = key === " " && target instanceof HTMLButtonElement;
      if (defaultPrevented || altKey || ctrlKey || metaKey || isForButton) return;
      if (this.view?.press(key.length === 1 ? key.toLowerCase() : key)) event.preventDefault();
    };
  }

  /** @param {string} name @param {number} index */
  addTab(name, index) {
    const tab = make("button", "", name[0].toUpperCase() + name.slice(1));
    tab.id = `${name}-tab`;
    tab.role = "tab";
    tab.onclick = () => {
      if (name !== address.view) address.push(() => (address.view = name));
      this.restore();
    };
    tab.onkeydown = (event) => {
      if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
      event.preventDefault();
      const next = this.names.at(
        (index + (event.key === "ArrowLeft" ? -1 : 1)) % this.names.length,
      );
      byId(`${next}-tab`).click();
      byId(`${next}-tab`).focus();
    };
    byId("tabs").append(tab);
  }

  listenToSettings() {
    const set = (/** @type {string} */ name, /** @type {string | number} */ value) => {
      address.set(name, value);
      this.applySettings();
      this.view?.reveal?.();
    };
    byId("smaller").onclick = () => set("size", this.size() - 1);
    byId("larger").onclick = () => set("size", this.size() + 1);
    byId("theme").onclick = () => set("theme", byId("theme").textContent.toLowerCase());
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.applySettings();
  }

  size() {
    return address.number("size", -3, 7, 0);
  }

  applySettings() {
    const style = document.documentElement.style;
    style.setProperty("--zoom", String(1.15 ** this.size()));
    const theme = address.fields.get("theme");
    style.colorScheme = theme === "dark" || theme === "light" ? theme : "";
    const isDark = style.colorScheme
      ? theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    byId("theme").textContent = isDark ? "Light" : "Dark";
  }

  /** After Back, or any other change of the address from outside. */
  follow() {
    const earlier = address.fields;
    address.read();
    // Only a link sets these. An entry that the page has written before has a state.
    if (history.state !== null)
      for (const name of ["size", "theme"]) address.set(name, earlier.get(name));
    this.restore();
  }

  /** Shows what the address says. */
  restore() {
    if (!this.names.includes(address.view)) address.view = this.names[0];
    address.write();
    for (const name of this.names) {
      byId(`${name}-tab`).ariaSelected = String(name === address.view);
      byId(`${name}-tab`).tabIndex = name === address.view ? 0 : -1;
    }
    this.panel.setAttribute("aria-labelledby", `${address.view}-tab`);
    this.applySettings();
    this.view?.leave?.();
    this.view = undefined;
    this.open(address.view);
  }

  /** @param {string} name */
  open(name) {
    this.panel.replaceChildren(copyOf(`${name}-view`));
    this.view = new (viewsOfPage()[name])();
  }
}
