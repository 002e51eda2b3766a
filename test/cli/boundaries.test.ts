import { readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, test } from "vitest";
import { LinkEncoder } from "../../runtime/link/index.js";
import { hex, join, spacePacket } from "../support/bits.js";
import { decom, jsonLines, scratch } from "../support/cli.js";
import { HEAD } from "../support/dictionaries.js";
import { randomIntegers } from "../support/faults.js";
import { NESTED, nestedPackets } from "../support/nested.js";

const LINKS = "links: { down: { frame: tm, size: 100 } }";
const DICTIONARY = `${HEAD}${LINKS}${NESTED}`;

function framesOf(packets) {
  const encoder = new LinkEncoder({ frame: "tm", size: 100 });
  return join(...packets.map((packet) => encoder.push(packet)), encoder.flush());
}

const headersOf = (stdout) => jsonLines(stdout).map(({ apid, sequenceCount }) => [apid, sequenceCount]);
const sentHeaders = (packets) =>
  packets.map((bytes) => [(bytes[0] & 7) * 256 + bytes[1], (bytes[2] & 63) * 256 + bytes[3]]);

test("hostile payloads decode exactly from a file and from frames, on threads and in shards", () => {
  const sent = nestedPackets(randomIntegers(3), 2000, { counts: "rising", inner: "small" });
  const cwd = scratch({ "d.yaml": DICTIONARY, packets: join(...sent), frames: framesOf(sent) });
  const decode = (line) => {
    const { status, stdout } = decom(`decode -d d.yaml --strict --fields apid,sequenceCount ${line}`, { cwd });
    expect(status, line).toBe(0);
    return headersOf(stdout);
  };
  for (const line of ["packets", "packets --jobs 2", "packets --no-resync", "frames --link down --jobs 2"])
    expect(decode(line), line).toEqual(sentHeaders(sent));
  for (const input of ["packets", "frames --link down"])
    expect([0, 1].flatMap((i) => decode(`${input} --shard ${i}/2`))).toEqual(sentHeaders(sent));
});

test("a boundary from a link holds even where a file's would be overruled", () => {
  const sent = [
    spacePacket({ apid: 200, count: 0 }, [1, 2]),
    spacePacket({ apid: 200, count: 1 }, join([1, 2], spacePacket({ apid: 200, count: 2 }, [3, 4]))),
    spacePacket({ apid: 200, count: 3 }, [5, 6]),
    spacePacket({ apid: 200, count: 4 }, [7, 8]),
  ];
  const cwd = scratch({ "d.yaml": DICTIONARY, packets: join(...sent), frames: framesOf(sent) });
  const counts = (line) => headersOf(decom(`decode -d d.yaml ${line}`, { cwd }).stdout).map(([, count]) => count);
  expect(["packets", "packets --no-resync", "frames --link down"].map(counts)).toEqual([
    [0, 2, 3, 4],
    [0, 1, 3, 4],
    [0, 1, 3, 4],
  ]);
});

// Laid out as the file header of NASA's core Flight Executive, with a recorder's own after it.
const HEADER = join(
  Buffer.from("cFE1"),
  hex("00003039 00000040 00000042 00000001 00000007 000F4240 00000000"),
  Buffer.from("recorded data".padEnd(32, "\0")),
  hex("A4420F00 00000000 01000100"),
  Buffer.from("/ram/hk001.dat".padEnd(64, "\0")),
);
const PACKETS = [0, 1, 2].map((count) => spacePacket({ apid: 100, count }, [0, count + 1]));

test("a file that seems to start with a header is told of, and --skip passes over it", () => {
  const cwd = scratch({ file: join(HEADER, ...PACKETS), damaged: join(...PACKETS, HEADER, ...PACKETS) });
  for (const command of ["decode", "inspect"]) {
    expect(decom(`${command} file -d ccsds`, { cwd }).stderr).toContain("give --skip 140");
    expect(decom(`${command} damaged -d ccsds`, { cwd }).stderr).not.toContain("--skip");
  }
  const { status, stdout } = decom("decode file file -d ccsds --skip 140 --strict --rejects header", { cwd });
  expect([status, headersOf(stdout)]).toEqual([0, sentHeaders([...PACKETS, ...PACKETS])]);
  expect(readFileSync(joinPath(cwd, "header"))).toEqual(Buffer.from(join(HEADER, HEADER)));
  const report = JSON.parse(decom("inspect file --skip 140 --json --html page.html", { cwd }).stdout);
  expect(report).toMatchObject({ problems: [], bytes: { total: 164, decoded: 24, skipped: 140 } });
  expect(readFileSync(joinPath(cwd, "page.html"), "utf8")).toContain("<title>Good");
});

test("--skip comes before the frames of a link, whose offsets stay those of the file", () => {
  const frames = framesOf(PACKETS);
  const cwd = scratch({
    "d.yaml": `${HEAD}${LINKS}`,
    file: join(HEADER, frames, frames.subarray(0, 9)),
    short: HEADER.subarray(0, 50),
  });
  const report = JSON.parse(decom("frames file -d d.yaml --link down --skip 140 --json -o out", { cwd }).stdout);
  expect(report.problems).toMatchObject([{ code: "truncated-frame", offset: 240, length: 9 }]);
  expect(readFileSync(joinPath(cwd, "out"))).toEqual(Buffer.from(join(...PACKETS)));
  const { status, stderr } = decom("frames short -d d.yaml --link down --skip 140 --strict -o none", { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("within its header of 140")]);
});

test("simulate writes the header that a dictionary states, encode does not, and diff sees it change", () => {
  const stating = (header) => `${DICTIONARY}stream: { header: ${header} }
structs: { Head: { fields: [{ name: magic, type: string, length: 4, const: cFE1 }, { name: length, type: u32 }] } }`;
  const cwd = scratch({ "d.yaml": stating("Head"), "e.yaml": stating("12") });
  const simulated = decom("simulate -d d.yaml --count 8 -o -", { cwd }).bytes;
  const decoded = decom("decode - -d d.yaml --strict --raw", { cwd, input: simulated });
  expect([Buffer.from(simulated).toString("latin1", 0, 4), decoded.status, jsonLines(decoded.stdout).length]).toEqual([
    "cFE1",
    0,
    8,
  ]);

  const encoded = decom("encode - -d d.yaml --raw -o -", { cwd, input: decoded.stdout });
  expect([encoded.bytes, encoded.stderr]).toEqual([simulated.slice(8), expect.stringContaining("--skip 0")]);
  const again = (more) => decom(`decode - -d d.yaml --strict --raw${more}`, { cwd, input: encoded.bytes });
  expect(again("")).toMatchObject({
    status: 1,
    stdout: decoded.stdout,
    stderr: expect.stringContaining("does not start with the header"),
  });
  expect(again(" --skip 0")).toMatchObject({ status: 0, stdout: decoded.stdout });
  expect(JSON.parse(decom("diff d.yaml e.yaml --json", { cwd }).stdout)).toContainEqual(
    expect.objectContaining({ code: "framing-changed", old: "8 bytes", new: "12 bytes" }),
  );
});

test("a file of packets that have no length is refused", () => {
  const cwd = scratch({
    "d.yaml": `${HEAD}packets: { P: { fields: [{ name: text, type: string, length: rest }] } }`,
    file: "abc",
  });
  expect(decom("decode file -d d.yaml", { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot decode a stream"),
  });
  expect(decom("simulate -d d.yaml -o -", { cwd }).status).toBe(1);
});
