// What the members of classes, interfaces and object literals are like, by name alone. Types are structural, so any
// member of a name may be the one that an access means.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { contains, isAssignment, isIncrement, lastName, plainName, syntax } from "../syntax.ts";

export class MemberIndex {
  /** Some getter or setter has the name. */
  readonly accessors = new Set<string>();
  /** Some getter of the name may have an effect, so two reads need not agree. */
  readonly impureGetters = new Set<string>();
  /** Some method of the name is declared to assert, or never to return. */
  readonly failing = new Set<string>();

  /** Some method that converts an object to such a primitive may have an effect. */
  readonly impureConversions = new Set<"text" | "number">();

  private readonly conversions: { readonly name: string; readonly body: ast.Node }[] = [];
  private readonly getters: { readonly name: string; readonly body: ast.Node }[] = [];

  note(member: ast.Node): void {
    const { name: key, type, body } = member as ast.MethodDeclaration;
    if (member.kind === SyntaxKind.MethodDeclaration && body) {
      const spelled = key.kind === SyntaxKind.ComputedPropertyName ? lastName(key.expression) : plainName(key);
      if (spelled === "toString" || spelled === "valueOf" || spelled === "toPrimitive")
        this.conversions.push({ name: spelled, body });
    }
    const isAccessor = member.kind === SyntaxKind.GetAccessor || member.kind === SyntaxKind.SetAccessor;
    const isMethod = member.kind === SyntaxKind.MethodDeclaration || member.kind === SyntaxKind.MethodSignature;
    const name = isAccessor || (isMethod && mayFail(type)) ? plainName(key) : undefined;
    if (name === undefined) return;
    (isAccessor ? this.accessors : this.failing).add(name);
    if (member.kind === SyntaxKind.GetAccessor && body) this.getters.push({ name, body });
  }

  /** Call once every member is noted: a getter that reads an impure one is impure too. */
  finish(): void {
    for (let known = -1; known < this.impureGetters.size;) {
      known = this.impureGetters.size;
      for (const { name, body } of this.getters) {
        if (!this.impureGetters.has(name) && this.mayHaveEffect(body)) this.impureGetters.add(name);
      }
    }
    for (const { name, body } of this.conversions) {
      if (!this.mayHaveEffect(body)) continue;
      this.impureConversions.add("text");
      if (name !== "toString") this.impureConversions.add("number");
    }
  }

  private mayHaveEffect(body: ast.Node): boolean {
    return contains(body, (node) => {
      switch (node.kind) {
        case SyntaxKind.CallExpression:
        case SyntaxKind.NewExpression:
        case SyntaxKind.DeleteExpression:
          return true;
        case SyntaxKind.PropertyAccessExpression:
          return this.impureGetters.has(node.name.text);
        case SyntaxKind.BinaryExpression:
          return isAssignment(node.operatorToken.kind);
        default:
          return isIncrement(node);
      }
    });
  }
}

/** Whether a return type is `never` or an assertion. */
export function mayFail(returnType: ast.Node | undefined): boolean {
  const type = returnType && syntax(returnType);
  return type?.kind === SyntaxKind.TypePredicate
    ? type.assertsModifier !== undefined
    : returnType?.kind === SyntaxKind.NeverKeyword;
}
