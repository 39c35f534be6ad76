// What an expression means whatever the run: a binding, a module, a constant, a function, or something from outside.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import { symbolKey } from "../../core/fields.ts";
import type { Project, Source } from "../../project/project.ts";
import {
  bare,
  type Constant,
  erased,
  type FunctionSyntax,
  isAccess,
  isFunction,
  literalOf,
  mayRepeat,
  plainName,
  type Syntax,
  syntax,
} from "../syntax.ts";
import type { Binder } from "./binder.ts";
import { type Binding, DEFAULT, type Import } from "./scopes.ts";

export type Meaning =
  | { readonly is: "binding"; readonly binding: Binding }
  | { readonly is: "module"; readonly file: ast.Node }
  /** `path` starts with a global's name, or with the name that the package `from` exports. */
  | { readonly is: "external"; readonly path: readonly string[]; readonly from?: string };

/** How many `const` aliases are followed, which also ends a cycle of them. */
export const MAX_ALIASES = 8;

export class Names {
  /** What lib/ exports, by the name of the global that it models. */
  readonly models = new Map<string, Binding>();

  private readonly imports = new Map<ast.Node, ReadonlyMap<string, ast.Node>>();
  private readonly exports = new Map<ast.Node, Map<string, Meaning | undefined>>();
  private readonly members = new Map<ast.Node, ReadonlyMap<string, Constant | undefined>>();

  constructor(
    private readonly project: Project,
    private readonly binder: Binder,
  ) {
    for (const { syntax: file, imports } of project.sources) this.imports.set(file, imports);
    for (const model of project.models) {
      const { scope, exports } = binder.modules.get(model)!;
      for (const name of exports.keys()) this.models.set(name, scope.bindings.get(name)!);
    }
  }

  of(expression: ast.Node): Meaning | undefined {
    const node = erased(expression);
    if (node.kind === SyntaxKind.Identifier) {
      const binding = this.binder.bindings.get(node);
      return binding ? this.ofBinding(binding) : this.ofGlobal(node.text);
    }
    const [owner, name] =
      node.kind === SyntaxKind.QualifiedName
        ? [this.of(node.left), node.right.text]
        : node.kind === SyntaxKind.PropertyAccessExpression
          ? [this.of(node.expression), node.name.text]
          : [];
    return owner && this.member(owner, name!);
  }

  ofBinding(binding: Binding): Meaning {
    if (binding.imported) return this.ofImport(binding.imported);
    const { declaration } = binding;
    if (declaration.kind === SyntaxKind.ImportEqualsDeclaration) {
      return this.of(declaration.moduleReference) ?? { is: "external", path: [binding.name] };
    }
    return binding.ambient ? { is: "external", path: [binding.name] } : { is: "binding", binding };
  }

  ofImport({ from, specifier, name }: Import): Meaning {
    // A model's imports are of other models, whose exports have one name each.
    if (!this.imports.has(from)) return this.ofGlobal(name ?? specifier);
    const file = this.moduleNamed(from, specifier);
    const external: Meaning = { is: "external", path: name === undefined ? [] : [name], from: specifier };
    if (file === undefined) return external;
    if (name === undefined) return this.exportOf(file, "export=") ?? { is: "module", file };
    return this.exportOf(file, name) ?? (name === DEFAULT ? this.exportOf(file, "export=") : undefined) ?? external;
  }

  moduleNamed(from: ast.Node, specifier: string): ast.Node | undefined {
    return this.imports.get(from)?.get(specifier);
  }

  /** What any other file exports has escaped through `module.exports`. */
  showsExports(file: ast.Node): boolean {
    return Boolean(file.getSourceFile().externalModuleIndicator ?? this.binder.modules.get(file)!.commonJs);
  }

  /** Everything that a module exports from the program, stars included. */
  exportsOf(file: ast.Node): Map<string, Meaning> {
    const all = new Map<string, Meaning>();
    for (const each of this.starredBy(file)) {
      for (const name of this.binder.modules.get(each)!.exports.keys()) {
        const meaning = this.exportOf(file, name);
        if (meaning) all.set(name, meaning);
      }
    }
    return all;
  }

  /** Whether a module exports more than `exportsOf` lists, by a star that is not followed. */
  hasUnknownExports(file: ast.Node): boolean {
    return [...this.starredBy(file)].some((each) =>
      this.binder.modules.get(each)!.stars.some(({ specifier }) => !this.moduleNamed(each, specifier)),
    );
  }

