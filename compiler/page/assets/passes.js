// What each pass changed, and the remarks under the lines that they are about.

/** @typedef {{ sign: " " | "+" | "−", line: TextNumber }} Edit */

/**
 * These give the program in another form, which a diff would not explain.
 * @type {Map<string, [form: string, purpose?: string]>}
 */
const newForms = new Map([
  [
    "translate",
    ["L_rec", "Copies each variable that is used again, and erases each that is not used."],
  ],
  ["lrec-pure", ["pure L_rec", "Replaces each derived form by its encoding."]],
  ["read-back", ["the plain form", "Drops the copies and erasures, and lifts every λ to the top."]],
  ["linearize", ["L_rec", "Infers the types again, and puts the copies and erasures back."]],
  ["stack", ["stack code", "Gives one instruction for each rule of Table 6."]],
  ["closures", ["register code"]],
]);

/**
 * The lengths of the common prefix and of the common suffix, which do not overlap.
 * @param {string | TextNumber[]} before @param {string | TextNumber[]} after
 */
function equalEnds(before, after) {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { start, end };
}

/**
 * By the longest common subsequence of what lies between the equal starts and the equal ends.
 * @param {TextNumber[]} before @param {TextNumber[]} after @returns {Edit[]}
 */
function diff(before, after) {
  const { start, end } = equalEnds(before, after);
  const old = before.slice(start, before.length - end);
  const young = after.slice(start, after.length - end);

  const common = Array.from({ length: old.length + 1 }, () => new Uint16Array(young.length + 1));
  for (let i = old.length - 1; i >= 0; i--)
    for (let j = young.length - 1; j >= 0; j--)
      common[i][j] =
        old[i] === young[j]
          ? common[i + 1][j + 1] + 1
          : Math.max(common[i + 1][j], common[i][j + 1]);

  const kept = (/** @type {TextNumber} */ line) => /** @type {Edit} */ ({ sign: " ", line });
  const edits = after.slice(0, start).map(kept);
  for (let i = 0, j = 0; i < old.length || j < young.length;) {
    if (old[i] === young[j]) {
      edits.push(kept(young[j++]));
      i++;
    } else if (j === young.length || (i < old.length && common[i + 1][j] >= common[i][j + 1])) {
      edits.push({ sign: "−", line: old[i++] });
    } else {
      edits.push({ sign: "+", line: young[j++] });
    }
  }
  return edits.concat(after.slice(after.length - end).map(kept));
}

class Passes {
  constructor() {
    const { passes, isCut } = data.optimiser;
    let form = "";
    this.passes = passes.map(({ name, purpose: inManual, lines }, index) => {
      const [newForm, purpose = inManual] = newForms.get(name.split(" ")[0]) ?? [];
      form = newForm ?? form;
      return { name, purpose, lines, form, earlier: newForm ? undefined : passes[index - 1].lines };
    });
    this.buttons = this.passes.map(({ name, form, earlier }, index) => {
      const button = make(
        "button",
        "",
        name,
        make("small", "", earlier ? "" : form.replace("the ", "")),
      );
      button.onclick = () => this.select(index);
      return button;
    });
    fill(byId("passes"), this.buttons);
    if (isCut)
      byId("passes").append(
        make("p", "note", "The other passes are left out: the program is too large."),
      );
    this.selected = 0;
    const firstChange = this.passes.findIndex(({ earlier }) => earlier);
    this.select(address.number("pass", 1, passes.length, firstChange + 1) - 1);
    this.buttons[this.selected]?.scrollIntoView({ block: "nearest" });
    this.showRemarks();
  }

  /** @param {string} key */
  press(key) {
    if (key !== "ArrowDown" && key !== "ArrowUp") return false;
    this.select(this.selected + (key === "ArrowDown" ? 1 : -1));
    this.buttons[this.selected]?.focus();
    return true;
  }

  /** @param {number} index */
  select(index) {
    if (!(index in this.passes)) return;
    this.selected = index;
    address.set("pass", index + 1);
    this.buttons.forEach((button, at) => {
      button.ariaCurrent = String(at === index);
      button.tabIndex = at === index ? 0 : -1;
    });
    const { name, purpose, lines, form, earlier } = this.passes[index];
    const edits = diff(earlier ?? lines, lines);
    const count = (/** @type {string} */ sign) => edits.filter((edit) => edit.sign === sign).length;
    const summary = earlier
      ? `changes ${form}: +${count("+")} −${count("−")} lines`
      : `gives ${form}`;
    byId("pass-title").replaceChildren(name, make("small", "", summary));
    byId("purpose").replaceChildren(
      ...prose(purpose.replace(/\[(.*?)\]\(.*?\)|: see below/g, "$1")),
    );

    const context = 4;
    const isNear = (/** @type {number} */ at) =>
      !earlier ||
      edits.slice(Math.max(0, at - context), at + context + 1).some(({ sign }) => sign !== " ");
    const rows = [];
    for (let at = 0; at < edits.length;) {
      const from = at;
      while (at < edits.length && !isNear(at)) at++;
      rows.push(
        at > from
          ? make("div", "skipped", `${counted(at - from, "line")} unchanged`)
          : this.row(edits[at++], form.endsWith("L_rec") ? "lrec" : "code"),
      );
    }
    fill(byId("diff"), rows);
    byId("diff").scrollTop = 0;
  }

  /** @param {Edit} edit @param {string} language @returns {HTMLElement} */
  row({ sign, line }, language) {
    const kind = { " ": "", "+": "added", "−": "removed" }[sign];
    const [row] = layOut(data.strings[line], language).lines;
    row.className = `line ${kind}`;
    row.dataset.label = sign;
    return row;
  }

  showRemarks() {
    const stage = data.stages.source;
    if ("note" in stage) {
      byId("remarks").append(make("p", "note", `The source is left out: ${stage.note}.`));
      return;
    }
    const unit = unitsOf(stage.text);
    const remarks = data.optimiser.remarks.toSorted(([left], [right]) => right - left);
    const { lines, pieces } = layOut(
      stage.text,
      data.language,
      remarks.flatMap(([begin, end]) => [unit(begin), unit(end)]),
    );
    fill(byId("remarks"), lines);
    byId("remarks-title").append(
      make("small", "", counted(remarks.length, "remark") + " from all the passes"),
    );
    for (const [begin, end, message] of remarks) {
      const place = pieces.filter((piece) =>
        contains({ begin: unit(begin), end: unit(end) }, piece),
      );
      const remark = make("div", "remark", ...prose(message));
      place[0]?.element.parentElement?.after(remark);
      const light = (/** @type {boolean} */ isOn) => () =>
        place.forEach(({ element }) => element.classList.toggle("lit", isOn));
      remark.tabIndex = 0;
      remark.onmouseenter = remark.onfocus = light(true);
      remark.onmouseleave = remark.onblur = light(false);
    }
    const first = /** @type {HTMLElement | null} */ (byId("remarks").querySelector(".remark"));
    byId("remarks").scrollTop = (first?.offsetTop ?? 0) - byId("remarks").clientHeight / 2;
  }
}
