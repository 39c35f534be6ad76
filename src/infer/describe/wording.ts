// The words for constructors, lists and access paths.

import { type Constructor, constructorName, type Literal } from "../../core/constructors.ts";
import { AWAITED, CELL, isHidden, isIndex, KEY, LENGTH } from "../../core/fields.ts";
import type { Fn } from "../../core/program.ts";
import { locate, type Span, textOf } from "../../core/source.ts";
import type { Obligation } from "../../coverage/index.ts";
import { variableOf } from "../preconditions/declared.ts";
import { isDeep, isExistential, type Path } from "../preconditions/queries/paths.ts";

export function lineOf(span: Span): string {
  const { file, line } = locate(span);
  return `${file}:${line}`;
}

/** "A, B and C", in the order of the alphabet. */
export function listOf(names: Iterable<string>, last: "and" | "or"): string {
  const all = [...new Set(names)].sort();
  return all.length < 2 ? all.join() : `${all.slice(0, -1).join(", ")} ${last} ${all.at(-1)}`;
}

/** A literal has the name of an enum's member only in a declared type, so those that are met are kept. */
export class Vocabulary {
  private readonly names = new Map<Literal, string>();
  /** The fields that some site matches on. */
  readonly tags = new Set<string>();

  constructor(obligations: readonly Obligation[]) {
    for (const { fn, subjects } of obligations) {
      for (const { value, declared } of subjects) {
        const read = fn.values[value]!;
        if (read.op === "load" && !isHidden(read.field) && read.field !== LENGTH) this.tags.add(read.field);
        this.learn(declared);
      }
    }
  }

  learn(constructors: readonly Constructor[]): void {
    for (const each of constructors)
      if (each.sort === "literal" && each.name !== undefined) this.names.set(each.value, each.name);
  }

  nameOf(constructor: Constructor): string {
    const known =
      constructor.sort === "literal" && constructor.name === undefined ? this.names.get(constructor.value) : undefined;
    return known ?? constructorName(constructor);
  }
}

/** The steps of a path as TypeScript would spell them after `root`. `**` is any depth, and `[]` any element. */
export function spell(root: string, steps: readonly string[]): string {
  return steps.reduce((text, step) => {
    if (step === AWAITED) return `(await ${text})`;
    if (step === CELL) return text;
    if (isDeep(step)) return `${text}.**`;
    if (step === KEY) return `${text}.keys()[]`;
    return isExistential(step) ? `${text}[]` : isIndex(step) ? `${text}[${step}]` : `${text}.${step}`;
  }, root);
}

/** The name of the input that the path starts from, and the steps after that. */
export function inputOfPath(fn: Fn, path: Path): [name: string, steps: readonly string[]] {
  const variable = path.depth > 0 ? variableOf(fn, path.prefixes[0]!) : undefined;
  if (variable) return [textOf(variable.span), path.steps.slice(1)];
  const index = fn.parameters.findIndex(({ value }) => value === path.root);
  const name = fn.parameters[index]?.name;
  return [name === undefined ? "this" : /\s/.test(name) ? `arguments[${index}]` : name, path.steps];
}
