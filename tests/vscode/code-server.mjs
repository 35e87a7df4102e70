import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** Where .ci/install-code-server puts it. */
const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "wyvern-tests/code-server");
const entry = join(folder, "node_modules/code-server/out/node/entry.js");
const vsix = fileURLToPath(new URL("../../apps/vscode/dist/wyvern.vsix", import.meta.url));

/** It has a native module, so it runs only on the Node that it was installed with. */
export const hasCodeServer = existsSync(join(folder, "installed")) && process.versions.node.startsWith("20.");

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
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
  const server = spawn(process.execPath, [...args, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...alone], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
    detached: true,
  });
  const ended = once(server, "exit");
  for await (const line of createInterface(server.stdout)) {
    const [, address] = /HTTP server listening on (\S+)/.exec(line) ?? [];
    if (!address) continue;
    server.stdout.resume();
    return {
      address,
      /** Ends its whole group of processes, since an extension host would wait hours for its window to come back. */
      async stop() {
        process.kill(-server.pid, "SIGKILL");
        await ended;
      },
    };
  }
  throw new Error("code-server ended before it was ready");
}
