// Lowers `match(value).with(...).exhaustive()` to the same branches as a `switch`.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { MatchClause, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { inlineResult } from "../conditions/inlining.ts";
import { contractOf } from "../conditions/signatures.ts";
import type { Context } from "../emit/context.ts";
import { bare, erased, isFunction } from "../syntax.ts";
import { immediate, Matcher } from "./matching.ts";
import { libraryName, partsOf, type Pattern, patternOf } from "./patterns.ts";

interface Link {
  readonly method: string;
  readonly node: ast.CallExpression;
  readonly args: readonly ast.Node[];
  /** From the name of the method to the end of its call. */
  readonly span: Span;
}

interface Clause {
  readonly link: Link;
  readonly patterns: readonly Pattern[];
  readonly guard: ast.Node | undefined;
  readonly handler: ast.Node;
}

const endings = new Set(["exhaustive", "run", "otherwise"]);
const typeOnly = new Set(["returnType", "narrow"]);

/** The value of the call, if it ends a whole chain. Any other use of the library is a call of outside code. */
export function patternChain(cx: Context, node: ast.CallExpression): Value | undefined {
  const ending = linkOf(cx, node);
  if (ending === undefined || !endings.has(ending.method)) return undefined;
  const clauses: Clause[] = [];
  for (let call = receiverOf(node); call !== undefined; call = receiverOf(call)) {
    const [input] = call.arguments;
    if (input && libraryName(cx, call.expression) === "match") return lowerChain(cx, input, clauses.reverse(), ending);
    const link = linkOf(cx, call);
    const clause = link && clauseOf(cx, link);
    if (clause) clauses.push(clause);
    else if (!typeOnly.has(link?.method ?? "")) break;
  }
  return undefined;
}

function linkOf(cx: Context, node: ast.CallExpression): Link | undefined {
  const callee = bare(node.expression);
  if (callee.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
  return {
    method: callee.name.text,
    node,
    args: [...node.arguments],
    span: { ...cx.span(node), start: callee.name.pos },
  };
}

function receiverOf(node: ast.CallExpression): ast.CallExpression | undefined {
  const receiver = bare((bare(node.expression) as ast.PropertyAccessExpression).expression);
  return receiver.kind === SyntaxKind.CallExpression ? receiver : undefined;
}

function clauseOf(cx: Context, link: Link): Clause | undefined {
  const { method, args } = link;
  if (args.length < 2 || args.some(({ kind }) => kind === SyntaxKind.SpreadElement)) return undefined;
  const handler = args.at(-1)!;
  if (method === "when") return { link, patterns: [{ form: "any" }], guard: args[0], handler };
  if (method !== "with") return undefined;
  // The library takes the second of three arguments for a guard if it is a function.
  const guard = args.length === 3 && isCallable(cx, args[1]!) ? args[1] : undefined;
  return { link, patterns: args.slice(0, guard ? 1 : -1).map((each) => patternOf(cx, each)), guard, handler };
}

function isCallable(cx: Context, node: ast.Node): boolean {
  if (isFunction(erased(node)) || cx.names.function(node)) return true;
  if (patternOf(cx, node).form !== "opaque") return false;
  return cx.shared.types
    .of(cx.shared.ref(node))
    .alternatives.every(({ constructor }) => constructor.sort === "function");
}

function lowerChain(cx: Context, input: ast.Node, clauses: readonly Clause[], ending: Link): Value {
  const { b, selection } = cx;
  const value = cx.expression(input);
  const evaluated = evaluateArguments(cx, clauses, ending);
  if (b.block === undefined) return value;
  const [entry, done, id] = [b.fresh(), new Label(), cx.newCondition()];
  const run = (handler: ast.Node, args: readonly Value[], link: Link): void => {
    cx.selection = { rule: "pattern", conditions: [id], chained: false };
    const literal = immediate(cx, handler);
    if (literal) return inlineResult(cx, literal, args, done);
    const callee = { callee: evaluated.get(handler)!, target: undefined, receiver: undefined };
    const result = b.effect(
      { op: "call", ...callee, args, spread: undefined, construct: false, effect: true },
      link.span,
    );
    if (contractOf(cx, handler)?.does === "never") cx.fail(link.span, false);
    b.jump(done, result);
  };

  const lowered = clauses.map(({ link, patterns, guard, handler }): MatchClause => {
    const [first, no, matcher] = [b.fresh(), new Label(), new Matcher(cx, link.node, evaluated)];
    const parts = patterns.flatMap(partsOf);
    for (const part of parts)
      if (part.form === "select") matcher.selections.set(part.name, { assignments: [], type: undefined });
    for (const variable of matcher.selections.values()) b.assign(variable, b.literal(undefined, link.span));
    cx.within(() => {
      matcher.first(patterns, value, no);
      if (guard) matcher.guard(guard, value, no);
    }, id);
    const [selected, results] = [b.fresh(), done.edges.length];
    const unread = parts.some((part) => part.form === "opaque" && part.selects);
    run(
      handler,
      [
        unread
          ? b.emit({ op: "outside" }, link.span, parameterType(cx, handler))
          : (selectionsOf(cx, matcher, link) ?? value),
        value,
      ],
      link,
    );
    b.place(no);
    const catchAll = !guard && patterns.some(({ form }) => form === "any");
    return { span: link.span, first, selected, catchAll, fails: done.edges.length === results, assigns: false };
  });

  b.fresh();
  const [fallback] = ending.args;
  if (fallback) run(fallback, [value], ending);
  else {
    cx.selection = { rule: "pattern", conditions: [id], chained: false };
    cx.fail(ending.span, false);
  }
  cx.selection = selection;
  if (!cx.body.muted) cx.matches.push({ condition: id, entry, clauses: lowered });
  return b.placeValue(done, ending.span, cx.type(ending.node));
}

function evaluateArguments(cx: Context, clauses: readonly Clause[], ending: Link): Map<ast.Node, Value> {
  const nodes = clauses.flatMap(({ patterns, guard, handler }) => [
    ...patterns
      .flatMap(partsOf)
      .flatMap((part) => (part.form === "when" ? [part.predicate] : part.form === "opaque" ? [part.node] : [])),
    ...(guard ? [guard] : []),
    handler,
  ]);
  const evaluated = new Map<ast.Node, Value>();
  for (const node of [...nodes, ...ending.args]) if (!immediate(cx, node)) evaluated.set(node, cx.expression(node));
  return evaluated;
}

/** What the handler gets in place of the value: the anonymous selection, or an object of the named ones. */
function selectionsOf(cx: Context, { selections }: Matcher, { span }: Link): Value | undefined {
  const { b } = cx;
  const entries = [...selections].map(([field, variable]) => ({
    field,
    value: b.read(variable) ?? b.literal(undefined, span),
  }));
  const anonymous = entries.find(({ field }) => field === undefined);
  if (anonymous || entries.length === 0) return anonymous?.value;
  const object = b.emit({ op: "object", entries: entries.map(({ field, value }) => ({ field: field!, value })) }, span);
  for (const { field, value } of entries) b.remember(object, field!, value);
  return object;
}

function parameterType(cx: Context, handler: ast.Node): number | undefined {
  const [parameter] = immediate(cx, handler)?.parameters ?? [];
  return parameter && cx.type(parameter);
}
