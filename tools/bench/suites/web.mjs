// The workbench in Chromium: the size of its first load, and the time from a key to the changed picture.
import { PALETTE } from "@wyvern8/dragon32";
import { chromiumPath, launchChromium } from "../../../tests/browser/chromium.mjs";
import { FIRST_VISITS, measureFirstLoad } from "../../../tests/browser/first-load.mjs";
import { serve } from "../../../tests/browser/server.mjs";
import { report, skip } from "../report.mjs";

const LINES = 1000;
const EDITS = 31;

/** Its last character is the digit that picks the colour of the screen's first cell. */
function program() {
  const lines = [";@machine dragon32", " org $1000", " lda #COLOUR", " sta $400", "again"];
  for (let block = 0; lines.length < LINES - 7; block++) {
    lines.push(
      `part${block} ldx #table+${block}`,
      " lda ,x+",
      ` beq skip${block}`,
      ` adda #${block % 100}`,
      `skip${block} sta 5,x`,
    );
  }
  while (lines.length < LINES - 3) lines.push(" nop");
  return [...lines, " jmp again", "table rmb 256", "COLOUR equ $8F+16*1"].join("\n");
}

/** In the page: from the next key's own time stamp to the frame in which the first cell has another colour. */
function installStopwatch() {
  const canvas = document.querySelector(".glass canvas");
  const probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const colour = () => {
    probe.drawImage(canvas, (36 / 320) * canvas.width, (30 / 240) * canvas.height, 1, 1, 0, 0, 1, 1);
    return probe.getImageData(0, 0, 1, 1).data.join();
  };
  const seen = (wanted) =>
    new Promise(function look(resolve) {
      // The timer puts this look after the page's own painting for the frame.
      requestAnimationFrame(() => setTimeout(() => (colour() === wanted ? resolve(performance.now()) : look(resolve))));
    });
  globalThis.timeEdit = (wanted) => {
    globalThis.edited = new Promise((resolve) => {
      addEventListener("keydown", async ({ timeStamp }) => resolve((await seen(wanted)) - timeStamp), {
        once: true,
        capture: true,
      });
    });
  };
}

async function measure(browser, address) {
  for (const [visit, path, isUnderWay] of FIRST_VISITS) {
    const { kilobytes, files } = await measureFirstLoad(browser, address + path, isUnderWay);
    report({
      work: `first load, gzipped: ${visit}`,
      value: kilobytes,
      unit: " kB",
      atMost: 500,
      detail: `${files} files`,
    });
  }

  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(address);
  await page.getByText("Running", { exact: true }).waitFor();
  await page.getByRole("textbox", { name: "Source code" }).press("Control+a");
  await page.keyboard.insertText(program());
  await page.evaluate(installStopwatch);
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const colour = 2 + (edit % 2);
    await page.keyboard.press("Shift+ArrowLeft");
    // Edits come at all phases of the display's refresh.
    await page.waitForTimeout(150 + edit);
    await page.evaluate((wanted) => globalThis.timeEdit(wanted), `${PALETTE[colour]},255`);
    await page.keyboard.press(String(colour));
    times.push(await page.evaluate(() => globalThis.edited));
  }
  times.sort((a, b) => a - b);
  const detail = `median of ${EDITS}, from ${times[0].toFixed(0)} to ${times.at(-1).toFixed(0)} ms`;
  report({
    work: "an edit of 1,000 lines, from the key to the changed picture",
    value: times[EDITS >> 1],
    unit: " ms",
    atMost: 100,
    detail,
  });
}

if (chromiumPath) {
  const server = await serve();
  const browser = await launchChromium();
  await measure(browser, server.address).finally(() => Promise.all([browser.close(), server.stop()]));
} else skip("the workbench", "Chromium on the PATH");
