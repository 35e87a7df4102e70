import { type CrossReference, type FileReader, Source } from "@wyvern8/asm";
import { type AssembledSource, assembleSource, type SourceOptions, ToolchainError } from "@wyvern8/toolchain";
import type { LineFacts } from "./line-facts.js";
import { Names } from "./names.js";
import { Syntax, type Token } from "./syntax.js";

/** A runaway macro is given up after a fifth of what a build allows, so that typing goes on. A source may ask the date. */
const DEFAULTS: SourceOptions = { lineLimit: 1_000_000, time: "2000-01-01T00:00:00" };

type Content = string | Uint8Array;

/** One program as the assembler saw it. It never changes: after an edit, make another. */
export class Analysis {
  /** With a `refusal`, it is what could be made of the source without the choice that was refused. */
  readonly assembled: AssembledSource;
  /** Why the source could not be assembled as it asks, as with a half-typed `;@cpu`. */
  readonly refusal: ToolchainError | undefined;
  readonly syntax: Syntax;
  /** The path of the main source. */
  readonly file: string;
  /** @internal */
  readonly options: SourceOptions;
  /** @internal Each file as it was read. */
  readonly contents = new Map<string, Content>();
  /** @internal By file, once they have been asked for. */
  readonly facts = new Map<string, ReadonlyMap<number, LineFacts>>();
  readonly #lines = new Map<string, readonly string[]>();
  #names: Names | undefined;

  /** Takes what `assembleSource` takes. No fault in the source makes it throw. */
  constructor(source: Content, options: SourceOptions = {}) {
    this.file = options.file ?? "source";
    this.options = options;
    this.contents.set(this.file, source);
    for (const { file, content } of options.moreSources ?? []) this.contents.set(file, content);
    const files = options.files && this.#keepingContents(options.files);
    const { assembled, refusal } = assembleAnyway(source, { ...DEFAULTS, ...options, files, crossReference: true });
    this.assembled = assembled;
    this.refusal = refusal;
    this.syntax = new Syntax(assembled.ownCpu ?? assembled.cpu, assembled.dialect);
  }

  /** @internal */
  get crossReference(): CrossReference {
    return this.assembled.result.crossReference as CrossReference;
  }

  /** @internal */
  get names(): Names {
    this.#names ??= new Names(this);
    return this.#names;
  }

  /** Whether a file is the main source or one that it brings in. */
  reads(file: string): boolean {
    return this.contents.has(file);
  }

  /** @internal */
  linesOf(file: string): readonly string[] {
    const lines = this.#lines.get(file) ?? linesIn(this.contents.get(file) ?? "");
    this.#lines.set(file, lines);
    return lines;
  }

  /** @internal */
  lineAt({ file, line }: { file: string; line: number }): string {
    return this.linesOf(file)[line - 1] ?? "";
  }

  /** @internal */
  tokensAt(at: { file: string; line: number }): Token[] {
    return this.syntax.tokens(this.lineAt(at));
  }

  #keepingContents(reader: FileReader): FileReader {
    return {
      read: (path) => {
        const content = this.contents.get(path) ?? reader.read(path);
        if (content !== undefined) this.contents.set(path, content);
        return content;
      },
      readOutput: (path) => (reader.readOutput ? reader.readOutput(path) : reader.read(path)),
      list: (folder) => reader.list?.(folder),
      isLink: (path) => reader.isLink?.(path) ?? false,
    };
  }
}

export const linesIn = (content: Content) => new Source(content).text.split("\n");

/** Does without the settings, then without the CPU and dialect, and then without the source, until nothing is refused. */
function assembleAnyway(source: Content, options: SourceOptions): Pick<Analysis, "assembled" | "refusal"> {
  const plain = { ...options, cpu: "z80", defaultCpu: undefined, dialect: "wyvern" };
  const withoutSetting = (error: ToolchainError) =>
    linesIn(source)
      .map((text, index) => (index + 1 === error.place?.line ? text.replace("@", " ") : text))
      .join("\n");
  const attempt = (content: Content, settings: SourceOptions) => {
    try {
      return assembleSource(content, settings);
    } catch (error) {
      if (error instanceof ToolchainError) return error;
      throw error;
    }
  };
  const refusal = attempt(source, options);
  if (!(refusal instanceof ToolchainError)) return { assembled: refusal, refusal: undefined };
  const second = refusal.place ? attempt(withoutSetting(refusal), options) : attempt(source, plain);
  return { assembled: second instanceof ToolchainError ? assembleSource("", plain) : second, refusal };
}
