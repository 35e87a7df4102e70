import { cpuOfMachine, describeMachine, hasRom, machineNames } from "@wyvern8/toolchain";
import { expect, test } from "vitest";
import { FIRST_VISITS, fragmentOf, measureFirstLoad } from "./first-load.mjs";
import { describeWorkbench, eventually } from "./workbench.js";

describeWorkbench("a first visit fetches less than 500 kB", (_, setting) => {
  test.each(FIRST_VISITS)("%s", async (_, path, isUnderWay) => {
    const { browser, address } = setting();
    expect((await measureFirstLoad(browser, address + path, isUnderWay)).kilobytes).toBeLessThan(500);
  });
});

describeWorkbench("a first visit fetches all that its machine needs", (open, setting) => {
  const kindOf = (name) => [cpuOfMachine(name), hasRom(name), describeMachine(name).hasScreen].join();
  const oneOfEachKind = new Map(machineNames.map((name) => [kindOf(name), name])).values();

  test.each([...oneOfEachKind])("%s", async (machine) => {
    const [jump, ram] = cpuOfMachine(machine) === "6809" ? ["bra", "$4000"] : ["jr", "$100"];
    const origin = hasRom(machine) ? "" : ` org ${ram}`;
    const fragment = fragmentOf(`;@machine ${machine}\n${origin}\nstay: ${jump} stay\n`);
    const bench = await open({ address: setting().address + fragment });
    await eventually(() => bench.page.locator(".summary").textContent()).toBe("2 bytes");
    expect(await bench.download("Binary")).toHaveLength(2);
  });
});
