// Sorts the requests of the program's own modules into those that lowering follows, and those that it cannot.

import * as ast from "typescript/ast";
import { isInstalled } from "../files.ts";
import type { Module } from "../imports.ts";
import { jsxTargetsOf } from "../requests/jsx.ts";
import { outlineOf } from "../requests/outline.ts";
import { findRequests, type Request } from "../requests/requests.ts";
import type { Exposure } from "./exposure.ts";
import { forkOf } from "./forks.ts";
import type { Surroundings } from "./surroundings.ts";

export interface Links {
  /** The module that each specifier always leads to. */
  readonly followed: ReadonlyMap<string, Module>;
  /** The modules that it imports for more than their types. */
  readonly used: ReadonlySet<Module>;
  /** The files outside the program that it loads. */
  readonly others: readonly string[];
  /** The requests that have no fixed part. */
  readonly computed: readonly Request[];
  /** The names in its scope that its JSX may call. */
  readonly jsxFactories: readonly string[];
}

/** What a request that is not followed may take goes into `exposure`. */
export function link(around: Surroundings, exposure: Exposure, { syntax, imports }: Module): Links {
  const { root, options, catalogue, locator } = around;
  const jsx = jsxTargetsOf(syntax, options);
  const requests = findRequests(outlineOf(syntax), jsx);
  const followed = new Map<string, Module>();
  /** Where the compiler's answer is not followed, the modules that it may stand for. */
  const resolved = new Map<string, readonly Module[]>();
  const installed = new Set<string>();
  for (const { specifier, target: file } of imports) {
    const target = file === undefined ? undefined : catalogue.file(file);
    const fork = target && forkOf(around, specifier.text, syntax.fileName, target);
    if (target) resolved.set(specifier.text, fork ?? [target]);
    // Within a cycle, `require` may return exports that are half made.
    if (target && !fork && !catalogue.isCyclicCommonJs(target)) followed.set(specifier.text, target);
    if (file && isInstalled(root, file)) installed.add(specifier.text);
  }
  for (const request of requests) {
    const target = request.isLinkable ? followed.get(request.address.text) : undefined;
    if (target && needsInterop(around, request, target)) followed.delete(request.address.text);
  }

  const used = new Set<Module>();
  const others: string[] = [];
  const computed: Request[] = [];
  for (const request of requests) {
    const { address, isLinkable } = request;
    const target = isLinkable ? followed.get(address.text) : undefined;
    if (target) {
      used.add(target);
      continue;
    }
    const modules = address.by === "specifier" ? resolved.get(address.text) : undefined;
    const destination = modules ? { modules, others: [] } : locator.locate(address, syntax.fileName);
    if (installed.has(address.text) && destination.modules.length === 0) continue;
    exposure.grant(request, destination);
    for (const module of modules ?? []) used.add(module);
    others.push(...destination.others);
    if (destination.doubt === "computed") computed.push(request);
  }
  return { followed, used, others, computed, jsxFactories: jsx.factories };
}

/** Whether what `request` gets depends on how ES modules and CommonJS are bridged, which lowering does not model. */
function needsInterop({ catalogue }: Surroundings, { node: { parent }, taken }: Request, target: Module): boolean {
  const isRequire = ast.isCallExpression(parent)
    ? ast.isIdentifier(parent.expression)
    : ast.isExternalModuleReference(parent);
  if (!target.syntax.externalModuleIndicator) return !isRequire;
  if (target.syntax.statements.some((node) => ast.isExportAssignment(node) && node.isExportEquals)) {
    // A default import, too, is sure to get the very value of `export =`.
    return !isRequire && !(ast.isImportDeclaration(parent) && !parent.importClause?.namedBindings);
  }
  return taken !== "all" && taken.includes("default") && !catalogue.offeredBy(target).has("default");
}
