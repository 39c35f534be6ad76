// Small questions about syntax that need neither names nor types.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import type { Literal } from "../core/constructors.ts";

export type FunctionSyntax = ast.FunctionLikeDeclaration;

/** The compiler's node types are not a union, so a test of `kind` narrows only once a node is seen as this one. */
export type Syntax =
  | FunctionSyntax
  | ast.ArrayBindingPattern
  | ast.ArrayLiteralExpression
  | ast.AsExpression
  | ast.AwaitExpression
  | ast.BigIntLiteral
  | ast.BinaryExpression
  | ast.BindingElement
  | ast.Block
  | ast.BreakStatement
  | ast.CallExpression
  | ast.CaseBlock
  | ast.CaseClause
  | ast.CatchClause
  | ast.ClassDeclaration
  | ast.ClassExpression
  | ast.ClassStaticBlockDeclaration
  | ast.ComputedPropertyName
  | ast.ConditionalExpression
  | ast.ContinueStatement
  | ast.Decorator
  | ast.DefaultClause
  | ast.DeleteExpression
  | ast.DoStatement
  | ast.ElementAccessExpression
  | ast.EnumDeclaration
  | ast.EnumMember
  | ast.ExportAssignment
  | ast.ExportDeclaration
  | ast.ExpressionStatement
  | ast.ExpressionWithTypeArguments
  | ast.ForInStatement
  | ast.ForOfStatement
  | ast.ForStatement
  | ast.HeritageClause
  | ast.Identifier
  | ast.IfStatement
  | ast.ImportDeclaration
  | ast.ImportEqualsDeclaration
  | ast.JsxElement
  | ast.JsxExpression
  | ast.JsxFragment
  | ast.JsxSelfClosingElement
  | ast.JsxText
  | ast.LabeledStatement
  | ast.MetaProperty
  | ast.ModuleBlock
  | ast.ModuleDeclaration
  | ast.NewExpression
  | ast.NonNullExpression
  | ast.NoSubstitutionTemplateLiteral
  | ast.NumericLiteral
  | ast.ObjectBindingPattern
  | ast.ObjectLiteralExpression
  | ast.OmittedExpression
  | ast.ParameterDeclaration
  | ast.ParenthesizedExpression
  | ast.PostfixUnaryExpression
  | ast.PrefixUnaryExpression
  | ast.PrivateIdentifier
  | ast.PropertyAccessExpression
  | ast.PropertyAssignment
  | ast.PropertyDeclaration
  | ast.QualifiedName
  | ast.RegularExpressionLiteral
  | ast.ReturnStatement
  | ast.SatisfiesExpression
  | ast.ShorthandPropertyAssignment
  | ast.SpreadAssignment
  | ast.SpreadElement
  | ast.StringLiteral
  | ast.SwitchStatement
  | ast.TaggedTemplateExpression
  | ast.TemplateExpression
  | ast.ThrowStatement
  | ast.TryStatement
  | ast.TypeAssertion
  | ast.TypeOfExpression
  | ast.TypePredicateNode
  | ast.VariableDeclaration
  | ast.VariableDeclarationList
  | ast.VariableStatement
  | ast.VoidExpression
  | ast.WhileStatement
  | ast.WithStatement
  | ast.YieldExpression
  | (ast.Node & { readonly kind: Bare });

/** Kinds of which nothing but the kind is read. */
type Bare =
  | SyntaxKind.FalseKeyword
  | SyntaxKind.ImportKeyword
  | SyntaxKind.InterfaceDeclaration
  | SyntaxKind.NullKeyword
  | SyntaxKind.SourceFile
  | SyntaxKind.SuperKeyword
  | SyntaxKind.ThisKeyword
  | SyntaxKind.TrueKeyword
  | SyntaxKind.TypeAliasDeclaration;

export type Access = ast.PropertyAccessExpression | ast.ElementAccessExpression;

export type Cast = ast.AsExpression | ast.TypeAssertion;

export type CallSyntax = ast.CallExpression | ast.NewExpression;

export const syntax = (node: ast.Node): Syntax => node as Syntax;

/** The expression without the parentheses around it. */
export function bare(node: ast.Node): Syntax {
  let inner = syntax(node);
  while (inner.kind === SyntaxKind.ParenthesizedExpression || inner.kind === SyntaxKind.SatisfiesExpression) {
    inner = syntax(inner.expression);
  }
  return inner;
}

/** The expression without anything around it that only the type checker sees. */
export function erased(node: ast.Node): Syntax {
  const inner = bare(node);
  switch (inner.kind) {
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
    case SyntaxKind.NonNullExpression:
    case SyntaxKind.ExpressionWithTypeArguments:
      return erased(inner.expression);
    default:
      return inner;
  }
}

