// Expressions, for their value: each kind is sent to the file that knows it.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../core/builder.ts";
import { AWAITED, CONTENT, ITERATED, SENT } from "../core/fields.ts";
import type { Value } from "../core/program.ts";
import { isTest } from "./conditions/conditions.ts";
import { noteLookup } from "./conditions/lookups.ts";
import { classValue } from "./definitions/classes.ts";
import { booleanOf } from "./emit/branches.ts";
import type { Context } from "./emit/context.ts";
import { call, construction, emitCall, taggedTemplate } from "./expressions/calls.ts";
import { arrayLiteral, jsx, objectLiteral } from "./expressions/literals.ts";
import { binary, conditional, unary } from "./expressions/operators.ts";
import { chain, objectOf, placeOf, readPlace, writeField, writePlace } from "./places/accesses.ts";
import { initialise, read, readMeaning, typed } from "./places/variables.ts";
import { exposesGlobal } from "./platform/patches.ts";
import { cast, nonNull } from "./sites/casts.ts";
import { checkNonEmpty } from "./sites/emptiness.ts";
import { type Access, bare, erased, hasModifier, isAccess, literalOf, syntax } from "./syntax.ts";
import { patternChain } from "./ts-pattern/chains.ts";
import { patternTest } from "./ts-pattern/is-matching.ts";

export function expression(cx: Context, outer: ast.Node): Value {
  const node = bare(outer);
  const literal = node.kind === SyntaxKind.CallExpression ? cx.names.constant(node) : literalOf(node);
  if (literal) return cx.literal(literal.value, node);
  if (isTest(cx, node)) return booleanOf(cx, cx.span(node), (yes, no) => cx.condition(node, yes, no));
  switch (node.kind) {
    case SyntaxKind.Identifier:
      return identifier(cx, node);
    case SyntaxKind.ThisKeyword: {
      const binding = cx.shared.binder.bindings.get(node);
      return binding ? read(cx, binding, node) : cx.outside(node);
    }
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return access(cx, node);
    case SyntaxKind.CallExpression:
      return patternChain(cx, node) ?? patternTest(cx, node) ?? call(cx, node);
    case SyntaxKind.NewExpression:
      return construction(cx, node);
    case SyntaxKind.TaggedTemplateExpression:
      return taggedTemplate(cx, node);
    case SyntaxKind.ObjectLiteralExpression:
      return objectLiteral(cx, node);
    case SyntaxKind.ArrayLiteralExpression:
      return arrayLiteral(cx, [...node.elements], node);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression: {
      const [value, self] = [cx.lowerers.closure(cx, node), cx.shared.binder.bindings.get(node)];
      if (self) initialise(cx, self, value, node);
      return value;
    }
    case SyntaxKind.ClassExpression:
      return classValue(cx, node);
    case SyntaxKind.BinaryExpression:
      return binary(cx, node);
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression:
      return unary(cx, node);
    case SyntaxKind.ConditionalExpression:
      return conditional(cx, node);
    case SyntaxKind.TemplateExpression: {
      const spans = [...node.templateSpans];
      const text = JSON.stringify([node.head.text, ...spans.map((span) => span.literal.text)]);
      return cx.compute(
        `template ${text}`,
        spans.map((span) => cx.runsUnseen("text", cx.expression(span.expression))),
        "string",
        node,
      );
    }
    case SyntaxKind.TypeOfExpression:
      return cx.compute("typeof", [cx.expression(node.expression)], "string", node);
    case SyntaxKind.VoidExpression:
      cx.expression(node.expression);
      return cx.literal(undefined, node);
    case SyntaxKind.DeleteExpression:
      return deletion(cx, node);
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return cast(cx, node);
    case SyntaxKind.NonNullExpression:
      return nonNull(cx, node);
    case SyntaxKind.ExpressionWithTypeArguments:
      return expression(cx, node.expression);
    case SyntaxKind.AwaitExpression:
      return awaited(cx, cx.expression(node.expression), node);
    case SyntaxKind.YieldExpression:
      return yielding(cx, node);
    case SyntaxKind.JsxElement:
    case SyntaxKind.JsxSelfClosingElement:
    case SyntaxKind.JsxFragment:
      return jsx(cx, node);
    case SyntaxKind.JsxExpression:
      return node.expression ? expression(cx, node.expression) : cx.literal(undefined, node);
    case SyntaxKind.JsxText:
      return cx.compute("text", [], "string", node);
    default:
      // A regular expression, `import.meta`, `new.target`, or what a syntax error left behind.
      return cx.outside(node);
  }
}

