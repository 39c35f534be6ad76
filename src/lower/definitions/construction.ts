// What an object's own code can see of it while it is still being built.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { Context } from "../emit/context.ts";
import { bare, contains, erased, hasModifier, isFunction, plainName, type Syntax, syntax } from "../syntax.ts";

/** The fields that are looked at before an initialiser, or an assignment in a constructor, gives them their value. */
export interface EarlyReads {
  /** Those that had no value till then. */
  readonly unset: ReadonlySet<string>;
  /** Those, and the ones that had another value, such as a base class's tag. */
  readonly all: ReadonlySet<string>;
}

/** One step of construction: it runs some code, and may then set a field. */
interface Step {
  readonly code: ast.Node | undefined;
  readonly field: string | undefined;
}

export const isStatic = (member: ast.Node): boolean => hasModifier(member, ModifierFlags.Static);

export const isProperty = (parameter: ast.Node): boolean =>
  hasModifier(parameter, ModifierFlags.ParameterPropertyModifier);

/**
 * Follows the construction of an instance of the class, from its first base on, into the methods and getters that it
 * uses on `this`. Other code that is given `this` is taken to look only at the fields that are set by then.
 */
export function earlyReads(cx: Context, node: ast.ClassLikeDeclaration): EarlyReads {
  const lineage = cx.shared.hierarchy.lineage(node);
  /** The bodies of the methods and accessors of each name that have not been followed yet. */
  const pending = new Map<string, ast.Node[]>();
  for (const member of lineage.flatMap((each) => [...each.members].map(syntax))) {
    if (!isFunction(member) || member.kind === SyntaxKind.Constructor || isStatic(member)) continue;
    const { name, body } = member as ast.MethodDeclaration;
    if (body) cached(pending, plainName(name) ?? "", () => []).push(body);
  }
  const [set, seen, unset, all] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];

  const look = (inner: Syntax): false | "skip" => {
    if (isFunction(inner)) return "skip";
    if (inner.kind === SyntaxKind.ThisKeyword) for (const field of set) seen.add(field);
    const owner = inner.kind === SyntaxKind.PropertyAccessExpression ? erased(inner.expression).kind : undefined;
    if (owner !== SyntaxKind.ThisKeyword && owner !== SyntaxKind.SuperKeyword) return false;
    const { name, parent } = inner as ast.PropertyAccessExpression;
    if (assignmentOf(parent)?.left === inner) return "skip";
    const bodies = pending.get(name.text);
    if (bodies === undefined) seen.add(name.text);
    else if (!isBound(syntax(parent))) for (const body of bodies.splice(0)) contains(body, look);
    return "skip";
  };

  for (const { code, field } of lineage.flatMap((each) => stepsOf(cx, each))) {
    if (code) contains(code, look);
    if (field === undefined) continue;
    if (seen.has(field)) all.add(field);
    if (seen.has(field) && !set.has(field)) unset.add(field);
    set.add(field);
  }
  return { unset, all };
}

/** Whether the constructor of some ancestor may return another object in the place of `this`. */
export function mayBeReplaced(cx: Context, node: ast.ClassLikeDeclaration): boolean {
  const returnsValue = (inner: Syntax): boolean | "skip" =>
    isFunction(inner) ? "skip" : inner.kind === SyntaxKind.ReturnStatement && inner.expression !== undefined;
  const bodies = cx.shared.hierarchy
    .lineage(node)
    .slice(0, -1)
    .flatMap((each) => declaredConstructor(each)?.body ?? []);
  return bodies.some((body) => contains(body, returnsValue));
}

export function declaredConstructor(node: ast.ClassLikeDeclaration): ast.ConstructorDeclaration | undefined {
  return [...node.members]
    .map(syntax)
    .find(
      (member): member is ast.ConstructorDeclaration =>
        member.kind === SyntaxKind.Constructor && member.body !== undefined,
    );
}

/** `this.field = value`. */
export function fieldAssignment(statement: Syntax): { field: string; value: ast.Node } | undefined {
  const node = statement.kind === SyntaxKind.ExpressionStatement ? assignmentOf(statement.expression) : undefined;
  const left = node && bare(node.left);
  const isOwn = left?.kind === SyntaxKind.PropertyAccessExpression && left.expression.kind === SyntaxKind.ThisKeyword;
  return isOwn ? { field: left.name.text, value: node!.right } : undefined;
}

function assignmentOf(expression: ast.Node): ast.BinaryExpression | undefined {
  const node = bare(expression);
  return node.kind === SyntaxKind.BinaryExpression && node.operatorToken.kind === SyntaxKind.EqualsToken
    ? node
    : undefined;
}

const isBound = (use: Syntax): boolean => use.kind === SyntaxKind.PropertyAccessExpression && use.name.text === "bind";

function stepsOf(cx: Context, node: ast.ClassLikeDeclaration): Step[] {
  const members = [...node.members].map(syntax);
  const declared = declaredConstructor(node);
  const properties = [...(declared?.parameters ?? [])].filter(isProperty);
  return [
    ...properties.map(({ name, initializer }) => ({ code: initializer, field: plainName(name) })),
    ...members.flatMap((member) =>
      member.kind === SyntaxKind.PropertyDeclaration && member.initializer && !isStatic(member)
        ? [{ code: member.initializer, field: cx.names.propertyName(member.name) }]
        : [],
    ),
    ...[...(declared?.body?.statements ?? [])].map((code) => ({ code, field: fieldAssignment(syntax(code))?.field })),
  ];
}
