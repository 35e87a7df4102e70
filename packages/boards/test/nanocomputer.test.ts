import { readImage } from "@wyvern8/formats";
import { hex } from "@wyvern8/machine";
import { Z80 } from "@wyvern8/z80";
import { describe, expect, test } from "vitest";
import { builtInBoard, createBoard } from "../src/index.js";
import { build, bytesOf, textOf } from "./support.js";

const SECOND = 2_457_600;

function trainer(changes = {}) {
  const machine = createBoard({ ...builtInBoard("nanocomputer"), ...changes }, { write() {} });
  /** Presses keys, and gives the display once the monitor is waiting or a few seconds have passed. */
  const press = (text) => {
    machine.send({ kind: "type", text });
    while (machine.panel.typing) machine.run(20_000);
    for (const end = machine.cpu.cycles + 3 * SECOND; !machine.waitingForInput && machine.cpu.cycles < end; ) {
      machine.run(20_000);
    }
    return machine.panel.read().text;
  };
  const keyIn = (source) => {
    for (const { address, bytes } of build("z80", source).segments) {
      press(`@MEM ${hex(address, 4)} LA ${Array.from(bytes, (byte) => `${hex(byte, 2)} ST`).join(" ")}`);
    }
  };
  const hold = (key, seconds) => {
    machine.send({ kind: "key", key, down: true });
    machine.run(seconds * SECOND);
    machine.send({ kind: "key", key, down: false });
    return press("");
  };
  /** Each step is some keys, and what the display shows after them. */
  const follow = (...steps) => expect(steps.map(([keys]) => [keys, press(keys)])).toEqual(steps);
  return { machine, press, keyIn, hold, follow };
}

describe("as in the textbook's experiment on", () => {
  test("HALT, BREAK and the single step", () => {
    const { keyIn, follow } = trainer();
    keyIn(" org 100h | ld a,5Ah | halt | nop | cpl");
    follow(
      ["@PC 100 ST", "0100   3E  PC"],
      ["GO", ""],
      ["BREAK", "0103   00  PC"],
      ["@AF", "     5A00  AF"],
      ["00 2ND ST", "     0000  AF"],
      ["@PC 100 ST @AF SS", "     5A00  AF"],
      ["SS SS @PC", "0104   2F  PC"],
      ["RESET @AF", "     0000  AF"],
      ["@MEM 101 LA", "0101   5A  MEM"],
    );
  });

  test("the stack and the alternate registers", () => {
    const { keyIn, follow } = trainer();
    keyIn(" org 200h | push bc | exx | pop de | rst 38h");
    follow(
      ["@BC 12 2ND ST 34 ST", "     1234  BC"],
      ["@PC 200 ST @SP 300 ST SS", "02FE   34  SP"],
      ["@MEM 2FD LA", "02FD   00  MEM"],
      ["INC INC", "02FF   12  MEM"],
      ["@BC SS", "     0000  BC"],
      ["ARS", "     1234  BC ARS"],
      ["ARS @DE SS", "     1234  DE"],
      ["SS @SP", "0300   00  SP"],
    );
  });

  test("a breakpoint in a loop", () => {
    const { keyIn, follow } = trainer();
    keyIn(" org 100h | ld b,4\nagain: inc d | djnz again | rst 38h");
    follow(
      ["@PC BRK", "      0    PC BRK"],
      ["INC INC INC 103 LA", "0103  310  PC BRK"],
      ["BRK 100 GO", "0103   10  PC"],
      ["@BC SS", "     0300  BC"],
      ["GO", "0103   10  PC"],
      ["GO @BC", "     0200  BC"],
      ["BRK INC INC INC GO", "      3    BC BRK"],
      ["BRK GO", "0106   00  PC"],
      ["@DE", "     0400  DE"],
    );
  });
});

