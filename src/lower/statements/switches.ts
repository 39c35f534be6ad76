// `switch`: first all of its tests, in the order in which they run, and then the bodies.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { NO_VALUE } from "../../core/constructors.ts";
import type { BlockId, ConditionId, MatchClause } from "../../core/program.ts";
import { isTest } from "../conditions/conditions.ts";
import { type Operand, operand, strictlyEqual } from "../conditions/equality.ts";
import { is, require } from "../emit/branches.ts";
import type { Completion, Context, Selection } from "../emit/context.ts";
import { remainder } from "../emit/selections.ts";
import { enterScope, hoistFunctions } from "../places/variables.ts";
import { bare, isGenerator, isSuspending, syntax } from "../syntax.ts";

/** A clause, and the label at which its body starts. */
interface Arm {
  readonly clause: ast.CaseOrDefaultClause;
  readonly body: Label;
}

/** What the tests of a clause show of it. */
type Guarded = Omit<MatchClause, "fails"> & { readonly clause: ast.Node };

export function switchStatement(cx: Context, node: ast.SwitchStatement, names: readonly string[]): Completion {
  const { b } = cx;
  const subject = { node: node.expression, value: cx.expression(node.expression) };
  b.hint(subject.value, cx.type(node.expression));
  const arms = [...node.caseBlock.clauses].map((clause): Arm => ({ clause, body: new Label() }));
  enterScope(cx, node.caseBlock);
  for (const { clause } of arms) hoistFunctions(cx, clause.statements);
  if (b.block === undefined) return cx.straight();
  cx.body.muted?.();

  const [entry, done, id] = [b.fresh(), new Label(), cx.decidingCondition()];
  const isTrue = bare(node.expression).kind === SyntaxKind.TrueKeyword;
  const otherwise = arms.find(({ clause }) => clause.kind === SyntaxKind.DefaultClause);
  const guarded = cx.under(id, () =>
    arms.filter((arm) => arm !== otherwise).map((arm) => guard(cx, arm, subject, isTrue)),
  );
  if (guarded.length === 0) cx.under(id, () => require(cx, subject.value, is(NO_VALUE), false, new Label()));
  const unmatched = b.fresh();
  if (otherwise) {
    const { clause } = otherwise;
    const span = cx.span(clause);
    guarded.push({ clause, span, first: unmatched, selected: unmatched, catchAll: true, assigns: false });
  }
  b.jump(otherwise?.body ?? done);

  cx.targets.push({ names, kind: "switch", break: done, finallies: cx.finallies });
  const { failing, completion } = bodies(cx, arms, id, done);
  cx.targets.pop();

  if (cx.body.muted || cx.body.source.model) return completion;
  if (isTrue || b.at(subject.value).op !== "literal") {
    const clauses = guarded.map(({ clause, ...rest }) => ({ ...rest, fails: failing.has(clause) }));
    cx.matches.push({ condition: id, entry, clauses });
  }
  if (otherwise === undefined) noteUnhandled(cx, node, id, unmatched, isTrue);
  return completion;
}

/** Jumps to the body of a `case` where that is selected, and goes on where it is not. */
function guard(cx: Context, { clause, body }: Arm, subject: Operand, isTrue: boolean): Guarded {
  const { b } = cx;
  const [first, assignments, yes, no] = [b.fresh(), b.assignments.length, new Label(), new Label()];
  const { expression } = clause as ast.CaseClause;
  if (isTrue && isTest(cx, bare(expression))) cx.condition(expression, yes, no);
  else strictlyEqual(cx, operand(cx, expression), subject, yes, no);
  b.place(yes);
  const [selected, assigns] = [b.fresh(), b.assignments.length > assignments];
  b.jump(body);
  b.place(no);
  return { clause, span: cx.span(clause), first, selected, catchAll: false, assigns };
}

/** Lowers the bodies, each falling through to the next. Those that are `failing` have no way out but a failure. */
function bodies(
  cx: Context,
  arms: readonly Arm[],
  id: ConditionId,
  done: Label,
): { failing: ReadonlySet<ast.Node>; completion: Completion } {
  const { b } = cx;
  const selected: Selection = { rule: "switch", conditions: [id], chained: false };
  const ends: (Selection | undefined)[] = [selected];
  const failing = new Set<ast.Node>();
  let fallingThrough: ast.Node[] = [];
  let exits = false;
  for (const { clause, body } of arms) {
    const edges = done.edges.length;
    b.jump(body);
    b.place(body);
    const chained = clause.kind === SyntaxKind.DefaultClause;
    const own = cx.selectedBy({ ...selected, chained }, () => cx.sequence(clause.statements));
    const breaks = done.edges.length > edges;
    if (breaks) ends.push(own.selection);
    exits ||= own.exits;
    fallingThrough = breaks || own.exits ? [] : [...fallingThrough, clause];
    if (b.block === undefined) for (const each of fallingThrough.splice(0)) failing.add(each);
  }
  b.jump(done);
  b.place(done);
  const selection = exits || failing.size > 0 ? remainder("switch", ends) : cx.selection;
  return { failing, completion: { selection, exits } };
}

/** With no `default`, a value that no case has is a failure if the function then ends without the result it owes. */
function noteUnhandled(cx: Context, node: ast.SwitchStatement, id: ConditionId, block: BlockId, isTrue: boolean): void {
  const fails = endsFunction(cx, node) && mustReturn(cx);
  const span = { ...cx.span(node), end: node.caseBlock.pos };
  if (fails || !isTrue) cx.failures.push({ rule: fails ? "switch" : "unhandled", span, block, selectors: [id] });
}

/** Whether nothing runs between the end of the statement and the end of the function. */
function endsFunction(cx: Context, statement: ast.Node): boolean {
  const parent = syntax(statement.parent);
  if (statement === cx.body.node?.body) return true;
  switch (parent.kind) {
    case SyntaxKind.Block:
      return parent.statements.at(-1) === statement && endsFunction(cx, parent);
    case SyntaxKind.CaseClause:
    case SyntaxKind.DefaultClause: {
      const next = parent.statements[parent.statements.indexOf(statement as ast.Statement) + 1];
      const isLast = (parent.parent as ast.CaseBlock).clauses.at(-1) === parent;
      const leaves = next ? next.kind === SyntaxKind.BreakStatement && !(next as ast.BreakStatement).label : isLast;
      return leaves && endsFunction(cx, parent.parent.parent);
    }
    case SyntaxKind.IfStatement:
    case SyntaxKind.LabeledStatement:
    case SyntaxKind.TryStatement:
    case SyntaxKind.CatchClause:
      return endsFunction(cx, parent);
    default:
      return false;
  }
}

function mustReturn({ body: { node }, shared }: Context): boolean {
  if (node?.type === undefined || isGenerator(node)) return false;
  const result = syntax(node.type);
  if (result.kind === SyntaxKind.TypePredicate) return result.assertsModifier === undefined;
  return !shared.types.admitsUndefined(result, isSuspending(node));
}
