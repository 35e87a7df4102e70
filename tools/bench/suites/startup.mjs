// How much longer `wyvern run` takes over a hello program than Node takes over nothing.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { compare } from "../compare.mjs";
import { report } from "../report.mjs";

const at = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

function wallTime(args, expectedOutput) {
  const start = performance.now();
  const { stdout } = spawnSync(process.execPath, args, { input: "", encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (!expectedOutput.test(stdout)) throw new Error(`${args.join(" ")} printed "${stdout}"`);
  return { seconds, result: "ran" };
}

const extraSeconds = ({ ours, peer }) => ours - peer;

for (const cpu of ["z80", "6809"]) {
  const hello = () => wallTime([at("apps/cli/dist/main.js"), "run", at(`examples/${cpu}/hello.asm`)], /^Hello/);
  const pair = await compare(hello, () => wallTime(["-e", ""], /^$/), 41, extraSeconds);
  report({
    work: `wyvern run of ${cpu} source, beyond bare node`,
    value: extraSeconds(pair) * 1000,
    unit: " ms",
    atMost: 60,
    detail: `bare node takes ${Math.round(pair.peer * 1000)} ms`,
  });
}
