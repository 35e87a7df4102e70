import { readFileSync } from "node:fs";
import { assemble } from "@wyvern8/asm";
import { z80, z180 } from "@wyvern8/asm-z80";

function assembleImage(file, backend, image) {
  const { segments } = assemble(readFileSync(new URL(file, import.meta.url)), { backend });
  for (const { address, bytes } of segments) image.set(bytes, address);
  return image;
}

/** 64K, to be started at $0100. */
export const mixedImage = () => assembleImage("z80-mixed.asm", z80, new Uint8Array(0x10000));

/** The same work for a Z180, to be started at 0. */
export const bankedImage = () => assembleImage("z180-banked.asm", z180, mixedImage());
