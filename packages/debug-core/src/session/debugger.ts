import type { AssembledLine, AssemblyResult } from "@wyvern8/asm";
import type { Machine, MachineInput, Register } from "@wyvern8/machine";
import { type InstructionCost, LiveProfile } from "../analysis/live-profile.js";
import type { Diagnosis } from "../diagnosis/diagnosis.js";
import { checkChoice, DebuggerError } from "../error.js";
import { bankOf, checkAddress } from "../language/addresses.js";
import { evaluate, portsOf } from "../language/expression.js";
import { fit } from "../language/numbers.js";
import { checkBlock } from "../language/place.js";
import { activationsOf } from "../program/c-scope.js";
import { findRegister } from "../program/cpu-model.js";
import { type Instruction, instructionAt } from "../program/instruction.js";
import { Program, type Target } from "../program/program.js";
import { moveBackward } from "./backward.js";
import type { Breakpoints } from "./breakpoints.js";
import { VisibleState } from "./changes.js";
import { moveForward } from "./forward.js";
import { macroDepthAt } from "./line-steps.js";
import type { BackwardMove, Move, Outcome, Pause, Progress } from "./move.js";
import { pauseMessage } from "./pause-message.js";
import { RunControl } from "./run-control.js";

export interface DebuggerOptions {
  /** About the most memory that the history may take. The default is 64 MB. */
  readonly historyBytes?: number | undefined;
}

export interface RegisterValue {
  /** In lower case. A flag's is its letter and `f`. */
  readonly name: string;
  readonly bits: number;
  readonly value: number;
  /** One of those to show when there is no room for all. */
  readonly main: boolean;
}

/** One level of the call stack. */
export interface StackLevel {
  /** The next instruction in the innermost level; in the others, the call, or where the interrupt came. */
  readonly address: number;
  /** The bank that was at that address, where the machine has banks. */
  readonly bank?: number | undefined;
  /** The name of the routine or handler, if it has one. */
  readonly routine: string | undefined;
  readonly line: AssembledLine | undefined;
  /** The interrupt that entered this level. */
  readonly interrupt: string | undefined;
}

const DEFAULT_HISTORY_BYTES = 64 * 2 ** 20;

const FORWARD_MOVES: readonly Move["kind"][] = ["continue", "step", "next", "finish", "until"];
const BACKWARD_MOVES: readonly Move["kind"][] = [
  "back",
  "reverse-next",
  "reverse-finish",
  "reverse-continue",
  "last-write",
];

const isBackward = (move: Move): move is BackwardMove => BACKWARD_MOVES.includes(move.kind);

/**
 * Drives a machine forwards and backwards. From its creation until `detach`, the machine must be run, sent input and
 * changed only through it; looking at the machine is always allowed.
 *
 * `perform` makes a whole move. A host that must stay responsive calls `begin`, and then `advance` a slice at a time.
 */
export class Debugger {
  readonly machine: Machine;
  readonly breakpoints: Breakpoints;
  /** @internal */
  readonly program: Program;

  readonly #control: RunControl;
  #target: Target;
  #firstState: unknown;
  #move: { readonly progress: Progress; readonly backward: boolean } | undefined = undefined;
  /** The machine as it was at the last stop, unless it has been edited since. */
  #stateAtStop: VisibleState | undefined = undefined;
  #pause: Pause;

  constructor(target: Target, { historyBytes = DEFAULT_HISTORY_BYTES }: DebuggerOptions = {}) {
    this.machine = target.machine;
    this.#target = target;
    this.program = new Program(target);
    this.#control = new RunControl(this.program, target, historyBytes);
    this.breakpoints = this.#control.breakpoints;
    this.#firstState = this.machine.snapshot();
    this.#pause = this.#arrive({ reason: "start" });
  }

  /** The latest stop. */
  get pause(): Pause {
    return this.#pause;
  }

  /** What the machine has warned of since the start, once each. */
  get warnings(): readonly Diagnosis[] {
    return this.#control.faults.warnings;
  }

  /** Which way the move under way is going, if there is one. Only forward moves should be held to true speed. */
  get moving(): "forward" | "backward" | undefined {
    return this.#move && (this.#move.backward ? "backward" : "forward");
  }

  /** The move under way is waiting for input. */
  get needsInput(): boolean {
    return this.#control.wantsInput;
  }

  /** The cycles since the program was loaded. The CPU's own count also has those of a machine that had to boot first. */
  get cycles(): number {
    return this.program.cycles;
  }

  /** The first and last of the CPU's cycle counts that are recorded, and the memory that the record takes. */
  get history(): { readonly start: number; readonly end: number; readonly bytes: number } {
    const { start, end, bytes } = this.#control.history;
    return { start, end, bytes };
  }

  /** What each instruction has taken in forward moves since `setProfiling(true)`. Going back takes nothing off. */
  get profile(): InstructionCost[] | undefined {
    return this.#control.profile?.costs;
  }

