import { basename, resolve } from "node:path";
import {
  commands,
  DebugAdapterExecutable,
  type DebugConfiguration,
  Disposable,
  debug,
  Uri,
  window,
  workspace,
} from "vscode";
import type { Claims } from "./claims.js";
import { commandLine } from "./command.js";
import type { LanguageServer } from "./language-server.js";
import type { MachinePanel } from "./machine-panel.js";
import { activeFile } from "./sources.js";

const TYPE = "wyvern";

export const launchOf = ({ fsPath }: Uri): DebugConfiguration => ({
  type: TYPE,
  request: "launch",
  name: basename(fsPath),
  program: fsPath,
});

export function registerDebugger(server: LanguageServer, claims: Claims, panel: MachinePanel): Disposable {
  let lastRun: Uri | undefined;

  /** When the panel has the focus, what ran last runs again. */
  function chooseFile(given?: Uri): Uri | undefined {
    const uri = given ?? activeFile() ?? lastRun;
    if (uri?.scheme !== "file") return void window.showErrorMessage("Open a saved source file to run it.");
    lastRun = uri;
    return uri;
  }

  async function runFile(given: Uri | undefined, noDebug: boolean): Promise<void> {
    const uri = chooseFile(given);
    if (!uri) return;
    await claims.claim(uri);
    await debug.startDebugging(workspace.getWorkspaceFolder(uri), launchOf(uri), { noDebug });
  }

  return Disposable.from(
    commands.registerCommand("wyvern.run", (uri?: Uri) => runFile(uri, true)),
    commands.registerCommand("wyvern.debug", (uri?: Uri) => runFile(uri, false)),
    debug.registerDebugConfigurationProvider(TYPE, {
      /** With no launch.json, F5 gives a configuration that has no request. */
      resolveDebugConfiguration(_, given) {
        if (given.request) return given;
        const uri = chooseFile();
        return uri && { ...given, ...launchOf(uri) };
      },
      /** An include file runs as the program that reads it. */
      async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
        if (typeof given.program !== "string") return given;
        const program = resolve(folder?.uri.fsPath ?? "", given.cwd ?? "", given.program);
        const { source, ...settings } = await server.programOf(Uri.file(program));
        return { ...settings, ...given, program: source.fsPath, panel: true };
      },
    }),
    debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor({ workspaceFolder }) {
        const { command, args, options } = commandLine("dap");
        return new DebugAdapterExecutable(command, args, { ...options, cwd: workspaceFolder?.uri.fsPath });
      },
    }),
    debug.registerDebugAdapterTrackerFactory(TYPE, { createDebugAdapterTracker: (session) => panel.follow(session) }),
  );
}
