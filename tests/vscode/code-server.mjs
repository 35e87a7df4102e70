import { execFile, spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** Where .ci/install-code-server puts it. */
const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "wyvern-tests/code-server");
const entry = join(folder, "out/node/entry.js");
const vsix = fileURLToPath(new URL("../../apps/vscode/dist/wyvern.vsix", import.meta.url));

export const hasCodeServer = existsSync(join(folder, "installed")) && process.versions.node.startsWith("20.");

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "json.schemaDownload.enable": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  "remote.autoForwardPorts": false,
  "workbench.quickOpen.closeOnFocusLost": false,
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "files.autoSave": "off",
  "files.hotExit": "off",
  "security.workspace.trust.startupPrompt": "never",
};

/** Installs the built extension in a new VS Code that keeps all it has under `home`, and serves it on loopback. */
export async function startCodeServer(home, settings = {}) {
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
  // With no PATH, the extension can use nothing that it does not carry.
  const env = { HOME: home, TMPDIR: home, PATH: "", EXTENSIONS_GALLERY: "{}" };
  const args = [entry, "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  await promisify(execFile)(process.execPath, [...args, "--install-extension", vsix], { env });

  const alone = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const { stdout } = spawn(process.execPath, [...args, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...alone], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  for await (const line of createInterface(stdout)) {
    const [, address] = /HTTP server listening on (\S+)/.exec(line) ?? [];
    if (!address) continue;
    stdout.resume();
    return { address, commandLines: () => processesIn(home).map(({ line }) => line), stop: () => stop(home) };
  }
  throw new Error("code-server ended before it was ready");
}

/** The server and all that it has started, which are known by the home that they inherit. */
function processesIn(home) {
  return readdirSync("/proc").flatMap((id) => {
    const read = (name) => readFileSync(`/proc/${id}/${name}`, "utf8").split("\0");
    try {
      return read("environ").includes(`HOME=${home}`) ? { id: Number(id), line: read("cmdline").join(" ") } : [];
    } catch {
      return [];
    }
  });
}

/** An extension host would outlive the server by hours, waiting for its window to come back. */
async function stop(home) {
  for (let left = processesIn(home); left.length > 0; left = processesIn(home)) {
    for (const { id } of left) {
      try {
        process.kill(id, "SIGKILL");
      } catch {}
    }
    await setTimeout(50);
  }
}
