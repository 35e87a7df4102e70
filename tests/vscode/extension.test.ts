import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FRAME, PALETTE } from "@wyvern8/dragon32";
import { expect, onTestFinished, test } from "vitest";
import { chromiumPath, launchChromium } from "../browser/chromium.mjs";
import { scratchFolder } from "../support/cli.js";
import { describeIfPresent } from "../support/shared-data.js";
import { hasCodeServer, startCodeServer } from "./code-server.mjs";
import { Editor, PATIENCE_MS } from "./editor.mjs";

const OURS = "Z80/6809 Assembly";
const [YELLOW, BLUE, RED] = [1, 2, 3];

const eventually = (look) => expect.poll(look, { timeout: PATIENCE_MS, interval: 100 });
const lines = (...each) => `${each.join("\n")}\n`;

/** Only the project says which machine it is for, and what BLOCK is. */
const PROJECT = {
  "wyvern.json": JSON.stringify({
    version: 1,
    programs: [
      { name: "paint", sources: ["main.asm"], machine: "dragon32", defines: { BLOCK: "$8F" }, outputs: ["paint.cas"] },
    ],
  }),
  "main.asm": lines(
    "; Paints the corner yellow, then blue. At the R key it paints it red, and buzzes.",
    " org $4000",
    "start lda #1",
    " bsr paint",
    " lda #2",
    " bsr paint",
    "wait jsr [$A000]",
    " cmpa #'R",
    " bne wait",
    " lda #3",
    " bsr paint",
    " lda #$3C",
    " sta $FF23",
    "buzz adda #4",
    " sta $FF20",
    " bra buzz",
    ' include "paint.inc"',
    " end start",
  ),
  "paint.inc": lines(
    "; Fills the screen's corner with colour A.",
    "paint ldb #16",
    " mul",
    " addb #BLOCK",
    " stb $400",
    " rts",
    ";@test <b>twice</b> three: a=3 -> a=6",
    ";@test twice four: a=4 -> a=9",
    "twice asla",
    " rts",
  ),
};

/** Installs the .vsix in a new VS Code, and opens a folder of these files there. */
async function openFolder(files, { asksForTrust = false } = {}) {
  const [home, folder] = [scratchFolder(), scratchFolder(files)];
  const server = await startCodeServer(home, { "security.workspace.trust.enabled": asksForTrust });
  onTestFinished(() => server.stop());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const editor = await Editor.open(browser, server.address, folder);
  const commands = () => server.commandLines().filter((line) => line.includes("command/main.js"));
  return { editor, page: editor.page, folder, commands };
}

/** The colour of the Dragon's first character cell in the panel. */
async function cornerOf({ panel }) {
  const rgb = await panel.locator(".glass canvas").evaluate((canvas, { left, top, width }) => {
    const scale = canvas.width / width;
    return [
      ...canvas
        .getContext("2d")
        .getImageData((left + 2) * scale, (top + 2) * scale, 1, 1)
        .data.slice(0, 3),
    ];
  }, FRAME);
  return PALETTE.findIndex((colour) => `${colour}` === `${rgb}`);
}

/** From now on, keeps in `heard` whether anything but silence has gone to the panel's audio worklet. */
function listen({ panel }) {
  return panel.locator("body").evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (samples, ...rest) {
      globalThis.heard ||= samples instanceof Float32Array && Math.max(...samples) - Math.min(...samples) > 0.1;
      postMessage.call(this, samples, ...rest);
    };
  });
}

