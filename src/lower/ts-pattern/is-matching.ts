// Lowers `isMatching(pattern, value)`, and a call of the function that `isMatching(pattern)` gives, to a condition.

import type * as ast from "typescript/ast";
import type { Value } from "../../core/program.ts";
import { booleanOf } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { evaluate, evaluateInput } from "./arguments.ts";
import { definitionOf } from "./constants.ts";
import { argumentsTo, isSpread } from "./library.ts";
import { Matcher } from "./matching.ts";
import { expressionsOf, type Pattern } from "./patterns.ts";
import { heldPatternOf, patternOf } from "./reading.ts";

export function patternTest(cx: Context, node: ast.CallExpression): Value | undefined {
  const pattern = patternIn(cx, node);
  if (pattern === undefined) return undefined;
  const evaluated = evaluate(cx, expressionsOf(pattern));
  const input = evaluateInput(cx, node.arguments.at(-1)!);
  return booleanOf(cx, cx.span(node), (yes, no) => {
    new Matcher({ cx, node, input, evaluated, signsZero: false }, [pattern]).match(pattern, input.value, no);
    cx.b.jump(yes);
  });
}

function patternIn(cx: Context, node: ast.CallExpression): Pattern | undefined {
  const both = argumentsTo(cx, "isMatching", node);
  if (both) return both.length === 2 ? patternOf(cx, both[0]!) : undefined;
  if (node.arguments.length !== 1 || node.arguments.some(isSpread)) return undefined;
  const definition = definitionOf(cx, node.expression);
  const [pattern, other] = argumentsTo(cx, "isMatching", definition ?? node.expression) ?? [];
  if (pattern === undefined || other !== undefined) return undefined;
  return definition ? heldPatternOf(cx, pattern, node.expression) : patternOf(cx, pattern);
}