/** The expression with all that `erased` would take off it. */
export function outermost(node: ast.Node): ast.Node {
  return node.parent.kind !== SyntaxKind.SourceFile && erased(node.parent) === erased(node)
    ? outermost(node.parent)
    : node;
}

export function isFunction(node: Syntax): node is FunctionSyntax {
  switch (node.kind) {
    case SyntaxKind.FunctionDeclaration:
    case SyntaxKind.FunctionExpression:
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.MethodDeclaration:
    case SyntaxKind.GetAccessor:
    case SyntaxKind.SetAccessor:
    case SyntaxKind.Constructor:
      return true;
    default:
      return false;
  }
}

export const isLoop = ({ kind }: ast.Node): boolean =>
  kind >= SyntaxKind.DoStatement && kind <= SyntaxKind.ForOfStatement;

export const isAccess = (node: Syntax): node is Access =>
  node.kind === SyntaxKind.PropertyAccessExpression || node.kind === SyntaxKind.ElementAccessExpression;

export const isCast = (node: Syntax): node is Cast =>
  node.kind === SyntaxKind.AsExpression || node.kind === SyntaxKind.TypeAssertionExpression;

export const isAssignment = (operator: SyntaxKind): boolean =>
  operator >= SyntaxKind.FirstAssignment && operator <= SyntaxKind.LastAssignment;

export const isEquality = (operator: SyntaxKind): boolean =>
  operator >= SyntaxKind.EqualsEqualsToken && operator <= SyntaxKind.ExclamationEqualsEqualsToken;

export const isIncrement = (node: Syntax): boolean =>
  (node.kind === SyntaxKind.PrefixUnaryExpression || node.kind === SyntaxKind.PostfixUnaryExpression) &&
  (node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken);

export function hasModifier(node: ast.Node, flags: ModifierFlags): boolean {
  return (((node as Partial<ast.ModifiersBase>).modifierFlags ?? ModifierFlags.None) & flags) !== 0;
}

export const isStatic = (member: ast.Node): boolean => hasModifier(member, ModifierFlags.Static);

/** Whether the code may run more than once: it is in a function, a loop, or the initialiser of an instance's field. */
export function mayRepeat(node: ast.Node): boolean {
  if (node.kind === SyntaxKind.SourceFile) return false;
  const parent = syntax(node.parent);
  const isInitialiser = parent.kind === SyntaxKind.PropertyDeclaration && !isStatic(parent);
  return isInitialiser || isFunction(parent) || isLoop(parent) || mayRepeat(parent);
}

/** The expression, if it is `left = right`. */
export function assignmentOf(expression: ast.Node): ast.BinaryExpression | undefined {
  const node = bare(expression);
  return node.kind === SyntaxKind.BinaryExpression && node.operatorToken.kind === SyntaxKind.EqualsToken
    ? node
    : undefined;
}

/** Whether the expression is assigned, stepped or deleted, by itself or as a part of a pattern. */
export function isTarget(expression: ast.Node): boolean {
  const node = outermost(expression);
  const parent = syntax(node.parent);
  switch (parent.kind) {
    case SyntaxKind.BinaryExpression:
      return parent.left === node && isAssignment(parent.operatorToken.kind);
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
      return parent.initializer === node;
    case SyntaxKind.ArrayLiteralExpression:
    case SyntaxKind.ObjectLiteralExpression:
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.SpreadAssignment:
    case SyntaxKind.SpreadElement:
      return isTarget(parent);
    default:
      return parent.kind === SyntaxKind.DeleteExpression || isIncrement(parent);
  }
}

export function functionAround({ kind, parent }: ast.Node): FunctionSyntax | undefined {
  const outer = kind === SyntaxKind.SourceFile ? undefined : syntax(parent);
  return outer && (isFunction(outer) ? outer : functionAround(outer));
}

export const isInside = (node: ast.Node, outer: ast.Node): boolean =>
  node === outer || (node.kind !== SyntaxKind.SourceFile && isInside(node.parent, outer));

/** The call that the expression is the callee of. */
export function callOf(expression: ast.Node): ast.CallExpression | undefined {
  const node = outermost(expression);
  const parent = syntax(node.parent);
  return parent.kind === SyntaxKind.CallExpression && parent.expression === node ? parent : undefined;
}

