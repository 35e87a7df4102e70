// The `wyvern` command that the extension carries, run by VS Code's own Node.
import { execFile } from "node:child_process";
import { join } from "node:path";
import type { CancellationToken } from "vscode";

export function commandLine(...args: string[]) {
  return {
    command: process.execPath,
    args: [join(__dirname, "command", "main.js"), ...args],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", NO_COLOR: "1" } },
  };
}

export interface Outcome {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export function execute(words: readonly string[], cwd: string, token?: CancellationToken): Promise<Outcome> {
  const { command, args, options } = commandLine(...words);
  return new Promise((resolve) => {
    const child = execFile(command, args, { ...options, cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      cancellation?.dispose();
      resolve({ succeeded: !error, stdout, stderr: stderr || (typeof error?.code === "string" ? error.message : "") });
    });
    const cancellation = token?.onCancellationRequested(() => child.kill());
  });
}
