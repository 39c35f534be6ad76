// Lowers a project to the core language.

import type * as ast from "typescript/ast";
import { EACH_FIELD } from "../core/fields.ts";
import type { FnId, GlobalId, Program } from "../core/program.ts";
import type { Project } from "../project/project.ts";
import { condition } from "./conditions/conditions.ts";
import { closure } from "./definitions/functions.ts";
import { Context, type Lowerers } from "./emit/context.ts";
import { type LoweringOptions, Shared } from "./emit/shared.ts";
import { expression, link } from "./expressions.ts";
import type { Meaning } from "./names/names.ts";
import { Binding } from "./names/scopes.ts";
import { assign, hoistVars, readMeaning } from "./places/variables.ts";
import { prefetchTypes } from "./prefetch.ts";
import { statement } from "./statements.ts";
import { entriesOf, mirror, statements } from "./statements/declarations.ts";

export interface Lowered {
  readonly program: Program;
  /** The time spent so far waiting for the compiler's types, which later phases also ask for. */
  readonly typesMs: () => number;
}

const lowerers: Lowerers = { expression, link, condition, statement, closure };

export function lower(
  project: Project,
  options: LoweringOptions,
  onProgress?: (done: number, total: number) => void,
): Lowered {
  const shared = new Shared(project, options);
  prefetchTypes(shared);
  const broken = new Set<ast.Node>(project.sources.filter((source) => source.broken).map((source) => source.syntax));
  const files = [...project.models, ...project.sources.map((source) => source.syntax)];
  const modules = files.map((file, index) => {
    onProgress?.(index, files.length);
    return topLevel(shared, file, (cx) => {
      if (broken.has(file)) distrust(cx, file);
      hoistVars(cx, file);
      startCommonJs(cx, file);
      statements(cx, file.statements);
    });
  });
  const exported = shared.exported.flatMap((meaning) => globalOf(shared, meaning));
  const models = new Map([...shared.names.models].map(([name, binding]) => [name, shared.globalOf(binding)]));
  const namespaces = topLevel(shared, files[0]!.endOfFileToken, namespaceObjects);
  moveSitesToCalls(shared);

  const program: Program = {
    functions: shared.functions,
    modules: [...modules, namespaces],
    namespaces,
    globals: shared.globals.size,
    exported,
    models,
    classes: shared.layouts,
    builtinClass: (name) => shared.hierarchy.builtin(name),
    writtenFields: shared.writtenFields,
    accessors: shared.binder.members.accessors,
    setters: shared.setters,
    types: shared.types,
  };
  return { program, typesMs: () => shared.types.ms };
}

function topLevel(shared: Shared, node: ast.Node, lowerCode: (cx: Context) => void): FnId {
  const cx = new Context(shared, lowerers, node, "top level", false);
  lowerCode(cx);
  cx.body.return(undefined, cx.span(node));
  return cx.finish().id;
}

function moveSitesToCalls(shared: Shared): void {
  for (const node of shared.asserting) {
    const fn = shared.functions[shared.idOf(node)]!;
    if (!shared.unrepresented.has(node)) shared.functions[fn.id] = { ...fn, failures: [], matches: [] };
  }
}

function globalOf(shared: Shared, meaning: Meaning): GlobalId[] {
  return meaning.is === "external" ? [] : [shared.globalOf(meaning.is === "module" ? meaning.file : meaning.binding)];
}

/** Builds the object of each module that is used as a value. One such object may bring in another. */
function namespaceObjects(cx: Context): void {
  for (const [key, global] of cx.shared.globals) {
    if (key instanceof Binding) continue;
    const entries = entriesOf(cx, cx.names.exportsOf(key), cx.node);
    if (cx.names.hasUnknownExports(key)) {
      entries.unshift({ field: EACH_FIELD, value: cx.b.emit({ op: "outside" }, cx.span(cx.node)) });
    }
    const value = cx.b.emit({ op: "object", entries }, cx.span(cx.node));
    cx.b.emit({ op: "setGlobal", global, value }, cx.span(cx.node));
    for (const [field, meaning] of cx.names.exportsOf(key))
      if (meaning.is === "binding" && meaning.binding.reassigned) mirror(cx, value, field, meaning.binding, cx.node);
  }
}

/**
 * Gives a CommonJS module its variables. No importer sees the exports half made, since modules in a cycle are not
 * linked. So an object that is at once replaced is left out, and a constant is in its field from the start.
 */
function startCommonJs(cx: Context, file: ast.SourceFile): void {
  const { commonJs } = cx.shared.binder.modules.get(file)!;
  if (commonJs === undefined) return;
  const node = file.endOfFileToken;
  const entries = [...commonJs.fields].flatMap(([field, value]) => {
    const constant = cx.names.constant(value);
    return constant ? [{ field, value: cx.literal(constant.value, value) }] : [];
  });
  const object = cx.b.emit({ op: "object", entries }, cx.span(node));
  assign(cx, commonJs.module, cx.b.emit({ op: "outside" }, cx.span(node)), node);
  assign(cx, commonJs.alias, object, node);
  if (!commonJs.isReplaced) assign(cx, commonJs.exported, object, node);
}

/** The code that a syntax error hides may do anything with what its file can name. */
function distrust(cx: Context, file: ast.SourceFile): void {
  for (const binding of cx.shared.binder.modules.get(file)!.scope.bindings.values()) {
    const { declaration } = binding;
    cx.escape(readMeaning(cx, cx.names.ofBinding(binding), declaration), declaration);
    if (!binding.imported) assign(cx, binding, cx.b.emit({ op: "outside" }, cx.span(declaration)), declaration);
  }
}
