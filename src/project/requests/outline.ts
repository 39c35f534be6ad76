// One walk over a file's tree, which collects the nodes that bear on what it asks of other modules.

import * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";

/** Names are not resolved: all that are spelt alike are listed together. Types are left out. */
export interface Outline {
  readonly file: ast.SourceFile;
  /** Where each name is used as a value. */
  readonly uses: ReadonlyMap<string, readonly ast.Identifier[]>;
  /** What declares each name. A member of an object or a class declares none. */
  readonly declarations: ReadonlyMap<string, readonly ast.Node[]>;
  readonly calls: readonly ast.CallExpression[];
  /** String literals, and the ends of templates, outside `import` and `export` declarations. */
  readonly strings: readonly (ast.StringLiteralLikeNode | ast.TemplateTail)[];
  /** The parser met an error, and may have read code as something else. */
  readonly isBroken: boolean;
}

const declaring: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.Parameter,
  SyntaxKind.BindingElement,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.ImportClause,
  SyntaxKind.ImportSpecifier,
]);

export function outlineOf(file: ast.SourceFile): Outline {
  const uses = new Map<string, ast.Identifier[]>();
  const declarations = new Map<string, ast.Node[]>();
  const calls: ast.CallExpression[] = [];
  const strings: Outline["strings"][number][] = [];
  let flags = NodeFlags.None;

  // With a stack of its own, since no limit on depth holds for a file that is not checked.
  const pending: ast.Node[] = [file];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const parent = next;
    const name = "name" in parent ? parent.name : undefined;
    parent.forEachChild((node) => {
      flags |= node.flags;
      if (ast.isIdentifier(node)) {
        if (node !== name || isShorthand(parent)) cached(uses, node.text, () => []).push(node);
        else if (declaring.has(parent.kind)) cached(declarations, node.text, () => []).push(parent);
      } else if (ast.isStringLiteralLikeNode(node) || ast.isTemplateTail(node)) {
        if (!isLinkage(parent)) strings.push(node);
      } else if (!isErased(node)) {
        if (ast.isCallExpression(node)) calls.push(node);
        pending.push(node);
      }
    });
  }
  return { file, uses, declarations, calls, strings, isBroken: (flags & NodeFlags.ThisNodeHasError) !== 0 };
}

const isShorthand = (node: ast.Node): boolean =>
  ast.isShorthandPropertyAssignment(node) || (ast.isExportSpecifier(node) && !node.propertyName);

const isLinkage = (node: ast.Node): boolean =>
  ast.isImportDeclaration(node) ||
  ast.isExportDeclaration(node) ||
  ast.isExternalModuleReference(node) ||
  ast.isModuleDeclaration(node);

function isErased(node: ast.Node): boolean {
  const { kind } = node;
  if (kind >= SyntaxKind.FirstTypeNode && kind <= SyntaxKind.LastTypeNode) return true;
  if (ast.isHeritageClause(node)) return node.token === SyntaxKind.ImplementsKeyword;
  if (ast.isExportDeclaration(node) || ast.isExportSpecifier(node)) return node.isTypeOnly;
  return ast.isInterfaceDeclaration(node) || ast.isTypeAliasDeclaration(node);
}

type Wrapper =
  | ast.ParenthesizedExpression
  | ast.AssertionExpression
  | ast.SatisfiesExpression
  | ast.NonNullExpression
  | ast.AwaitExpression;

/** Whether the node hands on the path or the module that is inside it. */
export function isWrapper(node: ast.Node): node is Wrapper {
  return (
    ast.isParenthesizedExpression(node) ||
    ast.isAssertionExpression(node) ||
    ast.isSatisfiesExpression(node) ||
    ast.isNonNullExpression(node) ||
    ast.isAwaitExpression(node)
  );
}

export function unwrapped(node: ast.Node): ast.Node {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** A name or a chain of them, as in "import.meta.glob". Any other start of the chain is spelt as nothing. */
export function dotted(expression: ast.Node): string {
  let members = "";
  let node = unwrapped(expression);
  for (; ast.isPropertyAccessExpression(node); node = unwrapped(node.expression)) {
    members = `.${node.name.text}${members}`;
  }
  if (ast.isMetaProperty(node)) return `import.${node.name.text}${members}`;
  return (ast.isIdentifier(node) ? node.text : node.kind === SyntaxKind.ImportKeyword ? "import" : "") + members;
}
