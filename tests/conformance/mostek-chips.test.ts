import { createBoard, parseBoard } from "@wyvern8/boards";
import { Debugger } from "@wyvern8/debugger";
import { describe, expect, test } from "vitest";
import { build, guest, LOG, logOf, MODE_2, START_LOG, send, z80With } from "../../packages/boards/test/support.js";

const DIGITS = [...Buffer.from("123456789")];
const SIO = { name: "sio", type: "z80-sio", port: 0, clockA: 64_000, clockB: 64_000, joinA: "sio.b" };
const COMBO = { name: "combo", type: "mk3886", port: 0, ram: 0x4000 };
const ADC = { name: "adc", type: "mk50808", port: 0x10, refHigh: 5.12, volts: [1, 2, 3] };
const VCU = { name: "vcu", type: "mk3807", port: 0, ram: 0x4000, characterHz: 786_000 };

/** A sends the digits by interrupt, and B logs what comes by interrupt, and then the RR1 of the last. */
const crossing = (mode, wr5, wr7, count) => ` ${START_LOG} | ${MODE_2} | ld hl,digits+1 | ld b,${count}
        ${send(3, 4, mode, 2, 0x40, 5, wr5 & 4, 6, 0x16, 7, wr7, 1, 0x1c, 3, 0xd9)}
        ${send(2, 4, mode, 6, 0x16, 7, wr7, 1, 2, 5, wr5, 0x80)} | ${send(0, "'1'")} | ${send(2, 0xc0)}
wait:   ei | halt | inc b | djnz wait | ld a,c | ${LOG} | ret
empty:  ld a,(hl) | or a | jr z,last | out (0),a | inc hl | reti
last:   ${send(2, 0x28)} | reti
got:    ${send(3, 1)} | in a,(3) | ld c,a | in a,(1) | ${LOG} | dec b | reti
ended:  call got | ${send(3, 0x30)} | ret
digits: db "123456789",0
        org 244h | dw got,ended,empty`;

const GUESTS = {
  "an SDLC frame": [[SIO], crossing(0x20, 0x69, 0x7e, 11), [...DIGITS, 0x6e, 0x90, 0x87]],
  "a bisync block": [[SIO], crossing(0x10, 0x6d, 0x16, 13), [...DIGITS, 0x3d, 0xbb, 0x16, 0x16, 0x01]],
  "the MK3886's timers and pins": [
    [{ ...COMBO, int0: 1000, int1: 800 }],
    // INT0 is high from 2000 to 4000 cycles, INT1 falls at 5000, and timer B ends at 4400 and a little.
    ` ${START_LOG} | ${MODE_2} | ${send(8, 0x44)} | ${send(9, 0x2c)} | ${send(1, 200)} | ${send(0, 0x8f)}
        ${send(3, 220)} | ${send(2, 0xcc)} | ei | halt | ei | halt | ei | halt | ret
width:  in a,(1) | ${LOG} | ret
timer:  ld a,'B' | ${LOG} | ret
pin:    ld a,'1' | ${LOG} | ret
        org 244h | dw pin | org 24ah | dw timer,0,width`,
    [100, 66, 49],
  ],
  "the MK3886's RAM": [
    [COMBO],
    ` ${START_LOG} | ld hl,0101h | ld (403fh),hl | ${send(10, 0x55)} | ld (4000h),hl
        ${send(10, 0x55)} | ld (9000h),a | ld (4002h),a | ${send(10, 0x66)} | ld (4003h),a
        ld hl,(403fh) | ld (300h),hl | ld hl,4000h | ld de,302h | ld bc,4 | ldir | ld ix,306h | ret`,
    [0, 1, 1, 0, 0, 0x66],
  ],
  "the MK3805": [
    [{ name: "rtc", type: "mk3805", port: 0, crystalHz: 32_768 * 200 }],
    // With the divider set for a crystal 200 times slower, a second takes 20,000 cycles.
    ` ${START_LOG} | ld de,8e00h | call both | ld de,8e07h | call both | ld de,8059h | call both
tick:   ld de,81ffh | call both | cp 59h | jr z,tick | ${LOG} | ld de,83ffh | call both | ${LOG} | ret
both:   ${send(0, 0x10)} | ld c,d | call byte | ld c,e | call byte | ${send(0, 0)} | ld a,c | ret
byte:   ld b,8
bit1:   ld a,c | rrca | and 80h | or 10h | out (0),a | ld l,a | in a,(0) | rra | rr c | ld a,l | or 40h | out (0),a
        djnz bit1 | ret`,
    [0x00, 0x01],
  ],
  "the MK3807": [
    [VCU],
    ` ${START_LOG} | im 1 | ${[49, 0x22, 0x5a, 11, 3, 200, 11].map((value, port) => send(port, value)).join(" | ")}
        out (14),a | ld a,'W' | ld (4000h),a | ${send(8, 1)} | jr main
        org 38h | ${send(8, 1)} | out (11),a | in a,(9) | inc a | out (12),a | ${LOG} | ret
main:   ei | halt | ei | halt | ret`,
    [1, 2],
  ],
  "the MK50808": [
    [ADC],
    ` ${START_LOG} | im 1 | ${send(0x11, 1)} | ld b,3
next:   ld a,b | dec a | out (10h),a | in a,(11h) | ${LOG} | ei | halt | djnz next | ret
        org 38h | in a,(11h) | ${LOG} | in a,(10h) | ${LOG} | ret`,
    [0, 0x80, 150, 0, 0x80, 100, 0, 0x80, 50],
  ],
};

