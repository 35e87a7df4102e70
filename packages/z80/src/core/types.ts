export type BusCycle = "opcode" | "read" | "write" | "read-port" | "write-port" | "acknowledge";

/**
 * What the processor is wired to. Inside any of these, `cpu.cycles` is the first T-state of the machine cycle.
 * A memory callback must not change PC. Accesses to mapped pages never come here. Ports have sixteen address bits.
 */
export interface Z80Bus {
  read(address: number): number;
  write(address: number, value: number): void;
  readPort(port: number): number;
  writePort(port: number, value: number): void;

  /** INT is being accepted, in any mode. Returns the opcode for mode 0 or the vector for mode 2. The default is $FF. */
  acknowledge?(): number;
  /** The next byte of a mode 0 instruction, such as CALL's address. By default the memory at PC answers. */
  interruptOperand?(): number;
  /** RETI has been fetched, which releases the device being served in a daisy chain. */
  reti?(): void;
  /** HALT has just been executed. `cpu.stopAt(cpu.cycles)` ends the run here. */
  halt?(): void;
  /** The T-states by which WAIT stretches a machine cycle. Mapped pages never wait. */
  waitStates?(cycle: BusCycle, address: number): number;
}

/** Which kinds of access a mapping serves. The other kind keeps the route that it had. */
export type PageAccess = "read" | "write" | "read-write";

/**
 * Returns true to end the run before the instruction; it is then asked again when the run resumes. Otherwise the
 * instruction at PC runs, wherever the handler left PC.
 */
export type TrapHandler = () => boolean;

/** Follows a run without changing it. Addresses are logical. */
export interface Z80Observer {
  /** The instruction at PC is next. True ends the run with nothing changed. */
  beforeInstruction(): boolean;
  /** An interrupt, such as "NMI" or "INT", is next. True ends the run with nothing changed. */
  beforeInterrupt(name: string): boolean;
  /**
   * If given, `beforeInstruction` may be skipped, except at these addresses, at the start of a run, and after an
   * interrupt entry or TRAP. The rest of the code then runs at nearly full speed.
   */
  readonly watchedCode?: readonly number[] | undefined;
  /** The CALL or RST at `site` has just been taken. PC and SP are the routine's. */
  called?(site: number, returnAddress: number): void;
  /** A return of any kind has just been taken. PC and SP are the caller's. */
  returned?(): void;
  /** A Z180 has just taken its TRAP for the undefined opcode at `address`. */
  undefinedOpcode?(address: number): void;
  /** The 256-byte pages whose data accesses reach `memoryAccess`. Instruction fetches never do. */
  readonly watchedPages?: readonly number[];
  /** `agent` names what made the access, if it was not the processor. */
  memoryAccess?(kind: "read" | "write", address: number, value: number, agent?: string): void;
  portAccess?(kind: "read" | "write", port: number, value: number, agent?: string): void;
}
