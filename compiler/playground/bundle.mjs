// bundle.mjs BUILD OUTPUT: makes the playground, from the page's assets, its own, and the compiler
// that has been built in the folder BUILD.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const [build, output] = process.argv.slice(2).map((it) => path.resolve(it));
process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const read = (file) => fs.readFileSync(file, "utf8");
const page = "compiler/page/assets";
const own = "compiler/playground/assets";

const codeMirror = buildSync({
  absWorkingDir: process.cwd(),
  entryPoints: [`${own}/codemirror.mjs`],
  globalName: "cm",
  bundle: true,
  minify: true,
  metafile: true,
  write: false,
});

function notices() {
  const emscripten = execFileSync("em-config", ["EMSCRIPTEN_ROOT"], { encoding: "utf8" }).trim();
  const gmp = `${build}/libraries/gmp`;
  const gmpVersion = read(`${gmp}/Makefile`).match(/^VERSION = (.*)/m)[1];
  const llvm = `${build}/libraries/llvm`;
  const licences = new Map([
    ["Emscripten", [`${emscripten}/LICENSE`]],
    ["musl", [`${emscripten}/system/lib/libc/musl/COPYRIGHT`]],
    [
      "LLVM's Support library, libc++, libc++abi and compiler-rt",
      [`${llvm}/LICENSE.TXT`, `${llvm}/lib/Support/COPYRIGHT.regex`],
    ],
    ...["xxhash.cpp", "ConvertUTF.cpp", "regstrlcpy.c"].map((name) => [
      `LLVM's ${name}`,
      [`${llvm}/lib/Support/${name}`],
    ]),
    [
      `GMP ${gmpVersion}, unchanged from Debian's source package gmp`,
      [`${gmp}/README`, `${gmp}/COPYING.LESSERv3`, `${gmp}/COPYINGv3`],
    ],
    ["fmt", ["/usr/share/doc/libfmt-dev/copyright"]],
    ["toml++", ["/usr/share/doc/libtomlplusplus-dev/copyright"]],
  ]);
  for (const input of Object.keys(codeMirror.metafile.inputs)) {
    const [folder, name] = input.match(/^node_modules\/((@[^/]+\/)?[^/]+)/) ?? [];
    if (name) licences.set(name, [`${folder}/LICENSE`]);
  }
  // A source file's notice is what comes before its code.
  const notice = (file) => read(file).split(/^#include/m)[0];
  return [...licences]
    .map(([name, files]) => `== ${name} ==\n\n${files.map(notice).join("\n")}`)
    .join("\n");
}

const examples = fs
  .readdirSync("pcf-examples", { recursive: true })
  .filter((name) => !["", ".toml"].includes(path.extname(name)))
  .sort();
const bundle = {
  wasm: gzipSync(fs.readFileSync(`${build}/bin/pcfc.wasm`), { level: 9 }).toString("base64"),
  worker: read(`${build}/bin/pcfc.js`) + read(`${own}/worker.js`),
  notices: notices(),
  examples: Object.fromEntries(examples.map((name) => [name, read(`pcf-examples/${name}`)])),
};

const scripts = [page, own]
  .flatMap((folder) => fs.readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((file) => file.endsWith(".js") && !/\/(main|worker)\.js$/.test(file))
  .concat(`${own}/main.js`);
const parts = {
  title: "Playground",
  policy: " 'wasm-unsafe-eval' blob:",
  style: read(`${page}/page.css`) + read(`${own}/playground.css`),
  editor: read(`${own}/playground.html`),
  // With no `<` in it, nothing in the data can end its element.
  data: JSON.stringify(bundle).replaceAll("<", "\\u003c"),
  script: codeMirror.outputFiles[0].text + scripts.map(read).join(""),
};
fs.writeFileSync(
  `${output}.part`,
  read(`${page}/page.html`).replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]),
);
fs.renameSync(`${output}.part`, output);