describe("the keys", () => {
  test("shift digits in from the right, and light ERR where they have no meaning", () => {
    trainer().follow(
      ["7", "0000    7  PC"],
      ["89AB", "0000 89AB  PC"],
      ["LA", "0000   00  PC ERR"],
      ["1", "0000    1  PC"],
      ["INC", "0000   00  PC ERR"],
      ["RIGHT FC00 LA 99 ST FC00 LA", "FC00   31  MEM"],
      ["RIGHT RIGHT", "     0000  IR"],
      ["7F 2ND ST A5 ST", "     7FA5  IR"],
      ["LEFT", "  00   FF  I/O"],
    );
  });

  test("reach the user's PIO", () => {
    trainer().follow(["@I/O A LA 0F ST 8 LA 5C ST 8 LA", "  08   5C  I/O"]);
  });

  test("repeat while they are held, if they move or step", () => {
    const { press, hold, keyIn } = trainer();
    expect(hold("1", 2)).toBe("0000    1  PC");
    expect(hold("RIGHT", 0.3)).toBe("0000   00  MEM");
    expect(Number.parseInt(hold("INC", 2.5), 16)).toBeGreaterThan(8);
    keyIn(" org 100h | nop | rst 38h");
    press("@PC 100 ST");
    expect(hold("SS", 3)).toBe("0102   00  PC");
  });

  test("are all taken, however briefly they are pressed", () => {
    const { machine, press } = trainer();
    for (const key of "1123") for (const down of [true, false]) machine.send({ kind: "key", key, down });
    expect(press("")).toBe("0000 1123  PC");
  });

  test("are refused whole if one has no name", () => {
    const { machine, press } = trainer();
    expect(() => press("12 STORE")).toThrow('there is no key "STORE"');
    expect(machine.panel.typing).toBe(false);
  });
});

describe("breakpoints", () => {
  test("are passed by GO, even on a block move or a HALT", () => {
    const { keyIn, follow } = trainer();
    keyIn(" org 100h | ld bc,9 | ldir | halt");
    follow(
      ["BRK 103 LA INC 105 LA INC 105 LA BRK 100 GO", "0103   ED  PC"],
      ["GO", "0105   76  PC"],
      ["GO", ""],
      ["BREAK", "0106   00  PC"],
      ["@MEM 105 LA", "0105   76  MEM"],
    );
  });

  test("leave the program whole after a RESET", () => {
    const { keyIn, follow } = trainer();
    keyIn(" org 100h | jr $ | inc a");
    follow(["BRK 102 LA BRK 100 GO RESET 102 ST", "0102   3C  PC"], ["BRK", "      0    PC BRK"]);
  });
});

