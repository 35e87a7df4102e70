import { isBuiltin } from "node:module";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

const namespace = "lazy";

/**
 * A bundle sets up each package as soon as a module that imports it is loaded. This puts that off until one of the
 * package's exports is used, so that a Z80 program does not wait for the Dragon.
 */
export function loadOnFirstUse(packages: readonly string[]): Plugin {
  return {
    name: namespace,
    setup(build) {
      const unseen = new Set(packages);
      build.onResolve({ filter: new RegExp(`^(${packages.join("|")})$`) }, async (request) => {
        const { path, resolveDir } = request;
        if (request.pluginData === namespace || request.namespace === namespace) return undefined;
        unseen.delete(path);
        const real = await build.resolve(path, { resolveDir, kind: "import-statement", pluginData: namespace });
        // The extension tells the bundler that the stand-in is CommonJS, whose exports may be getters.
        return { path: `${relative(".", real.path)}.cjs`, namespace, pluginData: real.path };
      });
      build.onLoad({ filter: /./, namespace }, async ({ pluginData: path }) => {
        const names = Object.keys(await import(isBuiltin(path) ? path : pathToFileURL(path).href));
        // In a bundle, each `require` of a module copies all of its exports, so the result is kept.
        const loaded = `(loaded ??= require(${JSON.stringify(path)}))`;
        const getters = names.map((name) => `get ${name}() { return ${loaded}.${name}; }`);
        return { contents: `let loaded; module.exports = { ${getters.join(", ")} };`, resolveDir: "." };
      });
      build.onEnd(() => ({ errors: [...unseen].map((name) => ({ text: `nothing imports ${name}` })) }));
    },
  };
}
