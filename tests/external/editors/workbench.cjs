// What a person can do and see in a VS Code workbench.
module.exports = function workbench(page) {
  const keys = page.keyboard;
  const plain = (text) => text.replaceAll("\u00a0", " ");
  const line = (text) => page.locator(".editor-instance .view-line", { hasText: text }).first();

  async function palette(typed, wanted) {
    await keys.press("F1");
    await page.locator(".quick-input-box input").fill(typed);
    await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: wanted }).waitFor();
    await keys.press("Enter");
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  }

  async function texts(selector) {
    await page.locator(selector).first().waitFor();
    return (await page.locator(selector).allInnerTexts()).map(plain);
  }

  /** The whole text, which must fit the window. */
  async function text() {
    const rows = await page.locator(".editor-instance .view-line").evaluateAll((all) => all.map((row) => [parseInt(row.style.top), row.textContent]));
    return plain(rows.sort((a, b) => a[0] - b[0]).map((row) => row[1]).join("\n"));
  }

  /** What `look` gives once that stays the same. */
  async function settled(look) {
    let [last, same] = [undefined, 0];
    while (same < 8) {
      await page.waitForTimeout(150);
      const now = JSON.stringify(await look());
      [last, same] = [now, now === last ? same + 1 : 0];
    }
    return JSON.parse(last);
  }

  /** The detail of the chosen suggestion. Keys that come before the server is ready open no list. */
  async function suggested() {
    const detail = page.locator(".suggest-widget.visible .monaco-list-row.focused .details-label:not(:empty)");
    for (let tries = 0; tries < 8; tries++) {
      try {
        return plain(await detail.innerText({ timeout: 5000 }));
      } catch {
        await keys.press("Escape");
        await keys.press("Control+Space");
      }
    }
    throw new Error("no suggestion has a detail");
  }

  return {
    keys,
    suggested,
    line,
    palette,
    texts,
    text,
    settled,
    command: (name) => palette(`>${name}`, name),
    goTo: (row, column) => palette(`:${row}:${column}`, `line ${row}`),
    colour: (word) => page.locator(".editor-instance .view-line span span", { hasText: word }).first().evaluate((span) => getComputedStyle(span).color),
    async open(name) {
      await page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
      await page.locator(".tab.active", { hasText: name }).waitFor();
    },
  };
};
