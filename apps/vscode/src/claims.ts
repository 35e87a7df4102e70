import { extname } from "node:path";
import { readSettings } from "@wyvern8/asm";
import { Disposable, languages, StatusBarAlignment, type TextDocument, type Uri, window, workspace } from "vscode";
import type { LanguageServer } from "./language-server.js";
import { isClaimed, isNamedLikeAssembly, LANGUAGE, openDocument, PROJECT_FILES } from "./sources.js";

const OWN_SETTINGS = ["cpu", "dialect", "machine", "test"];

/**
 * A file has one language, and every assembler's files are called .asm. So a file is taken only if it has one of
 * Wyvern's own comments, if a program of Wyvern's reads it, or if the user asks. The status bar offers to take the rest.
 */
export class Claims {
  readonly #server: LanguageServer;
  readonly #offer = window.createStatusBarItem("offer", StatusBarAlignment.Right, 100);
  /** Each is taken only once, so that the user can give it another language. */
  readonly #taken = new WeakSet<TextDocument>();
  readonly #listeners: Disposable;

  constructor(server: LanguageServer) {
    this.#server = server;
    Object.assign(this.#offer, {
      name: "Wyvern's Offer",
      text: "$(chip) Use Wyvern",
      tooltip: "Treat this workspace's assembly files as Z80 or 6809 source",
      command: "wyvern.claim",
    });
    const projects = workspace.createFileSystemWatcher(PROJECT_FILES, false, true, true);
    this.#listeners = Disposable.from(
      this.#offer,
      projects,
      projects.onDidCreate(() => this.#findProjects()),
      workspace.onDidOpenTextDocument((document) => this.#consider(document)),
      workspace.onDidSaveTextDocument(() => this.#considerAll()),
      window.onDidChangeActiveTextEditor(() => this.#considerAll()),
    );
    this.#considerAll();
    void this.#findProjects();
  }

  dispose(): void {
    this.#listeners.dispose();
  }

  /** Takes a file that the user has asked Wyvern to run, unless it is a tape, say, or C. */
  async claim(uri: Uri): Promise<void> {
    if (isNamedLikeAssembly(uri)) await this.#take(await workspace.openTextDocument(uri));
  }

  /** Takes every file that is named like the one on show, by the workspace's settings. */
  async claimAll(): Promise<void> {
    const document = window.activeTextEditor?.document;
    const isAssembly = document && isNamedLikeAssembly(document.uri);
    if (isAssembly) await this.#take(document);
    if (!workspace.workspaceFolders) return;
    const files = workspace.getConfiguration("files");
    await files.update("associations", {
      ...files.inspect<object>("associations")?.workspaceValue,
      [`*${isAssembly ? extname(document.fileName) : ".asm"}`]: LANGUAGE,
    });
  }

  async #findProjects(): Promise<void> {
    const found = await workspace.findFiles(PROJECT_FILES, "**/node_modules/**", 1);
    if (found.length === 0) return;
    this.#server.start();
    this.#considerAll();
  }

  #considerAll(): void {
    for (const { document } of window.visibleTextEditors) void this.#consider(document);
  }

  async #consider(document: TextDocument): Promise<void> {
    if (isClaimed(document)) {
      this.#taken.add(document);
      this.#server.start();
    } else if (!this.#taken.has(document) && (await this.#isWyverns(document))) await this.#take(document);
    this.#showOffer();
  }

  async #isWyverns(document: TextDocument): Promise<boolean> {
    const { uri, languageId } = document;
    if (!isNamedLikeAssembly(uri) && !(uri.scheme === "file" && languageId === "plaintext")) return false;
    if (isNamedLikeAssembly(uri) && readSettings(document.getText()).some(({ name }) => OWN_SETTINGS.includes(name)))
      return true;
    const { source, project } = await this.#server.programOf(uri);
    const open = openDocument(source);
    return project !== undefined || (open !== undefined && isClaimed(open));
  }

  async #take(document: TextDocument): Promise<void> {
    if (!document.isClosed && !isClaimed(document)) await languages.setTextDocumentLanguage(document, LANGUAGE);
  }

  #showOffer(): void {
    const document = window.activeTextEditor?.document;
    if (document && !isClaimed(document) && isNamedLikeAssembly(document.uri)) this.#offer.show();
    else this.#offer.hide();
  }
}
