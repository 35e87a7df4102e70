// Assembles firmware/ into src/nanocomputer/monitor.generated.ts.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { assemble, formatDiagnostic } from "@wyvern8/asm";
import { z80 } from "@wyvern8/asm-z80";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const source = "firmware/monitor.asm";
const output = "src/nanocomputer/monitor.generated.ts";
const ROM_START = 0xf800;

const read = (file) => readFileSync(file);
const { diagnostics, segments } = assemble(read(source), { backend: z80, file: source, files: { read } });
if (diagnostics.length > 0) {
  console.error(diagnostics.map((each) => formatDiagnostic(each)).join("\n"));
  process.exit(1);
}
const image = Buffer.alloc(0x10000 - ROM_START, 0xff);
for (const { address, bytes } of segments) image.set(bytes, address - ROM_START);

// The build and the type check may both be writing it.
const draft = `${output}.${process.pid}`;
const text = `// Built from ${source} by scripts/build-firmware.mjs.\nexport const monitorHex = "${image.toString("hex")}";\n`;
writeFileSync(draft, text);
renameSync(draft, output);
