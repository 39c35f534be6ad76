// Statements: each kind is sent to the file that knows it.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../core/builder.ts";
import { isFailure } from "./contracts/callees.ts";
import { isDeliberate } from "./contracts/deliberate.ts";
import { classValue } from "./definitions/classes.ts";
import type { Completion, Context } from "./emit/context.ts";
import { enclosing, remainder, selecting } from "./emit/selections.ts";
import { enterScope, initialise } from "./places/variables.ts";
import { enumeration, namespace, statements, variables } from "./statements/declarations.ts";
import { loop, tryStatement } from "./statements/loops.ts";
import { switchStatement } from "./statements/switches.ts";
import { hasModifier, type Syntax, syntax } from "./syntax.ts";

export function statement(cx: Context, outer: ast.Node, names: readonly string[] = []): Completion {
  if (cx.b.block === undefined) return cx.straight();
  const node = syntax(outer);
  switch (node.kind) {
    case SyntaxKind.Block:
      enterScope(cx, node);
      return statements(cx, node.statements);
    case SyntaxKind.IfStatement:
      return ifStatement(cx, node);
    case SyntaxKind.SwitchStatement:
      return switchStatement(cx, node, names);
    case SyntaxKind.WhileStatement:
    case SyntaxKind.DoStatement:
    case SyntaxKind.ForStatement:
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
      return loop(cx, node, names);
    case SyntaxKind.TryStatement:
      return tryStatement(cx, node);
    case SyntaxKind.LabeledStatement:
      return labelled(cx, node, [...names, node.label.text]);
    case SyntaxKind.BreakStatement:
    case SyntaxKind.ContinueStatement:
      return jump(cx, node);
    case SyntaxKind.ReturnStatement:
      cx.body.return(node.expression, cx.span(node));
      // `return fail()` is no way out.
      return { selection: cx.selection, exits: !node.expression || !isFailure(cx, node.expression) };
    case SyntaxKind.WithStatement:
      cx.escape(cx.expression(node.expression), node);
      return statement(cx, node.statement);
    default:
      simpleStatement(cx, node);
      return cx.straight();
  }
}

/** One that selects none of the code after it. */
function simpleStatement(cx: Context, node: Syntax): void {
  switch (node.kind) {
    case SyntaxKind.VariableStatement:
      return variables(cx, node.declarationList);
    case SyntaxKind.VariableDeclarationList:
      return variables(cx, node);
    case SyntaxKind.ExpressionStatement:
      return void cx.expression(node.expression);
    case SyntaxKind.ThrowStatement:
      // Whoever catches it gets it as an outside value.
      cx.escape(cx.expression(node.expression), node);
      return cx.fail(cx.span(node), isDeliberate(cx, node.expression));
    case SyntaxKind.ClassDeclaration:
      if (!hasModifier(node, ModifierFlags.Ambient)) classValue(cx, node);
      return;
    case SyntaxKind.EnumDeclaration:
      return enumeration(cx, node);
    case SyntaxKind.ModuleDeclaration:
      return namespace(cx, node);
    case SyntaxKind.ExportAssignment:
      return initialise(cx, cx.shared.binder.bindings.get(node)!, cx.expression(node.expression), node);
    default:
    // Imports, exports, types, and function declarations, which are hoisted.
  }
}

function ifStatement(cx: Context, node: ast.IfStatement): Completion {
  const { b } = cx;
  const [yes, no, done] = [new Label(), new Label(), new Label()];
  const id = cx.deciding(() => cx.condition(node.expression, yes, no));
  const sides = [[yes, "then", node.thenStatement] as const, [no, "else", node.elseStatement] as const].map(
    ([label, side, body]) => {
      b.place(label);
      const completion = selecting(cx, id, side, () => (body ? statement(cx, body) : cx.straight()));
      const goesOn = b.block !== undefined;
      b.jump(done);
      return { ...completion, goesOn };
    },
  );
  b.place(done);
  const ends = sides.filter(({ goesOn }) => goesOn).map(({ selection }) => selection);
  const exits = sides.some((side) => side.exits);
  return { selection: ends.length === 1 ? ends[0] : exits ? remainder("guard", ends) : cx.selection, exits };
}

function labelled(cx: Context, node: ast.LabeledStatement, names: readonly string[]): Completion {
  const done = new Label();
  cx.targets.push({ names, kind: "block", break: done, finallies: cx.finallies });
  const body = statement(cx, node.statement, names);
  cx.targets.pop();
  cx.b.jump(done);
  cx.b.place(done);
  return body.exits ? enclosing(cx, [body]) : body;
}

function jump(cx: Context, node: ast.BreakStatement | ast.ContinueStatement): Completion {
  const breaks = node.kind === SyntaxKind.BreakStatement;
  const name = node.label?.text;
  const target = cx.targets.findLast(({ names, kind }) =>
    name === undefined
      ? kind === "loop" || (breaks && kind === "switch")
      : names.includes(name) && (breaks || kind === "loop"),
  );
  if (target === undefined) return cx.straight();
  if (target.finallies < cx.finallies) cx.b.lapse("call");
  for (const { iterated } of cx.targets.slice(cx.targets.indexOf(target) + (breaks ? 0 : 1))) {
    if (iterated !== undefined) cx.runsUnseen("closing", iterated);
  }
  // The `break` at the end of a clause is how a `switch` ends, and not an early way out.
  const isOrdinary = target.kind === "switch" && target === cx.targets.at(-1) && endsClause(node);
  cx.b.jump(breaks ? target.break : target.continue!);
  return { selection: cx.selection, exits: !isOrdinary };
}

function endsClause(node: ast.Node): boolean {
  const { parent } = node;
  return parent.kind === SyntaxKind.Block ? endsClause(parent) : parent.parent.kind === SyntaxKind.CaseBlock;
}
