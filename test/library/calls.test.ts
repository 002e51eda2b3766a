// The library, as the package exports it. Its results are held against those of the command.

import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { pathToFileURL } from "node:url";
import * as library from "decom";
import { expect, test } from "vitest";
import { join, spacePacket } from "../support/bits.js";
import { decom, jsonLines, ROOT, scratch } from "../support/cli.js";
import { HEAD } from "../support/dictionaries.js";

const { check, decode, DecomError, diff, docs, encode, exportXtce, frames, generate, inspect, load } = library;
const { importDefinitions, product, simulate } = library;

const EPS = `${HEAD}
links: { down: { frame: tm, size: 64 } }
times: { Obt: { format: cuc, epoch: 1970-01-01, scale: tai } }
packets:
  Hk:
    extends: SpacePacket
    when: { apid: 5 }
    fields: [{ name: time, type: Obt }, { name: volts, type: u8, lsb: 0.5 }, { name: crc, type: u16, checksum: crc16-ccitt }]
`;
// 1,500,000,037 seconds of TAI are 2017-07-14T02:40:00Z, when TAI was 37 seconds ahead.
const hk = (count) => spacePacket({ apid: 5, count: count % 16384, crc: true }, [0x59, 0x68, 0x2f, 0x25, count & 0xff]);
const packets = (length) => join(...Array.from({ length }, (_, count) => hk(count)));

/** A folder, and a function that gives the path of a file in it. */
function project(more = {}) {
  const cwd = scratch({
    "eps.yaml": EPS,
    "new.yaml": EPS.replace("0.5", "0.25"),
    "bad.yaml": EPS.replace("u8", "u99"),
    "pass.bin": packets(4),
    "damaged.bin": join(packets(4), [1, 2, 3]),
    ...more,
  });
  return [cwd, (name) => joinPath(cwd, name)];
}

test("a function resolves to what its command prints with --json", async () => {
  const [cwd, at] = project({ "hk.csv": "Name,Type,Len\nmode,uint,8\nodd,what,8\n" });
  const json = (...args) => JSON.parse(decom([...args, "--json"], { cwd }).stdout);
  const dictionary = at("eps.yaml");
  await simulate([], { dictionary, link: "down", count: 9, out: at("pass.tm") });
  const pairs = [
    [await check([at("bad.yaml")]), json("check", at("bad.yaml"))],
    [
      await diff([dictionary, at("new.yaml")], { sample: [at("pass.bin")] }),
      json("diff", dictionary, at("new.yaml"), "--sample", at("pass.bin")),
    ],
    [await inspect([at("damaged.bin")], { dictionary }), json("inspect", at("damaged.bin"), "-d", dictionary)],
    [
      await frames([at("pass.tm")], { dictionary, link: "down", out: at("a") }),
      json("frames", at("pass.tm"), "-d", dictionary, "--link", "down", "-o", "b"),
    ],
    [await exportXtce([dictionary], { out: at("a.xml") }), json("export", dictionary, "-o", "b.xml")],
    [
      await importDefinitions([at("hk.csv")], { apid: [5], column: ["Len=bits"], out: at("a.yaml") }),
      json("import", at("hk.csv"), "--apid", "5", "--column", "Len=bits", "-o", "b.yaml"),
    ],
  ];
  for (const [result, printed] of pairs) {
    expect(Object.keys(printed).length).toBeGreaterThan(0);
    expect(result).toEqual(printed);
  }
  expect(readFileSync(at("a"))).toEqual(readFileSync(at("b")));
});

test("any other resolves to the figures of its summary", async () => {
  const [, at] = project();
  const dictionary = at("eps.yaml");
  const options = {
    dictionary,
    out: at("out.jsonl"),
    apid: [5],
    fields: ["time", "volts"],
    since: new Date("2017-07-14"),
  };
  expect(await decode([at("damaged.bin")], options)).toMatchObject({
    ok: true,
    packets: 4,
    written: 4,
    bytes: { decoded: 52, skipped: 3 },
    problems: [{ code: "truncated", offset: 52 }],
  });
  expect(jsonLines(readFileSync(at("out.jsonl"), "utf8"))[3]).toEqual({
    kind: "Hk",
    time: "2017-07-14T02:40:00.000000Z",
    volts: 1.5,
  });
  expect(await encode([at("out.jsonl")], { dictionary, out: at("again.bin") })).toMatchObject({ ok: true, packets: 4 });
  expect(await docs([dictionary], { out: at("docs") })).toMatchObject({
    references: [{ folder: at("docs/test"), packets: 1 }],
  });
  await simulate([], { dictionary: "epop", out: at("epop.bin") });
  const { ok, files } = await product(["sei", at("epop.bin")], { out: at("images") });
  expect([ok, files.length > 0, files.toSorted()]).toEqual([
    true,
    true,
    readdirSync(at("images"))
      .map((name) => at(`images/${name}`))
      .sort(),
  ]);
});

