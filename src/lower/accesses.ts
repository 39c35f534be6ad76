// Reads and writes of fields and elements.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../core/builder.ts";
import { ANY_FIELD, ANY_INDEX, getterOf, LENGTH, setterOf } from "../core/fields.ts";
import type { Value } from "../core/program.ts";
import type { Alternative } from "../core/types.ts";
import { constantOf, NULLISH, replayable, require } from "./branches.ts";
import type { Context } from "./context.ts";
import {
  type Access,
  bare,
  contains,
  erased,
  hasModifier,
  isAssignment,
  isFunction,
  isIncrement,
  lastName,
  literalOf,
  type Syntax,
  syntax,
} from "./syntax.ts";
import { read, typed } from "./variables.ts";

/** A write whose key is one of more literals than this is taken to touch every field. */
const MAX_KEYS = 32;

/** An access whose object and key have been evaluated. */
export interface Place {
  readonly node: Access;
  readonly object: Value;
  readonly field: string;
  readonly key: Value | undefined;
}

/** The field that an expression, used as a key, always names. */
export function fieldOf(cx: Context, key: ast.Node): string | undefined {
  const node = syntax(key);
  return node.kind === SyntaxKind.PrivateIdentifier ? node.text : cx.names.key(node);
}

export function placeOf(cx: Context, node: Access, object: Value): Place {
  if (node.kind === SyntaxKind.PropertyAccessExpression) return { node, object, field: node.name.text, key: undefined };
  const field = fieldOf(cx, node.argumentExpression);
  if (field !== undefined) return { node, object, field, key: undefined };
  const key = cx.expression(node.argumentExpression);
  const constant = constantOf(cx, key);
  return constant
    ? { node, object, field: String(constant.value), key: undefined }
    : { node, object, field: ANY_FIELD, key };
}

export function readField(cx: Context, object: Value, field: string, node: ast.Node): Value {
  if (!cx.shared.binder.members.impureGetters.has(field)) return cx.b.load(object, field, cx.span(node));
  return cx.b.effect({ op: "load", object, field }, cx.span(node));
}

export function readPlace(cx: Context, { node, object, field, key }: Place): Value {
  if (key === undefined) {
    const value = readField(cx, object, field, node);
    const got = callSuperAccessor(cx, node, field, undefined);
    return got === undefined ? value : cx.either([value, got], node, cx.type(node));
  }
  return cx.b.number(`${object}[${key}]`, true, () => {
    const { argumentExpression } = node as ast.ElementAccessExpression;
    const mayMiss = !isBounded(node as ast.ElementAccessExpression) && keysOf(cx, argumentExpression) === undefined;
    const keyIs = isNumeric(cx, argumentExpression) ? "index" : isOwnKey(cx, argumentExpression) ? "own" : undefined;
    return cx.b.emit({ op: "load", object, field, key, mayMiss, keyIs }, cx.span(node));
  });
}

export function writeField(
  cx: Context,
  object: Value,
  field: string,
  value: Value,
  node: ast.Node,
  initial = false,
): void {
  cx.b.effect({ op: "store", object, field, value, initial }, cx.span(node));
  if (!initial) cx.shared.writtenFields.add(field);
}

export function writePlace(cx: Context, { node, object, field, key }: Place, value: Value, initial = false): void {
  callSuperAccessor(cx, node, field, value);
  const keys = key === undefined ? undefined : keysOf(cx, (node as ast.ElementAccessExpression).argumentExpression);
  const any =
    key !== undefined && isNumeric(cx, (node as ast.ElementAccessExpression).argumentExpression) ? ANY_INDEX : field;
  if (any === ANY_INDEX) cx.shared.writtenFields.add(ANY_FIELD);
  for (const name of keys && keys.length <= MAX_KEYS ? keys : [any]) writeField(cx, object, name, value, node, initial);
  if (key === undefined && field !== LENGTH && !cx.shared.binder.members.accessors.has(field)) {
    cx.b.remember(object, field, typed(cx, value, cx.type(node), node));
  }
}

