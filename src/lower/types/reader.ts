// Reads the compiler's types as unions of alternatives.

import type { Node, VariableDeclaration } from "typescript/ast";
import { all, SignatureKind, TypeFlags, type Checker, type Type as CompilerType } from "typescript/sync";
import type { Primitive } from "../../core/constructors.ts";
import type { Alternative, Type } from "../../core/types.ts";
import type { Constant } from "../syntax.ts";
import { nominalOf, type ClassLookup, type Nominal } from "./classes.ts";
import { ownDeclaration } from "./declarations.ts";
import type { Asking, Requests } from "./requests.ts";
import type { TypeStore } from "./store.ts";

/** One step of reading: the union of some alternatives and of some types that are still to be read. */
export interface Reading {
  readonly known?: readonly Alternative[];
  readonly parts?: readonly CompilerType[];
}

/** How often a type may lead to further types (members, constraints) before it is taken as `any`. */
const MAX_UNFOLDING = 12;

const primitives: readonly (readonly [TypeFlags, Primitive])[] = [
  [TypeFlags.StringLike, "string"],
  [TypeFlags.NumberLike, "number"],
  [TypeFlags.BigIntLike, "bigint"],
  [TypeFlags.ESSymbolLike, "symbol"],
];

/** The interfaces of the standard library that any function has, although they declare no signature. */
const functions = new Set<string | undefined>(["Function", "CallableFunction", "NewableFunction"]);

const generic = TypeFlags.InstantiableNonPrimitive | TypeFlags.Index;

export class TypeReader {
  private readonly types = new Map<CompilerType, Type>();
  private readonly anything: Reading;
  private string: CompilerType | undefined;

  constructor(
    private readonly checker: Checker,
    private readonly requests: Requests,
    private readonly store: TypeStore,
    private readonly classes: ClassLookup,
    private readonly constantOf: (expression: Node) => Constant | undefined,
  ) {
    this.anything = { known: store.any.alternatives };
  }

  /** Finishes readings. They go level by level, so that each type is asked about once, and a level is one batch. */
  finish(readings: readonly Reading[], depth: number = 0): Type[] {
    const parts = new Set(readings.flatMap((reading) => reading.parts ?? []));
    const unread = [...parts].filter((part) => !this.types.has(part));
    if (unread.length > 0 && depth < MAX_UNFOLDING) {
      const steps = this.requests.each(unread, (type) => this.step(type), this.anything);
      this.finish(steps, depth + 1).forEach((type, index) => this.types.set(unread[index]!, type));
    }
    const read = (part: CompilerType): Type => this.types.get(part) ?? this.store.any;
    return readings.map((reading) => this.store.join(reading.parts?.map(read) ?? [], reading.known));
  }

  private *step(type: CompilerType): Asking<Reading> {
    const { flags } = type;
    // A function whose type says `void` may return anything.
    if (flags & (TypeFlags.AnyOrUnknown | TypeFlags.Void)) return this.anything;
    if (flags & TypeFlags.Never) return {};
    if (flags & TypeFlags.Boolean) return { known: this.store.booleans };
    if (type.isUnionType()) return { parts: yield* type.getTypes.gen() };
    if (flags & TypeFlags.Undefined) return { known: [this.store.undefined] };
    if (flags & TypeFlags.Null) return { known: [this.store.literal(null)] };
    if (type.isLiteralType()) {
      const member = flags & TypeFlags.EnumLiteral ? yield* type.getSymbol.gen() : undefined;
      return { known: [this.store.literal(type.value, member?.name)] };
    }
    const unique = flags & TypeFlags.UniqueESSymbol ? yield* this.uniqueSymbol(type) : undefined;
    if (unique) return { known: [unique] };
    if (type.isTemplateLiteralType()) return { known: [this.store.bare({ sort: "string", template: type.texts })] };
    const primitive = primitives.find(([mask]) => flags & mask);
    if (primitive) return { known: [this.store.primitive(primitive[1])] };
    if (flags & TypeFlags.NonPrimitive) return { known: [this.store.object, this.store.function] };
    if (flags & generic) return (yield* this.constraint(type)) ?? this.anything;
    if (type.isIntersectionType()) return yield* this.intersection(type, yield* type.getTypes.gen());
    // `Readonly<T>` is whatever T is, a primitive too.
    if (type.isMappedType() && (yield* type.getConstraintType.gen()).isIndexType()) return this.anything;

    const nominal = yield* nominalOf(type, this.classes);
    const subclasses = nominal.class && this.classes.closedSubclasses(nominal.class);
    if (subclasses?.length) return { parts: yield* this.checker.getTypeAtLocation.gen(subclasses) };
    return yield* this.object(type, nominal);
  }

  /** Undefined unless the program makes the symbol where it declares it. */
  private *uniqueSymbol(type: CompilerType): Asking<Alternative | undefined> {
    const symbol = yield* type.getSymbol.gen();
    const { initializer } = ((symbol && ownDeclaration(symbol)) ?? {}) as Partial<VariableDeclaration>;
    const constant = initializer && this.constantOf(initializer);
    return constant && this.store.literal(constant.value, symbol!.name);
  }

  private *constraint(type: CompilerType): Asking<Reading | undefined> {
    const constraint = yield* this.checker.getBaseConstraintOfType.gen(type);
    return constraint && constraint !== type ? { parts: [constraint] } : undefined;
  }

  private *intersection(type: CompilerType, members: readonly CompilerType[]): Asking<Reading> {
    if (members.some(({ flags }) => flags & generic)) return (yield* this.constraint(type)) ?? this.anything;
    const branded = members.find(({ flags }) => flags & TypeFlags.Primitive);
    if (branded) return { parts: [branded] };
    const [reduced, nominals] = yield* all(
      type.getReducedType.gen(),
      all(...members.map((member) => nominalOf(member, this.classes))),
    );
    if (reduced.flags & TypeFlags.Never) return {};
    return yield* this.object(type, { class: nominals.find((nominal) => nominal.class)?.class });
  }

  private *object(type: CompilerType, { class: info, library }: Nominal): Asking<Reading> {
    const { checker } = this;
    const shape = { type, library };
    if (info) return { known: [this.store.shaped({ sort: "object", class: info, exact: false }, shape)] };
    const [calls, constructs, admitsStrings] = yield* all(
      checker.getSignaturesOfType.gen(type, SignatureKind.Call),
      checker.getSignaturesOfType.gen(type, SignatureKind.Construct),
      checker.isTypeAssignableTo.gen((this.string ??= checker.getStringType()), type),
    );
    if (calls.length + constructs.length > 0 || functions.has(library)) {
      return { known: [this.store.shaped({ sort: "function" }, shape)] };
    }
    const object = this.store.shaped({ sort: "object", exact: false }, shape);
    if (!admitsStrings) return { known: [object] };
    // `Iterable<string>` and `{ length: number }` admit strings; `{}` admits every value but null and undefined.
    if (!(yield* checker.isTypeAssignableTo.gen(yield* checker.getNumberType.gen(), type))) {
      return { known: [object, this.store.primitive("string")] };
    }
    const sorts = primitives.map(([, sort]) => this.store.primitive(sort));
    return { known: [object, this.store.function, ...sorts, ...this.store.booleans] };
  }
}
