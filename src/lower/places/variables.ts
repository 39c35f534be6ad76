// Reading and assigning names. A binding is a global, a single value, a variable of the builder, or a shared cell.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { cached } from "../../core/cached.ts";
import { CELL } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Context } from "../emit/context.ts";
import type { Meaning } from "../names/names.ts";
import { type Binding, THIS } from "../names/scopes.ts";
import { syntax } from "../syntax.ts";

export const isCell = (binding: Binding): boolean => binding.reassigned && binding.shared;

/** Makes room for the bindings of a scope, and creates its function declarations, which hoist. */
export function enterScope(cx: Context, node: ast.Node): void {
  const bindings = cx.shared.binder.scopes.get(node)?.bindings.values() ?? [];
  const span = cx.span(node);
  for (const binding of bindings) {
    if (binding.scope.global || !binding.reassigned) continue;
    const initial = binding.scope.hoists && binding.declaration.kind === SyntaxKind.VariableDeclaration;
    const value = initial || !isCell(binding) ? cx.b.emit({ op: "absent" }, span) : cx.b.anyOf([], span);
    if (isCell(binding)) renew(cx, binding, value, node);
    else cx.b.assign(variableOf(cx, binding), value);
  }
}

/** Gives a variable that closures share a new cell. */
export function renew(cx: Context, binding: Binding, value: Value, node: ast.Node): void {
  cx.locals.set(binding, cx.b.emit({ op: "object", entries: [{ field: CELL, value }] }, cx.span(node)));
}

/** A module's `var` is there from the start, with no value. */
export function hoistVars(cx: Context, file: ast.Node): void {
  for (const binding of cx.shared.binder.modules.get(file)!.vars) {
    const { declaration } = binding;
    assign(cx, binding, cx.b.emit({ op: "absent" }, cx.span(declaration)), declaration);
  }
}

export function hoistFunctions(cx: Context, statements: Iterable<ast.Node>): void {
  for (const statement of statements) {
    const node = syntax(statement);
    if (node.kind !== SyntaxKind.FunctionDeclaration || node.body === undefined) continue;
    initialise(cx, cx.shared.binder.bindings.get(node)!, cx.lowerers.closure(cx, node), node);
  }
}

export function readMeaning(cx: Context, meaning: Meaning, node: ast.Node): Value {
  switch (meaning.is) {
    case "binding":
      return read(cx, meaning.binding, node);
    case "module":
      return cx.b.emit({ op: "global", global: cx.shared.globalOf(meaning.file) }, cx.span(node));
    case "external":
      return cx.b.number(`${meaning.from} ${meaning.path.join()}`, true, () =>
        cx.b.emit({ op: "outside" }, cx.span(node), cx.currentType(node)),
      );
  }
}

export function read(cx: Context, binding: Binding, node: ast.Node): Value {
  const { b } = cx;
  if (binding.scope.global) {
    const global = cx.shared.globalOf(binding);
    const make = (): Value => b.emit({ op: "global", global }, cx.span(node), typeOf(cx, binding));
    const { holder } = binding;
    return b.number(
      `global ${global}`,
      binding.reassigned,
      holder ? () => orField(cx, make(), binding, holder, node) : make,
    );
  }
  if (isCell(binding))
    return typed(cx, b.load(held(cx, binding, node), CELL, cx.span(node)), typeOf(cx, binding), node);
  if (!binding.reassigned) return held(cx, binding, node);
  return b.read(variableOf(cx, binding)) ?? b.emit({ op: "absent" }, cx.span(node));
}

/** A namespace's variable is a field of its object, once there is one, and may be written as that under any name. */
function orField(cx: Context, own: Value, variable: Binding, holder: Binding, node: ast.Node): Value {
  const done = new Label();
  cx.perhaps(() => cx.b.jump(done, cx.b.load(read(cx, holder, node), variable.name, cx.span(node))));
  cx.b.jump(done, own);
  return typed(cx, cx.b.placeValue(done, cx.span(node)), typeOf(cx, variable), node);
}

/** What a closure captures for a binding: its value, or its cell. */
export function held(cx: Context, binding: Binding, node: ast.Node): Value {
  return cached(cx.locals, binding, () => {
    const type = isCell(binding) ? undefined : typeOf(cx, binding);
    if (!cx.owners.has(binding.scope.owner)) {
      return cx.b.emit({ op: "capture", index: cx.captures.push(binding) - 1 }, cx.span(node), type);
    }
    const inputs = cached(cx.pending, binding, () => []);
    return cx.b.anyOf(inputs, cx.span(node), type);
  });
}

