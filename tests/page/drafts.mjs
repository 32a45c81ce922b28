// The playground must never lose what has been typed.
import assert from "node:assert/strict";
import { test } from "node:test";
import { newProfile, visit } from "./browser.mjs";
import {
  address,
  append,
  linkTo,
  openFile,
  openWith,
  run,
  save,
  textIn,
  travel,
} from "./workbench.mjs";

async function openAndWait(page, name, text) {
  await openFile(page, name, text);
  await page.waitForURL((url) => url.hash.includes(`name=${name.split(".")[0]}`));
}

test("Back through the views leaves the edits", async (t) => {
  const page = await openWith(t, { text: "1" });
  for (const tab of ["#stages-tab", "#editor-tab"]) await page.click(tab);
  await append(page, " + 2");
  await travel(page);
  await page.click("#editor-tab");
  assert.equal(await textIn(page), "1 + 2");
});

test("Undo does nothing after a link or a reload", async (t) => {
  const page = await openWith(t, { text: "1" });
  await page.keyboard.press("Control+z");
  await append(page, "2");
  await page.reload();
  await page.focus(".cm-content");
  await page.keyboard.press("Control+z");
  assert.equal(await textIn(page), "12");
  await page.waitForURL(/text=12/);
});

test("the draft is offered in a new tab, and when the link is followed again", async (t) => {
  const profile = await newProfile(t);
  const exercise = { text: "let double n = " };
  const first = await openWith(t, exercise, profile);
  assert.ok(await first.isHidden("#offer"));
  await append(first, "n + n");
  await first.waitForURL(/%2B/);
  await first.evaluate((link) => (location.href = link), linkTo(exercise));
  await first.locator("#offer").waitFor();
  await first.close();
  for (const link of [linkTo(exercise), address]) {
    const page = await visit(t, link, profile);
    await page.click("#accept");
    assert.equal(await textIn(page), "let double n = n + n");
  }
});

test("two tabs on one draft keep both texts", async (t) => {
  const profile = await newProfile(t);
  const first = await openWith(t, { text: "1" }, profile);
  await append(first, "2");
  const second = await openWith(t, { text: "1" }, profile);
  await second.click("#accept");
  await append(second, "3");
  await first.waitForFunction(() => Object.values(localStorage).join().includes('"123"'));
  await append(first, "4");
  await first.focus("#drafts");
  await first.selectOption("#drafts", { index: 1 });
  assert.equal(await textIn(first), "123");
});

test("typing over an answer sets it aside, and only Delete draft removes it", async (t) => {
  const page = await openWith(t, { text: "" });
  await append(page, "let precious = 1");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("2");
  await page.click("#discard");
  await page.reload();
  assert.equal(await page.locator("#drafts option").count(), 2);
  await page.selectOption("#drafts", { index: 1 });
  assert.equal(await textIn(page), "let precious = 1");
});

test("Save writes the options that Open reads", async (t) => {
  const test = "-- flags: --total\n-- args: 1\n-- expect: 0\nfun n -> n - 50";
  const page = await openWith(t, { text: test, arguments: "5", strategy: "need" });
  await page.check("[name=integers]");
  const { text } = await save(page);
  assert.equal(text, test.replace("\n", " --strategy=need --integers\n-- args: 5\n"));
  const other = await visit(t, address);
  await openAndWait(other, "answer.pcf", text);
  assert.equal(await run(other), "-45\n");
  assert.equal((await save(other)).text, text);
});

test("each text keeps its own name, also after a reload", async (t) => {
  const page = await visit(t, address);
  await openAndWait(page, "first.pcf", "1");
  await openAndWait(page, "second.rec", "2");
  await travel(page);
  assert.deepEqual(await save(page), { name: "first.pcf", text: "1" });
  await page.reload();
  assert.deepEqual(await save(page), { name: "first.pcf", text: "1" });
});

test("an example waits for Enter, and is undone whole", async (t) => {
  const page = await openWith(t, { text: "1 - 2", language: "rec" });
  await page.focus("#examples");
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  assert.equal(await textIn(page), "1 - 2");
  await page.keyboard.press("Enter");
  const example = await textIn(page);
  assert.notEqual(example, "1 - 2");
  await page.keyboard.press("Control+z");
  assert.equal(await run(page), "-1\n");
  await page.keyboard.press("Control+y");
  assert.equal(await textIn(page), example);
});

test("a text that is too long has no link, and still outlasts a reload", async (t) => {
  const page = await openWith(t, { text: "1" });
  await openAndWait(page, "long.pcf", `${"-- éééééééééé\n".repeat(10_000)}42`);
  await page.click("#share");
  assert.match(await page.textContent("#notice"), /too long for a link/);
  assert.doesNotMatch(page.url(), /text=/);
  await page.reload();
  assert.equal(await run(page), "42\n");
});

for (const seed of [1, 2])
  test(`random walk ${seed} leaves no typed text out of reach`, async (t) => {
    let state = seed;
    const below = (count) => (state = (state * 48271) % 0x7fffffff) % count;
    const pick = (choices) => choices[below(choices.length)];
    const page = await openWith(t, { text: "0" });
    const inEditor = (act) => async () => {
      await page.click("#editor-tab");
      await act();
    };
    /** The words that have been typed and not undone. */
    const owed = new Set();
    const wordsIn = (text) => text.match(/w\d+w/g) ?? [];
    const wholeText = () => page.evaluate(() => address.fields.get("text"));
    let words = 0;
    const type = inEditor(async () => {
      await append(page, ` w${++words}w`);
      owed.add(`w${words}w`);
    });
    const edit = (key) =>
      inEditor(async () => {
        const [before, work] = [await wholeText(), await page.evaluate(() => address.subject)];
        await page.keyboard.press(key);
        const after = await wholeText();
        if (work !== (await page.evaluate(() => address.subject))) return;
        for (const word of wordsIn(before)) owed.delete(word);
        for (const word of wordsIn(after)) owed.add(word);
      });
    const moves = {
      type,
      typeMore: type,
      undo: edit("Control+z"),
      redo: edit("Control+y"),
      tab: () => page.click(`#${pick(["stages", "optimiser", "machine", "explain"])}-tab`),
      back: () => travel(page),
      forward: () => travel(page, 1),
      reload: () => page.reload(),
      link: () => page.evaluate((link) => (location.href = link), linkTo({ text: below(3) })),
      example: inEditor(() => page.selectOption("#examples", pick(["gcd.pcf", "factorial.pcf"]))),
      open: inEditor(() => openAndWait(page, `file${below(1e6)}.pcf`, "7")),
      option: inEditor(() => page.selectOption("[name=language]", pick(["pcf", "rec"]))),
      run: inEditor(() => page.click("#start")),
      draft: inEditor(async () => {
        if (await page.isVisible("#drafts")) await page.selectOption("#drafts", { index: 1 });
      }),
    };
    const path = [];
    for (let step = 0; step < 80; step++) {
      path.push(pick(Object.keys(moves)));
      await moves[path.at(-1)]();
    }

    // Only what the controls offer counts as within reach.
    await page.reload();
    await page.click("#editor-tab");
    const reached = wordsIn(await wholeText());
    const drafts = await page.$$eval("#drafts option", (all) => all.map((it) => it.value));
    for (const draft of drafts.slice(1)) {
      await page.selectOption("#drafts", draft);
      reached.push(...wordsIn(await wholeText()));
    }
    assert.ok(owed.size > 3);
    assert.deepEqual(
      [...owed].filter((word) => !reached.includes(word)),
      [],
      path.join(" "),
    );
  });
