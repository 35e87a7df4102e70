import { readFileSync } from "node:fs";
import { Dragon32, saveSnapshot } from "@wyvern8/dragon32";
import { createDisk, filesIn, recogniseFile, writeDisk } from "@wyvern8/formats";
import { assembleSource, writeOutput } from "@wyvern8/toolchain";
import { decode } from "fast-png";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { block, describeWorkbench, dragonSource, eventually, paintsCorner } from "./workbench.js";

const built = (source, format) => writeOutput(assembleSource(source), { format, name: "TEST" }).bytes;

/** Shows a yellow cell when it is ready, and then a cell for each key: red if it is the one expected, else blue. */
const expectsKeys = (text) =>
  dragonSource(
    ` lda #${block("yellow")}`,
    " sta $400",
    " ldx #$401",
    " ldu #text",
    "poll jsr $8006",
    " beq poll",
    ` ldb #${block("red")}`,
    " cmpa ,u+",
    " beq show",
    ` ldb #${block("blue")}`,
    "show stb ,x+",
    " bra poll",
    `text fcb ${[...Buffer.from(text)]}`,
  );

async function expectTyped(bench, count) {
  await eventually(() => bench.corner(count)).toMatch(/red|blue/);
  for (let column = 1; column <= count; column++) expect(await bench.corner(column), `key ${column}`).toBe("red");
}

async function start(bench, source) {
  await bench.write(source);
  await eventually(bench.corner).toBe("yellow");
  await bench.page.getByRole("application").click();
}

async function insert(row, name, bytes) {
  const [chooser] = await Promise.all([row.page().waitForEvent("filechooser"), row.getByText("Insert").click()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) });
}