/** Runs a binding's declaration. */
export function initialise(cx: Context, binding: Binding, value: Value, node: ast.Node): void {
  if (binding.reassigned || binding.scope.global) return write(cx, binding, value, node, !isRedeclarable(binding));
  const stored = annotated(cx, binding, value, node);
  supply(cx, binding, stored);
  cx.locals.set(binding, stored);
}

/** Gives a value to the uses of a binding that were lowered before it had that one. */
export function supply(cx: Context, binding: Binding, value: Value): void {
  if (cx.b.block !== undefined) cx.pending.get(binding)?.push({ from: cx.b.block, value });
}

export function assign(cx: Context, binding: Binding, value: Value, node: ast.Node): void {
  write(cx, binding, value, node, false);
}

/** `value`, seen under a declared type. */
export function typed(cx: Context, value: Value, type: TypeRef | undefined, node: ast.Node): Value {
  if (type === undefined) return value;
  return cx.b.number(`${value} as ${type}`, false, () => cx.b.emit({ op: "declared", value }, cx.span(node), type));
}

function write(cx: Context, binding: Binding, value: Value, node: ast.Node, initial: boolean): void {
  const { b } = cx;
  const span = cx.span(node);
  if (binding.scope.global) {
    const global = cx.shared.globalOf(binding);
    const stored = annotated(cx, binding, value, node);
    b.effect({ op: "setGlobal", global, value: stored }, span);
    const { holder, name: field } = binding;
    if (holder) {
      cx.shared.writtenFields.add(field);
      cx.perhaps(() =>
        b.effect({ op: "store", object: read(cx, holder, node), field, value: stored, initial: false }, span),
      );
    }
    // The rest of the top level sees the value itself, as the rest of a function would.
    if (binding.reassigned || isConstant(binding)) b.number(`global ${global}`, binding.reassigned, () => stored);
  } else if (isCell(binding)) {
    const object = held(cx, binding, node);
    b.effect({ op: "store", object, field: CELL, value, initial }, span);
    b.remember(object, CELL, value);
    cx.shared.writtenFields.add(CELL);
  } else b.assign(variableOf(cx, binding), annotated(cx, binding, value, node));
}

/** A `let` or `const` that is never reassigned: its declaration has run wherever later code at its level reads it. */
function isConstant({ declaration }: Binding): boolean {
  let node: ast.Node = declaration;
  while (node.kind === SyntaxKind.BindingElement) node = node.parent.parent;
  return node.kind === SyntaxKind.VariableDeclaration && (node.parent.flags & NodeFlags.BlockScoped) !== 0;
}

/** A `var` may be declared again after something has looked at it. */
function isRedeclarable({ loose, assignments, declaration }: Binding): boolean {
  return loose || assignments.includes(declaration.pos);
}

/**
 * A match on `const mode: Mode = "on"` is a match on a Mode, so the value takes the annotation. An access path does
 * not: it has a declared type already, and must stay the same value under both of its names.
 */
function annotated(cx: Context, binding: Binding, value: Value, node: ast.Node): Value {
  const { declaration } = binding;
  const isVariable = declaration.kind === SyntaxKind.VariableDeclaration || declaration.kind === SyntaxKind.Parameter;
  const { op } = cx.b.at(value);
  const isPath = op === "load" || op === "parameter" || op === "capture" || op === "global" || op === "this";
  if (!isVariable || isPath || op === "closure" || !(declaration.type || binding.reassigned)) return value;
  return typed(cx, value, typeOf(cx, binding), node);
}

function variableOf(cx: Context, binding: Binding): { assignments: readonly number[]; type: TypeRef | undefined } {
  return cached(cx.variables, binding, () => ({ assignments: binding.assignments, type: typeOf(cx, binding) }));
}

export function typeOf(cx: Context, binding: Binding): TypeRef | undefined {
  const { declaration } = binding;
  if (binding.name === THIS) return binding.firstUse && cx.type(binding.firstUse);
  switch (declaration.kind) {
    case SyntaxKind.VariableDeclaration:
    case SyntaxKind.Parameter:
    case SyntaxKind.BindingElement:
      return declaration.name && cx.type(declaration.name);
    default:
      return undefined;
  }
}
