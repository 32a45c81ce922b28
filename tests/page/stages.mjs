import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import {
  allExamples,
  examples,
  folder,
  hasPage,
  isInSight,
  open,
  pcfc,
  write,
} from "./browser.mjs";

const later = ["lrec-pure", "lrec-opt", "machine", "llvm", "asm"];
const square = write(
  "square.pcf",
  "-- é 𝒮\nlet square n = n * n\nlet first a b = a\nfun m -> first (square m) (Y succ)\n",
);

const pane = (page, stage) => page.locator(`section[data-stage=${stage}]`);
const word = (page, stage, text) =>
  pane(page, stage).locator(".line span").getByText(text, { exact: true });
const textOf = async (page, stage) =>
  (await pane(page, stage).locator(".line").allTextContents()).join("\n") + "\n";

async function showAll(page) {
  for (const stage of later) await page.click(`button[data-stage=${stage}]`);
}

/** The stretches of text that are lit. */
function lit(page, stage) {
  return pane(page, stage)
    .locator(".lit")
    .evaluateAll((pieces) => {
      const runs = [];
      for (const piece of pieces)
        runs.push(
          (piece.previousSibling?.classList.contains("lit") ? runs.pop() : "") + piece.textContent,
        );
      return runs;
    });
}

test("comments nest, and a line comment may follow a brace", async (t) => {
  const text = "{- a {- b -} c -} (* (* *) -} *) ifz 0 {-- d\n z => 1 | s p => p }\n";
  const page = await open(t, write("comments.pcf", text));
  assert.deepEqual(await pane(page, "source").locator(".comment").allTextContents(), [
    "{- a {- b -} c -}",
    "(* (* *) -} *)",
    "-- d",
  ]);
});

test("it opens on source beside L_rec, and each stage is what --emit gives", async (t) => {
  const page = await open(t, square);
  assert.deepEqual(await page.locator("#panes h2:visible").allTextContents(), ["Source", "L_rec"]);
  await showAll(page);
  for (const stage of ["lrec", "lrec-pure", "lrec-opt", "machine"])
    assert.equal(await textOf(page, stage), pcfc(square, `--emit=${stage}`).stdout);
  assert.match(await textOf(page, "llvm"), /define .*@main/);
  assert.match(await textOf(page, "asm"), /^main:/m);
  assert.doesNotMatch(
    (await textOf(page, "llvm")) + (await textOf(page, "asm")),
    /!dbg|\.loc\b|debug_/,
  );
});

test("a term lights what it became, and shows its type and its expansion", async (t) => {
  const page = await open(t, square);
  await showAll(page);
  await word(page, "source", "*").hover();
  assert.deepEqual(await lit(page, "source"), ["n * n"]);
  assert.deepEqual(await lit(page, "lrec"), ["copy n as n1, n2 in mul n1 n2"]);
  for (const stage of later) assert.match((await lit(page, stage)).join(), /mul/, stage);
  assert.equal(await page.textContent("#about"), "n * n : nat");
  assert.match(await page.textContent("#expansion"), /^mul = \\m n\. evaluate n/);
});

test("a later stage lights where it came from", async (t) => {
  const page = await open(t, square);
  await showAll(page);
  await word(page, "lrec", "succ").hover();
  assert.deepEqual(await lit(page, "source"), ["succ"]);
  assert.equal(await page.textContent("#about"), "succ : N -o N");
  for (const stage of ["machine", "llvm", "asm"]) {
    await pane(page, stage)
      .locator(".line span", { hasText: /^\s*(mul|pcf_mul|@pcf_mul)\s*$/ })
      .first()
      .hover();
    assert.deepEqual(await lit(page, "source"), ["n * n"], stage);
  }
  await word(page, "lrec", "copy").hover();
  assert.match(await page.textContent("#expansion"), /let <x, y> = D t in u.*D = \\x\./);
});

test("a variable lights its uses, copies and erasures", async (t) => {
  const page = await open(t, square);
  await word(page, "source", "n").last().hover();
  assert.deepEqual(await lit(page, "source"), ["n", "n", "n"]);
  assert.deepEqual(await lit(page, "lrec"), ["n", "copy n as n1, n2 in", "n1", "n2"]);
  assert.match(await page.textContent("#about"), /2 uses in the source, 1 copy and 0 erasures/);
  await word(page, "source", "b").hover();
  assert.deepEqual(await lit(page, "lrec"), ["b", "erase b in"]);
  assert.equal(await word(page, "source", "b").getAttribute("data-badge"), "erase");
});

test("in code that has no names, a binder marks what its uses went into", async (t) => {
  const page = await open(t, square);
  await showAll(page);
  await word(page, "source", "n").first().hover();
  for (const stage of ["machine", "llvm", "asm"])
    assert.match((await pane(page, stage).locator(".around").allTextContents()).join(), /mul/);
});

