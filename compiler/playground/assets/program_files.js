// A program's options, as the fields of a link and as the comments of a file.

/** The flag that each box stands for. */
const flagOfBox = { integers: "--integers", internal: "--internal", textbook: "--rules=textbook" };
const flagsLine = /^-- flags:(.*)/m;
const argumentsLine = /^-- args:(.*)/m;

/** @param {URLSearchParams} fields @returns {Program} */
function programOfLink(fields) {
  return {
    text: fields.get("text") ?? "",
    language: fields.get("language") ?? "",
    strategy: fields.get("strategy") ?? "",
    arguments: fields.get("arguments") ?? "",
    integers: fields.get("integers") === "true",
    internal: fields.get("internal") === "true",
    textbook: fields.get("textbook") === "true",
  };
}

/** @param {string} text @returns {string[]} */
function flagsIn(text) {
  const line = text.match(flagsLine)?.[1] ?? "";
  return line.replace(/(--strategy|--rules) +/g, "$1=").match(/\S+/g) ?? [];
}

/** @param {string} name Of the file. @param {string} text @returns {Program} */
function programOfFile(name, text) {
  const flags = flagsIn(text);
  return {
    text,
    language: name.toLowerCase().replace(/.*\./, ""),
    strategy: flags.find((it) => it.startsWith("--strategy="))?.split("=")[1] ?? "",
    arguments: text.match(argumentsLine)?.[1].trim() ?? "",
    integers: flags.includes(flagOfBox.integers),
    internal: flags.includes(flagOfBox.internal),
    textbook: flags.includes(flagOfBox.textbook),
  };
}

/** The text from which `programOfFile` reads these options. @param {Program} program @returns {string} */
function fileOf(program) {
  let { text } = program;
  const append = (/** @type {string} */ line) => `${text.replace(/[^\n]$/, "$&\n")}${line}\n`;

  const old = flagsIn(text);
  const boxes = Object.entries(flagOfBox);
  const flags = [
    ...old.filter((it) => !it.startsWith("--strategy=") && !boxes.some(([, flag]) => flag === it)),
    ...(program.strategy ? [`--strategy=${program.strategy}`] : []),
    ...boxes.filter(([box]) => program[/** @type {keyof Program} */ (box)]).map(([, flag]) => flag),
  ];
  if (String(flags.toSorted()) !== String(old.toSorted())) {
    const line = ["-- flags:", ...flags].join(" ");
    text = flagsLine.test(text) ? text.replace(flagsLine, () => line) : append(line);
  }

  const given = program.arguments.trim();
  if (given === programOfFile("", text).arguments) return text;
  const line = `-- args: ${given}`.trim();
  if (!argumentsLine.test(text)) return append(line);
  // A test's arguments stay with what it expects of them.
  return text.replace(/^-- args:.*(?=(\n-- (?:expect|diverges))?)/m, (first, isTest) =>
    isTest ? `${line}\n${first}` : line,
  );
}

/** A program that prints is strict. @param {Program} program */
function isLazyPcf({ language, text }) {
  return language === "pcf" && !/\bprint/.test(text);
}
