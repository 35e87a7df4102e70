import { dirname } from "node:path";
import { commands, type OutputChannel, window, workspace } from "vscode";
import { execute } from "./command.js";
import { askForMachine } from "./machines.js";
import { activeFile } from "./sources.js";

let output: OutputChannel | undefined;

/** Messages name users' files, and a notification would make a link of one that is spelt like Markdown. */
function report(text: string): void {
  output ??= window.createOutputChannel("Wyvern Build");
  output.replace(text);
  output.show(true);
}

export async function newProject(): Promise<void> {
  const machine = await askForMachine();
  if (!machine) return;
  const [folder] =
    (await window.showOpenDialog({ title: "Where shall it go?", canSelectFiles: false, canSelectFolders: true })) ?? [];
  if (!folder) return;
  const { succeeded, stderr } = await execute(["init", "--machine", machine], folder.fsPath);
  if (!succeeded) report(stderr);
  else if (workspace.getWorkspaceFolder(folder)) await commands.executeCommand("revealInExplorer", folder);
  else await commands.executeCommand("vscode.openFolder", folder);
}

/** Builds the project that the file on show is in, or else the workspace's. */
export async function buildProject(): Promise<void> {
  const uri = activeFile();
  const folder = uri?.scheme === "file" ? dirname(uri.fsPath) : workspace.workspaceFolders?.[0].uri.fsPath;
  if (!folder) return report("Open a project first.\n");
  await workspace.saveAll();
  const { succeeded, stdout, stderr } = await execute(["build"], folder);
  report(stdout + stderr + (succeeded ? "Built.\n" : ""));
}