for (const [name, text, type, copy] of [
  ["strict.pcf", "fun y -> let x = print y in x + x", "nat", /copy x as/],
  ["double.rec", "f(x) = x + x\nf(2)", "int", /copy x as/],
  ["tuple.lrec", "let <x, y, z> = <1, 2, 3> in copy x as a, b in <a, b, y, z>;", "N", /copy x as/],
])
  test(`the variables of ${name} are linked`, async (t) => {
    const page = await open(t, write(name, text));
    await word(page, "source", "x").first().hover();
    assert.match(await page.textContent("#about"), new RegExp(`^x : ${type}`));
    assert.match((await lit(page, "lrec")).join(), copy);
  });

test("a left operand is told from the term that starts with it", async (t) => {
  const file = write("sumsq.pcf", "let rec sumsq n = ifz n then 0 else n * n + sumsq (n - 1)");
  const page = await open(t, file, "--disable-pass=recurrences");
  await showAll(page);
  await word(page, "source", "*").hover();
  for (const stage of ["machine", "llvm", "asm"]) {
    assert.match((await lit(page, stage)).join(), /mul/, stage);
    assert.doesNotMatch((await lit(page, stage)).join(), /pcf_add/, stage);
  }
});

test("a term of a solved recurrence marks the solution", async (t) => {
  const text = "let rec power b e = ifz e then 1 else b * power b (e - 1)";
  const page = await open(t, write("power.pcf", text));
  await showAll(page);
  await word(page, "source", "*").hover();
  for (const stage of ["lrec-opt", "machine", "llvm", "asm"])
    assert.match(
      (await pane(page, stage).locator(".around").allTextContents()).join(),
      /pow/,
      stage,
    );
});

test("a copy or an erasure lights its expansion, and N goes to the next lit place", async (t) => {
  const filler = "let a = 1\n".repeat(60);
  const text = `let f n b =\n${"let a = 1 in\n".repeat(60)}n * n\n${filler}f 2 3`;
  const page = await open(t, write("far.pcf", text));
  await page.click("button[data-stage=lrec-pure]");
  await word(page, "lrec", "copy").click();
  assert.ok((await lit(page, "lrec-pure")).some((it) => /^let <n1, n2> = D\w* n in$/.test(it)));
  assert.ok(await isInSight(pane(page, "lrec-pure").locator(".lit", { hasText: /^D/ })));
  const [binder, use] = [word(page, "source", "n").first(), word(page, "source", "n").last()];
  await page.keyboard.press("n");
  assert.ok(await isInSight(use));
  await page.keyboard.press("n");
  assert.ok(await isInSight(binder));
  await word(page, "source", "b").click();
  assert.match((await lit(page, "lrec-pure")).join(), /rec <.*b/);
});

test("copies are counted for each type of a polymorphic definition", async (t) => {
  const page = await open(t, path.join(examples, "church.pcf"));
  const binder = pane(page, "source").locator("[data-label='7'] [data-badge]");
  await binder.hover();
  assert.match(await page.textContent("#about"), /2 uses .* 3 copies .* made at 3 types/);
  assert.equal(await binder.getAttribute("data-badge"), "copy");
});

test("a primitive differs from a function of the same name", async (t) => {
  const text = "let rec mul m n = ifz m then 0 else n + mul (m - 1) n";
  const page = await open(t, write("mul.pcf", text));
  await page.click("#optimiser-tab");
  await page.getByRole("button", { name: "recurrences" }).click();
  assert.match(await page.textContent("#purpose"), /Replaces a counting loop by arithmetic\.$/);
  const primitives = (rows) => page.locator(`#diff ${rows} .primitive`).allTextContents();
  assert.ok((await primitives(".added")).includes("mul"));
  assert.match((await page.locator("#diff .removed").allTextContents()).join(), /call mul/);
  assert.ok(!(await primitives(".removed")).includes("mul"));
});

