// The contract of a function of the program: what it is declared to do, as far as its body bears that out, or else
// what its body alone shows.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Context } from "../emit/context.ts";
import { nodeAssertion } from "../platform/node-assert.ts";
import {
  bare,
  contains,
  type FunctionSyntax,
  isFunction,
  isGenerator,
  isSuspending,
  parametersOf,
  plainName,
  syntax,
} from "../syntax.ts";
import { CheckReader } from "./checks.ts";
import type { Assertion, Contract, Demand, Failing, TruthCheck } from "./contract.ts";
import { failsDeliberately } from "./deliberate.ts";
import { alwaysFail, type Halts, isEndless, returns, statementsOf } from "./endings.ts";

/** Through how many functions a failure is followed. One that lies deeper may not happen. */
export const MAX_WRAPPERS = 4;

/** A `break` shows that some clause of a `switch` does not fail. */
const signsOfWork = new Set([
  SyntaxKind.BreakStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.WhileStatement,
]);

/** The contracts of the calls in a body. */
type ContractOf = (callee: ast.Node) => Contract | undefined;

export function contractByBody(cx: Context, declaration: FunctionSyntax, callees: ContractOf): Contract | undefined {
  const halts: Halts = ({ expression }) => callees(expression)?.does === "never";
  if (isMeantToFail(cx, declaration))
    return { does: alwaysFail(statementsOf(declaration.body), halts) ? "never" : "complain" };
  const demandOf = ({ expression }: ast.CallExpression): TruthCheck | undefined => {
    const contract = callees(expression);
    const isPlain = contract?.does === "assert" && contract.trusted && contract.quiet;
    return isPlain && contract.check.is === "truth" ? contract.check : undefined;
  };
  const reader = new CheckReader(declaration, { bindings: cx.shared.binder.bindings, halts, demandOf });
  const declared = declaredAssertion(cx, declaration, reader, halts);
  if (declared || isGenerator(declaration)) return declared;
  const shown = throwing(cx, declaration, halts) ?? checking(declaration, reader);
  return shown && !failsDeliberately(cx, declaration) ? shown : undefined;
}

/** Whether the failures inside belong to the sites that call it. A main loop never returns either, but is no failure. */
export const isFailureHelper = (declaration: FunctionSyntax): boolean =>
  !contains(declaration.body!, (node) => (isFunction(node) ? "skip" : signsOfWork.has(node.kind)));

function declaredAssertion(
  cx: Context,
  declaration: FunctionSyntax,
  reader: CheckReader,
  halts: Halts,
): Assertion | undefined {
  const result = resultType(declaration);
  const predicate = result && syntax(result);
  if (predicate?.kind !== SyntaxKind.TypePredicate || !predicate.assertsModifier) return undefined;
  const names = parametersOf(declaration).map(({ name }) => plainName(name));
  const parameter = names.indexOf(plainName(predicate.parameterName));
  if (parameter < 0) return undefined;
  const isFailing = (node: ast.Node): boolean => isStatement(node) && alwaysFail([node], halts);
  const quiet = !cx.shared.mayHaveEffect(declaration.body!, isFailing);
  const { type } = predicate;
  if (type) return { does: "assert", check: { is: "type", parameter, type }, trusted: false, quiet, asksMore: true };
  const demand = { parameter, expect: true };
  return {
    does: "assert",
    check: truthCheck(reader, demand),
    trusted: reader.enforces(demand),
    asksMore: reader.asksMore(demand),
    quiet: quiet || reader.isContent(demand),
  };
}

/** To end the process, or to loop for ever, is not to throw. */
function throwing(cx: Context, declaration: FunctionSyntax, halts: Halts): Failing | undefined {
  const throws: Halts = (call) =>
    cx.names.of(call.expression)?.is === "external" ? nodeAssertion(cx.names, call.expression) === "fail" : halts(call);
  const statements = statementsOf(declaration.body);
  if (!alwaysFail(statements.slice(-1), throws) || !alwaysFail(statements, throws)) return undefined;
  if (contains(declaration.body!, (node) => (isFunction(node) ? "skip" : isEndless(node)))) return undefined;
  return { does: isSuspending(declaration) ? "complain" : "never", undeclared: true };
}

function checking(helper: FunctionSyntax, reader: CheckReader): Assertion | undefined {
  if (isSuspending(helper)) return undefined;
  const demand = reader.soleDemand();
  if (demand) return { does: "assert", check: truthCheck(reader, demand), trusted: true, quiet: true, helper };
  const parameter = reader.castParameter();
  if (parameter === undefined) return undefined;
  return { does: "assert", check: { is: "cast", parameter }, trusted: false, quiet: false, helper };
}

function truthCheck(reader: CheckReader, demand: Demand): TruthCheck {
  return { is: "truth", ...demand, onlyTested: reader.onlyTests(demand) };
}

/** An arrow function can assert only through the annotation of its variable. */
function resultType(declaration: FunctionSyntax): ast.Node | undefined {
  const parent = syntax(declaration.parent);
  const annotation = parent.kind === SyntaxKind.VariableDeclaration ? parent.type : undefined;
  return annotation?.kind === SyntaxKind.FunctionType ? (annotation as ast.FunctionTypeNode).type : declaration.type;
}

/** Whether it is declared `never`, or has no annotation and plainly ends in a failure. */
function isMeantToFail(cx: Context, declaration: FunctionSyntax, depth = 0): boolean {
  const result = resultType(declaration);
  if (result) return result.kind === SyntaxKind.NeverKeyword;
  const statements = statementsOf(declaration.body);
  const last = statements.pop();
  if (last === undefined || isSuspending(declaration)) return false;
  if (last.kind === SyntaxKind.ThrowStatement) return !returns(declaration.body!);
  const end = syntax(last);
  const wraps = end.kind === SyntaxKind.ExpressionStatement || end.kind === SyntaxKind.ReturnStatement;
  const call = wraps ? end.expression && bare(end.expression) : bare(end);
  if (call?.kind !== SyntaxKind.CallExpression || depth === MAX_WRAPPERS || !statements.every(isStraight)) return false;
  const callee = cx.names.function(call.expression);
  return callee !== undefined && isMeantToFail(cx, callee, depth + 1);
}

const isStatement = ({ kind }: ast.Node): boolean =>
  kind === SyntaxKind.Block || (kind >= SyntaxKind.FirstStatement && kind <= SyntaxKind.LastStatement);

const isStraight = ({ kind }: ast.Node): boolean =>
  kind === SyntaxKind.ExpressionStatement || kind === SyntaxKind.VariableStatement;
