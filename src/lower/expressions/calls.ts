// Calls, `new` and tagged templates.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { CONTENT, ITERATED } from "../../core/fields.ts";
import type { Call, Value } from "../../core/program.ts";
import { noteLookup } from "../conditions/lookups.ts";
import { contractOf, evidentContract, isFailure } from "../contracts/callees.ts";
import { isDeliberate, isSuccessfulExit } from "../contracts/deliberate.ts";
import { alwaysFail } from "../contracts/endings.ts";
import { checkFold } from "../dispatch/folds.ts";
import { checkHandler } from "../dispatch/tables.ts";
import { is, NULLISH, require } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { THIS } from "../names/scopes.ts";
import { chain, link, objectOf, placeOf, readPlace } from "../places/accesses.ts";
import { platformMethods } from "../places/keys.ts";
import { read, readMeaning, supply } from "../places/variables.ts";
import { unseenIn } from "../platform/conversions.ts";
import { assertion, canCheck, leaveSitesInside } from "../sites/assertions.ts";
import { checkNonEmpty } from "../sites/emptiness.ts";
import { type Access, callOf, erased, isAccess, lastName, literalOf, outermost, syntax } from "../syntax.ts";
import { intrinsics } from "./intrinsics.ts";
import { arrayLiteral } from "./literals.ts";
import { noteReflectiveWrites } from "./reflection.ts";

type Callee = Pick<Call, "callee" | "target" | "receiver" | "receiverType">;
type Arguments = Pick<Call, "args" | "spread">;

export function call(cx: Context, node: ast.CallExpression, outerChain?: Label): Value {
  const items = [...node.arguments];
  const operation = intrinsicOf(cx, node.expression);
  if (operation !== undefined) return intrinsic(cx, node, operation, items);
  if (node.expression.kind === SyntaxKind.ImportKeyword || cx.names.platformName(node.expression) === "require") {
    return moduleRequest(cx, node);
  }
  noteReflectiveWrites(cx, node);
  const contract = isAtEnd(node) ? contractOf(cx, node.expression) : evidentContract(cx, node.expression);
  if (contract?.does === "assert" && !(node.flags & NodeFlags.OptionalChain) && canCheck(cx, node, contract)) {
    return assertion(cx, node, contract, () => {
      const callee = calleeOf(cx, node.expression, undefined);
      return (args) => emitCall(cx, node, callee, { args, spread: undefined });
    });
  }
  if (contract?.does === "assert") leaveSitesInside(cx, node.expression);
  const failing =
    contract?.does === "assert" || (contract?.undeclared && precedesFailure(cx, node)) ? undefined : contract;
  return chain(cx, node, outerChain, (shortCircuit) => {
    const callee = calleeOf(cx, node.expression, shortCircuit, node.questionDotToken !== undefined);
    const args = argumentsOf(cx, items, node);
    if (callee.receiver !== undefined) checkNonEmpty(cx, node, callee.receiver);
    cx.body.watched?.get(node)?.(callee.callee, args.args);
    if (typeof callee.callee === "number") checkHandler(cx, node, callee.callee);
    const dispatcher = checkFold(cx, node, args.args);
    const deliberate = failing !== undefined && (isDeliberate(cx, node) || isSuccessfulExit(cx, node));
    // The site comes before the call, from which no run may come back.
    if (failing) cx.complain(cx.span(node), deliberate, failing.undeclared && []);
    const query = { object: callee.receiver, key: args.args[0] };
    const result = noteLookup(cx, node, query, emitKeyedCall(cx, node, callee, args));
    // What a base's constructor returns becomes `this`.
    const self = node.expression.kind === SyntaxKind.SuperKeyword ? cx.shared.binder.bindings.get(node) : undefined;
    if (self) supply(cx, self, result);
    if (failing?.does === "never") cx.b.end({ to: "throw" });
    return dispatcher === undefined ? result : cx.either([result, dispatcher], node, cx.type(node));
  });
}

/** Where a computed key names a method of the platform, the call is one of that method. */
function emitKeyedCall(cx: Context, node: ast.CallExpression, callee: Callee, args: Arguments): Value {
  const { b } = cx;
  const read = typeof callee.callee === "number" ? b.at(callee.callee) : undefined;
  const key = read?.op === "load" ? read.key : undefined;
  const methods = key === undefined ? [] : platformMethods(cx, node.expression);
  if (methods.length === 0) return emitCall(cx, node, callee, args);
  const done = new Label();
  for (const method of methods) {
    const [named, other] = [new Label(), new Label()];
    b.branch(key!, is(method), cx.newCondition(), named, other);
    b.place(named);
    b.jump(done, emitCall(cx, node, { ...callee, callee: method }, args));
    b.place(other);
  }
  b.jump(done, emitCall(cx, node, callee, args));
  return b.placeValue(done, cx.span(node), cx.type(node));
}

