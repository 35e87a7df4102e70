import { DaisyChain, Z80Ctc, Z80Sio } from "@wyvern8/boards";
import { checkState, HostLink, type Machine, type ProgramImage, Scheduler, type Stop } from "@wyvern8/machine";
import { Z80 } from "@wyvern8/z80";

const BANK_SIZE = 0x8000;
const SIO_PORTS = 0x10;
const BANK_PORT = 0x80;
const HALTED: Stop = { kind: "ended", reason: "halt", message: "the CPU halted with interrupts off" };
const PAUSED: Stop = { kind: "paused", reason: "paused", message: "paused" };

/**
 * A machine made of the packages' exports alone: a Z80 with one of four RAM banks at 8000h, chosen at port 80h, a CTC
 * at ports 0 to 3, and an SIO at 10h to 13h.
 */
export class BankedMachine implements Machine {
  readonly name = "banked";
  readonly cpuName = "z80";
  readonly clockHz = 4_000_000;
  readonly waitingForInput = false;
  readonly host = new HostLink();
  readonly cpu: Z80 = new Z80({
    read: (address) => this.peek(address),
    write: (address, value) => this.poke(address, value),
    readPort: (port) => this.#withChips(() => this.#chipAt(port).read(port & 3)),
    writePort: (port, value) =>
      port & BANK_PORT ? this.#select(value & 3) : this.#withChips(() => this.#chipAt(port).write(port & 3, value)),
    acknowledge: () => this.#withChips(() => this.#chain.acknowledge()),
    reti: () => this.#withChips(() => this.#chain.returnFromInterrupt()),
    halt: () => this.#hasEnded && this.cpu.stopAt(this.cpu.cycles),
  });

  readonly #ram = new Uint8Array(4 * BANK_SIZE);
  readonly #scheduler = new Scheduler(this.cpu);
  readonly #ctc = new Z80Ctc({ scheduler: this.#scheduler });
  readonly #sio: Z80Sio;
  readonly #chain: DaisyChain;
  #bank = 1;

  constructor(print: (byte: number) => void) {
    const peer = { transmit: (byte: number) => this.host.tell(() => print(byte)) };
    this.#sio = new Z80Sio({ scheduler: this.#scheduler, a: { peer } });
    this.#chain = new DaisyChain([this.#ctc, this.#sio]);
    this.cpu.map(0, this.#ram.subarray(0, BANK_SIZE));
    this.reset();
  }

  reset(): void {
    for (const part of [this.cpu, this.#ctc, this.#sio]) this.#withChips(() => part.reset());
    this.#select(1);
  }

  load({ segments, entry = segments[0].address }: ProgramImage): void {
    for (const { address, bytes } of segments) {
      for (const [offset, byte] of bytes.entries()) this.poke(address + offset, byte);
    }
    this.cpu.restore({ ...this.cpu.snapshot(), pc: entry, sp: BANK_SIZE });
  }

  run(cycles: number): Stop | undefined {
    const { cpu } = this;
    const end = cpu.cycles + cycles;
    const nextEvent = () => Math.min(end, this.#scheduler.nextDue);
    while (cpu.cycles < end && !this.#hasEnded) {
      const until = nextEvent();
      cpu.run(until - cpu.cycles);
      // A chip that was touched on the way may have set a timer, which also ends the run.
      const isEarly = cpu.cycles < Math.min(until, nextEvent());
      this.#withChips(() => {});
      if (isEarly && !this.#hasEnded) return PAUSED;
    }
    return this.#hasEnded ? HALTED : undefined;
  }

  send(): void {}

  peek(address: number): number {
    return this.#ram[this.#offsetOf(address)];
  }

  poke(address: number, value: number): void {
    this.#ram[this.#offsetOf(address)] = value;
  }

  describe() {
    return [this.#ctc.describe(), this.#sio.describe()];
  }

  snapshot() {
    const chips = { cpu: this.cpu.snapshot(), ctc: this.#ctc.snapshot(), sio: this.#sio.snapshot() };
    return { ...chips, ram: this.#ram.slice(), bank: this.#bank };
  }

  restore(state: ReturnType<BankedMachine["snapshot"]>): void {
    checkState(state, this.snapshot());
    this.cpu.restore(state.cpu);
    this.#ctc.restore(state.ctc);
    this.#sio.restore(state.sio);
    this.#ram.set(state.ram);
    this.#select(state.bank);
  }

  get #hasEnded(): boolean {
    return this.cpu.halted && !this.cpu.iff1;
  }

  #chipAt(port: number) {
    return port & SIO_PORTS ? this.#sio : this.#ctc;
  }

  #offsetOf(address: number): number {
    return (address & BANK_SIZE ? this.#bank * BANK_SIZE : 0) + (address % BANK_SIZE);
  }

  #select(bank: number): void {
    this.#bank = bank;
    this.cpu.map(BANK_SIZE, this.#ram.subarray(bank * BANK_SIZE, (bank + 1) * BANK_SIZE));
  }

  /** Brings the chips up to date before they are touched, and INT afterwards. */
  #withChips<Result>(touch: () => Result): Result {
    this.#scheduler.catchUp();
    const result = touch();
    this.cpu.setInt(this.#chain.requesting);
    return result;
  }
}
