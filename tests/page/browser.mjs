// Makes pages with the pcfc that $PCFC names, and opens them in headless Chromium, or in Firefox
// if $BROWSER_TO_TEST says so. A test fails if its page writes to the console, opens a dialog, or
// asks for any other file.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

export const examples = path.resolve("../../pcf-examples");
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "page-"));

const find = (program) =>
  execFileSync("sh", ["-c", `command -v ${program}`], { encoding: "utf8" }).trim();
const isFirefox = process.env.BROWSER_TO_TEST === "firefox";
const downloads = fs.mkdtempSync(path.join(folder, "downloads-"));
const browser = isFirefox
  ? await firefox.launch({
      // This channel drives Mozilla's own build, through WebDriver BiDi.
      channel: "moz-firefox",
      executablePath: process.env.FIREFOX ?? find("firefox-esr"),
      firefoxUserPrefs: { "browser.download.folderList": 2, "browser.download.dir": downloads },
    })
  : await chromium.launch({
      executablePath: process.env.CHROMIUM ?? find("chromium"),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-sync",
      ],
    });
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

export function pcfc(...words) {
  return spawnSync(process.env.PCFC, words, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 900_000,
  });
}

/** Each example, with the options and the first arguments that its comments give. */
export function allExamples() {
  const names = fs
    .readdirSync(examples, { recursive: true })
    .filter((name) => !["", ".toml"].includes(path.extname(name)));
  assert.ok(names.length > 20);
  return names.map((name) => {
    const text = fs.readFileSync(path.join(examples, name), "utf8");
    const words = (field) => text.match(`(?:^|\n)-- ${field}: (.*)`)?.[1].split(" ") ?? [];
    return { name, text, flags: words("flags"), args: words("args") };
  });
}

export const hasPage = ({ name }) => /\.(pcf|lrec|rec)$/.test(name);

/** Whether all of an element is on the screen, and none of it is scrolled out of its pane. */
export function isInSight(locator) {
  return locator.evaluate(
    (element) =>
      new Promise((resolve) => {
        const decide = ([seen]) => resolve(seen.isIntersecting && seen.intersectionRatio > 0.95);
        new IntersectionObserver(decide).observe(element);
      }),
  );
}

/** The file that a click on `button` downloads. It must not be empty. */
export async function download(page, button) {
  if (!isFirefox) {
    const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
    return { name: file.suggestedFilename(), text: fs.readFileSync(await file.path(), "utf8") };
  }
  // Playwright hears of no download in Firefox.
  await page.click(button);
  for (let tries = 0; tries < 600; tries++, await page.waitForTimeout(50)) {
    const [name, part] = fs.readdirSync(downloads);
    if (!name || part || name.endsWith(".part")) continue;
    const text = fs.readFileSync(path.join(downloads, name), "utf8");
    if (!text) continue;
    fs.rmSync(path.join(downloads, name));
    return { name, text };
  }
  assert.fail("nothing was downloaded");
}

export function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return name;
}

export async function open(test, file, ...options) {
  const made = pcfc(file, "--emit=html", "-o", "page.html", ...options);
  assert.equal(made.status, 0, made.stderr);
  return visit(test, pathToFileURL(path.join(folder, "page.html")).href);
}

/** A browser's profile, with a storage of its own, for pages that are meant to complain. */
export async function newProfile(test) {
  const profile = await browser.newContext();
  test.after(() => profile.close());
  return profile;
}

export async function visit(test, address, profile) {
  const page = await (profile ?? (await newProfile(test))).newPage();
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.stack));
  page.on("dialog", (dialog) => noise.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => {
    const [file] = request.url().split("#");
    if (!address.startsWith(file) && !/^(blob|data):/.test(file)) noise.push(file);
  });
  test.after(() => assert.deepEqual(noise, []));
  await page.goto(address);
  return page;
}
