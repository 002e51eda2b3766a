// The page of `inspect --html` in Chromium, opened from a file with no network.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Bits, spacePacket } from "../support/bits.js";
import { decom, scratch } from "../support/cli.js";
import { HEAD } from "../support/dictionaries.js";
import { simulated } from "../support/simulated.js";
import { useBrowser } from "./browser.js";
import { MODIS, readReference, referencePath } from "./reference-data.js";

const open = useBrowser();

async function report(args, { cwd = scratch(), width = 1400 } = {}) {
  expect(decom(["inspect", ...args, "--html", "page.html"], { cwd }).status).toBe(0);
  const url = pathToFileURL(join(cwd, "page.html")).href;
  const { page, errors, requests } = await open(url, { offline: true, viewport: { width, height: 900 } });
  await page.waitForSelector(".plot canvas");
  const text = (selector) => page.locator(selector).last().innerText();
  /** Presses keys in the last of some elements, and gives what the readout below it says. */
  async function press(selector, ...keys) {
    await page.locator(selector).last().focus();
    for (const key of keys) await page.keyboard.press(key);
    return page.locator(selector).last().locator("xpath=following::p[@class='readout'][1]").innerText();
  }
  async function find(words) {
    await page.fill("input", words);
    await page.waitForSelector("#fields .plot canvas");
  }
  async function expectSound() {
    expect(errors).toEqual([]);
    expect(requests).toEqual([url]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
  }
  return { page, text, press, find, expectSound };
}

test("the MODIS recording: its gaps, its waterfall and its first packet, by keyboard", async () => {
  const { page, text, press, find, expectSound } = await report([referencePath(MODIS), "--dictionary", "aqua"]);
  expect(await text(".verdict")).toContain("11 gaps in sequence counts, with 36 packets missing");
  expect(await text("#period")).toContain("2014-08-07T03:16:28.750910Z to 2014-08-07T03:16:30.228023Z");
  expect(await press(".track", "n")).toMatch(/^APID 64, bytes .* from 2014-08-07T03:16:28.750Z: .* gaps?$/);
  await find("modisday.words");
  expect(await press(".image", "ArrowRight")).toMatch(/^packets 1 to 16, item 1: about \d+/);
  const shades =
    "new Set(new Uint32Array(document.querySelector('.image canvas').getContext('2d').getImageData(0, 0, 415, 200).data.buffer)).size";
  expect(await page.evaluate(shades)).toBeGreaterThan(100);
  expect(await press("#samples .list", "ArrowDown", "ArrowDown", "ArrowDown")).toBe(
    "apid: byte 0 bit 5, 11 bits 0000100001000000",
  );
  expect(await page.locator(".lit").allInnerTexts()).toEqual(["08", "40"]);
  await page.click('[data-at="641"]');
  expect(await text('#samples [aria-selected="true"]')).toMatch(/checksum\s+3383/);

  await page.locator("nav a").last().focus();
  const reached = new Set();
  for (let stop = 0; stop < 20; stop++) {
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate("document.activeElement.ariaLabel"));
  }
  const stops = [
    "Timeline of APID 64",
    "Search fields",
    "Fields",
    "Waterfall of words[]",
    "Plot of words[]",
    "Sample packet",
    "Fields of the packet",
  ];
  expect([...reached]).toEqual(expect.arrayContaining(stops));
  await expectSound();
});

