// The products, as RTKLIB, h5py, NumPy and xmllint read them.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeBbrL0, writeFai, writeGapRinex, writeRri, writeSei } from "../../products/index.js";
import { epop } from "../dictionary/epop-bytes.js";
import { counted, make, supplied } from "../products/making.js";
import { data, SETTINGS, syncs } from "../products/rri-bytes.js";
import { decom, scratch } from "../support/cli.js";
import { readReference, referencePath } from "./reference-data.js";

const run = (command, ...args) => execFileSync(command, args, { encoding: "utf8", stdio: "pipe" });
// Debian's packages are for this interpreter, whichever comes first on the path.
const python = (code, ...args) =>
  JSON.parse(run("/usr/bin/python3", "-c", `import json, sys, h5py, numpy as np\n${code}`, ...args));
const records = (path) =>
  readFileSync(path, "utf8")
    .split(/END OF HEADER *\n/)[1]
    .split("\n")
    .slice(0, -1);

/** The eight observables of each GPS satellite and epoch, as text with their flags. */
function observations(path) {
  const lines = records(path);
  const found = {};
  while (lines.length > 0) {
    const epoch = lines.shift();
    let names = epoch.slice(32);
    while (names.length < 3 * Number(epoch.slice(29, 32))) names += lines.shift().slice(32);
    const time = epoch.slice(0, 26).trim().split(/ +/).map(Number).join(" ");
    for (const name of names.match(/.../g)) {
      const cells = lines
        .splice(0, 2)
        .map((line) => line.padEnd(80))
        .join("")
        .slice(0, 128);
      if (name[0] === "G") found[`${time} ${name}`] = cells;
    }
  }
  return found;
}

/** Each record's satellite, time and 29 values. */
function ephemerides(path) {
  const lines = records(path);
  return Array.from({ length: lines.length / 8 }, (_, i) => {
    const [first, ...rest] = lines.slice(8 * i, 8 * i + 8);
    const cells = (first.slice(22) + rest.map((line) => line.slice(3)).join("")).match(/.{19}/g);
    return [...first.slice(0, 22).trim().split(/ +/), ...cells].map((cell) => parseFloat(cell.replace("D", "E")));
  });
}

/** RTKLIB's own reading of a pair of files: its GPS solution for each epoch. */
const positions = (obs, nav) => run("rnx2rtkp", "-p", "0", "-e", "-sys", "G", obs, nav).match(/^\d.*/gm);

function convbin(path) {
  const [obs, nav] = ["o.obs", "o.nav"].map((name) => join(scratch(), name));
  run("convbin", "-r", "nov", "-v", "2.11", "-od", "-os", "-o", obs, "-n", nav, path);
  return { obs, nav };
}

test.each([
  ["oemv_200911218.gps", 46 * 9, 9],
  ["OnceEachAgain.GPS", 2 * 12, 0],
])("RINEX of %s is convbin's, from the file and from level 0", async (name, satellites, orbits) => {
  const log = readReference(`recordings/novatel/${name}`);
  const theirs = convbin(referencePath(`recordings/novatel/${name}`));
  const pieces = Array.from({ length: Math.ceil(log.length / 1000) }, (_, i) =>
    log.subarray(1000 * i, 1000 * i + 1000),
  );
  const level0 = counted(pieces.map((piece, i) => epop("GAP", Buffer.concat([Buffer.of(2, 0), piece]), i % 256)));
  expect(Object.keys(observations(theirs.obs))).toHaveLength(satellites);
  for (const input of [[log], level0]) {
    const made = await make(writeGapRinex, input);
    expect(observations(made.path("O"))).toEqual(observations(theirs.obs));
    if (orbits === 0) continue;
    expect(ephemerides(theirs.nav).map((record) => record.length)).toEqual(Array(orbits).fill(36));
    expect(ephemerides(made.path("N"))).toEqual(ephemerides(theirs.nav));
    expect(positions(theirs.obs, theirs.nav)).toHaveLength(46);
    expect(positions(made.path("O"), made.path("N"))).toEqual(positions(theirs.obs, theirs.nav));
  }
});

