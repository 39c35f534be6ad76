// Reads a project's settings, from matchproof.json or from the `matchproof` key of its package.json.

import stripJsonComments from "strip-json-comments";
import { clauseRules, siteRules, type Rule } from "../core/findings.ts";
import { InputError } from "../core/input-error.ts";
import { isFile, isRecord, readJsonObject, readText, relative, resolve } from "./files.ts";
import { readManifest } from "./manifest.ts";
import { oneOf } from "./names.ts";

export const levels = ["error", "warn", "info", "off"] as const;
export type Level = (typeof levels)[number];
export type RuleLevels = Partial<Record<Rule, Level>>;

export const rules: readonly Rule[] = [...siteRules, ...clauseRules];

/** matchproof.schema.json describes these to editors. Paths and globs are relative to the project's folder. */
export interface Settings {
  readonly entries: readonly string[];
  readonly ignore: readonly string[];
  readonly rules: RuleLevels;
  readonly deliberate: readonly string[];
  readonly includeTests: boolean;
  readonly baseline: string | undefined;
}

export const settingKeys = ["$schema", "entries", "ignore", "rules", "deliberate", "includeTests", "baseline"] as const;

/** Messages name the files from `root`. */
export function readSettings(folder: string, root: string = folder): Settings {
  const file = resolve(folder, "matchproof.json");
  const [own, manifest] = [relative(root, file), relative(root, resolve(folder, "package.json"))];
  const embedded = readManifest(folder)?.settings;
  if (!isFile(file)) return parseSettings(embedded ?? {}, `${manifest}#matchproof`);
  if (embedded !== undefined) throw new InputError(`${own} and ${manifest} both hold settings; keep one`);
  return parseSettings(readJsonObject(file, stripJsonComments(readText(file), { trailingCommas: true })), own);
}

function parseSettings(json: unknown, where: string): Settings {
  if (!isRecord(json)) throw new InputError(`${where} must be an object`);
  for (const key of Object.keys(json)) oneOf(settingKeys, key, "key", where);
  const { includeTests = false, baseline } = json;
  if (typeof includeTests !== "boolean") throw new InputError(`${where}: "includeTests" must be true or false`);
  if (baseline !== undefined && !isName(baseline)) throw new InputError(`${where}: "baseline" must be a file name`);
  return {
    entries: parseNames(json.entries, "entries", where),
    ignore: parseNames(json.ignore, "ignore", where),
    rules: parseRuleLevels(json.rules ?? {}, where),
    deliberate: parseNames(json.deliberate, "deliberate", where),
    includeTests,
    baseline,
  };
}

export function parseRuleLevels(json: unknown, where?: string): RuleLevels {
  if (!isRecord(json)) throw new InputError(`${where ?? "options"}: "rules" must map rule names to levels`);
  const parsed: RuleLevels = {};
  for (const [rule, level] of Object.entries(json)) {
    parsed[oneOf(rules, rule, "rule", where)] = oneOf(levels, level, "level", where);
  }
  return parsed;
}

export function parseNames(json: unknown, key: string, where: string): string[] {
  if (json === undefined) return [];
  if (Array.isArray(json) && json.every(isName)) return json;
  throw new InputError(`${where}: "${key}" must be a list of non-empty strings`);
}

function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}
