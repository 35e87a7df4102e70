import {
  type Cost,
  coloursOf,
  completionsAt,
  costOf,
  describeCost,
  factsIn,
  type Hover,
  hoverAt,
  type Workspace,
} from "@wyvern8/language";
import type { Client } from "./client.js";
import { COMPLETION_KINDS, tokenModifiersOf, tokenTypeOf } from "./kinds.js";
import {
  type CodeAction,
  type CodeActionParams,
  type MarkupContent,
  MarkupKind,
  type Range,
  SemanticTokensBuilder,
  type TextDocumentIdentifier,
} from "./protocol.js";
import { linesOf, rangeOf } from "./ranges.js";

interface Selection {
  readonly textDocument: TextDocumentIdentifier;
  readonly range: Range;
}

/** A comment is the user's own text, so none of it may be taken for a link, a picture or emphasis. */
function markupOf({ code, paragraphs }: Hover, takesMarkdown: boolean): MarkupContent {
  if (!takesMarkdown)
    return { kind: MarkupKind.PlainText, value: [code.join("\n"), ...paragraphs].filter((text) => text).join("\n\n") };
  const fence = `\`\`\`${code.join("").replace(/[^`]/g, "")}`;
  const escaped = paragraphs.map((text) =>
    text.replace(/[\\`*_[\]<>&|~]|^[-+#=]|(?<=^\d+)[.)]|:(?=\/\/)/gm, "\\$&").replaceAll("\n", "  \n"),
  );
  const block = code.length > 0 ? [[`${fence}wyvern`, ...code, fence].join("\n")] : [];
  return { kind: MarkupKind.Markdown, value: [...block, ...escaped].join("\n\n") };
}

function costOfSelection(client: Client, workspace: Workspace, { textDocument, range }: Selection): Cost {
  const file = client.pathOf(textDocument.uri);
  return costOf(workspace.analysisOf(file), file, ...linesOf(range));
}

/** Any client can show the sum over a selection this way. The action's title is all there is to it. */
export function sumAction(client: Client, workspace: Workspace, selection: CodeActionParams): CodeAction[] {
  const [first, last] = linesOf(selection.range);
  const cost = last > first && !selection.context.only ? costOfSelection(client, workspace, selection) : undefined;
  return cost?.size ? [{ title: `Selection: ${describeCost(cost)}`, edit: { changes: {} } }] : [];
}

/** Answers for what is shown in and beside the text: hovers, completion, colours, and bytes and cycles. */
export function serveAnnotations(client: Client, workspace: Workspace): void {
  const { connection } = client;
  connection.onHover((params) => {
    const at = client.placeOf(params);
    const hover = hoverAt(workspace.analysisOf(at.file), at);
    const formats = client.capabilities.textDocument?.hover?.contentFormat;
    return (
      hover && {
        range: rangeOf(hover.range),
        contents: markupOf(hover, formats?.includes(MarkupKind.Markdown) ?? false),
      }
    );
  });

  connection.onCompletion((params) => {
    const at = client.placeOf(params);
    if (!workspace.openSources().includes(at.file)) return [];
    const { column, choices } = completionsAt(workspace.analysisOf(at.file), at);
    const range = rangeOf({ line: at.line, column, length: Math.max(0, at.column - column) });
    return choices.map(({ text, kind, detail }) => ({
      ...{ label: text, kind: COMPLETION_KINDS[kind], detail },
      textEdit: { range, newText: text },
    }));
  });

  function tokensOf({ uri }: TextDocumentIdentifier, range?: Range) {
    const file = client.pathOf(uri);
    const builder = new SemanticTokensBuilder();
    // A client that cannot fade a false branch shows it as a comment.
    const dimmed = client.fades ? [] : workspace.skippedLines(file);
    for (const colour of coloursOf(workspace.analysisOf(file), file, ...(range ? linesOf(range) : []))) {
      const { line, column, length, kind } = colour;
      const isDimmed = dimmed.some(({ first, last }) => line >= first && line <= last);
      builder.push(line - 1, column - 1, length, tokenTypeOf(isDimmed ? "comment" : kind), tokenModifiersOf(colour));
    }
    return { data: builder.build().data };
  }
  connection.languages.semanticTokens.on(({ textDocument }) => tokensOf(textDocument));
  connection.languages.semanticTokens.onRange(({ textDocument, range }) => tokensOf(textDocument, range));

  connection.languages.inlayHint.on(({ textDocument, range }) => {
    const file = client.pathOf(textDocument.uri);
    const [first, last] = [range.start.line + 1, range.end.line + 1];
    const analysis = workspace.analysisOf(file);
    const text = client.documentAt(file)?.getText() ?? "";
    const lines = text.split(/\r\n?|\n/);
    return [...factsIn(analysis, file)]
      .filter(([line, { size }]) => size > 0 && line >= first && line <= last)
      .map(([line, facts]) => ({
        position: { line: line - 1, character: analysis.syntax.withoutComment(lines[line - 1] ?? "").length },
        label: describeCost(facts)
          .replace(/bytes?/, "B")
          .replace(/cycles?/, "cyc"),
        tooltip: describeCost(facts),
        paddingLeft: true,
      }));
  });

  connection.onRequest("wyvern/cost", (selection: Selection) => {
    const cost = costOfSelection(client, workspace, selection);
    return { ...cost, text: describeCost(cost) };
  });
}
