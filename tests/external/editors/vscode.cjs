// Uses a VS Code workbench as a person would. Prints what it saw as JSON.
// Arguments: a scenario, the workbench's address, the workspace folder and a path for a screenshot.
const fs = require("node:fs");
const { chromium } = require("playwright-core");
const workbench = require("./workbench.cjs");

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
  const { keys, line, command, goTo, texts, colour, open, settled } = workbench(page);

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
  seen.colours = { comment: await colour(/The.mean/), hidden: await colour("displayln"), defined: await colour(/^average$/), plain: await colour(/^\s*total$/) };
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

  await open("guide.scrbl");
  await line("racket").waitFor();
  seen.prose = await settled(async () => [await colour(/Plain.words/), await colour(/in.braces/)]);
  seen.entries = await settled(() => texts(".outline-element .label-name"));
  await page.screenshot({ path: screenshot.replace(".png", "-scribble.png") });

  await open("script");
  await page.locator(".squiggly-error").first().waitFor();

  await command("New Untitled Text File");
  await page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
  await page.locator(".squiggly-error").first().waitFor({ state: "detached" });
  await keys.type("#lang racket\n1/0 ", { delay: 30 });
  await page.locator(".squiggly-error").first().waitFor();
  return seen;
}

async function names(page) {
  const seen = {};
  const { keys, line, palette, command, goTo, texts, text, colour, open, settled } = workbench(page);
  await page.goto(`${address}?folder=${folder}`);
  await open("user.rkt");
  await page.getByText("lispread: installed").waitFor();
  await goTo(5, 22);
  await keys.press("ArrowRight");
  await page.locator("[class*=wordHighlight]").nth(2).waitFor({ state: "attached" });
  seen.colours = await settled(async () => new Set([await colour(/^car$/), await colour(/^\s*side$/), await colour(/^define$/)]).size);
  await command("Trigger Parameter Hints");
  [seen.parameter] = await texts(".parameter-hints-widget .parameter.active");
  await keys.press("Escape");
  await keys.press("Shift+Alt+ArrowRight");
  await keys.press("Shift+Alt+ArrowRight");
  await page.getByText("(14 selected)").waitFor();
  await goTo(5, 18);
  await command("Show or Focus Hover");
  await page.locator(".monaco-hover", { hasText: /Of.a.rectangle/ }).waitFor();
  await keys.press("Escape");
  await keys.press("Shift+F12");
  await page.locator(".peekview-title", { hasText: "(5)" }).waitFor();
  await keys.press("Escape");
  await keys.press("F12");
  await page.getByText("Ln 5, Col 10").waitFor();
  await keys.press("F2");
  await page.locator(".rename-box input").first().fill("surface");
  await keys.press("Enter");
  await line(/provide.surface/).waitFor();
  await palette("#report", "report");
  await line(/surface.side/).waitFor();

  await open("user.rkt");
  await goTo(3, 1);
  await keys.type("(repo", { delay: 30 });
  await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "report" }).waitFor();
  await keys.press("Tab");
  await line(/^\(report\)$/).waitFor();
  await keys.press("Control+Shift+\\");
  await page.getByText("Ln 3, Col 1").waitFor();
  await goTo(3, 4);
  await keys.press("Control+Shift+\\");
  await page.getByText("Ln 3, Col 8").waitFor();

  await open("flat.rkt");
  await line(/^\(list/).waitFor();
  await goTo(5, 3);
  await keys.press("Tab");
  await line(/^\s\s\(define.size/).waitFor();
  await command("Reindent Lines");
  seen.reindented = await settled(text);
  await open("flatter.rkt");
  await command("Format Document");
  seen.formatted = await settled(text);
  await command("lispread: Show Log");
  await page.locator(".panel .view-line", { hasText: /textDocument|Received/ }).first().waitFor();
  return seen;
}

async function typing(page) {
  const seen = {};
  const { keys, line, command, goTo, text, colour, open, settled } = workbench(page);
  await page.goto(`${address}?folder=${folder}`);
  for (const [name, typed] of Object.entries(JSON.parse(fs.readFileSync(`${folder}/typed.json`)))) {
    await open(name);
    await page.getByText("lispread: installed").waitFor();
    await goTo(4, 1);
    await keys.type(typed, { delay: 30 });
    await line(/^\s\s\S/).waitFor(); // a busy machine may not have begun to indent
    await page.locator(".squiggly-error").first().waitFor({ state: "detached" });
    seen[name] = await settled(text);
    await page.screenshot({ path: screenshot.replace(".png", `-${name.split(".")[1]}.png`) });
  }

  await open("user.rkt");
  const colours = () => settled(async () => [await colour(/^car$/), await colour(/^\s*side$/)]);
  const before = await colours();
  await goTo(2, 1);
  await keys.type('"');
  await keys.press("Delete");
  await page.locator(".squiggly-error").first().waitFor();
  seen.keepsColours = JSON.stringify(await colours()) === JSON.stringify(before);
  await command("Format Document");
  await page.locator(".notification-list-item-message", { hasText: "left alone" }).waitFor();

  await command("File: Revert File");
  await settled(text);
  await goTo(3, 1);
  await keys.type("#|");
  await line(/^#\|\|#$/).waitFor();
  await keys.type(" a |# b", { delay: 30 });
  await line(/^#\|.a.\|#.b$/).waitFor();

  await command("File: Revert File");
  await settled(text);
  await goTo(3, 1);
  await page.evaluate(() => navigator.clipboard.writeText("(when a\n        b)"));
  await keys.press("Control+V");
  await line(/^\s\sb\)$/).waitFor();
  return seen;
}

// Each case starts from a file of its own, with the cursors at its marks.
async function editing(page) {
  const seen = {};
  const { keys, goTo, text, open, settled } = workbench(page);
  await page.goto(`${address}?folder=${folder}`);
  for (const [name, { line, column, presses }] of Object.entries(JSON.parse(fs.readFileSync(`${folder}/cases.json`)))) {
    await open(name);
    await page.getByText("lispread: installed").waitFor();
    await goTo(line, column);
    for (const press of presses) {
      if (press.startsWith("paste:")) {
        await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), press.slice(6));
        await keys.press("Control+V");
      } else if (press === "<wait>") {
        await settled(text);
      } else {
        await (press.startsWith("<") ? keys.press(press.slice(1, -1)) : keys.type(press, { delay: 30 }));
      }
    }
    seen[name] = await settled(text);
  }
  return seen;
}

