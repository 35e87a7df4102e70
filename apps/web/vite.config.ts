import { defineConfig, type Plugin } from "vite";
import { splitLibraries } from "./vite.libraries.js";

/**
 * Vite bundles a worker apart from the page, so the libraries that both use would be fetched twice. As a chunk of the
 * page's own bundle, the worker shares them.
 */
function shareLibrariesWithWorker(): Plugin {
  return {
    name: "share-libraries-with-worker",
    apply: "build",
    enforce: "pre",
    load(id) {
      if (!id.endsWith("-worker.ts?worker&url")) return undefined;
      const chunk = this.emitFile({ type: "chunk", id: id.replace(/\?.*/, "") });
      return `export default import.meta.ROLLUP_FILE_URL_${chunk}`;
    },
  };
}

export default defineConfig({
  // Relative addresses, so that the page works in any folder of any host.
  base: "./",
  plugins: [splitLibraries(), shareLibrariesWithWorker()],
  worker: { format: "es" },
  build: {
    // An older target would lower the emulators' private fields to WeakMaps, which are many times slower.
    target: "es2022",
    // The code that preloads modules needs a document, which the worker lacks.
    modulePreload: false,
    rolldownOptions: { input: ["index.html", "play.html"] },
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    license: { fileName: "licenses.md" },
  },
});
