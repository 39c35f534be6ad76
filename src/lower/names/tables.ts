// Tables: the object literals and Maps whose entries are all written out, and that nothing changes afterwards.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import {
  erased,
  findAll,
  hasModifier,
  isAccess,
  isFunction,
  isStatic,
  isTarget,
  outermost,
  plainName,
  type Syntax,
  syntax,
} from "../syntax.ts";
import type { Binder } from "./binder.ts";
import type { Names } from "./names.ts";
import { type Binding, THIS } from "./scopes.ts";

export interface Table {
  readonly isMap: boolean;
  /** The key of a row is an expression in a Map, and the name of a property in an object. */
  readonly rows: readonly { readonly key: ast.Node; readonly value: ast.Node }[];
  /** The uses that may give out a value, as opposed to those that only ask about keys. */
  readonly reads: readonly ast.Node[];
}

/** What a use does with a table. */
type TableUse = "value" | "key";

const mapMembers = new Map<string, TableUse>([
  ["get", "value"],
  ["has", "key"],
  ["keys", "key"],
  ["size", "key"],
]);
const keyFunctions = new Set<string | undefined>(["Object.keys", "Object.hasOwn"]);

export class Tables {
  private readonly known = new Map<ast.Node, Table | undefined>();
  private importers: Map<Binding, Binding[]> | undefined;

  constructor(
    private readonly binder: Binder,
    private readonly names: Names,
    /** Whether code can get at the declaration with no identifier to show it. */
    private readonly isExposed: (declaration: ast.Node) => boolean,
  ) {}

  /** The table that the expression always is: one that is written there, a constant, or a private field. */
  of(expression: ast.Node): Table | undefined {
    const node = erased(expression);
    const meaning = this.names.of(node);
    if (meaning?.is === "binding")
      return cached(this.known, meaning.binding.declaration, () => this.constant(meaning.binding));
    const field = node.kind === SyntaxKind.PropertyAccessExpression ? this.privateField(node) : undefined;
    return field ? cached(this.known, field, () => this.held(field)) : this.written(node, () => [node]);
  }

  /**
   * The object literal that an argument is: one that is written there, or a constant whose rows no assignment shows to
   * change. It `isShared` if other code uses it too.
   */
  given(argument: ast.Node): { literal: ast.Node; isShared: boolean } | undefined {
    const meaning = this.names.of(argument);
    if (meaning?.is !== "binding") return { literal: argument, isShared: false };
    const { declaration, reassigned } = meaning.binding;
    const literal =
      declaration.kind === SyntaxKind.VariableDeclaration && !reassigned ? declaration.initializer : undefined;
    if (literal === undefined || objectRows(this.names, literal) === undefined) return undefined;
    const uses = this.usesOf(meaning.binding);
    if (uses.some((use) => isTarget(outermost(use).parent))) return undefined;
    return { literal, isShared: uses.length > 1 || this.isExposed(declaration) };
  }

  /** The identifiers that use a binding, in any module. */
  private usesOf(binding: Binding): readonly ast.Node[] {
    if (this.importers === undefined) {
      this.importers = new Map();
      for (const local of [...this.binder.modules.values()].flatMap(({ scope }) => [...scope.bindings.values()])) {
        const meaning = local.imported && this.names.ofBinding(local);
        if (meaning?.is === "binding") cached(this.importers, meaning.binding, () => []).push(local);
      }
    }
    return [binding, ...(this.importers.get(binding) ?? [])].flatMap(({ uses }) => uses);
  }

  private constant(binding: Binding): Table | undefined {
    const { declaration, reassigned } = binding;
    if (reassigned || declaration.kind !== SyntaxKind.VariableDeclaration || !declaration.initializer) return undefined;
    const statement = declaration.parent.parent;
    const isMember = statement.parent.kind === SyntaxKind.ModuleBlock && hasModifier(statement, ModifierFlags.Export);
    return this.written(declaration.initializer, () =>
      isMember || this.isExposed(declaration) ? undefined : this.usesOf(binding),
    );
  }

  /** Only the class itself can name a private field, on whatever object. */
  private held({ name, initializer, parent }: ast.PropertyDeclaration): Table | undefined {
    const usesOf = (): ast.Node[] | undefined => {
      const uses = findAll(parent, (node) => node !== name && plainName(node) === plainName(name));
      return uses.every((use) => isAccess(syntax(use.parent))) ? uses.map((use) => use.parent) : undefined;
    };
    return initializer && this.written(initializer, usesOf);
  }

