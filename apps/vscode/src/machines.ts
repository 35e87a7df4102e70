import { readSettings } from "@wyvern8/asm";
import { commands, type DebugSession, debug, Position, Uri, WorkspaceEdit, window, workspace } from "vscode";
import { isNamedLikeAssembly } from "./sources.js";

/** Filled in by the build, so that the machines themselves need not be bundled twice. */
declare const MACHINES: readonly { readonly name: string; readonly title: string }[];

export async function askForMachine(): Promise<string | undefined> {
  const choices = MACHINES.map(({ name, title }) => ({ label: title, description: name }));
  const chosen = await window.showQuickPick(choices, { title: "Which machine is it for?", matchOnDescription: true });
  return chosen?.description;
}

/** A source that no project names says for itself which machine it is for. */
export const canChangeMachine = ({ configuration: { program, project, machine } }: DebugSession): boolean =>
  !project && !machine && isNamedLikeAssembly(Uri.file(program));

/** Sets a source's `;@machine` line, and runs it again. */
export async function changeMachine(session: DebugSession): Promise<void> {
  const { program, noDebug } = session.configuration;
  const machine = await askForMachine();
  if (!machine) return;
  const document = await workspace.openTextDocument(program);
  const present = readSettings(document.getText()).find(({ name }) => name === "machine");
  const edit = new WorkspaceEdit();
  if (present) edit.replace(document.uri, document.lineAt(present.line - 1).range, `;@machine ${machine}`);
  else edit.insert(document.uri, new Position(0, 0), `;@machine ${machine}\n`);
  await workspace.applyEdit(edit);
  await document.save();
  if (debug.activeDebugSession === session) await debug.stopDebugging(session);
  await commands.executeCommand(noDebug ? "wyvern.run" : "wyvern.debug", document.uri);
}
