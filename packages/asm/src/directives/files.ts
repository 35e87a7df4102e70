import type { Action, Operation } from "../backend.js";
import { FatalFault } from "../limits.js";
import type { Assembly } from "../pass/assembly.js";
import type { Expression, Span } from "../syntax/expression.js";
import type { Scanner } from "../syntax/scanner.js";
import { encode, readable } from "../text/encoding.js";
import type { SourceFile } from "../text/source-files.js";

export interface FileName extends Span {
  readonly name: string;
  /** It has no delimiters, so it may be a symbol that holds the name. */
  readonly isBare?: boolean;
  /** It is sought on the include paths before the folder of the file that names it. */
  readonly ownFolderLast?: boolean;
}

/** A file's name: bare, or between quotes, slashes or angle brackets. A backslash in it is never an escape. */
export function readFileName(scanner: Scanner): FileName {
  const from = scanner.next();
  const match = scanner.match(/"([^"]*)"|'([^']*)'|<([^>]*)>|\/([^/]*)\/(?=[\s;,]|$)|([^\s;,"']+)/y);
  const name = match?.slice(1).find((group) => group) ?? scanner.expected("a file name");
  return { ...scanner.spanFrom(from), name: readable(name), isBare: match?.[5] !== undefined };
}

function open(file: FileName, extensions: readonly string[], assembly: Assembly): SourceFile | undefined {
  const { symbols } = assembly;
  const { files } = assembly.job;
  const asker = assembly.line.file;
  const held = file.isBare ? symbols.textOf(symbols.derived(file.name, file)) : undefined;
  const written = held ?? file.name;
  const bare = !/\.[^\\/]*$/.test(written);
  // CP/M source may name a drive, which means nothing here.
  const name = written.replace(/^[a-p]:(?![\\/])/i, "");
  for (const observer of assembly.observers) observer.file?.(name);
  try {
    for (const extension of [...(bare ? extensions : []), ""]) {
      const found = files.find(name + extension, asker, file.ownFolderLast);
      if (found) {
        assembly.recorder?.file(file, found.path);
        return found;
      }
    }
    const folders = files.folders(asker).map((folder) => folder || "./");
    if (files.isFolder(name, asker)) assembly.error(`"${name}" is a folder, not a file`, file);
    else assembly.error(`cannot find "${name}"`, file, `it was sought in ${folders.join(", ")}`);
    return undefined;
  } catch (fault) {
    if (!(fault instanceof Error)) throw fault;
    throw new FatalFault(`cannot read "${name}": ${fault.message}`);
  }
}

/** Assembles a file here. A name with no extension is first tried with each of `extensions`. */
export function includeFile(file: FileName, extensions: readonly string[] = []): Action {
  return (assembly) => {
    const found = open(file, extensions, assembly);
    if (found) assembly.input.include(found.path, assembly.job.files.linesOf(found));
  };
}

export function include(extensions?: readonly string[]): Operation {
  return { parse: (scanner) => includeFile(readFileName(scanner), extensions) };
}

/** A file's bytes. Undefined if it is missing, which has been reported. */
export function readBinary(file: FileName, assembly: Assembly): Uint8Array | undefined {
  const found = open(file, [], assembly);
  return found && encode(found.source.content);
}

/** Reads `[,offset[,length]]`, and emits that part of what `load` gives. Negative ones count from the end. */
export function includePart(scanner: Scanner, load: (assembly: Assembly) => Uint8Array | undefined): Action {
  const optional = () => (scanner.accept(",") && scanner.peek() !== "," ? scanner.expression() : undefined);
  const [offset, length] = [optional(), optional()];
  return (assembly) => {
    const bytes = load(assembly);
    if (!bytes) return;
    const number = (given: Expression | undefined) => (given ? (assembly.constant(given) ?? 0) : undefined);
    const [skip = 0, count] = [number(offset), number(length)];
    const start = skip < 0 ? bytes.length + skip : skip;
    const end = count === undefined ? bytes.length : count < 0 ? bytes.length + count : start + count;
    if (start >= 0 && start <= end && end <= bytes.length) assembly.output.bytes(bytes.subarray(start, end));
    else assembly.error(`this reaches outside the file, which has ${bytes.length} bytes`, length ?? offset);
  };
}

/** `file[,offset[,length]]`. */
export const includeBinary: Operation = {
  parse(scanner) {
    const file = readFileName(scanner);
    return includePart(scanner, (assembly) => readBinary(file, assembly));
  },
};
