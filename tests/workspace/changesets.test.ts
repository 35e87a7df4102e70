import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { libraries, root } from "../../tools/workspace.mjs";
import { scratchFolder } from "../support/cli.js";
import { describeIfPresent } from "../support/shared-data.js";

describeIfPresent(!spawnSync("git", ["--version"]).error, "git", "releasing", () => {
  test("`changeset version` moves the command and every library to one new version", () => {
    const manifests = ["apps/cli", ...libraries.map(({ name }) => `packages/${name}`)].map(
      (path) => `${path}/package.json`,
    );
    const copy = scratchFolder({ ".changeset/trial.md": '---\n"@wyvern8/z80": major\n---\n\nA trial.\n' });
    for (const path of [".changeset", "package.json", "pnpm-workspace.yaml", "apps/web/package.json", ...manifests]) {
      cpSync(join(root, path), join(copy, path), { recursive: true });
    }
    symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
    execFileSync(process.execPath, [join(root, "node_modules/@changesets/cli/bin.js"), "version"], {
      cwd: copy,
      stdio: "pipe",
    });

    const versionsIn = (folder) =>
      new Set(manifests.map((path) => JSON.parse(readFileSync(join(folder, path))).version));
    const [before] = versionsIn(root);
    expect([...versionsIn(copy)]).toEqual([`${Number.parseInt(before, 10) + 1}.0.0`]);
  });
});
