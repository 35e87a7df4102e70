// What the debugger costs: nothing once detached, little with breakpoints and history on, and a quick step back.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Debugger } from "@wyvern8/debugger";
import { assembleSource, openSession } from "@wyvern8/toolchain";
import { compare, timed } from "../compare.mjs";
import { report } from "../report.mjs";

const SLICE_CYCLES = 1_000_000;
const BREAKPOINTS = 8;
/** No workload writes here. */
const UNTOUCHED = { address: 0x7d00, length: 2 };
const MEGABYTE = 2 ** 20;

const WORKLOADS = {
  Z80: { file: "z80-mixed.asm", cpu: "z80", machine: "z80", cycles: 200e6 },
  Z180: { file: "z80-mixed.asm", cpu: "z180", machine: "z180", cycles: 150e6 },
  6809: { file: "m6809-mixed.asm", cpu: "6809", machine: "6809", cycles: 120e6 },
  "Dragon 32": { file: "dragon32.asm", cpu: "6809", machine: "dragon32", cycles: 50e6 },
};

function load({ file, cpu, machine }) {
  const source = assembleSource(readFileSync(new URL(`../workloads/${file}`, import.meta.url)), { cpu });
  // The Dragon's workload is a whole system ROM.
  const isRom = machine === "dragon32";
  const options = { machine, dragon: { rom: isRom ? source.result.raw.bytes : undefined } };
  return { ...openSession(isRom ? undefined : source, options), lines: source.result.lines };
}

/** Eight breakpoints that are never hit, among the workload's own instructions: each is on the last byte of one. */
function attach(target) {
  const session = new Debugger(target);
  const long = target.lines.filter(({ kind, bytes }) => kind === "instruction" && bytes.length > 1);
  for (let index = 0; index < BREAKPOINTS; index++) {
    const { address, bytes } = long[Math.floor((index * long.length) / BREAKPOINTS)];
    session.breakpoints.add({ trigger: { kind: "code", addresses: [address + bytes.length - 1] } });
  }
  return session;
}

function runFreely({ machine }, end) {
  while (machine.cpu.cycles < end) {
    const stop = machine.run(Math.min(SLICE_CYCLES, end - machine.cpu.cycles));
    if (stop) throw new Error(`the workload stopped: ${stop.message}`);
  }
}

function runDebugged(session, end) {
  const { cpu } = session.machine;
  session.begin({ kind: "continue" });
  while (cpu.cycles < end) {
    const pause = session.advance(Math.min(SLICE_CYCLES, end - cpu.cycles));
    if (pause) throw new Error(`the workload stopped: ${pause.message}`);
  }
  session.interrupt();
}

/** Each way of running has a process to itself, so that none shapes the code that V8 makes for another. */
function measure(name, way) {
  const target = load(WORKLOADS[name]);
  const { cycles } = WORKLOADS[name];
  const session = way === "free" ? undefined : attach(target);
  if (way === "watched") session.breakpoints.add({ trigger: { kind: "memory", ...UNTOUCHED, access: "write" } });
  if (session) runDebugged(session, cycles / 4);
  else runFreely(target, cycles / 4);
  if (way === "detached") session.detach();
  const run = (end) => (session && way !== "detached" ? runDebugged(session, end) : runFreely(target, end));
  run(cycles / 2);
  return timed(() => {
    run(cycles * 1.5);
    return target.machine.cpu.snapshot();
  });
}

function inOwnProcess(name, way) {
  const { stdout, stderr } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), name, way], {
    encoding: "utf8",
  });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

async function slowdown(name, way) {
  const { ours, peer } = await compare(
    () => inOwnProcess(name, way),
    () => inOwnProcess(name, "free"),
    way === "detached" ? 5 : 3,
  );
  const megahertz = (seconds) => Math.round(WORKLOADS[name].cycles / seconds / 1e6);
  return { value: ours / peer, unit: "x the time", detail: `${megahertz(ours)} MHz against ${megahertz(peer)}` };
}

function memoryInUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function stepBackAfterAMinute() {
  const session = attach(load(WORKLOADS["Dragon 32"]));
  const { machine } = session;
  const before = memoryInUse();
  runDebugged(session, 60 * machine.clockHz);
  const megabytes = (memoryInUse() - before) / MEGABYTE;
  // How long it takes depends on how far off the last checkpoint is, so it is tried at many places.
  const times = Array.from({ length: 12 }, () => {
    runDebugged(session, machine.cpu.cycles + 50_000);
    const start = machine.cpu.cycles;
    const { seconds } = timed(() => session.perform({ kind: "back" }));
    if (machine.cpu.cycles >= start) throw new Error("the step back went nowhere");
    return seconds * 1000;
  });
  report({
    work: "a step back after a minute of Dragon time",
    value: Math.max(...times),
    unit: " ms",
    atMost: 100,
    detail: "the slowest of 12",
  });
  report({ work: "the history of that minute", value: megabytes, unit: " MB", atMost: 200 });
}

if (process.argv.length > 2) {
  console.log(JSON.stringify(measure(process.argv[2], process.argv[3])));
} else {
  // Repeats of one run differ by up to a fifth, so that is the least that can be measured.
  for (const name of ["Z80", "6809"])
    report({ work: `${name} after a debugger has detached`, atMost: 1.2, ...(await slowdown(name, "detached")) });
  for (const name of Object.keys(WORKLOADS))
    report({ work: `${name} with breakpoints and history`, atMost: 3, ...(await slowdown(name, "debugged")) });
  for (const name of ["Z80", "6809"])
    report({ work: `${name} with a watchpoint as well`, atMost: 3, ...(await slowdown(name, "watched")) });
  stepBackAfterAMinute();
}
