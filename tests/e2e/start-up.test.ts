import { execFile } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { cliPath, repositoryRoot, scratchFolder, wyvern } from "../support/cli.js";

const HELLO = ["run", join(repositoryRoot, "examples/z80/hello.asm")];
const GREETED = { status: 0, stdout: expect.stringMatching(/^Hello from the Z80!/), stderr: "" };

function emptyCache(files = {}) {
  const env = { XDG_CACHE_HOME: scratchFolder(files) };
  const folder = join(env.XDG_CACHE_HOME, "wyvern/bytecode");
  return { env, paths: () => readdirSync(folder).map((name) => join(folder, name)) };
}

describe("the bytecode cache", () => {
  test("is written by the first run, and accepted by the next", () => {
    const { env, paths } = emptyCache();
    expect(wyvern(HELLO, { env })).toEqual(GREETED);
    const written = paths().map((path) => statSync(path).ino);
    expect(written).toHaveLength(1);
    expect(wyvern(HELLO, { env })).toEqual(GREETED);
    expect(paths().map((path) => statSync(path).ino)).toEqual(written);
  });

  test.each([
    ["damaged", (path) => writeFileSync(path, readFileSync(path).fill(0x55, 100_000, 200_000))],
    ["cut short", (path) => writeFileSync(path, readFileSync(path).subarray(0, 3))],
    ["writable by others", (path) => chmodSync(path, 0o666)],
  ])("is replaced when it is %s", (_, spoil) => {
    const { env, paths } = emptyCache();
    wyvern(HELLO, { env });
    const [path] = paths();
    spoil(path);
    const spoilt = statSync(path).ino;
    expect(wyvern(HELLO, { env })).toEqual(GREETED);
    expect(statSync(path).ino).not.toBe(spoilt);
  });

  test("is done without where it cannot be written", () => {
    expect(wyvern(HELLO, emptyCache({ wyvern: "a file in the folder's place" }))).toEqual(GREETED);
  });

  test("is left whole by runs that race, and stays small", async () => {
    const old = Array.from({ length: 30 }, (_, index) => [`wyvern/bytecode/run-v${index}`, ""]);
    const { env, paths } = emptyCache(Object.fromEntries(old));
    const runs = [1, 2, 3].map(() => promisify(execFile)(process.execPath, [cliPath, "board", "z80"], { env }));
    for (const { stdout } of await Promise.all(runs)) expect(JSON.parse(stdout).name).toBe("z80");
    expect(paths().length).toBeLessThanOrEqual(16);
    expect(paths().filter((path) => statSync(path).size > 0)).toHaveLength(1);
  });

  test("does not serve another build of the same length", async () => {
    const { env } = emptyCache();
    const copy = scratchFolder();
    for (const name of ["main.js", "command-line.js"]) cpSync(join(dirname(cliPath), name), join(copy, name));
    const help = async () =>
      (await promisify(execFile)(process.execPath, [join(copy, "main.js"), "-h"], { env })).stdout;
    expect(await help()).toContain("Assemble, run");
    const bundle = join(copy, "command-line.js");
    writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("Assemble, run", "ASSEMBLE, RUN"));
    expect(await help()).toContain("ASSEMBLE, RUN");
  });
});

test("with WYVERN_DEBUG, a fault's trace names lines of the source, through every rewrite of the build", () => {
  const cwd = scratchFolder({
    "fault.cjs": 'Error.stackTraceLimit = 30; DataView.prototype.getInt32 = () => { throw new Error("planted"); };',
  });
  const { stderr } = wyvern(HELLO, { cwd, env: { WYVERN_DEBUG: "1", NODE_OPTIONS: "--require ./fault.cjs" } });
  const frames = Array.from(stderr.matchAll(/^ +at .*?\(?([^(]*\.ts):(\d+):\d+\)?$/gm), ([, path, line]) => ({
    path,
    text: readFileSync(path.trim(), "utf8").split("\n")[line - 1],
  }));
  expect(frames[0]).toEqual({ path: expect.stringMatching(/z80.src/), text: expect.stringContaining(".getInt32(") });
  expect(frames).toContainEqual({
    path: expect.stringMatching(/boards.src/),
    text: expect.stringContaining("cpu.run("),
  });
});
