// What the tests of the playground that $PLAYGROUND names share.
import assert from "node:assert/strict";
import path from "node:path";
import process from "node:process";
import { pathToFileURL, URLSearchParams } from "node:url";
import { download, folder, visit, write } from "./browser.mjs";

export const address = pathToFileURL(process.env.PLAYGROUND).href;
export const linkTo = (fields) => `${address}#editor&${new URLSearchParams(fields)}`;
export const openWith = (t, fields, profile) => visit(t, linkTo(fields), profile);
export const status = (page, text) =>
  page.locator("#status").getByText(text).waitFor({ timeout: 300_000 });

export async function run(page, ending = "Done.") {
  await page.locator("#start").click();
  await status(page, /Done|Failed/);
  const results = await page.locator("#results").textContent();
  assert.equal(await page.locator("#status").textContent(), ending, results);
  return results;
}

export const save = (page) => download(page, "#save");

export const openFile = (page, name, bytes) =>
  page.setInputFiles("#file", path.join(folder, write(name, bytes)));

/** Of a program that is short enough to be laid out whole. */
export const textIn = (page) =>
  page.$$eval(".cm-line", (lines) =>
    lines
      .map((line) => {
        const plain = line.cloneNode(true);
        for (const hint of plain.querySelectorAll(".hint")) hint.remove();
        return plain.textContent;
      })
      .join("\n"),
  );

export async function append(page, text) {
  await page.focus(".cm-content");
  await page.keyboard.press("Control+End");
  await page.keyboard.type(text);
}

/** Back, or Forward for 1. False if the history ends there. */
export const travel = (page, distance = -1) =>
  page.evaluate(
    (by) =>
      new Promise((resolve) => {
        if (!(by < 0 ? navigation.canGoBack : navigation.canGoForward)) return resolve(false);
        addEventListener("popstate", () => setTimeout(resolve, 0, true), { once: true });
        history.go(by);
      }),
    distance,
  );
