// Making elements, and colouring code. A program's text only ever becomes text nodes.

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** The content of a template. @param {string} id @returns {Node} */
function copyOf(id) {
  return /** @type {HTMLTemplateElement} */ (byId(id)).content.cloneNode(true);
}

/** Of the program that is shown. @type {PageData} */
let data;

/** @param {number} count @param {string} one @param {string} many @returns {string} */
function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/**
 * The compiler counts bytes of UTF-8, and JavaScript counts units of UTF-16.
 * @param {string} text
 * @returns {(byte: number) => number}
 */
function unitsOf(text) {
  const units = [0];
  for (const byte of new TextEncoder().encode(text)) {
    const starts = byte >= 0xf0 ? 2 : Number(byte >> 6 !== 2);
    units.push(units[units.length - 1] + starts);
  }
  return (byte) => units[Math.min(byte, units.length - 1)];
}

/** @typedef {{ comment: RegExp, word?: RegExp, keyword: RegExp, constant: RegExp, primitive?: RegExp }} Grammar */

/** @type {Record<string, Grammar>} */
const grammars = {
  pcf: {
    comment: /(?:--|#|\/\/).*|\/\*[^]*?\*\/|\(\*|\{-(?!-)/,
    keyword: /^(let|letrec|rec|and|in|end|fun|fn|lambda|fix|fixfun|ifz?|then|else|with|type|\\|λ)$/,
    constant: /^(succ|pred|iszero|cond|Y|fst|snd|not|true|false|print|nat|int|bool)$/,
  },
  rec: { comment: /--.*|^#!.*/, keyword: /^(let|rec|and|in|if|then|else)$/, constant: /$^/ },
  lrec: {
    comment: /--.*|^#!.*/,
    keyword: /^(def|let|in|rec|S|copy|as|erase|ifz|then|else|\\|λ|LET|REC'?|FUN|PUT|UPDATE)$/,
    constant:
      /^([DEMYIN]|Bool|Int|succ|pred|iszero|cond|i?(add|sub|mul|div|mod|pow|lt)|eq|natrec|iter|mu|fst|snd|unpack|evaluate|put)$/,
  },
  code: {
    comment: /--.*/,
    word: /[\p{L}_%][\p{L}\p{N}_'#%-]*/u,
    keyword:
      /^(code|term|frame|fun|const|print|let|in|seq|ifz|then|else|tail|jump|return|copy|erase)$/,
    constant: /^(call|apply|closure|thunk|knot|force|(force|load)-field|enter|lazy|borrowed)$/,
    // A program may have a `mul` of its own, but that never stands at the head of a term.
    primitive:
      /(?<=(^|[=(<,]|\b(in|seq|ifz|then|else)) *)(i?(add|sub|mul|div|mod|pow|lt)|eq)(?= (?!=|in\b|then\b|else\b)[^ ])/my,
  },
  llvm: {
    comment: /;.*/,
    word: /[\p{L}_%@][\w.]*/u,
    keyword:
      /^(define|declare|ret|br|switch|call|musttail|tail|phi|select|load|store|icmp|unreachable)$/,
    constant: /^(@.*|i\d+|ptr|void|label)$/,
  },
  asm: {
    // Some processors write comments with `//`, and `#1` for a number.
    comment: /(?:#\s|\/\/).*/,
    word: /[\p{L}_%.][\w.]*/u,
    keyword: /^(j[a-z]{1,3}|callq?|retq?|\.[a-z]+)$/,
    constant: /^%/,
  },
};

/**
 * The end of a comment that opens with `(*` or `{-` at `begin`. Each kind nests in itself.
 * @param {string} text @param {number} begin @returns {number}
 */
function endOfComment(text, begin) {
  const opener = text.slice(begin, begin + 2);
  const brackets = opener === "(*" ? /\(\*|\*\)/g : /\{-|-\}/g;
  brackets.lastIndex = begin;
  for (let depth = 0, found; (found = brackets.exec(text));) {
    depth += found[0] === opener ? 1 : -1;
    if (depth === 0) return brackets.lastIndex;
  }
  return text.length;
}

/** @typedef {{ begin: number, end: number }} Extent */

/**
 * The pieces of `text` that have a colour, in order.
 * @param {string} text @param {string} language
 * @returns {(Extent & { kind: string })[]}
 */
function tokenize(text, language) {
  const {
    comment,
    keyword,
    constant,
    primitive,
    word = /[\\λ]|[\p{L}_][\p{L}\p{N}_']*/u,
  } = grammars[language];
  const string = /["“](?:[^"”\\\n]|\\.)*["”]/;
  const pattern = new RegExp(`(${comment.source})|(${string.source})|(\\d+)|${word.source}`, "gu");
  const tokens = [];
  for (let found; (found = pattern.exec(text));) {
    const [whole, isComment, isString, isNumber] = found;
    if (whole === "(*" || whole === "{-") pattern.lastIndex = endOfComment(text, found.index);
    let kind = isComment ? "comment" : isString ? "string" : isNumber ? "number" : "";
    if (!kind && keyword.test(whole))
      kind = whole === "copy" || whole === "erase" ? whole : "keyword";
    if (!kind && constant.test(whole)) kind = "constant";
    if (primitive) primitive.lastIndex = found.index;
    if (primitive?.test(text)) kind = "primitive";
    if (kind) tokens.push({ begin: found.index, end: pattern.lastIndex, kind });
  }
  return tokens;
}

/** @typedef {Extent & { element: HTMLElement }} Piece */

/**
 * Colours a text, in pieces that also end at each of `cuts` and at each line's end.
 * @param {string} text @param {string} language @param {number[]} cuts
 * @returns {{ lines: HTMLElement[], pieces: Piece[] }}
 */
function layOut(text, language, cuts = []) {
  const tokens = tokenize(text, language);
  const ends = new Set([text.length, ...cuts, ...tokens.flatMap(({ begin, end }) => [begin, end])]);
  for (const { index } of text.matchAll(/\n/g)) ends.add(index).add(index + 1);
  const lines = [make("div", "line")];
  /** @type {Piece[]} */
  const pieces = [];
  let begin = 0;
  let next = 0;
  for (const end of [...ends].sort((left, right) => left - right)) {
    if (end === begin) continue;
    while (next < tokens.length && tokens[next].end <= begin) next++;
    if (text[begin] !== "\n") {
      const element = make(
        "span",
        tokens[next]?.begin <= begin ? tokens[next].kind : "",
        text.slice(begin, end),
      );
      lines[lines.length - 1].append(element);
      pieces.push({ begin, end, element });
    } else if (end < text.length) {
      lines.push(make("div", "line"));
    }
    begin = end;
  }
  lines.forEach((line, index) => {
    line.dataset.label = String(index + 1);
    line.style.setProperty("--indent", String(line.textContent.search(/[^ ]|$/)));
  });
  return { lines, pieces };
}

/**
 * A short text in colour, as one element.
 * @param {string} text @param {string} language @returns {HTMLElement}
 */
function coloured(text, language) {
  const lines = layOut(text, language).lines;
  return make(
    "span",
    "",
    ...lines.flatMap((line, index) => [index ? "\n" : "", ...line.childNodes]),
  );
}

/**
 * The same, with a redex marked.
 * @param {string} text @param {string} language @param {Extent} redex @returns {(Node | string)[]}
 */
function marked(text, language, { begin, end }) {
  return [
    coloured(text.slice(0, begin), language),
    begin < end ? make("mark", "lit", coloured(text.slice(begin, end), language)) : "",
    coloured(text.slice(end), language),
  ];
}

/** The start of a term, on one line. @param {string} text @returns {string} */
function abridged(text) {
  return text.replace(/\s+/g, " ").replace(/^(.{70}).+/u, "$1…");
}

/** Why the numbers of L_rec differ from those of the source, if they do. @returns {string} */
function noteOnIntegers() {
  return data.hasIntegers
    ? "L_rec has only naturals, so it writes the integers 0, -1, 1, -2, 2, … as 0, 1, 2, 3, 4, …. "
    : "";
}

/** What is between backquotes becomes code. @param {string} text @returns {(Node | string)[]} */
function prose(text) {
  return text.split("`").map((part, at) => (at % 2 ? make("code", "", part) : part));
}

/**
 * Unlike spread arguments, this takes any number of children.
 * @param {HTMLElement} parent @param {(Node | string)[]} children
 */
function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}
