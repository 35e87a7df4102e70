import { fileURLToPath, pathToFileURL } from "node:url";
import type { Place, SourceRange } from "@wyvern8/asm";
import type { Edit } from "@wyvern8/language";
import {
  type ClientCapabilities,
  type Connection,
  DiagnosticTag,
  type Location,
  TextDocument,
  type TextDocumentPositionParams,
  TextDocuments,
  type TextEdit,
  type WorkspaceEdit,
} from "./protocol.js";
import { rangeOf } from "./ranges.js";

/** The editor: what it can do, what it has open, and how it names files and places. */
export class Client {
  capabilities: ClientCapabilities = {};
  readonly documents = new TextDocuments(TextDocument);
  /** Clients differ in how they spell a URI, and each knows only its own spelling. */
  readonly #uris = new Map<string, string>();

  constructor(readonly connection: Connection) {}

  /** Whether it fades what a diagnostic tags as unnecessary. */
  get fades(): boolean {
    return (
      this.capabilities.textDocument?.publishDiagnostics?.tagSupport?.valueSet?.includes(DiagnosticTag.Unnecessary) ??
      false
    );
  }

  documentAt(path: string): TextDocument | undefined {
    return this.documents.get(this.uriOf(path));
  }

  /** A document that is not a file is given a path in no real folder. */
  pathOf(uri: string): string {
    const path = uri.startsWith("file:")
      ? fileURLToPath(uri)
          .replaceAll("\\", "/")
          .replace(/^[A-Z]:/, (drive) => drive.toLowerCase())
          .replace(/\/$/, "")
      : `/:unsaved/${uri.replace(/\W/g, (mark) => `%${mark.charCodeAt(0)}`)}`;
    if (this.documents.get(uri)) this.#uris.set(path, uri);
    return path;
  }

  uriOf(path: string): string {
    return this.#uris.get(path) ?? pathToFileURL(path).href;
  }

  placeOf({ textDocument, position }: TextDocumentPositionParams): Place {
    return { file: this.pathOf(textDocument.uri), line: position.line + 1, column: position.character + 1 };
  }

  locationOf(range: SourceRange): Location {
    return { uri: this.uriOf(range.file), range: rangeOf(range) };
  }

  workspaceEdit(edits: readonly Edit[]): WorkspaceEdit {
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of edits) {
      const uri = this.uriOf(edit.file);
      changes[uri] ??= [];
      changes[uri].push({ range: rangeOf(edit), newText: edit.text });
    }
    return { changes };
  }
}
