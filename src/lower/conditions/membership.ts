// `["a", "b"].includes(x)` as the tests that it stands for, where the list is written out and cannot change.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import type { Literal } from "../../core/constructors.ts";
import type { Context } from "../emit/context.ts";
import { isConstAssertion } from "../names/names.ts";
import { bare, erased, lastName, type Syntax, syntax } from "../syntax.ts";

/** A longer list stays a call. */
const MAX_MEMBERS = 32;

/** The literals among which the call looks for its argument, if it is `includes` or `has` of a fixed list. */
export function membersSought(cx: Context, call: ast.CallExpression): Literal[] | undefined {
  const callee = bare(call.expression);
  if (callee.kind !== SyntaxKind.PropertyAccessExpression || call.flags & NodeFlags.OptionalChain) return undefined;
  const method = callee.name.text;
  if ((method !== "includes" && method !== "has") || call.arguments.length !== 1) return undefined;
  if (call.arguments[0]!.kind === SyntaxKind.SpreadElement) return undefined;
  const collection = fixedCollection(cx, erased(callee.expression));
  const list = collection && (method === "has" ? listOfSet(cx, collection) : collection);
  if (list?.kind !== SyntaxKind.ArrayLiteralExpression || list.elements.length > MAX_MEMBERS) return undefined;
  const members = [...list.elements].map((element) => cx.names.constant(element));
  return members.every((member) => member !== undefined) ? members.map(({ value }) => value) : undefined;
}

/** The receiver itself, or the initialiser of the read-only constant that it names. */
function fixedCollection(cx: Context, receiver: Syntax): Syntax | undefined {
  const meaning = cx.names.of(receiver);
  if (meaning?.is !== "binding") return receiver;
  const { declaration, reassigned } = meaning.binding;
  if (reassigned || declaration.kind !== SyntaxKind.VariableDeclaration) return undefined;
  const initial = declaration.initializer && bare(declaration.initializer);
  if (initial === undefined || !(declaration.parent.flags & NodeFlags.Const)) return undefined;
  const isReadonly = declaration.type
    ? isReadonlyType(declaration.type)
    : initial.kind === SyntaxKind.AsExpression && isConstAssertion(initial.type);
  return isReadonly ? erased(initial) : undefined;
}

function isReadonlyType(type: ast.Node): boolean {
  if (type.kind === SyntaxKind.TypeOperator)
    return (type as ast.TypeOperatorNode).operator === SyntaxKind.ReadonlyKeyword;
  const name = type.kind === SyntaxKind.TypeReference ? lastName((type as ast.TypeReferenceNode).typeName) : undefined;
  return name === "ReadonlyArray" || name === "ReadonlySet";
}

function listOfSet(cx: Context, node: ast.Node): Syntax | undefined {
  const made = syntax(node);
  const isSet = made.kind === SyntaxKind.NewExpression && cx.names.platformName(made.expression) === "Set";
  return isSet && made.arguments?.length === 1 ? erased(made.arguments[0]!) : undefined;
}
