// Uses the built packages as a stranger would: from tarballs and from a git URL, outside the checkout.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { libraries, root } from "./workspace.mjs";

const scratch = mkdtempSync(join(tmpdir(), "wyvern install "));
const tool = (name) => join(root, "node_modules/.bin", name);
// The settings of the npm that started this check are not a stranger's.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_local)/.test(key)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, input: "", encoding: "utf8" });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${error ?? ""}${stdout}${stderr}`);
  return stdout;
}

const npmInstall = (cwd, ...args) => run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);

function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

function pack(name, source) {
  const destination = folder(`${name} tarball`);
  run(source, tool("pnpm"), "pack", "--pack-destination", destination);
  const tarball = join(destination, readdirSync(destination)[0]);
  run(root, tool("publint"), "run", "--strict", tarball);
  return tarball;
}

/** The libraries that some code imports, and all that they need. */
function neededBy(text, needed = new Set()) {
  for (const [, name] of text.matchAll(/"@wyvern8\/([\w-]+)/g)) {
    const library = libraries.find((each) => each.name === name);
    if (!needed.has(name)) neededBy(JSON.stringify(library.manifest.dependencies ?? {}), needed.add(name));
  }
  return needed;
}

/** A README's first `ts` block is a program, and the next `text` block is what it prints. */
function checkReadme({ name, folder: source }, tarballs) {
  const readme = readFileSync(join(source, "README.md"), "utf8");
  const [, program, output] = /```ts\n(.*?)```.*?```text\n(.*?)```/s.exec(readme) ?? assert.fail(`${name}: no example`);
  const project = folder(`uses ${name}`);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(project, "example.ts"), program);
  npmInstall(project, ...[...neededBy(program)].map((needed) => tarballs.get(needed)));

  run(
    project,
    tool("tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--skipDefaultLibCheck",
    "example.ts",
  );
  assert.equal(run(project, process.execPath, "example.js").replaceAll("\r", ""), output, `${name} under Node`);

  writeFileSync(
    join(project, "vite.config.js"),
    'export default { build: { lib: { entry: "example.ts", formats: ["es"], fileName: "bundle" } } };',
  );
  run(project, tool("vite"), "build");
  assert.equal(run(project, process.execPath, "dist/bundle.js").replaceAll("\r", ""), output, `${name} under Vite`);
}

async function checkWorkbench(command) {
  const server = spawn(command, ["web", "--port", "0"], { env });
  try {
    const [address] = /http:\S+/.exec(await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) }));
    assert.match(await (await fetch(address)).text(), /<title>Wyvern/);
  } finally {
    server.kill();
  }
}

async function checkCommand(name, source) {
  const prefix = folder(name);
  npmInstall(prefix, "--global", "--prefix", prefix, source);
  const wyvern = (...args) => run(prefix, join(prefix, "bin/wyvern"), ...args);
  for (const cpu of ["z80", "6809"]) {
    cpSync(join(root, "examples", cpu, "hello.asm"), join(prefix, "hello.asm"));
    wyvern("asm", "hello.asm", "-o", "hello.hex");
    const greeting = new RegExp(`^Hello from the ${cpu}!`, "i");
    assert.match(wyvern("run", "hello.hex", "--cpu", cpu), greeting);
    assert.match(wyvern("run", "hello.asm"), greeting);
  }
  assert.match(wyvern("run", "--frames", "20", "--screen-text"), /WYVERN/);
  const installed = dirname(realpathSync(join(prefix, "bin/wyvern")));
  assert.match(readFileSync(join(installed, "licenses.md"), "utf8"), /## commander .*Permission is hereby granted/s);
  await checkWorkbench(join(prefix, "bin/wyvern"));
  console.log(`ok  the command, installed from ${name}`);
}

try {
  const tarballs = new Map(libraries.map(({ name, folder }) => [name, pack(name, folder)]));
  for (const library of libraries) {
    run(root, tool("attw"), "--profile", "esm-only", "--no-definitely-typed", tarballs.get(library.name));
    checkReadme(library, tarballs);
    console.log(`ok  ${library.manifest.name}: publint, attw, and its README's example under Node and Vite`);
  }
  await checkCommand("a tarball", pack("cli", join(root, "apps/cli")));
  await checkCommand("a git URL", `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
