import { zipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { serve } from "./server.mjs";
import { describeWorkbench, eventually } from "./workbench.js";

const CLEARING = `;@machine z80
ROWS    equ 24          ; lines on the screen
        org $8000
start:  ld b,ROWS
        include clear.inc
        halt
`;

const DOUBLING = `;@machine z80
        org $8000
        halt
;@test two: a=2 -> a=4
;@test three: a=3 -> a=7
double: add a,a
        ret
`;

const PRINTS = {
  "src/main.asm": " org 100h\n include codes.inc\n ld e,LETTER\n",
  "src/more.asm": " ld c,PRINT\n jp 5\n",
  "lib/codes.inc": "PRINT equ 2\n",
  "wyvern.json": JSON.stringify({
    version: 1,
    include: ["lib"],
    programs: [{ name: "letter", sources: ["src/main.asm", "src/more.asm"], machine: "cpm", defines: { LETTER: 81 } }],
  }),
};

const textsOf = (page, selector) => () => page.locator(selector).allTextContents();

async function openClearing(open) {
  const bench = await open();
  await bench.write(CLEARING);
  await eventually(bench.problems).toContain("clear.inc");
  await bench.drop({ "clear.inc": " ld c,ROWS\n" });
  await eventually(bench.problems).toBe("");
  await bench.assisted();
  return bench;
}

/** Puts the cursor at the end of a line. */
const clickLine = (page, text) => page.locator(".cm-line", { hasText: text }).click();

describeWorkbench("the workbench's help with source", (open) => {
  test("a name shows its value and comment, and is completed, though Enter alone only ends the line", async () => {
    const bench = await openClearing(open);
    const { page } = bench;
    await page.locator(".syntax-label", { hasText: "ROWS" }).hover();
    await eventually(textsOf(page, ".hover > *")).toEqual(["ROWS = $18 (24)", "lines on the screen"]);

    await clickLine(page, "halt");
    await page.keyboard.type("\nld a,RO");
    await eventually(textsOf(page, ".cm-completionLabel")).toEqual(["ROWS"]);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.type("\n\ndjn");
    await eventually(textsOf(page, ".cm-completionLabel")).toContain("djnz");
    await page.keyboard.press("Enter");
    expect(await bench.source()).toMatch(/ld a,ROWS\n +djn\n/);
  });

  test("references lead to another file, and a name is changed in all, or refused with the reason", async () => {
    const bench = await openClearing(open);
    const { page } = bench;
    await clickLine(page, "ld b,ROWS");
    await page.keyboard.press("Shift+F12");
    await eventually(textsOf(page, ".references .faint")).toHaveLength(3);
    await page.getByRole("button", { name: "clear.inc:1" }).click();
    await eventually(bench.source).toBe(" ld c,ROWS\n");

    await page.keyboard.press("F2");
    await page.getByRole("textbox", { name: "Name" }).fill("start");
    await page.keyboard.press("Enter");
    await eventually(textsOf(page, "dialog .complaint")).toEqual([expect.stringContaining("would make an error")]);
    await page.getByRole("textbox", { name: "Name" }).fill("LINES");
    await page.keyboard.press("Enter");
    await eventually(bench.source).toBe(" ld c,LINES\n");
    await page.getByRole("tab", { name: "bricks.asm" }).click();
    expect(await bench.source()).toBe(CLEARING.replaceAll("ROWS", "LINES"));
  });

  test("an error offers its fix", async () => {
    const bench = await open();
    await bench.write(";@machine z80\ncount equ 1\n ld a,cuont\n halt\n");
    await bench.page.locator(".cm-lintRange-error").hover();
    await bench.page.getByRole("button", { name: "Change to count" }).click();
    await eventually(bench.source).toContain("ld a,count");
  });

  test("tests run at each edit, with their verdicts at their lines", async () => {
    const bench = await open();
    const verdicts = textsOf(bench.page, ".verdict");
    await bench.write(DOUBLING);
    await eventually(verdicts).toEqual(["✓ pass14", "✗ fail14"]);
    await eventually(bench.problems).toMatch(/three.*expected \$07.*actual \$06.*:5$/);
    await bench.write(DOUBLING.replace("a=7", "a=6"));
    await eventually(verdicts).toEqual(["✓ pass14", "✓ pass14"]);
    await eventually(textsOf(bench.page, ".summary")).toEqual(["3 bytes, 2 tests passed"]);
    expect(await bench.problems()).toBe("");
  });

  test("the profile gives each line its share of the cycles, and a macro's to its call too", async () => {
    const bench = await open();
    const shares = textsOf(bench.page, ".profile");
    await bench.button("Profile").click();
    // 7 cycles, then 13 + 13 + 8, then 10.
    await bench.write(";@machine z80\nwait macro\n djnz $\n endm\n org $8000\n ld b,3\n wait\n ret\n");
    await eventually(shares).toEqual(["66.7%", "13.7%", "66.7%", "19.6%"]);
    await bench.button("Profile").click();
    await eventually(shares).toEqual([]);
  });
});

describeWorkbench("the workbench and wyvern.json", (open) => {
  async function openServed(files) {
    const server = await serve([], scratchFolder(files));
    onTestFinished(server.stop);
    return open({ address: server.address });
  }

  test("a dropped zip runs the program that it describes", async () => {
    const bench = await open();
    const entries = Object.entries(PRINTS).map(([name, text]) => [`letter-main/${name}`, Buffer.from(text)]);
    await bench.drop({ "letter.zip": zipSync(Object.fromEntries(entries)) });
    await eventually(bench.terminal).toMatch(/^Q/);
    await bench.page.getByRole("tab", { name: "wyvern.json" }).click();
    await bench.write(PRINTS["wyvern.json"].replace("81", "90"));
    await eventually(bench.terminal).toMatch(/^Z/);
    await bench.write(PRINTS["wyvern.json"].replace("defines", "define"));
    await eventually(bench.problems).toMatch(/defines.*wyvern\.json:1/);
  });

  test("wyvern web with no file serves the project's program, whose link keeps its settings", async () => {
    const bench = await openServed(PRINTS);
    await eventually(bench.terminal).toMatch(/^Q/);
    const address = (await bench.shareLink()).replace("#", "play.html#");
    await eventually((await open({ address })).terminal).toMatch(/^Q/);
  });

  test("a program of modules is served ready linked", async () => {
    const bench = await openServed({
      "a.mac": " extrn show\n ld e,'L'\n jp show\n end\n",
      "b.mac": " public show\nshow: ld c,2\n jp 5\n end\n",
      "wyvern.json": JSON.stringify({
        version: 1,
        programs: [{ name: "p", sources: ["a.mac", "b.mac"], cpu: "z80", link: {}, outputs: ["p.com"] }],
      }),
    });
    await eventually(bench.terminal).toMatch(/^L/);
  });
});
