// Run once by the build, to choose whose bytecode is kept: that of assembling and running a small program for each CPU.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadBundle } from "./bundle.js";

const SOURCES = {
  "6809.asm": ' org $1000\ngo ldx #text\n lda ,x+\n sta $ff01\n bne *+2\n rts\ntext fcc "a"\n end go\n',
  "z80.asm": " org 8000h\nput macro n\n out (n+1),a\n endm\n in a,(80h)\n put 80h\n jr on\non: ret\n db 'a',0\n",
};

async function warmUp(folder: string): Promise<void> {
  const { commandLine, saveBytecode } = loadBundle(__dirname);
  for (const [name, source] of Object.entries(SOURCES)) {
    writeFileSync(join(folder, name), source);
    await commandLine.execute(["asm", join(folder, name), "-o", join(folder, "out.bin")]);
    await commandLine.execute(["run", join(folder, name)]);
  }
  saveBytecode();
}

const folder = mkdtempSync(join(tmpdir(), "wyvern-"));
void warmUp(folder).finally(() => rmSync(folder, { recursive: true }));
