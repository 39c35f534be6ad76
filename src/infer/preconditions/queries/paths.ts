// Access paths: a value of a function, and the fields that are read from it, one from the other.

import { cached } from "../../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, ANY_INHERITED, CONTENT, ITERATED, KEY, RESULT, SENT } from "../../../core/fields.ts";
import type { Value } from "../../../core/program.ts";

/** A value of the function, or one of the three below. */
export type Root = Value;

/** The object whose fields are the variables of the modules. */
export const GLOBALS: Root = -1;
/** The function value that is being called, whose fields are what it has captured. */
export const CALLEE: Root = -2;
/** What the function returns. */
export const RESULT_ROOT: Root = -3;

/** Which function a function value is: the literal of its id. */
export const IDENTITY = "$$identity";

const ANSWER = "$$answer ";
const DEEP = "$$deep ";

/** What a library's type predicate says of the value. */
export const answerStep = (predicate: string): string => ANSWER + predicate;
export const isAnswer = (step: string): boolean => step.startsWith(ANSWER);

/** The value itself, or any that lies below it by way of these fields. */
export const deepStep = (fields: Iterable<string>): string => DEEP + JSON.stringify([...new Set(fields)].sort());
export const isDeep = (step: string): boolean => step.startsWith(DEEP);

const deepFields = new Map<string, readonly string[]>();

/** The fields that a step may read. */
export function fieldsOf(step: string): readonly string[] {
  return isDeep(step) ? cached(deepFields, step, () => JSON.parse(step.slice(DEEP.length)) as string[]) : [step];
}

const COLLECTED: ReadonlySet<string> = new Set([
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  ITERATED,
  CONTENT,
  KEY,
  RESULT,
  SENT,
]);

/** Whether the step leads to some one of many values. Two reads by it need not agree, and a write replaces none. */
export const isExistential = (step: string): boolean => COLLECTED.has(step) || isDeep(step);

/** Equal paths of one table are one object. */
export class Path {
  readonly depth: number;
  /** The path up to its last existential step. */
  readonly choice: Path | undefined;
  /** Itself and the paths that it goes through, shortest first, without the root. */
  readonly prefixes: readonly Path[];
  readonly steps: readonly string[];
  private children: Map<string, Path> | undefined = undefined;

  constructor(
    private readonly table: { count: number },
    readonly root: Root,
    readonly owner: Path | undefined,
    readonly step: string,
    readonly id: number = table.count++,
  ) {
    this.depth = owner ? owner.depth + 1 : 0;
    this.prefixes = owner ? [...owner.prefixes, this] : [];
    this.steps = owner ? [...owner.steps, step] : [];
    this.choice = isExistential(step) ? this : owner?.choice;
  }

  to(step: string): Path {
    return cached((this.children ??= new Map<string, Path>()), step, () => new Path(this.table, this.root, this, step));
  }

  along(steps: readonly string[]): Path {
    return steps.reduce<Path>((path, step) => path.to(step), this);
  }

  /** Whether it is `prefix`, or goes through that. */
  extends(prefix: Path): boolean {
    return prefix.depth === 0 ? this.root === prefix.root : this.prefixes[prefix.depth - 1] === prefix;
  }

  /** The steps from `prefix` on; undefined if it does not go through that. */
  after(prefix: Path): string[] | undefined {
    return this.extends(prefix) ? this.steps.slice(prefix.depth) : undefined;
  }
}

export class Paths {
  count = 0;
  private readonly roots = new Map<Root, Path>();

  of(root: Root): Path {
    return cached(this.roots, root, () => new Path(this, root, undefined, ""));
  }
}