test("findings are results", async () => {
  const [, at] = project({ "bad.jsonl": '{"kind":"Hk"}\n', "old.jsonl": "old" });
  const [dictionary, out] = [at("eps.yaml"), at("generated")];
  const faulty = { ok: false, finding: "1 error in the dictionary", diagnostics: [{ severity: "error", line: 11 }] };
  expect([await generate([at("bad.yaml")], { out }), existsSync(out)]).toMatchObject([faulty, false]);
  expect(await decode([at("pass.bin")], { dictionary: at("bad.yaml") })).toMatchObject({ ...faulty, packets: 0 });
  expect(await generate([dictionary], { out })).toMatchObject({ ok: true, folders: [at("generated/test")] });
  const { ok, stale } = await generate([at("new.yaml")], { out, check: true });
  expect([ok, stale]).toEqual([
    false,
    expect.arrayContaining([{ path: at("generated/test/index.ts"), state: "changed", foreign: false }]),
  ]);
  expect(await encode([at("bad.jsonl")], { dictionary, out: at("x") })).toMatchObject({
    ok: false,
    errors: [{ line: 1 }],
  });
  const strict = await decode([at("damaged.bin")], { dictionary, strict: true, out: at("old.jsonl") });
  expect([strict, readFileSync(at("old.jsonl"), "utf8")]).toMatchObject([
    { ok: false, packets: 4, finding: /old\.jsonl\.partial/ },
    "old",
  ]);
});

test.each([
  ["an unknown option", (at) => decode([at("pass.bin")], { dictionary: "ccsds", feilds: [] }), 'did you mean "fields"'],
  ["a missing option", (at) => generate([at("eps.yaml")], {}), "the option out is required"],
  ["a bad value", (at) => decode([at("pass.bin")], { dictionary: "ccsds", jobs: 0 }), "threads from 1 to 256"],
  ["a flag that is no boolean", (at) => decode([at("pass.bin")], { dictionary: "ccsds", raw: "no" }), "true or false"],
  ["no argument", () => check([]), "give the dictionaries"],
  ["an input that is not there", (at) => inspect([at("nothing")]), "no such file"],
  [
    "an output that is an input",
    (at) => decode([at("pass.bin")], { dictionary: "ccsds", out: at("pass.bin") }),
    "an input too",
  ],
  [
    "a faulty dictionary, where there is no report without one",
    (at) => diff([at("eps.yaml"), at("bad.yaml")]),
    "1 error",
  ],
])("%s throws", async (_, call, message) => {
  const [cwd, at] = project();
  const before = readdirSync(cwd);
  const error = await call(at).catch((thrown) => thrown);
  expect([error instanceof DecomError, error.message, readdirSync(cwd)]).toEqual([
    true,
    expect.stringContaining(message),
    before,
  ]);
});

test("a dictionary that is chosen at run time decodes and encodes", async () => {
  const [, at] = project({ "links.yaml": `${HEAD}links: { down: { frame: tm, size: 64 } }` });
  const { Decoder, packets: classes, metadata } = await load(at("eps.yaml"));
  const [packet] = new Decoder().pushPacket(hk(7));
  expect([packet.volts, classes.Hk.encode(packet), Object.keys(metadata.packets)]).toEqual([3.5, hk(7), ["Hk"]]);
  expect((await load("aqua")).metadata.name).toBe("aqua");
  const bare = await load(at("links.yaml"));
  expect(() => new bare.Decoder()).toThrow("cannot decode a stream");
  await expect(load(at("bad.yaml"))).rejects.toMatchObject({ diagnostics: [{ line: 11 }] });
});

