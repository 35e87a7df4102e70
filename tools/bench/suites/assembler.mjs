import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assemble } from "@wyvern8/asm";
import { z80 } from "@wyvern8/asm-z80";
import { m6809Source, z80Source } from "../assembler-sources.mjs";
import { compare, timed, timedProcess, WYVERN } from "../compare.mjs";
import { report, skip } from "../report.mjs";

const lines = 30_000;
const [, cli] = WYVERN;
const folder = mkdtempSync(join(tmpdir(), "wyvern-bench-"));
const output = join(folder, "out.bin");

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
const milliseconds = (seconds) => `${Math.round(seconds * 1000)} ms`;

function saved(name, source) {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

/** Runs a command that writes `output`. */
function wholeProcess(...command) {
  rmSync(output, { force: true });
  return { ...timedProcess(command), result: digest(readFileSync(output)) };
}

/** What a person waits for. Node compiles on a second core meanwhile, so its CPU time is longer. */
const byTheClock = (run) => () => {
  const { result, elapsed } = run();
  return { result, seconds: elapsed };
};

const memoryProbe = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
const asmCommand = (file, options) => [cli, "asm", file, "-o", output, ...options];

function measured(file, options) {
  const { seconds, stdout } = wholeProcess(process.execPath, "--import", memoryProbe, ...asmCommand(file, options));
  return { result: "assembled", seconds, megabytes: Number(stdout.trim().split("\n").at(-1)) / 1024 };
}

async function againstPasmo() {
  const source = Buffer.from(z80Source(lines));
  const file = saved("z80.asm", source);
  const pasmo = () => wholeProcess("pasmo", file, output);

  const warm = () => timed(() => digest(assemble(source, { backend: z80 }).raw.bytes));
  for (let round = 0; round < 5; round++) warm();
  const rates = await compare(warm, pasmo, 9);
  const detail = `${Math.round(lines / rates.ours / 1000)},000 lines a second`;
  report({ work: "30,000 lines, warm, against pasmo", value: rates.peer / rates.ours, unit: "x", atLeast: 2, detail });

  const ours = () => wholeProcess(process.execPath, ...asmCommand(file, ["--cpu", "z80"]));
  const cold = await compare(byTheClock(ours), byTheClock(pasmo), 9);
  const times = `${milliseconds(cold.ours)} to its ${milliseconds(cold.peer)}`;
  report({
    work: "the same as a whole process, over pasmo's time",
    value: cold.ours / cold.peer,
    unit: "x",
    atMost: 2,
    detail: times,
  });
  const spent = await compare(ours, pasmo, 9);
  report({ work: "its speed in CPU time, against pasmo", value: spent.peer / spent.ours, unit: "x", atLeast: 0.6 });
  report({ work: "its memory", value: measured(file, ["--cpu", "z80"]).megabytes, unit: " MB", atMost: 200 });
}

async function scaling(name, generate, options) {
  const [small, large] = [lines, lines * 10].map((count) => saved(`${count}.asm`, generate(count)));
  const { ours, peer } = await compare(
    () => measured(large, options),
    () => measured(small, options),
    3,
  );
  report({
    work: `ten times the ${name} source, time`,
    value: ours / peer,
    unit: "x",
    atMost: 12,
    detail: milliseconds(ours),
  });
  const [little, much] = [small, large].map((file) => measured(file, options).megabytes);
  report({
    work: `ten times the ${name} source, memory`,
    value: much / little,
    unit: "x",
    atMost: 12,
    detail: `${Math.round(much)} MB`,
  });
}

try {
  if (spawnSync("pasmo").error) skip("30,000 lines against pasmo", "Debian's pasmo");
  else await againstPasmo();
  // These two dialects let code be assembled over earlier code, which the larger sources need.
  await scaling("Z80", z80Source, ["--cpu", "z80", "--dialect", "pasmo"]);
  await scaling("6809", m6809Source, ["--cpu", "6809", "--dialect", "asm6809"]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
