// Declarations that are statements: variables, enums and namespaces.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import { ANY_FIELD, EACH_FIELD } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import type { Completion, Context } from "../emit/context.ts";
import type { FieldEntry } from "../expressions/literals.ts";
import type { Meaning } from "../names/names.ts";
import type { Binding } from "../names/scopes.ts";
import { writeField } from "../places/accesses.ts";
import { declare } from "../places/destructuring.ts";
import { hoistFunctions, initialise, read, readMeaning } from "../places/variables.ts";
import { hasModifier, plainName, syntax } from "../syntax.ts";

export function variables(cx: Context, list: ast.VariableDeclarationList): void {
  if (hasModifier(list.parent, ModifierFlags.Ambient)) return;
  for (const declaration of list.declarations) {
    const { name, initializer } = declaration;
    // `var x;` leaves the variable as it is.
    if (initializer === undefined && (list.flags & NodeFlags.BlockScoped) === 0) continue;
    const value = initializer ? cx.expression(initializer) : cx.b.emit({ op: "absent" }, cx.span(name));
    declare(cx, name, value);
    if (list.flags & NodeFlags.Using) dispose(cx, value, declaration);
  }
}

/** `using` calls a method when its block is left. The call stands here, and a lapse stands there. */
function dispose(cx: Context, receiver: Value, node: ast.Node): void {
  cx.irregular = true;
  for (const callee of ["@@dispose", "@@asyncDispose"]) {
    const call = { callee, target: undefined, receiver, args: [], spread: undefined };
    cx.perhaps(() => {
      cx.b.lapse("program");
      cx.b.effect({ op: "call", ...call, construct: false, effect: true }, cx.span(node));
    });
  }
}

function isUsing(statement: ast.Node): boolean {
  const node = syntax(statement);
  return node.kind === SyntaxKind.VariableStatement && (node.declarationList.flags & NodeFlags.Using) !== 0;
}

export function enumeration(cx: Context, node: ast.EnumDeclaration): void {
  if (hasModifier(node, ModifierFlags.Ambient)) return;
  const constants = cx.names.enumMembers(node);
  const entries = [...node.members].map((member): FieldEntry => {
    const field = plainName(member.name) ?? ANY_FIELD;
    const constant = constants.get(field);
    if (constant === undefined && member.initializer) cx.expression(member.initializer);
    return { field, value: constant ? cx.literal(constant.value, member) : cx.compute("enum", [], "number", member) };
  });
  // A numeric member also maps its number back to its name.
  for (const [name, constant] of constants) {
    if (typeof constant?.value === "number")
      entries.push({ field: String(constant.value), value: cx.literal(name, node) });
  }
  const binding = cx.shared.binder.bindings.get(node)!;
  if (binding.declaration !== node) entries.unshift({ field: EACH_FIELD, value: read(cx, binding, node) });
  initialise(cx, binding, cx.b.emit({ op: "object", entries }, cx.span(node)), node);
}

export function namespace(cx: Context, node: ast.ModuleDeclaration): void {
  const binding = cx.shared.binder.bindings.get(node);
  if (binding === undefined) return;
  const body = syntax(node.body!);
  if (body.kind === SyntaxKind.ModuleBlock) statements(cx, body.statements);
  else cx.statement(body);
  const members = [...binding.members!.bindings].map(([name, member]) => [name, cx.names.ofBinding(member)] as const);
  const entries = entriesOf(cx, new Map(members), node);
  if (binding.declaration.kind === SyntaxKind.ModuleDeclaration) {
    initialise(cx, binding, cx.b.emit({ op: "object", entries }, cx.span(node)), node);
  } else for (const { field, value } of entries) writeField(cx, read(cx, binding, node), field, value, node, true);
}

/** Lets the field show whatever the variable holds, at any later time. */
export function mirror(cx: Context, object: Value, field: string, variable: Binding, node: ast.Node): void {
  cx.b.lapse("program");
  cx.b.effect(
    { op: "store", object, field, value: read(cx, variable, node), initial: false, varies: true },
    cx.span(node),
  );
}

/** The fields of the object that stands for a namespace or a module. */
export function entriesOf(cx: Context, members: ReadonlyMap<string, Meaning>, node: ast.Node): FieldEntry[] {
  return [...members].map(([field, meaning]) => ({
    field,
    value: meaning.is === "external" ? cx.b.emit({ op: "outside" }, cx.span(node)) : readMeaning(cx, meaning, node),
  }));
}

export function statements(cx: Context, list: Iterable<ast.Node>): Completion {
  hoistFunctions(cx, list);
  if (![...list].some(isUsing)) return cx.sequence(list);
  cx.finallies++;
  const completion = cx.sequence(list);
  cx.finallies--;
  cx.b.lapse("call");
  return completion;
}
