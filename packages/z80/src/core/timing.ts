/**
 * How long a processor's bus cycles last, and how long it works between them, in T-states. The Z80, Z180 and AB180
 * make the same accesses in the same order, so these numbers are all that their instruction timings differ by.
 */
export interface Timing {
  readonly opcodeFetch: number;
  readonly memory: number;

  /** LD r,r'; arithmetic on A and a register; INC r; DEC r; DAA; EX AF,AF'; a shift, SET or RES of a register. */
  readonly registerOperation: number;
  /** INC rr, DEC rr and LD SP,HL. */
  readonly pairOperation: number;
  readonly pairAddition: number;
  /** Before a register goes out to memory or a port. */
  readonly store: number;
  /** Between the read and the write of one byte, and of EX (SP),HL. */
  readonly modify: number;
  readonly afterBitTest: number;
  readonly afterExchange: number;
  /** Adding d to IX or IY; and what is left of that when another byte is fetched meanwhile. */
  readonly displacement: number;
  readonly overlappedDisplacement: number;
  /** Before PUSH and RST write. */
  readonly push: number;
  readonly call: number;
  /** RET cc and DJNZ, testing their condition. */
  readonly decision: number;
  readonly returnNotTaken: number;
  readonly relativeJump: number;
  /** Loads to and from I and R. */
  readonly specialRegister: number;
  readonly digitRotation: number;
  readonly blockLoad: number;
  readonly blockCompare: number;
  readonly blockPort: number;
  readonly blockRepeat: number;
  /** MLT, which only the Z180 and the AB180 have. */
  readonly multiply?: number;
  /** Whether JP cc and CALL cc read the address's high byte even when they do not go there. */
  readonly readsUnusedAddress: boolean;
}
