// A comment or a baseline entry that was written for a failure still accepts it when another site stands for it.

import { describe, expect, test } from "vitest";
import type { CheckReport } from "../../src/report/report.ts";
import { checkFiles } from "../support/check.ts";

/** Each program with the finding that version 0.1.0 (commit 4930edd) had on its marked line, and the site it has now. */
const moves = {
  "to the calls of a helper": {
    text: `function ensure(ok: object | undefined): void {
        if (!ok) throw new Error("broken"); //!
      }
      function punch(kind: "A" | "B") { ensure(kind === "A" ? {} : undefined); }
      punch("B");`,
    was: { function: "ensure", rule: "non-null", code: `throw new Error("broken");`, values: ["undefined"] },
    is: "assert in punch",
  },
  "to the calls of a checked cast": {
    text: `function cast(x: "A" | "B" | undefined, test: (x: string) => boolean) {
        if (x === undefined || !test(x)) throw new Error("wrong"); //!
        return x;
      }
      function use(x?: "A" | "B") { return cast(x, (y) => y === "A"); }
      use(undefined);`,
    was: { function: "cast", rule: "non-null", code: `throw new Error("wrong");`, values: ["undefined"] },
    is: "assert in use",
  },
  "from non-null to switch": {
    text: `const fares = new Map<"A" | "B", () => number>([["A", () => 1]]);
      function fare(kind: "A" | "B") {
        const handler = fares.get(kind);
        if (!handler) throw new Error("no fare"); //!
      }
      fare("B");`,
    was: { function: "fare", rule: "non-null", code: `throw new Error("no fare");`, values: ["undefined"] },
    is: "switch in fare",
  },
  "from a switch to the call after it": {
    text: `function todo(): void { throw new Error(); }
      function draw(kind: "A" | "B") {
        switch (kind) { case "A": return; } //!
        todo();
      }
      draw("B");`,
    was: { function: "draw", rule: "unhandled", code: "switch (kind)", values: ["B"] },
    is: "switch in draw",
  },
  "from non-null to cast": {
    text: `class Base { base = 0; } class Sub extends Base { sub = 0; }
      function down(x?: Base) {
        return x as Sub; //!
      }
      down(undefined);`,
    was: { function: "down", rule: "non-null", code: "x as Sub", values: ["undefined"] },
    is: "cast in down",
  },
};

const rules = { "non-null": "error", unhandled: "error", cast: "error" } as const;

const outcome = ({ sites, errors, comments, notices }: CheckReport) => ({
  sites: sites.map((site) => `${site.rule} in ${site.function}: ${site.suppressed?.by}`),
  errors,
  complaints: [...comments, ...notices],
});

describe.each(Object.entries(moves))("a site that has moved %s", (_, { text, was, is }) => {
  const program = (comment: string): string => `${text.replace("//!", comment)}\nexport {};`;

  test("is accepted by the comment", () => {
    const report = checkFiles({ "main.ts": program(`// matchproof-ignore ${was.rule}: known`) }, { rules });
    expect(outcome(report)).toEqual({ sites: [`${is}: comment`], errors: 0, complaints: [] });
  });

  test("is accepted by the baseline, and by no entry for other code", () => {
    const withEntry = (code: string): CheckReport => {
      const findings = [{ ...was, file: "main.ts", verdict: "reachable", code }];
      const files = { "main.ts": program(""), "baseline.json": JSON.stringify({ version: 1, findings }) };
      return checkFiles(files, { rules, baseline: "baseline.json" });
    };
    expect(outcome(withEntry(was.code))).toEqual({ sites: [`${is}: baseline`], errors: 0, complaints: [] });
    expect(withEntry("throw other;").errors).toBe(1);
  });
});
