import { commands, type ExtensionContext, workspace } from "vscode";
import { Claims } from "./claims.js";
import { showCosts } from "./costs.js";
import { registerDebugger } from "./debugging.js";
import { LanguageServer } from "./language-server.js";
import { MachinePanel } from "./machine-panel.js";
import { buildProject, newProject } from "./projects.js";
import { TestView } from "./test-view.js";

/** In a workspace that is not trusted there is only the grammar, which needs no code. */
export function activate(context: ExtensionContext): void {
  if (workspace.isTrusted) start(context);
  else context.subscriptions.push(workspace.onDidGrantWorkspaceTrust(() => start(context)));
}

function start({ subscriptions, extensionUri }: ExtensionContext): void {
  const server = new LanguageServer(() => subscriptions.push(new TestView(server), showCosts(server)));
  const claims = new Claims(server);
  const panel = new MachinePanel(extensionUri);
  subscriptions.push(
    server,
    claims,
    panel,
    registerDebugger(server, claims, panel),
    commands.registerCommand("wyvern.build", buildProject),
    commands.registerCommand("wyvern.newProject", newProject),
    commands.registerCommand("wyvern.claim", () => claims.claimAll()),
    commands.registerCommand("wyvern.showMachine", () => panel.reveal()),
  );
}
