interface Memory {
  readonly memory: { readonly buffer: ArrayBuffer };
}

/** As much of the global as is used here, since the ES2022 typings lack it. */
interface Host<Exports> {
  readonly WebAssembly: {
    readonly Module: new (binary: Uint8Array) => object;
    readonly Instance: new (module: object) => { readonly exports: Exports & Memory };
  };
}

/** The exports of a module, or undefined where WebAssembly is missing, lacks SIMD, or is banned by a content security policy. */
export function instantiate<Exports>(binary: readonly number[]): (Exports & Memory) | undefined {
  try {
    const { Instance, Module } = (globalThis as unknown as Host<Exports>).WebAssembly;
    return new Instance(new Module(Uint8Array.from(binary))).exports;
  } catch {
    return undefined;
  }
}