/** The function literal that is all a function does: `(table) => (x) => ...`. */
export function returnedFunction(outer: FunctionSyntax): FunctionSyntax | undefined {
  const body = outer.body && erased(outer.body);
  const [only, other] = body?.kind === SyntaxKind.Block ? [...body.statements].map(syntax) : [];
  const result =
    only?.kind === SyntaxKind.ReturnStatement && !other ? only.expression && erased(only.expression) : body;
  return result && isFunction(result) && !isSuspending(outer) ? result : undefined;
}

export function decoratorsOf(node: ast.Node): ast.Decorator[] {
  const { modifiers } = node as Partial<ast.ModifiersBase>;
  return modifiers === undefined ? [] : [...modifiers].filter((modifier) => modifier.kind === SyntaxKind.Decorator);
}

/** Wrapped, since `undefined` is a literal too. */
export interface Constant {
  readonly value: Literal;
}

export function literalOf(node: Syntax): Constant | undefined {
  switch (node.kind) {
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      return { value: node.text };
    case SyntaxKind.NumericLiteral:
      return { value: Number(node.text) };
    case SyntaxKind.BigIntLiteral:
      return { value: BigInt(node.text.slice(0, -1)) };
    case SyntaxKind.TrueKeyword:
      return { value: true };
    case SyntaxKind.FalseKeyword:
      return { value: false };
    case SyntaxKind.NullKeyword:
      return { value: null };
    case SyntaxKind.PrefixUnaryExpression: {
      const value = node.operator === SyntaxKind.MinusToken ? literalOf(bare(node.operand))?.value : undefined;
      return typeof value === "number" || typeof value === "bigint" ? { value: value === 0 ? 0 : -value } : undefined;
    }
    default:
      return undefined;
  }
}

/** The name of a property, unless it is computed. */
export function plainName(name: ast.Node): string | undefined {
  const node = syntax(name);
  if (node.kind === SyntaxKind.Identifier || node.kind === SyntaxKind.PrivateIdentifier) return node.text;
  const literal = literalOf(node);
  return literal && String(literal.value);
}

/** The last name in `a.b.c`. */
export function lastName(expression: ast.Node): string | undefined {
  const node = erased(expression);
  if (node.kind === SyntaxKind.PropertyAccessExpression) return node.name.text;
  return node.kind === SyntaxKind.Identifier ? node.text : undefined;
}

export function baseOf(node: ast.ClassLikeDeclaration): ast.Node | undefined {
  for (const clause of node.heritageClauses ?? []) {
    const [base] = clause.types;
    if (clause.token === SyntaxKind.ExtendsKeyword && base !== undefined) return erased(base);
  }
  return undefined;
}

/** The parameters that take arguments: all but a `this` annotation. */
export function parametersOf(node: FunctionSyntax): ast.ParameterDeclaration[] {
  return [...node.parameters].filter(({ name }, index) => index > 0 || plainName(name) !== "this");
}

/** Whether `found` holds for the node or one below it. Types, and nodes for which it gives "skip", are not entered. */
export function contains(node: ast.Node, found: (node: Syntax) => boolean | "skip"): boolean {
  if (node.kind >= SyntaxKind.FirstTypeNode && node.kind <= SyntaxKind.LastTypeNode) return false;
  const answer = found(syntax(node));
  return answer !== "skip" && (answer || node.forEachChild((child) => contains(child, found)) === true);
}

/** The node and those below it, types aside, for which `holds`. */
export function findAll(root: ast.Node, holds: (node: Syntax) => boolean): Syntax[] {
  const found: Syntax[] = [];
  contains(root, (node) => {
    if (holds(node)) found.push(node);
    return false;
  });
  return found;
}

export const isGenerator = (node: FunctionSyntax): boolean => (node as ast.BodyBase).asteriskToken !== undefined;

/** Its body does not run as part of the call: it is async, or a generator. */
export const isSuspending = (node: FunctionSyntax): boolean =>
  isGenerator(node) || hasModifier(node, ModifierFlags.Async);

/** Whether the expression's value decides a branch. */
export function isTested(node: ast.Node): boolean {
  const parent = syntax(node.parent);
  switch (parent.kind) {
    case SyntaxKind.IfStatement:
    case SyntaxKind.WhileStatement:
      return true;
    case SyntaxKind.ConditionalExpression:
      return parent.condition === node;
    case SyntaxKind.PrefixUnaryExpression:
      return parent.operator === SyntaxKind.ExclamationToken;
    case SyntaxKind.BinaryExpression: {
      const { kind } = parent.operatorToken;
      const isLogical = kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken;
      return isLogical && (parent.left === node || isTested(parent));
    }
    default:
      return parent.kind === SyntaxKind.ParenthesizedExpression && isTested(parent);
  }
}