export function link(cx: Context, node: ast.Node, shortCircuit: Label): Value {
  const inner = syntax(node);
  return isAccess(inner) ? access(cx, inner, shortCircuit) : call(cx, node as ast.CallExpression, shortCircuit);
}

export function awaited(cx: Context, object: Value, node: ast.Node): Value {
  cx.irregular = true;
  return cx.b.effect({ op: "load", object, field: AWAITED }, cx.span(node));
}

function identifier(cx: Context, node: ast.Identifier): Value {
  const meaning = cx.names.of(node)!;
  if (meaning.is === "external" && meaning.from === undefined) {
    if (node.text === "undefined") return cx.literal(undefined, node);
    if (node.text === "NaN") return cx.compute("NaN", [], "number", node);
    if (node.text === "Infinity") return cx.literal(Infinity, node);
  }
  const value = readMeaning(cx, meaning, node);
  return !cx.body.source.model && exposesGlobal(cx.names, node) ? cx.either([value, cx.outside(node)], node) : value;
}

function access(cx: Context, node: Access, outerChain?: Label): Value {
  const constant = cx.names.constantMember(node);
  if (constant) return cx.literal(constant.value, node);
  const meaning = cx.names.of(node);
  // A path into an outside value is lowered step by step, so that a test of its end narrows its start.
  if (meaning && (meaning.is !== "external" || cx.names.of(node.expression)?.is !== "external")) {
    return readMeaning(cx, meaning, node);
  }
  return chain(cx, node, outerChain, (shortCircuit) => {
    const object = objectOf(cx, node, shortCircuit);
    checkNonEmpty(cx, node, object);
    const place = placeOf(cx, node, withStatics(cx, object, node.expression));
    return noteLookup(cx, node, place, readPlace(cx, place));
  });
}

/** No variable declares the type of a class or a function, and so of its own fields. The name that it goes by does. */
function withStatics(cx: Context, object: Value, name: ast.Node): Value {
  const kind = cx.b.at(object).type === undefined ? cx.names.definition(name)?.kind : undefined;
  if (kind !== SyntaxKind.ClassDeclaration && kind !== SyntaxKind.FunctionDeclaration) return object;
  return cx.b.number(`${object} with statics`, false, () => typed(cx, object, cx.type(name), name));
}

function deletion(cx: Context, node: ast.DeleteExpression): Value {
  const target = erased(node.expression);
  if (isAccess(target)) {
    const place = placeOf(cx, target, cx.expression(target.expression));
    const span = cx.span(node);
    const absent = cx.b.emit({ op: "absent" }, span);
    // With the object's own field gone, a method of its class shows again.
    const path =
      cx.shared.binder.members.namesakes(place.field).length > 0 ? ["constructor", "prototype", place.field] : [];
    const done = new Label();
    if (path.length > 0)
      cx.perhaps(() =>
        cx.b.jump(
          done,
          path.reduce((object, field) => cx.b.load(object, field, span), place.object),
        ),
      );
    cx.b.jump(done, absent);
    writePlace(cx, place, cx.b.placeValue(done, span));
  }
  return cx.compute("delete", [], "boolean", node);
}

function yielding(cx: Context, node: ast.YieldExpression): Value {
  const { b } = cx;
  const [span, generator] = [cx.span(node), cx.body.generator];
  const operand = node.expression ? cx.expression(node.expression) : cx.literal(undefined, node);
  if (generator === undefined) return cx.outside(node);
  const sent = b.emit({ op: "load", object: generator, field: SENT }, span);
  const value = node.asteriskToken ? b.emit({ op: "load", object: operand, field: ITERATED }, span) : operand;
  const isAsync = hasModifier(cx.body.node!, ModifierFlags.Async);
  writeField(cx, generator, CONTENT, isAsync ? awaited(cx, value, node) : value, node, true);
  b.lapse("program");
  if (!node.asteriskToken) return typed(cx, sent, cx.type(node), node);
  const delegate = readMeaning(cx, { is: "binding", binding: cx.names.models.get("$delegate")! }, node);
  return emitCall(
    cx,
    node,
    { callee: delegate, target: undefined, receiver: undefined },
    { args: [operand, sent], spread: undefined },
  );
}
