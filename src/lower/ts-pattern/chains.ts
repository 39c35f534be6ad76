// Lowers `match(value).with(...).exhaustive()` to the same branches as a `switch`.

import type * as ast from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { ConditionId, MatchClause, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { inlineResult } from "../conditions/inlining.ts";
import { contractOf } from "../contracts/callees.ts";
import type { Context } from "../emit/context.ts";
import { typed } from "../places/variables.ts";
import { evaluate, type Evaluated, evaluateInput, immediate, type Input, isInert } from "./arguments.ts";
import { argumentsOf, type Clause, clauseOf } from "./clauses.ts";
import { type Chain, chainOf, inputOf, type Link } from "./library.ts";
import { callValue, Matcher } from "./matching.ts";
import { hasUnread, namesNaN } from "./patterns.ts";
import { Progress } from "./progress.ts";
import { isDiscarded, load, stepsOf, store, targetOf, type Unfinished } from "./steps.ts";

/** The value of the call, if it ends a chain or a step of one. Any other chain is a call of outside code. */
export function patternChain(cx: Context, node: ast.CallExpression): Value | undefined {
  const chain = chainOf(node);
  const [input, source] = [inputOf(cx, chain.root), stepsOf(cx, chain.root)];
  if (!input && !source) return undefined;
  const target = chain.ending ? undefined : stepsOf(cx, targetOf(node));
  if (!chain.ending && !target && !isDiscarded(node)) return undefined;
  const start = input ? evaluateInput(cx, input) : load(cx, source!);
  if (start === undefined || cx.b.block === undefined) return cx.literal(undefined, node);

  const { selection } = cx;
  const lowering = new ChainLowering(cx, node, start);
  lowering.clauses(chain);
  const value = chain.ending ? lowering.end(chain.ending) : undefined;
  if (value === undefined) {
    const unfinished = lowering.pause();
    if (target) store(cx, target, unfinished);
  }
  cx.selection = selection;
  return value ?? cx.literal(undefined, node);
}

class ChainLowering {
  private readonly input: Input;
  private readonly progress: Progress;
  private readonly condition: ConditionId;
  /** Those of earlier steps too. */
  private readonly conditions: readonly ConditionId[];
  /** A result has waited in a variable, which has no type of its own. */
  private hasPaused = false;

  constructor(
    private readonly cx: Context,
    private readonly node: ast.CallExpression,
    start: Input | Unfinished,
  ) {
    const earlier = "input" in start ? start : undefined;
    this.input = "input" in start ? start.input : start;
    this.condition = cx.newCondition();
    this.conditions = [this.condition, ...(earlier?.conditions ?? [])];
    this.progress = new Progress(cx, cx.span(node));
    if (earlier) this.resume(earlier);
  }

  clauses({ clauses: links }: Chain): void {
    const { cx } = this;
    const entry = cx.b.fresh();
    const read = links.map((link) => clauseOf(cx, link));
    const signsZero = read.some(({ patterns }) => patterns.some(namesNaN));
    const clauses = read.map((clause) => this.clause(clause, signsZero));
    if (!cx.body.muted && clauses.length > 0) cx.matches.push({ condition: this.condition, entry, clauses });
  }

  end(ending: Link): Value {
    const { cx } = this;
    const [fallback] = ending.method === "run" ? [] : ending.args;
    const evaluated = this.evaluate(ending.args);
    cx.b.fresh();
    if (fallback) this.run(fallback, evaluated, [this.input.value], ending);
    else {
      cx.selection = { rule: "pattern", conditions: this.conditions, chained: false };
      cx.fail(this.span(ending), false);
    }
    const type = cx.type(this.node);
    const value = cx.b.placeValue(this.progress.done, this.span(ending), type);
    return this.hasPaused ? typed(cx, value, type, this.node) : value;
  }

  pause(): Unfinished {
    return { ...this.progress.pause(), input: this.input, conditions: this.conditions };
  }

  private resume(pause: Unfinished): void {
    this.hasPaused = true;
    this.progress.resume(pause);
  }

  /** The arguments of a link are evaluated after the handler of an earlier one has run, and whether or not one has. */
  private evaluate(expressions: readonly ast.Node[]): Evaluated {
    const { cx } = this;
    const mustPause = this.progress.done.edges.length > 0 && !expressions.every((each) => isInert(cx, each));
    const pause = mustPause ? this.pause() : undefined;
    cx.selection = undefined;
    const evaluated = evaluate(cx, expressions);
    if (pause) this.resume(pause);
    return evaluated;
  }

  private clause(clause: Clause, signsZero: boolean): MatchClause {
    const { cx, input } = this;
    const { link, patterns, guard, handler } = clause;
    const evaluated = this.evaluate(argumentsOf(clause));
    const [first, no] = [cx.b.fresh(), new Label()];
    const matcher = new Matcher({ cx, node: link.node, input, evaluated, signsZero }, patterns);
    cx.within(() => {
      matcher.first(patterns, input.value, no);
      if (guard) matcher.guard(guard, input.value, no);
    }, this.condition);
    const { done } = this.progress;
    const [selected, results] = [cx.b.fresh(), done.edges.length];
    this.run(handler, evaluated, [this.selected(clause, matcher), input.value], link);
    cx.b.place(no);
    const catchAll = !guard && patterns.some(({ form }) => form === "any");
    return { span: this.span(link), first, selected, catchAll, fails: done.edges.length === results, assigns: false };
  }

  /** What the handler gets first: the anonymous selection, else an object of the named ones, else the input. */
  private selected({ link, patterns, handler }: Clause, { selections }: Matcher): Value {
    const { cx } = this;
    const candidates = [...selections.results(), this.input.value];
    if (patterns.some(hasUnread)) {
      const [parameter] = immediate(cx, handler)?.parameters ?? [];
      const type = parameter && cx.type(parameter);
      return cx.either([...candidates, cx.b.emit({ op: "outside" }, this.span(link), type)], link.node, type);
    }
    // Of several patterns, one may select nothing, and one that fails half way may leave its selections behind.
    return patterns.length > 1 && candidates.length > 1 ? cx.either(candidates, link.node) : candidates[0]!;
  }

  private run(handler: ast.Node, evaluated: Evaluated, args: readonly Value[], link: Link): void {
    const { cx } = this;
    const [span, literal] = [this.span(link), immediate(cx, handler)];
    cx.selection = { rule: "pattern", conditions: this.conditions, chained: false };
    if (literal) return inlineResult(cx, literal, args, this.progress.done);
    const result = callValue(cx, evaluated.get(handler)!, args, span);
    const contract = contractOf(cx, handler);
    if (contract?.does === "never") cx.fail(span, false);
    if (contract?.does === "complain") cx.complain(span, false);
    cx.b.jump(this.progress.done, result);
  }

  /** From the name of the method to the end of its call. */
  private span({ node, name }: Link): Span {
    return { ...this.cx.span(node), start: name.pos };
  }
}
