// Functions that check their arguments, told by what their bodies do once the outcome of one test is assumed.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Binding } from "../names/scopes.ts";
import {
  contains,
  erased,
  findAll,
  type FunctionSyntax,
  isFunction,
  literalOf,
  parametersOf,
  type Syntax,
} from "../syntax.ts";
import type { Demand, TruthCheck } from "./contract.ts";
import { alwaysFail, type Halts, statementsOf } from "./endings.ts";

/** What is known of the names in a body, and of the functions that it calls. */
export interface KnownCalls {
  readonly bindings: ReadonlyMap<ast.Node, Binding>;
  readonly halts: Halts;
  /** Undefined unless the call fails just where the demand is not met. */
  readonly demandOf: (call: ast.CallExpression) => TruthCheck | undefined;
}

/** The truth of some conditions. */
type Assumption = (condition: Syntax) => boolean | undefined;

export class CheckReader {
  /** Undefined for one that need not be the argument: it is assigned, has a default, or is a pattern. */
  private readonly parameters: readonly (Binding | undefined)[];

  constructor(
    private readonly declaration: FunctionSyntax,
    private readonly around: KnownCalls,
  ) {
    this.parameters = parametersOf(declaration).map(({ name, initializer, dotDotDotToken }) => {
      const binding = initializer || dotDotDotToken ? undefined : around.bindings.get(name);
      return binding?.reassigned ? undefined : binding;
    });
  }

  /** Whether the function surely fails where the demand is not met. */
  enforces({ parameter, expect }: Demand): boolean {
    return this.fails(this.assuming(parameter, !expect));
  }

  /** Whether the function does nothing at all where the demand is met. */
  isContent({ parameter, expect }: Demand): boolean {
    return this.passes(this.assuming(parameter, expect));
  }

  /** Whether the body shows a failure that may happen although the demand is met. */
  asksMore({ parameter, expect }: Demand): boolean {
    const assumption = this.assuming(parameter, expect);
    const isFailure = (node: Syntax): boolean | "skip" => {
      if (isFunction(node)) return "skip";
      if (node.kind !== SyntaxKind.CallExpression) return node.kind === SyntaxKind.ThrowStatement;
      return this.around.halts(node);
    };
    const mayFail = (code: ast.Node | undefined): boolean =>
      [...this.run(code, assumption)].some((node) => {
        const choice = choiceIn(node);
        return choice ? [choice.condition, choice.yes, choice.no].some(mayFail) : contains(node, isFailure);
      });
    return mayFail(this.declaration.body);
  }

  /** The demand that the function enforces, if it does nothing else, but perhaps to give an argument back. */
  soleDemand(): Demand | undefined {
    const tested = this.opening().flatMap((node) => this.indexOf(node) ?? []);
    const demands = tested.flatMap((parameter) => [true, false].map((expect) => ({ parameter, expect })));
    return demands.find((demand) => this.isContent(demand) && this.enforces(demand));
  }

  /** The parameter that a checked cast tests, by a predicate or a class that is another parameter. */
  castParameter(): number | undefined {
    const test = this.opening().find((node) => this.testedBy(node) !== undefined);
    if (test === undefined || !this.fails((condition) => (condition === test ? false : undefined))) return undefined;
    const returnsOther = (node: Syntax): boolean | "skip" => {
      if (isFunction(node)) return "skip";
      return node.kind === SyntaxKind.ReturnStatement && !this.isArgumentOrFailure(node.expression);
    };
    const body = this.declaration.body!;
    const givesOther = body.kind === SyntaxKind.Block ? contains(body, returnsOther) : !this.isArgumentOrFailure(body);
    return givesOther ? undefined : this.testedBy(test);
  }

  /** Whether the body makes no use of the argument but to test it, or to tell of a falsy one as it fails. */
  onlyTests({ parameter, expect }: Demand): boolean {
    const binding = this.parameters[parameter];
    if (binding === undefined || (!expect && binding.uses.length > 1)) return false;
    const assumption = this.assuming(parameter, expect);
    const usesIn = (code: Syntax): Syntax[] => findAll(code, (node) => this.around.bindings.get(node) === binding);
    // Another check that only tests it makes no use of it either.
    const isHandedOn = (code: Syntax): boolean =>
      code.kind === SyntaxKind.CallExpression &&
      this.meets(code, assumption) === true &&
      this.around.demandOf(code)!.onlyTested;
    return [...this.run(this.declaration.body, assumption)].every(
      (code) => usesIn(code).length <= Number(isHandedOn(code)),
    );
  }

  /** What the body starts by testing, or by handing to a call. A check has nothing to do before that. */
  private opening(): Syntax[] {
    const [first] = statementsOf(this.declaration.body).map(erased);
    const isWrapped = first?.kind === SyntaxKind.ExpressionStatement || first?.kind === SyntaxKind.ReturnStatement;
    const node = isWrapped ? first.expression && erased(first.expression) : first;
    if (node?.kind === SyntaxKind.CallExpression) return [...node.arguments].flatMap(atomsOf);
    const choice = node && choiceIn(node);
    return choice ? atomsOf(choice.condition) : [];
  }

