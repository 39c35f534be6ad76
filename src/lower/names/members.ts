// What the members of classes, interfaces and object literals are like, by name alone. Types are structural, so any
// member of a name may be the one that an access means.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import {
  contains,
  decoratorsOf,
  erased,
  type FunctionSyntax,
  isAssignment,
  isFunction,
  isIncrement,
  lastName,
  literalOf,
  plainName,
  type Syntax,
  syntax,
} from "../syntax.ts";

/**
 * Code that the language runs with no call or field name to show it: a conversion to text, a number or JSON, the getters
 * of an object that is read as a whole, what an iterator does when it is left early, or a class's own `instanceof`.
 */
export type Unseen = "text" | "number" | "json" | "getters" | "closing" | "instanceof";

/** The methods that run unseen, and as what. */
const unseenMethods = new Map<string, readonly Unseen[]>([
  ["toString", ["text"]],
  ["valueOf", ["text", "number"]],
  ["toPrimitive", ["text", "number"]],
  ["toJSON", ["json"]],
  ["return", ["closing"]],
  ["hasInstance", ["instanceof"]],
]);

export class MemberIndex {
  /** Some getter or setter has the name. */
  readonly accessors = new Set<string>();
  /** Some getter of the name may have an effect, so two reads need not agree. */
  readonly impureGetters = new Set<string>();
  /** `Object.defineProperty` or its like may give the name an accessor, which no object then shows. */
  readonly hiddenAccessors = new Set<string>();
  /** Some method of the name is declared to assert, or never to return. */
  readonly failing = new Set<string>();
  /** An assignment, an object literal or a class gives a field of the name a value. */
  readonly given = new Set<string>();
  /** Some assignment is to a field of the name. */
  readonly assigned = new Set<string>();
  /** An object literal gives a field of the name a value that is not a function written out there. */
  readonly forwarded = new Set<string>();
  /** Some code of this kind may have an effect. */
  readonly impureUnseen = new Set<Unseen>();

  /** The methods of each name, and the functions that are written out as the value of a field. */
  private readonly bodies = new Map<string, FunctionSyntax[]>();
  /** A method of the name may also be a function that was written under another name. */
  private readonly replaceable = new Set<string>();
  private readonly getters: { readonly name: string; readonly getter: ast.GetAccessorDeclaration }[] = [];

  note(member: ast.Node): void {
    const { name: key, type } = member as ast.MethodDeclaration;
    const node = syntax(member);
    const isAccessor = node.kind === SyntaxKind.GetAccessor || node.kind === SyntaxKind.SetAccessor;
    const isSignature = member.kind === SyntaxKind.MethodSignature;
    if (node.kind === SyntaxKind.MethodDeclaration) this.noteBody(key, node);
    const name = isAccessor || isSignature || node.kind === SyntaxKind.MethodDeclaration ? plainName(key) : undefined;
    if (name === undefined) return;
    if (isAccessor) this.accessors.add(name);
    else if (mayFail(type)) this.failing.add(name);
    if (isSignature || isAccessor || decoratorsOf(node).length > 0) this.replaceable.add(name);
    if (node.kind === SyntaxKind.GetAccessor && node.body) this.getters.push({ name, getter: node });
  }

  /** Notes the value that a class or an object literal gives a field. */
  noteField(key: ast.Node, initializer: ast.Node | undefined): void {
    const value = initializer && erased(initializer);
    this.given.add(plainName(key) ?? "");
    if (value && isFunction(value)) this.noteBody(key, value);
    else if (value && key.parent.kind === SyntaxKind.PropertyDeclaration) this.noteAssigned(plainName(key) ?? "");
    else if (value) this.forwarded.add(plainName(key) ?? "");
  }

  noteAssigned(name: string): void {
    this.replaceable.add(name);
    this.given.add(name);
  }

  /** The functions of the program that a method of a class may be; undefined if there is no telling. */
  bodiesOf(name: string): readonly FunctionSyntax[] | undefined {
    return this.replaceable.has(name) ? undefined : (this.bodies.get(name) ?? []);
  }

  /** The methods that are written out under the name. */
  namesakes(name: string): readonly FunctionSyntax[] {
    return this.bodies.get(name) ?? [];
  }

  /** Call once every member is noted: a getter that reads an impure one is impure too. */
  finish(isReader: (call: ast.Node) => boolean): void {
    const isImpure = (code: FunctionSyntax): boolean => this.mayHaveEffect(code.body!, isReader);
    for (let known = -1; known < this.impureGetters.size;) {
      known = this.impureGetters.size;
      for (const { name, getter } of this.getters) {
        if (!this.impureGetters.has(name) && (isImpure(getter) || throws(getter))) this.impureGetters.add(name);
      }
    }
    const own = this.getters.filter(({ getter }) => getter.parent.kind === SyntaxKind.ObjectLiteralExpression);
    if (own.some(({ getter }) => isImpure(getter))) this.impureUnseen.add("getters");
    for (const [name, kinds] of unseenMethods) {
      if (this.bodies.get(name)?.some(isImpure)) for (const kind of kinds) this.impureUnseen.add(kind);
    }
  }

  /** Whether running the code may write, leaving out the parts that `isSpared`. */
  mayHaveEffect(
    code: ast.Node,
    isReader: (call: ast.Node) => boolean,
    isSpared: (part: Syntax) => boolean = () => false,
  ): boolean {
    return contains(code, (node) => {
      if (isFunction(node) || isSpared(node)) return "skip";
      switch (node.kind) {
        case SyntaxKind.CallExpression:
        case SyntaxKind.NewExpression:
          return !isReader(node);
        case SyntaxKind.AwaitExpression:
        case SyntaxKind.DeleteExpression:
        case SyntaxKind.TaggedTemplateExpression:
        case SyntaxKind.YieldExpression:
          return true;
        case SyntaxKind.PropertyAccessExpression:
          return this.impureGetters.has(node.name.text);
        case SyntaxKind.ElementAccessExpression:
          return this.impureGetters.has(String(literalOf(erased(node.argumentExpression))?.value));
        case SyntaxKind.BindingElement:
          return this.impureGetters.has(plainName(node.propertyName ?? node.name ?? node) ?? "");
        case SyntaxKind.BinaryExpression:
          return isAssignment(node.operatorToken.kind);
        default:
          return isIncrement(node);
      }
    });
  }

  private noteBody(key: ast.Node, code: FunctionSyntax): void {
    const computed = syntax(key);
    const name = computed.kind === SyntaxKind.ComputedPropertyName ? lastName(computed.expression) : plainName(key);
    if (name !== undefined && code.body) cached(this.bodies, name, () => []).push(code);
  }
}

const throws = (code: FunctionSyntax): boolean =>
  contains(code.body!, ({ kind }) => kind === SyntaxKind.ThrowStatement);

/** Whether a return type is `never` or an assertion. */
export function mayFail(returnType: ast.Node | undefined): boolean {
  const type = returnType && syntax(returnType);
  return type?.kind === SyntaxKind.TypePredicate
    ? type.assertsModifier !== undefined
    : returnType?.kind === SyntaxKind.NeverKeyword;
}
