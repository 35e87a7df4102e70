import { MachineError } from "@wyvern8/machine";
import { DebuggerError } from "../error.js";
import { compile, tryEvaluating } from "../language/expression.js";
import type { Debugger } from "../session/debugger.js";
import { WrongUsage } from "./command.js";
import { allCommands, findCommand, usageOf } from "./command-table.js";
import { MonitorContext } from "./context.js";
import type { MonitorHost } from "./host.js";

/** The command language of `wyvern debug`, over any host that can print a line. */
export class Monitor {
  readonly #context: MonitorContext;
  /** The scripts that are being carried out, outermost first. */
  readonly #scripts: { readonly name: string; line: number }[] = [];
  #repeat = "";

  constructor(session: Debugger, host: MonitorHost) {
    this.#context = new MonitorContext(session, host, (name, text) => this.runScript(name, text));
  }

  /** The user has asked to leave. */
  get finished(): boolean {
    return this.#context.finished;
  }

  get prompt(): string {
    return this.#context.mode?.prompt() ?? "(wyvern) ";
  }

  /** Does what `up` and `down` do, silently: names then mean the locals of this level of the call stack. */
  selectLevel(level: number): void {
    this.#context.program.scope.level = level;
  }

  showStop(): void {
    this.#context.showStop();
  }

  /** Carries out one line. A mistake in it goes to the host's `complain`. If a person typed it, an empty line repeats a step. */
  async execute(line: string, { typed = false } = {}): Promise<void> {
    const context = this.#context;
    // Pasted text may hold any kind of space.
    const tidy = line.replace(/\s/g, " ").trim();
    try {
      if (!context.mode) await this.#command(tidy || (typed ? this.#repeat : ""));
      else if (!context.mode.take(tidy)) context.mode = undefined;
    } catch (error) {
      if (!(error instanceof DebuggerError || error instanceof MachineError)) throw error;
      const script = this.#scripts.at(-1);
      context.host.complain(context.style(undefined, error.message), script && `${script.name}:${script.line}`);
    }
  }

  /** Carries out a file of commands, until its end, `quit`, or the user breaks in. */
  async runScript(name: string, text: string): Promise<void> {
    if (this.#scripts.some((script) => script.name === name))
      throw new DebuggerError(`${name} is already being carried out`);
    const script = { name, line: 0 };
    this.#scripts.push(script);
    const { session } = this.#context;
    const before = session.pause;
    for (const line of text.split(/\r\n|\r|\n/)) {
      script.line++;
      await this.execute(line);
      if (this.finished || (session.pause !== before && session.pause.reason === "interrupted")) break;
    }
    this.#scripts.pop();
    this.#context.mode = undefined;
  }

  /** The words that could finish the last one of `line`, and the part of it that they replace. */
  complete(line: string): [candidates: string[], part: string] {
    const { symbols, source, model } = this.#context.program;
    const [part] = /[\w.?@/\\-]*$/.exec(line.replace(/(?<=\s.*)-/g, " ")) as RegExpExecArray;
    const wantsCommand = !this.#context.mode && /^\s*((help|info)\s+)?\S*$/i.test(line);
    const words = wantsCommand
      ? [...allCommands().map(({ names }) => names[0]), "info"]
      : [...symbols.all.map(({ name }) => name), ...source.files.map((file) => `${file}:`), ...model.registers.keys()];
    const candidates = words.filter((word) => word.toLowerCase().startsWith(part.toLowerCase()));
    return [[...new Set(candidates.map((word) => part + word.slice(part.length)))].sort(), part];
  }

  /**
   * For a host that takes expressions and commands at one prompt. `c` and `a + 1` are expressions, though they start as
   * commands do; `n` and `p -1` are not.
   */
  isExpression(line: string): boolean {
    const { program, mode } = this.#context;
    const [, word = "", rest] = /^\s*([a-z][\w-]*(?!\S))?\s*(.*)$/is.exec(line) as RegExpExecArray;
    const expression = mode ? undefined : tryEvaluating(() => compile(line, program));
    if (!expression || !allCommands().some(({ names }) => names.includes(word.toLowerCase()))) return !!expression;
    if (rest) return !/^[-+*&%][^\s&]/.test(rest);
    return expression.typed !== undefined || program.model.registers.has(word.toLowerCase());
  }

  async #command(line: string): Promise<void> {
    if (line === "" || /^[#;]/.test(line)) return;
    this.#repeat = "";
    const { command, text } = findCommand(line);
    try {
      await command.run(this.#context, text);
    } catch (error) {
      throw error instanceof WrongUsage ? new DebuggerError(`usage: ${usageOf(command)}`) : error;
    }
    if (command.repeats) this.#repeat = command.repeats === "whole" ? line : command.names[0];
  }
}
