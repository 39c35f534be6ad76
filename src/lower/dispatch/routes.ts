// All that a fold does with one of its handlers. If it may do anything else with it, it is no fold.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Literal } from "../../core/constructors.ts";
import { isImmediate } from "../conditions/inlining.ts";
import type { Context } from "../emit/context.ts";
import type { Binding } from "../names/scopes.ts";
import {
  contains,
  functionAround,
  type FunctionSyntax,
  isAccess,
  outermost,
  parametersOf,
  returnedFunction,
  syntax,
} from "../syntax.ts";
import { callsOf } from "./handlers.ts";

/** The most syntax nodes in a fold, and the most folds that hand a handler on, one to the next. */
const MAX_FOLD_SIZE = 1000;
const MAX_FOLDS = 3;

/** A row of an object of handlers. */
export interface NamedRow {
  readonly field: string;
  readonly keys: readonly Literal[];
}

/** A handler as a fold gets it: the argument at `index`, or the `row` of that. */
interface Handed {
  readonly fold: FunctionSyntax;
  readonly index: number;
  readonly row: NamedRow | undefined;
}

export interface Route extends Handed {
  /** The calls that run it. */
  readonly calls: ReadonlySet<ast.Node>;
  /** The calls that pick a row by a computed key, and may run it. */
  readonly picks: ReadonlySet<ast.Node>;
  readonly recursions: ReadonlySet<ast.Node>;
  /** The calls that hand it to another fold. */
  readonly onward: ReadonlyMap<ast.Node, Route>;
}

export function routeOf(cx: Context, handed: Handed, depth = 1): Route | undefined {
  const { fold, index } = handed;
  const dispatcher = returnedFunction(fold);
  const held =
    depth <= MAX_FOLDS && isImmediate(cx, fold) && isPlain(cx, dispatcher ?? fold) ? holderOf(cx, handed) : undefined;
  if (held === undefined || (dispatcher && depth > 1)) return undefined;
  const { binding, row } = held;
  const route = {
    ...handed,
    calls: new Set<ast.Node>(),
    picks: new Set<ast.Node>(),
    recursions: new Set<ast.Node>(),
    onward: new Map<ast.Node, Route>(),
  };

  const handOn = (call: ast.CallExpression, position: number): boolean => {
    const next = call.arguments.some(({ kind }) => kind === SyntaxKind.SpreadElement)
      ? undefined
      : cx.names.function(call.expression);
    if (next === fold) {
      route.recursions.add(call);
      return !dispatcher && position === index && row === handed.row;
    }
    const onward =
      next && !route.onward.has(call) ? routeOf(cx, { fold: next, index: position, row }, depth + 1) : undefined;
    if (onward) route.onward.set(call, onward);
    return onward !== undefined;
  };
  const run = (handler: ast.Node, kind: Set<ast.Node>): boolean => {
    const calls = callsOf(cx, handler);
    for (const call of calls ?? []) kind.add(call);
    return calls !== undefined;
  };
  const follows = (use: ast.Node): boolean => {
    if (functionAround(use) !== (dispatcher ?? fold)) return false;
    const self = outermost(use);
    const parent = syntax(self.parent);
    const position = parent.kind === SyntaxKind.CallExpression ? parent.arguments.indexOf(self as ast.Expression) : -1;
    if (position >= 0) return handOn(parent as ast.CallExpression, position);
    if (row === undefined) return run(use, route.calls);
    if (!isAccess(parent) || parent.expression !== self) return false;
    const field =
      parent.kind === SyntaxKind.PropertyAccessExpression ? parent.name.text : cx.names.key(parent.argumentExpression);
    return field === undefined ? run(parent, route.picks) : field !== row.field || run(parent, route.calls);
  };
  const isFollowed = binding.uses.every(follows);
  return isFollowed && route.calls.size + route.picks.size + route.onward.size > 0 ? route : undefined;
}

/** Whether the body can be lowered a second time: it is not too large, makes no class, and shares no local. */
function isPlain(cx: Context, body: FunctionSyntax): boolean {
  let size = 0;
  const isUnfit = contains(body, (node) => {
    const binding = cx.shared.binder.bindings.get(node);
    const isShared =
      binding?.scope.owner === body &&
      binding.shared &&
      (binding.reassigned || binding.declaration.kind !== SyntaxKind.Parameter);
    return (
      ++size > MAX_FOLD_SIZE ||
      isShared ||
      node.kind === SyntaxKind.ClassDeclaration ||
      node.kind === SyntaxKind.ClassExpression
    );
  });
  return !isUnfit && isImmediate(cx, body);
}

/** The variable that holds the handler in the fold; or, with a `row`, the object that does. */
function holderOf(
  cx: Context,
  { fold, index, row }: Handed,
): { binding: Binding; row: NamedRow | undefined } | undefined {
  const parameter = parametersOf(fold)[index];
  const pattern = parameter && !parameter.initializer ? syntax(parameter.name) : undefined;
  const isTakenApart = pattern?.kind === SyntaxKind.ObjectBindingPattern;
  const elements = isTakenApart && row ? [...pattern.elements] : [];
  const keys = elements.map((each) =>
    each.dotDotDotToken ? undefined : cx.names.propertyName(each.propertyName ?? each.name!),
  );
  const [element, twin] = keys.includes(undefined) ? [] : elements.filter((_, at) => keys[at] === row?.field);
  const name = isTakenApart ? !twin && element?.name : pattern;
  const binding = name ? cx.shared.binder.bindings.get(name) : undefined;
  return binding && !binding.reassigned ? { binding, row: isTakenApart ? undefined : row } : undefined;
}
