import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { licenceNotices } from "../../tools/licences.mjs";
import { type MappedBundle, rewriting } from "../../tsup.rewrite.js";
import { loadOnFirstUse } from "./tsup.lazy.js";

/** The bundler escapes strings, but not regular expressions. */
function escapeNonAscii(bundle: MappedBundle): string {
  return bundle
    .copy(0)
    .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export default defineConfig({
  entry: { main: "src/main.ts", "command-line": "src/command-line.ts", "lsp-protocol": "src/lsp/protocol.ts" },
  // Node 20 starts CommonJS sooner than a module, and can reuse bytecode only for a script.
  format: "cjs",
  outExtension: () => ({ js: ".js" }),
  target: "node20",
  clean: true,
  removeNodeProtocol: false,
  metafile: true,
  esbuildOptions(options) {
    options.logOverride = { "import-is-undefined": "error" };
    options.supported = { "dynamic-import": false };
  },
  // The bundle is read at every start, which is quickest when it is short and all ASCII.
  minify: true,
  sourcemap: true,
  plugins: [rewriting(escapeNonAscii)],
  esbuildPlugins: [
    {
      name: "protocol-apart",
      setup: (build) =>
        build.onResolve({ filter: /^\.\/protocol\.js$/ }, ({ resolveDir }) =>
          resolveDir.endsWith("lsp") ? { path: "./lsp-protocol.js", external: true } : undefined,
        ),
    },
    loadOnFirstUse([
      "node:child_process",
      "@humanwhocodes/momoa",
      "fflate/browser",
      "@wyvern8/asm-6809",
      "@wyvern8/asm-z80",
      "@wyvern8/dragon32",
      "@wyvern8/formats",
      "@wyvern8/m6809",
      "@wyvern8/z80",
    ]),
  ],
  async onSuccess() {
    writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
    const { inputs } = JSON.parse(readFileSync("dist/metafile-cjs.json", "utf8"));
    const introduction = "The command contains these libraries. Those in the workbench are in web/licenses.md.";
    writeFileSync("dist/licenses.md", licenceNotices(introduction, Object.keys(inputs)));
    rmSync("dist/metafile-cjs.json");
    // The workbench goes beside the command, which serves it from there.
    cpSync("../web/dist", "dist/web", { recursive: true });
    writeFileSync("dist/web/package.json", '{ "type": "module" }\n');
  },
});
