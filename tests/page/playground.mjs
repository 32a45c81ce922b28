// Tests the playground that $PLAYGROUND names, against $PCFC.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL, URLSearchParams } from "node:url";
import { allExamples, examples, folder, hasPage, pcfc, visit, write } from "./browser.mjs";

const address = pathToFileURL(process.env.PLAYGROUND).href;
const openWith = (t, fields) => visit(t, `${address}#editor&${new URLSearchParams(fields)}`);
const status = (page, text) =>
  page.locator("#status").getByText(text).waitFor({ timeout: 300_000 });

async function run(page, ending = "Done.") {
  await page.click("#start");
  await status(page, /Done|Failed/);
  const results = await page.textContent("#results");
  assert.equal(await page.textContent("#status"), ending, results);
  return results;
}

async function save(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  return fs.readFileSync(await download.path(), "utf8");
}

test("it is one small file, with the licences of what it bundles", async (t) => {
  assert.ok(fs.statSync(process.env.PLAYGROUND).size <= 5e6);
  const page = await visit(t, address);
  await page.getByRole("button", { name: "Licences" }).click();
  const notices = await page.innerText("#notices");
  for (const name of ["Emscripten", "LLVM", "GMP", "fmt", "@codemirror/view"])
    assert.ok(notices.includes(`== ${name}`), name);
});

test("a program is typed, mended, run, and opened again from its link", async (t) => {
  const page = await openWith(t, { text: "" });
  await page.click(".cm-content");
  await page.keyboard.type("-- é 𝒮\nfun n -> n * n - true");
  assert.equal(await page.textContent(".cm-lintRange-error"), "true");
  assert.match(await page.textContent("#problems"), /^program.pcf:2:18: error/);
  for (const key of [..."true"].map(() => "Backspace").concat("9", "9"))
    await page.keyboard.press(key);
  await page.locator(".cm-lintRange-error").waitFor({ state: "detached" });
  assert.equal(await page.textContent(".hint"), "copy n");
  assert.equal(await page.textContent(".cm-content .keyword"), "fun");
  await page.check("[name=integers]");
  await page.fill("[name=args]", "7");
  assert.equal(await run(page), "-50\n");

  await page.waitForURL(/arguments=7/);
  const again = await visit(t, page.url());
  assert.equal(await run(again), "-50\n");
  await again.locator(".hint").waitFor();
  await again.hover(".cm-content .number");
  assert.equal(await again.textContent(".type"), "99 : int");
});

test("an endless program shows its output as it goes, and can be stopped", async (t) => {
  const text = "let rec loop n = ifz n then loop 0 else 0\n1\nloop 0";
  const page = await openWith(t, { text, strategy: "value" });
  await page.click("#start");
  await page.locator("#results").getByText("1").waitFor();
  await page.click("#stop");
  await status(page, "Stopped.");
  assert.equal(await save(page), text);
});

test("output is marked once its program is changed, and goes with another program", async (t) => {
  const page = await openWith(t, { text: "fun n -> n + 1" });
  await page.fill("[name=args]", "4");
  await page.keyboard.press("Control+Enter");
  await status(page, "Done.");
  assert.equal(await page.textContent("#results"), "5\n");
  assert.ok(await page.isHidden("#stale"));
  await page.fill("[name=args]", "");
  assert.ok(await page.isVisible("#stale"));
  await page.selectOption("#examples", "gcd.pcf");
  await run(page);
  await page.goBack();
  await page.locator(".cm-content").getByText("fun").waitFor();
  await page.locator("#results:empty").waitFor({ state: "attached" });
});

test("a quoted line stays above its marks, and a slow run by name gets advice", async (t) => {
  const page = await openWith(t, { text: `${"1 + ".repeat(15)}true` });
  await run(page, "Failed.");
  const [line, marks] = await page.locator("#results .quoted").all();
  assert.equal((await line.boundingBox()).height, (await marks.boundingBox()).height);
  assert.ok(await page.isHidden("#problems"));

  const slow = await openWith(t, { text: "let rec f n = ifz n then 0 else f (n - 1)\nf 1000000" });
  await slow.click("#start");
  await status(slow, "By need");
});

