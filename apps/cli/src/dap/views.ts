import { Handles } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { DebuggerError, type Variable } from "@wyvern8/debugger";
import { hex } from "@wyvern8/machine";
import type { Client } from "./client.js";
import type { Debuggee } from "./debuggee.js";
import { addressOf, referenceOf } from "./references.js";

const MOST_INSTRUCTIONS = 0x10000;
const SCOPE_HINTS: Readonly<Record<string, string>> = { Locals: "locals", Registers: "registers" };

/** Answers the requests that look at a stopped program, or change it. A frame's id is its index from 1. */
export class Views {
  readonly #debuggee: Debuggee;
  readonly #client: Client;
  readonly #handles = new Handles<{ readonly variable: Variable; readonly level: number }>();

  constructor(debuggee: Debuggee, client: Client) {
    this.#debuggee = debuggee;
    this.#client = client;
  }

  /** The references to variables last until the program moves. */
  forget(): void {
    this.#handles.reset();
  }

  stackTrace({ startFrame = 0, levels }: Dap.StackTraceArguments): Dap.StackTraceResponse["body"] {
    const { frames } = this.#debuggee.inspector;
    const shown = frames.slice(startFrame, levels ? startFrame + levels : undefined);
    const stackFrames = shown.map(({ kind, name, address, place, interrupt }, index): Dap.StackFrame => {
      const note = kind === "macro" ? kind : interrupt;
      return {
        id: startFrame + index + 1,
        name: note ? `${name} (${note})` : name,
        instructionPointerReference: referenceOf(address),
        ...(place ? this.#client.locate(place) : { line: 0, column: 0, presentationHint: "subtle" }),
      };
    });
    return { stackFrames, totalFrames: frames.length };
  }

  /** Of a file that is not on the disk. */
  source({ sourceReference, source = { sourceReference } }: Dap.SourceArguments): Dap.SourceResponse["body"] {
    const { inspector } = this.#debuggee;
    const file = this.#client.fileOf(source, inspector.files);
    const content = file && inspector.textOf(file);
    if (!content?.trim()) throw new DebuggerError(`the text of ${file ?? "this code"} was not found`);
    return { content };
  }

  scopes({ frameId }: Dap.ScopesArguments): Dap.ScopesResponse["body"] {
    const level = this.levelOf(frameId);
    const scopes = this.#debuggee.inspector.groups(level).map((variable) => ({
      name: variable.name,
      ...(SCOPE_HINTS[variable.name] && { presentationHint: SCOPE_HINTS[variable.name] }),
      variablesReference: this.#handles.create({ variable, level }),
      expensive: false,
    }));
    return { scopes };
  }

  variables({ variablesReference, filter, start, count }: Dap.VariablesArguments): Dap.VariablesResponse["body"] {
    const { variable, level } = this.#handle(variablesReference);
    const isWanted = filter === undefined || (filter === "indexed") === (variable.length !== undefined);
    const parts = isWanted ? (variable.parts?.(start, count || undefined) ?? []) : [];
    return {
      variables: parts.map((part) => ({
        name: part.name,
        ...this.#describe(part, level),
        ...(part.expression ? { evaluateName: part.expression } : { presentationHint: { attributes: ["readOnly"] } }),
      })),
    };
  }

  evaluate({ expression, frameId }: Dap.EvaluateArguments): Dap.EvaluateResponse["body"] {
    const level = this.levelOf(frameId);
    const { value, ...rest } = this.#describe(this.#debuggee.inspector.evaluate(expression, level), level);
    return { result: value, ...rest };
  }

  setVariable({ variablesReference, name, value }: Dap.SetVariableArguments): Dap.SetVariableResponse["body"] {
    const { expression, level } = this.#part(variablesReference, name);
    if (!expression) throw new DebuggerError(`${name} cannot be set`);
    this.#debuggee.inspector.assign(expression, value, level);
    return this.#describe(this.#part(variablesReference, name).variable, level);
  }

  setExpression({ expression, value, frameId }: Dap.SetExpressionArguments): Dap.SetExpressionResponse["body"] {
    const { inspector } = this.#debuggee;
    const level = this.levelOf(frameId);
    inspector.assign(expression, value, level);
    return this.#describe(inspector.evaluate(expression, level), level);
  }

  /** The id is what the monitor's `watch` takes. That of a C variable is its address, since it may go out of scope. */
  dataBreakpointInfo(request: Dap.DataBreakpointInfoArguments): Dap.DataBreakpointInfoResponse["body"] {
    const { name, variablesReference, frameId, bytes } = request;
    const { inspector } = this.#debuggee;
    try {
      const { expression, level } = variablesReference
        ? this.#part(variablesReference, name)
        : { expression: bytes ? `${name},${bytes}` : name, level: this.levelOf(frameId) };
      if (!expression) throw new DebuggerError(`${name} cannot be watched`);
      const trigger = inspector.watchTrigger(expression, "write", level);
      const isLocal = trigger.kind === "memory" && !this.#isGlobal(expression, level);
      return {
        dataId: isLocal ? `${trigger.address},${trigger.length}` : expression,
        description: expression,
        accessTypes: trigger.kind === "code" ? ["write"] : ["write", "read", "readWrite"],
      };
    } catch (error) {
      if (error instanceof DebuggerError) return { dataId: null, description: error.message };
      throw error;
    }
  }

  readMemory({ memoryReference, offset = 0, count }: Dap.ReadMemoryArguments): Dap.ReadMemoryResponse["body"] {
    const base = addressOf(memoryReference);
    const [bank, start] = [base - (base & 0xffff), (base & 0xffff) + offset];
    const first = Math.min(Math.max(start, 0), 0x10000);
    const length = Math.max(0, Math.min(start + count, 0x10000) - first);
    const bytes = length > 0 ? this.#debuggee.inspector.readMemory(bank + first, length) : [];
    const unreadableBytes = Math.max(0, start + count - Math.max(start, 0x10000));
    return { address: referenceOf(bank + first), data: Buffer.from(bytes).toString("base64"), unreadableBytes };
  }

  writeMemory({ memoryReference, offset = 0, data }: Dap.WriteMemoryArguments): Dap.WriteMemoryResponse["body"] {
    const bytes = Buffer.from(data, "base64");
    this.#debuggee.inspector.writeMemory(addressOf(memoryReference) + offset, bytes);
    return { bytesWritten: bytes.length };
  }

  disassemble(request: Dap.DisassembleArguments): Dap.DisassembleResponse["body"] {
    const { memoryReference, offset = 0, instructionOffset = 0, instructionCount } = request;
    const { session, inspector } = this.#debuggee;
    if (!(instructionCount <= MOST_INSTRUCTIONS))
      throw new DebuggerError(`at most ${MOST_INSTRUCTIONS} instructions can be shown at once`);
    const found = inspector.instructions(addressOf(memoryReference) + offset, instructionOffset, instructionCount);
    const instructions = found.map((instruction): Dap.DisassembledInstruction => {
      // Clients count on as many as they asked for, and pass over this address.
      if (!instruction) return { address: "-1", instruction: "", presentationHint: "invalid" };
      const { address, bytes, text, label } = instruction;
      const place = session.lineAt(address);
      const { source, line = 0 } = place ? this.#client.locate(place) : {};
      return {
        address: referenceOf(address),
        instructionBytes: Array.from(bytes, (byte) => hex(byte, 2)).join(" "),
        instruction: text,
        ...(label && { symbol: label }),
        ...(source && { location: source, line }),
      };
    });
    return { instructions };
  }

  #isGlobal(expression: string, level: number): boolean {
    const [name] = /\w+/.exec(expression) ?? [];
    const locals = this.#debuggee.inspector.groups(level).find((group) => group.name === "Locals");
    return !locals?.parts?.().some((local) => local.name === name);
  }

  levelOf(frameId: number | undefined): number {
    return frameId ? (this.#debuggee.inspector.frames[frameId - 1]?.level ?? 0) : 0;
  }

  #handle(reference: number) {
    const handle = this.#handles.get(reference);
    if (!handle) throw new DebuggerError("that variable is from an earlier stop");
    return handle;
  }

  #part(reference: number, name: string) {
    const { variable: whole, level } = this.#handle(reference);
    const variable = whole.parts?.().find((part) => part.name.toLowerCase() === name.toLowerCase());
    if (!variable) throw new DebuggerError(`${whole.name} has no "${name}"`);
    return { variable, expression: variable.expression, level };
  }

  #describe(variable: Variable, level: number) {
    const { value, type, address, length, parts } = variable;
    return {
      value,
      variablesReference: parts ? this.#handles.create({ variable, level }) : 0,
      ...(type && { type }),
      ...(length !== undefined && { indexedVariables: length }),
      ...(address !== undefined && { memoryReference: referenceOf(address) }),
    };
  }
}