  private isArgumentOrFailure(result: ast.Node | undefined): boolean {
    const node = result && erased(result);
    if (node?.kind === SyntaxKind.ConditionalExpression) {
      return this.isArgumentOrFailure(node.whenTrue) && this.isArgumentOrFailure(node.whenFalse);
    }
    return node === undefined || this.indexOf(node) !== undefined || alwaysFail([node], this.around.halts);
  }

  /** The `value` in `predicate(value)` or `value instanceof Class`, where both are parameters. */
  private testedBy(node: Syntax): number | undefined {
    const isInstanceTest =
      node.kind === SyntaxKind.BinaryExpression && node.operatorToken.kind === SyntaxKind.InstanceOfKeyword;
    const [test, value] =
      node.kind === SyntaxKind.CallExpression
        ? [node.expression, node.arguments[0]]
        : isInstanceTest
          ? [node.right, node.left]
          : [];
    return test && value && this.indexOf(test) !== undefined ? this.indexOf(value) : undefined;
  }

  private indexOf(expression: ast.Node): number | undefined {
    const binding = this.around.bindings.get(erased(expression));
    const index = binding ? this.parameters.indexOf(binding) : -1;
    return index < 0 ? undefined : index;
  }

  private assuming(parameter: number, truth: boolean): Assumption {
    return (condition) => (this.indexOf(condition) === parameter ? truth : undefined);
  }

  private fails(assumption: Assumption): boolean {
    const halts: Halts = (call) => this.around.halts(call) || this.meets(call, assumption) === false;
    return alwaysFail([...this.run(this.declaration.body, assumption)], halts);
  }

  private passes(assumption: Assumption): boolean {
    for (const node of this.run(this.declaration.body, assumption)) {
      const isIdle = node.kind === SyntaxKind.Identifier || literalOf(node) !== undefined;
      if (!isIdle && !(node.kind === SyntaxKind.CallExpression && this.meets(node, assumption))) return false;
    }
    return true;
  }

  /** Whether a call of another check is given what that demands. */
  private meets(call: ast.CallExpression, assumption: Assumption): boolean | undefined {
    const truths = [...call.arguments].map((argument) => truthOf(argument, assumption));
    const demand = truths.some((truth) => truth !== undefined) ? this.around.demandOf(call) : undefined;
    const truth = demand && truths[demand.parameter];
    return truth === undefined ? undefined : truth === demand!.expect;
  }

  /** The code that runs, with each choice made that the assumption decides. Gives true if the function has returned. */
  private *run(code: ast.Node | undefined, assumption: Assumption): Generator<Syntax, boolean> {
    const node = code && erased(code);
    if (node === undefined) return false;
    switch (node.kind) {
      case SyntaxKind.Block:
        for (const statement of node.statements) if (yield* this.run(statement, assumption)) return true;
        return false;
      case SyntaxKind.ExpressionStatement:
      case SyntaxKind.ReturnStatement:
        yield* this.run(node.expression, assumption);
        return node.kind === SyntaxKind.ReturnStatement;
      default: {
        const choice = choiceIn(node);
        const truth = choice && truthOf(choice.condition, assumption);
        if (choice && truth !== undefined) return yield* this.run(truth ? choice.yes : choice.no, assumption);
        yield node;
        return false;
      }
    }
  }
}

/** An `if`, a `?:`, or the `&&` or `||` that stands for one. */
function choiceIn(node: Syntax): { condition: ast.Node; yes?: ast.Node; no?: ast.Node } | undefined {
  switch (node.kind) {
    case SyntaxKind.IfStatement:
      return { condition: node.expression, yes: node.thenStatement, no: node.elseStatement };
    case SyntaxKind.ConditionalExpression:
      return { condition: node.condition, yes: node.whenTrue, no: node.whenFalse };
    case SyntaxKind.BinaryExpression:
      if (node.operatorToken.kind === SyntaxKind.BarBarToken) return { condition: node.left, no: node.right };
      return node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken
        ? { condition: node.left, yes: node.right }
        : undefined;
    default:
      return undefined;
  }
}

/** The operands of the condition's `!`, `&&` and `||`. */
function atomsOf(condition: ast.Node): Syntax[] {
  const node = erased(condition);
  if (node.kind === SyntaxKind.PrefixUnaryExpression && node.operator === SyntaxKind.ExclamationToken)
    return atomsOf(node.operand);
  return node.kind === SyntaxKind.BinaryExpression && choiceIn(node)
    ? [node.left, node.right].flatMap(atomsOf)
    : [node];
}

function truthOf(condition: ast.Node, assumption: Assumption): boolean | undefined {
  const node = erased(condition);
  if (node.kind === SyntaxKind.PrefixUnaryExpression && node.operator === SyntaxKind.ExclamationToken) {
    const truth = truthOf(node.operand, assumption);
    return truth === undefined ? undefined : !truth;
  }
  const choice = node.kind === SyntaxKind.BinaryExpression ? choiceIn(node) : undefined;
  if (choice === undefined) return assumption(node);
  // Either operand settles `||` by being true, and `&&` by being false.
  const settling = choice.no !== undefined;
  const truths = [choice.condition, (choice.yes ?? choice.no)!].map((operand) => truthOf(operand, assumption));
  return truths.includes(settling) ? settling : truths.includes(undefined) ? undefined : !settling;
}
