import { expect, test } from "vitest";
import { describeWorkbench, eventually } from "./workbench.js";

const storing = (value, padding = 0) => `;@machine z80
        org $8000
        ld a,${value}
        ld (total),a
stay:   jr stay
        ds ${padding}
total:  db 0,1,2
`;

describeWorkbench("the workbench's watches and memory", (open) => {
  test("watches follow their symbols through an edit and a reload, and belong to their project", async () => {
    const bench = await open();
    const { page } = bench;
    const values = () => page.locator(".watches output").allTextContents();
    await page.getByRole("tab", { name: "Watch" }).click();
    await page.getByRole("textbox", { name: "New watch" }).click();
    await page.keyboard.type("[total]\ntotal\n");
    await eventually(values).toEqual([expect.stringContaining("total"), expect.stringContaining("total")]);

    await bench.write(storing(65));
    await eventually(values).toEqual(["$41 65 'A'", "$8007 32775"]);
    await bench.write(storing(7, 16));
    await eventually(values).toEqual(["$07 7", "$8017 32791"]);
    await page.reload();
    await eventually(values).toEqual(["$07 7", "$8017 32791"]);
    expect(await page.locator(".watches").textContent()).toContain("→ 07 01 02");

    await bench.button("Stop watching total").click();
    await eventually(values).toEqual(["$07 7"]);
    await bench.choose("Examples", /^tune/);
    await eventually(values).toEqual([]);
  });

  test("bytes are typed over in place, while the machine runs or is paused", async () => {
    const bench = await open();
    const { page } = bench;
    const firstRow = () => page.locator(".dump > div").first().textContent();
    await bench.write(storing(65));
    await eventually(firstRow).toMatch(/^8000 3E 41 32 07 80 18 FE 41/);
    await page.getByLabel("Address", { exact: true }).fill("total");
    await page.locator(".dump [data-byte]").nth(1).click();
    await page.keyboard.type("aBcd");
    await eventually(firstRow).toMatch(/^8007 41 AB CD 00/);

    await bench.button("Pause").click();
    await page.locator(".dump [data-byte]").first().click();
    await page.keyboard.type("g");
    await eventually(() => page.locator(".memory .complaint").textContent()).toContain("two hexadecimal digits");
    await page.keyboard.type("5\n");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.insertText("$11, $22 33");
    await eventually(firstRow).toMatch(/^8007 05 AB 11 22 33 00/);
  });

  test("a byte of ROM stays as it is, and says why", async () => {
    const bench = await open();
    const { page } = bench;
    await page.getByLabel("Address", { exact: true }).fill("$A000");
    await eventually(() => page.locator(".dump").textContent()).toMatch(/^A000/);
    const cell = page.locator(".dump [data-byte]").first();
    const before = await cell.textContent();
    await cell.click();
    await page.keyboard.type(before === "55" ? "AA" : "55");
    await eventually(() => page.locator(".memory .complaint").textContent()).toBe("A000 is not RAM");
    expect(await cell.textContent()).toBe(before);
  });
});
