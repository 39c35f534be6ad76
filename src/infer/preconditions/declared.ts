// What declared types say of an access path. They are trusted for values from outside, and for widened ones.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, CELL, isHidden } from "../../core/fields.ts";
import type { Fn, Instruction, Value } from "../../core/program.ts";
import type { Type, TypeRef, Types } from "../../core/types.ts";
import { Refinement } from "../../solve/refinement.ts";
import { captureField, globalField } from "../flow/facts.ts";
import { canonical } from "../schemes/tests.ts";
import { isDeepAlone } from "./queries/decision.ts";
import { CALLEE, fieldsOf, GLOBALS, IDENTITY, isAnswer, isDeep, type Path, type Root } from "./queries/paths.ts";
import { alike, type Query } from "./queries/query.ts";

/** How many types are looked at for a deep step. Beyond that it may be anything. */
const MAX_DEEP_TYPES = 256;

/**
 * How a field is declared, from the best guarded to the least: read-only, with one literal in each alternative, as other
 * data of the program's own types, or by a library.
 */
export const STANDINGS = ["readonly", "tag", "data", "foreign"] as const;
export type Standing = (typeof STANDINGS)[number];

export class DeclaredTypes {
  private readonly standings = new Map<Type, Map<string, Standing | undefined>>();
  private readonly known = new Map<Fn, Map<Path, Type | undefined>>();
  private readonly refinements = new Map<Type, Refinement>();
  private readonly deep = new Map<Type, Map<string, Type>>();
  private readonly declarations = new Map<Fn, Map<Value, TypeRef>>();

  constructor(private readonly types: Types) {}

  /**
   * The type of a path whose first `depth` steps lead to the type `root`, among the alternatives that the query's tests leave. A field
   * that one of those does not declare may hold anything.
   */
  narrowed(root: Type, path: Path, query: Query, depth = 0): Type {
    const { types } = this;
    const tests = new Map(
      query.clauses.flatMap(([atom, second]) =>
        atom!.is === "member" && !second && !isDeepAlone(atom!.path, query.focus)
          ? [[atom!.path, atom!.refinement] as const]
          : [],
      ),
    );
    if (query.focus) tests.set(query.focus, query.wanted);
    const visit = (at: Path): Type => {
      const whole = at.depth > depth ? this.step(visit(at.owner!), at.step, path.steps.some(isDeep)) : root;
      if (whole.opaque) return whole;
      let { alternatives } = whole;
      for (const [tested, refinement] of tests) {
        const isField = tested.owner === at && !isHidden(tested.step);
        if (tested !== at && !isField) continue;
        const held = isField ? types.fields(types.union(alternatives), tested.step) : undefined;
        const owners = held ? types.union(alternatives).alternatives : alternatives;
        alternatives = owners.filter((each, index) =>
          held ? this.refinementOf(held[index]!).overlaps(refinement) : refinement.admits(each.constructor) !== false,
        );
      }
      return types.union(alternatives);
    };
    return visit(path);
  }

  /** The type that the function's own annotations give the path; undefined if they give none. */
  of(fn: Fn, path: Path): Type | undefined {
    return cached(
      cached(this.known, fn, () => new Map<Path, Type | undefined>()),
      path,
      () => this.typeOf(fn, path),
    );
  }

  private typeOf(fn: Fn, path: Path): Type | undefined {
    const variable = variableOf(fn, path);
    const owner = path.owner && !variable ? this.of(fn, path.owner) : undefined;
    const type = variable
      ? this.ofRef(variable.type)
      : path.owner
        ? owner && this.step(owner, path.step, true)
        : this.ofRoot(fn, path.root);
    return type?.opaque || type?.alternatives.length === 0 ? undefined : type;
  }

  /** Whether the query's tests leave an alternative of the path's type that declares one of the fields, with such values. */
  mayHaveAny(fn: Fn, path: Path, query: Query, fields: readonly string[], wanted: Refinement): boolean {
    const root = this.ofRoot(fn, path.root);
    const type = root && this.narrowed(root, path, query);
    if (type === undefined || type.opaque) return true;
    return fields.some((field) =>
      this.types
        .fields(type, field === ANY_INDEX ? ANY_FIELD : field)
        .some((held) => !held.opaque && this.refinementOf(held).overlaps(wanted)),
    );
  }

  /** How the type of the path's owner declares its last field; undefined if the function gives the owner no type. */
  standingOf(fn: Fn, path: Path, field: string): Standing | undefined {
    const { types } = this;
    const owner = this.of(fn, isDeep(path.step) ? path : path.owner!);
    if (owner === undefined) return undefined;
    return cached(
      cached(this.standings, owner, () => new Map<string, Standing | undefined>()),
      field,
      () => {
        const held = types.fields(owner, field);
        const each = owner.alternatives.flatMap((alternative, index): Standing[] => {
          if (alternative.constructor.sort !== "object" || held[index]!.opaque) return [];
          const mutability = types.mutability(alternative, field);
          return [
            mutability === "readonly"
              ? "readonly"
              : isOneLiteral(held[index]!)
                ? "tag"
                : mutability
                  ? "data"
                  : "foreign",
          ];
        });
        return STANDINGS.findLast((standing) => each.includes(standing));
      },
    );
  }

