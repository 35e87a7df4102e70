import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeWorkbench, eventually } from "./workbench.js";

const COUNTER = `;@machine z80
        org $8000
start:  ld a,5
again:  call bump
        ld (total),a
        jr again
bump:   inc a
        ret
total:  db 0
`;

const ECHO_PLUS_ONE = `;@machine z80
        org $8000
        ld a,'>'
print:  out ($81),a
wait:   in a,($80)
        rra
        jr nc,wait
        in a,($81)
        inc a
        jr print
`;

describeWorkbench("the workbench's editor, terminal and debugger", (open) => {
  test("a breakpoint stops the program, which then steps in, out, over and back", async () => {
    const bench = await open();
    const { page } = bench;
    await bench.write(COUNTER);
    await page.locator(".cm-lineNumbers").getByText("4", { exact: true }).click();
    await bench.button("Restart the program").click();
    await eventually(bench.status).toBe("Paused at a breakpoint");
    await eventually(bench.currentLine).toBe("again:  call bump");

    await bench.button("Step").click();
    await eventually(bench.currentLine).toBe("bump:   inc a");
    await page.getByRole("tab", { name: "Call stack" }).click();
    expect(await page.locator(".calls button").allTextContents()).toEqual([
      expect.stringMatching(/^800Abump.*:7$/),
      expect.stringMatching(/^8002.*:4$/),
    ]);

    await bench.button("Step out").click();
    await eventually(() => bench.register("A").inputValue()).toBe("06");
    expect(await bench.register("A").getAttribute("class")).toBe("changed");
    expect(await bench.register("HL").getAttribute("class")).not.toBe("changed");

    await page.getByRole("tab", { name: "Memory" }).click();
    await page.getByLabel("Address", { exact: true }).fill("total");
    await page.keyboard.press("F10");
    await eventually(() => page.locator(".dump mark").allTextContents()).toEqual(["06"]);
    await bench.button("Step back").click();
    await eventually(() => page.locator(".dump mark").allTextContents()).toEqual(["00"]);
    expect(await bench.currentLine()).toBe("ld (total),a");

    await bench.register("A").fill("41");
    await bench.register("A").press("Enter");
    await page.keyboard.press("F8");
    await eventually(() => page.locator(".dump mark").allTextContents()).toEqual(["41"]);
    await page.getByRole("tab", { name: "Chips" }).click();
    expect(await page.locator(".chips").textContent()).toMatch(/acia|6850/i);

    await page.getByRole("tab", { name: "Monitor" }).click();
    await page.getByLabel("Debugger command").fill("next");
    await page.keyboard.press("Enter");
    await eventually(() => bench.register("A").inputValue()).toBe("42");
  });

  test("the monitor steps slowly until Esc, and saves a block", async () => {
    const bench = await open();
    const { page } = bench;
    const command = page.getByLabel("Debugger command");
    const stops = () => page.getByRole("log").getByText("to cycle").count();
    await bench.write(COUNTER);
    await eventually(() => bench.register("HL").count()).toBe(1);
    await page.getByRole("tab", { name: "Monitor" }).click();
    await command.fill("slow");
    await command.press("Enter");
    await eventually(stops).toBeGreaterThan(1);
    await command.press("Escape");
    const atEscape = await stops();
    await page.waitForTimeout(1200);
    expect(await stops()).toBe(atEscape);

    await command.fill("save start.bin start 2");
    const [download] = await Promise.all([page.waitForEvent("download"), command.press("Enter")]);
    expect([...readFileSync(await download.path())]).toEqual([0x3e, 5]);
  });

  test("symbols can be defined in the settings", async () => {
    const bench = await open();
    await bench.write(" org ORIGIN\n ld e,'0'+DEBUG+MORE\n ld c,2\n jp 5\n");
    await eventually(bench.problems).toContain("ORIGIN");
    await bench.button("Settings").click();
    await bench.page.getByLabel("Symbols to define").fill("DEBUG ORIGIN=$100 MORE = 6");
    await bench.button("Close").click();
    await eventually(bench.terminal).toMatch(/^7/);
  });

  test("a byte that is not UTF-8 leaves a mark on the terminal", async () => {
    const bench = await open();
    await bench.write(" org $100\n ld de,text\n ld c,9\n jp 5\ntext: db '<',$c1,$c3,$a9,'>$'\n");
    await eventually(bench.terminal).toMatch(/^<\ufffdé>/);
  });

  test("a breakpoint moves with its line, and a comment does not disturb a stopped machine", async () => {
    const bench = await open();
    await bench.write(COUNTER);
    await bench.page.locator(".cm-lineNumbers").getByText("8", { exact: true }).click();
    await eventually(bench.currentLine).toBe("ret");
    await bench.register("DE").fill("1234");
    await bench.editor.press("Control+Home");
    await bench.page.keyboard.insertText("; a comment\n");
    await eventually(bench.currentLine).toBe("ret");
    await bench.button("Run").click();
    await eventually(bench.status).toBe("Paused at a breakpoint");
    expect([await bench.currentLine(), await bench.register("DE").inputValue()]).toEqual(["ret", "1234"]);
  });

  test("a Z80 program talks to the terminal, and its output stays text", async () => {
    const bench = await open();
    await bench.write(ECHO_PLUS_ONE);
    await eventually(bench.terminal).toMatch(/^>/);
    await bench.page.locator(".xterm").click();
    await bench.page.keyboard.type("HAL;a=");
    await eventually(bench.terminal).toMatch(/^>IBM<b>/);
    await bench.page.keyboard.press("Shift+Tab");
    expect(await bench.page.locator(".xterm :focus").count()).toBe(0);
  });

  test("an ADM-3A's codes place the cursor, and the CP/M prompt has the project's files", async () => {
    const bench = await open();
    await bench.write(";@cpu z80\n org 100h\n ld de,text\n ld c,9\n jp 5\ntext: db 26,27,'=',34,35,'X',10,'Y$'\n");
    await eventually(bench.terminal).toMatch(/^ *\n *\n {3}X *\n {4}Y/);
    await bench.choose("Projects", "CP/M prompt");
    await eventually(bench.terminal).toContain("A>");
    await bench.page.keyboard.type("dir\n");
    await eventually(bench.terminal).toMatch(/A: \w+ +ASM/);
  });

  test("every example in the menu starts", async () => {
    const bench = await open();
    await bench.button("Examples").click();
    await bench.page.getByRole("menuitem").first().waitFor();
    const count = await bench.page.getByRole("menuitem").count();
    await bench.page.keyboard.press("Escape");
    expect(count).toBeGreaterThan(10);
    for (let index = 0; index < count; index++) {
      await bench.button("Examples").click();
      await bench.page.getByRole("menuitem").nth(index).click();
      await eventually(() => bench.page.locator(".summary").textContent()).toMatch(/^[\d,]+ (bytes|lines)/);
      expect(await bench.status()).toMatch(/^Running|^Ended/);
    }
  });

  test("the editor colours, measures, finds errors and goes to definitions in other files", async () => {
    const bench = await open();
    const { page } = bench;
    await bench.write(" org $8000\n jr nz,far\n include lib.inc\n");
    await eventually(bench.problems).toMatch(/lib\.inc/);
    await eventually(() => page.locator(".cm-lintRange-error").count()).toBeGreaterThan(0);

    await bench.drop({ "LIB.INC": "\r\n\r\nfar: ld hl,1234h\r\n halt\r\n" });
    await eventually(bench.problems).toBe("");
    expect(await page.locator(".facts").first().locator("span").allTextContents()).toEqual(["8000", "2000", "7/12"]);
    expect(await page.locator(".syntax-mnemonic").allTextContents()).toEqual(["jr"]);

    await page.locator(".cm-line", { hasText: "far" }).click();
    await bench.assisted();
    await page.keyboard.press("F12");
    await eventually(() => page.getByRole("tab", { selected: true }).first().textContent()).toBe("lib.inc");
    expect(await page.locator(".cm-activeLine").textContent()).toBe("far: ld hl,1234h");

    await page.getByLabel("CPU").selectOption("6809");
    await eventually(bench.problems).toMatch(/jr/);
  });

  test("a program that goes wrong is stopped, with its line and its last jumps", async () => {
    const bench = await open();
    await bench.write(";@machine dragon32\n org $4000\nstart pshs a\n rts\n");
    await eventually(bench.status).toBe("Stopped: a fault at line 4");
    expect(await bench.page.locator(".fault-banner").textContent()).toMatch(/:4: The stack is unbalanced.*last jumps/s);
  });

  test("neither a runaway macro nor a flood of output freezes the page", async () => {
    const bench = await open();
    await bench.write(" org 0\n nop\nn set 0\n while 1\nn set n+1\n endw\n");
    await bench.write(";@machine z80\n org 0\nloop: out ($81),a\n inc a\n jr loop\n");
    await bench.button("Turbo").click();
    await eventually(bench.terminal).toContain("ABCDEFG");
    await bench.button("Pause").click();
    await eventually(bench.status).toBe("Paused");
    await bench.write(" org 0\n ld a,1\nforever macro\n forever\n forever\n endm\n forever\n");
    await eventually(bench.problems).toMatch(/limit|deep/);
  });

  test("every control has a name, and menus work from the keyboard", async () => {
    const bench = await open();
    await bench.button("On-screen keyboard").click();
    const controls = (await bench.page.locator("body").ariaSnapshot()).match(
      /- '?(button|combobox|textbox|tab|separator)\b.*/g,
    );
    expect(controls.length).toBeGreaterThan(80);
    expect(controls.filter((control) => !control.includes('"'))).toEqual([]);

    await bench.button("Examples").press("Enter");
    const last = await bench.page.getByRole("menuitem").last().locator("span").textContent();
    await bench.page.keyboard.press("End");
    await bench.page.keyboard.press("Enter");
    await eventually(() => bench.page.title()).toBe(`${last} – Wyvern`);
  });

  test("a raw binary is asked about, and then runs", async () => {
    const bench = await open();
    await bench.drop({ "raw.bin": Uint8Array.of(0x3a, 0x06, 0x90, 0xd3, 0x81, 0xc9, 0x2a) });
    await bench.page.getByLabel("Load address").fill("9000h");
    await bench.page.keyboard.press("Enter");
    await eventually(bench.terminal).toMatch(/^\*/);
  });
});