test.each([1, 2])("calls that run at once keep their own leap seconds, with %i jobs", async (jobs) => {
  const lists = { "ten.list": "2272060800 10\n", "twenty.list": "2272060800 20\n" };
  const [, at] = project({ ...lists, "long.bin": packets(30_000) });
  const timesWith = async (name) => {
    const [out, leapSeconds] = [at(`${name}.jsonl`), name in lists ? at(name) : undefined];
    await decode([at("long.bin")], { dictionary: at("eps.yaml"), fields: ["time"], out, leapSeconds, jobs });
    return [...new Set(jsonLines(readFileSync(out, "utf8")).map(({ time }) => time.slice(11, 19)))];
  };
  expect(await Promise.all(["ten.list", "none", "twenty.list"].map(timesWith))).toEqual([
    ["02:40:27"],
    ["02:40:00"],
    ["02:40:17"],
  ]);
});

test("progress rises to the size of the inputs, and a signal stops a call and leaves no file", async () => {
  const [cwd, at] = project({ "long.bin": packets(50_000) });
  const seen = [];
  await inspect([at("long.bin"), at("pass.bin")], { onProgress: (progress) => seen.push(progress) });
  expect([seen.length > 2, seen.at(-1)]).toEqual([true, { done: 650_052, total: 650_052, unit: "bytes" }]);

  const before = readdirSync(cwd);
  const dictionary = at("eps.yaml");
  for (const call of [
    (options) => decode([at("long.bin")], { dictionary, out: at("out.parquet"), jobs: 2, ...options }),
    (options) => simulate([], { dictionary, count: 1e9, out: at("out.bin"), ...options }),
    (options) => generate([dictionary], { out: at("generated"), ...options }),
  ]) {
    const controller = new AbortController();
    const stopped = call({ signal: controller.signal, onProgress: () => controller.abort() });
    await expect(stopped).rejects.toMatchObject({ name: "AbortError" });
  }
  expect(readdirSync(cwd)).toEqual(before);
});

test("a signal ends a live input, whose file is then whole", async () => {
  const [, at] = project();
  const [controller, sender] = [new AbortController(), createSocket("udp4")];
  const result = await decode(["udp://127.0.0.1:0"], {
    dictionary: at("eps.yaml"),
    out: at("live.jsonl"),
    signal: controller.signal,
    onMessage: (line) => sender.send(packets(3), Number(/:(\d+)\.$/.exec(line)[1]), "127.0.0.1", () => sender.close()),
    onProgress: () => controller.abort(),
  });
  expect([result.ok, jsonLines(readFileSync(at("live.jsonl"), "utf8")).length]).toEqual([true, 3]);
});

test("a watch generates again after each save, until its signal", async () => {
  const [, at] = project();
  const [controller, rounds] = [new AbortController(), []];
  const onGenerated = ({ ok }) =>
    rounds.push(ok) === 1 ? writeFileSync(at("eps.yaml"), EPS.replace("u8", "u99")) : controller.abort();
  const last = await generate([at("eps.yaml")], {
    out: at("generated"),
    watch: true,
    signal: controller.signal,
    onGenerated,
  });
  expect([rounds, last.ok]).toEqual([[true, false], false]);
});

test("importing it loads no package, and no call prints, handles a signal or sets a status", () => {
  const hooks = `export function resolve(name, context, next) {
    if (!/^(node:|file:|decom|\\.)/.test(name)) throw new Error("loaded " + name);
    return next(name, context);
  }`;
  const [cwd, at] = project({ "hooks.mjs": hooks });
  const node = (code) =>
    spawnSync(process.execPath, ["--input-type=module", "-e", code, cwd], { cwd: ROOT, encoding: "utf8" });
  const guard = `(await import("node:module")).register(${JSON.stringify(pathToFileURL(at("hooks.mjs")))});`;
  expect(node(`${guard} await (await import("decom")).inspect([process.argv[1] + "/pass.bin"]);`).status).toBe(0);
  expect(node(`${guard} await (await import("decom")).check(["ccsds"]);`).stderr).toMatch(/loaded (yaml|ajv)/);

  const calls = node(`
    import { check, decode } from "decom";
    process.chdir(process.argv[1]);
    const events = () => process.eventNames().map(String).join();
    const before = events();
    await check(["bad.yaml"]);
    await decode(["damaged.bin"], { dictionary: "eps.yaml", strict: true });
    await decode(["damaged.bin"], { dictionary: "eps.yaml", out: "out.csv" });
    if (events() !== before) throw new Error(events());`);
  expect(calls).toMatchObject({ status: 0, stdout: "", stderr: "" });
});