test("each pass says what it does", async (t) => {
  for (const backend of ["direct", "stack"]) {
    const page = await open(t, path.join(examples, "primes.pcf"), `--backend=${backend}`);
    await page.click("#optimiser-tab");
    for (const button of await page.locator("#passes button").all()) {
      await button.dispatchEvent("click");
      assert.match(
        await page.textContent("#purpose"),
        /^[^|[]{20,}\.$/,
        await button.textContent(),
      );
    }
  }
});

test("the keyboard moves through the terms", async (t) => {
  const page = await open(t, square);
  await pane(page, "source").getByRole("group").focus();
  for (const key of ["Right", "Right", "Right", "Up"]) await page.keyboard.press(`Arrow${key}`);
  assert.deepEqual(await lit(page, "source"), ["n * n"]);
  await page.keyboard.press("Escape");
  assert.deepEqual(await lit(page, "lrec"), []);
  await page.focus("#stages-tab");
  await page.keyboard.press("ArrowRight");
  assert.ok(await page.isVisible("#optimiser"));
});

test("a pass shows its diff, and a remark stands under its line", async (t) => {
  const file = write(
    "plus.pcf",
    "let one = 1\nlet rec plus m n = ifz m then n else succ (plus (pred m) n)\n",
  );
  const page = await open(t, file);
  await page.click("#optimiser-tab");
  await page.getByRole("button", { name: "recurrences" }).click();
  assert.match((await page.locator("#diff .removed").allTextContents()).join(), /call plus/);
  assert.match((await page.locator("#diff .added").allTextContents()).join(), /add|mul/);
  const said = pcfc(file, "--emit=machine", "--remarks", "--error-format=json")
    .stderr.trim()
    .split("\n")
    .map(JSON.parse);
  assert.deepEqual(
    await page.locator(".remark").allTextContents(),
    said.map(({ message }) => message.replaceAll("`", "")),
  );
  assert.equal(
    await page.locator(".line:has(+ .remark)").getAttribute("data-label"),
    String(said[0].line),
  );
});

test("a user's text stays text", async (t) => {
  const markup = "</script><img src=x onerror=alert(1)><!-- &amp; {{data}} \u2028";
  const text = `-- ${markup}\nprint "${markup}" 1\n`;
  const name = "<b>&lt;{{script}}\"'.pcf";
  const page = await open(t, write(name, text));
  await showAll(page);
  assert.equal(await page.title(), `${name} · pcfc`);
  assert.equal(await textOf(page, "source"), text);
  for (const view of ["optimiser", "machine"]) await page.click(`#${view}-tab`);
  await page.click("#last");
  assert.equal(await page.textContent("#output"), pcfc("run", name).stdout);
  assert.equal(await page.locator("img, h1 *").count(), 0);
});

test("a stage that is too large is left out with a note", async (t) => {
  const page = await open(
    t,
    write("large.pcf", `let p x = (x, x)\n(fun x -> 1) ${"(p ".repeat(40)}1${")".repeat(40)}`),
  );
  await showAll(page);
  assert.match(await pane(page, "lrec-pure").textContent(), /left out: .*page's limit of 50,000/);
  assert.match(await textOf(page, "machine"), /^print/m);
  const long = await open(t, write("long.pcf", `1 -- ${"x".repeat(200_000)}`));
  assert.match(await pane(long, "source").textContent(), /left out: .*200,000 bytes/);
  await word(long, "lrec", "1").hover();
  await long.click("#optimiser-tab");
});

test("the theme follows the system, and its button", async (t) => {
  const page = await open(t, square);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.getByRole("button", { name: "Light" }).click();
  assert.equal(await background(), light);
});

test("every example gives a small page, the same wherever it is made", async (t) => {
  for (const { name, text, flags, args } of allExamples().filter(hasPage)) {
    const options = [...flags, "--args", args.join(" ")];
    const page = await open(t, path.join(examples, name), ...options);
    await page
      .locator("#choices [aria-pressed=false]")
      .evaluateAll((all) => all.forEach((button) => button.click()));
    for (const view of ["optimiser", "machine", "explain"]) {
      assert.equal(await page.locator(".note").count(), 0, name);
      await page.locator(`#${view}-tab`).dispatchEvent("click");
    }
    await page.close();
    const bytes = fs.readFileSync(path.join(folder, "page.html"));
    assert.ok(bytes.length < 1e6, `${name} has ${bytes.length} bytes`);
    assert.ok(
      pcfc(write(path.basename(name), text), "--emit=html", ...options).stdout === bytes.toString(),
      name,
    );
  }
});

test("a rejected program or wrong arguments give the usual error, and no page", () => {
  const refused = pcfc(write("bad.pcf", "1 + true"), "--emit=html", "-o", "bad.html");
  assert.deepEqual([refused.status, refused.stderr], [1, pcfc("check", "bad.pcf").stderr]);
  assert.equal(pcfc(square, "--emit=html", "--args", "1 2", "-o", "bad.html").status, 2);
  assert.equal(pcfc(write("a.lam", "\\x. x"), "--emit=html", "-o", "bad.html").status, 2);
  assert.ok(!fs.existsSync(path.join(folder, "bad.html")));
});

test("the held term stays in view, and the arrows start from it", async (t) => {
  const lines = Array.from({ length: 80 }, (_, n) => `let f${n} x = x + ${n + 100}`);
  const page = await open(t, write("long.pcf", `${lines.join("\n")}\nf70 1`));
  await word(page, "source", "170").click();
  for (const control of ["#larger", "#larger", "button[data-stage=lrec-pure]", "#stages-tab"]) {
    if (control === "#stages-tab") await page.click("#machine-tab");
    await page.click(control);
    for (const stage of ["source", "lrec"])
      assert.ok(await isInSight(pane(page, stage).locator(".lit")), `${control}: ${stage}`);
  }
  await page.click("button[data-stage=source]");
  await page.keyboard.press("ArrowUp");
  assert.deepEqual(await lit(page, "lrec"), ["add x 170"]);
});

test("the stack back end shows only what made its code", async (t) => {
  const page = await open(t, square, "--backend=stack");
  const titles = await page.locator("#choices button").allTextContents();
  assert.deepEqual(titles.slice(1, 4), ["L_rec", "Pure L_rec", "Stack code"]);
  await page.click("#optimiser-tab");
  assert.equal(await page.locator(".remark").count(), 0);
});