const needs = "Chromium, Node 20 and code-server, which .ci/install-code-server installs";
describeIfPresent(chromiumPath && hasCodeServer, needs, "VS Code", () => {
  const slow = { timeout: 5 * PATIENCE_MS };

  test("edits, builds, runs and debugs a Dragon project, with no launch.json", slow, async () => {
    const { editor, page, folder } = await openFolder(PROJECT);
    await editor.openFile("main.asm");
    await editor.status(OURS).waitFor();

    await editor.goTo(4, 7);
    await page.keyboard.type("x");
    await page.locator(".squiggly-error").waitFor();
    await editor.press("Backspace");
    await page.locator(".squiggly-error").waitFor({ state: "detached" });

    await editor.press("F12");
    await editor.focusOn("paint.inc");
    await editor.status("Ln 2, Col 1").waitFor();
    await editor.status(OURS).waitFor();

    // By the data sheet, LDB # is 2 bytes and 2 cycles, and MUL is 1 and 11.
    for (const key of ["Shift+ArrowDown", "Shift+End"]) await editor.press(key);
    await editor.status("3 bytes, 13 cycles").waitFor();

    await editor.breakAt(6);
    await editor.press("F5");
    await editor.stopAt("paint.inc", 6);
    await eventually(() => cornerOf(editor)).toBe(YELLOW);
    await editor.move("Continue");
    await eventually(() => cornerOf(editor)).toBe(BLUE);
    await editor.move("Step Back");
    await editor.stopAt("paint.inc", 5);
    await eventually(() => cornerOf(editor)).toBe(YELLOW);

    await editor.command("Remove All Breakpoints");
    await page.locator(".codicon-debug-breakpoint").first().waitFor({ state: "detached" });
    await editor.move("Continue");
    await eventually(() => cornerOf(editor)).toBe(BLUE);
    await listen(editor);
    await editor.panel.locator(".glass").click();
    await editor.panel.locator(".glass").press("R");
    await eventually(() => cornerOf(editor)).toBe(RED);
    await eventually(() => editor.panel.locator("body").evaluate(() => globalThis.heard)).toBe(true);
    await editor.move("Stop");
    await editor.panel.getByText("Ended").waitFor();

    await editor.command("Wyvern: Build Project");
    await eventually(() => existsSync(join(folder, "paint.cas"))).toBe(true);
  });

  test("lists, runs and debugs the tests of an include file", slow, async () => {
    const { editor, page } = await openFolder(PROJECT);
    const row = (name) => page.locator(".test-explorer .monaco-list-row", { hasText: name });
    await page.locator(".activitybar").getByRole("tab", { name: "Testing" }).click();
    await row("paint.inc").locator(".monaco-tl-twistie").click();
    await editor.command("Test: Run All Tests");
    await row("<b>twice</b> three").locator(".codicon-testing-passed-icon").waitFor();
    await row("twice four").locator(".codicon-testing-failed-icon").waitFor();
    // ASLA takes 2 cycles, and RTS 5.
    await row("twice four").getByText("7 cycles").waitFor();
    await page.locator(".panel .monaco-list-row", { hasText: "a: expected $09 (9), actual $08 (8)" }).first().waitFor();

    await editor.openFile("paint.inc");
    await editor.status(OURS).waitFor();
    await editor.breakAt(10);
    await row("twice four").hover();
    await row("twice four").getByRole("button", { name: "Debug Test" }).click();
    await editor.stopAt("paint.inc", 10);
    await page.locator(".debug-variables .monaco-list-row", { hasText: /A =\s*\$08/ }).waitFor();
    await editor.move("Continue");
    await page.locator(".activitybar").getByRole("tab", { name: "Testing" }).click();
    await row("twice four").locator(".codicon-testing-failed-icon").waitFor();
  });

  test("leaves a plain .asm file alone until asked, and shows a terminal's text as text", slow, async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const { editor, page, folder, commands } = await openFolder({
      "echo.asm": lines(
        ...[" org $100", " ld de,text", " ld c,9", " call 5"],
        ...["next ld c,1", " call 5", " inc a", " ld e,a", " ld c,2", " call 5", " jr next"],
        `text db "${markup}$"`,
      ),
    });
    // This leaves the focus in the explorer.
    await page.locator(".explorer-folders-view").getByText("echo.asm").click();
    await editor.status("Use Wyvern").waitFor();
    expect(await editor.status("Plain Text").count()).toBe(1);
    expect(commands()).toEqual([]);

    await editor.press("F5");
    await editor.status(OURS).waitFor();
    await editor.panel.getByText(markup).waitFor();
    expect(await editor.panel.locator("img").count()).toBe(0);
    await editor.panel.locator(".xterm-screen").click();
    await editor.panel.locator("textarea").press("h");
    await editor.panel.getByText(`${markup}hi`).waitFor();
    // So that a file that is opened next does not cover the panel.
    await page.locator(".editor-group-container.locked", { hasText: "CP/M" }).waitFor();
    expect(readdirSync(folder)).toEqual(["echo.asm"]);

    await editor.panel.getByRole("button", { name: "Machine…" }).click();
    await editor.choose("Z180");
    await page.locator(".tab", { hasText: "Z180" }).waitFor();
    expect(readFileSync(join(folder, "echo.asm"), "utf8")).toMatch(/^;@machine z180\n org/);
  });

  test(
    "checks wyvern.json by its schema, and takes the files that it does not name only when asked",
    slow,
    async () => {
      const project = JSON.stringify({ version: 1, colour: 1, programs: [] });
      const { editor, page, folder } = await openFolder({ "wyvern.json": project, "other.asm": lines(" mov eax, 1") });
      await editor.openFile("wyvern.json");
      await page.locator("#status\\.problems").click();
      // These are the words of VS Code's own checker of JSON, which knows only the schema.
      await page.locator(".markers-panel").getByText("Property colour is not allowed").waitFor();

      await editor.openFile("other.asm");
      await editor.status("Use Wyvern").click();
      await editor.status(OURS).waitFor();
      const settings = join(folder, ".vscode/settings.json");
      await eventually(() => existsSync(settings) && readFileSync(settings, "utf8")).toContain('"*.asm": "wyvern"');
    },
  );

  test("runs nothing and writes nothing until the workspace is trusted", slow, async () => {
    const files = { ...PROJECT, "main.asm": lines(";@cpu 6809", " lda nowhere") };
    const { editor, page, folder, commands } = await openFolder(files, { asksForTrust: true });
    await editor.status("Restricted Mode").waitFor();
    await editor.openFile("main.asm");
    await editor.status(OURS).waitFor();
    await editor.command("Developer: Show Running Extensions");
    await page.locator(".runtime-extensions-editor .extension", { hasText: /Wyvern.*Activation: \d/s }).waitFor();

    await editor.openFile("main.asm");
    await editor.press("F5");
    await page.getByRole("dialog").getByRole("button", { name: "Cancel" }).click();
    expect(commands()).toEqual([]);
    expect(await page.locator(".squiggly-error").count()).toBe(0);
    expect(readdirSync(folder).sort()).toEqual(Object.keys(files).sort());

    await editor.press("F5");
    await page
      .getByRole("dialog")
      .getByRole("button", { name: /^Trust/ })
      .click();
    await page.locator(".squiggly-error").waitFor();
    expect(commands()).toContainEqual(expect.stringContaining(" lsp"));
  });
});