  /** What code outside the program may use of a source. */
  publicIn({ syntax: file, entry, exposed, jsxFactories }: Source): Meaning[] {
    const { scope, exports } = this.binder.modules.get(file)!;
    const declared = (names: Iterable<string>): Meaning[] =>
      [...names].flatMap((name) => scope.bindings.get(name) ?? []).map((binding) => this.ofBinding(binding));
    if (!this.showsExports(file)) return declared([...exposed, ...jsxFactories]);
    // Every name is a member of what `export =` gives.
    const names = exposed.size > 0 && exports.has("export=") ? ["export="] : [...exposed];
    const offered = entry ? this.exportsOf(file).values() : names.flatMap((name) => this.exportOf(file, name) ?? []);
    return [...offered, ...declared(jsxFactories)];
  }

  /** The declaration or the initialiser that an expression always stands for, through `const` aliases. */
  definition(expression: ast.Node, aliases = 0): Syntax | undefined {
    const meaning = this.of(expression);
    if (meaning?.is !== "binding" || meaning.binding.reassigned || aliases > MAX_ALIASES) return undefined;
    const { declaration, name } = meaning.binding;
    const initial =
      declaration.kind === SyntaxKind.ExportAssignment
        ? declaration.expression
        : declaration.kind === SyntaxKind.VariableDeclaration && declaration.parent.flags & NodeFlags.Const
          ? declaration.initializer
          : undefined;
    if (initial === undefined) return name === "arguments" ? undefined : declaration;
    return this.definition(initial, aliases + 1) ?? bare(initial);
  }

  function(expression: ast.Node): FunctionSyntax | undefined {
    const definition = this.definition(expression);
    const node = definition && erased(definition);
    return node && isFunction(node) ? node : undefined;
  }

  constant(expression: ast.Node, aliases = 0): Constant | undefined {
    const node = erased(expression);
    if (aliases > MAX_ALIASES) return undefined;
    if (node.kind === SyntaxKind.Identifier && !this.binder.bindings.has(node)) {
      return node.text === "undefined" ? { value: undefined } : undefined;
    }
    if (node.kind === SyntaxKind.VoidExpression && literalOf(bare(node.expression))) return { value: undefined };
    if (node.kind === SyntaxKind.CallExpression) return this.symbolMadeBy(node, aliases);
    if (node.kind !== SyntaxKind.Identifier && !isAccess(node)) return literalOf(node);
    const definition = this.definition(node);
    if (definition) return this.constant(definition, aliases + 1);
    return isAccess(node) ? this.constantMember(node, aliases) : undefined;
  }

  /** A member of an enum, or of an object that is written `as const`. */
  constantMember(node: ast.PropertyAccessExpression | ast.ElementAccessExpression, aliases = 0): Constant | undefined {
    const owner = this.definition(node.expression);
    if (owner === undefined) return undefined;
    const name = node.kind === SyntaxKind.PropertyAccessExpression ? node.name.text : this.key(node.argumentExpression);
    if (owner.kind === SyntaxKind.EnumDeclaration) return this.enumMembers(owner).get(name ?? "");
    const object = frozenObject(this, owner);
    let found: ast.Node | undefined;
    for (const property of object?.properties ?? []) {
      if (property.kind === SyntaxKind.SpreadAssignment) found = undefined;
      else if ((plainName(property.name) ?? name) === name) {
        found =
          property.kind === SyntaxKind.PropertyAssignment && plainName(property.name)
            ? property.initializer
            : undefined;
      }
    }
    return found && this.constant(found, aliases + 1);
  }

  enumMembers(node: ast.EnumDeclaration): ReadonlyMap<string, Constant | undefined> {
    return cached(this.members, node, () => {
      const members = new Map<string, Constant | undefined>();
      let previous: Constant | undefined = { value: -1 };
      for (const member of node.members) {
        const counted: Constant | undefined =
          typeof previous?.value === "number" ? { value: previous.value + 1 } : undefined;
        previous = member.initializer ? (literalOf(bare(member.initializer)) ?? this.computed(member)) : counted;
        members.set(plainName(member.name) ?? "", previous);
      }
      return members;
    });
  }

  /** The field that a computed key always names. */
  key(expression: ast.Node): string | undefined {
    const constant = this.constant(expression);
    if (constant) return String(constant.value);
    const node = erased(this.definition(expression) ?? expression);
    if (node.kind === SyntaxKind.PropertyAccessExpression && this.platformName(node.expression) === "Symbol") {
      return symbolKey(node.name.text);
    }
    if (node.kind !== SyntaxKind.CallExpression || node === erased(expression)) return undefined;
    return this.platformName(node.expression) === "Symbol" ? symbolKey(placeOf(node)) : undefined;
  }

