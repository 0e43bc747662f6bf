// Uses the built page in headless Chromium.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import type { Page } from "playwright-core";

import { serve } from "../tools/server";
import { launch } from "./browser";

const server = await serve(0);
const browser = await launch();

/** Runs a test in a browser that has stored nothing. The page may raise no error, and fetch only its own files. */
async function scenario(name: string, run: (page: Page) => Promise<void>): Promise<void> {
  await test(name, async () => {
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()) || faults.push(request.url()));
    await page.goto(server.url);
    await settled(page);
    await run(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/** The text of the pane, once it is about the current program. */
function settled(page: Page): Promise<string> {
  return page.locator('#pane[aria-busy="false"]').innerText();
}

async function write(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await page.locator('#pane[aria-busy="true"]').waitFor({ state: "attached", timeout: 1000 }).catch(() => {});
}

async function source(page: Page): Promise<string> {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

await scenario("an error appears as it is typed, and its fix mends it", async (page) => {
  await write(page, "module Stuck where\nsize = ");
  await page.keyboard.type('lenght "abc"');
  await page.getByText("the variable lenght is not in scope").first().waitFor();
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "lenght");
  await settled(page);
  await page.locator(".fix").first().press("Enter");
  await page.getByText("No errors").waitFor();
  assert.equal(await source(page), 'module Stuck where\nsize = length "abc"');
});

await scenario("completion adds an import, and the cursor shows a type", async (page) => {
  await write(page, "module Stuck where\nloud = map ");
  await page.keyboard.type("toUppe");
  await page.locator(".cm-tooltip-autocomplete li", { hasText: /toUpper.*from Data\.Char/ }).first().click();
  assert.match(await source(page), /import Data\.Char \(toUpper\)[^]*loud = map toUpper$/);
  await page.locator("#at-cursor", { hasText: "toUpper :: Char -> Char" }).waitFor();
});

await scenario("a type is reduced step by step", async (page) => {
  await page.selectOption("#example", "A reduction");
  await page.fill("#type", "Plus (S Z) Z");
  assert.match(await settled(page), /^'S 'Z\n/);
  assert.deepEqual(await page.locator(".rule").allInnerTexts(), ["TopS", "TopS"]);
});

await scenario("each example shows what its title says", async (page) => {
  const expected = {
    "A GADT": /Lint has passed this System FC/,
    "A proof that GHC gives up on": /No errors/,
    "A missing case": /incomplete-patterns/,
    "An entailment problem": /^proved\n/,
    "A stuck family": /stuck-family/,
  };
  for (const [title, pattern] of Object.entries(expected)) {
    await page.selectOption("#example", title);
    assert.match(await settled(page), pattern);
  }
});

await scenario("a link holds every module, and its text stays text", async (page) => {
  const markup = '<img src=x onerror="document.title=1">';
  await write(page, `module Stuck where\nimport Other\nbad :: ${JSON.stringify(markup)}\nbad = other`);
  await page.fill("#new-name", "Other");
  await page.keyboard.press("Enter");
  await write(page, "module Other where\nother = True");
  await page.click("#share");
  await page.waitForURL(/#v1=/);

  const visitor = await browser.newPage();
  await visitor.goto(page.url());
  assert.match(await settled(visitor), /<img src=x/);
  assert.equal(await source(visitor), "module Other where\nother = True");
  assert.equal(await visitor.locator("main img[onerror]").count(), 0);
  await visitor.goto(page.url().slice(0, -20));
  await visitor.getByText("This link is damaged").waitFor();
  await visitor.close();
});

await scenario("a draft survives a reload, and an example does not destroy it", async (page) => {
  await write(page, "module Stuck where\nmine = ()");
  await page.reload();
  await settled(page);
  await page.selectOption("#example", "A GADT");
  await page.selectOption("#example", "My earlier program");
  assert.equal(await source(page), "module Stuck where\nmine = ()");
});

await scenario("it recovers from a program that runs out of fuel", async (page) => {
  const family = "type family Grow a where Grow a = Grow [a]";
  await write(page, `{-# LANGUAGE UndecidableInstances #-}\nmodule Stuck where\n${family}\nx :: Grow Int\nx = ()`);
  assert.match(await settled(page), /fuel/);
  await write(page, "module Stuck where\nx = ()");
  await page.getByText("No errors").waitFor();
});

await scenario("it starts a new checker after a crash", async (page) => {
  await write(page, `module Stuck where\nx = ${"(".repeat(20_000)}()${")".repeat(20_000)}`);
  await page.getByText("The checker stopped").waitFor();
  await write(page, "module Stuck where\nx = ()");
  await page.getByText("No errors").waitFor();
});

await scenario("at a phone's width nothing is off the page", async (page) => {
  await page.setViewportSize({ width: 390, height: 800 });
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 390);
  await page.getByRole("tab", { name: "Problems" }).press("ArrowRight");
  assert.match(await settled(page), /Types are shown once/);
});

await test("the site is under 4 MB compressed", () => {
  const sizes = readdirSync("site").map((name) => gzipSync(readFileSync(`site/${name}`)).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 4e6);
});

await browser.close();
await server.stop();