  /** Starts a profile from nothing, or ends it, as of the next move. Every instruction is then followed, which is slower. */
  setProfiling(isOn: boolean): void {
    this.#control.profile = isOn ? new LiveProfile(this.program) : undefined;
  }

  /** Starts a move, in place of any that is under way. Nothing runs until `advance`. */
  begin(move: Move): void {
    this.#checkAttached();
    this.interrupt();
    checkChoice("a move's kind", move.kind, [...FORWARD_MOVES, ...BACKWARD_MOVES]);
    if ("count" in move && move.count !== undefined && !(Number.isInteger(move.count) && move.count > 0)) {
      throw new DebuggerError("a count must be 1 or more");
    }
    this.program.scope.level = 0;
    const progress = isBackward(move)
      ? moveBackward(this.#control, move, this.#pause.diagnosis?.cycle)
      : moveForward(this.#control, move);
    this.#move = { progress, backward: isBackward(move) };
    this.#stateAtStop ??= new VisibleState(this.program);
  }

  /** Works on the move for about `cycles` of the machine's, or less if it needs input. Gives the stop if that finished it. */
  advance(cycles: number): Pause | undefined {
    const control = this.#control;
    for (control.cycleBudget = cycles; this.#move && control.cycleBudget > 0; ) {
      const { done, value } = this.#move.progress.next();
      if (done) return this.#arrive(value);
      if (control.wantsInput) break;
    }
    return undefined;
  }

  /** Breaks in on the move under way, if any. A backward move is given up, and leaves the machine where it was. */
  interrupt(): Pause {
    if (!this.#move) return this.#pause;
    const outcome: Outcome = { reason: this.needsInput ? "input" : "interrupted" };
    this.#move.progress.return(outcome);
    return this.#arrive(outcome);
  }

  /** Makes a whole move. It is interrupted if it takes more than `maxCycles`, or needs input. */
  perform(move: Move, maxCycles = Number.POSITIVE_INFINITY): Pause {
    this.begin(move);
    return this.advance(maxCycles) ?? this.interrupt();
  }

  /** Input and edits become part of the history. Made in the past, they replace the future that was recorded. */
  send(input: MachineInput): void {
    this.#beforeEdit();
    this.#control.history.performInput(input, (kept) => this.machine.send(kept));
    this.#control.wantsInput = false;
  }

  /** Types on the machine's keyboard, or on its console. Throws `MachineError` for a key that the keyboard lacks. */
  type(keys: Uint8Array): void {
    // A machine takes whichever of the two it has a use for.
    this.send({ kind: "type", text: Array.from(keys, (key) => String.fromCharCode(key)).join("") });
    this.send({ kind: "console", bytes: keys });
  }

  /** Abandons the text that the machine's keyboard has yet to type. */
  stopTyping(): void {
    this.#edit(() => this.machine.keyboard?.stopTyping());
  }

  /** Sets a register, half of one, or a flag, by any name that an expression knows it by. */
  setRegister(name: string, value: number): void {
    const register = findRegister(name, this.program.model);
    if (!register) throw new DebuggerError(`the ${this.machine.cpuName} has no register "${name}"`);
    const contents = fit(value, register.bits, register.name.toUpperCase());
    const { highest = contents } =
      this.program.model.architecture.registers.find((each) => each.name === register.name) ?? {};
    if (contents > highest) throw new DebuggerError(`${register.name.toUpperCase()} goes only from 0 to ${highest}`);
    this.#edit(() => register.write(this.machine.cpu, contents));
  }

  /** Writes as the CPU would, so ROM stays as it is. */
  writeMemory(address: number, bytes: ArrayLike<number>): void {
    checkBlock(address, bytes.length);
    const kept = Uint8Array.from(bytes, (byte) => fit(byte, 8, "a byte"));
    this.#edit(() => this.program.pokeBytes(address, kept), kept.length);
  }

  writePort(port: number, value: number): void {
    const [ports, address, byte] = [portsOf(this.machine), checkAddress(port), fit(value, 8, "a byte")];
    this.#edit(() => ports.write(address, byte));
  }

  /** A real read, with whatever effect it has on the device. To look without one, evaluate `port[n]`. */
  readPort(port: number): number {
    const [ports, address] = [portsOf(this.machine), checkAddress(port)];
    let value = 0;
    this.#edit(() => {
      value = ports.read(address);
    });
    return value;
  }

  /** Puts the machine back as it was when the debugger was made, with a new history and the same breakpoints. */
  restart(): Pause {
    return this.startAfresh(() => this.machine.restore(this.#firstState));
  }

  /**
   * Starts on another build of the program, which has been loaded into a second machine that is built like this one.
   * Breakpoints keep their addresses and the old values of their symbols until they are changed.
   */
  reload(target: Omit<Target, "cpu">): Pause {
    const { name, cpuName } = target.machine;
    if (name !== this.machine.name || cpuName !== this.machine.cpuName) {
      throw new DebuggerError(`the program is now for the ${name} machine with a ${cpuName}, so it needs a new start`);
    }
    return this.startAfresh(() => {
      this.machine.restore(target.machine.snapshot());
      this.#firstState = this.machine.snapshot();
      this.#target = target;
      this.program.load(target);
      this.#control.noteStart();
    });
  }

  /** Sets the one listener to logpoints and warnings, or removes it. */
  onLog(listener: ((text: string) => void) | undefined): void {
    this.#control.breakpoints.onLog = listener;
    this.#control.faults.onWarning = ({ place, message }) => listener?.(`${place}: warning: ${message}`);
  }

  /** Lets `change` do anything to the machine, such as reset it or put in a tape. The history starts again from there. */
  startAfresh(change: () => void): Pause {
    this.#checkAttached();
    this.interrupt();
    try {
      change();
    } finally {
      this.#control.calls.resume(undefined);
      this.#control.history.clear();
      this.#control.faults.start(this.#target);
      this.#stateAtStop = undefined;
    }
    return this.#arrive({ reason: "start" });
  }

  /** Takes new names and lines for the same bytes, as after a comment was edited. Everything else stays as it is. */
  replaceSource(assembly: AssemblyResult): void {
    this.#target = { ...this.#target, assembly };
    this.program.setSource(assembly);
  }

  /** Leaves the machine to run by itself, at full speed, from where it is. The debugger cannot be used again. */
  detach(): void {
    this.interrupt();
    this.#control.detach();
  }

  get registers(): RegisterValue[] {
    const { main, other } = this.program.model;
    return [...this.#valuesOf(main, true), ...this.#valuesOf(other, false)];
  }

  get flags(): RegisterValue[] {
    return this.#valuesOf(this.program.model.flags, true);
  }

  /**
   * A copy of the screen. At a stop the whole of it is drawn afresh, so that it shows what has just been written where
   * the beam has yet to go. A picture that depends on the beam's timing is then not as it would be seen.
   */
  redrawScreen(): Uint8Array | undefined {
    const { screen } = this.machine;
    const copy = () => screen?.frame.slice();
    const canRedraw = screen && !this.#move && this.#control.isAttached;
    return canRedraw ? this.#control.lookAhead(screen.cyclesWithinFields(2), copy) : copy();
  }

  /** Innermost first. The last level is the code that was running when the history began. */
  get callStack(): StackLevel[] {
    const { program } = this;
    return activationsOf(program).map(({ address, frame }) => ({
      address: address & 0xffff,
      bank: bankOf(address),
      routine: program.routineOver(address, frame?.entry),
      line: this.lineAt(address),
      interrupt: frame?.interrupt,
    }));
  }

  /** The source line that made the byte at `address`. Its `chain` leads out through macros and includes. */
  lineAt(address: number): AssembledLine | undefined {
    return this.program.lineAt(address);
  }

  instructionAt(address: number): Instruction {
    return instructionAt(this.program, this.program.check(address));
  }

  /**
   * The addresses that `file:line`, a label or an expression stands for. A line with no code means the next with some.
   * An address in a bank has `(bank + 1) * 0x10000` added, and can be given to breakpoints, `until` and `lineAt` as it is.
   */
  locate(location: string): number[] {
    return this.program.locateStops(location);
  }

  evaluate(expression: string): number {
    return evaluate(expression, this.program);
  }

  #valuesOf(registers: readonly Register[], main: boolean): RegisterValue[] {
    return registers.map(({ name, bits, read }) => ({ name, bits, value: read(this.machine.cpu), main }));
  }

  #checkAttached(): void {
    if (!this.#control.isAttached) throw new DebuggerError("the debugger has been detached from its machine");
  }

  #edit(edit: () => void, bytes = 0): void {
    this.#beforeEdit();
    this.#control.history.perform(edit, bytes);
  }

  #beforeEdit(): void {
    this.#checkAttached();
    if (this.#move?.backward) this.interrupt();
    if (!this.#move) this.#stateAtStop = undefined;
  }

  #arrive(outcome: Outcome): Pause {
    const backward = this.#move?.backward ?? false;
    const state = new VisibleState(this.program);
    const changes = state.since(this.#stateAtStop ?? state);
    this.#move = undefined;
    this.#control.wantsInput = false;
    this.#stateAtStop = state;
    this.#control.macroDepth = macroDepthAt(this.#control, outcome);
    this.program.scope.level = 0;
    this.#pause = {
      ...outcome,
      macroDepth: this.#control.macroDepth,
      changes,
      message: pauseMessage(outcome, this.program, this.#control.calls.top, backward),
    };
    if (outcome.breakpoint?.temporary) this.breakpoints.remove(outcome.breakpoint.id);
    return this.#pause;
  }
}
