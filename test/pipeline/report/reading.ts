// Makes the report of some bytes in this process, and reads a page's data back.

import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Inputs } from "../../../pipeline/inputs/inputs.js";
import { renderPage } from "../../../pipeline/report/page.js";
import { Recorder } from "../../../pipeline/report/recorder.js";
import { Inspection } from "../../../pipeline/inspection/inspection.js";
import { scratch } from "../../support/cli.js";

export function dataOf(html) {
  return JSON.parse(gunzipSync(Buffer.from(/id="data">([^<]*)</.exec(html)[1], "base64")).toString());
}

/** Each of `inputs` is a list of packets. */
export async function reportOf(codec, ...inputs) {
  const folder = scratch(Object.fromEntries(inputs.map((packets, i) => [i, Buffer.concat(packets)])));
  const paths = inputs.map((_, i) => join(folder, String(i)));
  const recorder = new Recorder(new Inspection(new Inputs(paths)), codec);
  for (const path of paths) {
    recorder.startInput(path);
    await recorder.inspection.read(path, codec.Decoder, {
      onFramed: recorder.onFramed.bind(recorder),
    });
  }
  const html = renderPage(recorder, []);
  const data = dataOf(html);
  return { recorder, html, ...data, field: (name) => data.kinds[0].fields.find((each) => each.name === name) };
}
