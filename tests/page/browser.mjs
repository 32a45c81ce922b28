// Makes pages with the pcfc that $PCFC names, and opens them in headless Chromium. A test fails if
// its page writes to the console, opens a dialog, or asks for any other file.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const examples = path.resolve("../../pcf-examples");
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "page-"));

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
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

export function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return name;
}

export async function open(test, file, ...options) {
  const made = pcfc(file, "--emit=html", "-o", "page.html", ...options);
  assert.equal(made.status, 0, made.stderr);
  const address = pathToFileURL(path.join(folder, "page.html")).href;
  const page = await browser.newPage();
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.stack));
  page.on("dialog", (dialog) => noise.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === address || noise.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(noise, []);
  });
  await page.goto(address);
  return page;
}
