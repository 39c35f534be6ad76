// Finds and reads tsconfig files, each once, and stands in for one where a folder has none.

import type { API, CompilerOptions, Diagnostic, ParsedCommandLine } from "typescript/sync";
import { InputError } from "../core/input-error.ts";
import { ancestors, isCode, isFile, isFolder, parent, readText, resolve } from "./files.ts";
import { isTrial } from "./tests.ts";

export interface Tsconfig {
  readonly folder: string;
  readonly files: readonly string[];
  readonly options: CompilerOptions;
  /** The tsconfig files of the projects that this one refers to. */
  readonly references: readonly string[];
}

/** An option that this compiler does not know, and a config without inputs: neither stands in the way of a check. */
const harmlessErrors: ReadonlySet<number> = new Set([5023, 5025, 18002, 18003]);
const badOptionValue = 6046;
/** Values that TypeScript 5 took, and that `modernise` has a replacement for. */
const retiredValue = /"(?:es3|none|classic|amd|umd|system)"/i;

const buildFolders = ["dist", "build", "out", "coverage"];
/** Such as vitest.config.ts, which a project in JavaScript may have too. */
const toolConfig = /\.(?:config|setup|workspace)\.\w+$/;

export function tsconfigIn(folder: string): string | undefined {
  return ["tsconfig.json", "jsconfig.json"].map((name) => resolve(folder, name)).find(isFile);
}

/** The tsconfig in or above `folder`, within the same package. */
export function nearestTsconfig(folder: string): string | undefined {
  for (const above of ancestors(folder)) {
    const found = tsconfigIn(above);
    if (found || isFile(resolve(above, "package.json"))) return found;
  }
  return undefined;
}

export class Tsconfigs {
  readonly #api: API;
  readonly #read = new Map<string, Tsconfig>();

  constructor(api: API) {
    this.#api = api;
  }

  read(file: string): Tsconfig {
    let config = this.#read.get(file);
    if (!config) {
      const parsed = this.#api.parseConfigFile(file);
      // The parser recovers from a syntax error in this file without a word; only the reader reports it.
      const fault = this.#api.readConfigFile(file).error ?? parsed.errors.find(isFatal);
      if (fault) throw new InputError(describe(fault, file));
      config = toTsconfig(parent(file), parsed);
      const missing = config.references.find((reference) => !isFile(reference));
      if (missing) throw new InputError(`${file} refers to the project ${missing}, which does not exist`);
      this.#read.set(file, config);
    }
    return config;
  }

  /** The config in `file`, then all that it refers to, directly or not. */
  withReferences(file: string): Tsconfig[] {
    const found = new Set([this.read(file)]);
    for (const config of found) for (const reference of config.references) found.add(this.read(reference));
    return [...found];
  }

  /** The TypeScript below `folder`, and its JavaScript unless it is written in TypeScript, under lenient options. */
  infer(folder: string, except: readonly string[]): Tsconfig {
    const exclude = [...buildFolders, ...except];
    const list = (allowJs: boolean): Tsconfig => {
      const json = { compilerOptions: { allowJs }, exclude };
      return toTsconfig(folder, this.#api.parseJsonConfigFileContent(json, { configDirectory: folder }));
    };
    const typescript = list(false);
    const isOwnCode = (file: string): boolean => isCode(file) && !toolConfig.test(file) && !isTrial(folder, file);
    return this.standalone(folder, typescript.files.some(isOwnCode) ? typescript.files : list(true).files);
  }

  /** Just `files`, under lenient options. */
  standalone(folder: string, files: readonly string[]): Tsconfig {
    const json = { compilerOptions: { allowJs: true, module: "preserve", jsx: "preserve" }, files: [] };
    const { options } = this.#api.parseJsonConfigFileContent(json, {
      configFileName: resolve(folder, "tsconfig.json"),
    });
    return { folder, files, options, references: [] };
  }
}

function toTsconfig(folder: string, parsed: ParsedCommandLine): Tsconfig {
  const references = (parsed.projectReferences ?? []).map(({ path }) =>
    isFolder(path) ? resolve(path, "tsconfig.json") : path,
  );
  return { folder, files: parsed.fileNames, options: parsed.options, references };
}

function isFatal({ code, fileName, pos, end }: Diagnostic): boolean {
  if (code === badOptionValue && fileName) return !retiredValue.test(readText(fileName).slice(pos, end));
  return !harmlessErrors.has(code);
}

function describe({ fileName, startPosition: at, text }: Diagnostic, file: string): string {
  return `${fileName ?? file}${at ? `:${at.line + 1}:${at.character + 1}` : ""}: ${text}`;
}
