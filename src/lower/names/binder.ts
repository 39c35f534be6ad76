// One walk over each file, which ties every use of a name to its binding and notes how the binding is used.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import {
  type CallSyntax,
  decoratorsOf,
  erased,
  type FunctionSyntax,
  hasModifier,
  isAssignment,
  isFunction,
  isGenerator,
  isIncrement,
  type Syntax,
  syntax,
} from "../syntax.ts";
import { declareCommonJs } from "./common-js.ts";
import { importOf, importsOf, noteExports } from "./linkage.ts";
import { MemberIndex } from "./members.ts";
import { ARGUMENTS, BASE, Binding, type ClassScopes, DEFAULT, type ModuleScope, Scope, THIS } from "./scopes.ts";

interface Use {
  readonly node: ast.Node;
  readonly name: string;
  readonly scope: Scope;
  readonly assigns: boolean;
  readonly inFinally: boolean;
}

export class Binder {
  /** For identifiers, both declaring and using, and for `this` and `super`. A global of the platform has none. */
  readonly bindings = new Map<ast.Node, Binding>();
  readonly scopes = new Map<ast.Node, Scope>();
  readonly modules = new Map<ast.Node, ModuleScope>();
  readonly members = new MemberIndex();
  readonly classes = new Map<ast.ClassLikeDeclaration, ClassScopes>();
  /** Casts and computed accesses, whose types lowering will ask for. */
  readonly typed: Syntax[] = [];
  readonly calls: CallSyntax[] = [];
  /** The accesses, and the parts of object patterns that name a field. */
  readonly reads: Syntax[] = [];
  /** Each `object.name` that is assigned to. */
  readonly assignedFields: ast.PropertyAccessExpression[] = [];

  private uses: Use[] = [];
  private module!: ModuleScope;
  private inFinally = false;
  private scripts: Scope | undefined;

  bind(file: ast.SourceFile): void {
    const earlierUses = this.uses.length;
    this.scripts ??= new Scope(undefined, file, true, true);
    const scope = new Scope(this.scripts, file, true, true);
    this.module = { scope, exports: new Map(), stars: [], imports: [], vars: new Set() };
    this.modules.set(file, this.module);
    this.scopes.set(file, scope);
    this.children(file, scope);
    this.module.commonJs = declareCommonJs(file, this.module, this.uses.slice(earlierUses));
    const isScript = !file.externalModuleIndicator && !this.module.commonJs;
    if (isScript) for (const [name, binding] of scope.bindings) this.scripts.bindings.set(name, binding);
  }

  /** The models are lowered without types, so nothing is asked about them. They come before all other files. */
  bindModel(file: ast.SourceFile): void {
    this.bind(file);
    this.typed.length = this.calls.length = this.reads.length = this.assignedFields.length = 0;
    this.members.given.clear();
  }

  /** Uses wait until every file is bound, because declarations hoist and scripts share one scope. */
  resolve(): void {
    for (const { node, name, scope, assigns, inFinally } of this.uses) {
      const binding = scope.lookup(name);
      if (binding === undefined) continue;
      this.bindings.set(node, binding);
      binding.uses.push(node);
      if (node.kind === SyntaxKind.ThisKeyword) binding.firstUse ??= node;
      if (assigns) binding.assignments.push(node.pos);
      if (binding.scope.owner !== scope.owner || (assigns && inFinally)) binding.shared = true;
    }
    this.uses = [];
  }

  private children(node: ast.Node, scope: Scope): void {
    node.forEachChild((child) => this.visit(child, scope));
  }

