// Constructors: the alternatives that a match tells apart.
//
// A tagged object is not one constructor here but two: an object, and the literal in its discriminant field. A match
// on `x.kind` is then a match on a value like any other, and no part of the analysis needs a list of discriminants.

/** A symbol stands for one that the program makes just once. As with the others, `String` gives the field that it names. */
export type Literal = string | number | bigint | boolean | symbol | null | undefined;

/** No run has this value. A `switch` with no cases tests for it, and so has a subject all the same. */
export const NO_VALUE: Literal = Symbol("no value");

export type Primitive = "string" | "number" | "bigint" | "symbol";

export interface ClassInfo {
  readonly id: number;
  readonly name: string;
  /** "unknown" where the class extends an expression that is not a class by name. */
  readonly parent: ClassInfo | "unknown" | undefined;
}

export type Constructor =
  /** `name` is the enum member that stands for the value. NaN is a literal too. */
  | { readonly sort: "literal"; readonly value: Literal; readonly name?: string }
  /** The `undefined` that a read gives when the object has no such key. */
  | { readonly sort: "absent" }
  /** Any value of the primitive type but those in `except`; or, if `unmentioned`, one that no test names, nor NaN. */
  | {
      readonly sort: Primitive;
      readonly except?: readonly Literal[];
      readonly unmentioned?: boolean;
      /** The fixed parts of a template literal type. To pass them over is sound. */
      readonly template?: readonly string[];
    }
  | { readonly sort: "function" }
  /** If `exact`, an instance of just that class (or of none); otherwise perhaps of a subclass (or of any). */
  | { readonly sort: "object"; readonly class?: ClassInfo; readonly exact: boolean };

export function constructorName(constructor: Constructor): string {
  if (constructor.sort === "literal") return constructor.name ?? (String(constructor.value) || '""');
  if (constructor.sort === "absent") return "undefined";
  if (constructor.sort === "object") return constructor.class?.name ?? "object";
  return constructor.sort;
}

/** Whether `derived` is `base` or extends it; undefined where an unknown parent hides the answer. */
export function extendsClass(derived: ClassInfo, base: ClassInfo): boolean | undefined {
  for (let link: ClassInfo["parent"] = derived; link !== undefined; link = link.parent) {
    if (link === "unknown") return undefined;
    if (link === base) return true;
  }
  return false;
}

/** Whether an object is an instance of `base`; undefined where it may go either way. */
export function isInstance(object: Constructor & { sort: "object" }, base: ClassInfo): boolean | undefined {
  if (object.class === undefined) return object.exact ? false : undefined;
  const below = extendsClass(object.class, base);
  if (below !== false || object.exact) return below;
  return extendsClass(base, object.class) === false ? false : undefined;
}

/** Equal just for values that a literal test cannot tell apart. */
export function literalKey(value: Literal): string {
  return typeof value === "string" ? JSON.stringify(value) : typeof value === "bigint" ? `${value}n` : String(value);
}

/** Equal just for equal constructors. */
export function constructorKey(constructor: Constructor): string {
  if (constructor.sort === "literal") return `${literalKey(constructor.value)}:${constructor.name ?? ""}`;
  if (constructor.sort === "object") return `object ${constructor.class?.id ?? ""}${constructor.exact ? "!" : ""}`;
  if (constructor.sort === "absent" || constructor.sort === "function") return constructor.sort;
  if (constructor.template) return `template ${JSON.stringify(constructor.template)}`;
  return `${constructor.sort}${constructor.unmentioned ? "!" : ""}(${constructor.except?.map(literalKey).join() ?? ""})`;
}
