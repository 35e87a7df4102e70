// Lays the extension out in dist/extension, and packs that as dist/wyvern.vsix.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { describeMachine, machineNames } from "@wyvern8/toolchain";
import { build } from "esbuild";
import { licenceNotices } from "../../../tools/licences.mjs";
import { grammar } from "./grammar.mjs";
import { packVsix } from "./vsix.mjs";

const out = "dist/extension";
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const writeJson = (name, value) => writeFileSync(`${out}/${name}`, `${JSON.stringify(value, undefined, 2)}\n`);

rmSync("dist", { recursive: true, force: true });
mkdirSync(out, { recursive: true });

const machines = machineNames.map((name) => ({ name, title: describeMachine(name).title }));
const common = { outdir: out, bundle: true, minify: true, target: "es2022", metafile: true, logLevel: "error" };
const bundles = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    external: ["vscode"],
    define: { MACHINES: JSON.stringify(machines) },
  }),
  build({ ...common, entryPoints: { panel: "src/panel/main.ts", "sound-worklet": "@wyvern8/web/sound-worklet" } }),
]);

// The command, without its workbench and source maps.
for (const name of readdirSync("../cli/dist").filter((name) => /\.(js|json|md)$/.test(name))) {
  cpSync(`../cli/dist/${name}`, `${out}/command/${name}`);
}
cpSync("static", out, { recursive: true });
cpSync("README.md", `${out}/README.md`);
cpSync("../../LICENSE", `${out}/LICENSE.txt`);
cpSync("../../packages/toolchain/wyvern.schema.json", `${out}/wyvern.schema.json`);
writeFileSync(
  `${out}/licenses.md`,
  licenceNotices(
    "The extension contains these libraries. Those in the command are in command/licenses.md.",
    bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  ),
);

const manifest = { ...readJson("manifest.json"), version: readJson("../cli/package.json").version };
// VS Code itself gives F5 to Wyvern for a file in its language. These are the other cases in which nothing else wants it.
const isPlainSource = `resourceLangId == plaintext && resourceExtname =~ /^\\.(${readJson("src/source-endings.json").join("|")})$/i`;
const isRunnable = `${isPlainSource} || resourceFilename == wyvern.json || activeWebviewPanelId == wyvern.machine`;
const when = `isWorkspaceTrusted && !inDebugMode && !debugConfigurationType && (${isRunnable})`;
manifest.contributes.keybindings = [
  { command: "wyvern.debug", key: "f5", when },
  { command: "wyvern.run", key: "ctrl+f5", when },
];
writeJson("package.json", manifest);
writeJson("grammar.json", grammar);
writeFileSync("dist/wyvern.vsix", packVsix(out, manifest));