// Hover, signature, completion, callers and methods, in each dialect.
async function help(page) {
  const seen = {};
  const { keys, command, goTo, texts, open, line, suggested } = workbench(page);
  await page.goto(`${address}?folder=${folder}`);
  for (const [name, typed] of [["a.rkt", "hash-re"], ["a.lisp", "alexandria:flatt"], ["a.scm", "delete-dup"]]) {
    const shot = (what) => page.screenshot({ path: screenshot.replace(".png", `-${name.slice(2)}-${what}.png`) });
    await open(name);
    await page.getByText("lispread: installed").waitFor();
    await goTo(3, 1);
    await keys.type(`(${typed}`, { delay: 30 });
    const detail = await suggested();
    await shot("completion");
    await keys.press("Tab");
    await keys.type(" ");
    const [parameter] = await texts(".parameter-hints-widget.visible .parameter.active");
    await shot("signature");
    await keys.press("Escape");
    await goTo(3, typed.length);
    await command("Show or Focus Hover");
    const hover = (await texts(".monaco-hover:not(.hidden) .hover-contents")).join("\n");
    await shot("hover");
    await keys.press("Escape");
    seen[name] = { detail, parameter, hover };
  }
  await open("b.lisp");
  await goTo(1, 14);
  await command("Peek Call Hierarchy");
  await page.locator(".call-hierarchy .callhierarchy-element", { hasText: "caller" }).waitFor();
  await keys.press("Escape");
  await goTo(1, 14);
  await command("Go to Implementations");
  await page.getByText("Ln 2, Col 12").waitFor();
  await page.locator(".explorer-folders-view").getByText("lib.rkt", { exact: true }).click();
  await keys.press("F2");
  await page.locator(".explorer-folders-view input").fill("core.rkt");
  await keys.press("Enter");
  await page.getByRole("button", { name: "OK" }).click();
  await page.locator(".tab.active", { hasText: "core.rkt" }).waitFor();
  await page.locator(".tab.dirty", { hasText: "user.rkt" }).click();
  await line(/require."core.rkt"/).waitFor();
  return seen;
}

async function bundled(page) {
  await openBrokenFile(page);
  await page.getByText("lispread: bundled").waitFor();
  return { ran: fs.existsSync(`${folder}/ran`) };
}

async function noPython(page) {
  await page.goto(`${address}?folder=${folder}`);
  await workbench(page).open("average.rkt");
  return { said: await workbench(page).texts(".notification-list-item-message") };
}

(async () => {
  const browser = await chromium.launch({
    executablePath: "/usr/bin/chromium",
    chromiumSandbox: process.getuid() !== 0, // it cannot start for root
  });
  const page = await browser.newPage({ viewport: { width: 1100, height: 620 }, permissions: ["clipboard-read", "clipboard-write"] });
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 45) * 1000);
  await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  try {
    console.log(JSON.stringify(await { use, distrust, names, typing, editing, help, bundled, noPython }[scenario](page)));
  } catch (error) {
    await page.screenshot({ path: screenshot.replace(".png", "-failed.png") });
    throw error;
  } finally {
    await browser.close();
  }
})();
