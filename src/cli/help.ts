// What `--help` says besides the options.

import { levels, rules, type Level } from "../project/settings.ts";
import { ruleHelp } from "../report/rule-help.ts";
import { defaultLevels } from "../run/grade.ts";

const effects: Readonly<Record<Level, string>> = {
  error: "printed, and fails the run",
  warn: "printed",
  info: "counted, and listed by --verbose",
  off: "not checked",
};

const examples = [
  ["matchproof", "check the current folder"],
  ["matchproof src/parser --verbose", "list every site of one part"],
  ["matchproof --rule cast=error", "fail on a cast that may be wrong"],
  ["matchproof --since main", "fail only on what is worse than on main"],
  ["matchproof types src/nnf.ts#nnf", "show what one function requires"],
];

export function guide(): string {
  return [
    table(
      "Rules, with their default levels and the code that they report:",
      rules.map((rule) => [rule, defaultLevels[rule], ruleHelp[rule].example]),
    ),
    table(
      "Levels, for --rule NAME=LEVEL:",
      levels.map((level) => [level, effects[level]]),
    ),
    table("Examples:", examples),
  ].join("");
}

function table(title: string, rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join("  ")}`.trimEnd());
  return `\n${title}\n${lines.join("\n")}\n`;
}
