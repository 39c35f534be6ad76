// A proof that rests on a function never being called is counted apart, in every format.

import { expect, test } from "vitest";
import { formats, render } from "../../src/report/formats.ts";
import { checkFiles } from "../support/check.ts";
import { view } from "./sample.ts";

const report = checkFiles({
  "main.ts": `
    type Coin = "heads" | "tails";
    function used(coin: Coin) { switch (coin) { case "heads": return 1; default: throw new Error(); } }
    function unused(coin: Coin) { switch (coin) { case "heads": return 1; default: throw new Error(); } }
    used("heads");
    export {};`,
});

test.each(formats)("%s", async (format) => {
  const isData = format === "json" || format === "sarif";
  const output = await render(format, report, view);
  expect(output).toContain(isData ? '"neverCalled": 1' : "2 sites: 1 proved, 1 never called");
  expect(output).not.toContain("no incomplete match is reachable");
});

test("its verdict is still a proof", () => {
  expect(report.sites).toMatchObject([{ verdict: "proved" }, { verdict: "proved", reason: "never called" }]);
});
