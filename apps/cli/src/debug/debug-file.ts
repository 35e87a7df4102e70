import { statSync } from "node:fs";
import { extname } from "node:path";
import type { Segment } from "@wyvern8/asm";
import { DebugInfo } from "@wyvern8/debug-core";
import { imageOf, type Program, rawBytesOf, readBinary } from "@wyvern8/toolchain";
import { InputError, isLibraryInputError } from "../host/failure.js";
import { listFolder, readIfPresent } from "../host/input-files.js";
import { printWarning } from "../host/messages.js";
import { InputReader } from "../program/input-reader.js";
import { type LaunchedSession, type LaunchRequest, launch } from "../program/launch.js";
import type { MachineFlags, SourceFlags } from "../program/options.js";
import type { DebugFileOptions } from "./run-options.js";

type Flags = SourceFlags & MachineFlags & DebugFileOptions;

interface DebugFile {
  readonly debugInfo?: DebugInfo;
  /** Every file that was read for it. */
  readonly inputs: string[];
}

export interface SessionWithDebugFile extends LaunchedSession {
  /** Reads the debug file of a binary, if it has one. A bad one is an error only if the user named it. */
  readDebugFile(): DebugFile;
  /** For a run, which may never need it: it reads the file when first called. */
  debugInfo(): DebugInfo | undefined;
}

const EXTENSIONS = [".lines", ".cdb", ".noi"];
/** A source that was saved no longer than this after the debug file may just have been copied with it. */
const COPYING_MS = 2000;

function savedAt(path: string): number | undefined {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return undefined;
  }
}

const besideAs = (file: string, extension: string): string =>
  file.slice(0, file.length - extname(file).length) + extension;

function debugFileOf(file: string | undefined, { debugFile }: Flags): string | undefined {
  if (debugFile !== undefined || file === undefined) return debugFile || undefined;
  const paths = EXTENSIONS.flatMap((extension) =>
    [extension, extension.toUpperCase()].map((each) => besideAs(file, each)),
  );
  return paths.find((path) => savedAt(path) !== undefined);
}

/** `launch`, for a program that may be a binary with a debug file. Nothing is looked for until it is needed. */
export function launchWithDebugFile(
  file: string | undefined,
  flags: Flags,
  request: LaunchRequest,
): SessionWithDebugFile {
  const session = launchOnKnownCpu(file, flags, request);
  // A raw binary starts where it was loaded.
  const origin = flags.org ?? (session.program && flags.entry === undefined ? session.machine.cpu.pc : undefined);
  const readDebugFile = (): DebugFile => {
    const path = debugFileOf(file ?? flags.rom?.[0], flags);
    try {
      return read(path, session, origin, flags);
    } catch (error) {
      // A file that merely lies beside the program, perhaps from an old build, must not stand in its way.
      if (flags.debugFile || !(error instanceof InputError)) throw error;
      printWarning(error.place, error.message);
      return { inputs: [] };
    }
  };
  let known: DebugFile | undefined;
  const debugInfo = () => {
    known ??= readDebugFile();
    return known.debugInfo;
  };
  return { ...session, readDebugFile, debugInfo };
}

/** The same, with the debug file read at once. */
export function launchForDebugging(file: string | undefined, flags: Flags, request: LaunchRequest) {
  const launched = launchWithDebugFile(file, flags, request);
  const { debugInfo, inputs } = launched.readDebugFile();
  return { ...launched, debugInfo, inputs: [...launched.inputs, ...inputs] };
}

/** A HEX file does not say what it is for, but its debug file may. */
function launchOnKnownCpu(file: string | undefined, flags: Flags, request: LaunchRequest): LaunchedSession {
  try {
    return launch(file, flags, request);
  } catch (error) {
    const path = error instanceof InputError && !(flags.machine ?? flags.cpu) && debugFileOf(file, flags);
    const cpu = path && DebugInfo.cpuOf(path, { read: readIfPresent });
    if (!cpu) throw error;
    return launch(file, { ...flags, cpu }, request);
  }
}

function read(path: string | undefined, session: LaunchedSession, origin: number | undefined, flags: Flags) {
  const inputs: string[] = [];
  if (path === undefined) return { inputs };
  const { cpu, description } = session;
  const hasBoardRom = description.takes?.includes("boardRom");
  const program = session.program ?? (hasBoardRom ? new InputReader(flags).boardRom(description) : undefined);
  if (program?.kind !== "file" || !(program.file.kind === "program" || rawBytesOf(program))) {
    if (flags.debugFile) throw new InputError("a debug file goes with a binary program, and there is none", path);
    return { inputs };
  }
  const read = (name: string) => {
    const bytes = readIfPresent(name);
    if (bytes) inputs.push(name);
    return bytes;
  };
  try {
    const segments = linkedSegments(program, besideAs(path, ".ihx")) ?? imageOf(program, origin).segments;
    const debugInfo = new DebugInfo(path, {
      files: { read, list: listFolder },
      includePaths: flags.include,
      segments,
      cpu,
    });
    for (const warning of debugInfo.warnings) printWarning(path, `${warning}; name the folder with -I`);
    for (const source of debugInfo.sources) {
      if ((savedAt(source) ?? 0) > (savedAt(path) ?? 0) + COPYING_MS)
        printWarning(source, `it is newer than ${path}, so its lines may be out of place; build the program again`);
    }
    return { debugInfo, inputs };
  } catch (error) {
    if (!isLibraryInputError(error)) throw error;
    const { file = path, line, message }: Error & { file?: string; line?: number } = error;
    const advice = flags.debugFile ? "" : "; build the program again with --debug, or give --no-debug-file";
    throw new InputError(message + advice, line === undefined ? file : `${file}:${line}`);
  }
}

/** A raw binary may copy itself to where it was linked. If it was made from the HEX file beside it, that says where. */
function linkedSegments(program: Program, hexPath: string): readonly Segment[] | undefined {
  const raw = rawBytesOf(program);
  const hex = raw && readIfPresent(hexPath);
  if (!hex) return undefined;
  try {
    const { segments } = imageOf(readBinary(hex, hexPath));
    const start = Math.min(...segments.map(({ address }) => address));
    const isInRaw = ({ address, bytes }: Segment) =>
      bytes.every((byte, index) => raw[address - start + index] === byte);
    return segments.every(isInRaw) ? segments : undefined;
  } catch (error) {
    if (isLibraryInputError(error)) return undefined;
    throw error;
  }
}
