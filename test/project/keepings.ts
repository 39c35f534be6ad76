// One program, kept in all the ways that projects are. `area` is safe only by what `main` builds; `label` is not.

import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { strictOptions, writeFolder, type Files } from "../support/project.ts";

const shapes = `// Formes géométriques
export type Shape = { kind: "Dot" } | { kind: "Line" } | { kind: "Blob" };
export function area(shape: Shape): number {
  switch (shape.kind) {
    case "Dot":
    case "Line":
      return 0;
    default:
      throw new Error("no área");
  }
}
export function label(shape: Shape): string {
  switch (shape.kind) {
    case "Dot":
      return "dot";
    default:
      throw new Error("no label");
  }
}
`;
const main = (specifier: string): string => `import { area, label, type Shape } from "${specifier}";
const all: Shape[] = [{ kind: "Dot" }, { kind: "Line" }];
all.map(area);
all.map(label);
`;
const untyped = shapes
  .replace(/export type Shape = (.*);/, "/** @typedef {$1} Shape */")
  .replace(/export function (\w+)\(shape: Shape\): \w+/g, "export function $1(/** @type {Shape} */ shape)");

export interface Keeping {
  readonly files: Files;
  /** Symbolic links, from their place to their target. */
  readonly links?: Readonly<Record<string, string>>;
  /** The folder to check, if not the top one. */
  readonly path?: string;
}

const tsconfig = (options: object = {}, rest: object = {}): object => ({
  compilerOptions: { ...strictOptions, ...options },
  ...rest,
});
const clean = { "tsconfig.json": tsconfig(), "src/shapes.ts": shapes, "src/main.ts": main("./shapes") };
const configured = (config: string | object, more: Files = {}): Keeping => ({
  files: { ...clean, "tsconfig.json": config, ...more },
});
const encoded = (encode: (text: string) => string | Buffer): Keeping => ({
  files: { ...clean, "src/shapes.ts": encode(shapes), "tsconfig.json": encode(JSON.stringify(tsconfig(), null, 2)) },
});
const named = (name: string, specifier: string, options: object = {}): Keeping => ({
  files: { "tsconfig.json": tsconfig(options), [name]: shapes, "main.ts": main(specifier) },
});

const composite = { composite: true, noEmit: false, allowImportingTsExtensions: false, rootDir: "src", outDir: "dist" };
const packages = (specifier: string, app: object = {}): Files => ({
  "package.json": { private: true, workspaces: ["app", "lib"] },
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "app/tsconfig.json": tsconfig({ ...composite, ...app }, { references: [{ path: "../lib" }] }),
  "app/src/main.ts": main(specifier),
  "lib/tsconfig.json": tsconfig({ ...composite, paths: { "~/*": ["./src/*"] } }),
  "lib/package.json": {
    name: "@acme/lib",
    private: true,
    exports: { types: "./dist/index.d.ts", default: "./dist/index.js" },
  },
  "lib/src/index.ts": 'export * from "~/shapes";',
  "lib/src/shapes.ts": shapes,
});
const built = { "lib/dist/index.d.ts": "export declare const area: any, label: any;", "lib/dist/index.js": "" };
const links = { "node_modules/@acme/lib": "lib" };

export const keepings: Readonly<Record<string, Keeping>> = {
  "a clean project": { files: clean },
  "TypeScript 5's baseUrl, node resolution and ES5": configured(
    { compilerOptions: { baseUrl: "src", moduleResolution: "Node", module: "CommonJS", target: "ES5", lib: ["ES5"] } },
    { "src/main.ts": main("shapes") },
  ),
  "TypeScript 5's paths under a baseUrl": configured(tsconfig({ baseUrl: "src", paths: { "@/*": ["*"] } }), {
    "src/main.ts": main("@/shapes"),
  }),
  "options that have since been removed": configured(
    tsconfig({
      target: "ES3",
      module: "AMD",
      moduleResolution: "Classic",
      outFile: "a.js",
      importsNotUsedAsValues: "error",
    }),
  ),
  "comments and trailing commas": configured('// Ours\n{ "compilerOptions": { /* old */ "lib": ["es5",], }, }'),
  "paths in an extended config": configured(
    { extends: "./config/base.json" },
    { "config/base.json": tsconfig({ paths: { "@/*": ["../src/*"] } }), "src/main.ts": main("@/shapes") },
  ),
  "extends from a package": configured(
    { extends: "base/tsconfig.json" },
    { "node_modules/base/tsconfig.json": tsconfig() },
  ),
  "strict off": configured(tsconfig({ strict: false })),
  "no tsconfig": { files: { ...clean, "tsconfig.json": null } },
  "its own name and aliases, before a build": configured(tsconfig(), {
    "package.json": {
      name: "app",
      exports: { "./via": "./dist/via.js" },
      imports: { "#*": "./dist/*.js" },
      matchproof: { entries: ["src/main.ts"] },
    },
    "src/main.ts": main("app/via"),
    "src/via.ts": 'export * from "#shapes";',
  }),
  "a solution of unbuilt projects": { files: packages("@acme/lib"), links },
  "a solution of built projects": { files: { ...packages("@acme/lib"), ...built }, links },
  "a solution before any install": { files: packages("@acme/lib") },
  "a relative import of another project's output": { files: packages("../../lib/dist/index.js") },
  "paths to another project's output": { files: { ...packages("lib", { paths: { lib: ["../lib/dist"] } }), ...built } },
  "a workspace package with no reference to it": {
    files: { ...packages("@acme/lib"), ...built, "app/tsconfig.json": tsconfig() },
    links,
    path: "app",
  },
  "a workspace with no tsconfig at its top": { files: { ...packages("@acme/lib"), "tsconfig.json": null }, links },
  ".tsx": named("shapes.tsx", "./shapes", { jsx: "preserve" }),
  ".mts": named("shapes.mts", "./shapes.mjs", { module: "nodenext", moduleResolution: "nodenext" }),
  ".cts": named("shapes.cts", "./shapes.cjs", { module: "node16", moduleResolution: "node16" }),
  "checked JavaScript": configured(tsconfig({ checkJs: true }), { "src/shapes.ts": null, "src/shapes.js": untyped }),
  "spaces and accents in paths": named("mes formes/géo #1/shapes.ts", "./mes formes/géo #1/shapes"),
  "a byte-order mark": encoded((text) => `\ufeff${text}`),
  "UTF-16 LE": encoded((text) => Buffer.from(`\ufeff${text}`, "utf16le")),
  "UTF-16 BE": encoded((text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()),
  "Latin-1": encoded((text) => Buffer.from(text, "latin1")),
  CRLF: encoded((text) => text.replaceAll("\n", "\r\n")),
  "type errors": { files: { ...clean, "src/main.ts": `${main("./shapes")}const n: number = "text";` } },
};

/** Returns the folder, which the caller must remove. */
export function layOut({ files, links: places = {} }: Keeping): string {
  const folder = writeFolder(files);
  for (const [place, target] of Object.entries(places)) {
    mkdirSync(dirname(join(folder, place)), { recursive: true });
    symlinkSync(join(folder, target), join(folder, place), "junction");
  }
  return folder;
}
