// Patterns that are held in constants. One can be read where it is written, provided that nothing can change it.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { Context } from "../emit/context.ts";
import { isConstAssertion } from "../names/names.ts";
import type { Binding } from "../names/scopes.ts";
import { bare, erased, syntax } from "../syntax.ts";
import { chainOf, inputOf, libraryName, wrapped } from "./library.ts";
import { type Declared, usesOf, variableOf } from "./uses.ts";

const onlyMatched = new WeakMap<Binding, boolean>();

/** The expression whose value a name always has, down to the last object that is written out in it. */
export function definitionOf(cx: Context, expression: ast.Node): ast.Node | undefined {
  const variable = variableOf(cx, expression);
  if (variable === undefined) return frozenMember(cx, expression);
  if (variable.binding.reassigned) return undefined;
  const { kind } = erased(variable.initializer);
  const isLiteral = kind === SyntaxKind.ObjectLiteralExpression || kind === SyntaxKind.ArrayLiteralExpression;
  return !isLiteral || isFrozen(variable.initializer) || isOnlyMatched(cx, variable) ? variable.initializer : undefined;
}

function isFrozen(initializer: ast.Node): boolean {
  const node = bare(initializer);
  return node.kind === SyntaxKind.AsExpression && isConstAssertion(node.type);
}

/** A field, at any depth, of an object that is written `as const`. */
function frozenMember(cx: Context, expression: ast.Node): ast.Node | undefined {
  const access = erased(expression);
  if (access.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
  const variable = variableOf(cx, access.expression);
  const isSteady = variable && !variable.binding.reassigned && isFrozen(variable.initializer);
  const owner = isSteady ? variable.initializer : frozenMember(cx, access.expression);
  const object = owner && erased(owner);
  if (object?.kind !== SyntaxKind.ObjectLiteralExpression) return undefined;
  const last = object.properties.findLast(
    (property) =>
      property.kind === SyntaxKind.SpreadAssignment ||
      (cx.names.propertyName(property.name) ?? access.name.text) === access.name.text,
  );
  const isSought = last?.kind === SyntaxKind.PropertyAssignment && cx.names.propertyName(last.name) !== undefined;
  return isSought ? last.initializer : undefined;
}

/** Whether no code but the library's gets hold of the variable's value. */
function isOnlyMatched(cx: Context, variable: Declared): boolean {
  return cached(onlyMatched, variable.binding, () => {
    // A constant that is written in terms of itself finds this entry.
    onlyMatched.set(variable.binding, false);
    return usesOf(cx, variable)?.every((use) => isInPattern(cx, use)) ?? false;
  });
}

function isInPattern(cx: Context, part: ast.Node): boolean {
  const node = wrapped(part);
  const parent = syntax(node.parent);
  switch (parent.kind) {
    case SyntaxKind.ArrayLiteralExpression:
    case SyntaxKind.ObjectLiteralExpression:
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.ShorthandPropertyAssignment:
    case SyntaxKind.SpreadAssignment:
    case SyntaxKind.SpreadElement:
      return isInPattern(cx, parent);
    case SyntaxKind.VariableDeclaration: {
      const holder = variableOf(cx, parent.name);
      return holder !== undefined && isOnlyMatched(cx, holder);
    }
    case SyntaxKind.CallExpression: {
      const name = libraryName(cx, parent.expression);
      if (name !== undefined) return name.startsWith("P.") || (name === "isMatching" && parent.arguments[0] === node);
      const { root, clauses } = chainOf(parent);
      return clauses.at(-1)?.node === parent && inputOf(cx, root) !== undefined;
    }
    default:
      return false;
  }
}
