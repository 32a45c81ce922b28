// Tests the playground that $PLAYGROUND names, against $PCFC.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import process from "node:process";
import { test } from "node:test";
import { allExamples, examples, hasPage, isInSight, newProfile, pcfc, visit } from "./browser.mjs";
import { address, append, openFile, openWith, run, save, status, travel } from "./workbench.mjs";

test("it is one small file, with the licences of what it bundles", async (t) => {
  assert.ok(fs.statSync(process.env.PLAYGROUND).size <= 5e6);
  const page = await visit(t, address);
  await page.getByRole("button", { name: "Licences" }).click();
  const notices = await page.innerText("#notices");
  for (const name of ["Emscripten", "LLVM", "GMP", "fmt", "@codemirror/view"])
    assert.ok(notices.includes(`== ${name}`), name);
  for (const owner of [/== GMP \d+\.\d+/, /Yann Collet/, /Unicode, Inc/, /Todd C\. Miller/])
    assert.match(notices, owner);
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
  await page.click("#start");
  await openFile(page, "binary.pcf", Buffer.from([0, 1, 2, 0, 0, 0, 3]));
  await page.locator("#notice").getByText("binary.pcf is not opened").waitFor();
  await page.click("#share");
  await page.locator("#notice").getByText("link").waitFor();
  assert.equal(await page.textContent("#status"), "Running…");
  await page.keyboard.press("Escape");
  await status(page, "Stopped.");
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
  await travel(page);
  await page.locator(".cm-content").getByText("fun").waitFor();
  await page.locator("#results:empty").waitFor({ state: "attached" });
});

test("errors open at the first, with its marks in sight on a phone", async (t) => {
  const page = await openWith(t, { text: `${"1 + ".repeat(15)}true\n${"no\n".repeat(15)}` });
  await page.setViewportSize({ width: 390, height: 844 });
  await run(page, "Failed.");
  assert.ok(await isInSight(page.locator("#results .complaint > div").first()));
  const seen = await page.$eval("#results .quotation", (quotation) => {
    const range = document.createRange();
    const mark = quotation.textContent.indexOf("^");
    range.setStart(quotation.firstChild, mark);
    range.setEnd(quotation.firstChild, mark + 1);
    return range.getBoundingClientRect().toJSON();
  });
  assert.ok(seen.left > 0 && seen.right < 390 && seen.bottom < 844, JSON.stringify(seen));
  assert.ok(await page.isHidden("#problems"));
});

test("messages name the page's controls, and leave the program's words alone", async (t) => {
  const page = await openWith(t, { text: "-1 --integers" });
  const message = await run(page, "Failed.");
  assert.match(message, /1 \| -1 --integers\n[^]*tick “Integers”/);
  const printing = await openWith(t, { text: "print 1", strategy: "need" });
  assert.match(await run(printing, "Failed."), /with the strategy “Strict”/);
});

test("arguments that do not fit spoil only the views that need them", async (t) => {
  const page = await visit(t, `${address}#machine&step=9&pass=3`);
  await page.click("#editor-tab");
  await page.fill(".cm-content", "1 + 1");
  assert.match(await run(page, "Failed."), /see the box “Arguments”/);
  for (const [view, content] of [
    ["stages", "#panes .line"],
    ["optimiser", "#passes button"],
    ["machine", "#run:has-text('the box “Arguments”')"],
  ]) {
    await page.click(`#${view}-tab`);
    await page.locator(content).first().waitFor();
  }
});

test("a new program opens at its first step", async (t) => {
  const page = await visit(t, `${address}#machine&step=9`);
  await page.getByText("Step 9 of").waitFor();
  await page.click("#editor-tab");
  await append(page, " ");
  await page.click("#machine-tab");
  await page.getByText("Step 1 of").waitFor();
});

/** Serves the playground under a policy, and in a frame that may not submit forms. */
async function host(t, policy) {
  const server = http.createServer(({ url }, response) => {
    response.writeHead(200, { "Content-Type": "text/html", "Content-Security-Policy": policy });
    response.end(
      url === "/framed"
        ? '<iframe sandbox="allow-scripts" src="/" width="900" height="600"></iframe>'
        : fs.readFileSync(process.env.PLAYGROUND),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close().closeAllConnections());
  const page = await (await newProfile(t)).newPage();
  return { page, site: `http://127.0.0.1:${server.address().port}/` };
}

for (const policy of ["worker-src 'none'", "script-src 'unsafe-inline' blob:"])
  test(`a host with the policy ${policy} gets a message`, async (t) => {
    const { page, site } = await host(t, policy);
    await page.goto(site);
    assert.match(await run(page, "Failed."), /does not let the compiler start/);
  });

test("it runs under the manual's policy, in a frame with no forms and no storage", async (t) => {
  const manual = fs.readFileSync("../../docs/playground.md", "utf8");
  const { page, site } = await host(t, manual.match(/^Content-Security-Policy: (.*)/m)[1]);
  await page.goto(`${site}framed`);
  assert.equal(await run(page.frameLocator("iframe")), "120\n");
});

test("two definitions are compared", async (t) => {
  const page = await openWith(t, { text: "let f a b = a || b\nlet g a b = b || a" });
  await page.click("#comparing");
  await page.fill("[name=left]", "f");
  for (const [right, said] of [
    ["h", /<right>:1:1: error/],
    ["g", /g true ⊥ +has no value/],
  ]) {
    await page.fill("[name=right]", right);
    await page.keyboard.press("Enter");
    await page.locator("#results", { hasText: said }).waitFor();
  }
  await page.check("[name=defined]");
  await page.click("#compare");
  await page.locator("#results", { hasText: "They are equivalent" }).waitFor();
});

test("a slow run by name gets advice", async (t) => {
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
    assert.equal((await save(page)).text, text);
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
    await page.click("#explain-tab");
    for (const kind of ["Evaluation", "Typing", "Calls", "Steps"]) {
      await page.locator("#kinds").getByText(kind, { exact: true }).click();
      const notes = (await page.locator("#explanation p").allTextContents()).join();
      assert.doesNotMatch(notes, /--\w|pcfc/, `${name}: ${kind}`);
    }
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
  assert.match(
    await page.textContent("#panel .complaint"),
    /no translation to L_rec[^]*Editor's Run/,
  );
});

test("a file is read as pcfc reads it, and Back undoes that", async (t) => {
  const page = await openWith(t, { text: "41 + 1" });
  await openFile(page, "wide.REC", Buffer.from("\ufeff-- é\r\n1 - 2", "utf16le"));
  await page.waitForURL(/language=rec/);
  assert.deepEqual(await save(page), { name: "wide.rec", text: "-- é\n1 - 2" });
  assert.equal(await run(page), "-1\n");
  await travel(page);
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