test("GPSEPHEM, which convbin does not read, agrees with the receiver maker's text", async () => {
  const made = await make(writeGapRinex, [readReference("recordings/novatel/OnceEachAgain.GPS")]);
  const text = readFileSync(referencePath("recordings/novatel/OnceEachAgain.ASC"), "latin1");
  const logs = Array.from(text.matchAll(/#GPSEPHEMA[^;]*;([^*]*)/g), (match) => match[1].split(",").map(Number));
  const ours = ephemerides(made.path("N"));
  expect([logs.length, ours.length]).toEqual([38, new Set(logs.map((log) => [log[0], log[3], log[7]].join())).size]);
  for (const record of ours) {
    const log = logs.find((each) => each[0] === record[0] && each[3] === record[10]);
    const [, tow, health, iode, , , week, toe, a, dn, m0, e, w, cuc, cus, crc, crs, cic, cis, i0, iDot, node, nodeDot] =
      log;
    const [iodc, , tgd, af0, af1, af2, , , ura] = log.slice(23);
    const expected = [
      af0,
      af1,
      af2,
      iode,
      crs,
      dn,
      m0,
      cuc,
      e,
      cus,
      Math.sqrt(a),
      toe,
      cic,
      node,
      cis,
      i0,
      crc,
      w,
      nodeDot,
    ];
    expected.push(iDot, NaN, week, NaN, Math.sqrt(ura), health, tgd, iodc, tow, 0);
    // The text has six digits of the clock's terms.
    const isNear = (value, i) => Math.abs(value - expected[i]) <= Math.abs(value) * (i < 3 ? 5e-6 : 5e-9);
    expect(record.slice(7).map((value, i) => (isNear(value, i) ? expected[i] : value))).toEqual(expected);
  }
});

test("h5py finds the RRI file's values under the ICD's names", async () => {
  const columns = {
    "GEI Position (km)": "x_km,y_km,z_km",
    "GEI Velocity (km per s)": "vx_km_s,vy_km_s,vz_km_s",
    "GSM Position (km)": "gsm_x_km,gsm_y_km,gsm_z_km",
    "GEO Position (km)": "geo_x_km,geo_y_km,geo_z_km",
    "GEO Velocity (km per s)": "geo_vx_km_s,geo_vy_km_s,geo_vz_km_s",
    ...{ "Geographic Latitude (deg)": "latitude_deg", "Geographic Longitude (deg)": "longitude_deg" },
    ...{ "Magnetic Latitude (deg)": "magnetic_latitude_deg", "Magnetic Longitude (deg)": "magnetic_longitude_deg" },
    ...{ "Altitude (km)": "altitude_km", "MLT (hr)": "mlt_hr" },
    ...{ "Yaw (deg)": "yaw_deg", "Pitch (deg)": "pitch_deg", "Roll (deg)": "roll_deg" },
  };
  const names = Object.values(columns).join().split(",");
  const rows = [22, 23, 24, 25].map((s) => [`2014-05-31T20:18:${s}Z`, 4, ...names.map((_, i) => 100 * i + s)].join());
  const ephemeris = supplied([`time,rri_attitude_accuracy,${names}`, ...rows].join("\n"));
  const made = await make(writeRri, counted([...syncs(0), data(4), data(6)]), {
    settings: supplied(SETTINGS),
    ephemeris,
  });
  const file = python(
    `plain = lambda v: [plain(x) for x in v] if isinstance(v, list) else v.decode() if isinstance(v, bytes) else v if v == v else None
print(json.dumps({g: {n: plain(d[:].tolist()) for n, d in group.items()} for g, group in h5py.File(sys.argv[1]).items()}))`,
    made.path(".h5"),
  );
  const row = (value) => Array.from({ length: 29 }, (_, i) => value(i));
  const stream = (s, scale) => [0, 1, 2].map((n) => row((i) => (n === 1 ? null : -(100 * s + i + 1) * scale)));
  expect(file["RRI Data"]).toEqual({
    ...Object.fromEntries([2, 2, 0.5, 0.5].map((scale, s) => [`Radio Data Monopole ${s + 1} (mV)`, stream(s, scale)])),
    "Channel A Frequencies (Hz)": [10000, 11000, 12000].map((hertz) => row(() => hertz)),
    "Channel B Frequencies (Hz)": [20000, 21000, 23000].map((hertz) => row(() => hertz)),
    "RRI Packet Numbers": [4, 5, 6],
    "Packet MET (seconds since May 24, 1968)": [1452284303.08676, null, 1452284303.08676],
  });
  expect(file["RRI Settings"]).toMatchObject({
    ...{
      "Antenna 1 Gain": ["Low"],
      "Antenna 2 Gain": ["Medium"],
      "Antenna 3 Gain": ["High"],
      "Antenna 4 Gain": ["Medium"],
    },
    ...{ "Antenna Configuration": ["Dipole"], "Data Format": ["I1Q1I3Q3"] },
    ...{ "Sweep Mode A": ["Linear Sweep"], "Sweep Mode B": ["Logarithmic Sweep"] },
    ...{ "Bandwidth A (kHz)": [30], "Bandwidth B (kHz)": [5], "Dwell Time A (s)": [0.01], "Dwell Time B (s)": [0.01] },
    ...{ "Start Frequency A (Hz)": [10000], "End Frequency A (Hz)": [13000], "Delta Frequency A (Hz)": [1000] },
    ...{ "Start Frequency B (Hz)": [20000], "End Frequency B (Hz)": [35000], "Delta Frequency B (Hz)": [1000] },
  });
  const values = (list) => list.split(",").map((name) => [23, 24].map((s) => 100 * names.indexOf(name) + s));
  expect(file["CASSIOPE Ephemeris"]).toEqual({
    "Ephemeris MET (seconds since May 24, 1968)": [1452284303, 1452284304],
    "Attitude Accuracy (0=Dropout,1=Rough,2=Coarse,3=Moderate,4=Fine,9=No data)": [4, 4],
    ...Object.fromEntries(
      Object.entries(columns).map(([name, list]) => [name, list.includes(",") ? values(list) : values(list)[0]]),
    ),
  });
});

test("xmllint reads the BBR header, with the ICD's 39 fields in order and text as text", async () => {
  const description = 'a <b> & "c" ]]>';
  const input = decom("simulate -d earthcare-bbr --count 9 --out -").bytes;
  const header = (await make(writeBbrL0, [input], { settings: supplied(`description: '${description}'`) })).path(
    ".HDR",
  );
  const main = "/Earth_Explorer_Header/Variable_Header/MainProductHeader";
  const table = readFileSync(referencePath("icd/earthcare-bbr.txt"), "utf8").split(/# Field name|TOTAL:/)[1];
  const names = Array.from(table.replace("Fl\nag\n", "Flag ").matchAll(/^\d+ (\w+) unitless/gm), (match) => match[1]);
  expect(names).toHaveLength(39);
  expect(run("xmllint", "--xpath", `${main}/*`, header).match(/(?<=^<)\w+/gm)).toEqual(names);
  expect(run("xmllint", "--xpath", `string(${main}/description)`, header).trimEnd()).toBe(description);
});

test("NumPy mirrors and turns an FAI readout to the same picture, and exchanges arrays with decom", async () => {
  const input = decom("simulate -d epop --packet FaiPacket,SeiHiRes --count 11 --out -").bytes;
  const folder = scratch({ "in.bin": input, "c.yaml": "FAI_SI: { highResolution: { bias: bias.npy } }" });
  const expected = python(
    `packets = np.fromfile(sys.argv[1] + "/in.bin", "u1")[16 + 138:][: 8 * (16 + 17930)].reshape(8, -1)
readout = packets[:, 24:-2].copy().view(">u2").reshape(256, 280)
bias = np.asfortranarray(np.arange(280 * 256).reshape(280, 256) % 997, ">i2")
np.save(sys.argv[1] + "/bias.npy", bias)
print((np.rot90(np.fliplr(np.flipud(readout))) - bias).ravel().tolist())`,
    folder,
  );
  const fai = await make(writeFai, [input], { calibration: join(folder, "c.yaml") });
  expect(Array.from(fai.png(".png").data)).toEqual(expected);
  const array = (await make(writeSei, [input])).path(".npy");
  const summary =
    "a = np.load(sys.argv[1]); print(json.dumps([a.shape, int(np.isfinite(a).sum()), float(a[0, 20, 44])]))";
  expect(python(summary, array)).toEqual([[1, 64, 64], 3024, 230]);
});
