// Which classes there are, and which extends which.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { type Checker, type Symbol, SymbolFlags } from "typescript/sync";
import { cached } from "../../core/cached.ts";
import { type ClassInfo, extendsClass } from "../../core/constructors.ts";
import { baseOf, erased, hasModifier, lastName, mayRepeat, outermost, plainName, syntax } from "../syntax.ts";
import type { ClassLookup } from "../types/table.ts";
import type { Binder } from "./binder.ts";
import { externalKey } from "./externals.ts";
import type { Names } from "./names.ts";

/** Classes of the platform that extend no other. Of any other ambient class, the parent is unknown. */
const roots = new Set(["Array", "Date", "Error", "Generator", "Map", "Promise", "RegExp", "Set", "WeakMap", "WeakSet"]);
const errors = new Set([
  "AggregateError",
  "EvalError",
  "RangeError",
  "ReferenceError",
  "SyntaxError",
  "TypeError",
  "URIError",
]);

/** Globals whose instances are not told by a class: they are any object, any function, or boxes of primitives. */
const classless = new Set(["Object", "Function", "String"]);

export class Hierarchy implements ClassLookup {
  private readonly declared = new Map<ast.Node, ClassInfo | undefined>();
  private readonly builtins = new Map<string, ClassInfo>();
  /** By the compiler's symbol for the class, or else by the key of the name that it goes by. */
  private readonly ambients = new Map<Symbol | string, ClassInfo>();
  private readonly externals = new Map<string, ClassInfo | undefined>();
  private readonly declarations = new Map<ClassInfo, ast.ClassLikeDeclaration>();
  private readonly closed = new Map<ClassInfo, readonly ast.Node[] | undefined>();
  private readonly children = new Map<ClassInfo, readonly ClassInfo[]>();
  private every: readonly ClassInfo[] | undefined;
  private count = 0;

  constructor(
    private readonly checker: Checker,
    private readonly binder: Binder,
    private readonly names: Names,
    /** The declarations that the entry modules export. */
    private readonly exported: ReadonlySet<ast.Node>,
  ) {}

  builtin(name: string): ClassInfo {
    return cached(this.builtins, name, () => {
      const parent = roots.has(name) ? undefined : errors.has(name) ? this.builtin("Error") : "unknown";
      return { id: this.count++, name, parent };
    });
  }

  ambient(identity: Symbol | string, name: string): ClassInfo {
    return cached(this.ambients, identity, () => ({ id: this.count++, name, parent: "unknown" }));
  }

  declaredBy(declaration: ast.Node): ClassInfo | undefined {
    const node = declaration as ast.ClassLikeDeclaration;
    if (this.declared.has(node) || !this.binder.classes.has(node)) return this.declared.get(node);
    const name = node.name?.text ?? nameFromVariable(node);
    if (this.names.models.get(name)?.declaration === node) return this.builtin(name);
    // A class that extends itself finds this entry.
    this.declared.set(node, undefined);
    const base = baseOf(node);
    const info: ClassInfo = { id: this.count++, name, parent: base && (this.named(base) ?? "unknown") };
    this.declared.set(node, info);
    this.declarations.set(info, node);
    return info;
  }

  /** The class that an expression always is. */
  named(expression: ast.Node): ClassInfo | undefined {
    const meaning = this.names.of(expression);
    if (meaning?.is === "external") {
      const key = externalKey(this.names, expression, meaning);
      return cached(this.externals, key, () => this.external(erased(expression), key));
    }
    const definition = this.names.definition(expression);
    return definition && this.declaredBy(erased(definition));
  }

  /** The class and those of its ancestors that the program declares, the first base first. */
  lineage(node: ast.ClassLikeDeclaration): ast.ClassLikeDeclaration[] {
    const nodes = [node];
    for (let link = this.declaredBy(node)?.parent; typeof link === "object"; link = link.parent) {
      const declaration = this.declarations.get(link);
      if (declaration) nodes.unshift(declaration);
    }
    return nodes;
  }

