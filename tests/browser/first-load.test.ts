import { expect, test } from "vitest";
import { FIRST_VISITS, measureFirstLoad } from "./first-load.mjs";
import { describeWorkbench } from "./workbench.js";

describeWorkbench("a first visit fetches less than 500 kB", (_, setting) => {
  test.each(FIRST_VISITS)("%s", async (_, path, isUnderWay) => {
    const { browser, address } = setting();
    expect((await measureFirstLoad(browser, address + path, isUnderWay)).kilobytes).toBeLessThan(500);
  });
});
