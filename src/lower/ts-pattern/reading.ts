// Reads a pattern from its syntax.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Constructor } from "../../core/constructors.ts";
import { inlinableBody } from "../conditions/inlining.ts";
import { is, NULLISH } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { type Constant, erased, isFunction, type Syntax, syntax } from "../syntax.ts";
import { definitionOf } from "./constants.ts";
import { isSpread, libraryName } from "./library.ts";
import { ANY, both, expressionsOf, not, selectedBy, signOfZero, test } from "./patterns.ts";
import type { Operand, Pattern, Rest, SelectionName } from "./patterns.ts";
import { refined } from "./refinements.ts";

/** How deep constants may nest in a pattern, which also ends a cycle of them. */
const MAX_CONSTANTS = 8;

const wildcards = new Map<string, Pattern>([
  ...["_", "any", "unknown"].map((name) => [`P.${name}`, ANY] as const),
  ...["string", "number", "boolean", "bigint", "symbol"].map(
    (name) => [`P.${name}`, test({ is: "typeof", name })] as const,
  ),
  ["P.nullish", test(NULLISH)],
  ["P.nonNullable", not(test(NULLISH))],
]);

const platformConstants = new Map([
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

export const patternOf = (cx: Context, expression: ast.Node): Pattern => new Reader(cx).pattern(expression);

/** The pattern that `expression` stands for, in the definition of the constant that `name` refers to. */
export const heldPatternOf = (cx: Context, expression: ast.Node, name: ast.Node): Pattern =>
  new Reader(cx, { name, depth: 1 }).pattern(expression);

/** The sorts of the constructors that the declared type of an expression allows. */
export function sortsOf({ shared }: Context, node: ast.Node): Set<Constructor["sort"]> {
  return new Set(shared.types.of(shared.currentRef(node)).alternatives.map(({ constructor }) => constructor.sort));
}

/** A constant whose definition is being read. Nothing in that can be evaluated where the match is, but `name` can. */
interface Held {
  readonly name: ast.Node;
  readonly depth: number;
}

/** An expression, and the reader for the place where it is written. */
type Placed = readonly [reader: Reader, node: ast.Node];

const read = ([reader, node]: Placed): Pattern => reader.pattern(node);

class Reader {
  constructor(
    private readonly cx: Context,
    private readonly held?: Held,
  ) {}

  pattern(expression: ast.Node): Pattern {
    return this.known(expression) ?? { form: "unread", node: this.held?.name ?? expression };
  }

  private known(expression: ast.Node): Pattern | undefined {
    const node = erased(expression);
    const constant = this.constant(node);
    if (constant) return Object.is(constant.value, -0) ? both(test(is(0)), signOfZero("-")) : test(is(constant.value));
    if (node.kind === SyntaxKind.ObjectLiteralExpression) return this.object(node);
    if (node.kind === SyntaxKind.ArrayLiteralExpression) return this.sequence(node);
    const definition = this.definition(node);
    return (
      wildcards.get(libraryName(this.cx, node) ?? "") ??
      (node.kind === SyntaxKind.CallExpression ? this.call(node) : definition?.[0].known(definition[1])) ??
      this.primitive(expression)
    );
  }

  private constant(expression: ast.Node): Constant | undefined {
    const node = erased(expression);
    const isNegated = node.kind === SyntaxKind.PrefixUnaryExpression && node.operator === SyntaxKind.MinusToken;
    const negated = isNegated ? this.constant(node.operand)?.value : undefined;
    const value =
      typeof negated === "number" ? -negated : platformConstants.get(this.cx.names.platformName(node) ?? "");
    if (value !== undefined) return { value };
    // Names know a constant, but not the sign of its zero.
    const known = this.cx.names.constant(node);
    const [reader, definition] = (known?.value === 0 && this.definition(node)) || [];
    return reader ? reader.constant(definition!) : known;
  }

  private definition(name: ast.Node): Placed | undefined {
    const { held } = this;
    const definition = held?.depth === MAX_CONSTANTS ? undefined : definitionOf(this.cx, name);
    return definition && [new Reader(this.cx, { name: held?.name ?? name, depth: (held?.depth ?? 0) + 1 }), definition];
  }

  operand(node: ast.Node): Operand | undefined {
    if (this.held && erased(node).kind === SyntaxKind.RegularExpressionLiteral) return { value: node.getText() };
    return this.constant(node) ?? (this.held ? undefined : { node });
  }

  /** Any value but an object or a function is a pattern that matches just itself. */
  private primitive(node: ast.Node): Pattern | undefined {
    if (this.held || isFunction(erased(node))) return undefined;
    const sorts = sortsOf(this.cx, node);
    if (sorts.size === 0 || sorts.has("object") || sorts.has("function")) return undefined;
    return sorts.has("number")
      ? { form: "question", operator: "Object.is", operands: [{ node }] }
      : { form: "compared", operator: "===", other: { node } };
  }

  private object(node: ast.ObjectLiteralExpression): Pattern | undefined {
    const fields = new Map<string, Pattern>();
    for (const property of node.properties) {
      const own = this.fields(syntax(property));
      if (own === undefined) return undefined;
      for (const [name, pattern] of own) {
        // What is written over would no longer be evaluated.
        if (name === "__proto__" || expressionsOf(fields.get(name) ?? ANY).length > 0) return undefined;
        fields.set(name, pattern);
      }
    }
    return { form: "object", fields: [...fields] };
  }

  private fields(property: Syntax): readonly (readonly [string, Pattern])[] | undefined {
    if (property.kind === SyntaxKind.SpreadAssignment) {
      const spread = this.pattern(property.expression);
      return spread.form === "object" ? spread.fields : undefined;
    }
    const isShorthand = property.kind === SyntaxKind.ShorthandPropertyAssignment;
    if (!isShorthand && property.kind !== SyntaxKind.PropertyAssignment) return undefined;
    const name = this.cx.names.propertyName(property.name);
    return name === undefined ? undefined : [[name, this.pattern(isShorthand ? property.name : property.initializer)]];
  }

  /** The items of a list, with those of each constant array that is spread in it. Any other spread stays. */
  private items(nodes: readonly ast.Node[]): Placed[] {
    return nodes.flatMap((node): Placed[] => {
      const [reader, array] = (isSpread(node) && this.definition(node.expression)) || [];
      const literal = array && erased(array);
      return literal?.kind === SyntaxKind.ArrayLiteralExpression ? reader!.items(literal.elements) : [[this, node]];
    });
  }

  private sequence(node: ast.ArrayLiteralExpression): Pattern | undefined {
    const [before, after]: [Pattern[], Pattern[]] = [[], []];
    let rest: Rest | undefined;
    for (const [reader, item] of this.items(node.elements)) {
      if (item.kind === SyntaxKind.OmittedExpression) return undefined;
      if (isSpread(item)) {
        rest = rest ? undefined : restOf(reader.pattern(item.expression));
        if (rest === undefined) return undefined;
        continue;
      }
      const pattern = reader.pattern(item);
      // To spread a `P.array` marks it as variadic for good, so one that has a name may have been marked elsewhere.
      const [, definition] = reader.definition(item) ?? [];
      if (definition && erased(definition).kind !== SyntaxKind.ArrayLiteralExpression && restOf(pattern))
        return undefined;
      (rest ? after : before).push(pattern);
    }
    return { form: "sequence", before, rest, after };
  }

  private call(node: ast.CallExpression): Pattern | undefined {
    const args = this.items(node.arguments);
    if (args.some(([, argument]) => isSpread(argument))) return undefined;
    const callee = erased(node.expression);
    const name = libraryName(this.cx, callee);
    if (name?.split(".").length === 2) return this.combinator(name, args, node);
    if (callee.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
    const receiver = this.known(callee.expression);
    return receiver && isMatcher(receiver) ? this.method(receiver, callee.name.text, args) : undefined;
  }

  private combinator(name: string, args: readonly Placed[], node: ast.Node): Pattern | undefined {
    const [first] = args;
    switch (name) {
      case "P.union":
        return { form: "union", patterns: args.map(read) };
      case "P.intersection":
        return both(...args.map(read));
      case "P.not":
        return first && not(read(first));
      case "P.optional":
        return first && { form: "optional", pattern: read(first) };
      case "P.shape":
        // It keeps none of its selections, just as a negation does not.
        return first && not(not(read(first)));
      case "P.select":
        return this.select(args);
      case "P.when":
        return first && first[0].when(first[1]);
      case "P.instanceOf":
        return first && first[0].instance(first[1]);
      case "P.array":
      case "P.set":
      case "P.map":
        return collection(name, args.map(read), node.getText());
      case "P.record":
        return record(args.map(read), node.getText());
      default:
        return undefined;
    }
  }

  private method(receiver: Pattern, method: string, args: readonly Placed[]): Pattern | undefined {
    const [first] = args;
    switch (method) {
      case "optional":
        return { form: "optional", pattern: receiver };
      case "and":
        return first && both(receiver, read(first));
      case "or":
        return first && { form: "union", patterns: [receiver, read(first)] };
      case "select": {
        const name = first && this.selectionName(first);
        return first && name === undefined ? undefined : { form: "select", name, pattern: receiver };
      }
      default: {
        const operands = args.map(([reader, node]) => reader.operand(node));
        return operands.every((operand) => operand !== undefined) ? refined(receiver, method, operands) : undefined;
      }
    }
  }

  private select(args: readonly Placed[]): Pattern | undefined {
    const name = args[0] && this.selectionName(args[0]);
    const [inner, ...more] = args.slice(name === undefined ? 0 : 1);
    if (inner === undefined) return { form: "select", name, pattern: ANY };
    const pattern = read(inner);
    const isOmitted = pattern.form === "test" && pattern.test.is === "literal" && pattern.test.value === undefined;
    // A value that is not written out may be left out too, or be the name.
    const isComputed = pattern.form === "compared" || pattern.form === "question" || pattern.form === "unread";
    return more.length > 0 || isComputed ? undefined : { form: "select", name, pattern: isOmitted ? ANY : pattern };
  }

  private selectionName([reader, node]: Placed): SelectionName {
    const value = reader.constant(node)?.value;
    return typeof value === "string" ? value : undefined;
  }

  when(predicate: ast.Node): Pattern | undefined {
    if (!this.held) return { form: "when", predicate };
    const literal = erased(predicate);
    const declaration = isFunction(literal) ? literal : this.cx.names.function(literal);
    const body = declaration && inlinableBody(this.cx, declaration, false);
    return body && { form: "view", body };
  }

  instance(node: ast.Node): Pattern | undefined {
    const { hierarchy } = this.cx.shared;
    const info = hierarchy.tested(node);
    const known = info ? test({ is: "instance", class: info }) : ANY;
    if (info && !hierarchy.hasCopies(info)) return known;
    return this.held ? undefined : both(known, { form: "question", operator: "instanceof", operands: [{ node }] });
  }
}

/** Whether the pattern can be one of the library's own objects, whose methods are known. */
function isMatcher(pattern: Pattern): boolean {
  if (pattern.form === "test") return pattern.test.is !== "literal";
  return !["object", "compared", "question"].includes(pattern.form);
}

/** Undefined where the selections are not simply one for each item, as those of an empty Set or Map are not. */
function collection(name: string, patterns: readonly Pattern[], text: string): Pattern | undefined {
  const names = patterns.flatMap(selectedBy);
  if (name === "P.array") {
    const rest = { element: patterns[0] ?? ANY, names: [], text };
    return new Set(names).size < names.length ? undefined : { form: "sequence", before: [], rest, after: [] };
  }
  return names.length > 0 ? undefined : { form: name === "P.set" ? "Set" : "Map", patterns, text };
}

/** No type says which keys an object has, symbols among them, so it is an open question whether all of them match. */
function record(patterns: readonly Pattern[], text: string): Pattern | undefined {
  if (patterns.some((part) => selectedBy(part).length + expressionsOf(part).length > 0)) return undefined;
  const array: Pattern = { form: "sequence", before: [], rest: { element: ANY, names: [], text }, after: [] };
  return both({ form: "object", fields: [] }, not(array), { form: "question", operator: text, operands: [] });
}

/** What a spread of the pattern stands for in an array pattern. */
function restOf(pattern: Pattern): Rest | undefined {
  if (pattern.form === "sequence") return pattern.before.length + pattern.after.length === 0 ? pattern.rest : undefined;
  if (pattern.form !== "select") return undefined;
  const inner = restOf(pattern.pattern);
  return inner && { ...inner, names: [...inner.names, pattern.name] };
}
