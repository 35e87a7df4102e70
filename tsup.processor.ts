import { defineConfig } from "tsup";
import library from "./tsup.library.js";

/**
 * Bundles each export of a CPU package by itself, inside a function as `tsup.core.ts` explains, and after `rewrite`.
 * A user's bundler can then drop whichever are not used. And V8 tunes each function to the objects that it has seen, so
 * code that had served both a Z80 and a Z180 would be a quarter slower for either.
 */
export function processorConfig(rewrite = (bundle: string) => bundle) {
  return defineConfig({
    ...library,
    plugins: [],
    esbuildPlugins: [
      {
        name: "enclose-each-export",
        setup({ esbuild, onLoad }) {
          const bundle = (contents: string) =>
            esbuild.build({
              stdin: { contents, resolveDir: "src" },
              bundle: true,
              format: "esm",
              target: "es2022",
              write: false,
              metafile: true,
            });
          const enclose = async (name: string) => {
            const { outputFiles } = await bundle(`export { ${name} } from "./index.ts";`);
            const body = rewrite(outputFiles[0].text).replace(/export \{\s*(\w+)[\w\s]*\};\s*$/, "return $1;");
            return `export const ${name} = /* @__PURE__ */ (() => {\n${body}\n})();`;
          };
          onLoad({ filter: /index\.ts$/ }, async () => {
            const { metafile } = await bundle('export * from "./index.ts";');
            const [{ exports }] = Object.values(metafile.outputs);
            return { contents: (await Promise.all(exports.map(enclose))).join("\n"), loader: "js" };
          });
        },
      },
    ],
  });
}

export default processorConfig();
