// Which calls only read: those of a built-in that readers.ts lists, and those of a library's type predicate.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { Binder } from "../names/binder.ts";
import { type External, externalKey, importedMember } from "../names/externals.ts";
import type { Names } from "../names/names.ts";
import { type CallSyntax, erased, isTested, lastName } from "../syntax.ts";
import type { TypeTable } from "../types/table.ts";
import {
  exportsWithCallback,
  functionsWithCallback,
  GLOBAL,
  methodsWithCallback,
  type Readers,
  readingConstructors,
  readingExports,
  readingFunctions,
  readingMethods,
} from "./readers.ts";

/** No other method can be a reader, so the compiler is not asked what declares it. */
const methodNames = new Set([...readingMethods.values(), ...methodsWithCallback.values()].flatMap((own) => [...own]));

/** Names resolve the callees that are global or imported. The compiler resolves the rest, in a few batches. */
export function readingCalls(binder: Binder, names: Names, types: TypeTable): Set<ast.Node> {
  const replaced = new Set(binder.assignedFields.flatMap((target) => names.platformName(target) ?? []));
  const reading = new Set<ast.Node>();
  const methods: { call: ast.CallExpression; name: ast.MemberName }[] = [];
  const tests = new Map<string | ast.Node, ast.CallExpression[]>();

  for (const call of binder.calls) {
    const callee = erased(call.expression);
    const [global, meaning] = [names.platformName(callee), names.of(callee)];
    if (call.kind === SyntaxKind.NewExpression) {
      if (readingConstructors.has(global ?? "")) reading.add(call);
    } else if (global !== undefined && isGlobalReader(names, call)) {
      if (!replaced.has(global)) reading.add(call);
    } else if (meaning?.is === "external" && isNodeReader(names, call, meaning)) {
      reading.add(call);
    } else if (callee.kind === SyntaxKind.PropertyAccessExpression && methodNames.has(callee.name.text)) {
      methods.push({ call, name: callee.name });
    } else if (meaning?.is === "external") {
      cached(tests, externalKey(names, callee, meaning), () => []).push(call);
    } else if (callee.kind === SyntaxKind.PropertyAccessExpression && meaning === undefined && isTested(call)) {
      tests.set(call, [call]);
    }
  }

  types.standardOwners(methods.map(({ name }) => name)).forEach((owner, index) => {
    const { call, name } = methods[index]!;
    if (owner === undefined || replaced.has(`${owner}.prototype.${name.text}`)) return;
    if (isListed(names, call, readingMethods, methodsWithCallback, owner, name.text)) reading.add(call);
  });

  const groups = [...tests.values()];
  types.libraryPredicates(groups.map(([call]) => erased(call!.expression))).forEach((predicate, index) => {
    // A predicate may call what else it is given: a schema, or a test for each element.
    const isInert = (argument: ast.Node, at: number): boolean =>
      at === predicate?.parameter || isPrimitive(names, argument);
    for (const call of predicate ? groups[index]! : []) if ([...call.arguments].every(isInert)) reading.add(call);
  });
  return reading;
}

function isGlobalReader(names: Names, call: CallSyntax): boolean {
  const callee = erased(call.expression);
  const owner = callee.kind === SyntaxKind.PropertyAccessExpression ? names.platformName(callee.expression)! : GLOBAL;
  return isListed(names, call, readingFunctions, functionsWithCallback, owner, lastName(callee)!);
}

function isNodeReader(names: Names, call: CallSyntax, callee: External): boolean {
  const member = importedMember(callee);
  if (member === undefined || member.path.length > 1) return false;
  // The module `assert` is also its own `ok`.
  return isListed(names, call, readingExports, exportsWithCallback, member.module, member.path[0] ?? "ok");
}

function isListed(
  names: Names,
  call: CallSyntax,
  always: Readers,
  withCallback: Readers,
  owner: string,
  name: string,
): boolean {
  if (always.get(owner)?.has(name)) return true;
  const [first, second] = call.arguments ?? [];
  const hasNoCallback =
    first?.kind !== SyntaxKind.SpreadElement && (second === undefined || isPrimitive(names, second));
  return hasNoCallback && withCallback.get(owner)?.has(name) === true;
}

/** A constant or a template, which is surely no function and holds none. */
function isPrimitive(names: Names, argument: ast.Node): boolean {
  return names.constant(argument) !== undefined || erased(argument).kind === SyntaxKind.TemplateExpression;
}
