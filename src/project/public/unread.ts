// Finds what the files outside the program take from it.

import type { API } from "typescript/sync";
import { isWithin, leniently, readText, relative } from "../files.ts";
import type { Module } from "../imports.ts";
import { checkFile } from "../limits.ts";
import { javaScript, readerFor, type Script } from "../requests/embedded.ts";
import { jsxTargetsOf } from "../requests/jsx.ts";
import { outlineOf } from "../requests/outline.ts";
import { findRequests, looksLikePath, quoted, type Address, type Request } from "../requests/requests.ts";
import type { Exposure } from "./exposure.ts";
import { Globals } from "./globals.ts";
import type { Surroundings } from "./surroundings.ts";

export interface Unread {
  /** The modules that each file takes something from, for the files that do. */
  readonly callers: ReadonlyMap<string, readonly Module[]>;
  /** The project's files that load a module by a specifier with no fixed part. */
  readonly computing: readonly string[];
  readonly notices: readonly string[];
}

type Claim = Pick<Request, "address" | "taken">;

/** No code runs in these, so to mention a global there is not to use it. */
const prose = /\.(?:md|jsonc?|ya?ml|toml|d\.ts)$/;
const plainSpecifier = /\b(?:from|import|require)\s*(?:\(\s*)?["']([^"'\n]+)["']/g;
/** A request that `nominated` would miss, or read only in part. */
const intricateRequest =
  /\b(?:import|require)\s*(?:\((?!\s*(["'])[^"'\n]*\1\s*\))|\/[*/]|\.(?!meta\.(?:env|hot)\b)\w)|\bfrom\s*\/[*/]|\bdefine\s*\(|createRequire|_require_|Astro\.glob|__dirname|\}[^`\s]*\.[cm]?[jt]sx?`/;

/** Reads `files`, and the files outside the program that those load, into `exposure`. */
export function readAround(api: API, around: Surroundings, exposure: Exposure, files: Iterable<string>): Unread {
  const { root, catalogue, locator } = around;
  const callers = new Map<string, Module[]>();
  const computing = new Set<string>();
  const notices: string[] = [];
  const globals = new Globals(catalogue, exposure);
  globals.grantToProgram();

  const pending = new Set(files);
  for (const file of pending) {
    if (catalogue.file(file)) continue;
    const text = leniently(() => readText(file));
    if (text === undefined) notices.push(`cannot look for callers in ${file}`);
    const code = (readerFor(file) ?? javaScript)(text ?? "");
    const granted = isWithin(root, file) && !prose.test(file) ? globals.grantToText(text ?? "") : [];

    const matters = (address: Address): boolean => {
      const { modules, others, doubt } = locator.locate(address, file);
      return modules.length > 0 || doubt === "unmapped" || others.some((other) => !pending.has(other));
    };
    // Nearly all files are passed over by their text, which costs far less than to parse them.
    const wanted = code.filter((script) => intricateRequest.test(script.text) || nominated(script).some(matters));
    const canParse = wanted.length > 0 && leniently(() => (checkFile(root, file), true));
    const requests = wanted.flatMap((script) => (canParse ? claimsIn(api, around, file, script) : suspected(script)));
    for (const request of requests) {
      const destination = locator.locate(request.address, file);
      const { doubt } = destination;
      granted.push(
        ...exposure.grant(request, doubt === "missing" ? { ...destination, doubt: undefined } : destination),
      );
      for (const other of destination.others) pending.add(other);
      if (doubt === "computed" && isWithin(root, file)) computing.add(relative(root, file));
    }
    if (granted.length > 0) callers.set(file, granted);
  }
  return { callers, computing: [...computing], notices };
}

/** What the script seems to ask for, by its text alone. */
function nominated({ text }: Script): Address[] {
  const specifiers = new Set([...text.matchAll(plainSpecifier)].map(([, specifier = ""]) => specifier));
  const paths = (text.match(quoted) ?? []).filter((word) => looksLikePath(word) && !specifiers.has(word));
  return [
    ...[...specifiers].map((each): Address => ({ by: "specifier", text: each })),
    ...paths.map((each): Address => ({ by: "path", text: each })),
  ];
}

/** Where there is no tree to trust, all that the text seems to name is taken whole. */
const suspected = (script: Script): Claim[] => nominated(script).map((address) => ({ address, taken: "all" }));

function claimsIn(api: API, { options }: Surroundings, file: string, script: Script): Claim[] {
  const parsed = api.createSourceFile(`${file}.${script.language}`, script.text);
  try {
    const outline = outlineOf(parsed.sourceFile);
    const requests = findRequests(outline, jsxTargetsOf(parsed.sourceFile, options), script.hasHiddenUses);
    return outline.isBroken ? [...requests, ...suspected(script)] : requests;
  } finally {
    parsed.dispose();
  }
}
