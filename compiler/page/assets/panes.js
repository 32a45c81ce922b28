// One stage's text, with the marks that tie its pieces to the source.

/**
 * `origin` and `binder` are bytes of the source, the same in every pane.
 * @typedef {Extent & { origin: Extent, type: string, form: string, binder: number }} Mark
 */

/** @param {Extent} outer @param {Extent} inner @returns {boolean} */
function contains(outer, inner) {
  return outer.begin <= inner.begin && inner.end <= outer.end;
}

/** @param {Extent} extent @returns {number} */
function sizeOf(extent) {
  return extent.end - extent.begin;
}

/** @param {Mark} left @param {Mark} right @returns {boolean} */
function haveOneOrigin({ origin: left }, { origin: right }) {
  return left.begin === right.begin && left.end === right.end;
}

/** @param {Mark} mark @returns {boolean} */
function isStructural(mark) {
  return mark.form === "copy" || mark.form === "erase";
}

/** From the top of its pane's text. @param {Piece} piece @returns {number} */
function topOf({ element }) {
  return element.offsetTop + (element.parentElement?.offsetTop ?? 0);
}

class Pane {
  /** @param {string} name @param {string} title @param {string} language */
  constructor(name, title, language) {
    const stage = data.stages[name];
    this.name = name;
    this.language = language;
    this.note = "note" in stage ? stage.note : "";
    this.text = "text" in stage ? stage.text : "";
    const unit = unitsOf(this.text);
    /** @type {Mark[]} In the order of the text, each before its parts. */
    this.marks = ("marks" in stage ? stage.marks : [])
      .map(([begin, end, from, to, type, form, binder]) => ({
        begin: unit(begin),
        end: unit(end),
        origin: { begin: from, end: to },
        type: data.strings[type],
        form: data.strings[form],
        binder,
      }))
      .sort((left, right) => left.begin - right.begin || right.end - left.end);
    /** @type {Piece[]} */
    this.pieces = [];
    /** @type {Piece[]} */
    this.lit = [];

    this.body = make("div", "code scrolls");
    this.body.tabIndex = 0;
    this.body.setAttribute("role", "group");
    this.body.ariaLabel = title;
    this.element = make("section", "card", make("h2", "", title), this.body);
    this.element.dataset.stage = name;
    this.element.hidden = true;
  }

  /** The text is laid out when it is first shown. @param {boolean} isShown */
  show(isShown) {
    this.element.hidden = !isShown;
    if (!isShown || this.body.hasChildNodes()) return;
    if (this.note) {
      this.body.append(make("p", "note", `This stage is left out: ${this.note}.`));
      return;
    }
    const cuts = this.marks.flatMap(({ begin, end }) => [begin, end]);
    const { lines, pieces } = layOut(this.text, this.language, cuts);
    this.pieces = pieces;
    this.body.style.setProperty("--gutter", `${String(lines.length).length + 1}ch`);
    fill(this.body, lines);
  }

  /** The innermost mark. @param {EventTarget | null} element @returns {Mark | undefined} */
  markUnder(element) {
    const piece = this.pieces.find((it) => it.element === element);
    return piece && this.marks.findLast((mark) => contains(mark, piece));
  }

  /**
   * Where an arrow key leads from a mark.
   * @param {Mark | undefined} from @param {string} key @returns {Mark | undefined}
   */
  neighbour(from, key) {
    const marks = this.marks;
    const isWord = (/** @type {Mark} */ mark, /** @type {number} */ index) =>
      index + 1 === marks.length || !contains(mark, marks[index + 1]);
    if (!from) return marks.find(isWord);
    const at = marks.indexOf(from);
    if (key === "ArrowRight") return marks.find((mark, index) => index > at && isWord(mark, index));
    if (key === "ArrowLeft")
      return marks.findLast((mark, index) => index < at && isWord(mark, index));
    if (key === "ArrowDown") return marks[at + 1];
    return marks.findLast((mark, index) => index < at && contains(mark, from));
  }

  /**
   * Lights these marks, which are in order, and no others.
   * @param {Extent[]} marks @param {string} className
   */
  light(marks, className = "lit") {
    for (const { element } of this.lit) element.classList.remove("lit", "around");
    this.lit = [];
    let next = 0;
    let reach = 0;
    for (const piece of this.pieces) {
      const { begin, end, element } = piece;
      for (; next < marks.length && marks[next].begin <= begin; next++)
        reach = Math.max(reach, marks[next].end);
      const isIndent = !element.previousSibling && !element.textContent?.trim();
      if (end <= reach && !isIndent) this.lit.push(piece);
    }
    for (const { element } of this.lit) element.classList.add(className);
  }

  /**
   * Scrolls to what is lit, unless some of it is in view.
   * @param {Extent} [place] Only this part of what is lit counts.
   */
  reveal(place) {
    const tops = this.lit.filter((it) => !place || contains(place, it)).map(topOf);
    const { scrollTop, clientHeight } = this.body;
    const isInView = (/** @type {number} */ top) =>
      top >= scrollTop && top < scrollTop + 0.8 * clientHeight;
    if (tops.length > 0 && !tops.some(isInView)) this.body.scrollTop = tops[0] - clientHeight / 4;
  }

  /** Scrolls to the first lit place below those in view, or else round to the first of all. */
  revealNext() {
    const bottom = this.body.scrollTop + this.body.clientHeight;
    this.reveal(this.lit.find((it) => topOf(it) > bottom - it.element.offsetHeight) ?? this.lit[0]);
  }
}
