// What the obligations ask about, and so where precision is worth its cost.

import { cached } from "../core/cached.ts";
import type { ClassInfo, Constructor, Literal } from "../core/constructors.ts";
import type { Fn, FnId, MatchClause, Program } from "../core/program.ts";
import type { Span } from "../core/source.ts";
import type { Coverage, Obligation, Subject } from "../coverage/index.ts";
import type { Precision } from "./precision.ts";
import { Scalar } from "./values.ts";

export class Focus {
  readonly obligations = new Map<Fn, Obligation[]>();
  /** The clauses of which to find out whether any value selects them. */
  readonly clauses = new Map<Fn, MatchClause[]>();
  /** The fields on the access paths that obligations test, and those of them whose literals they tell apart. */
  readonly fields = new Set<string>();
  readonly tags = new Set<string>();

  /** The literals and classes that obligations tell apart, each with a number for its union. */
  private readonly tracked = new Map<Literal | ClassInfo, number>();
  private readonly unions = new Set<readonly Constructor[]>();
  /** The literals that some test names. All others are alike to the analysis. */
  private readonly mentioned = new Map<Literal, Scalar | undefined>();
  private literals: ReadonlyMap<Literal, Span> | undefined;
  private readonly sensitive: (boolean | undefined)[];
  /** Undefined if every function is near. */
  private readonly near: ReadonlySet<FnId> | undefined;

  /** With `everyLiteral`, literals that no test names are told apart too. */
  constructor(
    private readonly program: Program,
    coverage: Coverage,
    private readonly precision: Precision,
    private readonly everyLiteral: boolean,
  ) {
    this.sensitive = program.functions.map(() => undefined);
    for (const value of [undefined, null, true, false, "", 0, 0n, NaN]) this.mention(value);
    for (const obligation of coverage.obligations) {
      cached(this.obligations, obligation.fn, () => []).push(obligation);
      for (const subject of obligation.subjects) this.watch(obligation.fn, subject);
    }
    for (const { fn, clause } of coverage.live) cached(this.clauses, fn, () => []).push(clause);
    for (const { blocks } of program.functions) {
      for (const { exit } of blocks)
        if (exit.to === "branch" && exit.test.is === "literal") this.mention(exit.test.value);
    }
    const asking = [...this.obligations.keys()];
    this.near = precision.nearCalls === Infinity ? undefined : callersOf(program, asking, precision.nearCalls);
  }

  unionOf(key: Literal | ClassInfo): number | undefined {
    return this.tracked.get(key);
  }

  isTracked(key: Literal | ClassInfo): boolean {
    return this.everyLiteral || this.tracked.has(key);
  }

  scalar(value: Literal): Scalar {
    if (!this.everyLiteral && !this.mentioned.has(value)) return Scalar.otherThanMentioned(value);
    const scalar = this.mentioned.get(value) ?? Scalar.literal(value);
    this.mentioned.set(value, scalar);
    return scalar;
  }

  asks(id: FnId): boolean {
    return this.obligations.has(this.program.functions[id]!);
  }

  /** Whether what the function handles is a few calls at most from an obligation. */
  isNear(id: FnId): boolean {
    return this.near?.has(id) ?? true;
  }

  /** Whether it pays to keep the function's calls apart: it tests or builds a tracked constructor. */
  isSensitive(id: FnId): boolean {
    return (this.sensitive[id] ??=
      this.precision.thorough || this.asks(id) || this.handlesTracked(this.program.functions[id]!));
  }

  private handlesTracked({ values, blocks }: Fn): boolean {
    return (
      values.some((each) => each.op === "literal" && typeof each.value === "string" && this.isTracked(each.value)) ||
      blocks.some(({ exit }) => {
        const test = exit.to === "branch" ? exit.test : undefined;
        if (test?.is === "instance") return this.isTracked(test.class) && this.program.classes.has(test.class);
        return test?.is === "literal" && test.value !== 0 && this.isTracked(test.value);
      })
    );
  }

  /** A place where the program builds the constructor, if it does. `anywhere` stands for what all code builds. */
  builderOf(constructor: Constructor, anywhere: Span): Span | undefined {
    if (constructor.sort === "object")
      return !constructor.class || this.program.classes.has(constructor.class) ? anywhere : undefined;
    if (constructor.sort !== "literal" || typeof constructor.value !== "string") return anywhere;
    return (this.literals ??= literalsOf(this.program)).get(constructor.value);
  }

  private mention(value: Literal): void {
    this.mentioned.set(value, undefined);
  }

  private watch({ values }: Fn, { declared, blamed, value }: Subject): void {
    const isNew = !this.unions.has(declared);
    if (isNew) for (const each of declared) if (each.sort === "literal") this.mention(each.value);
    if (!blamed) return;
    const last = values[value]!;
    for (let read = last; read.op === "load"; read = values[read.object]!) this.fields.add(read.field);
    if (last.op === "load" && declared.some((each) => each.sort === "literal" && each.value != null))
      this.tags.add(last.field);
    if (isNew) this.track(declared);
  }

  /** Constructors that one subject may have are of one union. */
  private track(declared: readonly Constructor[]): void {
    this.unions.add(declared);
    const keys = declared.flatMap((each) => {
      const key = each.sort === "literal" ? each.value : each.sort === "object" ? each.class : undefined;
      return key === undefined || key === null || typeof key === "boolean" ? [] : [key];
    });
    const union = this.tracked.get(keys.find((key) => this.tracked.has(key))) ?? this.tracked.size;
    for (const key of keys) if (!this.tracked.has(key)) this.tracked.set(key, union);
  }
}

function literalsOf({ functions }: Program): Map<Literal, Span> {
  const found = new Map<Literal, Span>();
  for (const { values, span } of functions) {
    for (const each of span.source.model ? [] : values)
      if (each.op === "literal") cached(found, each.value, () => each.span);
  }
  return found;
}

/** The functions, and those up to `depth` steps above them: by a static call, a method's name, or a closure. */
function callersOf({ functions }: Program, start: readonly Fn[], depth: number): Set<FnId> {
  const above = new Map<FnId | string, FnId[]>();
  for (const { id, values } of functions) {
    for (const each of values) {
      const below = each.op === "closure" ? each.fn : each.op === "call" ? (each.target ?? each.callee) : undefined;
      const isValue = each.op === "call" && each.target === undefined && typeof each.callee === "number";
      if (below !== undefined && !isValue) cached(above, below, () => []).push(id);
    }
  }
  const found = new Set(start.map(({ id }) => id));
  for (let step = 0, level = [...found]; step < depth; step++) {
    const next = level.flatMap((id) => {
      const method = functions[id]!.name.split(".")[1];
      return [...(above.get(id) ?? []), ...((method && above.get(method)) || [])];
    });
    level = [...new Set(next)].filter((id) => !found.has(id));
    for (const id of level) found.add(id);
  }
  return found;
}