test("a single step leaves the registers and memory as the CPU would, for every opcode", () => {
  const { machine } = trainer();
  const names = "altAf altBc altDe altHl ir af bc de hl ix iy sp pc".split(" ");
  const saved = 0xfe2;
  const settle = (text) => {
    machine.send({ kind: "type", text });
    do machine.run(20_000);
    while (!machine.waitingForInput);
  };
  machine.run(SECOND);
  const fresh = machine.snapshot();
  const opcodes = Array.from({ length: 256 }, (_, opcode) => opcode);
  const cases = [[], [0xed], [0xdd], [0xfd]].flatMap((prefix) => opcodes.map((opcode) => [...prefix, opcode]));

  for (const code of cases) {
    // HALT does not halt, a call of 38H returns, a prefix has its own cases, and the monitor's ports are its own.
    if (code.at(-1) === 0x76 || code.at(-1) === 0xff || [0xdd, 0xed, 0xfd].includes(code.at(-1))) continue;
    for (const [af, bc] of [
      [0x1200, 0x0120],
      [0x12c5, 0x0001],
      [0x0044, 0x0321],
    ]) {
      const before = { af, bc, de: 0x500, hl: 0x600, ix: 0x700, iy: 0x800, sp: 0x900, pc: 0x200 };
      const start = { ...before, altAf: 1, altBc: 2, altDe: 3, altHl: 4, ir: 0x55fe };
      const memory = new Uint8Array(0x10000).fill(0xff, 0x1000);
      memory.set([...code, 0x23, 0x04], 0x200);
      memory.set([0x34, 0x02], 0x900);
      machine.restore(fresh);
      for (const at of [0x200, 0x201, 0x202, 0x203, 0x900, 0x901]) machine.poke(at, memory[at]);
      for (const [index, name] of names.entries()) {
        machine.poke(saved + 2 * index, start[name]);
        machine.poke(saved + 2 * index + 1, start[name] >> 8);
      }

      const read = (address) => memory[address];
      const write = (address, value) => memory.fill(value, address, address + 1);
      const cpu = new Z80({ read, write, readPort: () => 0xff, writePort() {} });
      const { ir, ...rest } = start;
      Object.assign(cpu, rest, { i: ir >> 8, r: ir & 0xff });
      cpu.step();
      machine.send({ kind: "key", key: "SS", down: true });
      machine.run(6000);
      machine.send({ kind: "key", key: "SS", down: false });
      // A prefix that changes nothing is a step of its own.
      const wordAt = (at) => machine.peek(at) | (machine.peek(at + 1) << 8);
      if (code.length === 2 && wordAt(saved + 24) === 0x201 && cpu.pc !== 0x201) settle("SS");

      // A block instruction that will repeat sets some flags from PC.
      const mask = (name) => (name === "af" && cpu.pc === 0x200 ? 0xffc3 : 0xffff);
      const wanted = (name) => (name === "ir" ? (cpu.i << 8) | cpu.r : cpu[name]);
      const label = code.map((byte) => hex(byte, 2)).join(" ");
      expect(
        names.map((name, index) => wordAt(saved + 2 * index) & mask(name)),
        label,
      ).toEqual(names.map((name) => wanted(name) & mask(name)));
      const user = (bytes) => Buffer.from(bytes.subarray(0x100, 0xf00));
      expect(user(machine.snapshot().memory).equals(user(memory)), label).toBe(true);
    }
  }
}, 60_000);

test("interrupts stay on for the program, and off for the monitor", () => {
  const { keyIn, follow, machine } = trainer();
  keyIn(" org 100h | ei | rst 38h | ld a,i | rst 38h | di | nop | ld a,i");
  follow(["100 GO GO @AF", "     0044  AF"]);
  expect(machine.cpu.iff1).toBe(false);
  follow(["SS SS SS", "     0040  AF"]);
});

describe("tape", () => {
  const dumped = () => {
    const { machine, press, keyIn } = trainer();
    const sent = [];
    machine.serialLine.connect((byte) => sent.push(byte));
    keyIn(" org 2FCh | db 1,2,3,4,5,6,7,8,9,0ABh");
    expect([press("2FC LA A DP"), press("GO"), press("0")]).toEqual(["", "", "0306   00  MEM"]);
    return textOf(sent);
  };
  const loaded = (text) => {
    const loader = trainer();
    loader.machine.send({ kind: "serial", bytes: bytesOf(text) });
    return loader;
  };

  test("holds Intel HEX, eight bytes to a record", () => {
    const text = dumped();
    expect(text).toMatch(/^\r\n:0802FC00\w{18}\r\n:02030400/);
    expect(readImage(bytesOf(text), "ihex").segments).toEqual([
      { address: 0x2fc, bytes: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 0xab) },
    ]);
  });

  test("loads, or lights ERR if it is damaged or cut short", () => {
    const text = dumped();
    loaded(text.trim().toLowerCase()).follow(["LD", ""], ["5", "0000   00  PC"], ["305 ST", "0305   AB  PC"]);
    for (const bad of [text.replace("0405", "0406"), text.slice(0, 15)]) {
      loaded(bad).follow(["LD", "           ERR"], ["5", "0000   00  PC"]);
    }
    loaded("").follow(["LD", ""], ["5", "0000   00  PC"]);
  });
});

