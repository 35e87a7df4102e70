import { defineConfig } from "tsup";
import library from "../../tsup.library.js";
import { inlineHelpers } from "./tsup.inline.js";

/**
 * Bundles each export by itself, inside a function for the reason that the root's `tsup.core.ts` gives. V8 tunes each
 * function to the objects that it has seen, so code that had served both processors would be a quarter slower for either.
 * A user's bundler can also drop whichever exports are not used.
 */
export default defineConfig({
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
          const body = inlineHelpers(outputFiles[0].text).replace(/export \{\s*(\w+)[\w\s]*\};\s*$/, "return $1;");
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
