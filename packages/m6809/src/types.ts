/** What the processor is wired to. Inside `read` and `write`, the CPU's `cycles` is the cycle of that access. */
export interface M6809Bus {
  /** Must return a byte. Dummy cycles arrive here too, most of them at $FFFF. */
  read(address: number): number;
  write(address: number, value: number): void;
  /**
   * A loop in mapped memory has just read this address, and does nothing else. Returns the cycle before which another
   * read would give the same and have no effect, so that those may be left out.
   */
  steadyUntil?(address: number): number;
  /** An SWI, SWI2 or SWI3 is about to use `vector`. True ends the run with PC and `cycles` as they were before it. */
  softwareInterrupt?(vector: number): boolean;
  /** A branch or JMP has just landed on itself. True ends the run. */
  jumpToSelf?(): boolean;
  /** The opcode at `address` has locked the CPU up until it is reset. True ends the run. */
  lockUp?(address: number): boolean;
  /** A 6809 has met one of the 6309's own instructions, and is about to do something else with its bytes. */
  warn?(warning: { readonly reason: "needs-6309"; readonly message: string; readonly address: number }): void;
}

/** Which kinds of access a mapping serves. The other kind keeps the route that it had. */
export type PageAccess = "read" | "write" | "read-write";

/**
 * Returns true to end the run before the instruction; it is then asked again when the run resumes. Otherwise the
 * instruction at PC runs, wherever the handler left PC.
 */
export type TrapHandler = () => boolean;

/** Follows a run without changing it. */
export interface M6809Observer {
  /** Called when the instruction at PC is next, ahead of any trap. True ends the run with nothing changed. */
  beforeInstruction(): boolean;
  /** Called when "NMI", "FIRQ" or "IRQ" is next. True ends the run with nothing changed. */
  beforeInterrupt(name: string): boolean;
  /**
   * If given, `beforeInstruction` may be skipped, except at these addresses, at the start of a run, and at the first
   * instruction after an interrupt entry.
   */
  readonly watchedCode?: readonly number[] | undefined;
  /** The instruction at `site` has just called a routine or made a software interrupt. PC and S are the routine's. */
  called?(site: number, returnAddress: number): void;
  /** RTS, RTI or a PULS of PC has just returned. PC and S are the caller's. */
  returned?(): void;
  /** The 256-byte pages whose data accesses reach `memoryAccess`. Instruction fetches and dummy cycles never do. */
  readonly watchedPages?: readonly number[];
  /** `agent` names what made the access, if it was not the CPU. */
  memoryAccess?(kind: "read" | "write", address: number, value: number, agent?: string): void;
}

/** Whether the CPU runs, waits in SYNC or CWAI, has been locked up by opcode $14, $15 or $CD, or is in a 6309's TFM. */
export type M6809Activity = "running" | "sync" | "cwai" | "locked" | "tfm";

export type InputPinState = {
  /** Bit n is set if the pin was asserted n cycles before `changedAt`. */
  history: number;
  changedAt: number;
};

export interface M6809State {
  pc: number;
  s: number;
  u: number;
  x: number;
  y: number;
  dp: number;
  a: number;
  b: number;
  cc: number;
  cycles: number;
  previousPc: number;
  dataBus: number;
  activity: M6809Activity;
  nmiArmed: boolean;
  /** An edge on NMI has yet to be served. */
  nmiRequest: InputPinState;
  nmiAsserted: boolean;
  irq: InputPinState;
  firq: InputPinState;
  halt: InputPinState;
}
