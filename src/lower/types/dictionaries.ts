// The types that have an index signature for strings.

import { all, TypeFlags, type Checker, type Type as CompilerType } from "typescript/sync";
import type { Asking } from "./requests.ts";

/** For each dictionary among a type's members, the names that it declares beside its index signature. */
export function* declaredEntries(checker: Checker, type: CompilerType): Asking<ReadonlySet<string>[]> {
  if (type.flags & TypeFlags.InstantiableNonPrimitive) {
    const constraint = yield* checker.getBaseConstraintOfType.gen(type);
    return constraint && constraint !== type ? yield* declaredEntries(checker, constraint) : [];
  }
  if (type.isUnionType()) {
    const members = yield* type.getTypes.gen();
    return (yield* all(...members.map((member) => declaredEntries(checker, member)))).flat();
  }
  const isObject = type.flags & (TypeFlags.Object | TypeFlags.Intersection);
  if (!isObject || !(yield* type.getStringIndexType.gen())) return [];
  return [new Set((yield* type.getProperties.gen()).map(({ name }) => name))];
}
