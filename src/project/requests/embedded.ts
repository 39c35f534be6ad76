// The kinds of file that can hold code, and how to find the code in each.

import { basename } from "node:path";
import { hasShebang, isCode, isDeclaration, isRecord, isTypeScript } from "../files.ts";
import { looksLikePath, quoted } from "./requests.ts";

/** A stretch of code. What a file says in another language is put as the code that would ask for the same. */
export interface Script {
  readonly text: string;
  readonly language: "ts" | "tsx";
  /** Markup around it can use its names. */
  readonly hasHiddenUses: boolean;
}

type Reader = (text: string) => Script[];

const kinds: readonly (readonly [name: RegExp, read: Reader])[] = [
  [/\.(?:vue|svelte|marko|riot|(?:x|cs)?html?)$/, markup],
  [/\.(?:ejs|erb|hbs|handlebars|heex|j2|jinja2?|jsp|liquid|mustache|njk|php|twig)$/, markup],
  [/\.astro$/, (text) => [...frontMatter(text), ...markup(text)]],
  [/\.(?:mdx?|svx)$/, (text) => markdown(text.replace(codeSample, ""))],
  [/\.(?:g[jt]s|flow|es6|civet|coffee)$/, (text) => [embedded(text)]],
  [/^package\.json$/, packageScripts],
  [/^(?:(?:deno|jsr|ng-package|function|wrangler)\.jsonc?|wrangler\.toml)$/, quotedPaths],
  [/\.ya?ml$/, (text) => [...handlers(text), ...inlineLoads(text)]],
  [/\.(?:sh|bash|ps1|cmd)$|^(?:Makefile|Dockerfile)$/, inlineLoads],
];

/** How to read the file, if it may hold code. */
export function readerFor(file: string): Reader | undefined {
  if (isDeclaration(file)) return automaticImports;
  if (isCode(file)) return isTypeScript(file) && !file.endsWith("x") ? (text) => [whole(text, "ts")] : javaScript;
  return readerByName(file) ?? (hasNoExtension(file) && hasShebang(file) ? javaScript : undefined);
}

/** As far as the name alone can tell. */
export function mayHoldCode(file: string): boolean {
  return isCode(file) || isDeclaration(file) || hasNoExtension(file) || readerByName(file) !== undefined;
}

const hasNoExtension = (file: string): boolean => !basename(file).includes(".");

function readerByName(file: string): Reader | undefined {
  const name = basename(file);
  return kinds.find(([pattern]) => pattern.test(name))?.[1];
}

export const javaScript: Reader = (text) => [whole(text, "tsx")];

const whole = (text: string, language: Script["language"]): Script => ({ text, language, hasHiddenUses: false });
const embedded = (text: string, language: Script["language"] = "ts"): Script => ({
  text,
  language,
  hasHiddenUses: true,
});
const pathAsCode = (path: string): string => `${JSON.stringify(path)};`;
const lines = (statements: readonly string[]): Script[] =>
  statements.length > 0 ? [embedded(statements.join("\n"))] : [];

/** A comment is matched too, or a tag within it would open an element. */
const scriptElement = /<!--[^]*?-->|<script\b((?:"[^"]*"|'[^']*'|[^'">])*)(?:(?<=\/)>|>([^]*?)(?:<\/script\s*>|$))/gi;
const sourceAttribute = /(?:^|\s)src\s*=\s*["']?([^"'\s]+)/i;
const codeSample = /^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1|`[^`\n$]*`/gm;
/** A paragraph that starts with `import` or `export`. A blank line within braces does not end it. */
const moduleParagraph = /^(?:import|export)\s(?:\{[^{}]*\}|.|\r?\n(?![ \t]*\r?\n))*/gm;
const inlineLoad = /\b(?:import|require)\s*\(\s*(["'`])[^"'`\n]*\1\s*\)(?:\.(?!then\b)[\w$]+)?/g;

function markup(text: string): Script[] {
  const scripts = [...text.matchAll(scriptElement)].flatMap(([, attributes = "", body = ""]) => {
    const source = sourceAttribute.exec(attributes)?.[1];
    const language = /\blang\s*=\s*["']?[jt]sx/.test(attributes) ? "tsx" : "ts";
    return [embedded(body, language), ...lines(source ? [pathAsCode(source)] : [])];
  });
  return [...scripts, ...inlineLoads(text.replace(scriptElement, ""))];
}

function frontMatter(text: string): Script[] {
  const code = /^\s*---([^]*?)^\s*---/m.exec(text)?.[1];
  return code ? [embedded(code)] : [];
}

function markdown(text: string): Script[] {
  const paragraphs = text.replace(scriptElement, "").match(moduleParagraph) ?? [];
  return [...markup(text), ...paragraphs.map((code) => embedded(code, "tsx"))];
}

/** The loads in text of another language: `{#await import("./a")}`, `node -e 'require("./a").run()'`. */
function inlineLoads(text: string): Script[] {
  return lines([...unescaped(text).matchAll(inlineLoad)].map(([load]) => `use(${load});`));
}

const unescaped = (text: string): string => text.replace(/\\(?=["'])/g, "");

/** The manifests of other platforms than npm name their entries so. */
function quotedPaths(text: string): Script[] {
  return lines((text.match(quoted) ?? []).filter(looksLikePath).map(pathAsCode));
}

/** `handler: src/orders.create` is how a serverless function is deployed. */
function handlers(text: string): Script[] {
  const found = text.matchAll(/\bhandler:\s*["']?([\w./-]+)\.(\w+)["']?\s*$/gim);
  return lines([...found].map(([, path, name]) => `require("./${path}").${name};`));
}

/** Bundlers' plugins that import names for every file declare them so: `const a: typeof import("./a")["a"]`. */
function automaticImports(text: string): Script[] {
  const globals = text.includes("declare global") ? text.matchAll(/\btypeof (import\(.*?\)(?:\[.*?\]|\.\w+)?)/g) : [];
  return lines([...globals].map(([, load]) => `use(${load});`));
}

/** Commands that run a file's top level, or work on its text, and so call none of its exports. */
const harmlessCommand =
  /^\s*(?:(?:npx|yarn|pnpm)\s+)?(?:(?:node|tsx|ts-node|bun)\s+[^-\s]\S*|(?:prettier|eslint|tsc|rm|cp)\s.*)/;

function packageScripts(text: string): Script[] {
  const commands = commandsIn(text);
  const words = commands
    .flatMap((command) => unescaped(command).replace(inlineLoad, "").split(/[;&|]/))
    .flatMap((command) => command.replace(harmlessCommand, "").split(/[\s"'=,]+/));
  return [...lines(words.filter(looksLikePath).map(pathAsCode)), ...commands.flatMap(inlineLoads)];
}

function commandsIn(text: string): string[] {
  try {
    const json: unknown = JSON.parse(text);
    return isRecord(json) && isRecord(json.scripts) ? Object.values(json.scripts).map(String) : [];
  } catch {
    // No package manager can run the scripts of a broken manifest.
    return [];
  }
}
