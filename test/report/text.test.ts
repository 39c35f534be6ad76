// The text format.

import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { renderText } from "../../src/report/text.ts";
import {
  at,
  exhaustive,
  hostileSite,
  not,
  open,
  proved,
  reachable,
  redundant,
  reportOf,
  unknown,
  view,
} from "./sample.ts";

const headings = (text: string): string[] => text.match(/^\w+\[.*/gm) ?? [];

test("a reachable site says which constructor, built where, by which way, fails where", () => {
  expect(renderText(reportOf({ sites: [exhaustive, proved, reachable] }), view)).toBe(
    `error[switch]: \`Not\` can reach an incomplete match in toDnf
  src/dnf.ts:2:11
  2 | default: throw new Error("not in normal form");
    |          ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ handles Lit, And, Or
  built at  src/nnf.ts:1:10  { kind: "Not", arg: nnf(f.left) }    when nnf is given Imp
  returned  src/nnf.ts:1:3   from nnf
  passed    src/main.ts:1:7  to toDnf

3 sites: 1 exhaustive, 1 proved, 1 reachable
`,
  );
});

test("the closing line gives its assurance only when every site has a proof", () => {
  expect(renderText(reportOf({ sites: [exhaustive, proved] }), view)).toBe(
    "2 sites: 1 exhaustive, 1 proved; no incomplete match is reachable\n",
  );
  expect(renderText(reportOf({ sites: [proved, open] }), view)).toBe(
    "1 site without a proof not listed; --verbose lists all.\n2 sites: 1 proved, 1 open\n",
  );
  expect(renderText(reportOf({ sites: [{ ...reachable, suppressed: { by: "baseline" } }] }), view)).toBe(
    "1 finding in the baseline.\n1 site: 1 reachable\n",
  );
});

test("proofs, open sites and defensive clauses are listed only when asked for", () => {
  const report = reportOf({
    sites: [exhaustive, proved, open],
    clauses: [redundant, { ...redundant, defensive: true, severity: "info" }],
  });
  const warning = "warning[redundant]: no value selects this clause in toDnf, and it can be deleted";
  expect(headings(renderText(report, view))).toEqual([warning]);
  const verbose = renderText(report, { ...view, verbose: true });
  expect(headings(verbose)).toEqual([
    "proved[switch]: `Not`, `Imp` cannot reach an incomplete match in toDnf",
    "info[assert]: outside code can bring `Imp` to a failing assertion in toDnf",
    warning,
    "info[redundant]: this catch-all in toDnf follows clauses that cover every value",
  ]);
  expect(verbose).toContain("  enters at  src/main.ts:1:11  formula\n  f must be Lit, And or Or\n");
});

test("each limit gets one warning, with its count", () => {
  expect(
    headings(renderText(reportOf({ sites: [unknown, unknown, { ...unknown, reason: "too deep" }] }), view)),
  ).toEqual([
    "warning[unknown]: 2 sites not judged: too many clauses",
    "warning[unknown]: 1 site not judged: too deep",
  ]);
});

test("many origins and long ways are cut short, without losing a constructor", () => {
  const trace = Array.from({ length: 30 }, () => ({ location: at("src/main.ts", 1, 1, 2), note: "passed on" }));
  const reaches = [{ ...not, trace }, { ...not }, { ...not }, { ...not }, { ...not, value: "Imp" }];
  const report = reportOf({ sites: [{ ...reachable, reaches }] });
  const text = renderText(report, view);
  expect(text.match(/^ {2}`\w+`$/gm)).toEqual(["  `Not`", "  `Imp`", "  `Not`"]);
  expect(text).toContain("22 more steps");
  expect(text).toContain("and 2 more origins");
  expect(renderText(report, { ...view, verbose: true })).not.toContain("more");
});

test("a long line is shown around the place that is meant", () => {
  const linesOf = (): string[] => [`${"a;".repeat(500)}throw e;${"b;".repeat(500)}`];
  const site = { ...reachable, location: at("min.js", 1, 1001, 1009), reaches: [] };
  const [, , code = "", mark = ""] = renderText(reportOf({ sites: [site] }), { ...view, linesOf }).split("\n");
  expect(code.length).toBeLessThan(120);
  expect(code.slice(mark.indexOf("^"), mark.lastIndexOf("^") + 1)).toBe("throw e;");
});

test("colour changes nothing but colour", () => {
  const report = reportOf({ sites: [reachable], clauses: [redundant] });
  const coloured = renderText(report, { ...view, colour: true });
  expect(coloured).toContain("\u001b[1;31merror[switch]");
  expect(stripVTControlCharacters(coloured)).toBe(renderText(report, view));
});

test("the program's text cannot act on the terminal or begin a line", () => {
  const text = renderText(reportOf({ sites: [hostileSite] }), view);
  expect(text.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  expect(text).not.toMatch(/^\s*::/m);
  expect(text).toContain("100%,\\n::error::\\u001b[2J\\u009b");
});
