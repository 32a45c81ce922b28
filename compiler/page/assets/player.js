// The buttons, keys and slider that move through a recorded run.

/**
 * The button that each key presses. A presenter's remote sends Page Up and Page Down.
 * @type {Record<string, string>}
 */
const playerKeys = {
  Home: "first",
  ArrowLeft: "back",
  PageUp: "back",
  " ": "play",
  ArrowRight: "forward",
  PageDown: "forward",
  End: "last",
};

class Player {
  /**
   * @param {string} field Of the address, which holds the step.
   * @param {number} last Steps count from 1.
   * @param {(step: number) => void} draw
   */
  constructor(field, last, draw) {
    this.field = field;
    this.last = last;
    this.draw = draw;
    this.step = 1;
    this.timer = 0;

    byId("controls").prepend(copyOf("player"));
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.slider.max = String(last);
    this.slider.oninput = () => this.jump(this.slider.valueAsNumber);
    byId("first").onclick = () => this.jump(1);
    byId("back").onclick = () => this.jump(this.step - 1);
    byId("forward").onclick = () => this.jump(this.step + 1);
    byId("last").onclick = () => this.jump(last);
    byId("play").onclick = () => (this.timer ? this.pause() : this.play());
    this.go(address.number(field, 1, last, 1));
  }

  /** @param {string} key */
  press(key) {
    if (key in playerKeys) byId(playerKeys[key]).click();
    return key in playerKeys;
  }

  play() {
    if (this.step === this.last) this.go(1);
    byId("play").textContent = "Pause";
    const speed = Number(/** @type {HTMLSelectElement} */ (byId("speed")).value);
    this.timer = setTimeout(() => {
      this.go(this.step + 1);
      if (this.step < this.last) this.play();
      else this.pause();
    }, 1000 / speed);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  /** @param {number} step */
  jump(step) {
    this.pause();
    this.go(step);
  }

  /** @param {number} step */
  go(step) {
    this.slider.valueAsNumber = this.step = step = Math.min(Math.max(step, 1), this.last);
    address.set(this.field, step);
    byId("position").textContent =
      `Step ${step.toLocaleString("en")} of ${this.last.toLocaleString("en")}`;
    byId("first").ariaDisabled = byId("back").ariaDisabled = String(step === 1);
    byId("last").ariaDisabled = byId("forward").ariaDisabled = String(step === this.last);
    this.draw(step);
  }
}
