// matchproof.json, and the schema that describes it.

import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { readJsonObject } from "../../src/project/files.ts";
import { readSettings, rules, settingKeys, type Settings } from "../../src/project/settings.ts";
import { defaultLevels } from "../../src/run/grade.ts";
import { forThisTest, repository, writeFolder, type Files } from "../support/project.ts";

const schema = readJsonObject(join(repository, "matchproof.schema.json"));
const fitsSchema = new Ajv({ keywords: ["allowComments", "allowTrailingCommas"] }).compile(schema);
const read = (files: Files): Settings => readSettings(forThisTest(writeFolder(files)));

const full = {
  entries: ["src/index.ts"],
  ignore: ["src/generated"],
  rules: { guard: "error", redundant: "off" },
  deliberate: ["ValidationError"],
  includeTests: true,
  baseline: "baseline.json",
};

test("settings are read from either file, in any Unicode encoding", () => {
  expect(fitsSchema(full)).toBe(true);
  expect(read({ "matchproof.json": { $schema: "x", ...full } })).toEqual(full);
  expect(read({ "package.json": { matchproof: full } })).toEqual(full);
  expect(read({ "matchproof.json": Buffer.from(`\ufeff${JSON.stringify(full)}`, "utf16le") })).toEqual(full);
  expect(read({ "matchproof.json": `\ufeff${JSON.stringify(full)}` })).toEqual(full);
});

test("matchproof.json may hold comments and final commas", () => {
  const text = '// Ours\n{ /* why */ "ignore": ["src/**/*.gen.ts", "a//b",], }';
  expect(read({ "matchproof.json": text }).ignore).toEqual(["src/**/*.gen.ts", "a//b"]);
});

test("settings in both files are refused", () => {
  expect(() => read({ "matchproof.json": {}, "package.json": { matchproof: {} } })).toThrow("keep one");
});

test.each([
  [{ entires: [] }, 'matchproof.json: unknown key "entires"; did you mean "entries"?'],
  [{ rules: { nonNull: "error" } }, 'matchproof.json: unknown rule "nonNull"; did you mean "non-null"?'],
  [{ rules: { cast: "warning" } }, 'matchproof.json: unknown level "warning"; did you mean "warn"?'],
  [{ rules: ["cast"] }, '"rules" must map rule names to levels'],
  [{ ignore: "dist" }, '"ignore" must be a list of non-empty strings'],
  [{ entries: [""] }, '"entries" must be a list of non-empty strings'],
  [{ includeTests: "yes" }, '"includeTests" must be true or false'],
  [{ baseline: 1 }, '"baseline" must be a file name'],
  [[], "must hold a JSON object"],
])("%j is refused, by the schema too", (json, cause) => {
  expect(() => read({ "matchproof.json": json })).toThrow(cause);
  expect(fitsSchema(json)).toBe(false);
});

test("the schema has every key, and every rule with its default", () => {
  const ruleSchemas = Object.fromEntries(rules.map((rule) => [rule, { default: defaultLevels[rule] }]));
  const keys = Object.fromEntries(settingKeys.map((key) => [key, {}]));
  expect(schema).toMatchObject({ properties: { ...keys, rules: { properties: ruleSchemas } } });
});
