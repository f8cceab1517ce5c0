// Uses a VS Code workbench as a person would. Prints what it saw as JSON.
// Arguments: a scenario, the workbench's address, the workspace folder and a path for a screenshot.
const fs = require("node:fs");
const { chromium } = require("playwright-core");

const [scenario, address, folder, screenshot] = process.argv.slice(2);

async function openBrokenFile(page) {
  await page.goto(`${address}?folder=${folder}`);
  await page.locator(".explorer-folders-view").getByText("average.rkt").dblclick();
  await page.locator(".squiggly-error").first().waitFor();
}

// The workspace's own programs leave a file named `ran`.
async function distrust(page) {
  await openBrokenFile(page);
  const ranUntrusted = fs.existsSync(`${folder}/ran`);
  await page.screenshot({ path: screenshot });
  await page.locator(".statusbar").getByText("Restricted Mode").click();
  await page.getByRole("button", { name: /^Trust\b/ }).first().click();
  for (let tries = 0; tries < 200 && !fs.existsSync(`${folder}/ran`); tries++) {
    await page.waitForTimeout(200);
  }
  return { ranUntrusted, ranTrusted: fs.existsSync(`${folder}/ran`) };
}

async function use(page) {
  const seen = {};
  const keys = page.keyboard;
  const line = (text) => page.locator(".editor-instance .view-line", { hasText: text }).first();
  const palette = async (typed, wanted) => {
    await keys.press("F1");
    await page.locator(".quick-input-box input").fill(typed);
    await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: wanted }).waitFor();
    await keys.press("Enter");
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  };
  const command = (name) => palette(`>${name}`, name);
  const goTo = (row, column) => palette(`:${row}:${column}`, `line ${row}`);
  const texts = async (selector) => {
    await page.locator(selector).first().waitFor();
    return (await page.locator(selector).allInnerTexts()).map((text) => text.replaceAll("\u00a0", " "));
  };
  const colour = (text) =>
    page.locator(".editor-instance .view-line span span", { hasText: text }).first()
      .evaluate((span) => getComputedStyle(span).color);

  await openBrokenFile(page);
  await keys.press("Control+Shift+M");
  seen.problems = await texts(".markers-panel .marker-message-line");

  await page.locator(".pane-header", { hasText: "Outline" }).click();
  seen.outline = await texts(".outline-element .label-name");

  await line("zero?").click();
  await keys.press("End");
  await keys.press("Control+.");
  seen.fixes = await texts(".action-widget .monaco-list-row.action .title");
  // Only the server knows that `#;` hides a datum, and which name is being defined.
  seen.colours = { comment: await colour(/The.mean/), hidden: await colour("displayln"), defined: await colour(/^average$/), plain: await colour("apply") };
  await page.screenshot({ path: screenshot });
  await keys.press("Enter");
  await page.locator(".squiggly-error").first().waitFor({ state: "detached" });
  await line(/\(if.\(zero\?.count\)$/).waitFor();

  await goTo(12, 18);
  await page.locator(".bracket-match").first().waitFor();
  await keys.press("Control+Shift+\\");
  await page.getByText("Ln 12, Col 33").waitFor();

  await goTo(15, 12);
  await command("lispread: Slurp Forward");
  await line(/^\(average.'\(1.2.3\)\)$/).waitFor();
  await goTo(15, 14);
  await keys.press("Enter");
  await line(/^\s{11}2.3\)\)$/).waitFor();

  await goTo(2, 1);
  await page.locator(".view-overlays [class*=TextEditorDecorationType]").nth(1).waitFor();
  await keys.press("Control+Shift+[");
  await line(/not.be.empty/).waitFor({ state: "detached" });
  seen.lines = await texts(".editor-instance .view-line");

  // Untitled buffers take the default language, which the settings make Racket.
  await command("New Untitled Text File");
  await page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
  await keys.type("1/0 ");
  await page.locator(".squiggly-error").first().waitFor();
  return seen;
}

(async () => {
  const browser = await chromium.launch({
    executablePath: "/usr/bin/chromium",
    chromiumSandbox: process.getuid() !== 0, // it cannot start for root
  });
  const page = await browser.newPage({ viewport: { width: 1100, height: 620 } });
  page.setDefaultTimeout(45000);
  await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  try {
    console.log(JSON.stringify(await { use, distrust }[scenario](page)));
  } catch (error) {
    await page.screenshot({ path: screenshot.replace(".png", "-failed.png") });
    throw error;
  } finally {
    await browser.close();
  }
})();