describeWorkbench("the workbench's Dragon", (open) => {
  test("a newcomer sees an example running, and an edit changes the pixels", async () => {
    const bench = await open();
    await eventually(bench.status).toBe("Running");
    const { width, height } = await bench.page.getByRole("img", { name: "Dragon 32 screen" }).boundingBox();
    expect(width / height).toBeCloseTo(4 / 3, 2);
    await bench.write(paintsCorner("red"));
    await eventually(bench.corner).toBe("red");
    await bench.write(paintsCorner("blue").replace("stay bra stay", " rts"));
    await eventually(bench.corner).toBe("blue");
  });

  test("the machine keeps time with no help from the display's refresh", async () => {
    const bench = await open({ before: "requestAnimationFrame = () => 0" });
    const cycles = async () =>
      Number.parseInt((await bench.page.locator(".cycle-count").textContent()).replaceAll(",", ""), 10);
    await eventually(cycles).toBeGreaterThan(1_000_000);
  });

  test("keys reach the guest by symbol however fast they come, and by position", async () => {
    const bench = await open();
    await start(bench, expectsKeys('A":1+\r\x03:'));
    await bench.page.keyboard.type('a":1+\n');
    await bench.page.keyboard.press("Escape");
    await bench.page.getByLabel("Keys by").selectOption("position");
    await bench.page.getByRole("application").press("Minus");
    await expectTyped(bench, 8);
  });

  test("the on-screen keyboard has BREAK, CLEAR and a SHIFT that holds for one key", async () => {
    const bench = await open();
    await start(bench, expectsKeys("\x03\x0c!1"));
    await bench.button("On-screen keyboard").click();
    for (const key of ["BREAK", "CLEAR", "SHIFT", "1", "1"]) await bench.button(key).first().click();
    await expectTyped(bench, 4);
  });

  test("pasted text is typed, unless a Dragon lacks one of its keys", async () => {
    const bench = await open({ permissions: ["clipboard-read", "clipboard-write"] });
    await start(bench, expectsKeys("HI\r"));
    for (const text of ["né", "HI\r\n"]) {
      await bench.page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await bench.page.keyboard.press("Control+v");
    }
    await expectTyped(bench, 3);
    expect(await bench.notices()).toContain('no key for "é"');
  });

  test("the arrow keys and a gamepad move the right joystick", async () => {
    const bench = await open({ before: "navigator.getGamepads = () => [globalThis.pad ?? null]" });
    const showsAcross = dragonSource(
      "look jsr $8012",
      ` ldb #${block("blue")}`,
      " lda $15A",
      " beq show",
      ` ldb #${block("red")}`,
      " cmpa #63",
      " beq show",
      ` ldb #${block("yellow")}`,
      "show stb $400",
      " bra look",
    );
    await start(bench, showsAcross);
    await bench.page.getByLabel("Arrows").selectOption("right");
    await bench.page.getByRole("application").focus();
    await bench.page.keyboard.down("ArrowLeft");
    await eventually(bench.corner).toBe("blue");
    await bench.page.keyboard.up("ArrowLeft");
    await eventually(bench.corner).toBe("yellow");
    await bench.page.evaluate("globalThis.pad = { axes: [1, 0], buttons: [] }");
    await eventually(bench.corner).toBe("red");
  });

  test("the Dragon runs where gamepads are forbidden", async () => {
    const bench = await open({
      before: 'navigator.getGamepads = () => { throw new DOMException("", "SecurityError") }',
    });
    await start(bench, expectsKeys("A"));
    await bench.page.keyboard.press("a");
    await expectTyped(bench, 1);
  });

  test("a tone comes out of the audio worklet at its pitch", async () => {
    const tapSpeakers = () => {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (target) {
        if (this instanceof AudioWorkletNode) {
          globalThis.analyser = connect.call(
            this,
            new AnalyserNode(this.context, { fftSize: 8192, smoothingTimeConstant: 0 }),
          );
        }
        return connect.call(this, target);
      };
    };
    const bench = await open({ before: tapSpeakers });
    // Each half wave is 5+2+5+2+86*5+3 = 447 cycles of 888,625 Hz, which makes 994 Hz.
    const halfWave = ["flip lda $FF20", " eora #$FC", " sta $FF20", " ldb #86", "wait decb", " bne wait", " bra flip"];
    await bench.write(
      dragonSource(
        " orcc #$50",
        " lda #$3C",
        " sta $FF23",
        " lda #$34",
        " sta $FF01",
        " sta $FF03",
        " clr $FF20",
        ...halfWave,
      ),
    );
    const distanceFromPitch = () =>
      bench.page.evaluate(() => {
        const levels = new Float32Array(4096);
        globalThis.analyser?.getFloatFrequencyData(levels);
        const loudest = Math.max(...levels);
        return loudest > -40 && loudest < 0
          ? Math.abs((levels.indexOf(loudest) * analyser.context.sampleRate) / 8192 - 994)
          : 1e3;
      });
    await eventually(distanceFromPitch).toBeLessThan(12);
    await bench.button("Sound").click();
    await eventually(distanceFromPitch).toBe(1e3);
  });

  test("dropped tapes start, and leave the source alone", async () => {
    const bench = await open();
    await start(bench, paintsCorner("yellow"));
    await bench.drop({ "game.cas": built(paintsCorner("red"), "cas") });
    await eventually(bench.corner).toBe("red");
    await bench.drop({ "game.wav": built(paintsCorner("blue"), "wav") });
    await eventually(bench.corner).toBe("blue");
    await bench.drop({ "broken.cas": built(paintsCorner("red"), "cas").slice(0, -12) });
    await eventually(bench.notices).toContain("broken.cas cannot be opened");
    expect(await bench.corner()).toBe("blue");
    expect(await bench.source()).toBe(paintsCorner("yellow"));
    await bench.button("Back to the source").click();
    await eventually(bench.corner).toBe("yellow");
  });

  test("a call to a routine that only the original ROM has is explained", async () => {
    const bench = await open();
    await bench.write(dragonSource(" jsr $9123"));
    await eventually(() => bench.page.locator(".fault-banner").textContent()).toMatch(
      /\$9123.*original ROM.*drop the system ROM/,
    );
  });

  test("a BASIC listing is coloured, runs again at each edit, and has its errors marked", async () => {
    const bench = await open();
    const marked = async (selector) => (await bench.editor.locator(selector).allTextContents()).join("|");
    await bench.drop({ "paint.bas": "10 POKE 1024,159 ' A PRINT\r\n20 GOTO 20\r\n" });
    await eventually(bench.corner).toBe("yellow");
    expect([await marked(".syntax-mnemonic"), await marked(".syntax-comment")]).toEqual(["POKE|GOTO", "' A PRINT"]);

    await bench.write("10 CLS 4\n\n20 PRINT@32,1/0");
    await eventually(bench.problems).toContain("?/0 ERROR IN 20: division by zeropaint.bas:3");
    await eventually(async () => (await marked(".cm-lintRange-error")).replaceAll("|", "")).toBe("20 PRINT@32,1/0");
    expect(await bench.corner()).toBe("red");

    await bench.write("10 CLS 3\nPRINT");
    await eventually(bench.problems).toContain("must start with its numberpaint.bas:2");
    await bench.write("10 CLS 3\n20 GOTO 20");
    await eventually(bench.corner).toBe("blue");
    expect(await bench.problems()).toBe("");
  });

  test("a tape is put in, loaded, rewound and ejected while the machine runs", async () => {
    const bench = await open();
    const deck = bench.page.getByRole("group", { name: "Tape" });
    await bench.drop({ "load.bas": "10 CLS 4:CLOADM:EXEC\n" });
    // The first cell shows the S of the search.
    await eventually(() => bench.corner(1)).toBe("red");
    await bench.button("Tape and disks").click();
    await eventually(() => deck.textContent()).toContain("Empty, motor on");
    await insert(deck, "notes.txt", "not a tape");
    await eventually(() => bench.page.getByRole("dialog").textContent()).toMatch(/notes\.txt|not a tape/i);
    await insert(deck, "game.cas", built(paintsCorner("magenta"), "cas"));
    await eventually(bench.corner).toBe("magenta");
    await deck.getByText("Rewind").click();
    expect(await deck.textContent()).toContain("0:00 of");
    await deck.getByText("Eject").click();
    expect(await deck.textContent()).toContain("Empty");
  });

  test("a disk is put in a second drive, protected, written to, downloaded and ejected", async () => {
    const bench = await open();
    const { page } = bench;
    const drive = page.getByRole("group", { name: "Drive 2" });
    const blank = writeDisk(createDisk(), "dmk");
    await bench.drop({ "blank.dmk": blank });
    await page.getByText("Running blank.dmk").waitFor();
    await bench.button("Tape and disks").click();
    await insert(drive, "game.cas", built(paintsCorner("red"), "cas"));
    await eventually(() => page.getByRole("dialog").textContent()).toContain("not a disk image");
    await insert(drive, "second.dmk", blank);
    const protect = drive.getByRole("button", { name: "Protect" });
    for (const isOn of ["true", "false"]) {
      await protect.click();
      expect(await protect.getAttribute("aria-pressed")).toBe(isOn);
    }
    await bench.button("Close").click();

    await bench.button("Type text").click();
    await page.getByRole("dialog").getByRole("textbox").fill('10 SAVE"2:A":CLS4\n20 GOTO20\nRUN\n');
    await bench.button("Type it").click();
    await eventually(bench.corner).toBe("red");
    await bench.button("Tape and disks").click();
    const [download] = await Promise.all([page.waitForEvent("download"), drive.getByText("Download").click()]);
    const saved = recogniseFile(readFileSync(await download.path()), download.suggestedFilename());
    expect(filesIn(saved).map(({ name }) => name)).toEqual(["A.BAS"]);
    await drive.getByText("Eject").click();
    await bench.button("Take it out").click();
    await eventually(() => drive.textContent()).toContain("Empty");
  });

  test("a file is run again with a 6309, starting from the machine that it is on", async () => {
    const bench = await open();
    const source = dragonSource(` lde #${block("cyan")}`, " ste $400", "stay bra stay");
    await bench.drop({ "game.cas": built(`;@cpu 6309\n${source}`, "cas") });
    await bench.button("Run it another way").click();
    const dialog = bench.page.getByRole("dialog");
    expect(await dialog.getByLabel("Machine", { exact: true }).inputValue()).toBe("dragon32");
    await dialog.getByLabel("Processor").selectOption("6309");
    await dialog.getByRole("button", { name: "Run", exact: true }).click();
    await eventually(bench.corner).toBe("cyan");
  });

  test("a zip of two tapes offers the choice", async () => {
    const bench = await open();
    const tape = (colour) => built(paintsCorner(colour), "cas");
    await bench.drop({ "two.zip": zipSync({ "a.cas": tape("red"), "more/b.cas": tape("blue") }) });
    const dialog = bench.page.getByRole("dialog");
    await dialog.getByRole("combobox").selectOption("more/b.cas");
    await dialog.getByRole("button", { name: "Run", exact: true }).click();
    await eventually(bench.corner).toBe("blue");
  });

  test("a ROM is remembered, and starts the file that was waiting for it", async () => {
    const reset = ["reset sta $FFDD", " sta $FFC9", ` lda #${block("orange")}`, " sta $400", "stay bra stay"];
    const rom = built([";@cpu 6809", " org $8000", " nop", ...reset, " org $BFFE", " fdb reset"].join("\n"), "raw");
    const saved = { "hello.snapshot": saveSnapshot(new Dragon32({ rom })) };
    const bench = await open();
    await bench.drop(saved);
    await eventually(bench.notices).toContain("was made with a ROM");
    await bench.drop({ "mine.rom": rom });
    await eventually(bench.corner).toBe("orange");
    expect(await bench.page.locator(".file-banner").textContent()).toContain("hello.snapshot");

    await bench.page.reload();
    await bench.drop(saved);
    await eventually(bench.corner).toBe("orange");
  });

  test("downloads hold the program, the picture and the machine", async () => {
    const bench = await open();
    await start(bench, paintsCorner("yellow"));
    expect([...(await bench.download(/^Binary/))]).toEqual([0x86, 0x9f, 0xb7, 0x04, 0x00, 0x20, 0xfe]);
    expect((await bench.download(/^WAV/)).toString("latin1", 8, 12)).toBe("WAVE");
    const picture = decode(await bench.download(/^Screenshot/));
    expect([picture.width, picture.height, ...picture.data.slice(3 * (320 * 30 + 36)).slice(0, 3)]).toEqual([
      320, 240, 0xf0, 0xf0, 0x48,
    ]);

    const saved = { "saved.cas": await bench.download(/^CAS/), "saved.snapshot": await bench.download(/^Snapshot/) };
    for (const [name, bytes] of Object.entries(saved)) {
      await bench.write(paintsCorner("red"));
      await eventually(bench.corner).toBe("red");
      await bench.drop({ [name]: bytes });
      await eventually(bench.corner).toBe("yellow");
    }
  });

  test("on a phone each part fits the screen, and touches reach the guest", async () => {
    const bench = await open({ viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true });
    await bench.button("Source").tap();
    await bench.write(expectsKeys("Q"));
    for (const view of ["Debugger", "Source", "Machine"]) {
      await bench.button(view).tap();
      const edges = await bench.page
        .locator("button:visible, select:visible")
        .evaluateAll((controls) => controls.map((control) => control.getBoundingClientRect().right));
      expect(Math.max(...edges), view).toBeLessThanOrEqual(360);
    }
    await eventually(bench.corner).toBe("yellow");
    await bench.button("Q").tap();
    await expectTyped(bench, 1);
  });
});
