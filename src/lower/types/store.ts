// Interning of types and alternatives, so that equal ones are one object.

import type { Type as CompilerType } from "typescript/sync";
import { constructorKey, type Constructor, type Literal, type Primitive } from "../../core/constructors.ts";
import type { Alternative, Type } from "../../core/types.ts";

/** Where the fields of an object or function come from. */
export type Shape =
  /** `library` is the name of the type, if it is an interface of the standard library. */
  | { readonly type: CompilerType; readonly library?: string }
  /** A tuple that no syntax spells: an entry of a Map. */
  | { readonly elements: readonly Type[] };

export class TypeStore {
  private count = 0;
  private readonly shapes = new Map<Alternative, Shape>();
  private readonly alternatives = new Map<string, Alternative>();
  private readonly unions = new Map<string, Type>();

  readonly undefined: Alternative = this.literal(undefined);
  readonly absent: Alternative = this.bare({ sort: "absent" });
  readonly function: Alternative = this.bare({ sort: "function" });
  readonly object: Alternative = this.bare({ sort: "object", exact: false });
  /** A length other than 0. */
  readonly positive: Alternative = this.bare({ sort: "number", except: [0, NaN] });
  readonly booleans: readonly Alternative[] = [this.literal(false), this.literal(true)];

  readonly any: Type = this.opaque([]);
  /** What a read gives of a field that nothing is known of. */
  readonly anyOrAbsent: Type = this.opaque([this.absent]);
  readonly never: Type = this.union([]);

  literal(value: Literal, name?: string): Alternative {
    return this.bare(name === undefined ? { sort: "literal", value } : { sort: "literal", value, name });
  }

  primitive(sort: Primitive): Alternative {
    return this.bare({ sort });
  }

  /** The alternative that says no more than its constructor does. */
  bare(constructor: Constructor): Alternative {
    return this.intern(constructorKey(constructor), constructor);
  }

  shaped(constructor: Constructor, shape: Shape): Alternative {
    const key = "type" in shape ? `type ${shape.type.id}` : `tuple ${shape.elements.map(({ id }) => id).join()}`;
    const alternative = this.intern(key, constructor);
    this.shapes.set(alternative, shape);
    return alternative;
  }

  shapeOf(alternative: Alternative): Shape | undefined {
    return this.shapes.get(alternative);
  }

  /** The alternatives keep the order in which this union was first given, which is the order that reports use. */
  union(alternatives: readonly Alternative[]): Type {
    const members = new Set(alternatives);
    if (members.has(this.object) && this.any.alternatives.every((alternative) => members.has(alternative))) {
      return members.has(this.absent) ? this.anyOrAbsent : this.any;
    }
    const key = Uint32Array.from(members, ({ id }) => id)
      .toSorted()
      .join();
    let type = this.unions.get(key);
    if (!type) this.unions.set(key, (type = { id: this.count++, opaque: false, alternatives: [...members] }));
    return type;
  }

  join(types: readonly Type[], extra: readonly Alternative[] = []): Type {
    if (types.length === 1 && extra.length === 0) return types[0]!;
    return this.union([...types.flatMap(({ alternatives }) => alternatives), ...extra]);
  }

  private intern(key: string, constructor: Constructor): Alternative {
    let alternative = this.alternatives.get(key);
    if (!alternative) this.alternatives.set(key, (alternative = { id: this.count++, constructor }));
    return alternative;
  }

  private opaque(extra: readonly Alternative[]): Type {
    const primitives = (["string", "number", "bigint", "symbol"] as const).map((sort) => this.primitive(sort));
    const values = [this.undefined, this.literal(null), ...this.booleans, ...primitives, this.function, this.object];
    return { id: this.count++, opaque: true, alternatives: [...values, ...extra] };
  }
}