  /** The class that `instanceof` this expression tests for, unless that redefines the test. */
  tested(expression: ast.Node): ClassInfo | undefined {
    const info = this.named(expression);
    const node = info && this.declarations.get(info);
    if (node && this.lineage(node).some((each) => this.redefinesTest(each))) return undefined;
    return info && classless.has(info.name) && info === this.builtin(info.name) ? undefined : info;
  }

  /** Whether the declaration may run more than once. An instance of one of its copies is none of the others. */
  hasCopies(info: ClassInfo): boolean {
    const declaration = this.declarations.get(info);
    return declaration !== undefined && mayRepeat(declaration);
  }

  /** Whether it is a class of the program. */
  declares(info: ClassInfo): boolean {
    return this.declarations.has(info);
  }

  /** The classes that extend `info` directly. One more stands for all that no declaration shows, if there may be any. */
  subclasses(info: ClassInfo): readonly ClassInfo[] {
    return cached(this.children, info, () => {
      const known = this.all().filter(({ parent }) => parent === info);
      const unseen = { id: this.count++, name: `a subclass of ${info.name}`, parent: info };
      return this.isExported(info) || this.hasMixins() ? [...known, unseen] : known;
    });
  }

  /** Whether the outside can name the class or a subclass of it, and so extend it. */
  isOpen(info: ClassInfo): boolean {
    return this.all().some((other) => this.isExported(other) && extendsClass(other, info) === true);
  }

  closedSubclasses(info: ClassInfo): readonly ast.Node[] | undefined {
    const declaration = this.declarations.get(info);
    if (declaration === undefined || !isAbstract(declaration)) return undefined;
    return cached(this.closed, info, () => {
      const family = this.all().filter((other) => extendsClass(other, info) === true);
      const [abstract, concrete] = [true, false].map((wanted) =>
        family.map((member) => this.declarations.get(member)!).filter((node) => isAbstract(node) === wanted),
      );
      const isClosed = !this.hasMixins() && !abstract!.some((node) => this.exported.has(node));
      return isClosed && concrete!.length > 0 ? concrete : undefined;
    });
  }

  /** The classes of the program. */
  private all(): readonly ClassInfo[] {
    return (this.every ??= [...this.binder.classes.keys()]
      .map((node) => this.declaredBy(node)!)
      .filter((info) => this.declares(info)));
  }

  /** The parent of a mixin may be any class at all. */
  private hasMixins(): boolean {
    return this.all().some(({ parent }) => parent === "unknown");
  }

  private isExported(info: ClassInfo): boolean {
    const declaration = this.declarations.get(info)!;
    return this.exported.has(declaration) || this.exported.has(outermost(declaration).parent);
  }

  /** A library's class is none of the platform's, nor of another library's, whatever its name. */
  private external(expression: ast.Node, key: string): ClassInfo | undefined {
    const name = lastName(expression);
    if (name === undefined) return undefined;
    const named = this.checker.getSymbolAtLocation(expression);
    const symbol = named && named.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(named) : named;
    if (symbol && symbol.flags & SymbolFlags.Class) return this.ambient(symbol, symbol.name);
    if (this.names.platformName(expression) === undefined) return this.ambient(key, name);
    return classless.has(name) ? undefined : this.builtin(name);
  }

  private redefinesTest(node: ast.ClassLikeDeclaration): boolean {
    return [...node.members].some((member) => {
      const { name } = member as Partial<ast.MethodDeclaration>;
      return name?.kind === SyntaxKind.ComputedPropertyName && this.names.propertyName(name) === "@@hasInstance";
    });
  }
}

const isAbstract = (node: ast.Node): boolean => hasModifier(node, ModifierFlags.Abstract);

function nameFromVariable(node: ast.Node): string {
  const parent = syntax(node.parent);
  return (parent.kind === SyntaxKind.VariableDeclaration ? plainName(parent.name) : undefined) ?? "class";
}
