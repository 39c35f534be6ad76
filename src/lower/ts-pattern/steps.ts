// Chains that are built in steps: `let m = match(x).with(a, f); if (more) m = m.with(b, g); return m.run()`.
//
// A variable that only ever serves to go on with a chain is lowered as the state of that chain, and holds no object.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Variable } from "../../core/builder.ts";
import { cached } from "../../core/cached.ts";
import type { ConditionId, Value } from "../../core/program.ts";
import type { Context } from "../emit/context.ts";
import type { Binding } from "../names/scopes.ts";
import { erased, syntax } from "../syntax.ts";
import type { Input } from "./arguments.ts";
import { chainEnd, chainOf, inputOf, wrapped } from "./library.ts";
import type { Pause } from "./progress.ts";
import { type Declared, usesOf, variableOf } from "./uses.ts";

/** A chain that has not come to its end. */
export interface Unfinished extends Pause {
  readonly input: Input;
  /** Those of the clauses so far. */
  readonly conditions: readonly ConditionId[];
}

interface Store {
  readonly variables: Readonly<Record<"input" | keyof Pause, Variable>>;
  readonly literals: Set<Value>;
  readonly conditions: Set<ConditionId>;
}

const judged = new WeakMap<Binding, boolean>();
const stores = new WeakMap<Context, Map<Binding, Store>>();

/** The variable that a name refers to, if it holds the steps of chains and is used for nothing else. */
export function stepsOf(cx: Context, name: ast.Node | undefined): Binding | undefined {
  const variable = name?.kind === SyntaxKind.Identifier ? variableOf(cx, name) : undefined;
  return variable && cached(judged, variable.binding, () => holdsSteps(cx, variable)) ? variable.binding : undefined;
}

/** The name that the value of the expression is stored under, if nothing else is done with it. */
export function targetOf(expression: ast.Node): ast.Node | undefined {
  const node = wrapped(expression);
  const parent = syntax(node.parent);
  if (parent.kind === SyntaxKind.VariableDeclaration) return parent.name;
  const assigns = parent.kind === SyntaxKind.BinaryExpression && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  return assigns && parent.right === node && isDiscarded(parent) ? parent.left : undefined;
}

export const isDiscarded = (expression: ast.Node): boolean =>
  wrapped(expression).parent.kind === SyntaxKind.ExpressionStatement;

export function store(cx: Context, binding: Binding, { input, matched, result, conditions }: Unfinished): void {
  const { variables, ...known } = storeOf(cx, binding);
  cx.b.assign(variables.input, input.value);
  cx.b.assign(variables.matched, matched);
  cx.b.assign(variables.result, result);
  for (const literal of input.literals) known.literals.add(literal);
  for (const condition of conditions) known.conditions.add(condition);
}

/** Undefined in code that no path reaches. */
export function load(cx: Context, binding: Binding): Unfinished | undefined {
  const { variables, literals, conditions } = storeOf(cx, binding);
  const [value, matched, result] = [variables.input, variables.matched, variables.result].map((one) => cx.b.read(one));
  if (value === undefined || matched === undefined || result === undefined) return undefined;
  return { input: { value, literals }, matched, result, conditions: [...conditions] };
}

function storeOf(cx: Context, binding: Binding): Store {
  const variable = (): Variable => ({ assignments: binding.assignments, type: undefined });
  const own = cached(stores, cx, () => new Map<Binding, Store>());
  return cached(own, binding, () => ({
    variables: { input: variable(), matched: variable(), result: variable() },
    literals: new Set(),
    conditions: new Set(),
  }));
}

/** If one variable needs the library's object, so do all that its chains come from or go to. */
function holdsSteps(cx: Context, start: Declared): boolean {
  const family = new Map([[start.binding, start]]);
  const joins = (name: ast.Node | undefined): boolean => {
    const variable = name?.kind === SyntaxKind.Identifier ? variableOf(cx, name) : undefined;
    if (variable && !family.has(variable.binding)) family.set(variable.binding, variable);
    return variable !== undefined;
  };
  const isStep = (value: ast.Node): boolean => {
    const { root, ending } = chainOf(value);
    const isCall = erased(value).kind === SyntaxKind.CallExpression;
    return isCall && ending === undefined && (inputOf(cx, root) !== undefined || joins(root));
  };
  const servesChain = (use: ast.Node): boolean => {
    const parent = syntax(use.parent);
    if (parent.kind === SyntaxKind.BinaryExpression) return targetOf(parent.right) === use && isStep(parent.right);
    const end = chainEnd(use);
    return end !== use && (chainOf(end).ending !== undefined || isDiscarded(end) || joins(targetOf(end)));
  };
  for (const variable of family.values()) {
    if (variable.binding.shared || !isStep(variable.initializer)) return false;
    // In a `switch`, a later clause has the name in scope on paths that pass by its declaration.
    const home = variable.declaration.parent.parent.parent;
    const follows = ({ pos, end }: ast.Node): boolean => pos >= variable.declaration.end && end <= home.end;
    if (!usesOf(cx, variable)?.every((use) => follows(use) && servesChain(use))) return false;
  }
  return true;
}
