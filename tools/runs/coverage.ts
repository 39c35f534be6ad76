// Which code has run: V8's counts, mapped back to the sources in Istanbul's format, as vitest writes them.

import { readFileSync, realpathSync } from "node:fs";
import { relative, sep } from "node:path";

/** Lines count from 1, and columns from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** An end with no column is the end of its line. */
interface Range {
  readonly start: Position;
  readonly end: { readonly line: number; readonly column: number | null };
}

interface FileCoverage {
  readonly statementMap: Readonly<Record<string, Range>>;
  readonly branchMap: Readonly<Record<string, { readonly type: string; readonly locations: readonly Range[] }>>;
  readonly s: Readonly<Record<string, number>>;
  readonly b: Readonly<Record<string, readonly number[]>>;
}

type Counted = Range & { readonly count: number };

export class Coverage {
  private readonly files = new Map<string, readonly Counted[]>();

  /** `project` is the folder in which the tests ran. */
  constructor(file: string, project: string) {
    const root = realpathSync(project);
    for (const [path, data] of Object.entries(JSON.parse(readFileSync(file, "utf8")) as Record<string, FileCoverage>))
      this.files.set(relative(root, path).replaceAll(sep, "/"), countedRanges(data));
  }

  /** Whether the tests loaded the file, which is named as a report names it. */
  has(file: string): boolean {
    return this.files.has(file);
  }

  /** How often the innermost statement or branch around the position has run. */
  count(file: string, position: Position): number {
    return this.files.get(file)?.findLast((range) => encloses(range, position))?.count ?? 0;
  }
}

/** A range comes after those that enclose it. */
function countedRanges({ statementMap, branchMap, s, b }: FileCoverage): Counted[] {
  const statements = Object.entries(statementMap).map(([id, range]) => ({ ...range, count: s[id]! }));
  const branches = Object.entries(branchMap)
    // The first arm of an `if` is given the range of the whole statement. Its arms hold statements of their own.
    .filter(([, { type }]) => type !== "if")
    .flatMap(([id, { locations }]) => locations.map((range, arm) => ({ ...range, count: b[id]![arm]! })));
  return [...statements, ...branches].sort((x, y) => compare(x.start, y.start) || compare(endOf(y), endOf(x)));
}

const endOf = ({ end }: Range): Position => ({ line: end.line, column: end.column ?? Number.MAX_SAFE_INTEGER });

const compare = (x: Position, y: Position): number => x.line - y.line || x.column - y.column;

const encloses = (range: Range, position: Position): boolean =>
  compare(range.start, position) <= 0 && compare(position, endOf(range)) < 0;
