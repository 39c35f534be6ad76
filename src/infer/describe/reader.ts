// Looks into the values of a settled solution: their fields, and the constructors that they are.

import { cached } from "../../core/cached.ts";
import { type ClassInfo, type Constructor, constructorName } from "../../core/constructors.ts";
import { ANY_FIELD, CONTENT, EACH_FIELD, isHidden, KEY } from "../../core/fields.ts";
import { textOf } from "../../core/source.ts";
import type { Alternative } from "../../core/types.ts";
import { type AbstractValue, advance, type Fact } from "../solution/objects.ts";
import { fieldOfOne } from "../solution/sets.ts";
import type { Solution } from "../solution/solution.ts";

/** A field of one of these names is a tag even if no match tests it. */
const USUAL_TAGS = ["kind", "type", "tag", "_tag"];

/** The constructors that an object may be, and their union: the name of a tag field, or the base of some classes. */
export interface Tagged {
  readonly names: readonly string[];
  readonly union: string | ClassInfo;
}

export class Reader {
  private readonly tagFields = new Set(USUAL_TAGS);
  /** Types list only their required fields, so each name that the program's text marks with `?:` is tried. */
  private readonly optionalFields = new Set<string>();
  private readonly declared = new Map<Alternative, readonly string[]>();
  private readonly held = new Map<AbstractValue, Map<string, Fact[]>>();

  constructor(private readonly solution: Solution) {
    const { functions, modules } = solution.program;
    for (const module of modules)
      for (const [, name] of functions[module]!.span.source.text.matchAll(/(?<![\w$])([\w$]+)\?:/g))
        this.optionalFields.add(name!);
    for (const { blocks, values, span } of functions) {
      for (const { exit } of span.source.model ? [] : blocks) {
        const subject = exit.to === "branch" && exit.test.is === "literal" ? values[exit.subject]! : undefined;
        if (subject?.op === "load" && !isHidden(subject.field)) this.tagFields.add(subject.field);
      }
    }
  }

  /** One fact for each alternative of an outside value. The other methods take only such facts. */
  expand(facts: readonly Fact[]): Fact[] {
    const { outsides, program } = this.solution;
    return facts.flatMap((fact) => {
      const { value } = fact;
      if (value.kind !== "outside" || value.type.opaque) return [fact];
      return value.type.alternatives
        .filter(({ constructor }) => value.refinement.admits(constructor) !== false)
        .map((each) => advance(fact, outsides.of(program.types.union([each]), value.source, value.refinement)));
    });
  }

  /** Undefined for an outside value that may be anything. */
  constructors({ value, origin }: Fact, field = ""): Constructor[] | undefined {
    if (value.kind === "object") return [value.sort];
    if (value.kind === "outside") {
      const all = value.type.alternatives.map(({ constructor }) => constructor);
      const possible = all.filter((each) => value.refinement.admits(each) !== false);
      return value.type.opaque && possible.some(({ sort }) => sort === "object") ? undefined : possible;
    }
    const name = memberName(textOf(origin.span), field);
    return value.constructors().map((each) => (each.sort === "literal" && name ? { ...each, name } : each));
  }

  read(fact: Fact, field: string): Fact[] {
    return cached(
      cached(this.held, fact.value, () => new Map<string, Fact[]>()),
      field,
      () => {
        const set = fieldOfOne(this.solution, fact, field);
        this.solution.settle();
        return this.expand(set.facts);
      },
    );
  }

  /** The class of an object, if it has one, and whether that is one of the platform's. */
  classOf(fact: Fact): { info: ClassInfo; builtIn: boolean } | undefined {
    const [sort] = this.constructors(fact) ?? [];
    const info = sort?.sort === "object" ? sort.class : undefined;
    return info && { info, builtIn: this.solution.program.builtinClass(info.name) === info };
  }

  /** The fields that hold an object's data. */
  fields(fact: Fact): readonly string[] {
    if (this.constructors(fact)?.[0]?.sort !== "object") return [];
    const own = this.classOf(fact);
    if (own?.builtIn)
      return own.info.name === "Array" ? [ANY_FIELD] : own.info.name === "Map" ? [KEY, CONTENT] : [CONTENT];
    return [...new Set(this.keys(fact.value, new Set()))].filter((field) => field === ANY_FIELD || !isHidden(field));
  }

  tagged(fact: Fact): Tagged | undefined {
    const own = this.classOf(fact);
    if (own) return own.builtIn ? undefined : { names: [own.info.name], union: baseOf(own.info) };
    const fields = this.fields(fact);
    for (const field of this.tagFields) {
      if (!fields.includes(field)) continue;
      const tags = this.read(fact, field).flatMap((tag) => this.constructors(tag, field) ?? [undefined]);
      if (tags.length > 0 && tags.every(isTag)) return { names: tags.map(constructorName), union: field };
    }
    return undefined;
  }

  private declaredFields(alternative: Alternative): readonly string[] {
    const { types } = this.solution.program;
    return cached(this.declared, alternative, () => [
      ...types.requiredFields(alternative),
      ...[...this.optionalFields].filter((field) => !types.fields(types.union([alternative]), field)[0]!.opaque),
    ]);
  }

  /** Those that an object is built with, those that it has from a spread, and those that are written later. */
  private keys(value: AbstractValue, seen: Set<AbstractValue>): readonly string[] {
    if (value.kind === "scalar" || seen.has(value)) return [];
    seen.add(value);
    if (value.kind === "outside") return value.type.alternatives.flatMap((each) => this.declaredFields(each));
    const { allocation, operands, members = [], writes = [] } = value.base;
    const built = allocation.entries.map(({ field, part }) => ({
      field,
      from: typeof part === "number" ? operands[part] : undefined,
    }));
    return [
      ...[...built, ...writes].flatMap(({ field, from }) =>
        field === EACH_FIELD ? (from?.facts.flatMap((each) => this.keys(each.value, seen)) ?? []) : [field],
      ),
      ...[...members].flatMap((member) => this.keys(member, seen)),
    ];
  }
}

const isTag = (each: Constructor | undefined): each is Constructor =>
  each?.sort === "literal" && (typeof each.value === "string" || typeof each.value === "number");

const baseOf = (info: ClassInfo): ClassInfo => (typeof info.parent === "object" ? baseOf(info.parent) : info);

/**
 * A literal of the program has lost the name of its enum member, but its origin still spells that: either alone, or
 * after `field` in an object literal.
 */
function memberName(origin: string, field: string): string | undefined {
  const spelt = origin.matchAll(/(?:^|([\w$]+)\s*[:=]\s*)(?:[\w$]+\.)*[A-Z][\w$]*\.([\w$]+)\s*(?=$|[,}])/g);
  return [...spelt].find(([, key = field]) => key === field)?.[2];
}
