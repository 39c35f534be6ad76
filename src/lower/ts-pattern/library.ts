// The syntax of calls of ts-pattern: its names, and chains of its methods.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Context } from "../emit/context.ts";
import { erased, type Syntax, syntax } from "../syntax.ts";

/** One call of a method in a chain. */
export interface Link {
  readonly method: string;
  readonly name: ast.Node;
  readonly node: ast.CallExpression;
  readonly args: readonly ast.Node[];
}

export interface Chain {
  /** What the first method is called on. */
  readonly root: Syntax;
  /** The calls of `with` and `when`, in order. */
  readonly clauses: readonly Link[];
  /** A chain without one gives an expression that further methods can be called on. */
  readonly ending: Link | undefined;
}

const endings = new Set(["exhaustive", "run", "otherwise"]);
const clauses = new Set(["with", "when"]);
const typeOnly = new Set(["returnType", "narrow"]);

/** The dotted name under which ts-pattern exports this, with `Pattern` spelled `P`. */
export function libraryName(cx: Context, node: ast.Node): string | undefined {
  const meaning = cx.names.of(node);
  return meaning?.is === "external" && meaning.from === "ts-pattern"
    ? meaning.path.join(".").replace(/^Pattern\b/, "P")
    : undefined;
}

export const isSpread = (node: ast.Node): node is ast.SpreadElement => node.kind === SyntaxKind.SpreadElement;

/** The arguments of a call of the library's function of that name. */
export function argumentsTo(cx: Context, name: string, expression: ast.Node): ast.Node[] | undefined {
  const node = erased(expression);
  const isCall = node.kind === SyntaxKind.CallExpression && libraryName(cx, node.expression) === name;
  return isCall && !node.arguments.some(isSpread) ? [...node.arguments] : undefined;
}

/** The value that a call of `match` is given. */
export const inputOf = (cx: Context, root: ast.Node): ast.Node | undefined => argumentsTo(cx, "match", root)?.[0];

/** The longest chain that ends in the expression, by the names of its methods alone. It may have no link at all. */
export function chainOf(expression: ast.Node): Chain {
  const last = linkOf(erased(expression));
  const ending = last && endings.has(last.method) ? last : undefined;
  const found: Link[] = [];
  let root = ending ? receiverOf(ending) : erased(expression);
  for (let link = linkOf(root); link && !endings.has(link.method); link = linkOf(root)) {
    if (clauses.has(link.method)) found.push(link);
    root = receiverOf(link);
  }
  return { root, clauses: found.reverse(), ending };
}

/** The end of the longest chain that goes on from the expression. */
export function chainEnd(expression: ast.Node): ast.Node {
  const access = syntax(wrapped(expression).parent);
  const link = access.kind === SyntaxKind.PropertyAccessExpression ? linkOf(syntax(access.parent)) : undefined;
  if (link?.node.expression !== access) return expression;
  return endings.has(link.method) ? link.node : chainEnd(link.node);
}

/** The expression with all around it that only the type checker sees. */
export const wrapped = (node: ast.Node): ast.Node =>
  erased(node.parent) === erased(node) ? wrapped(node.parent) : node;

function linkOf(node: Syntax): Link | undefined {
  if (node.kind !== SyntaxKind.CallExpression) return undefined;
  const callee = syntax(node.expression);
  if (callee.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
  const method = callee.name.text;
  const isLink = clauses.has(method) ? node.arguments.length >= 2 : endings.has(method) || typeOnly.has(method);
  return isLink && !node.arguments.some(isSpread)
    ? { method, name: callee.name, node, args: [...node.arguments] }
    : undefined;
}

const receiverOf = ({ node }: Link): Syntax => erased((node.expression as ast.PropertyAccessExpression).expression);
