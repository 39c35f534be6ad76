// Finds every place where a file asks for another module, and what it takes from that.

import * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { isCode } from "../files.ts";
import { runtimeExports, type JsxTargets } from "./jsx.ts";
import { dotted, unwrapped, type Outline } from "./outline.ts";
import { resolvers, Speller, wholePath } from "./spellings.ts";
import { Takings, union, type Taken } from "./taken.ts";

/** How a request names its modules. A `*` in a specifier or a path stands for a part that is computed. */
export type Address =
  | { readonly by: "specifier"; readonly text: string }
  /** A string that looks like a source file's name. Whoever is given it may load the file, as a pool of workers does. */
  | { readonly by: "path"; readonly text: string }
  | { readonly by: "glob"; readonly text: string; readonly except: readonly string[] };

export interface Request {
  readonly node: ast.Node;
  readonly address: Address;
  readonly taken: Taken;
  /** It has a form that lowering links to a module, provided that the specifier resolves to one. */
  readonly isLinkable: boolean;
}

const loaders =
  /^(?:import|import\.defer|System\.import|__non_webpack_require__|(?:module\.|require\.main\.)?require)$/;
/** These take a list of specifiers. */
const amdLoaders = /^(?:define|require|requirejs)$/;
const globbers = /^(?:import\.meta\.glob(?:Eager)?|Astro\.glob)$/;
const folderLoaders = /^(?:require\.context|import\.meta\.webpackContext)$/;
/** Those of `node:fs` that treat a source as text. */
const fileFunctions = /(?:^|\.)(?:(?:write|append|copy)File|exists|stat|unlink)(?:Sync)?$/;

/** `hasTemplate` says that markup around the file can use its names. */
export function findRequests(outline: Outline, jsx: JsxTargets, hasTemplate = false): Request[] {
  const { file } = outline;
  const takings = new Takings(outline, (name) => hasTemplate || jsx.factories.includes(name));
  const speller = new Speller(outline);
  const loads = outline.calls.flatMap((call) => loadsIn(call, outline, speller, takings));
  const explained = new Set(loads.map(({ node }) => node));
  const paths = new Set(outline.strings.filter(({ text }) => looksLikePath(text)).map(wholePath));
  return [
    ...[...file.statements].flatMap((statement) => declaredBy(statement, takings)),
    ...jsx.runtimes.map((text) => unlinked(file, { by: "specifier", text }, runtimeExports)),
    ...loads.toSorted((a, b) => a.node.pos - b.node.pos),
    ...[...paths]
      .filter((node) => !explained.has(node) && !isFileOperand(node))
      .flatMap((node) => speller.spell(node).map((text) => unlinked(node, { by: "path", text }, "all"))),
  ];
}

