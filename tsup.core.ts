import { defineConfig } from "tsup";
import library from "./tsup.library.js";

/**
 * V8 takes whatever is declared at the top of a bundle to be changeable, and checks it on every use. Inside a function
 * it can see that helpers and tables are constant, which speeds up a CPU core and the assembler.
 */
function encloseInFunction(bundle: string): string {
  const [, withImports, names] = bundle.match(/^(.*)\nexport \{([\w\s,]+)\};\s*$/s) ?? [];
  if (withImports === undefined) throw new Error("the bundle does not end with one plain list of exports");
  const imports = /^import [^;]*;\n/gm;
  return [
    ...(withImports.match(imports) ?? []),
    "const core = /* @__PURE__ */ (() => {",
    withImports.replace(imports, ""),
    `return {${names.replace(/(\w+) as (\w+)/g, "$2: $1")}};`,
    "})();",
    `export const {${names.replace(/\w+ as /g, "")}} = core;\n`,
  ].join("\n");
}

export default defineConfig({
  ...library,
  plugins: [{ name: "enclose-in-function", renderChunk: (code) => ({ code: encloseInFunction(code) }) }],
});
