import { expect, test } from "vitest";
import { describeWorkbench, eventually } from "./workbench.js";

describeWorkbench("the Nanocomputer", (open) => {
  test("takes clicks and keys, and follows the debugger back", async () => {
    const bench = await open();
    const { page } = bench;
    const shown = () => page.locator(".front-panel output").textContent();
    await bench.write(";@machine nanocomputer\n org 100h\n ld bc,1234h\n halt\n");
    await bench.button("BREAK").click();
    await eventually(shown).toBe("0104   00  PC");
    for (const key of ["ArrowRight", ..."101l"]) await page.keyboard.press(key);
    await eventually(shown).toBe("0101   34  MEM");
    // Those of 0, 1, 0, 1, 3 and 4.
    expect(await page.locator(".digits .lit").count()).toBe(6 + 2 + 6 + 2 + 5 + 4);
    expect(await page.locator(".lamps .lit").allTextContents()).toEqual(["MEM"]);

    await bench.button("Pause").click();
    await bench.button("Back to the last breakpoint").click();
    await eventually(shown).toBe("");
  });
});
