// The packet reference in Chromium, opened from files.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { marked } from "marked";
import { expect, test } from "vitest";
import { decom, scratch } from "../support/cli.js";
import { useBrowser } from "./browser.js";

const open = useBrowser();

function reference(names, files = {}) {
  const cwd = scratch(files);
  expect(decom(`docs ${names} --out out`, { cwd }).status).toBe(0);
  return (path) => new URL(path, pathToFileURL(join(cwd, "out/"))).href;
}

test("search finds ICD names and APIDs, and leads to the row, with no network", async () => {
  const url = reference("earthcare-bbr aqua");
  const { page, errors, requests } = await open(url("earthcare-bbr/index.html"), { offline: true });
  await page.fill("#search", "vmon_icu_p_24 processeddata");
  expect(await page.locator("#results a").allTextContents()).toEqual(["ProcessedData.housekeeping.icuPlus24Voltage"]);
  await page.press("#search", "Enter");
  expect(await page.locator("tr:target").innerText()).toContain("The motors' 24 V rail.");

  await page.fill("#search", "processeddata delimiter1");
  await page.click("#results a");
  await page.waitForURL(/#field-delimiter1$/);
  expect((await page.locator("tr:target").boundingBox()).y).toBeLessThan(100);

  await page.goto(url("aqua/index.html"));
  await page.fill("#search", "APID 957");
  expect(await page.locator("#results a").first().textContent()).toBe("GbadOneSecond");
  expect(errors).toEqual([]);
  expect(requests.filter((each) => !each.startsWith("file:"))).toEqual([]);
});

test("the largest pages fit wide and narrow windows, and a box is as wide as its bits", async () => {
  const url = reference("earthcare-bbr earthcare-cpr aqua");
  const { page } = await open(url("aqua/index.html"));
  const pages = [
    "aqua/index",
    "aqua/packets/modis-day",
    "aqua/packets/amsr-science",
    "earthcare-cpr/packets/observation-status",
    "earthcare-bbr/packets/raw-data",
  ];
  for (const width of [1280, 700, 360]) {
    await page.setViewportSize({ width, height: 800 });
    for (const path of pages) {
      await page.goto(url(`${path}.html`));
      expect(await page.evaluate("document.documentElement.scrollWidth"), `${path} at ${width}`).toBe(width);
    }
    const [apid, length] = await Promise.all(
      ["apid", "dataLength"].map((name) => page.locator(`.line [href="#field-${name}"]`).boundingBox()),
    );
    expect(apid.width / length.width).toBeCloseTo(11 / 16, 1);
  }
});

test("a dictionary's text stays text, in HTML and in rendered Markdown", async () => {
  const text = `# <img src=x onerror="alert(1)"></script>{{name}} | *a* _b_ \`c\` [d](e) ~~f~~ &amp; \\| www.example.com https://example.com`;
  const notes = { doc: text, icd: text, ref: text, erratum: text };
  const dictionary = {
    decom: 1,
    name: "test",
    doc: text,
    source: { document: text, revision: text },
    imports: ["ccsds"],
    packets: {
      P: {
        ...notes,
        extends: "SpacePacket",
        apids: { 1: { name: text } },
        fields: [{ ...notes, name: "_a_", type: "u8", unit: text, enum: { 0: { label: text, doc: text } } }],
      },
    },
  };
  const url = reference("d.yaml", { "d.yaml": JSON.stringify(dictionary) });
  const { page, errors } = await open(url("test/packets/p.html"));
  const check = async (cell) => {
    expect(
      await page.locator("img, em, del, a[href=e], a[href*=example], h1:has-text('img')").allTextContents(),
    ).toEqual([]);
    expect(await page.locator(cell).textContent()).toBe(text);
  };
  const unit = "tr:has(td:text-is('u8')) td:nth-child(7)";
  await check(unit);
  await page.fill("#search", "onerror");
  await check(unit);
  expect(await page.locator("#results").textContent()).toContain(text);
  for (const [path, cell] of [
    ["packets/p.md", unit],
    ["index.md", "table:first-of-type td:nth-child(4)"],
  ]) {
    await page.setContent(await marked(readFileSync(new URL(url(`test/${path}`)), "utf8")));
    await check(cell);
  }
  expect(errors).toEqual([]);
});
