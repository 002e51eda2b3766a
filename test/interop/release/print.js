// Runs the user's compiled program in the current folder, and prints its results as JSON.

import { readFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";

const load = (path) => import(pathToFileURL(path).href);
const read = (path) => new Uint8Array(readFileSync(path));
const { useDictionary, usePackage } = await load("out/program.js");
const [folder, name] = process.argv.slice(2);

async function results() {
  if (folder === undefined) return usePackage(read);
  const modules = await Promise.all(
    ["index", "metadata", "columns"].map((each) => load(`${folder}/${name}/${each}.js`)),
  );
  return useDictionary(Object.assign({}, ...modules), read(`${name}.bin`));
}

function plain(_, value) {
  if (ArrayBuffer.isView(value)) return `${value.constructor.name} ${value.join()}`;
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

process.stdout.write(JSON.stringify(await results(), plain));
