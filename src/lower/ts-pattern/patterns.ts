// Reads the patterns of ts-pattern 5 from their syntax.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Test } from "../../core/program.ts";
import { is, NULLISH } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { erased, type Syntax } from "../syntax.ts";

export type Pattern =
  | { readonly form: "any" }
  | { readonly form: "test"; readonly test: Test }
  | { readonly form: "not"; readonly pattern: Pattern }
  | { readonly form: "union" | "intersection"; readonly patterns: readonly Pattern[] }
  /** Matches `undefined`, and as a field of an object pattern also a key that is not there. */
  | { readonly form: "optional"; readonly pattern: Pattern }
  /** `name` is undefined for the anonymous selection. */
  | { readonly form: "select"; readonly name: string | undefined; readonly pattern: Pattern }
  | { readonly form: "object"; readonly fields: readonly (readonly [string, Pattern])[] }
  | { readonly form: "tuple"; readonly elements: readonly Pattern[] }
  | { readonly form: "when"; readonly predicate: ast.Node }
  /** What cannot be read: an opaque guard. `selects` unless it plainly hands nothing to the handler. */
  | { readonly form: "opaque"; readonly node: ast.Node; readonly selects: boolean };

const ANY: Pattern = { form: "any" };
const test = (which: Test): Pattern => ({ form: "test", test: which });

const wildcards = new Map<string, Pattern>([
  ...["_", "any", "unknown"].map((name) => [name, ANY] as const),
  ...["string", "number", "boolean", "bigint", "symbol"].map((name) => [name, test({ is: "typeof", name })] as const),
  ["nullish", test(NULLISH)],
  ["nonNullable", { form: "not", pattern: test(NULLISH) }],
]);

/** The dotted name under which ts-pattern exports this, with `Pattern` spelled `P`. */
export function libraryName(cx: Context, node: ast.Node): string | undefined {
  const meaning = cx.names.of(node);
  return meaning?.is === "external" && meaning.from === "ts-pattern"
    ? meaning.path.join(".").replace(/^Pattern\b/, "P")
    : undefined;
}

export function patternOf(cx: Context, expression: ast.Node): Pattern {
  const node = erased(expression);
  const constant = cx.names.constant(node);
  if (constant) return test(is(constant.value));
  if (cx.names.platformName(node) === "NaN") return test(is(NaN));
  const selects = !/^[\w.]*\.\w+\([\d\w"'/., -]*\)$/.test(node.getText()) || node.getText().includes("select");
  return (
    wildcards.get(libraryName(cx, node)?.slice("P.".length) ?? "") ??
    structured(cx, node) ?? { form: "opaque", node, selects }
  );
}

function structured(cx: Context, node: Syntax): Pattern | undefined {
  if (node.kind === SyntaxKind.ObjectLiteralExpression) {
    const fields: [string, Pattern][] = [];
    for (const property of node.properties) {
      const name = property.kind === SyntaxKind.PropertyAssignment ? cx.names.propertyName(property.name) : undefined;
      if (name === undefined) return undefined;
      fields.push([name, patternOf(cx, (property as ast.PropertyAssignment).initializer)]);
    }
    return { form: "object", fields };
  }
  if (node.kind !== SyntaxKind.ArrayLiteralExpression && node.kind !== SyntaxKind.CallExpression) return undefined;
  const items = [...(node.kind === SyntaxKind.CallExpression ? node.arguments : node.elements)];
  if (items.some(({ kind }) => kind === SyntaxKind.SpreadElement)) return undefined;
  if (node.kind === SyntaxKind.CallExpression) return combinator(cx, node, items);
  return { form: "tuple", elements: items.map((item) => patternOf(cx, item)) };
}

function combinator(cx: Context, node: ast.CallExpression, args: readonly ast.Node[]): Pattern | undefined {
  const callee = erased(node.expression);
  if (callee.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
  // `P.string.optional()` is `P.optional(P.string)`.
  const isChained = libraryName(cx, callee.expression) !== "P";
  const label = args[0] && cx.names.constant(args[0])?.value;
  const name = callee.name.text === "select" && typeof label === "string" ? label : undefined;
  const operands = (): Pattern[] =>
    [...(isChained ? [callee.expression] : []), ...args.slice(name === undefined ? 0 : 1)].map((each) =>
      patternOf(cx, each),
    );
  if (isChained && patternOf(cx, callee.expression).form === "opaque") return undefined;
  switch (callee.name.text) {
    case "union":
    case "or":
      return { form: "union", patterns: operands() };
    case "intersection":
    case "and":
    case "shape":
      return { form: "intersection", patterns: operands() };
    case "not":
    case "optional":
      return { form: callee.name.text, pattern: operands()[0] ?? ANY };
    case "select":
      return { form: "select", name, pattern: operands()[0] ?? ANY };
    case "when":
      return args[0] && { form: "when", predicate: args[0] };
    case "instanceOf": {
      const info = args[0] && cx.shared.hierarchy.tested(args[0]);
      return info && test({ is: "instance", class: info });
    }
    case "array": {
      const array = test({ is: "instance", class: cx.shared.hierarchy.builtin("Array") });
      const element = operands()[0];
      if (element === undefined || element.form === "any") return array;
      return {
        form: "intersection",
        patterns: [array, { form: "opaque", node, selects: partsOf(element).some(maySelect) }],
      };
    }
    default:
      // A refinement of a primitive, such as `P.number.positive()`.
      return isChained
        ? { form: "intersection", patterns: [operands()[0]!, { form: "opaque", node, selects: false }] }
        : undefined;
  }
}

const maySelect = (part: Pattern): boolean => part.form === "select" || (part.form === "opaque" && part.selects);

/** The pattern and all that are inside it. */
export function partsOf(pattern: Pattern): Pattern[] {
  const inner =
    "pattern" in pattern
      ? [pattern.pattern]
      : "patterns" in pattern
        ? pattern.patterns
        : pattern.form === "object"
          ? pattern.fields.map(([, field]) => field)
          : pattern.form === "tuple"
            ? pattern.elements
            : [];
  return [pattern, ...inner.flatMap(partsOf)];
}
