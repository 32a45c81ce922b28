import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const extension = path.resolve("../../editors/vscode");
const examples = path.resolve("../../pcf-examples");
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");
const { capabilities, contributes, main } = JSON.parse(read(extension, "package.json"));

await oniguruma.loadWASM(
  fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);
const registry = new textmate.Registry({
  onigLib: oniguruma,
  loadGrammar: async (scope) =>
    JSON.parse(read(extension, contributes.grammars.find((it) => it.scopeName === scope).path)),
});

/** The pieces of a file that have a colour, each with its scope. */
async function colours(name, text) {
  const { id } = contributes.languages.find((it) => it.extensions.includes(path.extname(name)));
  const grammar = await registry.loadGrammar(`source.${id}`);
  const pieces = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const { startIndex, endIndex, scopes } of tokens)
      if (scopes.length > 1)
        pieces.push([line.slice(startIndex, endIndex), scopes[1].replace(/\.\w+$/, "")]);
  }
  assert.equal(state.depth, 1, `${name} ends inside a comment`);
  return pieces;
}

test("the grammars tell words, comments and strings apart", async () => {
  assert.deepEqual(await colours("a.pcf", `let' x1 iffy λif "--\\"" 'a 12 # in`), [
    ["λ", "keyword.other"],
    ["if", "keyword.control"],
    [`"--\\""`, "string.quoted.double"],
    ["'a", "entity.name.type.parameter"],
    ["12", "constant.numeric"],
    ["# in", "comment.line"],
  ]);
  const nested = await colours("a.pcf", "(* (* *)\nlet *) {- {-- -}\nin -} true {-- -}");
  assert.deepEqual(
    nested.filter(([, scope]) => scope !== "comment.block"),
    [
      ["true", "constant.language"],
      ["-- -}", "comment.line"],
    ],
  );
  assert.deepEqual(await colours("a.lrec", "copy n1 imul N -o"), [
    ["copy", "keyword.control"],
    ["imul", "support.function"],
    ["N", "support.type"],
    ["-o", "keyword.operator"],
  ]);
});

test("in every example, just the comments and the keywords have their colours", async () => {
  const names = fs
    .readdirSync(examples, { recursive: true })
    .filter((name) => !["", ".toml"].includes(path.extname(name)));
  assert.ok(names.length > 30);
  for (const name of names) {
    const text = read(examples, name);
    const pieces = await colours(name, text);
    const coloured = (scope) =>
      pieces.filter((it) => it[1].startsWith(scope)).map(([word]) => word);
    assert.deepEqual(coloured("comment"), text.match(/--.*/g), name);
    const words = text.replace(/--.*|".*?"/g, "").match(/[\w']+/g);
    const isCommon = (word) => ["let", "in", "rec", "ifz", "then", "else"].includes(word);
    assert.deepEqual(coloured("keyword").filter(isCommon), words.filter(isCommon), name);
  }
});

test("it works in an untrusted folder, which cannot choose the command that it runs", () => {
  assert.equal(capabilities.untrustedWorkspaces.supported, true);
  assert.equal(contributes.configuration.properties["pcf.command"].scope, "machine");
});

test("its own lock file has the packer, and only packages that run on Node 18", () => {
  const { satisfies } = createRequire(path.join(extension, main))("semver");
  const { packages } = JSON.parse(read(extension, "package-lock.json"));
  assert.ok("node_modules/@vscode/vsce" in packages);
  for (const [name, { engines }] of Object.entries(packages))
    assert.ok(satisfies("18.20.0", engines?.node ?? "*"), name);
});

test("the extension packs with all that it needs", (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "vsix-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const vsix = path.join(folder, "pcf.vsix");
  execFileSync("../../tools/dev", ["extension", vsix], { timeout: 600_000 });
  const packed = execFileSync("python3", ["-m", "zipfile", "--list", vsix], { encoding: "utf8" });
  const grammars = contributes.grammars.map((it) => it.path);
  for (const file of [
    main,
    "language.json",
    ...grammars,
    "node_modules/vscode-languageclient/node.js",
  ])
    assert.ok(packed.includes(`extension/${file} `), file);
});
