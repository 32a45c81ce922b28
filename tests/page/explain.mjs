import assert from "node:assert/strict";
import { test } from "node:test";
import { open, pcfc, write } from "./browser.mjs";

const fact = write("fact.pcf", "let rec fé n = ifz n then 1 else n * fé (n - 1)");

async function openExplanation(t, title, ...words) {
  const page = await open(t, ...words);
  await page.click("#explain-tab");
  await page.locator("#kinds").getByText(title).click();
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
