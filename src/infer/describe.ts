// A function's refinement, for a person to read: what it requires of its arguments, and what it then returns.

import { cached } from "../core/cached.ts";
import { type Constructor, constructorName } from "../core/constructors.ts";
import { ANY_FIELD, AWAITED, isHidden, LENGTH } from "../core/fields.ts";
import type { Fn, Program } from "../core/program.ts";
import { locate } from "../core/source.ts";
import type { Alternative, Type } from "../core/types.ts";
import type { Coverage } from "../coverage/index.ts";
import { prepare } from "./index.ts";
import { advance, type Fact, type ValueSet } from "./objects.ts";
import { fieldOf, fieldOfOne, newSet } from "./sets.ts";
import type { Solution } from "./solution.ts";
import type { Source } from "./values.ts";
import { violations } from "./verdicts.ts";

/** The most values that are followed down from a result. */
const MAX_VALUES = 2000;

export function describe(program: Program, coverage: Coverage, fn: Fn): string {
  const { solution, summaries } = prepare(program, coverage, true);
  // Each argument, and all that is below it, is a source of its own, which tells whose fault a violation is.
  const sources = fn.parameters.map(({ name }): Source & { below: Source } => ({
    name,
    below: { name: `below ${name}` },
  }));
  const context = solution.contexts.named(fn.id, "described");
  const { inputs, scheme } = solution.contexts.body(fn.id);
  solution.calls.supplyFromOutside(fn, context, (index) => sources[index] ?? { name: "arguments" });
  fn.values.forEach((each) => {
    const input =
      each.op === "this" ? 0 : each.op === "capture" ? scheme.inputs - inputs.captures + each.index : undefined;
    if (input !== undefined)
      solution.fromOutside(each.type, { name: "its surroundings" }, { span: fn.span, note: "" }, context[input]!);
  });
  solution.settle();

  const refused = new Map<Source, Set<string>>();
  const failures = new Set<string>();
  for (const [{ failure }, { culprits }] of violations(solution, summaries.componentOf)) {
    for (const { fact, name } of culprits) {
      const source = fact.value.kind === "outside" ? fact.value.source : undefined;
      if (source === undefined || !sources.some((each) => each === source || each.below === source)) continue;
      cached(refused, source, () => new Set()).add(name);
      const { file, line } = locate(failure.span);
      failures.add(`${file}:${line}`);
    }
  }

  const reader = new Reader(solution);
  const lines = sources.map((source, index) => {
    const { type } = fn.values[fn.parameters[index]!.value]!;
    const all = type === undefined ? [] : reader.namesOf(program.types.of(type));
    const [root, below] = [source, source.below].map((each) => [...(refused.get(each) ?? [])]) as [string[], string[]];
    return `  requires  ${source.name}: ${requirement(all, root, below)}`;
  });
  const { file, line } = locate(fn.span);
  const fails = failures.size > 0 ? [`  or fails  at ${[...failures].join(", ")}`] : [];
  return [
    `${fn.name}  ${file}:${line}`,
    ...lines,
    ...fails,
    `  returns   ${reader.result(context[scheme.inputs]!)}`,
    "",
  ].join("\n");
}

function requirement(all: readonly string[], root: readonly string[], below: readonly string[]): string {
  const allowing = (refused: readonly string[]): string => {
    const kept = all.filter((name) => !refused.includes(name));
    if (refused.length === 1 && refused[0] === "[]") return "a non-empty array";
    return kept.length > 0 && refused.every((name) => all.includes(name))
      ? `only ${list(kept)}`
      : `no ${list(refused, "or")}`;
  };
  if (below.length === 0) return root.length === 0 ? "nothing" : allowing(root);
  if (root.length === 0) return `${allowing(below)} below the root`;
  return allowing(root) === allowing(below)
    ? `${allowing(root)}, at every depth`
    : `${allowing(root)} at the root; ${allowing(below)} below it`;
}

function list(names: readonly string[], last = "and"): string {
  const sorted = names.toSorted();
  return sorted.length < 2 ? sorted.join("") : `${sorted.slice(0, -1).join(", ")} ${last} ${sorted.at(-1)}`;
}

/** Names values by their constructors. The tag of an object is its first literal field that some match tests. */
class Reader {
  private readonly discriminants = new Set<string>();

