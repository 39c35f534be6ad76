// What the syntax and the type of a computed key say of the fields that it may name.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { LENGTH } from "../../core/fields.ts";
import type { KeySort } from "../../core/program.ts";
import type { Alternative, Type } from "../../core/types.ts";
import type { Typing } from "../emit/context.ts";
import {
  bare,
  contains,
  erased,
  isAssignment,
  isFunction,
  isIncrement,
  lastName,
  literalOf,
  type Syntax,
  syntax,
} from "../syntax.ts";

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
  return keysOf(cx, node.argumentExpression)?.filter(isMethod) ?? [];
}

/** A plain `string` indexes a dictionary. It takes a cast, `any` or `keyof` to get at the members of a class. */
function mayNameMember(cx: Typing, { expression, argumentExpression }: ast.ElementAccessExpression): boolean {
  const [object, key] = [cx.type(expression), cx.type(argumentExpression)];
  if (object === undefined || key === undefined) return false;
  if (bare(expression).kind === SyntaxKind.AsExpression || erased(expression).kind === SyntaxKind.ThisKeyword)
    return true;
  const { types } = cx.shared;
  return types.of(key).alternatives.some(({ constructor }) => constructor.sort === "symbol") || types.of(object).opaque;
}

/** The literals that a key may be, if its type lists them. */
export function keysOf(cx: Typing, key: ast.Node): string[] | undefined {
  const type = needsKeyType(bare(key)) ? cx.type(key) : undefined;
  if (type === undefined) return undefined;
  const constructors = cx.shared.types.of(type).alternatives.map(({ constructor }) => constructor);
  const keys = constructors.flatMap((constructor) =>
    constructor.sort === "literal" ? [String(constructor.value)] : [],
  );
  return keys.length > 0 && keys.length === constructors.length ? keys : undefined;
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
  const node = bare(key);
  if (isIncrement(node)) return true;
  if (node.kind === SyntaxKind.BinaryExpression && !needsKeyType(node)) return true;
  const type = cx.type(key);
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

/** `xs[i]` in the body of a `for (let i = 0; i < xs.length; i++)` that neither moves `i` nor shortens an array. */
export function isBounded(node: ast.ElementAccessExpression): boolean {
  const index = erased(node.argumentExpression);
  if (index.kind !== SyntaxKind.Identifier) return false;
  let loop = syntax(node.parent);
  while (loop.kind !== SyntaxKind.ForStatement) {
    if (loop.kind === SyntaxKind.SourceFile || isFunction(loop)) return false;
    loop = syntax(loop.parent);
  }
  const array = node.expression.getText();
  const header = [loop.initializer, loop.condition, loop.incrementor].map((part) =>
    part?.getText().replaceAll(" ", ""),
  );
  const i = index.text;
  const counts = header[0] === `let${i}=0` && (header[2] === `${i}++` || header[2] === `++${i}`);
  const disturbs = (inner: Syntax): boolean => {
    const written = isIncrement(inner)
      ? (inner as ast.PrefixUnaryExpression).operand
      : inner.kind === SyntaxKind.BinaryExpression && isAssignment(inner.operatorToken.kind)
        ? inner.left
        : undefined;
    if (written) return [i, LENGTH, lastName(node.expression)].includes(lastName(written) ?? "");
    return (
      inner.kind === SyntaxKind.CallExpression && ["pop", "shift", "splice"].includes(lastName(inner.expression) ?? "")
    );
  };
  return counts && header[1] === `${i}<${array}.length` && !contains(loop.statement, disturbs);
}
