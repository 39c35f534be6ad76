// Code that is not read can still call: what it can name is public, and nothing else is.

import { describe, expect, test } from "vitest";
import type { Files } from "../support/project.ts";
import { lostTo, main, partial, program, reportOn, tsconfig, unproved } from "./callers.ts";

const shape = "./src/geometry/shape.ts";
const call = (specifier: string): string => `import { area } from "${specifier}";\narea({ kind: "Dot" });`;
const built = { "tsconfig.json": tsconfig({ outDir: "target", rootDir: "src" }) };

test.each<[string, Files]>([
  ["JavaScript, with allowJs off", { "src/old.js": call("./geometry/shape.js") }],
  ["a script outside `include`", { "scripts/seed.ts": call("../src/geometry/shape") }],
  ["a hidden folder", { ".storybook/preview.tsx": `${call(`.${shape}`)} <p />;` }],
  ["a Vue component", { "A.vue": `<script setup lang="ts" generic="T extends A<B>">${call(shape)}</script>` }],
  ["a Svelte component", { "A.svelte": `<script>import { area } from "${shape}";</script>{area(dot)}` }],
  ["an Astro page", { "a.astro": `---\nimport { area } from "${shape}";\n---\n<p>{area(dot)}</p>` }],
  ["MDX", { "a.mdx": `# It's here\n\nimport {\n\n  area\n} from "${shape}"\n\n{area(dot)}` }],
  ["a script in Markdown", { "a.md": `# A\n<script setup>\n${call(shape)}\n</script>` }],
  ["a script in a page", { "web/index.html": `<script type="module">${call("/src/geometry/shape.ts")}</script>` }],
  ["a re-export", { "api.js": `export { area as size } from "${shape}";` }],
  [
    "a barrel",
    {
      "src/index.ts": 'export * from "./geometry/shape.ts";',
      "src/main.ts": `${main}import "./index.ts";`,
      "a.js": call("./src"),
    },
  ],
  ["a member of a namespace", { "a.js": `import * as shapes from "${shape}"; shapes.area(dot);` }],
  ["a destructured require", { "a.cjs": `const { area: size } = require("${shape}");` }],
  ["a variable that holds a require", { "a.cjs": `var all = require("${shape}"); all["area"](dot);` }],
  ["import equals", { "a.cts": `import all = require("${shape}"); all.area(dot);` }],
  ["a callback of import()", { "a.js": `import("${shape}").then((all) => all.area(dot));` }],
  ["a launcher of the build", { ...built, "run.js": 'require("./target/geometry/shape.js").area(dot);' }],
  ["a launcher of a bundler's build", { "run.js": 'require("./dist/esm/geometry/shape.mjs").area(dot);' }],
  ["a launcher of a bundle", { "run.js": 'require("./dist/bundle.js").area(dot);' }],
  [
    "a command with no extension, which joins its path",
    {
      "package.json": { bin: "tools/run" },
      "tools/run":
        '#!/usr/bin/env node\nconst dist = path.join(__dirname, "..", "dist");\nrequire(path.join(dist, "geometry", "shape")).area(dot);',
    },
  ],
  ["an alias in the tsconfig", { "tsconfig.json": tsconfig({ paths: { "@g": [shape] } }), "a.js": call("@g") }],
  [
    "an alias in package.json",
    { "package.json": { imports: { "#*": "./src/geometry/*.ts" } }, "a.js": call("#shape") },
  ],
  ["an alias that only a bundler knows", { "A.vue": `<script>${call("geo")}</script>` }],
  ["a script in package.json", { "package.json": { scripts: { a: `node -e "require('${shape}').area(dot)"` } } }],
  ["a serverless handler", { "serverless.yml": "functions:\n  a:\n    handler: src/geometry/shape.area\n" }],
  ["an automatic import", { "auto.d.ts": `declare global { const area: typeof import("${shape}")["area"] }` }],
  ["a folder that is named like output", { "src/coverage/a.js": call("../geometry/shape") }],
  ["a server's template", { "views/a.ejs": `<script type="module">${call("/src/geometry/shape.ts")}</script>` }],
  ["a component with a tag in a comment", { "A.vue": `<!-- <script> -->\`<script>${call(shape)}</script>` }],
  ["a script with no extension", { "tools/seed": `#!/usr/bin/env bun\n${call(`.${shape}`)}` }],
  ["a name in another case", { "a.js": call("./src/Geometry/Shape") }],
  ["SystemJS", { "a.js": 'System.import("geometry/shape").then((all) => all.area(dot));' }],
  [
    "a folder in `rootDirs`",
    { "tsconfig.json": tsconfig({ rootDirs: ["src/geometry", "web"] }), "web/a.js": call("./shape") },
  ],
  [
    "a folder beside a file of its name",
    {
      "src/geometry.ts": "export {};",
      "src/geometry/index.ts": 'export { area } from "./shape.ts";',
      "src/main.ts": `${main}import "./geometry/index.ts";`,
      "a.js": call("./src/geometry/"),
    },
  ],
  [
    "a module that is named like a component",
    {
      "src/state.svelte.ts": 'export { area } from "./geometry/shape.ts";',
      "src/main.ts": `${main}import "./state.svelte.ts";`,
      "A.svelte": `<script>${call("$lib/state.svelte")}</script>`,
    },
  ],
  [
    "a platform's file",
    {
      "src/size.ios.ts": 'export { area } from "./geometry/shape.ts";',
      "src/main.ts": `${main}import "./size.ios.ts";`,
      "App.js": call("./src/size"),
    },
  ],
  [
    "an ignored file that the program imports, by way of another",
    {
      ".gitignore": "generated",
      "generated/a.js": 'import "./b.js";',
      "generated/b.js": call(`.${shape}`),
      "src/main.ts": `${main}import "../generated/a.js";`,
    },
  ],
  ["a file that .gitignore takes back", { ".gitignore": "*.js\n!/a.js", "a.js": call(shape) }],
  ["a test, if tests count", { "matchproof.json": { includeTests: true }, "test/a.test.ts": call(`.${shape}`) }],
  ["a script, though the entries are named", { "matchproof.json": { entries: ["src/main.ts"] }, "a.js": call(shape) }],
])("%s exposes the name that it imports", (_, files) => {
  expect(lostTo(files)).toEqual(expect.arrayContaining(["area"]));
  if (!("src/index.ts" in files)) expect(lostTo(files)).not.toContain("side");
});