function start(name) {
  const [chips, source] = GUESTS[name];
  return guest((write) => createBoard(z80With(chips), { write }), build("z80", source));
}

const stateOf = (machine) => {
  const { memory, ...state } = machine.snapshot();
  return { state, memory: Buffer.from(memory).toString("latin1") };
};

describe.each(Object.keys(GUESTS))("%s", (name) => {
  test("does for a guest what the manual says", () => {
    const run = start(name);
    expect([run.finish(), logOf(run)]).toEqual(["return", GUESTS[name][2]]);
  });

  test("does the same when sliced, looked at and moved between machines", () => {
    const whole = start(name);
    whole.machine.run(1e6);
    const machines = [start(name).machine, start(name).machine];
    for (let turn = 0; !machines[0].run(1 + ((turn * 37) % 900)); turn++) {
      machines[0].describe();
      machines[1].restore(structuredClone(machines[0].snapshot()));
      machines.reverse();
    }
    expect(stateOf(machines[0])).toEqual(stateOf(whole.machine));
  });

  test("steps back in the debugger", () => {
    const session = new Debugger({ machine: start(name).machine });
    const first = stateOf(session.machine);
    session.perform({ kind: "step", count: 10 });
    const early = stateOf(session.machine);
    session.perform({ kind: "step", count: 7 });
    session.perform({ kind: "back", count: 7 });
    expect(stateOf(session.machine)).toEqual(early);
    expect(session.perform({ kind: "continue" }).stop.reason).toBe("return");
    const end = stateOf(session.machine);
    session.perform({ kind: "back", count: 7 });
    session.perform({ kind: "continue" });
    expect(stateOf(session.machine)).toEqual(end);
    session.perform({ kind: "reverse-continue" });
    expect(stateOf(session.machine)).toEqual(first);
  });
});

test.each([
  ["an SDLC frame", 0xc7],
  ["a bisync block", 0x41],
])("a guest finds a bit of %s flipped", (name, rr1) => {
  const run = start(name);
  run.machine.run(4000);
  const state = run.machine.snapshot();
  state.chips[0].channels[0].sync.transmitter.bits ^= 0x80;
  run.machine.restore(state);
  expect([run.finish(), logOf(run).at(-1)]).toEqual(["return", rr1]);
});

test("a host's voltage reaches a converter, and an interrupt pin", () => {
  const run = start("the MK50808");
  run.machine.send({ kind: "voltage", input: "adc.2", volts: 0.5 });
  expect([run.finish(), logOf(run)[2]]).toEqual(["return", 25]);
  const { machine } = start("the MK3886's RAM");
  machine.send({ kind: "voltage", input: "combo.int1", volts: 0 });
  expect([machine.analogInputs, machine.ports.peek(5) & 7]).toEqual([["combo.int0", "combo.int1", "combo.int2"], 5]);
});

test("the MK3807's page is the machine's screen", () => {
  const run = start("the MK3807");
  run.finish();
  expect(run.machine.screen.text.read()).toBe(`${"\n".repeat(10)}W\n\n`);
});

test.each([
  [{ ...SIO, clockB: undefined }, '"sio.b" needs a clock'],
  [{ ...SIO, joinB: "sio.b" }, '"sio.b" is joined to "sio.a" already'],
  [{ ...SIO, joinA: "sio.c" }, '"sio.c" is not a channel of an SIO'],
  [{ ...COMBO, ram: 0x4010 }, "it must be a multiple of 256"],
  [{ ...COMBO, tclk: "combo.zcb" }, "clocked by its own output"],
  [{ ...VCU, ram: "1M" }, "no region of RAM"],
  [{ ...ADC, refLow: 6 }, '"refHigh" must be above "refLow"'],
])("a board file's mistake is named: %#", (chip, message) => {
  expect(() => parseBoard(JSON.stringify(z80With([chip], { version: 2 })))).toThrow(message);
});
