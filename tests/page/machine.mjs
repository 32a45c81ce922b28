import assert from "node:assert/strict";
import { test } from "node:test";
import { open, pcfc, write } from "./browser.mjs";

const swap = write(
  "swap.lrec",
  "def swap = \\p. let <a, b> = p in <b, a>;\nlet <x, y> = swap <1, 2> in <x, S y>;",
);
const fact = write("fact.pcf", "let rec fact n = ifz n then 1 else n * fact (n - 1)");

async function openMachine(...words) {
  const page = await open(...words);
  await page.click("#machine-tab");
  return page;
}

/** Presses Forward to the end, and gives each step as a line of a trace would. */
function walk(page) {
  return page.evaluate(() => {
    const texts = (selector) =>
      [...document.querySelectorAll(selector)].map((it) => it.textContent);
    const forward = document.querySelector("#forward");
    for (const steps = []; ; forward.click()) {
      steps.push({
        rule: texts("#rule b")[0],
        term: texts("#after .term")[0],
        frames: texts("#after .frame"),
      });
      if (forward.ariaDisabled === "true") return steps;
    }
  });
}

for (const [file, strategy, ...words] of [
  [swap, "name"],
  [swap, "value"],
  [fact, "name", "2"],
  [fact, "need", "2"],
  [write("two.pcf", "fun a b -> (a + b, a)"), "name", "3", "4"],
  [write("print.pcf", 'let x = print "x = " (succ 1)\n(x, 0)'), "strict"],
  [write("pick.rec", "f(x, y) = x\nf(1, 2)"), "name"],
])
  test(`the steps of ${file} by ${strategy} are those of pcfc eval`, async (t) => {
    const run = pcfc(
      "eval",
      file,
      ...words,
      "--engine=machine",
      `--strategy=${strategy}`,
      "--trace",
    );
    const trace = run.stderr
      .trim()
      .split("\n")
      .map((line) => line.match(/^\d+ +(\S+) +(.*) \| (.*)$/));
    const page = await openMachine(t, file, `--strategy=${strategy}`, "--args", words.join(" "));
    const steps = await walk(page);
    assert.deepEqual(
      steps.map(({ rule }) => rule),
      trace.map(([, rule]) => rule),
    );
    // The trace has less room, and leaves more out.
    const whole = [...trace.keys()].filter((index) => !trace[index][0].includes("…"));
    assert.ok(whole.length > 0);
    for (const index of whole)
      assert.deepEqual(
        [steps[index].term, [...steps[index].frames, "[]"].join(" : ")],
        trace[index].slice(2),
      );
    assert.equal(await page.textContent("#output"), run.stdout);
  });

test("the redex is marked, with the frame that a value meets", async (t) => {
  const page = await openMachine(t, swap);
  const marked = () => page.locator("#before mark, #before .active").allTextContents();
  assert.equal(await page.textContent("#before .term"), "let <x, y> = swap <1, 2> in <x, S y>");
  assert.deepEqual(await marked(), ["swap <1, 2>"]);
  assert.deepEqual(await page.locator("#after .active").allTextContents(), ["LET(x, y, <x, S y>)"]);
  await page.locator("#slider").fill("3");
  assert.deepEqual(await marked(), ["swap", "<1, 2>"]);
  assert.equal(await page.getAttribute("#rules [aria-current=true]", "data-rule"), "abs");
  assert.equal(await page.textContent("#output"), "");
});

test("buttons, keys and the slider all move it", async (t) => {
  const page = await openMachine(t, swap);
  const isAt = async (step) =>
    assert.equal(await page.textContent("#position"), `Step ${step} of 6`);
  for (const [key, step] of [
    ["ArrowLeft", 1],
    ["ArrowRight", 2],
    ["End", 6],
    ["ArrowLeft", 5],
    ["Home", 1],
  ]) {
    await page.keyboard.press(key);
    await isAt(step);
  }
  await page.keyboard.press("Space");
  await page.getByText("Step 6 of 6").waitFor();
  assert.equal(await page.textContent("#play"), "Play");
  await page.click("#back");
  await isAt(5);
  await page.locator("#slider").fill("2");
  await page.keyboard.press("ArrowRight");
  await isAt(3);
});

test("an endless run is cut, and the page says where", async (t) => {
  const file = write("endless.pcf", "Y succ");
  assert.match(await (await openMachine(t, file)).textContent("#run"), /cut after 2,000 steps/);
  const page = await openMachine(t, file, "--fuel=7");
  assert.match(await page.textContent("#run"), /cut after 7 steps/);
  assert.equal((await walk(page)).length, 7);
});

