import { foldsOf, linksIn, type OutlineItem, outlineOf, RenameError, type Workspace } from "@wyvern8/language";
import type { Client } from "./client.js";
import { SYMBOL_KINDS } from "./kinds.js";
import {
  DocumentHighlightKind,
  type DocumentSymbol,
  FoldingRangeKind,
  LSPErrorCodes,
  ResponseError,
  type SymbolInformation,
} from "./protocol.js";
import { rangeOf, rangeOfLines } from "./ranges.js";

/** No client shows more, and a narrower query finds the rest. */
const MOST_SYMBOLS = 2000;

function orRefusal<Result>(work: () => Result): Result | ResponseError<void> {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RenameError)) throw error;
    return new ResponseError(LSPErrorCodes.RequestFailed, `Cannot rename: ${error.message}.`);
  }
}

function documentSymbolOf(item: OutlineItem): DocumentSymbol {
  return {
    name: item.name,
    detail: item.detail,
    kind: SYMBOL_KINDS[item.kind],
    range: rangeOfLines(item.line, item.last),
    selectionRange: rangeOf(item),
    children: item.children.map(documentSymbolOf),
  };
}

/** Answers for where names are defined and used, and for the shape of a file. */
export function serveNavigation(client: Client, workspace: Workspace): void {
  const { connection } = client;
  const informationOf = (item: OutlineItem, containerName: string | undefined): SymbolInformation => ({
    ...{ name: item.name, kind: SYMBOL_KINDS[item.kind], location: client.locationOf(item), containerName },
  });
  const flat = (items: readonly OutlineItem[], container?: string): SymbolInformation[] =>
    items.flatMap((item) => [informationOf(item, container), ...flat(item.children, item.name)]);

  connection.onDefinition((at) => workspace.definitions(client.placeOf(at)).map((range) => client.locationOf(range)));
  connection.onReferences((at) =>
    workspace
      .references(client.placeOf(at))
      .filter(({ defines }) => !defines || at.context?.includeDeclaration)
      .map((range) => client.locationOf(range)),
  );
  connection.onDocumentHighlight((at) =>
    workspace.references(client.placeOf(at), { inFile: true }).map((reference) => ({
      range: rangeOf(reference),
      kind: reference.defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    })),
  );
  connection.onPrepareRename((at) => orRefusal(() => rangeOf(workspace.nameToRename(client.placeOf(at)))));
  connection.onRenameRequest((at) =>
    orRefusal(() => client.workspaceEdit(workspace.rename(client.placeOf(at), at.newName))),
  );
  connection.onWorkspaceSymbol(({ query }) =>
    workspace
      .symbols(query)
      .slice(0, MOST_SYMBOLS)
      .map((item) => informationOf(item, item.container)),
  );

  connection.onDocumentSymbol(({ textDocument }) => {
    const file = client.pathOf(textDocument.uri);
    const outline = outlineOf(workspace.analysisOf(file), file);
    const nests = client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return nests ? outline.map(documentSymbolOf) : flat(outline);
  });
  connection.onDocumentLinks(({ textDocument }) => {
    const file = client.pathOf(textDocument.uri);
    return linksIn(workspace.analysisOf(file), file).map((link) => ({
      range: rangeOf(link),
      target: client.uriOf(link.path),
    }));
  });
  connection.onFoldingRanges(({ textDocument }) => {
    const file = client.pathOf(textDocument.uri);
    return foldsOf(workspace.analysisOf(file), file).map(({ first, last, kind }) => ({
      startLine: first - 1,
      endLine: last - 1,
      kind: kind === "comment" ? FoldingRangeKind.Comment : undefined,
    }));
  });
}