test("the NOAA-20 orbit: a plot has another decoder's values, and zooms by key and by drag", async () => {
  const cwd = scratch();
  decom(["import", referencePath("definitions/jpss1-xtce/definition.xml"), "--out", "jpss.yaml"], { cwd });
  const { page, text, press, find, expectSound } = await report(
    [referencePath("definitions/jpss1-xtce/packets.bin"), "-d", "jpss.yaml"],
    { cwd },
  );
  expect(await text(".verdict h2")).toBe("Good");
  await find("adgpsposx");
  const first = Buffer.from(readReference("definitions/jpss1-xtce/expected.jsonl")).toString().split("\n")[0];
  expect(await press(".plot", "Home")).toBe(`packet 1: ${Number(/"ADGPSPOSX":\D*?(-?[\d.]+)/.exec(first)[1])} m`);
  const span = () => page.locator(".plot").evaluate(({ dataset }) => dataset.to - dataset.from);
  await press(".plot", "+");
  expect(await span()).toBe(7199 / 2);
  await press(".plot", "0");
  expect(await span()).toBe(7199);
  const { x, y, width } = await page.locator(".u-over").boundingBox();
  await page.mouse.move(x + width / 2, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.75, y + 50, { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => Math.round((await span()) / 100)).toBe(18);
  await expectSound();
});

test("damaged CPR data, on a phone", async () => {
  const packets = simulated("earthcare-cpr", 50);
  packets[20][100] ^= 1;
  const cwd = scratch({ "cpr.bin": Buffer.concat(packets.toSpliced(30, 2, new Uint8Array(500).fill(255))) });
  const { page, text, press, find, expectSound } = await report(["cpr.bin", "-d", "earthcare-cpr"], {
    cwd,
    width: 360,
  });
  expect(await page.locator(".verdict :is(h2, li)").allInnerTexts()).toEqual([
    "Damaged",
    `${packets[20].length.toLocaleString("en-US")} bytes in rejected packets`,
    "500 bytes in no packet",
    "1 gap in sequence counts, with 2 packets missing",
  ]);
  expect(await press(".track", "n")).toContain("1 rejected packet");
  await page.selectOption("#samples select", "First rejected: checksum");
  expect(await text("#samples")).toContain(
    `at byte ${Buffer.concat(packets.slice(0, 20)).length.toLocaleString("en-US")} of cpr.bin`,
  );
  await find("aocsmode");
  await expectSound();
});

test("frames give the link's quality", async () => {
  const frames = readReference("recordings/snpp-cadu/snpp_synchronized_cadus.dat");
  for (const at of [10, 20, 30]) frames[5 * 1024 + at] ^= 1;
  frames.fill(0, 60 * 1024 + 100, 60 * 1024 + 400);
  const cwd = scratch({ frames });
  const { text, press, expectSound } = await report("frames -d aqua --link x-band --spacecraft 157".split(" "), {
    cwd,
  });
  expect((await text("#link .tiles")).replace(/\s+/g, " ")).toBe(
    "Frames 65 Symbols corrected 3 Uncorrectable 1 Rejected 0 Missing 2 Fill 0",
  );
  expect(await press("#link .track", "n")).toBe("Channel 16, bytes 5,120 to 5,375: 1 frame, 3 corrected symbols");
  expect(await press("#link .plot", "Home", ...Array(5).fill("ArrowRight"))).toBe("good frame 6: 3 symbols");
  await expectSound();
});

test("text stays text, and a packet with an invalid time or a NaN is never drawn as if it had neither", async () => {
  const markup = "</script><img src=x onerror=alert(1)><!--";
  const name = "<img src=x onerror=alert(1)>&amp;.bin";
  const dictionary = `${HEAD}source: { document: "${markup}" }
times: { Stamp: { format: cds, microsecondBits: 16, epoch: 1970-01-01, scale: utc } }
packets:
  Hk:
    extends: SpacePacket
    fields:
      - { name: time, type: Stamp }
      - { name: volts, type: f32, unit: "${markup}", limits: { max: 5 } }
      - { name: mode, type: u8, enum: { 0: "${markup}" } }
      - { name: text, type: string, length: rest }
`;
  const [ONE, NINE, NAN] = [0x3f800000, 0x41100000, 0x7fc00000];
  const packets = [
    [0, ONE],
    [1000, NINE],
    [0, NAN],
    [0, ONE],
  ].map(([microseconds, volts], count) => {
    const data = new Bits()
      .put(16, 1)
      .put(32, count * 1000)
      .put(16, microseconds)
      .put(32, volts)
      .put(8, 0);
    return spacePacket({ apid: 1, count }, data.add(Buffer.from(`${markup}\u202e`)).bytes());
  });
  const cwd = scratch({ [name]: Buffer.concat(packets), "d.yaml": dictionary });
  const { page, text, press, find, expectSound } = await report([name, "-d", "d.yaml"], { cwd, width: 360 });
  expect(await text("h1")).toBe(name);
  expect(await text("header")).toContain(markup);
  expect(await text(".detail")).toContain("The packet number is the default axis, since time is invalid in 1 packet.");
  expect(await press(".plot", "n")).toMatch(/^packet 2: 9 <\/script><img/);
  expect(await press(".plot", "n")).toBe("packet 3, 1970-01-02T00:00:02.000000Z: not a finite number");
  await page.selectOption(".detail select", "time");
  await page.waitForSelector(".plot canvas");
  expect(await text(".detail")).toContain("This axis leaves out 1 packet without a time.");
  expect(await press(".plot", "Home", "ArrowRight")).toMatch(/^packet 3,/);
  await find("hk.mode");
  expect(await text(".states")).toBe(`${markup} 4`);
  await find("hk.text");
  expect(await text(".states")).toBe(`"${markup}\\u202e" 4`);
  expect(await page.locator("img").count()).toBe(0);
  await expectSound();
});

test("values at the ends of a double's range, or a last digit apart, are plotted within their axis", async () => {
  const { MAX_VALUE, MIN_VALUE } = Number;
  const pairs = [
    [-MAX_VALUE, MAX_VALUE],
    [MAX_VALUE, MAX_VALUE],
    [MIN_VALUE, 2 * MIN_VALUE],
    [1e-40, 3e-40],
    [1e40, 3e40],
    [1, 1 + 2 ** -52],
    [2 ** 62, 2 ** 62 + 1024],
    [0, 0],
    [NaN, NaN],
  ];
  const fields = pairs.map((_, i) => `{ name: value${i}, type: f64 }`).join(", ");
  const packets = [0, 1].map((count) =>
    spacePacket({ apid: 1, count }, Buffer.from(Float64Array.from(pairs, (pair) => pair[count]).buffer).swap64()),
  );
  const cwd = scratch({
    in: Buffer.concat(packets),
    "d.yaml": `${HEAD}packets: { Hk: { extends: SpacePacket, fields: [${fields}] } }`,
  });
  const { page, press, find, expectSound } = await report(["in", "-d", "d.yaml"], { cwd });
  const inked = (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).includes(0xffc46f2f);
  };
  for (const [i, [, last]] of pairs.entries()) {
    await find(`value${i}`);
    expect(await press(".plot", "End")).toContain(Number.isNaN(last) ? "not a finite number" : String(last));
    expect(await page.locator(".plot canvas").evaluate(inked), String(last)).toBe(!Number.isNaN(last));
  }
  await expectSound();
}, 40_000);
