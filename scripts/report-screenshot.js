// Remakes docs/report.png: the page of `decom inspect --html` for a simulated orbit of an invented satellite.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL, URL } from "node:url";
import { launchChromium } from "../test/interop/chromium.js";

const DICTIONARY = `decom: 1
name: eps
imports: [ccsds]
times:
  Obt: { format: cuc, epoch: 1980-01-06, scale: gps }
packets:
  Timed:
    extends: SpacePacket
    abstract: true
    fields: [{ name: time, type: Obt }]
    trailer: [{ name: crc, type: u16, checksum: crc16-ccitt }]
  Power:
    extends: Timed
    when: { apid: 16 }
    fields:
      - { name: lighting, type: u8, enum: { 0: ECLIPSE, 1: SUN } }
      - { name: busVolts, type: u16, lsb: 1/1000, unit: V, limits: { min: 24, warnMin: 25.5, max: 34 } }
      - { name: arrayCurrent, type: i16, lsb: 1/100, unit: A }
  Thermal:
    extends: Timed
    when: { apid: 17 }
    fields: [{ name: panel, type: i16, lsb: 1/10, unit: degC }]
`;

const root = fileURLToPath(new URL("..", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "decom-"));
const decom = (line, input) =>
  execFileSync(process.execPath, [join(root, "dist/bin/cli/main.js"), ...line.split(" ")], { cwd, input });

function* orbit() {
  let charge = 0.6;
  for (let second = 0; second < 12_000; second++) {
    const phase = Math.sin((2 * Math.PI * second) / 5700) + 0.4;
    charge += phase > 0 ? (1 - charge) / 900 : -1 / 2600;
    if (second > 7300 && second < 7650) continue;
    const common = { time: new Date(Date.UTC(2025, 2, 1, 9, 0, second)), sequenceCount: second };
    const busVolts = second === 5000 ? 23.4 : 25 + 7 * charge + 0.12 * Math.sin(second ** 2);
    yield {
      kind: "Power",
      ...common,
      lighting: phase > 0 ? "SUN" : "ECLIPSE",
      busVolts,
      arrayCurrent: 9 * Math.max(phase, 0),
    };
    if (second % 10 === 0) yield { kind: "Thermal", ...common, sequenceCount: second / 10, panel: 50 * phase };
  }
}

try {
  writeFileSync(join(cwd, "eps.yaml"), DICTIONARY);
  const bytes = decom(
    "encode - --dictionary eps.yaml --out -",
    Array.from(orbit(), (each) => JSON.stringify(each)).join("\n"),
  );
  bytes.fill(0xff, 60_000, 60_900);
  writeFileSync(join(cwd, "simulated-orbit.bin"), bytes);
  decom("inspect simulated-orbit.bin --dictionary eps.yaml --html report.html");
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
  await page.goto(pathToFileURL(join(cwd, "report.html")).href);
  await page.waitForSelector(".plot canvas");
  const { y } = await page.locator("#problems").boundingBox();
  await page.screenshot({
    path: join(root, "docs/report.png"),
    fullPage: true,
    clip: { x: 0, y: 0, width: 1200, height: y },
  });
  await browser.close();
} finally {
  rmSync(cwd, { recursive: true });
}
