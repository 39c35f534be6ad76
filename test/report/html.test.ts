// The HTML page, with its script running.

import { createHash } from "node:crypto";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { renderHtml } from "../../src/report/html.ts";
import type { CheckReport } from "../../src/report/report.ts";
import { at, exhaustive, hostile, hostileSite, open, proved, reachable, redundant, reportOf, view } from "./sample.ts";

function openPage(
  parts: Partial<CheckReport>,
  linesOf = view.linesOf,
): {
  texts: (selector: string) => string[];
  click: (selector: string) => void;
} {
  const { window } = new JSDOM(renderHtml(reportOf(parts), { ...view, linesOf }), { runScripts: "outside-only" });
  // jsdom neither lays out a page nor runs module scripts.
  window.Element.prototype.scrollIntoView = () => {};
  window.eval(window.document.querySelector("script[type=module]")?.textContent ?? "");
  return {
    texts: (selector) => [...window.document.querySelectorAll(selector)].map(({ textContent }) => textContent),
    click: (selector) => window.document.querySelector<HTMLElement>(selector)?.click(),
  };
}

test("a reader filters by verdict and by rule", () => {
  const { texts, click } = openPage({ sites: [exhaustive, proved, open, reachable], clauses: [redundant] });
  expect(texts(".item .verdict")).toEqual(["reachable", "clause", "open", "proved"]);
  click("input[value=exhaustive]");
  click("input[value=reachable]");
  click("input[value=assert]");
  expect(texts(".item .verdict")).toEqual(["clause", "proved", "exhaustive"]);
});

test("a reader follows a constructor through the highlighted source", () => {
  const { texts, click } = openPage({ sites: [reachable] });
  expect(texts("mark").join("")).toBe('throw new Error("not in normal form");');
  click(".route li:nth-child(1) button");
  expect(texts("mark").join("")).toBe('{ kind: "Not", arg: nnf(f.left) }');
  expect(texts(".token-keyword")).toEqual(["return"]);
  click(".route li:nth-child(3) button");
  expect([texts("mark").join(""), ...texts(".title")]).toEqual(["nnf(formula)", "src/main.ts:1:7 passed to toDnf"]);
});

test("a place in a very long line is still marked, under its true column", () => {
  const data = `"${"x".repeat(50_000)}";`;
  const site = { ...proved, location: at("a.ts", 1, data.length + 1, data.length + 7) };
  const { texts } = openPage({ sites: [site] }, () => [`${data}fail();${data}`]);
  expect([texts("mark").join(""), ...texts(".title")]).toEqual(["fail()", "a.ts:1:50004 "]);
  expect(texts(".line")[0]).toMatch(/^"x{99}…x{98}";fail\(\);"x{98}…x{98}";$/);
});

test("the program's text stays text", () => {
  const { texts } = openPage({ sites: [hostileSite], notices: [hostile] });
  expect(texts("img")).toEqual([]);
  expect(texts("script")).toHaveLength(2);
  expect(texts("h2 code")).toEqual([hostile]);
});

test("the page's policy admits its own script and style, and nothing else", () => {
  const { document } = new JSDOM(renderHtml(reportOf({}), view)).window;
  const hash = (selector: string): string =>
    createHash("sha256")
      .update(document.querySelector(selector)?.textContent ?? "")
      .digest("base64");
  expect(document.querySelector("meta[http-equiv]")?.getAttribute("content")).toBe(
    `default-src 'none'; style-src 'sha256-${hash("style")}'; script-src 'sha256-${hash("script[type=module]")}'`,
  );
});
