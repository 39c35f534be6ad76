// `switch`: first all of its tests, in the order in which they run, and then the bodies.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { AWAITED } from "../../core/fields.ts";
import type { BlockId, MatchClause } from "../../core/program.ts";
import { isTest, operand } from "../conditions/conditions.ts";
import { compare, constantOf } from "../emit/branches.ts";
import type { Context, Selection } from "../emit/context.ts";
import { remainder } from "../emit/selections.ts";
import { enterScope, hoistFunctions } from "../places/variables.ts";
import { bare, hasModifier, isGenerator, syntax } from "../syntax.ts";

type Tested = Omit<MatchClause, "fails">;

export function switchStatement(cx: Context, node: ast.SwitchStatement, names: readonly string[]): void {
  const { b, selection: before, exits } = cx;
  const subject = cx.expression(node.expression);
  b.hint(subject, cx.type(node.expression));
  const clauses = [...node.caseBlock.clauses];
  enterScope(cx, node.caseBlock);
  for (const { statements } of clauses) hoistFunctions(cx, statements);
  if (b.block === undefined) return;
  cx.body.muted?.();

  const bodies = clauses.map(() => new Label());
  const tested = new Map<ast.Node, Tested>();
  const [entry, done] = [b.fresh(), new Label()];
  const isTrue = bare(node.expression).kind === SyntaxKind.TrueKeyword;
  const id = cx.deciding(() => {
    clauses.forEach((clause, index) => {
      if (clause.kind === SyntaxKind.DefaultClause) return;
      const [first, assignments, yes, no] = [b.fresh(), b.assignments.length, new Label(), new Label()];
      if (isTrue && isTest(cx, bare(clause.expression))) cx.condition(clause.expression, yes, no);
      else compare(cx, operand(cx, clause.expression), "===", subject, yes, no);
      b.place(yes);
      tested.set(clause, {
        span: cx.span(clause),
        first,
        selected: b.fresh(),
        catchAll: false,
        assigns: b.assignments.length > assignments,
      });
      b.jump(bodies[index]!);
      b.place(no);
    });
  });
  const otherwise = clauses.findIndex(({ kind }) => kind === SyntaxKind.DefaultClause);
  const unmatched = b.fresh();
  if (otherwise >= 0) {
    const span = cx.span(clauses[otherwise]!);
    tested.set(clauses[otherwise]!, { span, first: unmatched, selected: unmatched, catchAll: true, assigns: false });
  }
  b.jump(bodies[otherwise] ?? done);

  const selected: Selection = { rule: "switch", conditions: [id], chained: false };
  const failing = new Set<ast.Node>();
  const ends: (Selection | undefined)[] = [selected];
  let open: ast.Node[] = [];
  cx.targets.push({ names, kind: "switch", break: done, finallies: cx.finallies });
  clauses.forEach((clause, index) => {
    const [exitsBefore, breaks] = [cx.exits, done.edges.length];
    b.jump(bodies[index]!);
    b.place(bodies[index]!);
    cx.selection = { ...selected, chained: index === otherwise };
    for (const statement of clause.statements) cx.statement(statement);
    const leaves = cx.exits > exitsBefore || done.edges.length > breaks;
    if (done.edges.length > breaks) ends.push(cx.selection);
    open = leaves ? [] : [...open, clause];
    if (b.block === undefined) for (const each of open.splice(0)) failing.add(each);
  });
  cx.targets.pop();
  b.jump(done);
  b.place(done);

  const wayOut = cx.exits > exits || failing.size > 0;
  cx.selection = wayOut ? remainder("switch", ends) : before;
  if (cx.body.muted || cx.body.source.model) return;
  if (isTrue || !constantOf(cx, subject) || b.at(subject).op !== "literal") {
    const all = [...tested].map(([clause, rest]) => ({ ...rest, fails: failing.has(clause) }));
    cx.matches.push({ condition: id, entry, clauses: all });
  }
  if (otherwise < 0 && !isTrue) noteUnhandled(cx, node, id, unmatched);
  else if (otherwise < 0 && endsFunction(cx, node) && mustReturn(cx)) noteUnhandled(cx, node, id, unmatched);
}

function noteUnhandled(cx: Context, node: ast.SwitchStatement, id: number, block: BlockId): void {
  const rule = endsFunction(cx, node) && mustReturn(cx) ? "switch" : "unhandled";
  const span = { ...cx.span(node), end: node.caseBlock.pos };
  cx.failures.push({ rule, span, block, selectors: [id] });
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

function mustReturn(cx: Context): boolean {
  const { node } = cx.body;
  if (
    node?.type === undefined ||
    isGenerator(node) ||
    /\b(?:void|any|unknown|undefined|asserts)\b[^[\]{}()]*$/.test(node.type.getText())
  ) {
    return false;
  }
  if (node.type.kind === SyntaxKind.TypePredicate) return true;
  const { types } = cx.shared;
  const declared = types.of(cx.shared.ref(node.type));
  const results = hasModifier(node, ModifierFlags.Async) ? types.fields(declared, AWAITED) : [declared];
  // What is opaque now is a type parameter, which its callers take to be a value.
  return results.every(
    ({ opaque, alternatives }) =>
      opaque ||
      !alternatives.some(({ constructor }) => constructor.sort === "literal" && constructor.value === undefined),
  );
}
