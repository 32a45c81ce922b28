import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { examples, isInSight, open, visit } from "./browser.mjs";

const openFactorial = (t) => open(t, path.join(examples, "factorial.pcf"), "--args", "3");
const goTo = (page, state) => page.goto(page.url().replace(/(#.*)?$/, state));

test("the address holds the view, the step, the size and the theme", async (t) => {
  const page = await openFactorial(t);
  const looks = (it) =>
    it.evaluate(() => {
      const { fontSize, color } = getComputedStyle(document.querySelector(".term"));
      const { value } = document.querySelector("#slider");
      return [fontSize, color, value, document.querySelector("#position").textContent];
    });
  await page.click("#machine-tab");
  const atFirst = await looks(page);
  for (const button of ["#larger", "#theme"]) await page.click(button);
  await page.locator("#slider").fill("600");
  await page.waitForURL(/step=600/);
  const moment = await looks(page);
  moment.forEach((it, index) => assert.notEqual(it, atFirst[index]));
  assert.deepEqual(await looks(await visit(t, page.url())), moment);
  await page.click("#stages-tab");
  await page.goBack();
  await page.getByText("Step 600 of").waitFor();
  assert.deepEqual(await looks(page), moment);
  await goTo(page, "#machine&step=-5&size=x&theme=constructor");
  await page.getByText("Step 1 of").waitFor();
  assert.deepEqual(await looks(page), atFirst);
});

test("a new address is not overwritten before the page has heard of it", async (t) => {
  const page = await openFactorial(t);
  await page.evaluate(() => {
    location.hash = "#machine&step=600";
    address.write();
  });
  await page.getByText("Step 600 of").waitFor({ timeout: 10_000 });
  assert.match(page.url(), /#machine&step=600/);
});

test("the keys go on working after a control is used", async (t) => {
  const page = await openFactorial(t);
  await page.click("button[data-stage=machine]");
  await page.keyboard.press("ArrowRight");
  assert.notEqual(await page.locator(".lit").count(), 0);
  await page.click("#larger");
  await page.keyboard.press("Escape");
  assert.equal(await page.locator(".lit").count(), 0);

  await page.click("#optimiser-tab");
  const pass = await page.textContent("#pass-title");
  await page.keyboard.press("ArrowUp");
  assert.notEqual(await page.textContent("#pass-title"), pass);

  await page.click("#machine-tab");
  await page.focus("#speed");
  for (const key of ["ArrowRight", "PageDown"]) await page.keyboard.press(key);
  assert.match(await page.textContent("#position"), /^Step 3 /);
  assert.equal(await page.inputValue("#speed"), "3");
  await page.click("#back");
  await page.keyboard.press("Space");
  assert.equal(await page.textContent("#play"), "Pause");
});

for (const [width, height, size] of [
  [1024, 768, 2],
  [1024, 768, 5],
  [1920, 1080, 0],
  [390, 844, 0],
])
  test(`all is in reach at ${width}x${height}, with text ${size} steps larger`, async (t) => {
    const page = await openFactorial(t);
    await page.setViewportSize({ width, height });
    await goTo(page, `#stages&panes=source.lrec.machine&step=600&size=${size}`);
    for (const [view, content] of [
      ["stages", "#panes .card:visible, #inspector"],
      ["optimiser", "#passes, #diff"],
      [
        "machine",
        width < 600 ? "#rule, #before" : ":is(#before, #after) > *, #output, [data-stage]",
      ],
    ]) {
      await page.click(`#${view}-tab`);
      const parts = page.locator(`${content}, header button, .bar > :is(button, input, select)`);
      for (const part of await parts.all())
        assert.ok(await isInSight(part), `${view}: ${await part.textContent()}`);
    }
    assert.ok((await page.locator("#output").boundingBox()).height > 90);
  });

test("Back leaves the size and the theme alone", async (t) => {
  const page = await openFactorial(t);
  await page.click("#machine-tab");
  for (const button of ["#larger", "#theme"]) await page.click(button);
  await page.waitForURL(/theme=dark/);
  await page.goBack();
  await page.waitForURL(/#stages.*size=1&theme=dark/);
  assert.equal(await page.textContent("#theme"), "Light");
});

test("the tabs' arrow keys stay below Safari's limit on changes of the history", async (t) => {
  const page = await openFactorial(t);
  const calls = await page.evaluate(() => {
    let count = 0;
    for (const name of ["pushState", "replaceState"]) {
      const change = history[name].bind(history);
      history[name] = (...words) => (count++, change(...words));
    }
    // All of these presses fall within one moment.
    const now = performance.now();
    performance.now = () => now;
    for (let press = 0; press < 123; press++)
      document
        .querySelector("[aria-selected=true]")
        .dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    delete performance.now;
    return count;
  });
  assert.ok(calls > 50 && calls < 100, String(calls));
  await page.waitForURL(/#explain/);
});