  private privateField({ expression, name }: ast.PropertyAccessExpression): ast.PropertyDeclaration | undefined {
    const self =
      expression.kind === SyntaxKind.ThisKeyword ? this.binder.bindings.get(expression)?.scope.owner : undefined;
    const owner = self ? (isFunction(syntax(self)) ? self.parent : self) : this.names.definition(expression);
    const members = this.binder.classes.has(owner as ast.ClassLikeDeclaration)
      ? [...(owner as ast.ClassLikeDeclaration).members]
      : [];
    const fields = members.map(syntax).filter((member) => member.kind === SyntaxKind.PropertyDeclaration);
    const field = fields.find(
      (member) => plainName(member.name) === name.text && isStatic(member) === (!self || isStatic(self)),
    );
    return field && (name.kind === SyntaxKind.PrivateIdentifier || hasModifier(field, ModifierFlags.Private))
      ? field
      : undefined;
  }

  /** `usesOf` gives all that is done with the value of `initializer`, if that is known. */
  private written(initializer: ast.Node, usesOf: () => readonly ast.Node[] | undefined): Table | undefined {
    const node = erased(initializer);
    const isMap = node.kind === SyntaxKind.NewExpression && this.names.platformName(node.expression) === "Map";
    const rows = isMap ? mapRows(node) : objectRows(this.names, node);
    const uses = rows && usesOf();
    if (rows === undefined || uses === undefined || uses.some((use) => this.use(use, isMap) === undefined))
      return undefined;
    // A method gets the object that it is called on, and may change it.
    const usesThis = ({ value }: Table["rows"][number]): boolean =>
      this.binder.scopes.get(this.names.function(value) ?? erased(value))?.bindings.get(THIS)?.used ?? false;
    if (!isMap && rows.some(usesThis)) return undefined;
    return { isMap, rows, reads: uses.filter((use) => this.use(use, isMap) === "value") };
  }

  /** Undefined if the use may change the table, or hand it on. */
  private use(table: ast.Node, isMap: boolean): TableUse | undefined {
    const self = outermost(table);
    const parent = syntax(self.parent);
    if (isAccess(parent) && parent.expression === self) {
      // A method that the object inherits may do anything to it.
      const name =
        parent.kind === SyntaxKind.PropertyAccessExpression
          ? parent.name.text
          : this.names.key(parent.argumentExpression);
      if (!isMap) return isTarget(parent) || (name !== undefined && name in Object.prototype) ? undefined : "value";
      return name === undefined || isTarget(parent) ? undefined : mapMembers.get(name);
    }
    const asksForKey =
      parent.kind === SyntaxKind.BinaryExpression
        ? parent.operatorToken.kind === SyntaxKind.InKeyword
        : parent.kind === SyntaxKind.CallExpression && keyFunctions.has(this.names.platformName(parent.expression));
    return asksForKey ? "key" : undefined;
  }
}

/** Those of an object literal that has only plain properties and methods, frozen or not. */
export function objectRows(names: Names, expression: ast.Node): Table["rows"] | undefined {
  const node = erased(expression);
  const isFrozen = node.kind === SyntaxKind.CallExpression && names.platformName(node.expression) === "Object.freeze";
  if (isFrozen) return node.arguments[0] && objectRows(names, node.arguments[0]);
  if (node.kind !== SyntaxKind.ObjectLiteralExpression) return undefined;
  const rows = [...node.properties].map(syntax).map(rowOf);
  return rows.every((row) => row !== undefined) ? rows : undefined;
}

function rowOf(property: Syntax): Table["rows"][number] | undefined {
  switch (property.kind) {
    case SyntaxKind.PropertyAssignment:
      return plainName(property.name) === "__proto__" ? undefined : { key: property.name, value: property.initializer };
    case SyntaxKind.ShorthandPropertyAssignment:
      return { key: property.name, value: property.name };
    case SyntaxKind.MethodDeclaration:
      return { key: property.name, value: property };
    default:
      return undefined;
  }
}

function mapRows({ arguments: args }: ast.NewExpression): Table["rows"] | undefined {
  const rows = itemsOf(args?.[0])?.map((item) => {
    const [key, value] = itemsOf(item) ?? [];
    return key && value && { key, value };
  });
  return rows?.every((row) => row !== undefined) ? rows : undefined;
}

function itemsOf(expression: ast.Node | undefined): ast.Node[] | undefined {
  const node = expression && erased(expression);
  const items = node?.kind === SyntaxKind.ArrayLiteralExpression ? [...node.elements] : undefined;
  return items?.some(({ kind }) => kind === SyntaxKind.SpreadElement) ? undefined : items;
}
