import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { serve } from "./server.mjs";
import { describeWorkbench, eventually } from "./workbench.js";

const BOARD = {
  version: 2,
  name: "bench",
  cpu: "z80",
  clockHz: 2_500_000,
  memory: [{ type: "ram", start: "0x0000", size: "64K" }],
  chips: [
    { name: "acia", type: "mc6850", port: "0x80" },
    { name: "cf", type: "ide", port: "0x20" },
  ],
  console: "acia",
};

const START_ACIA = " org 100h\n ld a,3\n out (80h),a\n ld a,16h\n out (80h),a\n";

/** At each key, prints the first byte of the card. */
const READS_CARD = `${START_ACIA}
key:  in a,(80h)
      rra
      jr nc,key
      in a,(81h)
      ld a,1
      out (22h),a
      xor a
      out (23h),a
      out (24h),a
      out (25h),a
      ld a,0E0h
      out (26h),a
      ld a,20h
      out (27h),a
busy: in a,(27h)
      rla
      jr c,busy
      in a,(20h)
      out (81h),a
      jr key
`;

/** Prints the reading of the first input as a byte. */
const READS_VOLTS = `${START_ACIA}
      xor a
      out (10h),a
wait: djnz wait
      in a,(10h)
      out (81h),a
stay: jr stay
`;

describeWorkbench("boards in the workbench", (open) => {
  async function openServed(board, source, args, files = {}) {
    const folder = scratchFolder({ "b.json": JSON.stringify(board), "a.asm": source, ...files });
    const server = await serve(["a.asm", "--machine", "b.json", ...args], folder);
    onTestFinished(server.stop);
    return open({ address: server.address });
  }

  test("a card comes from --disk, and another is put in while the board runs", async () => {
    const bench = await openServed(BOARD, READS_CARD, ["--disk", "one.img"], { "one.img": Buffer.alloc(1024, "A") });
    const { page } = bench;
    const pressKey = () => page.getByRole("textbox", { name: /^Terminal/ }).press("x");
    await pressKey();
    await eventually(bench.terminal).toMatch(/^A/);

    await bench.button("Cards and disks").click();
    const drive = page.getByRole("group", { name: "Drive cf.0" });
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), drive.getByText("Insert…").click()]);
    await drive.getByText("Eject").click();
    await drive.getByText("Empty").waitFor();
    await chooser.setFiles({ name: "two.img", mimeType: "application/octet-stream", buffer: Buffer.alloc(512, "B") });
    await drive.getByText("Loaded").waitFor();
    await bench.button("Close").click();
    await pressKey();
    await eventually(bench.terminal).toMatch(/^AB/);
  });

  test("one with a screen shows its console too, and takes --voltage", async () => {
    const { chips } = JSON.parse(
      readFileSync(new URL("../../examples/boards/voltmeter.json", import.meta.url), "utf8"),
    );
    // 1.3 V of 5.12 is 65 steps of 256.
    const bench = await openServed({ ...BOARD, chips: [...chips, BOARD.chips[0]] }, READS_VOLTS, [
      "--voltage",
      "adc.0=1.3",
    ]);
    await eventually(bench.terminal).toMatch(/^A/);
    expect(await bench.page.getByRole("img", { name: "BENCH screen" }).isVisible()).toBe(true);
  });
});
