import { Workspace } from "@wyvern8/language";
import manifest from "../../package.json" with { type: "json" };
import { hostFiles } from "../program/source-files.js";
import { serveAnnotations, sumAction } from "./annotations.js";
import { Client } from "./client.js";
import { Diagnostics } from "./diagnostics.js";
import { TOKEN_LEGEND } from "./kinds.js";
import { serveNavigation } from "./navigation.js";
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "./protocol.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  documentLinkProvider: {},
  foldingRangeProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: [".", "@"] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true, range: true },
  inlayHintProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Serves one editor on standard input and output, until it says to exit or closes them. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const workspace = new Workspace(hostFiles);
  const client = new Client(connection);
  const { documents } = client;
  const diagnostics = new Diagnostics(client, workspace);
  let folders: string[] = [];

  function refresh(): void {
    workspace.refresh(folders);
    diagnostics.schedule();
  }

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client.capabilities = capabilities;
    folders = (workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])).map(({ uri }) => client.pathOf(uri));
    workspace.refresh(folders);
    return { capabilities: CAPABILITIES, serverInfo: { name: "wyvern", version: manifest.version } };
  });
  connection.onInitialized(() => {
    const { didChangeWatchedFiles, workspaceFolders } = client.capabilities.workspace ?? {};
    if (didChangeWatchedFiles?.dynamicRegistration) {
      // A source may include a file of any name. If the client refuses, saving still refreshes.
      const watchers = [{ globPattern: "**/*" }];
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }
    if (!workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const [more, fewer] = [added, removed].map((list) => list.map(({ uri }) => client.pathOf(uri)));
      folders = [...folders.filter((folder) => !fewer.includes(folder)), ...more];
      refresh();
    });
  });

  documents.onDidChangeContent(({ document }) => {
    const path = client.pathOf(document.uri);
    workspace.edit(path, document.getText());
    diagnostics.schedule(path);
  });
  documents.onDidClose(({ document }) => {
    workspace.close(client.pathOf(document.uri));
    diagnostics.schedule();
  });
  // Some clients watch no files, so a save is the time to look at all of them again.
  documents.onDidSave(refresh);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) workspace.changed(client.pathOf(uri));
    diagnostics.schedule();
  });

  connection.onCodeAction((params) => [...diagnostics.quickFixes(params), ...sumAction(client, workspace, params)]);
  serveNavigation(client, workspace);
  serveAnnotations(client, workspace);
  connection.onRequest("wyvern/program", ({ uri }: { uri: string }) => {
    const { source, project, ...rest } = workspace.programOf(client.pathOf(uri));
    return { source: client.uriOf(source), project: project && client.uriOf(project), ...rest };
  });

  documents.listen(connection);
  connection.listen();
}