test.each<[string, Files]>([
  ["a star", { "a.js": `export * from "${shape}";` }],
  ["a namespace that is passed on", { "a.js": `import * as shapes from "${shape}"; register(shapes);` }],
  ["a namespace in a template", { "A.vue": `<script setup>import * as s from "${shape}";</script>{{ s.area(dot) }}` }],
  ["the default of a CommonJS build", { "a.mjs": 'import all from "./dist/geometry/shape.js"; use(all);' }],
  ["a computed member", { "a.cjs": `require("${shape}")[process.argv[2]](dot);` }],
  ["a script element's source", { "A.vue": `<script src="${shape}" />` }],
  ["an import in markup", { "A.svelte": `{#await import('${shape}') then all}{all.area(dot)}{/await}` }],
  ["a bundler's config", { "webpack.config.js": `module.exports = { entry: "${shape}" };` }],
  ["a tool's argument", { "package.json": { scripts: { a: "mocha --reporter=dist/geometry/shape.js" } } }],
  ["a list of AMD dependencies", { "a.js": 'define(["geometry/shape"], (all) => all.area(dot));' }],
  ["another platform's manifest", { "jsr.json": { exports: shape } }],
  ["an import that a syntax error swallows", { "a.js": `const same = <T>(x) => x;\n${call(shape)}` }],
  [
    "an ignored wrapper that is published",
    { ".gitignore": "*.js", "package.json": { main: "main.js" }, "main.js": `export * from "${shape}";` },
  ],
  ["a file too deep to parse", { "a.js": `${call(shape)} ${"(".repeat(300_000)}` }],
])("%s exposes the whole module", (_, files) => {
  expect(lostTo(files)).toEqual(["area", "side"]);
});