  /** Whether the path's last field has one literal in each alternative of its owner that declares it. */
  isTag(fn: Fn, { owner, step }: Path): boolean {
    const type = isHidden(step) ? undefined : this.of(fn, owner!);
    const held = type
      ? this.types.fields(type, step).filter(({ opaque, alternatives }) => !opaque && alternatives.length > 0)
      : [];
    return held.length > 0 && held.every(isOneLiteral);
  }

  /** The least refinement that has all values of the type. */
  refinementOf(type: Type): Refinement {
    return cached(this.refinements, type, () => {
      if (type.opaque) return Refinement.top;
      const parts = type.alternatives.map(({ constructor }) => Refinement.covering(constructor));
      return alike(Refinement.union(parts));
    });
  }

  /** Only a cast makes a value of the type `never`, so that says nothing of what it is. */
  ofRef(ref: TypeRef | undefined): Type {
    const type = ref === undefined ? undefined : this.types.of(ref);
    return type?.alternatives.length ? type : this.types.any;
  }

  private ofRoot(fn: Fn, root: Root): Type | undefined {
    const instruction = fn.values[root];
    if (instruction === undefined) return undefined;
    const annotation = cached(this.declarations, fn, annotationsOf).get(root);
    // The type of a literal says what it is built with, and not what it may come to hold.
    if (instruction.op === "object" || instruction.op === "array") return this.ofRef(annotation);
    if (instruction.op !== "load") return this.ofRef(instruction.type ?? annotation);
    const owner = this.ofRoot(fn, instruction.object);
    const own =
      owner && !owner.opaque && instruction.key === undefined ? this.step(owner, instruction.field, true) : undefined;
    return own && !own.opaque ? own : this.ofRef(annotation);
  }

  /** With `declaredOnly`, the alternatives that lack the field have no say, unless all do. */
  private step(owner: Type, step: string, declaredOnly: boolean): Type {
    const { types } = this;
    if (isDeep(step))
      return cached(
        cached(this.deep, owner, () => new Map<string, Type>()),
        step,
        () => this.below(owner, fieldsOf(step)),
      );
    if (owner.opaque || step === IDENTITY || step === CELL || isAnswer(step)) return types.any;
    const each = types.fields(owner, step === ANY_INDEX ? ANY_FIELD : step);
    const declared = each.filter(({ opaque }) => !opaque).flatMap(({ alternatives }) => alternatives);
    const isOpen = each.some(({ opaque }) => opaque) && (!declaredOnly || declared.length === 0);
    return isOpen ? types.any : types.union(declared);
  }

  private below(start: Type, fields: readonly string[]): Type {
    const { types } = this;
    const found = new Set([start]);
    for (const type of found) {
      if (type.opaque || found.size > MAX_DEEP_TYPES) return types.any;
      for (const field of fields) {
        const each = field === CELL ? [] : types.fields(type, field === ANY_INDEX ? ANY_FIELD : field);
        for (const held of each) if (!held.opaque && held.alternatives.length > 0) found.add(held);
      }
    }
    return types.union([...found].flatMap(({ alternatives }) => alternatives));
  }
}

const isOneLiteral = ({ alternatives }: Type): boolean =>
  alternatives.length === 1 && alternatives[0]!.constructor.sort === "literal";

/** The instruction by which the function reads the captured or the module's variable that the path is. */
export function variableOf(fn: Fn, { root, depth, step }: Path): Instruction | undefined {
  if (depth !== 1 || (root !== CALLEE && root !== GLOBALS)) return undefined;
  return cached(variables, fn, () => {
    const fieldOf = (each: Instruction): string[] =>
      each.op === "capture"
        ? [captureField(fn.id, each.index)]
        : each.op === "global"
          ? [globalField(each.global)]
          : [];
    return new Map(fn.values.flatMap((each) => fieldOf(each).map((field) => [field, each] as const)));
  }).get(step);
}

const variables = new WeakMap<Fn, ReadonlyMap<string, Instruction>>();

/** The first type under which each value is seen. */
function annotationsOf(fn: Fn): Map<Value, TypeRef> {
  const annotations = new Map<Value, TypeRef>();
  for (const [value, each] of fn.values.entries())
    if (each.op === "declared" && !annotations.has(canonical(fn, value)))
      annotations.set(canonical(fn, value), each.type!);
  return annotations;
}
