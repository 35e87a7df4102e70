// The Z80 and the Z180 as a user of `wyvern run` meets them: whole processes, with translation on.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compare, timedProcess, WYVERN } from "../compare.mjs";
import { createLibz80ex } from "../peers/z80.mjs";
import { report, skip } from "../report.mjs";
import { bankedImage, mixedImage } from "../workloads/z80-images.mjs";

const CYCLES = 6_000_000_000;
const OUT_OF_CYCLES = 3;
const ROUNDS = 3;

const folder = mkdtempSync(join(tmpdir(), "wyvern-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

function run(machine, image, entry, ...options) {
  const [program, outcome] = [join(folder, "program.bin"), join(folder, "report.json")];
  writeFileSync(program, image.subarray(0, 0x400));
  const start = ["--machine", machine, "--entry", String(entry), "--max-cycles", String(CYCLES)];
  const command = [...WYVERN, "run", program, ...start, "--report", outcome, ...options];
  const { seconds } = timedProcess(command, { expectedStatus: OUT_OF_CYCLES });
  const { cycles, registers } = JSON.parse(readFileSync(outcome, "utf8"));
  return { seconds, result: { cycles, pc: registers.pc } };
}

async function race(work, ours, peer, atLeast) {
  const seconds = await compare(ours, peer, ROUNDS);
  const detail = `${seconds.ours.toFixed(2)} s against ${seconds.peer.toFixed(2)}`;
  report({ work, value: seconds.peer / seconds.ours, unit: "x", atLeast, detail });
}

const mixed = mixedImage();
const z80 = () => run("z80", mixed, 0x100);
const libz80ex = createLibz80ex();

function inC() {
  const { seconds, result } = libz80ex(mixed, CYCLES);
  return { seconds, result: { cycles: result.cycles, pc: result.pc } };
}

const againstC = "Z80, mixed workload, against libz80ex";
if (libz80ex) await race(againstC, z80, inC, 4.5);
else skip(againstC, "a C compiler and Debian's libz80ex-dev");

await race("Z80, mixed workload, against --no-jit", z80, () => run("z80", mixed, 0x100, "--no-jit"), 2);

// Each runs out of cycles, at a place of its own.
const toTheLimit = (contender) => () => ({ ...contender(), result: CYCLES });
const z180 = () => run("z180", bankedImage(), 0);
await race("Z180 with its MMU and a timer interrupt, against the Z80", toTheLimit(z180), toTheLimit(z80), 0.6);
