import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The start of a command line that runs the built command. */
export const WYVERN = [process.execPath, fileURLToPath(new URL("../../apps/cli/dist/main.js", import.meta.url))];

/** Runs a command that must end as expected. `seconds` is its CPU time on all cores, which only a shell can tell us. */
export function timedProcess(command, { expectedStatus = 0, ...options } = {}) {
  const timing = ["-c", 'TIMEFORMAT="%R %U %S"; time "$@"', "bash", ...command];
  const env = { ...process.env, LC_ALL: "C" };
  const { status, stdout, stderr } = spawnSync("bash", timing, { encoding: "utf8", env, ...options });
  if (status !== expectedStatus) throw new Error(`${command[0]} failed: ${stderr}`);
  const [elapsed, user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { seconds: user + system, elapsed, stdout };
}

/** Runs `work` and returns its result with the CPU time that this process spent, which other load disturbs least. */
export function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

/**
 * Runs two contenders in turn, several times, and returns the seconds of the round whose ratio is the median. A host
 * that changes speed meanwhile then slows both alike. A contender returns `{ result, seconds }`; results that differ
 * mean that they did different work, which is an error. `figure` is what is to be reported, if that is not the ratio.
 */
export async function compare(ours, peer, rounds = 5, figure = (pair) => pair.ours / pair.peer) {
  const pairs = [];
  for (let round = 0; round < rounds; round++) {
    const runs = { ours: await ours(), peer: await peer() };
    const [ourResult, peerResult] = [runs.ours.result, runs.peer.result].map((result) => JSON.stringify(result));
    if (ourResult === undefined || ourResult !== peerResult) {
      throw new Error(`the work differs: ours gave ${ourResult}, the peer ${peerResult}`);
    }
    pairs.push({ ours: runs.ours.seconds, peer: runs.peer.seconds });
  }
  return pairs.sort((a, b) => figure(a) - figure(b))[rounds >> 1];
}
