// The built package in Chromium, unbundled, under a content security policy that bans eval and WebAssembly.

import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { codeBlocks } from "../support/demo.js";
import { useBrowser } from "./browser.js";
import { MODIS, readReference } from "./reference-data.js";

const open = useBrowser();

const imports = {
  "decom/runtime": "/dist/runtime/index.js",
  "decom/link": "/dist/runtime/link/index.js",
  "decom/aqua": "/dist/generated/aqua/index.js",
};
const importMap = JSON.stringify({ imports });
const POLICY = `default-src 'self'; img-src data:; script-src 'self' 'sha256-${createHash("sha256").update(importMap).digest("base64")}'`;

// The page's own script does the work, since code that the test injects is exempt from the policy.
const PROBE = `
const refuses = (attempt) => { try { attempt(); return false; } catch { return true; } };
const banned = {
  eval: refuses(() => new Function("")),
  webAssembly: refuses(() => new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0))),
};
const done = (result) => document.body.append(Object.assign(document.createElement("output"), { textContent: JSON.stringify({ banned, ...result }) }));`;

const SCRIPTS = {
  packets: `import { Decoder } from "decom/aqua";
const decoder = new Decoder();
const { body } = await fetch("/modis.pds");
const packets = [];
for await (const packet of body.pipeThrough(new TransformStream(decoder.transformer()))) packets.push(packet);
${PROBE}
done({ ...decoder.statistics, words: [...packets[0].words.slice(0, 6)], time: packets[0].time });`,
  frames: `import { links } from "decom/aqua";
import { LinkDecoder } from "decom/link";
const decoder = new LinkDecoder({ ...links["x-band"], spacecraft: 157 });
const bytes = [];
for await (const packet of decoder.decode((await fetch("/snpp.cadu")).body)) bytes.push(...packet);
${PROBE}
done({ ...decoder.statistics, bytes });`,
  manual: codeBlocks("docs/how-to/decode-in-a-browser.md", "js")[0],
};

/** The recording has no errors, so each of its frames gets three, which Reed-Solomon must mend. */
function damagedFrames() {
  const bytes = readReference("recordings/snpp-cadu/snpp_synchronized_cadus.dat");
  for (let frame = 0; frame < bytes.length; frame += 1024) for (const at of [5, 300, 1000]) bytes[frame + at] ^= 0x5a;
  return bytes;
}

function contentOf(path) {
  const [, name, extension] = /^\/(\w+)\.(\w+)$/.exec(path) ?? [];
  if (path.startsWith("/dist/")) return ["text/javascript", readFileSync(join(ROOT, path))];
  if (extension === "js") return ["text/javascript", SCRIPTS[name]];
  if (extension !== "html")
    return ["application/octet-stream", extension === "pds" ? readReference(MODIS) : damagedFrames()];
  const head = `<link rel="icon" href="data:,"><script type="importmap">${importMap}</script>`;
  return ["text/html", `<!doctype html>${head}<script type="module" src="/${name}.js"></script><body>`];
}

const server = createServer((request, response) => {
  const [type, content] = contentOf(new URL(request.url, "http://127.0.0.1").pathname);
  response.writeHead(200, { "Content-Type": type, "Content-Security-Policy": POLICY }).end(content);
});
beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
afterAll(() => void server.close());

async function run(name) {
  const { page, errors } = await open(`http://127.0.0.1:${server.address().port}/${name}.html`);
  const text = await page.locator("output").textContent();
  expect(errors.filter((error) => !/Content Security Policy/i.test(error))).toEqual([]);
  return text;
}

test("a fetched stream of packets decodes", async () => {
  expect(JSON.parse(await run("packets"))).toMatchObject({
    banned: { eval: true, webAssembly: true },
    bytes: { total: 2_144_280, decoded: 2_144_280 },
    apids: [{ apid: 64, packets: 3340, gaps: 11, missing: 36 }],
    words: [127, 128, 126, 127, 126, 126],
    time: "2014-08-07T03:16:28.750910Z",
  });
});

test("a fetched stream of frames is corrected and decodes, without WebAssembly", async () => {
  const { bytes, ...result } = JSON.parse(await run("frames"));
  expect(result).toMatchObject({
    banned: { eval: true, webAssembly: true },
    frames: 65,
    correctedSymbols: 195,
    uncorrectable: 0,
    packets: 12,
  });
  expect(createHash("md5").update(Uint8Array.from(bytes)).digest("hex")).toBe("5e11051d86c46ddc3500904c99bbe978");
});

test("the manual's example runs", async () => {
  expect(await run("manual")).toBe("3336 day packets");
});
