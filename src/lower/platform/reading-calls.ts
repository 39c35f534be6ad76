// Which calls only read: those of a built-in that readers.ts lists, and those of a library's type predicate.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { Binder } from "../names/binder.ts";
import type { Names } from "../names/names.ts";
import { DEFAULT } from "../names/scopes.ts";
import { type CallSyntax, erased, isTested } from "../syntax.ts";
import type { TypeTable } from "../types/table.ts";
import { type External, externalKey } from "./externals.ts";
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
    } else if (global !== undefined && isGlobalReader(names, call, global)) {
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

function isGlobalReader(names: Names, call: CallSyntax, path: string): boolean {
  const [name = "", owner = GLOBAL, further] = path.split(".").toReversed();
  return further === undefined && isListed(names, call, readingFunctions, functionsWithCallback, owner, name);
}

function isNodeReader(names: Names, call: CallSyntax, { from = "", path }: External): boolean {
  // The default export of a module of Node is the module, and that of `assert` is also its `ok`.
  const [name = "ok", further] = path.split(".").filter((step) => step !== DEFAULT && step !== "");
  const module = from.replace(/^node:/, "");
  return further === undefined && isListed(names, call, readingExports, exportsWithCallback, module, name);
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
