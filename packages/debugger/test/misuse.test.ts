import { assembleSource } from "@wyvern8/toolchain";
import { expect, test } from "vitest";
import { Debugger, DebuggerError, runTests } from "../src/index.js";
import { debug, load } from "./support.js";

const SOURCE = " org $8000\n nop\nsecond: nop\n ret";
const second = { kind: "code", addresses: [0x8001] };

test("a setting given as undefined has its default", () => {
  const session = debug(SOURCE);
  session.breakpoints.add({ trigger: second, ignore: undefined, enabled: undefined });
  expect(session.perform({ kind: "continue" }).reason).toBe("breakpoint");
});

test.each([
  [(session) => session.perform({ kind: "run" }), 'kind is "run", not one of continue, step'],
  [(session) => session.perform({ kind: "until", addresses: [-1] }), "-1 is not an address"],
  [(session) => session.breakpoints.add({ trigger: { kind: "watch" } }), 'kind is "watch"'],
  [(session) => session.breakpoints.add({ trigger: { kind: "memory", address: 0, length: 1 } }), "access is"],
  [(session) => session.breakpoints.add({ trigger: second, ignore: -1 }), "-1 hits"],
  [(session) => session.writeMemory(0, [256]), "256 does not fit in a byte"],
  [({ machine }) => new Debugger({ machine: { cpu: machine.cpu, cpuName: "6502" } }), 'cpuName is "6502"'],
  [({ machine }) => new Debugger({ machine: { cpu: machine.cpu, cpuName: "6809" } }), "registers of a 6809"],
  [() => runTests({ ...load(SOURCE), assembly: assembleSource(" ld a,").result }), "the source has errors"],
])("misuse %# is refused", (misuse, cause) => {
  expect(() => misuse(debug(SOURCE))).toThrow(DebuggerError);
  expect(() => misuse(debug(SOURCE))).toThrow(cause);
});

test("a detached debugger leaves its machine alone", () => {
  const session = debug(SOURCE);
  session.detach();
  session.breakpoints.add({ trigger: second });
  expect(() => session.perform({ kind: "step" })).toThrow("detached");
  expect(() => session.setRegister("a", 1)).toThrow("detached");
  expect(session.machine.run(100).reason).toBe("return");
});
