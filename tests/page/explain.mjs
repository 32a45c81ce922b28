import assert from "node:assert/strict";
import { test } from "node:test";
import { open, pcfc, write } from "./browser.mjs";

const fact = write("fact.pcf", "let rec fé n = ifz n then 1 else n * fé (n - 1)");

async function openExplanation(t, title, ...words) {
  const page = await open(t, ...words);
  await page.click("#explain-tab");
  await page.locator("#kinds").getByText(title, { exact: true }).click();
  return page;
}

test("the steps are those of pcfc explain, with each redex marked", async (t) => {
  const { steps } = JSON.parse(pcfc("explain", "steps", fact, "2", "--format=json").stdout);
  const page = await openExplanation(t, "Steps", fact, "--args", "2");
  const texts = (selector) => page.locator(selector).allTextContents();
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await texts(".reduct > div"), [steps[0].term, steps[1].term]);
  await page.keyboard.press("End");
  assert.deepEqual(
    await texts(".reduct mark"),
    steps.slice(0, -1).map(({ term, redex }) => term.slice(...redex)),
  );
});

for (const [title, root] of [
  ["Evaluation", /⇓ 2/],
  ["Typing", /⊢ .* : nat -> nat/],
  ["Calls", /^fé 2 = 2/],
])
  test(`the tree of ${title} folds`, async (t) => {
    const page = await openExplanation(t, title, fact, "--args", "2");
    const top = page.locator("summary").first();
    assert.match(await top.textContent(), root);
    const part = page.locator("details > :not(summary)").first();
    await part.waitFor();
    await top.click();
    assert.ok(!(await part.isVisible()));
  });

test("it says where a run is cut, and what a language lacks", async (t) => {
  const endless = await openExplanation(t, "Steps", write("endless.pcf", "Y succ"));
  await endless.click("#last");
  assert.match(await endless.textContent(".reduct:last-child"), /The run is cut/);
  const page = await openExplanation(t, "Calls", write("one.lrec", "1;"));
  assert.match(await page.textContent(".note"), /has no `?explain calls/);
});

test("results are numbered, and calls written, as on the command line", async (t) => {
  const file = write("add.pcf", "let add (a : int) b = a + b\nadd 1 (-2)");
  const page = await openExplanation(t, "Typing", file, "--strategy=value");
  assert.deepEqual(await page.locator("#explanation h3").allTextContents(), ["add", "Result 1"]);
  await page.locator("#kinds").getByText("Calls").click();
  assert.equal(
    await page.textContent(".leaf"),
    pcfc("explain", "calls", file).stdout.split("\n")[0],
  );
  assert.match(await page.textContent("#kinds"), /Evaluation is by value\./);
});

test("the textbook's rules reach the page", async (t) => {
  const file = write("curried.pcf", "(fun x -> fun y -> x) 1 2");
  const page = await openExplanation(t, "Steps", file, "--rules=textbook");
  assert.equal(await page.textContent(".reduct > div"), "(fun x -> fun y -> x) 1 2");
});

test("a deep tree unfolds at once, stays legible, and says at its top that it is cut", async (t) => {
  const page = await openExplanation(t, "Calls", write("up.pcf", "let rec up n = 1 + up 0\nup 0"));
  await page.setViewportSize({ width: 390, height: 844 });
  assert.match(await page.textContent("#explanation > :nth-child(2)"), /The run is cut/);
  await page.getByText("Fold all", { exact: true }).click();
  assert.ok(await page.isHidden(".leaf"));
  await page.getByText("Unfold all").click();
  assert.ok(Number(await page.textContent(".leaf .level")) > 50);
  assert.ok((await page.locator(".leaf").boundingBox()).width > 200);
});