  constructor(private readonly solution: Solution) {
    for (const { blocks, values } of solution.program.functions) {
      for (const { exit } of blocks) {
        const subject =
          exit.to === "branch" && (exit.test.is === "literal" || exit.test.is === "truthy")
            ? values[exit.subject]!
            : undefined;
        if (subject?.op === "load" && !subject.span.source.model) this.discriminants.add(subject.field);
      }
    }
  }

  namesOf(type: Type): string[] {
    return type.opaque
      ? ["anything"]
      : [...new Set(type.alternatives.map((each) => this.tagOf(each) ?? plainName(each.constructor)))];
  }

  result(set: ValueSet): string {
    const { solution } = this;
    const awaited = fieldOf(solution, set, AWAITED);
    solution.settle();
    const roots = this.expand(awaited.facts);
    const root = new Set(roots.flatMap((fact) => this.names(fact)));
    if (root.size === 0) return "never";
    const below = new Set<string>();
    const seen = new Map(roots.map((fact) => [fact.value, fact]));
    for (const fact of seen.values()) {
      for (const child of seen.size > MAX_VALUES ? [] : this.children(fact)) {
        if (this.isTagged(child)) for (const name of this.names(child)) below.add(name);
        if (!seen.has(child.value)) seen.set(child.value, child);
      }
    }
    const [top, rest] = [list([...root]), list([...below])];
    const only = roots.some((fact) => this.isTagged(fact)) ? "only " : "";
    if (below.size === 0) return only + list([...root], only ? "and" : "or");
    return top === rest ? `only ${top}, at every depth` : `${only}${top} at the root; only ${rest} below it`;
  }

  /** One fact for each alternative of an outside value. */
  private expand(facts: readonly Fact[]): Fact[] {
    const { outsides, program } = this.solution;
    return facts.flatMap((fact) => {
      const { value } = fact;
      if (value.kind !== "outside" || value.type.opaque) return [fact];
      const possible = value.type.alternatives.filter(
        ({ constructor }) => value.refinement.admits(constructor) !== false,
      );
      return possible.map((each) =>
        advance(fact, outsides.of(program.types.union([each]), value.source, value.refinement)),
      );
    });
  }

  private children(fact: Fact): Fact[] {
    const { solution } = this;
    const { value } = fact;
    const alternative = value.kind === "outside" && !value.type.opaque ? value.type.alternatives[0]! : undefined;
    const sort = value.kind === "object" ? value.sort : alternative?.constructor;
    if (sort?.sort !== "object") return [];
    const fields =
      alternative && sort.class?.name !== "Array" ? solution.program.types.requiredFields(alternative) : [ANY_FIELD];
    const held = newSet();
    for (const field of fields) solution.load(fact, field, held);
    solution.settle();
    return this.expand(held.facts);
  }

  private isTagged({ value }: Fact): boolean {
    if (value.kind === "object")
      return (
        this.tagField(value.allocation.entries.map(({ field }) => field)) !== undefined ||
        (value.class !== undefined && !value.allocation.model)
      );
    return value.kind === "outside" && !value.type.opaque && this.tagOf(value.type.alternatives[0]!) !== undefined;
  }

  private names(fact: Fact): string[] {
    const { value } = fact;
    if (value.kind === "scalar") return value.constructors().map(plainName);
    if (value.kind === "outside") return this.namesOf(value.type);
    const isArray = value.allocation.model === "Array";
    const field = isArray ? LENGTH : this.tagField(value.allocation.entries.map((entry) => entry.field));
    if (field === undefined) return [plainName(value.sort)];
    const held = fieldOfOne(this.solution, fact, field);
    this.solution.settle();
    const names = this.expand(held.facts).flatMap((tag) => this.names(tag));
    return isArray
      ? [names.some((name) => name === "0" || name === "number") ? "an array" : "a non-empty array"]
      : names;
  }

  private tagField(fields: readonly string[]): string | undefined {
    return fields.find((field) => !isHidden(field) && field !== LENGTH && this.discriminants.has(field));
  }

  private tagOf(alternative: Alternative): string | undefined {
    const { types } = this.solution.program;
    if (alternative.constructor.sort !== "object" || alternative.constructor.class) return undefined;
    for (const field of types.requiredFields(alternative).filter((each) => this.discriminants.has(each))) {
      const [only, other] = types.fields(types.union([alternative]), field)[0]!.alternatives;
      if (only?.constructor.sort === "literal" && other === undefined) return constructorName(only.constructor);
    }
    return undefined;
  }
}

const plainName = (constructor: Constructor): string =>
  constructor.sort === "object" && constructor.class?.name === "Array" ? "an array" : constructorName(constructor);