  /** The name of a property, computed or not. */
  propertyName(name: ast.Node): string | undefined {
    const node = syntax(name);
    return node.kind === SyntaxKind.ComputedPropertyName ? this.key(node.expression) : plainName(node);
  }

  /** The dotted name of a global of the platform, whether or not lib/ models it. */
  platformName(expression: ast.Node): string | undefined {
    const node = erased(expression);
    if (node.kind === SyntaxKind.Identifier) {
      const binding = this.binder.bindings.get(node);
      return binding === undefined || binding === this.models.get(node.text) ? node.text : undefined;
    }
    if (node.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
    const owner = this.platformName(node.expression);
    return owner && `${owner}.${node.name.text}`;
  }

  /** A call of `Symbol.for`, or one of `Symbol` that runs just once. */
  private symbolMadeBy(call: ast.CallExpression, aliases: number): Constant | undefined {
    const callee = this.platformName(call.expression);
    if (callee !== "Symbol" && callee !== "Symbol.for") return undefined;
    const args = [...call.arguments].map((argument) => this.constant(argument, aliases + 1));
    if (args.includes(undefined)) return undefined;
    const description = String(args[0]?.value);
    if (callee === "Symbol.for") return { value: Symbol.for(description) };
    return mayRepeat(call) ? undefined : { value: Symbol.for(`${description} at ${placeOf(call)}`) };
  }

  private computed(member: ast.EnumMember): Constant | undefined {
    const value = this.project.checker.getConstantValue(member);
    return value === undefined ? undefined : { value };
  }

  private ofGlobal(name: string): Meaning {
    const binding = this.models.get(name);
    return binding && !binding.ambient ? { is: "binding", binding } : { is: "external", path: [name] };
  }

  private member(owner: Meaning, name: string): Meaning | undefined {
    switch (owner.is) {
      case "external":
        return { ...owner, path: [...owner.path, name] };
      case "module":
        return this.exportOf(owner.file, name) ?? { is: "external", path: [name] };
      case "binding": {
        const { binding } = owner;
        const member = binding.members?.bindings.get(name);
        if (member) return this.ofBinding(member);
        const hasPrototype = binding.declaration.kind === SyntaxKind.ClassDeclaration;
        const unmodelled = this.models.get(binding.name) === binding && !(hasPrototype && name === "prototype");
        return unmodelled ? { is: "external", path: [binding.name, name] } : undefined;
      }
    }
  }

  private exportOf(file: ast.Node, name: string): Meaning | undefined {
    const known = cached(this.exports, file, () => new Map<string, Meaning | undefined>());
    if (known.has(name)) return known.get(name);
    // A cycle of re-exports finds this entry, and so ends.
    known.set(name, undefined);
    const meaning = this.findExport(file, name);
    known.set(name, meaning);
    return meaning;
  }

  private findExport(file: ast.Node, name: string): Meaning | undefined {
    // A search of the stars in one go, since an answer cached half way round a cycle of them would be incomplete.
    for (const each of this.starredBy(file)) {
      const { scope, exports } = this.binder.modules.get(each)!;
      const own = exports.get(name);
      if (typeof own === "object") return this.ofImport(own);
      const binding = own === undefined ? undefined : scope.bindings.get(own);
      if (binding) return this.ofBinding(binding);
      if (name === DEFAULT || name === "export=") break;
    }
    return undefined;
  }

  /** `file`, then each module that its stars lead to, directly or not. */
  private *starredBy(file: ast.Node): Generator<ast.Node> {
    const files = new Set([file]);
    for (const each of files) {
      yield each;
      for (const star of this.binder.modules.get(each)!.stars)
        files.add(this.moduleNamed(each, star.specifier) ?? file);
    }
  }
}

const placeOf = (node: ast.Node): string => `${node.getSourceFile().path}:${node.pos}`;

function frozenObject(names: Names, node: Syntax): ast.ObjectLiteralExpression | undefined {
  const frozen = node.kind === SyntaxKind.CallExpression && names.platformName(node.expression) === "Object.freeze";
  const asConst = node.kind === SyntaxKind.AsExpression && isConstAssertion(node.type);
  const inner = frozen ? node.arguments[0] : asConst ? node.expression : undefined;
  const object = inner && erased(inner);
  return object?.kind === SyntaxKind.ObjectLiteralExpression ? object : undefined;
}

export function isConstAssertion(type: ast.Node): boolean {
  return type.kind === SyntaxKind.TypeReference && plainName((type as ast.TypeReferenceNode).typeName) === "const";
}
