// Modules that tools/bundle.ts makes at build time.

declare module "built:go" {
  export interface GoRuntime {
    env: Record<string, string>;
    importObject: WebAssembly.Imports;
    run(instance: WebAssembly.Instance): Promise<void>;
  }
  /** Go's wasm_exec.js, with the given object as the program's `js.Global()`, and the given timer. */
  export function createGo(global: object, setTimeout: (task: () => void, ms: number) => unknown): GoRuntime;
}

declare module "built:worker" {
  const source: string;
  export default source;
}

declare module "built:code-style" {
  const css: string;
  export default css;
}

declare module "*.py" {
  const source: string;
  export default source;
}

declare module "*.html" {
  const markup: string;
  export default markup;
}

declare module "pyodide/pyodide.asm.mjs" {
  const createModule: NonNullable<Parameters<typeof import("pyodide").loadPyodide>[0]>["createPyodideModule"];
  export default createModule;
}

declare module "built:lab" {
  /** The lab's elements and the dialogs, with their styles. */
  const markup: string;
  export default markup;
}
