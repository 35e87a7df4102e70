import { once } from "node:events";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder, wyvern } from "../support/cli.js";
import { serve } from "./server.mjs";

const FILES = {
  "src/main.asm": " org 0\n include ..\\lib\\Part.inc\nbegin: ld a,N\n ret\n",
  "lib/part.inc": " nop\n",
  "src/notes.txt": "not part of the program",
};

async function start(args, files = FILES) {
  const folder = scratchFolder(files);
  const server = await serve(args, folder);
  onTestFinished(server.stop);
  const ask = async (path, options = {}) =>
    (await once(request(server.address, { path, ...options }).end(), "response"))[0];
  return {
    folder,
    address: server.address,
    status: async (path, options) => (await ask(path, options)).destroy().statusCode,
    text: async (path) => Buffer.concat(await (await ask(path)).toArray()).toString(),
    /** Gives a function that waits for the next program to be announced. */
    async listen() {
      const events = await ask("/program");
      onTestFinished(() => events.destroy());
      const lines = createInterface(events)
        .on("error", () => {})
        [Symbol.asyncIterator]();
      return async () => {
        for (;;) {
          const { value } = await lines.next();
          if (value.startsWith("data: ")) return JSON.parse(value.slice("data: ".length));
        }
      };
    },
  };
}

describe("wyvern web", () => {
  test("prints a loopback address, and serves the page there", async () => {
    const { address, text, status } = await start([]);
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await text("/")).toContain("default-src 'none'");
    expect(await status("/program")).toBe(404);
    expect(wyvern(["web", "--port", new URL(address).port])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("in use"),
    });
  });

  test("gives out the program's files, with its options, and nothing else", async () => {
    const { listen, text, status } = await start([
      "src/main.asm",
      "-D",
      "N=7",
      "--machine",
      "z180",
      "--entry",
      "begin",
    ]);
    const { main, files, settings } = await (await listen())();
    expect([main, ...files.map(({ name }) => name)]).toEqual(["main.asm", "main.asm", "../lib/part.inc"]);
    expect(settings).toMatchObject({ defines: { N: 7 }, machine: "z180", entry: 1 });
    expect(await text(`/${files[1].url}`)).toBe(" nop\n");
    for (const path of [
      "/notes.txt",
      "/src/notes.txt",
      "/program/notes.txt",
      "/../main.js",
      "/%2e%2e/main.js",
      "/assets",
      "//",
    ]) {
      expect(await status(path), path).toBe(404);
    }
    expect(await status("/", { method: "POST" })).toBe(405);
  });

  test("tells the page of a machine that its options imply", async () => {
    const { listen } = await start(["a.asm", "--ram", "64"], { "a.asm": " org $4000\n ldd #1\n rts\n" });
    expect((await (await listen())()).settings).toMatchObject({ machine: "dragon32", ram: 64 });
  });

  test("gives out the chosen file of an archive", async () => {
    const archive = zipSync({ "a.bas": Buffer.from("10 END\n"), "b.bas": Buffer.from("20 END\n") });
    const { listen, text } = await start(["two.zip/b.bas"], { "two.zip": archive });
    const { main, files } = await (await listen())();
    expect([main, await text(`/${files[0].url}`)]).toEqual(["b.bas", "20 END\n"]);
  });

  test("refuses other host names and other sites", async () => {
    const { status, address } = await start(["src/main.asm"]);
    const { port } = new URL(address);
    expect(await status("/program", { headers: { host: `localhost:${port}` } })).toBe(200);
    expect(await status("/", { headers: { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" } })).toBe(200);
    for (const headers of [
      { host: `other.example:${port}` },
      { host: "localhost.other.example" },
      { origin: "http://other.example" },
      { origin: "null" },
      { "sec-fetch-site": "cross-site", "sec-fetch-dest": "script" },
      { "sec-fetch-site": "same-site", "sec-fetch-dest": "empty" },
    ]) {
      for (const path of ["/", "/program"]) expect(await status(path, { headers }), JSON.stringify(headers)).toBe(403);
    }
  });

  test("lets another site put the player in a frame, but not the workbench", async () => {
    const { status, address } = await start(["src/main.asm"]);
    const headers = { "sec-fetch-site": "cross-site", "sec-fetch-dest": "iframe" };
    const paths = ["/play.html", "/", "/program"];
    expect(await Promise.all(paths.map((path) => status(path, { headers })))).toEqual([200, 403, 403]);
    const policyOf = async (path) => (await fetch(address + path)).headers.get("content-security-policy");
    expect([await policyOf("play.html"), await policyOf("")]).toEqual([null, "frame-ancestors 'none'"]);
  });

  test("follows includes as they come and go, and outlives the loss of the file", async () => {
    const { folder, listen, status } = await start(["main.asm"], { "main.asm": " include later.inc\n ld a,b\n" });
    const next = await listen();
    expect((await next()).files).toHaveLength(1);
    writeFileSync(join(folder, "later.inc"), " nop\n");
    const { files } = await next();
    expect(files.map(({ name }) => name)).toEqual(["main.asm", "later.inc"]);
    rmSync(join(folder, "main.asm"));
    expect(await next()).toMatchObject({ kind: "unreadable", message: expect.stringContaining("no such file") });
    writeFileSync(join(folder, "main.asm"), " ld a,b\n");
    expect((await next()).files).toHaveLength(1);
    expect(await status(`/${files[1].url}`)).toBe(404);
  });

  test("refuses two includes that only a link tells apart", () => {
    const cwd = scratchFolder({
      "a.asm": " include b.inc\n include link/../b.inc\n",
      "b.inc": " ld a,1",
      "x/b.inc": " ld a,2",
      "x/y/c": "",
    });
    symlinkSync("x/y", join(cwd, "link"));
    expect(wyvern(["web", "--port", "0", "a.asm"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("share the name b.inc"),
    });
  });

  test("refuses a missing file, and options with no program", () => {
    expect(wyvern(["web", "--port", "0", "nothing.asm"])).toMatchObject({ status: 1, stdout: "" });
    expect(wyvern(["web", "--port", "0", "--cpu", "z80"])).toMatchObject({ status: 2, stdout: "" });
  });
});