export function construction(cx: Context, node: ast.NewExpression): Value {
  const callee = { callee: cx.expression(node.expression), target: undefined, receiver: undefined };
  return emitCall(cx, node, callee, argumentsOf(cx, [...(node.arguments ?? [])], node), true);
}

export function taggedTemplate(cx: Context, node: ast.TaggedTemplateExpression): Value {
  const callee = calleeOf(cx, node.tag, undefined);
  const spans = node.template.kind === SyntaxKind.TemplateExpression ? [...node.template.templateSpans] : [];
  const strings = cx.b.emit({ op: "outside" }, cx.span(node.template));
  return emitCall(cx, node, callee, {
    args: [strings, ...spans.map((span) => cx.expression(span.expression))],
    spread: undefined,
  });
}

export function emitCall(cx: Context, node: ast.Node, callee: Callee, args: Arguments, construct = false): Value {
  const converted = callee.receiver === undefined ? args.args : [callee.receiver];
  for (const kind of cx.body.source.model ? [] : unseenIn(cx.names, node))
    for (const value of converted) cx.runsUnseen(kind, value);
  const readsOnly = cx.shared.readingCalls.has(node) || undefined;
  return cx.b.effect(
    { op: "call", ...callee, ...args, construct, effect: true, readsOnly },
    cx.span(node),
    cx.type(node),
  );
}

export function calleeOf(cx: Context, expression: ast.Node, shortCircuit: Label | undefined, optional = false): Callee {
  const node = erased(expression);
  const { bindings } = cx.shared.binder;
  const present = (value: Value): Value => {
    if (optional && shortCircuit) require(cx, value, NULLISH, false, shortCircuit);
    return value;
  };
  if (node.kind === SyntaxKind.SuperKeyword) {
    const [base, self] = [bindings.get(node), bindings.get(node.parent)];
    return {
      callee: base ? read(cx, base, node) : cx.outside(node),
      target: undefined,
      receiver: self && read(cx, self, node),
    };
  }
  const meaning = cx.names.of(node);
  if (!isAccess(node) || meaning?.is === "binding" || (meaning?.is === "external" && !shortCircuit)) {
    const declaration = cx.names.function(node);
    const isStatic = declaration && cx.shared.binder.scopes.get(declaration)?.parent?.global;
    const callee = present(
      meaning && isAccess(node) ? readMeaning(cx, meaning, node) : link(cx, expression, shortCircuit),
    );
    // A function of a namespace or a module is called on that.
    const usesThis = declaration && cx.shared.binder.scopes.get(declaration)?.bindings.get(THIS)?.used;
    const receiver = usesThis && isAccess(node) && !cx.body.source.model ? cx.expression(node.expression) : undefined;
    return { callee, target: isStatic && receiver === undefined ? cx.shared.idOf(declaration) : undefined, receiver };
  }
  const place = placeOf(cx, node, objectOf(cx, node, shortCircuit));
  const self = node.expression.kind === SyntaxKind.SuperKeyword ? bindings.get(node) : undefined;
  if (self || place.key !== undefined || mayBeReplacedMeanwhile(cx, node)) {
    return {
      callee: present(noteLookup(cx, node, place, readPlace(cx, place))),
      target: undefined,
      receiver: self ? read(cx, self, node) : place.object,
    };
  }
  if (optional) present(readPlace(cx, place));
  return { callee: place.field, target: undefined, receiver: place.object, receiverType: cx.type(node.expression) };
}

/** A call by a method's name looks it up last. That is too late if its arguments may put another in its place. */
function mayBeReplacedMeanwhile({ shared, body }: Context, method: Access): boolean {
  if (
    body.source.model ||
    method.kind !== SyntaxKind.PropertyAccessExpression ||
    !shared.binder.members.assigned.has(method.name.text)
  )
    return false;
  const args = [...(callOf(method)?.arguments ?? [])];
  return (
    args.some((argument) => shared.mayHaveEffect(argument)) && shared.types.declarationOf(method.name) !== undefined
  );
}

