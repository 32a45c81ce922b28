// The compiler's messages, in the words of a page that has no command line.

/** @type {[RegExp, string][]} */
const rewordings = [
  [/\bgive --integers/g, "tick “Integers”"],
  [/--integers/g, "the box “Integers”"],
  [/--rules=textbook/g, "the box “Textbook rules”"],
  [/--strategy=strict/g, "the strategy “Strict”"],
  [/--strategy=(name|value|need)/g, "the strategy “By $1”"],
  [/^the choices are (.*)/g, "— in the Editor's menu of strategies, choose among $1"],
  [/(?<=choose among .*)\b(name|value|need)\b/g, "“By $1”"],
  [/(?<=choose among .*)strict/g, "“Strict”"],
  [/`pcfc eval`, on the source engine|`pcfc eval`/g, "the Editor's Run"],
  ...Object.entries(explanationTitles).map(
    ([kind, title]) =>
      /** @type {[RegExp, string]} */ ([RegExp(`\`(pcfc )?explain ${kind}\``, "g"), `“${title}”`]),
  ),
  [/give the other file with --prelude, or copy its/g, "copy the other file's"],
  [/, a limit that --fuel lifts/g, ""],
  [/(program takes (no|\d+) arguments?|argument \d+ must be).*/g, "$&: see the box “Arguments”"],
];

/** A line of the program, or the marks below it. */
const quotedLine = /^[ \d]+\|/;

/** @param {string} message @returns {string} */
function reworded(message) {
  return message.replace(/.+/g, (line) =>
    quotedLine.test(line) ? line : rewordings.reduce((it, rule) => it.replace(...rule), line),
  );
}

/** @param {Reply} reply @returns {string} */
function complaintIn({ diagnostic, failure }) {
  return reworded(diagnostic?.text ?? failure ?? "");
}

/**
 * A message may wrap, but a quoted line must stay above its marks, so the two scroll together.
 * @param {string} message @returns {HTMLElement[]}
 */
function blocksOf(message) {
  const blocks = message.match(/(?:^[ \d]+\|.*\n?)+|.+\n?/gm) ?? [];
  return blocks.map((it) => make("div", quotedLine.test(it) ? "quotation" : "", it));
}

/** Scrolls a pane to its first complaint, and each quotation to its marks. @param {HTMLElement} pane */
function revealComplaints(pane) {
  pane.scrollTop = /** @type {HTMLElement?} */ (pane.querySelector(".complaint"))?.offsetTop ?? 0;
  for (const quotation of pane.querySelectorAll(".quotation")) {
    const lines = quotation.textContent.split("\n");
    const column = lines.find((it) => /^ +\|.*[\^~]/.test(it))?.search(/[\^~]/) ?? 0;
    const width = quotation.scrollWidth / Math.max(...lines.map((it) => it.length));
    quotation.scrollLeft = column * width - quotation.clientWidth * 0.7;
  }
}