test("the source shows the place, and the skips stop at calls, copies and output", async (t) => {
  const page = await openMachine(t, fact, "--args", "2");
  const marked = async (kind) =>
    (await page.locator(`[data-stage=source] .${kind}`).allTextContents()).join("");
  await page.keyboard.press("a");
  assert.equal(await page.textContent("#rule b"), "abs");
  assert.match(await page.textContent("#before .term"), /^\\n\./);
  await page.keyboard.press("c");
  assert.match(await page.textContent("#before .term"), /^let <n1, n2> = D n?/);
  assert.match(await marked("lit"), /^ifz n then/);
  while (!(await marked("around"))) await page.keyboard.press("ArrowRight");
  assert.match(await page.textContent("[data-stage=source] h2"), /encoding D/);
  await page.click("#over");
  assert.notEqual(await marked("lit"), "");
  await page.click("#next-output");
  assert.equal(await page.textContent("#output"), "2\n");
});

test("a name shows its definition", async (t) => {
  const page = await openMachine(t, write("double.pcf", "let double n = n * 2\ndouble 1"));
  await page.locator("#before .name").getByText("double").hover();
  assert.equal(await page.textContent("#definition"), "double : N -o N = \\n. mul n 2");
  await page.click("#next-call");
  await page.locator("#after .name").getByText("mul").hover();
  assert.match(await page.textContent("#definition"), /^mul = /);
});

test("it says which result is running, and its value so far", async (t) => {
  const page = await openMachine(t, write("parts.pcf", "succ 3\n(1 + 1, 2 * 2)"));
  const said = await page.evaluate(() => {
    const forward = document.querySelector("#forward");
    for (const all = new Set(); ; forward.click()) {
      all.add(document.querySelector("#progress").textContent.replace(" — □ is running", ""));
      if (forward.ariaDisabled === "true") return [...all];
    }
  });
  for (const it of [
    "1 of 2 is 4",
    "1 of 2 so far: S^2 □",
    "2 of 2 so far: (2, □",
    "2 of 2 is (2, 4)",
  ])
    assert.ok(said.includes(`Result ${it}`), said.join("\n"));
});

test("without arguments, the results before the last are run", async (t) => {
  const page = await openMachine(t, write("waits.pcf", "1 + 1\nfun n -> n + 1"));
  assert.match(await page.textContent("#run"), /needs arguments: its type is nat -> nat/);
  await page.click("#last");
  assert.equal(await page.textContent("#output"), "2\n");
});

test("it says why there are no steps", async (t) => {
  assert.match(await (await openMachine(t, fact)).textContent("#run"), /--args/);
  assert.match(
    await (await openMachine(t, write("7.pcf", "7"))).textContent("#run"),
    /0 steps\. 7/,
  );
});

const markedSource = async (page) =>
  (await page.locator("[data-stage=source] :is(.lit, .around)").allTextContents()).join("");

test("the mark returns to the term that resumes", async (t) => {
  const page = await openMachine(t, write("inc.pcf", "let inc n = n + 1\ninc 1 * inc 2"));
  await page.click("#last");
  assert.equal(await markedSource(page), "inc 1 * inc 2");
});

test("a strict program counts its results, and runs those that lack no argument", async (t) => {
  const page = await openMachine(t, write("three.pcf", "let x = print 1\nx\nx + 1\nx + 2"));
  assert.match(await page.textContent("#progress"), /^Result 1 of 3/);
  await page.click("#last");
  assert.equal(await page.textContent("#progress"), "Result 3 of 3 is 3");
  const lacking = await openMachine(t, write("two.pcf", "let x = print 1\nx + 1\nfun n -> n + x"));
  await lacking.click("#last");
  assert.equal(await lacking.textContent("#output"), "1\n2\n");
});

for (const strategy of ["name", "value"])
  test(`Next call stops once for each call by ${strategy}, and then says so`, async (t) => {
    const page = await openMachine(t, fact, "--args=3", `--strategy=${strategy}`, "--fuel=20000");
    let stops = 0;
    for (; (await page.textContent("#next-call")) === "Next call"; stops++)
      await page.keyboard.press("a");
    assert.equal(stops, 4);
    assert.equal(await page.textContent("#next-call"), "No more calls");
    const position = await page.textContent("#position");
    await page.keyboard.press("a");
    assert.equal(await page.textContent("#position"), position);
  });

test("the encoding of integers is explained", async (t) => {
  const page = await openMachine(t, write("minus.rec", "1 - 2"));
  assert.match(await page.textContent("#run"), /writes the integers 0, -1, 1/);
  assert.doesNotMatch(await (await openMachine(t, swap)).textContent("#run"), /integers/);
});