  private visit(child: ast.Node | undefined, scope: Scope): void {
    if (child === undefined) return;
    const node = syntax(child);
    const { kind } = node;
    if (kind >= SyntaxKind.FirstTypeNode && kind <= SyntaxKind.LastTypeNode) return;
    switch (kind) {
      case SyntaxKind.Identifier:
        return this.use(node, node.text, scope, false);
      case SyntaxKind.ThisKeyword:
        return this.use(node, THIS, scope, false);
      case SyntaxKind.SuperKeyword:
        // `super` stands for both the base class and `this`; the second use is filed under the node's parent.
        // In a method of an object literal, the base is a prototype that no binding holds.
        this.use(node.parent, THIS, scope, false);
        return scope.lookup(THIS)?.declaration.parent.kind === SyntaxKind.ObjectLiteralExpression
          ? undefined
          : this.use(node, BASE, scope, false);
      case SyntaxKind.PropertyAccessExpression:
        this.reads.push(node);
        return this.visit(node.expression, scope);
      case SyntaxKind.QualifiedName:
        return this.visit(node.left, scope);
      case SyntaxKind.PropertyAssignment:
        this.key(node.name, scope);
        this.members.noteField(node.name, node.initializer);
        return this.visit(node.initializer, scope);
      case SyntaxKind.ShorthandPropertyAssignment:
        this.members.noteField(node.name, node.name);
        return this.children(node, scope);
      case SyntaxKind.ElementAccessExpression:
        this.reads.push(node);
        this.typed.push(node);
        return this.children(node, scope);
      case SyntaxKind.AsExpression:
      case SyntaxKind.TypeAssertionExpression:
        this.typed.push(node);
        return this.children(node, scope);
      case SyntaxKind.CallExpression:
      case SyntaxKind.NewExpression:
        this.calls.push(node);
        return this.children(node, scope);
      case SyntaxKind.BinaryExpression:
        if (!isAssignment(node.operatorToken.kind)) return this.children(node, scope);
        this.target(node.left, scope);
        return this.visit(node.right, scope);
      case SyntaxKind.PrefixUnaryExpression:
      case SyntaxKind.PostfixUnaryExpression:
        return isIncrement(node) ? this.target(node.operand, scope) : this.visit(node.operand, scope);
      case SyntaxKind.Block:
      case SyntaxKind.CaseBlock:
      case SyntaxKind.ForStatement:
        return this.children(node, this.nested(node, scope));
      case SyntaxKind.ForInStatement:
      case SyntaxKind.ForOfStatement: {
        const inner = this.nested(node, scope);
        this.target(node.initializer, inner);
        this.visit(node.expression, scope);
        return this.visit(node.statement, inner);
      }
      case SyntaxKind.CatchClause: {
        const inner = this.nested(node, scope);
        if (node.variableDeclaration) this.variable(node.variableDeclaration, inner, inner);
        return this.visit(node.block, inner);
      }
      case SyntaxKind.TryStatement: {
        this.visit(node.tryBlock, scope);
        this.visit(node.catchClause, scope);
        const owner = syntax(scope.owner);
        if (node.finallyBlock && isFunction(owner) && isGenerator(owner)) this.members.impureUnseen.add("closing");
        const outer = this.inFinally;
        this.inFinally = true;
        this.visit(node.finallyBlock, scope);
        this.inFinally = outer;
        return;
      }
      case SyntaxKind.VariableDeclarationList:
        return this.variables(node, scope);
      case SyntaxKind.FunctionDeclaration:
        if (node.body || hasModifier(node, ModifierFlags.Ambient)) this.declareNamed(node, scope);
        return this.function(node, scope);
      case SyntaxKind.ClassDeclaration:
        this.declareNamed(node, scope);
        return hasModifier(node, ModifierFlags.Ambient) ? undefined : this.class(node, scope);
      case SyntaxKind.ClassExpression:
        return this.class(node, scope);
      case SyntaxKind.EnumDeclaration:
        this.declareNamed(node, scope);
        for (const member of node.members) this.visit(member.initializer, scope);
        return;
      case SyntaxKind.ModuleDeclaration:
        return this.namespace(node, scope);
      case SyntaxKind.ImportDeclaration:
        return this.import(node, scope);
      case SyntaxKind.ImportEqualsDeclaration:
        return this.importEquals(node, scope);
      case SyntaxKind.ExportDeclaration:
        return noteExports(this.module, node);
      case SyntaxKind.ExportAssignment:
        this.bindings.set(node, this.declare(DEFAULT, node, scope));
        this.module.exports.set(node.isExportEquals ? "export=" : DEFAULT, DEFAULT);
        return this.visit(node.expression, scope);
      case SyntaxKind.InterfaceDeclaration:
      case SyntaxKind.TypeAliasDeclaration:
        node.forEachChild((member) => this.members.note(member));
        return;
      default:
        return isFunction(node) ? this.function(node, scope) : this.children(node, scope);
    }
  }

  private use(node: ast.Node, name: string, scope: Scope, assigns: boolean): void {
    this.uses.push({ node, name, scope, assigns, inFinally: this.inFinally });
  }

  private key(name: ast.Node, scope: Scope): void {
    if (name.kind === SyntaxKind.ComputedPropertyName) this.children(name, scope);
  }

