// DuckDB in two builds. The native one reads Parquet. Its reader of Arrow is an extension that it would download, so
// Arrow goes to the WebAssembly one, which has that built in.

import { createRequire } from "node:module";
import { DuckDBInstance } from "@duckdb/node-api";

const require = createRequire(import.meta.url);
const wasm = require("@duckdb/duckdb-wasm/blocking");

const native = await (
  await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false", threads: "1" })
).connect();

const mainModule = require.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm");
const database = await wasm.createDuckDB(
  { mvp: { mainModule }, eh: { mainModule } },
  new wasm.VoidLogger(),
  wasm.NODE_RUNTIME,
);
await database.instantiate();
const connection = database.connect();
connection.query("set autoinstall_known_extensions = false; set autoload_known_extensions = false");

export async function query(sql) {
  return (await native.runAndReadAll(sql)).getRowObjects();
}

/** Loads Arrow into a table, and gives DuckDB's own Arrow of that table. It reads a file as the stream that is inside. */
export function throughDuckDb(bytes) {
  const isFile = bytes.toString("latin1", 0, 6) === "ARROW1";
  connection.query("drop table if exists t");
  connection.insertArrowFromIPCStream(isFile ? bytes.subarray(8, -10 - bytes.readInt32LE(bytes.length - 10)) : bytes, {
    name: "t",
  });
  return connection.useUnsafe((bindings, id) => bindings.runQuery(id, "from t"));
}
