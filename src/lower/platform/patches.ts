// What the program does to the platform, or through it, that changes the meaning of code elsewhere.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Binder } from "../names/binder.ts";
import type { Names } from "../names/names.ts";
import { type CallSyntax, erased, isEquality, outermost, syntax } from "../syntax.ts";

export function notePatches(binder: Binder, names: Names): void {
  for (const target of binder.assignedFields) {
    const meaning = names.platformName(target) === undefined ? undefined : names.of(target);
    // After `console.warn = record`, the name stands for both functions.
    if (meaning?.is === "binding") meaning.binding.loose = true;
  }
  for (const name of binder.calls.flatMap((call) => definedAccessors(names, call))) {
    binder.members.accessors.add(name);
    binder.members.impureGetters.add(name);
    binder.members.hiddenAccessors.add(name);
  }
}

/**
 * Whether the name is of a global with members that lib/ models, in a place where code may go on to use any member.
 * The model lacks some, and the platform sees what is stored in the real one.
 */
export function exposesGlobal(names: Names, name: ast.Identifier): boolean {
  if (names.platformName(name) === undefined || names.models.get(name.text)?.members === undefined) return false;
  const use = outermost(name);
  const parent = syntax(use.parent);
  switch (parent.kind) {
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
      return parent.expression !== use;
    case SyntaxKind.BinaryExpression:
      return parent.operatorToken.kind !== SyntaxKind.InstanceOfKeyword && !isEquality(parent.operatorToken.kind);
    case SyntaxKind.PropertyAccessExpression:
      return parent.name.text !== "prototype";
    default:
      return parent.kind !== SyntaxKind.HeritageClause;
  }
}

/** The fields that a call of `Object.defineProperty` or its like may give an accessor. */
function definedAccessors(names: Names, call: CallSyntax): string[] {
  const callee = names.platformName(call.expression);
  const [, second, third] = call.arguments ?? [];
  if ((callee === "Object.defineProperty" || callee === "Reflect.defineProperty") && second && third) {
    const name = names.key(second);
    return name === undefined || holdsValue(names, third) ? [] : [name];
  }
  if (callee !== "Object.defineProperties" && callee !== "Object.create") return [];
  return propertiesOf(second).flatMap(({ name, initializer }) =>
    holdsValue(names, initializer) ? [] : (names.propertyName(name) ?? []),
  );
}

const holdsValue = (names: Names, descriptor: ast.Node): boolean =>
  propertiesOf(descriptor).some(({ name }) => names.propertyName(name) === "value");

function propertiesOf(object: ast.Node | undefined): { name: ast.Node; initializer: ast.Node }[] {
  const node = object && erased(object);
  return (node?.kind === SyntaxKind.ObjectLiteralExpression ? [...node.properties] : []).flatMap((property) => {
    if (property.kind === SyntaxKind.ShorthandPropertyAssignment)
      return { name: property.name, initializer: property.name };
    return property.kind === SyntaxKind.PropertyAssignment ? property : [];
  });
}