  /** The left side of an assignment, which may be a pattern. */
  private target(left: ast.Node, scope: Scope): void {
    const node = erased(left);
    switch (node.kind) {
      case SyntaxKind.Identifier:
        return this.use(node, node.text, scope, true);
      case SyntaxKind.PropertyAccessExpression:
        this.assignedFields.push(node);
        this.members.assigned.add(node.name.text);
        this.members.noteAssigned(node.name.text);
        return this.visit(node.expression, scope);
      case SyntaxKind.ArrayLiteralExpression:
      case SyntaxKind.ObjectLiteralExpression:
      case SyntaxKind.SpreadElement:
      case SyntaxKind.SpreadAssignment:
        node.forEachChild((part) => this.target(part, scope));
        return;
      case SyntaxKind.PropertyAssignment:
        this.key(node.name, scope);
        return this.target(node.initializer, scope);
      case SyntaxKind.ShorthandPropertyAssignment:
        this.visit(node.objectAssignmentInitializer, scope);
        return this.target(node.name, scope);
      default:
        return this.visit(node, scope);
    }
  }

  private nested(node: ast.Node, parent: Scope): Scope {
    const scope = new Scope(parent, parent.owner, false, false);
    this.scopes.set(node, scope);
    return scope;
  }

  private frame(owner: ast.Node, parent: Scope, hasThis: boolean): Scope {
    const scope = new Scope(parent, owner, false, true);
    if (hasThis) this.declare(THIS, syntax(owner), scope);
    return scope;
  }

  private declare(name: string, declaration: Syntax, scope: Scope): Binding {
    let binding = scope.bindings.get(name);
    if (binding === undefined) scope.bindings.set(name, (binding = new Binding(name, scope, declaration)));
    // A namespace merges with a function, class or enum, and an import may be of a type of the same name.
    else if (binding.imported || binding.declaration.kind === SyntaxKind.ModuleDeclaration) {
      if (declaration.kind !== SyntaxKind.ModuleDeclaration) binding.declaration = declaration;
      binding.imported = undefined;
    } else if (declaration.kind !== SyntaxKind.ModuleDeclaration) binding.loose = true;
    return binding;
  }

  /** Declares a name that `statement` may export, from its module or from its namespace. */
  private declareIn(statement: ast.Node, name: string, declaration: Syntax, scope: Scope): Binding {
    const exported = hasModifier(statement, ModifierFlags.Export);
    const inNamespace = exported && scope !== this.module.scope && scope.global;
    const binding = this.declare(name, declaration, inNamespace ? scope.parent! : scope);
    if (hasModifier(statement, ModifierFlags.Ambient)) binding.ambient = true;
    if (exported && !inNamespace) {
      this.module.exports.set(hasModifier(statement, ModifierFlags.Default) ? DEFAULT : name, name);
    }
    return binding;
  }

  private declareNamed(node: ast.FunctionDeclaration | ast.ClassDeclaration | ast.EnumDeclaration, scope: Scope): void {
    this.bindings.set(node, this.declareIn(node, node.name?.text ?? DEFAULT, node, scope));
  }

  private variables(list: ast.VariableDeclarationList, scope: Scope): void {
    const isVar = (list.flags & NodeFlags.BlockScoped) === 0;
    let home = scope;
    if (isVar) while (!home.hoists) home = home.parent!;
    for (const declaration of list.declarations) {
      this.variable(declaration, scope, home, list.parent, (binding) => {
        // `Namespace.x = 1` assigns to a member with no identifier to show it.
        const isMember = binding.scope !== home && (list.flags & NodeFlags.Const) === 0;
        if (isVar) binding.assignments.push(declaration.pos);
        if (isVar && home.global && !binding.ambient) this.module.vars.add(binding);
        if (isMember) binding.loose = true;
        if (isMember) binding.holder = binding.scope.namespace;
      });
    }
  }

  private variable(
    node: ast.VariableDeclaration | ast.ParameterDeclaration | ast.BindingElement,
    scope: Scope,
    home: Scope,
    statement: ast.Node = node,
    declared?: (binding: Binding) => void,
  ): void {
    const { name } = node;
    if (name?.kind === SyntaxKind.Identifier) {
      const { text } = name;
      if (text === THIS) return;
      const binding = this.declareIn(statement, text, node, home);
      this.bindings.set(name, binding);
      declared?.(binding);
    } else if (name !== undefined) {
      for (const element of name.elements) {
        if (name.kind === SyntaxKind.ObjectBindingPattern && !element.dotDotDotToken) this.reads.push(element);
        if (element.propertyName) this.key(element.propertyName, scope);
        this.variable(element, scope, home, statement, declared);
      }
    }
    this.visit(node.initializer, scope);
  }

