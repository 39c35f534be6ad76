// What the syntax and the type of a computed key say of the fields that it may name.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { KeySort } from "../../core/program.ts";
import type { Alternative, Type, TypeRef } from "../../core/types.ts";
import type { Typing } from "../emit/context.ts";
import { bare, erased, isIncrement, literalOf, type Syntax, syntax } from "../syntax.ts";

/** A write whose key is one of more literals than this is taken to touch every field. */
export const MAX_KEYS = 32;

const platformPrototypes = [Array, Function, Map, Promise, Set, String].map(
  ({ prototype }): object => prototype as object,
);

/** `isListed` if the key's type lists its literals. */
export function sortOfKey(cx: Typing, access: ast.ElementAccessExpression, isListed: boolean): KeySort | undefined {
  const key = access.argumentExpression;
  if (isNumeric(cx, key)) return "index";
  if (isOwnKey(cx, key)) return "own";
  return !isListed && mayNameMember(cx, access) ? "member" : undefined;
}

/** The methods of built-in classes among those that a computed callee may name. A read by a key finds none of them. */
export function platformMethods(cx: Typing, callee: ast.Node): string[] {
  const node = erased(callee);
  if (node.kind !== SyntaxKind.ElementAccessExpression || cx.names.key(node.argumentExpression) !== undefined)
    return [];
  const isMethod = (name: string): boolean => platformPrototypes.some((prototype) => Object.hasOwn(prototype, name));
  return claimedKeys(cx, node.argumentExpression)?.filter(isMethod) ?? [];
}

/** A plain `string` indexes a dictionary. It takes a cast, `any` or `keyof` to get at the members of a class. */
function mayNameMember(cx: Typing, { expression, argumentExpression }: ast.ElementAccessExpression): boolean {
  const [object, key] = [cx.type(expression), cx.currentType(argumentExpression)];
  if (object === undefined || key === undefined) return false;
  if (bare(expression).kind === SyntaxKind.AsExpression || erased(expression).kind === SyntaxKind.ThisKeyword)
    return true;
  const { types } = cx.shared;
  if (types.of(key).alternatives.some(({ constructor }) => constructor.sort === "symbol")) return true;
  const { opaque, alternatives } = types.of(object);
  const isInstance = ({ constructor }: Alternative): boolean => constructor.sort === "object" && !!constructor.class;
  return opaque || (isUnderCast(argumentExpression) && alternatives.some(isInstance));
}

/** The literals that a key may be, if its type lists them. A cast around it proves nothing. */
export const keysOf = (cx: Typing, key: ast.Node): string[] | undefined =>
  needsKeyType(erased(key)) ? literalsOf(cx, cx.currentType(key)) : undefined;

/** As `keysOf`, but on the word of a cast. */
export const claimedKeys = (cx: Typing, key: ast.Node): string[] | undefined =>
  keysOf(cx, key) ?? (isUnderCast(key) ? literalsOf(cx, cx.type(key)) : undefined);

const isUnderCast = (key: ast.Node): boolean => bare(key) !== erased(key);

function literalsOf(cx: Typing, type: TypeRef | undefined): string[] | undefined {
  if (type === undefined) return undefined;
  const constructors = cx.shared.types.of(type).alternatives.map(({ constructor }) => constructor);
  const keys = constructors.flatMap((constructor) =>
    constructor.sort === "literal" ? [String(constructor.value)] : [],
  );
  return keys.length > 0 && keys.length === constructors.length ? keys : undefined;
}

/** Whether the key may be an object, which is converted to text. */
export function mayConvert(cx: Typing, key: ast.Node): boolean {
  const type = needsKeyType(erased(key)) ? cx.currentType(key) : undefined;
  const alternatives = type === undefined ? [] : cx.shared.types.of(type).alternatives;
  return alternatives.some(({ constructor }) => constructor.sort === "object");
}

/** Whether the object's type leaves one of the keys to an index signature, or to chance. */
export function mayLack(cx: Typing, node: ast.ElementAccessExpression, keys: readonly string[]): boolean {
  const { types } = cx.shared;
  const ref = cx.type(node.expression);
  const owner = ref === undefined ? types.any : types.of(ref);
  const isMissing = ({ opaque, alternatives }: Type): boolean =>
    !opaque && alternatives.some(({ constructor }) => constructor.sort === "absent");
  return !owner.opaque && keys.slice(0, MAX_KEYS).some((key) => types.fields(owner, key).some(isMissing));
}

export function isNumeric(cx: Typing, key: ast.Node): boolean {
  const node = erased(key);
  if (isIncrement(node)) return true;
  if (node.kind === SyntaxKind.BinaryExpression && !needsKeyType(node)) return true;
  const type = cx.currentType(key);
  const alternatives = type === undefined ? [] : cx.shared.types.of(type).alternatives;
  const isNumber = ({ constructor }: Alternative): boolean =>
    constructor.sort === "number" || (constructor.sort === "literal" && typeof constructor.value === "number");
  return alternatives.length > 0 && alternatives.every(isNumber);
}

/** The variable of a `for...in`, or of a `for...of` over `Object.keys`. Neither lists the methods of a class. */
function isOwnKey(cx: Typing, key: ast.Node): boolean {
  const declaration = cx.names.definition(key);
  const loop = declaration?.kind === SyntaxKind.VariableDeclaration ? syntax(declaration.parent.parent) : undefined;
  if (loop?.kind !== SyntaxKind.ForOfStatement && loop?.kind !== SyntaxKind.ForInStatement) return false;
  const source = erased(cx.names.definition(loop.expression) ?? loop.expression);
  return (
    loop.kind === SyntaxKind.ForInStatement ||
    (source.kind === SyntaxKind.CallExpression && cx.names.platformName(source.expression) === "Object.keys")
  );
}

/** False where the form of a key shows that it is not one of a few literals. */
export function needsKeyType(key: Syntax): boolean {
  const operator = key.kind === SyntaxKind.BinaryExpression ? key.operatorToken.kind : undefined;
  const isArithmetic =
    operator === SyntaxKind.MinusToken || operator === SyntaxKind.AsteriskToken || operator === SyntaxKind.PercentToken;
  return !(isArithmetic || isIncrement(key) || literalOf(key));
}
