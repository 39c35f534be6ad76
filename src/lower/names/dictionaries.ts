// The reads by name that may miss: `roles.ann`, where `roles` is a dictionary.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { erased, isAccess, type Syntax, syntax } from "../syntax.ts";
import type { TypeTable } from "../types/table.ts";
import type { Binder } from "./binder.ts";
import type { Names } from "./names.ts";

interface NamedRead {
  readonly node: ast.Node;
  readonly object: ast.Node;
  readonly field: string;
}

export function dictionaryReads(binder: Binder, names: Names, types: TypeTable): Set<ast.Node> {
  const reads = binder.reads.flatMap((node) => readOf(names, node) ?? []).filter((read) => !isEvident(names, read));
  const areEntries = types.areEntries(
    reads.map(({ object, field }) => ({ object: representative(binder, object), field })),
  );
  return new Set(reads.filter((_, index) => areEntries[index]).map(({ node }) => node));
}

/** One node for all the uses of a variable, so that the compiler is asked for its declared type once. */
function representative({ bindings }: Binder, object: ast.Node): ast.Node {
  const binding = bindings.get(object);
  if (binding === undefined) return object;
  return binding.firstUse ?? (binding.declaration as Partial<ast.VariableDeclaration>).name ?? object;
}

function readOf(names: Names, node: Syntax): NamedRead | undefined {
  const read = (at: ast.Node, object: ast.Node, field: string | undefined): NamedRead | undefined =>
    field === undefined ? undefined : { node: at, object, field };
  switch (node.kind) {
    case SyntaxKind.PropertyAccessExpression:
      return read(node, node.expression, node.name.text);
    case SyntaxKind.ElementAccessExpression:
      return read(node, node.expression, names.key(node.argumentExpression));
    case SyntaxKind.BindingElement: {
      const key = node.propertyName ?? node.name!;
      return read(key, node.parent, names.propertyName(key));
    }
    default:
      return undefined;
  }
}

/** Whether the compiler need not be asked, since it is plain what the read finds, or that to miss is to throw. */
function isEvident(names: Names, { node, object, field }: NamedRead): boolean {
  const parent = syntax(node.parent);
  const isUsed = (parent.kind === SyntaxKind.CallExpression || isAccess(parent)) && parent.expression === node;
  if (isUsed && !parent.questionDotToken) return true;
  if (isAccess(syntax(node)) && names.of(node)?.is === "binding") return true;
  const definition = erased(names.definition(object) ?? object);
  if (definition.kind === SyntaxKind.EnumDeclaration) return true;
  const properties = definition.kind === SyntaxKind.ObjectLiteralExpression ? [...definition.properties] : [];
  return properties.some(
    (each) => each.kind !== SyntaxKind.SpreadAssignment && names.propertyName(each.name) === field,
  );
}