  private function(node: FunctionSyntax, outer: Scope, frame?: Scope): void {
    if (node.kind !== SyntaxKind.ArrowFunction && node.kind !== SyntaxKind.Constructor && node.name) {
      this.key(node.name, outer);
      this.members.note(node);
      if (node.kind === SyntaxKind.FunctionExpression) {
        outer = new Scope(outer, outer.owner, outer.global, false);
        this.bindings.set(node, this.declare(node.name.text, node, outer));
      }
    }
    if (node.body === undefined) return;
    const hasThis = node.kind !== SyntaxKind.ArrowFunction;
    const scope = frame ? new Scope(frame, frame.owner, false, true) : this.frame(node, outer, hasThis);
    this.scopes.set(node, scope);
    for (const parameter of node.parameters) {
      for (const decorator of decoratorsOf(parameter)) this.visit(decorator, outer);
      this.variable(parameter, scope, scope);
    }
    if (hasThis && !scope.bindings.has(ARGUMENTS)) this.declare(ARGUMENTS, node, scope);
    this.visit(node.body, scope);
  }

  /** Static members run in the scope around the class, with a `this` of their own; the other fields in its constructor. */
  private class(node: ast.ClassLikeDeclaration, outer: Scope): void {
    const scope = new Scope(outer, outer.owner, outer.global, false);
    if (node.kind === SyntaxKind.ClassExpression && node.name) {
      this.bindings.set(node, this.declare(node.name.text, node, scope));
    }
    const base = this.declare(BASE, node, scope);
    const statics = new Scope(scope, scope.owner, scope.global, false);
    const frame = this.frame(node, scope, true);
    this.classes.set(node, { base, statics: this.declare(THIS, node, statics), frame });
    for (const clause of node.heritageClauses ?? []) {
      if (clause.token === SyntaxKind.ExtendsKeyword) this.children(clause, outer);
    }
    for (const part of [node, ...node.members])
      for (const decorator of decoratorsOf(part)) this.visit(decorator, outer);
    for (const element of node.members) {
      const member = syntax(element);
      if (member.kind === SyntaxKind.Constructor) this.function(member, scope, frame);
      else if (isFunction(member)) this.function(member, scope);
      else if (member.kind === SyntaxKind.ClassStaticBlockDeclaration) this.visit(member.body, statics);
      else if (member.kind === SyntaxKind.PropertyDeclaration) {
        this.key(member.name, scope);
        this.members.noteField(member.name, member.initializer);
        this.visit(member.initializer, hasModifier(member, ModifierFlags.Static) ? statics : frame);
      }
    }
  }

  private namespace(node: ast.ModuleDeclaration, scope: Scope): void {
    const { name, body } = node;
    if (name.kind !== SyntaxKind.Identifier || body === undefined) return;
    if (hasModifier(node, ModifierFlags.Ambient) || !hasCode(body)) return;
    // In `namespace A.B`, B is a member of A with no `export`.
    const dotted = node.parent.kind === SyntaxKind.ModuleDeclaration;
    const binding = dotted
      ? this.declare(name.text, node, scope.parent!)
      : this.declareIn(node, name.text, node, scope);
    this.bindings.set(node, binding);
    binding.members ??= new Scope(scope, scope.owner, true, false);
    binding.members.namespace = binding;
    const inner = new Scope(binding.members, scope.owner, true, true);
    this.scopes.set(body, inner);
    this.visit(body, inner);
  }

  private import(node: ast.ImportDeclaration, scope: Scope): void {
    for (const [local, imported] of importsOf(node)) {
      this.module.imports.push(imported);
      if (!scope.bindings.has(local.text)) this.declare(local.text, local, scope).imported = imported;
    }
  }

  private importEquals(node: ast.ImportEqualsDeclaration, scope: Scope): void {
    const binding = this.declareIn(node, node.name.text, node, scope);
    const reference = node.moduleReference;
    if (reference.kind !== SyntaxKind.ExternalModuleReference) return this.visit(reference, scope);
    binding.imported = importOf(reference.expression, undefined);
    this.module.imports.push(binding.imported);
  }
}

/** A namespace of types alone has no value. */
function hasCode(body: ast.Node): boolean {
  const node = syntax(body);
  if (node.kind === SyntaxKind.ModuleDeclaration) return node.body !== undefined && hasCode(node.body);
  if (node.kind === SyntaxKind.ModuleBlock) return [...node.statements].some(hasCode);
  return node.kind !== SyntaxKind.InterfaceDeclaration && node.kind !== SyntaxKind.TypeAliasDeclaration;
}
