import { Disposable, StatusBarAlignment, window } from "vscode";
import type { LanguageServer } from "./language-server.js";
import { isClaimed } from "./sources.js";

/** Shows the bytes and cycles of the selected lines in the status bar. */
export function showCosts(server: LanguageServer): Disposable {
  const item = window.createStatusBarItem("cost", StatusBarAlignment.Right, 101);
  item.name = item.tooltip = "Bytes and cycles of the selected lines";
  let latest = 0;

  async function update(): Promise<void> {
    const turn = ++latest;
    const editor = window.activeTextEditor;
    const isWanted = editor && isClaimed(editor.document) && !editor.selection.isEmpty;
    const text = isWanted ? await server.costOf(editor.document, editor.selection) : undefined;
    if (turn !== latest) return;
    item.text = `$(watch) ${text}`;
    if (text) item.show();
    else item.hide();
  }

  return Disposable.from(
    item,
    window.onDidChangeTextEditorSelection(update),
    window.onDidChangeActiveTextEditor(update),
  );
}
