// The interpreter by itself, once it is warm.
import { builtInBoard, createBoard, createCpm } from "@wyvern8/boards";
import { Z80, Z180 } from "@wyvern8/z80";
import { compare, timed } from "../compare.mjs";
import { addToChecksum, createLibz80ex, createZ80Emulator } from "../peers/z80.mjs";
import { report, skip } from "../report.mjs";
import { everyOpcodeImage } from "../workloads/z80-every-opcode.mjs";
import { bankedImage, mixedImage } from "../workloads/z80-images.mjs";

const CYCLES = 20_000_000;
const SLICE = 100_000;
const ROUNDS = 21;

/**
 * A processor, and a function that runs an image on it until a cycle or a number of outputs. Its memory is mapped,
 * unless `callbacks` serve it.
 */
function createRunner(Processor, memory, callbacks) {
  let output = 0;
  let outputsLeft = 0;
  const cpu = new Processor({
    read: () => 0xff,
    write() {},
    ...callbacks,
    readPort: (port) => port >> 8,
    writePort(port, value) {
      if (cpu.peekPort?.(port) !== undefined) return;
      output = addToChecksum(output, value);
      if (--outputsLeft === 0) cpu.stopAt(0);
    },
  });
  if (!callbacks) cpu.map(0, memory);
  const fresh = cpu.snapshot();
  return ({ image, pc = 0x100, cycles = Number.POSITIVE_INFINITY, outputs = -1 }) => {
    memory.set(image);
    cpu.restore({ ...fresh, pc });
    [output, outputsLeft] = [0, outputs];
    const { seconds } = timed(() => {
      while (cpu.cycles < cycles && outputsLeft !== 0) cpu.run(Math.min(SLICE, cycles - cpu.cycles));
    });
    return { seconds, result: { cycles: cpu.cycles, pc: cpu.pc, output: output >>> 0 } };
  };
}

const runZ80 = createRunner(Z80, new Uint8Array(0x10000));
const mixed = mixedImage();
const workloads = { "mixed workload": mixed, "every opcode": everyOpcodeImage() };
const peers = [
  { name: "z80-emulator", run: createZ80Emulator(), atLeast: 1.8 },
  { name: "libz80ex", run: createLibz80ex(), atLeast: 1.1 },
];
const megahertz = (cycles, seconds) => Math.round(cycles / seconds / 1e6);

async function race(image, peer, run = runZ80) {
  const seconds = await compare(
    () => run({ image, cycles: CYCLES }),
    () => peer.run(image, CYCLES),
    ROUNDS,
  );
  const detail = `${megahertz(CYCLES, seconds.ours)} MHz against ${megahertz(CYCLES, seconds.peer)}`;
  return { value: seconds.peer / seconds.ours, detail };
}

/** Real boards of every kind, and bare processors with callbacks of their own, each busy for a while. */
function runOtherMachines() {
  const options = { write() {} };
  const boards = ["z80", "z180", "ab180"].map((name) => createBoard(builtInBoard(name), options));
  for (const machine of [...boards, createCpm(options), createCpm({ ...options, cpu: "z180" })]) {
    machine.load({ segments: [{ address: 0x100, bytes: mixed.subarray(0x100, 0x400) }] });
    machine.run(CYCLES / 4);
  }
  createBoard(builtInBoard("rc2014"), { ...options, rom: workloads["every opcode"].subarray(0, 0x2000) }).run(
    CYCLES / 4,
  );
  for (const Processor of [Z80, Z180]) {
    const memory = mixed.slice();
    const write = (address, value) => memory.fill(value, address, address + 1);
    new Processor({ read: (address) => memory[address], write, readPort: () => 0, writePort() {} }).run(CYCLES / 4);
  }
}

for (const [workload, image] of Object.entries(workloads)) {
  for (const peer of peers) {
    const work = `Z80, ${workload}, against ${peer.name}`;
    if (!peer.run) {
      skip(work, "a C compiler and Debian's libz80ex-dev");
      continue;
    }
    report({ work, unit: "x", atLeast: peer.atLeast, ...(await race(image, peer)) });
  }
}

// A program that maps nothing seldom runs mapped processors too, so this one has a copy of the package to itself.
const alone = await import(`${import.meta.resolve("@wyvern8/z80")}?unmapped`);
const ram = new Uint8Array(0x10000);
const runUnmapped = createRunner(alone.Z80, ram, {
  read: (address) => ram[address],
  write(address, value) {
    ram[address] = value;
  },
});
for (const [workload, image] of Object.entries(workloads)) {
  const work = `Z80 with bus callbacks only, ${workload}, against ${peers[0].name}`;
  report({ work, unit: "x", atLeast: 1.5, ...(await race(image, peers[0], runUnmapped)) });
}

// The peer is slow to warm up, so the lead to be kept is measured afresh.
const baselines = [];
for (const [workload, image] of Object.entries(workloads)) {
  baselines.push({ workload, image, ratio: (await race(image, peers[0])).value });
}
runOtherMachines();
for (const { workload, image, ratio } of baselines) {
  const { value, detail } = await race(image, peers[0]);
  const work = `Z80, ${workload}, share of that lead kept after six other machines`;
  report({ work, value: (100 * value) / ratio, unit: "%", atLeast: 70, detail });
}

// The two take different numbers of T-states over the same work, so each runs until it has made the same outputs.
const runZ180 = createRunner(Z180, new Uint8Array(1 << 20));
const banked = bankedImage();
const cycles = {};
const untilOutputs = (name, run, start) => () => {
  const { seconds, result } = run({ ...start, outputs: 32 });
  cycles[name] = result.cycles;
  return { seconds, result: result.output };
};
const seconds = await compare(
  untilOutputs("z180", runZ180, { image: banked, pc: 0 }),
  untilOutputs("z80", runZ80, { image: mixed }),
  ROUNDS,
);
const speeds = [megahertz(cycles.z180, seconds.ours), megahertz(cycles.z80, seconds.peer)];
report({
  work: "Z180 with its MMU and a timer interrupt, against the Z80",
  value: speeds[0] / speeds[1],
  unit: "x",
  atLeast: 0.5,
  detail: `${speeds[0]} MHz against ${speeds[1]}`,
});