test.each<[string, Files]>([
  ["a test", { "src/a.test.ts": call("./geometry/shape"), "test/helper.js": call(`.${shape}`) }],
  ["ignored output", { ".gitignore": "# Built\r\n/site/\r\n", "site/a.js": call(`.${shape}`) }],
  ["the build of a module", { ...built, "target/main.js": call("./geometry/shape.js") }],
  ["an installed package", { "node_modules/a/index.js": call(`../.${shape}`) }],
  [
    "an import of types",
    { "a.ts": `import type { area } from "${shape}"; import { side } from "${shape}"; let a: typeof side;` },
  ],
  ["an import for its effects", { "a.js": `import "${shape}"; require("${shape}");` }],
  ["a comment", { "a.js": `/** @type {import("${shape}").Shape} */\n// ${call(shape).replace("\n", " ")}` }],
  ["a sample in the docs", { "README.md": `\`\`\`ts\n${call(shape)}\n\`\`\`` }],
  ["a linter's glob", { "eslint.config.js": 'export default [{ files: ["./src/**/*.ts"], root: __dirname }];' }],
  ["a formatter's argument", { "package.json": { scripts: { a: `prettier -w ${shape} && tsx ${shape}` } } }],
  ["a dependency with the same names", { "package.json": { dependencies: { shape: "1" } }, "a.js": call("shape") }],
  ["a broken project nearby", { "old/package.json": "{", "old/tsconfig.json": "{ ,", "old/a.js": 'import "x";' }],
])("%s exposes nothing", (_, files) => {
  const report = reportOn({ files: { ...program, ...files } });
  expect([unproved(report), report.notices]).toEqual([[], []]);
});

test("a notice names the callers", () => {
  const { notices } = reportOn({ files: { ...program, "a.js": call(shape), "b.js": 'import "./src/main.ts";' } });
  expect(notices).toEqual(["a.js: not checked, so what is imported there counts as public"]);
});

test.each<[string, Files, string[]]>([
  ["a page", { "index.html": '<p onclick="area(dot)">' }, ["area"]],
  ["a component", { "A.vue": "<script>area(dot)</script>" }, ["area"]],
  [
    "the global object",
    { "src/a.ts": "const all: any = globalThis; export const a = all[key](dot);" },
    ["area", "side"],
  ],
  ["nothing else", { "README.md": "area" }, []],
])("the globals of a script are called by %s", (_, more, names) => {
  const script = `${partial("area", "")}\n${partial("side", "")}`;
  expect(unproved(reportOn({ files: { "tsconfig.json": tsconfig(), "src/app.ts": script, ...more } }))).toEqual(names);
});

describe("a package is called from the rest of its repository", () => {
  const core = Object.fromEntries(Object.entries(program).map(([path, text]) => [`core/${path}`, text]));
  const workspace = { ...core, "core/package.json": { name: "@acme/core" }, "package.json": { workspaces: ["*"] } };

  test.each<[string, Files]>([
    ["by its name", { ...workspace, "app/a.ts": call("@acme/core/dist/geometry/shape.js") }],
    ["by a path", { ...core, ".git/HEAD": "", "app/a.ts": call("../core/src/geometry/shape") }],
    [
      "by another project's alias",
      {
        ...workspace,
        "app/tsconfig.json": tsconfig({ paths: { "c/*": ["../core/src/*"] } }),
        "app/a.ts": call("c/geometry/shape"),
      },
    ],
  ])("%s", (_, files) => {
    expect(unproved(reportOn({ files, path: "core" }))).toEqual(["area"]);
  });
});

describe("symbolic links", () => {
  test("lead to callers, and a loop of them ends", () => {
    const files = { ...program, ".gitignore": "/store", "store/a.js": call(`.${shape}`) };
    expect(unproved(reportOn({ files, links: { tools: "store", "store/up": "." } }))).toEqual(["area"]);
  });

  test.each([
    ["included", ["src", "shared"]],
    ["imported", ["src/main.ts"]],
  ])("do not make two modules of a file that is %s under two names", (_, include) => {
    const files = {
      "tsconfig.json": tsconfig({}, include),
      "shared/state.ts": `${partial("area", "")}
        let last: { kind: "Dot" } | { kind: "Box" } = { kind: "Box" };
        export const set = () => { last = { kind: "Dot" }; };
        export const get = () => area(last);`,
      "src/main.ts": 'import { set } from "./link/state.ts"; import { get } from "../shared/state.ts"; set(); get();',
    };
    expect(reportOn({ files, links: { "src/link": "shared" } }).sites).toMatchObject([{ verdict: "reachable" }]);
  });

  test("a linked file imports from where it really is", () => {
    const files = { ...program, "vendor/a.ts": call(`.${shape}`) };
    const { sites } = reportOn({ files, links: { "src/deep/link": "vendor" } });
    expect(sites.map(({ verdict }) => verdict)).toEqual(["reachable", "proved"]);
  });
});
