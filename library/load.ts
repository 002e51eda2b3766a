import { codeFolder, importCodec, noStream, type Codec, type DecoderClass } from "../pipeline/code/codecs.js";
import type { CallOptions } from "../pipeline/run/run.js";
import { DecomError, readOptions, reportOf } from "./call.js";
import { readValue, text } from "./values.js";

/** What a dictionary's generated code exports, with the types that hold for any dictionary. */
export interface LoadedDictionary extends Codec {
  readonly Decoder: DecoderClass;
  readonly RawDecoder: DecoderClass;
}

/** Generates and loads the code of a dictionary that is chosen at run time: a YAML file, or a built-in name. */
export function load(dictionary: string, options?: CallOptions): Promise<LoadedDictionary> {
  return reportOf(options, async (run) => {
    readOptions({}, options);
    const codec = await importCodec(await codeFolder(readValue("the dictionary", text, dictionary), run));
    // A dictionary without a stream still has its packets' classes.
    const Refusing = function (): never {
      throw new DecomError(noStream(codec).message);
    } as unknown as DecoderClass;
    return { result: { Decoder: Refusing, RawDecoder: Refusing, ...codec } };
  });
}
