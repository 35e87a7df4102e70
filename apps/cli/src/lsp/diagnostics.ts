import type { Problem, Workspace } from "@wyvern8/language";
import type { Client } from "./client.js";
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
} from "./protocol.js";
import { rangeOf, rangeOfLines } from "./ranges.js";

/** Long enough for the changes of one paste or one rename to arrive together. */
const PAUSE_MS = 15;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
} as const;

/** Keeps the client's diagnostics up to date. */
export class Diagnostics {
  /** By path, as JSON. */
  readonly #sent = new Map<string, string>();
  readonly #edited = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly client: Client,
    private readonly workspace: Workspace,
  ) {}

  /** An `edited` file is answered even if its diagnostics are the same, so that the client knows that it was checked. */
  schedule(edited?: string): void {
    if (edited) this.#edited.add(edited);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      try {
        this.#publish();
        this.#refreshOthers();
      } catch (error) {
        this.client.connection.console.error(
          `cannot check the source: ${error instanceof Error ? error.message : error}`,
        );
      }
    }, PAUSE_MS);
  }

  quickFixes({ textDocument, range }: CodeActionParams): CodeAction[] {
    const problems = this.workspace.problems().get(this.client.pathOf(textDocument.uri)) ?? [];
    const touched = problems.filter(({ line }) => line > range.start.line && line <= range.end.line + 1);
    return touched.flatMap((problem) =>
      problem.fixes.map(({ title, edits }) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [this.#diagnosticOf(problem)],
        isPreferred: problem.fixes.length === 1,
        edit: this.client.workspaceEdit(edits),
      })),
    );
  }

  #publish(): void {
    const { workspace } = this;
    const problems = workspace.problems();
    for (const path of new Set([
      ...this.#edited,
      ...workspace.openSources(),
      ...problems.keys(),
      ...this.#sent.keys(),
    ])) {
      const version = this.client.documentAt(path)?.version;
      const diagnostics = (problems.get(path) ?? []).map((problem) => this.#diagnosticOf(problem));
      if (this.client.fades && workspace.openSources().includes(path)) diagnostics.push(...this.#falseBranches(path));
      const text = JSON.stringify(diagnostics);
      if (this.#edited.delete(path) || text !== (this.#sent.get(path) ?? "[]"))
        void this.client.connection.sendDiagnostics({ uri: this.client.uriOf(path), version, diagnostics });
      if (diagnostics.length > 0) this.#sent.set(path, text);
      else this.#sent.delete(path);
    }
  }

  /** A client asks again only about the file that was edited, but a change there may alter how the others look. */
  #refreshOthers(): void {
    const { capabilities, connection, documents } = this.client;
    if (documents.keys().length < 2) return;
    const { semanticTokens, inlayHint } = capabilities.workspace ?? {};
    if (semanticTokens?.refreshSupport) connection.languages.semanticTokens.refresh().catch(() => {});
    if (inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => {});
  }

  #diagnosticOf(problem: Problem): Diagnostic {
    const { severity, message, hints, related } = problem;
    return {
      source: "wyvern",
      range: rangeOf(problem),
      severity: SEVERITIES[severity],
      message: [message, ...hints].join("\n"),
      relatedInformation: related.map((step) => ({ location: this.client.locationOf(step), message: step.message })),
    };
  }

  #falseBranches(path: string): Diagnostic[] {
    return this.workspace.skippedLines(path).map(({ first, last }) => ({
      source: "wyvern",
      range: rangeOfLines(first, last),
      severity: DiagnosticSeverity.Hint,
      tags: [DiagnosticTag.Unnecessary],
      message: "not assembled: the condition is false",
    }));
  }
}
