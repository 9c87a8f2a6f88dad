/** An address or a size that a kernel exports. */
export interface KernelGlobal {
  readonly value: number;
}

// TypeScript declares it only together with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: object };
};

/** Each call gives the exports of a new instance of `bytes`, or undefined where it cannot run. */
export function kernelLoader(bytes: Uint8Array): () => object | undefined {
  let compiled: object | undefined;
  return () => {
    try {
      compiled ??= new WebAssembly.Module(bytes);
      return new WebAssembly.Instance(compiled).exports;
    } catch {
      // The engine lacks WebAssembly or SIMD, a page's policy forbids it, or address space ran out.
      return undefined;
    }
  };
}
