// Phantom fields, such as brands: a type requires them, and its values do without.

import { SyntaxKind } from "typescript/ast";
import { all, type Checker, type Symbol, SymbolFlags, type Type as CompilerType } from "typescript/sync";
import type { Cast } from "../syntax.ts";
import { isDeclarationFile } from "./declarations.ts";
import type { Asking, Requests } from "./requests.ts";

/**
 * Whether the compiler makes whoever builds an object give it this field. It does not for a getter or for the field of
 * a class, which may be left unassigned, and it has not seen how a library builds its objects.
 */
export function isBuilt({ flags, declarations }: Symbol): boolean {
  return (
    (flags & SymbolFlags.Property) !== 0 &&
    declarations.every(({ kind, path }) => kind !== SyntaxKind.PropertyDeclaration && !isDeclarationFile(path))
  );
}

/** The names of the fields that some cast gives to a value whose own type does not have them. */
export function forgedFields(checker: Checker, requests: Requests, casts: readonly Cast[]): Set<string> {
  const forgedBy = function* ({ expression, type }: Cast): Asking<string[]> {
    const types = yield* checker.getTypeAtLocation.gen([expression, type]);
    const [given = [], claimed = []] = yield* all(...types.map(fieldsOf));
    return claimed.filter((field) => !given.includes(field));
  };
  return new Set(requests.each(casts, forgedBy, []).flat());
}

/** Those of any member of the type. */
function* fieldsOf(type: CompilerType): Asking<string[]> {
  const members = type.isUnionType() ? yield* type.getTypes.gen() : [type];
  const objects = members.filter((member) => member.isObjectType() || member.isIntersectionType());
  return (yield* all(...objects.map((object) => object.getProperties.gen()))).flat().map(({ name }) => name);
}