/** Each word in a text that has quotes around it. */
export const quoted: RegExp = /(?<=["'`])[^"'`\s]+(?=["'`])/g;

/** A glob is left out: far more of them are for linters and file watchers than for loaders. */
export function looksLikePath(text: string): boolean {
  return (/^\.\.?\/./.test(text) || isCode(withoutQuery(text))) && !/[\s*]/.test(text);
}

const isFileOperand = ({ parent }: ast.Node): boolean =>
  ast.isCallExpression(parent) && fileFunctions.test(dotted(parent.expression));

/** "./a.ts?worker" names a.ts. */
export const withoutQuery = (specifier: string): string => specifier.replace(/\?.*/s, "");

const unlinked = (node: ast.Node, address: Address, taken: Taken): Request => ({
  node,
  address,
  taken,
  isLinkable: false,
});

function declaredBy(statement: ast.Node, takings: Takings): Request[] {
  const request = (node: ast.Node | undefined, taken: Taken | undefined): Request[] =>
    node && taken && ast.isStringLiteralLikeNode(node)
      ? [{ node, address: { by: "specifier", text: node.text }, taken, isLinkable: true }]
      : [];
  if (ast.isImportDeclaration(statement)) return request(statement.moduleSpecifier, imported(statement, takings));
  if (ast.isExportDeclaration(statement)) return request(statement.moduleSpecifier, reexported(statement));
  if (!ast.isImportEqualsDeclaration(statement) || !ast.isExternalModuleReference(statement.moduleReference)) return [];
  const { name, modifierFlags, moduleReference } = statement;
  if (modifierFlags & ModifierFlags.Export) return request(moduleReference.expression, "all");
  return takings.isUsed(name) ? request(moduleReference.expression, takings.throughName(name)) : [];
}

/** Nothing, if the declaration brings in only types. */
function imported({ importClause }: ast.ImportDeclaration, takings: Takings): Taken | undefined {
  if (!importClause) return [];
  const { phaseModifier, name, namedBindings: bindings } = importClause;
  if (phaseModifier === SyntaxKind.TypeKeyword) return undefined;
  const parts: Taken[] = [];
  if (name && takings.isUsed(name)) {
    // Where the module was built to CommonJS, its default is the object of all its exports.
    const members = takings.throughName(name);
    parts.push(["default"], members === "all" ? [] : members);
  }
  if (bindings && ast.isNamespaceImport(bindings)) {
    if (takings.isUsed(bindings.name)) parts.push(takings.throughName(bindings.name));
  } else {
    for (const { isTypeOnly, propertyName, name: local } of bindings?.elements ?? []) {
      if (!isTypeOnly && takings.isUsed(local)) parts.push([(propertyName ?? local).text]);
    }
  }
  return parts.length > 0 ? union(parts) : undefined;
}

function reexported({ isTypeOnly, exportClause }: ast.ExportDeclaration): Taken | undefined {
  if (isTypeOnly) return undefined;
  if (!exportClause || !ast.isNamedExports(exportClause)) return "all";
  const values = exportClause.elements.filter((element) => !element.isTypeOnly);
  return values.length > 0 ? values.map(({ propertyName, name }) => (propertyName ?? name).text) : undefined;
}

function loadsIn(call: ast.CallExpression, outline: Outline, speller: Speller, takings: Takings): Request[] {
  const [node] = call.arguments;
  if (!node) return [];
  const callee = dotted(call.expression);
  if (globbers.test(callee)) return globsIn(node, call.arguments[1], speller);
  const specifiers = (argument: ast.Node, taken: Taken, suffix = ""): Request[] =>
    speller.spell(argument).map((text) => unlinked(argument, { by: "specifier", text: text + suffix }, taken));
  const list = amdLoaders.test(callee) ? call.arguments.find(ast.isArrayLiteralExpression) : undefined;
  if (list) return list.elements.filter(ast.isStringLiteralLikeNode).flatMap((element) => specifiers(element, "all"));
  if (folderLoaders.test(callee)) return specifiers(node, "all", "/*");
  if (!loaders.test(callee) && !isMadeLoader(call.expression, outline)) {
    // These need not load anything, so they count only where they name something.
    const taken = resolvers.has(callee) ? "all" : callee.endsWith(".require") ? takings.fromValue(call) : undefined;
    return taken ? specifiers(node, taken).filter(({ address }) => address.text !== "*") : [];
  }
  const isBuiltIn = callee === "import" || (callee === "require" && !outline.declarations.has(callee));
  // With more arguments, it is some other function of that name.
  if (call.arguments.length > 1 && !isBuiltIn && !callee.includes("import")) return [];
  const isLinkable = isBuiltIn && ast.isStringLiteralLikeNode(node);
  return specifiers(node, takings.fromValue(call)).map((request) => ({ ...request, isLinkable }));
}

/** Of the arguments of `import.meta.glob`. */
function globsIn(node: ast.Node, options: ast.Node | undefined, speller: Speller): Request[] {
  const list = unwrapped(node);
  const globs = (ast.isArrayLiteralExpression(list) ? [...list.elements] : [list]).flatMap((x) => speller.spell(x));
  const wanted = globs.filter((glob) => !glob.startsWith("!"));
  const base = (options && ast.isObjectLiteralExpression(options) ? [...options.properties] : [])
    .filter(ast.isPropertyAssignment)
    .find(({ name }) => dotted(name) === "base");
  if (base) {
    return speller
      .spell(base.initializer)
      .flatMap((folder) => wanted.map((glob) => (glob.startsWith(".") ? `${folder}/${glob}` : glob)))
      .map((text) => unlinked(node, { by: "glob", text, except: [] }, "all"));
  }
  const except = globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
  return wanted.map((text) => unlinked(node, { by: "glob", text, except }, "all"));
}

/** Whether `callee` is what `createRequire` returned. */
function isMadeLoader(callee: ast.Node, { declarations }: Outline): boolean {
  const origins = ast.isIdentifier(callee)
    ? (declarations.get(callee.text) ?? []).filter(ast.isVariableDeclaration).map(({ initializer }) => initializer)
    : [callee];
  return origins.some((origin) => {
    const maker = origin && unwrapped(origin);
    return maker && ast.isCallExpression(maker) && dotted(maker.expression).endsWith("createRequire");
  });
}