const isSpread = ({ kind }: ast.Node): boolean => kind === SyntaxKind.SpreadElement;

function argumentsOf(cx: Context, items: readonly ast.Node[], node: ast.Node): Arguments {
  const first = items.findIndex(isSpread);
  const args = (first < 0 ? items : items.slice(0, first)).map((item) => cx.expression(item));
  for (const item of items) if (item.kind === SyntaxKind.Identifier) leaveSitesInside(cx, item);
  if (first < 0) return { args, spread: undefined };
  const last = syntax(items[first]!);
  const alone = first === items.length - 1 && last.kind === SyntaxKind.SpreadElement;
  if (!alone) return { args, spread: arrayLiteral(cx, items.slice(first), node) };
  const spread = cx.expression(last.expression);
  // An iterator runs even if the callee takes nothing from it.
  const isArray = cx.body.source.model || cx.b.at(spread).op === "rest" || cx.b.at(spread).op === "array";
  if (!isArray) cx.b.effect({ op: "load", object: spread, field: ITERATED }, cx.span(last));
  return { args, spread };
}

/** Whether the call stands where code puts one that fails or asserts: nothing is done with its result but to pass it on. */
function isAtEnd(node: ast.Node): boolean {
  const parent = syntax(node.parent);
  switch (parent.kind) {
    case SyntaxKind.ParenthesizedExpression:
    case SyntaxKind.AsExpression:
    case SyntaxKind.SatisfiesExpression:
    case SyntaxKind.NonNullExpression:
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.VoidExpression:
      return isAtEnd(parent);
    case SyntaxKind.ConditionalExpression:
      return parent.condition !== node;
    case SyntaxKind.BinaryExpression:
      return parent.right === node;
    case SyntaxKind.VariableDeclaration:
    case SyntaxKind.ExpressionStatement:
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.ThrowStatement:
    case SyntaxKind.ArrowFunction:
      return true;
    default:
      return false;
  }
}

/** Whether the call is thrown, or a failure follows it at once. That one is then the site, as its author meant. */
function precedesFailure(cx: Context, call: ast.CallExpression): boolean {
  const statement = outermost(call).parent;
  const siblings = [...((statement.parent as Partial<ast.Block>).statements ?? [])];
  const next =
    statement.kind === SyntaxKind.ExpressionStatement
      ? siblings[siblings.indexOf(statement as ast.Statement) + 1]
      : undefined;
  return (
    statement.kind === SyntaxKind.ThrowStatement ||
    (next !== undefined && alwaysFail([next], (each) => isFailure(cx, each)))
  );
}

/** The name of the operation of lib/intrinsics.ts that a model calls. */
function intrinsicOf(cx: Context, callee: ast.Node): string | undefined {
  const name = cx.body.source.model && cx.names.of(callee)?.is === "external" ? lastName(callee) : undefined;
  return name !== undefined && cx.names.models.get(name)?.ambient ? name : undefined;
}

function intrinsic(cx: Context, node: ast.CallExpression, name: string, items: readonly ast.Node[]): Value {
  if (name !== "$call" && name !== "$construct") {
    return intrinsics.get(name)!(
      cx,
      items.map((item) => cx.expression(item)),
      node,
    );
  }
  const callee = cx.expression(items[0]!);
  const receiver = name === "$call" ? cx.expression(items[1]!) : undefined;
  const args = argumentsOf(cx, items.slice(receiver === undefined ? 1 : 2), node);
  return emitCall(cx, node, { callee, target: undefined, receiver }, args, receiver === undefined);
}

/** `import("x")` and `require("x")`. */
function moduleRequest(cx: Context, node: ast.CallExpression): Value {
  const [specifier] = [...node.arguments].map((argument) => (cx.expression(argument), literalOf(erased(argument))));
  const file = specifier && cx.names.moduleNamed(node.getSourceFile(), String(specifier.value));
  cx.b.lapse("program");
  if (file === undefined || !cx.names.showsExports(file)) return cx.outside(node);
  const meaning = cx.names.ofImport({
    from: node.getSourceFile(),
    specifier: String(specifier!.value),
    name: undefined,
  });
  const value = readMeaning(cx, meaning, node);
  if (node.expression.kind !== SyntaxKind.ImportKeyword) return value;
  return cx.b.emit(
    { op: "object", entries: [{ field: CONTENT, value }], model: "Promise" },
    cx.span(node),
    cx.type(node),
  );
}