/** `super.x` runs the base's getter on `this`, or its setter if a value is `written`. Gives the result, if it may. */
function callSuperAccessor(cx: Context, node: Access, field: string, written: Value | undefined): Value | undefined {
  const { bindings, members } = cx.shared.binder;
  const self = node.expression.kind === SyntaxKind.SuperKeyword ? bindings.get(node) : undefined;
  if (self === undefined || !members.accessors.has(field)) return undefined;
  const accessor = written === undefined ? getterOf(field) : setterOf(field);
  const callee = cx.b.load(objectOf(cx, node, undefined), accessor, cx.span(node));
  const args = written === undefined ? [] : [written];
  const call = { callee, target: undefined, receiver: read(cx, self, node), args, spread: undefined };
  return cx.b.effect({ op: "call", ...call, construct: false, effect: true }, cx.span(node), cx.type(node));
}

/** The value left of the dot. `super.x` reads the base's prototype, or the base itself in a static member. */
export function objectOf(cx: Context, node: Access, shortCircuit: Label | undefined): Value {
  const { bindings } = cx.shared.binder;
  if (node.expression.kind !== SyntaxKind.SuperKeyword) {
    const object = link(cx, node.expression, shortCircuit);
    if (node.questionDotToken && shortCircuit) require(cx, object, NULLISH, false, shortCircuit);
    if (cx.onReceiver?.node === node.expression) cx.onReceiver.run(object);
    return object;
  }
  const [binding, self] = [bindings.get(node.expression), bindings.get(node)];
  if (binding === undefined || self === undefined) return cx.outside(node.expression);
  const base = read(cx, binding, node.expression);
  const isStatic = self.scope.owner === binding.scope.owner || hasModifier(self.scope.owner, ModifierFlags.Static);
  return isStatic ? base : cx.b.load(base, "prototype", cx.span(node));
}

/** Lowers the whole of an optional chain, whose links jump to the label where they meet `null` or `undefined`. */
export function chain(cx: Context, node: ast.Node, lower: (shortCircuit: Label | undefined) => Value): Value {
  if (!(node.flags & NodeFlags.OptionalChain)) return lower(undefined);
  if (cx.chain?.link === node) return lower(cx.chain.shortCircuit);
  const { b } = cx;
  const [start, shortCircuit, done] = [b.block, new Label(), new Label()];
  cx.within(() => b.jump(done, lower(shortCircuit)));
  b.place(shortCircuit);
  b.jump(done, cx.literal(undefined, node));
  return replayable(cx, start, b.placeValue(done, cx.span(node), cx.type(node)));
}

/** An earlier link of the chain that `shortCircuit` belongs to. */
export function link(cx: Context, node: ast.Node, shortCircuit: Label | undefined): Value {
  let inner = syntax(node);
  while (shortCircuit && inner.kind === SyntaxKind.NonNullExpression) inner = syntax(inner.expression);
  cx.chain = shortCircuit && { link: inner, shortCircuit };
  return cx.expression(inner.flags & NodeFlags.OptionalChain ? inner : node);
}

/** The literals that a key may be, if its type lists them. */
function keysOf(cx: Context, key: ast.Node): string[] | undefined {
  const type = needsKeyType(bare(key)) ? cx.type(key) : undefined;
  if (type === undefined) return undefined;
  const constructors = cx.shared.types.of(type).alternatives.map(({ constructor }) => constructor);
  const keys = constructors.flatMap((constructor) =>
    constructor.sort === "literal" ? [String(constructor.value)] : [],
  );
  return keys.length > 0 && keys.length === constructors.length ? keys : undefined;
}

function isNumeric(cx: Context, key: ast.Node): boolean {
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
function isOwnKey(cx: Context, key: ast.Node): boolean {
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
function isBounded(node: ast.ElementAccessExpression): boolean {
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