describe("the built-in tests", () => {
  const rom = { type: "rom", start: 0xf800, size: "2K" };
  const ram = (start, size) => ({ type: "ram", start, size });

  test("leave sound memory as it was", () => {
    trainer().follow(["@MEM 123 LA 45 ST @PC FADC GO", ""], ["BREAK @MEM 123 LA", "0123   45  MEM"]);
  });

  test("show where memory is missing", () => {
    const holed = trainer({ memory: [ram(0, 0x400), ram(0x500, 0xb00), rom] });
    holed.follow(["FADC GO", "04FF 01FF"], ["BREAK @IX", "0000   00  IX"]);
    trainer({ memory: [ram(0, 0x400), rom] }).follow(["", "8888 8888  ERR"]);
  });

  test("light a segment and two lamps for each row of keys", () => {
    const { machine, press } = trainer();
    const shown = (keys) => {
      press(keys);
      const { digits, lit } = machine.panel.read();
      return ["abcdefg"[Math.log2(digits[0])], new Set(digits).size, ...lit].join(" ");
    };
    expect(["FB43 GO", "0", "7", "9", "E", "ST", "SS", "DP"].map(shown)).toEqual([
      ...["a 1 IR BRK", "b 1 AF I/O", "c 1 BC MEM", "d 1 DE PC"],
      ...["e 1 HL SP", "f 1 IX ERR", "g 1 IY ARS", "a 1 IR BRK"],
    ]);
  });
});

describe("a program that is loaded", () => {
  test.each(["rst 38h", "ret"])("starts in the dark, and comes back to the monitor by %s", (ending) => {
    const { machine, follow } = trainer();
    machine.load(build("z80", ` org 0 | ld hl,1234h | ${ending}`));
    expect([machine.cpu.pc, machine.panel.read().text]).toEqual([0, ""]);
    follow(["@HL", "     1234  HL"], ["@SP", expect.stringMatching(/^0[EF]/)]);
  });

  test.each([
    ["runs over 38H", " org 0 | ds 60,3Ch | rst 38h", "", ["$0038"]],
    ["clears 38H", " org 100h | xor a | ld (38h),a | rst 38h", "", ["$0038"]],
    ["clears 66H", " org 100h | xor a | ld (66h),a | halt", "BREAK", ["$0066"]],
    ["has data at 66H, but no BREAK comes", " org 100h | xor a | ld (66h),a | rst 38h", "", []],
    ["has its own routines there", " org 100h | rst 38h | halt | org 38h | ret | org 66h | halt", "BREAK", []],
    ["takes mode 1 there", " org 100h | ld a,76h | ld (38h),a | im 1 | rst 38h", "", []],
  ])("is warned only of a jump that it needs, if it %s", (_, source, keys, places) => {
    const { machine, press } = trainer();
    const warned = new Set();
    machine.host.onWarning = ({ message }) => warned.add(/jump at (\S+)/.exec(message)[1]);
    machine.load(build("z80", source));
    press(keys);
    expect([...warned].slice(0, 1)).toEqual(places);
  });

  test.each([
    [" org 0FAAh | nop | nop", "the program lies over $0FAB to $0FFF"],
    [" org 8000h | nop", "no memory at $8000"],
  ])("is refused at%s", (source, message) => {
    expect(() => trainer().machine.load(build("z80", source))).toThrow(message);
  });
});

test("a session repeats from a snapshot, however it is sliced", () => {
  const { machine } = trainer();
  machine.send({ kind: "type", text: "@MEM 100 LA 03 ST 18 ST FD ST 100 GO BREAK @BC RESET 12" });
  machine.run(SECOND / 3);
  const start = machine.snapshot();
  const endBy = (slice) => {
    machine.restore(start);
    while (machine.cpu.cycles < 3 * SECOND) machine.run(Math.min(slice, 3 * SECOND - machine.cpu.cycles));
    const { memory, ...state } = machine.snapshot();
    return { ...state, memory: textOf(memory) };
  };
  expect(endBy(777)).toEqual(endBy(3 * SECOND));
  expect(machine.panel.read().text).toBe("0000   12  PC");
});
