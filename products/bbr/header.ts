// The name and the XML header of a BBR_NOM_0_ product (EC.ICD.ASD.BBR.00019, 3.1.1.1.4).

import { createRequire } from "node:module";
import type { Time } from "../../runtime/index.js";
import { parseTime, readSettings, type Setting, type SuppliedFile } from "../files/supplied.js";

const FILE_TYPE = "BBR_NOM_0_";
const DESCRIPTION = "BBR level 0 product";

/** The ICD's 39 fields, in its order. */
const MAIN_FIELDS = [
  ...["productName", "missionID", "fileClass", "fileCategory", "productType", "latency", "productLevel"],
  ...["sensingStart", "sensingStop", "productVersion", "degradedProductQualityFlag", "processingMode"],
  ...["dispositionMode", "description", "processorName", "processorMajorVersion", "processorMinorVersion"],
  ...["formatVersion", "subsettedProduct", "dataBlockSize", "productDuration", "acquisitionStation"],
  ...["processingCentre", "processingStart", "processingStop", "orbitStart", "orbitStop", "ANXTime", "ANXLongitude"],
  ...["stateVectorSource", "stateVectorTimeStamp", "xPosition", "yPosition", "zPosition", "xVelocity", "yVelocity"],
  ...["zVelocity", "subsatellitePointStart", "subsatellitePointStop"],
];

interface Tree {
  readonly [element: string]: Tree | string | number | undefined;
}

const text = (size: number) => (value: Setting) =>
  value.text(new RegExp(`^[ -~]{1,${size}}$`), `at most ${size} ASCII characters`);
const number = (value: Setting): number => value.number();
const orbit = (value: Setting): number => value.whole(0xffff);

/** UTC to the microsecond, which fills the 26 characters that the ICD gives an orbit's times. */
function utc(value: Setting): string {
  const seconds = parseTime(value.text()) ?? value.fail("should be ISO 8601, such as 2025-01-01T00:00:00Z");
  const microseconds = Math.min(Math.round((seconds - Math.floor(seconds)) * 1e6), 999999);
  return new Date(1000 * Math.floor(seconds)).toISOString().slice(0, 20) + String(microseconds).padStart(6, "0");
}

function point(value: Setting): Tree {
  const { latitude, longitude } = value.fields(["latitude", "longitude"]);
  if (latitude === undefined || longitude === undefined) return value.fail("needs a latitude and a longitude");
  return {
    latitude: latitude.number("from -90 to 90 degrees", (degrees) => Math.abs(degrees) <= 90),
    longitude: longitude.number("from -180 to 360 degrees", (degrees) => degrees >= -180 && degrees <= 360),
  };
}

/** What the packets do not tell. */
const SUPPLIED: Readonly<Record<string, (value: Setting) => Tree[string]>> = {
  fileClass: (value) => value.text(/^[A-Z\d]{4}$/, "four capitals or digits"),
  frame: (value) => value.text(/^[A-Z]$/, "one capital"),
  creationTime: (value) => headerTime(utc(value)),
  productVersion: text(4),
  processingMode: text(1),
  dispositionMode: text(1),
  description: text(1024),
  formatVersion: text(26),
  acquisitionStation: text(10),
  processingCentre: text(4),
  orbitStart: orbit,
  orbitStop: orbit,
  ANXTime: utc,
  ANXLongitude: number,
  stateVectorSource: text(15),
  stateVectorTimeStamp: utc,
  ...{
    xPosition: number,
    yPosition: number,
    zPosition: number,
    xVelocity: number,
    yVelocity: number,
    zVelocity: number,
  },
  subsatellitePointStart: point,
  subsatellitePointStop: point,
};

type HeaderSettings = Readonly<Record<string, Tree[string]>>;

export async function readHeaderSettings(file: SuppliedFile): Promise<HeaderSettings> {
  const given = Object.entries((await readSettings(file)).fields(Object.keys(SUPPLIED)));
  return Object.fromEntries(given.map(([key, value]) => [key, SUPPLIED[key]!(value!)]));
}

interface Contents {
  readonly start: Time;
  readonly stop: Time;
  readonly size: number;
  readonly degraded: boolean;
  readonly quality: Readonly<Record<string, number>>;
  readonly processingStart: Date;
}

/** The 23 characters that the ICD allows a time. */
function headerTime(iso: string): string {
  return `UTC=${iso.slice(0, 19)}`;
}

function elements(tree: Tree, indent: string): string {
  const lines = Object.entries(tree).map(([name, value]) => {
    if (value === undefined) return `${indent}<${name}/>\n`;
    const content =
      typeof value === "object"
        ? `\n${elements(value, `${indent}  `)}${indent}`
        : String(value).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `${indent}<${name}>${content}</${name}>\n`;
  });
  return lines.join("");
}

/** A value that is not known is an empty element, and in the name a run of X or 0. */
export function describeProduct(contents: Contents, settings: HeaderSettings): { name: string; xml: string } {
  const { version } = createRequire(import.meta.url)("decom/package.json") as { version: string };
  const [major, minor] = version.split(".");
  const [start, stop] = [headerTime(contents.start.toISOString()), headerTime(contents.stop.toISOString())];
  const now = headerTime(new Date().toISOString());
  const { fileClass, frame = "X", orbitStart = 0, creationTime = now } = settings as Record<string, string | undefined>;
  const compact = (time: string): string => `${time.replace(/UTC=|[-:]/g, "")}Z`;
  const place = `${String(orbitStart).padStart(5, "0")}${frame}`;
  const name = ["ECA", fileClass ?? "XXXX", FILE_TYPE, compact(start), compact(creationTime), place].join("_");
  const main: Tree = {
    productName: name,
    missionID: "EC",
    // These four spell the file type.
    ...{ fileCategory: "BBR_", productType: "NOM", latency: "_", productLevel: "0_" },
    sensingStart: start,
    sensingStop: stop,
    degradedProductQualityFlag: Number(contents.degraded),
    description: DESCRIPTION,
    processorName: "decom",
    processorMajorVersion: major,
    processorMinorVersion: minor,
    subsettedProduct: "false",
    dataBlockSize: contents.size,
    productDuration: Math.round(
      Number(contents.stop.ticks - contents.start.ticks) / Number(contents.start.code.ticksPerSecond),
    ),
    processingStart: headerTime(contents.processingStart.toISOString()),
    processingStop: now,
    ...settings,
  };
  const header: Tree = {
    Fixed_Header: {
      File_Name: name,
      File_Description: DESCRIPTION,
      Notes: undefined,
      Mission: "EarthCARE",
      File_Class: fileClass,
      File_Type: FILE_TYPE,
      Validity_Period: { Validity_Start: start, Validity_Stop: stop },
      File_Version: settings["productVersion"],
      Source: {
        System: settings["processingCentre"],
        Creator: "decom",
        Creator_Version: version,
        Creation_Date: creationTime,
      },
    },
    Variable_Header: {
      MainProductHeader: Object.fromEntries(MAIN_FIELDS.map((field) => [field, main[field]])),
      SpecificProductHeader: contents.quality,
    },
  };
  return { name, xml: `<?xml version="1.0" encoding="UTF-8"?>\n${elements({ Earth_Explorer_Header: header }, "")}` };
}
