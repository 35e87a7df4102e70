// The Dragon 32 with every field drawn, against real time, against its relatives, and against MAME on the same ROM.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { assemble } from "@wyvern8/asm";
import { m6809 } from "@wyvern8/asm-6809";
import { Dragon, MODELS } from "@wyvern8/dragon32";
import { compare, timed, timedProcess, WYVERN } from "../compare.mjs";
import { report, skip } from "../report.mjs";

const PASSES = 400;
const PASS_COUNT = 0x10;
const SEED = 0x14;
const ADDRESS_DEPENDENT_RATE = 0xffd7;

const BEAM_SECONDS = 200;
const MAME_OPTIONS = [
  "dragon32",
  "-ext",
  "",
  ..."-video none -sound none -nothrottle -noreadconfig -skip_gameinfo -rompath .".split(" "),
];

/** Debian's MAME crashes on its way out when it has run a script. */
const IGNORING_STATUS = ["bash", "-c", '"$@"; true', "bash"];

const romOf = (name) =>
  assemble(readFileSync(new URL(`../workloads/${name}`, import.meta.url)), { backend: m6809 }).segments[0].bytes;
const rom = romOf("dragon32.asm");

let emulatedSeconds = 0;

/** Both emulators stop in the first field that ends after the last pass, and give the random seed that it left. */
function ours(passes = PASSES, samWrites = [], model = "dragon32") {
  const dragon = new Dragon({ model, rom });
  for (const address of samWrites) dragon.poke(address, 0);
  const word = (address) => dragon.peek(address) * 256 + dragon.peek(address + 1);
  let drawn = 0;
  dragon.onField(() => drawn++);
  const run = timed(() => {
    do dragon.runFields(1);
    while (word(PASS_COUNT) < passes);
    return word(SEED);
  });
  if (drawn !== dragon.fields) throw new Error(`only ${drawn} of ${dragon.fields} fields were drawn`);
  emulatedSeconds = dragon.seconds;
  return run;
}

// MAME times itself from its first field, which leaves out its start-up.
const MAME_SCRIPT = `
local memory = manager.machine.devices[":maincpu"].spaces["program"]
local start = os.clock()
emu.register_frame_done(function()
  if memory:read_u16(${PASS_COUNT}) == ${PASSES} then
    print("done", memory:read_u16(${SEED}), os.clock() - start)
    manager.machine:exit()
  end
end)`;

function mame(program, folder) {
  const args = [...MAME_OPTIONS, "-autoboot_script", "stop.lua", "-seconds_to_run", "120"];
  const { stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: "utf8" });
  const [, seed, seconds] = /^done\t(\d+)\t([\d.]+)/m.exec(stdout) ?? [];
  if (!seconds) throw new Error(`MAME did not finish the work:\n${stdout}${stderr}`);
  return { result: Number(seed), seconds: Number(seconds) };
}

/** Makes the ROM that both read, in a folder that lasts as long as the work. */
async function withRom(image, work) {
  const folder = mkdtempSync(join(tmpdir(), "wyvern-bench-"));
  try {
    mkdirSync(join(folder, "dragon32"));
    writeFileSync(join(folder, "dragon32/d32.rom"), image);
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function compareWithMame(program, folder) {
  writeFileSync(join(folder, "stop.lua"), MAME_SCRIPT);
  return compare(ours, () => mame(program, folder), 3);
}

/** As whole processes. MAME's fields are shorter, so each runs for a time, and must have followed nearly every field. */
function compareFollowingBeam(program, cwd) {
  const fields = BEAM_SECONDS * 50;
  const outcome = ({ seconds }, passes) => ({ seconds, result: passes > 0.99 * fields });
  const run = ["run", "--machine", "dragon32", "--rom", "dragon32/d32.rom", "--frames", fields, "--dump-memory", "ram"];
  const script = `local memory = manager.machine.devices[":maincpu"].spaces["program"]
emu.register_stop(function() print("passes", memory:read_u16(${PASS_COUNT})) end)`;
  writeFileSync(join(cwd, "count.lua"), script);
  const wyvern = () =>
    outcome(timedProcess([...WYVERN, ...run], { cwd }), readFileSync(join(cwd, "ram")).readUInt16BE(PASS_COUNT));
  const peer = () => {
    const done = timedProcess(
      [...IGNORING_STATUS, program, ...MAME_OPTIONS, "-autoboot_script", "count.lua", "-seconds_to_run", BEAM_SECONDS],
      { cwd },
    );
    const result = outcome(done, Number(/^passes\t(\d+)/m.exec(done.stdout)?.[1]));
    if (!result.result) throw new Error(`MAME did not follow the beam:\n${done.stdout}`);
    return result;
  };
  return compare(wyvern, peer, 3);
}

const { seconds } = ours(5 * PASSES);
const work = "Dragon 32, every field drawn";
report({
  work,
  value: emulatedSeconds / seconds,
  unit: "x real time",
  atLeast: 90,
  detail: `${Math.round(emulatedSeconds)} s from cold`,
});

// There is no target for this rate, at which every access to RAM must be timed.
const stretched = ours(2 * PASSES, [ADDRESS_DEPENDENT_RATE]);
console.log(
  `         the same at the address-dependent rate: ${Math.round(emulatedSeconds / stretched.seconds)}x real time`,
);

// A field ends at a different point of the work on each, so the time is that of an emulated second.
const secondOn = (model) => {
  const { seconds } = ours(PASSES / 2, [], model);
  return { result: "done", seconds: seconds / emulatedSeconds };
};
for (const { name, title } of Object.values(MODELS).slice(1)) {
  const times = await compare(
    () => secondOn(name),
    () => secondOn("dragon32"),
  );
  report({ work: `${title}, beside the Dragon 32`, value: times.peer / times.ours, unit: "x", atLeast: 0.7 });
}

const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/games"];
const program = folders.map((folder) => join(folder, "mame")).find(existsSync);
if (program) {
  const times = await withRom(rom, (folder) => compareWithMame(program, folder));
  const detail = `${Math.round(emulatedSeconds / times.ours)}x real time against ${Math.round(emulatedSeconds / times.peer)}x`;
  report({ work: "the same beside MAME", value: times.peer / times.ours, unit: "x", atLeast: 3, detail });
  const beam = await withRom(romOf("dragon32-beam.asm"), (folder) => compareFollowingBeam(program, folder));
  const polling = "polling the PIA to follow the beam, as whole processes, beside MAME";
  report({ work: polling, value: beam.peer / beam.ours, unit: "x", atLeast: 3 });
} else skip("the same beside MAME", "Debian's mame");