for (const [text, complaint] of [
  ["2 ^ (2 ^ 40)", /a number is too large/],
  ["10 ^ 300000", /output is cut after 200,000 bytes/],
  ['let rec loop n = loop (print "again" n)\nloop 0 + 1', /output is cut/],
  ["let rec deep n = 1 + deep n\ndeep 0", /out of (stack|memory)/],
  [`${"(".repeat(50_000)}1${")".repeat(50_000)}`, /nested too deeply/],
])
  test(`${JSON.stringify(text.slice(0, 20))} fails with a message, and the next run works`, async (t) => {
    const page = await openWith(t, { text });
    await run(page, "Failed.");
    assert.match(await page.textContent("#results .complaint"), complaint);
    assert.equal(await save(page), text);
    await page.selectOption("#examples", "factorial.pcf");
    assert.equal(await run(page), "120\n");
  });

test("every example gives the results and the L_rec that pcfc does", async (t) => {
  const page = await visit(t, `${address}#editor&panes=lrec`);
  for (const example of allExamples()) {
    const { name, text, args } = example;
    const file = path.join(examples, name);
    await page.selectOption("#examples", name);
    const strategy = await page.inputValue("[name=strategy]");
    const flags = strategy ? [`--strategy=${strategy}`] : example.flags;
    if (!/^-- diverges/m.test(text))
      assert.equal(await run(page), pcfc("eval", file, ...flags, "--", ...args).stdout, name);
    if (!hasPage(example)) continue;
    await page.click("#stages-tab");
    await page.locator("#panes").waitFor({ timeout: 300_000 });
    const lines = await page.locator("section[data-stage=lrec] .line").allTextContents();
    assert.equal(lines.join("\n") + "\n", pcfc(file, ...flags, "--emit=lrec").stdout, name);
    await page.click("#editor-tab");
  }
});

test("the other views show the program, or say why they cannot", async (t) => {
  const page = await visit(t, `${address}#machine&step=9`);
  await page.getByText("Step 9 of").waitFor();
  await page.click("#stages-tab");
  assert.equal(await page.locator("#choices button").last().textContent(), "Register code");
  await page.click("#editor-tab");
  await page.selectOption("#examples", "strictness.lily");
  await page.click("#optimiser-tab");
  assert.match(await page.textContent("#panel .complaint"), /no translation to L_rec/);
});

test("a file is read as pcfc reads it, and Back undoes that", async (t) => {
  const page = await openWith(t, { text: "41 + 1" });
  const choose = (name, bytes) =>
    page.setInputFiles("#file", path.join(folder, write(name, bytes)));
  await choose("binary.pcf", Buffer.from([0, 1, 2, 0, 0, 0, 3]));
  await status(page, "Not opened.");
  await choose("wide.REC", Buffer.from("\ufeff-- é\r\n1 - 2", "utf16le"));
  await page.waitForURL(/language=rec/);
  assert.equal(await save(page), "-- é\n1 - 2");
  assert.equal(await run(page), "-1\n");
  await page.goBack();
  await page.locator(".cm-content").getByText("41").waitFor();
  assert.equal(await run(page), "42\n");
});

test("the links of a release still run", async (t) => {
  const links = fs.readFileSync("../released/171b8f4/links.txt", "utf8").trim().split("\n");
  for (const [link, result] of links.map((line) => line.split(" ")))
    assert.equal(await run(await visit(t, address + link)), `${result}\n`);
});

test("text from a link stays text", async (t) => {
  const markup = "</script><img src=x onerror=alert(1)>&#{{data}}";
  const page = await openWith(t, {
    text: `print "${markup}" 1`,
    language: markup,
    strategy: markup,
  });
  assert.ok((await run(page)).includes(markup));
  await page.click("#stages-tab");
  assert.ok((await page.textContent("section[data-stage=source]")).includes(markup));
  assert.equal(await page.locator("img[src]").count(), 0);
});
