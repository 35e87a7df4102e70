// DTS and DTB.
import type { Operation, Operations } from "@wyvern8/asm";

const stamp = (bytesOf: (date: Date) => number[]): Operation => ({
  parse: () => (assembly) => assembly.output.bytes(Uint8Array.from(bytesOf(new Date(`${assembly.time()}Z`)))),
});

export const dateDirectives: Operations = {
  dts: stamp((date) => {
    const [weekday, day, month, year, time] = date.toUTCString().split(/,? /);
    const text = `${weekday} ${month} ${day.replace(/^0/, " ")} ${time} ${year}`;
    return [...text].map((character) => character.charCodeAt(0));
  }),
  dtb: stamp((date) => {
    const [year, ...rest] = date.toJSON().split(/\D/, 6).map(Number);
    return [year - 1900, ...rest];
  }),
};
