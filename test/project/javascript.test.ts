// Projects in JavaScript: CommonJS, types in JSDoc, and no tsconfig.

import { describe, expect, test } from "vitest";
import type { Files } from "../support/project.ts";
import { reportOn } from "./callers.ts";

const area = `/** @param {{ kind: "Dot" } | { kind: "Box" }} shape */
function area(shape) { switch (shape.kind) { case "Box": return 1; default: throw new Error("no area"); } }\n`;
const verdictOf = (files: Files): string =>
  reportOn({ files: { "package.json": { private: true }, ...files } })
    .sites.map(({ verdict, reason }) => (reason === "never called" ? reason : verdict))
    .join();

test.each([
  ["module.exports = { area };", 'const { area } = require("./shape"); area(SHAPE);'],
  ["module.exports = area;", 'require("./shape.js")(SHAPE);'],
  ["exports.area = area;", 'const shapes = require("./shape"); shapes.area(SHAPE);'],
  ["module.exports.size = (shape) => exports.area(shape); exports.area = area;", 'require("./shape").size(SHAPE);'],
  ["exports = module.exports = {}; exports.area = area;", 'require("./shape").area(SHAPE);'],
  ["module.exports = { area }; if (require.main === module) use(module.id);", 'require("./barrel").area(SHAPE);'],
  ['exports.area = area; exports.KIND = "KIND!";', 'const { area, KIND } = require("./shape"); area({ kind: KIND });'],
  ['module.exports = { area, KIND: "KIND!" };', 'const all = require("./shape"); all.area({ kind: all.KIND });'],
  ["exports.run = () => area(exports.make());", 'const all = require("./shape"); all.make = () => (SHAPE); all.run();'],
])("values are followed from %s to %s", (exporting, using) => {
  const verdicts = ["Box", "Dot"].map((kind) =>
    verdictOf({
      "shape.js": area + exporting.replace("KIND!", kind),
      "barrel.js": using.includes("barrel") ? 'module.exports = { ...require("./shape") };' : null,
      "index.js": using.replace("SHAPE", `{ kind: "${kind}" }`),
    }),
  );
  expect(verdicts).toEqual(["proved", "reachable"]);
});

describe("a CommonJS module has no proof", () => {
  const safe = 'require("./shape").area({ kind: "Box" });';
  const plain = "module.exports = { area };";

  test.each<[string, string, Files]>([
    ["that is published", plain, { "package.json": { main: "shape.js" } }],
    ["that an entry passes on", plain, { "api.js": 'module.exports = require("./shape");' }],
    ["that an ES module imports", plain, { "a.mjs": 'import { area } from "./shape.js"; area({ kind: "Dot" });' }],
    [
      "that import() loads",
      plain,
      { "a.js": 'import("./shape.js").then((all) => all.default.area({ kind: "Dot" }));' },
    ],
    ["that a component calls through an alias", plain, { "A.vue": '<script>import { area } from "geo";</script>' }],
    ["that reads an export before it is set", 'if (!exports.ready) area({ kind: "Dot" }); exports.ready = true;', {}],
    ["that hands `module` on", `${plain} register(module);`, {}],
    ["that exports through `this`", "this.area = area;", { "a.js": 'require("./shape").area({ kind: "Dot" });' }],
    ["that may run as a script", 'if (typeof exports === "object") exports.area = area; else use(area);', {}],
    [
      "in a cycle",
      'require("./early"); module.exports = { area, ready: true };',
      {
        "early.js":
          'const all = require("./shape"); if (!all.ready) setTimeout(() => require("./shape").area({ kind: "Dot" }));',
      },
    ],
  ])("%s", (_, exporting, more) => {
    expect(verdictOf({ "shape.js": area + exporting, "index.js": safe, ...more })).toMatch(/^(?:open|reachable)$/);
  });
});

test("what a CommonJS module declares is no global", () => {
  const files = {
    "a.js": 'const make = () => ({ kind: "Box" }); exports.a = make;',
    "b.js": `${area} area(make()); exports.b = 1;`,
  };
  expect(verdictOf(files)).toBe("open");
});

test.each<[string, string]>([
  ["vitest.config.ts", "reachable"],
  ["test/a.ts", "reachable"],
  ["src/a.ts", ""],
])("whether JavaScript is checked beside %s, with no tsconfig", (name, verdict) => {
  expect(verdictOf({ [name]: "export default {};", "index.mjs": `${area} area({ kind: "Dot" });` })).toBe(verdict);
});
