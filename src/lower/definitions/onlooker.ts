// Which fields of `this` the code that runs during construction may have looked at so far.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { Names } from "../names/names.ts";
import {
  assignmentOf,
  contains,
  erased,
  isAccess,
  isFunction,
  isStatic,
  outermost,
  type Syntax,
  syntax,
} from "../syntax.ts";

export class Onlooker {
  private readonly seen = new Set<string>();
  /** Code that is not followed has got hold of `this`, and may look at any field from now on. */
  private isHandedOver = false;
  /** The code that a use of each name may run, and that has not been followed yet. */
  private readonly pending = new Map<string, ast.Node[]>();
  private readonly setters = new Set<string>();

  constructor(
    private readonly names: Names,
    classes: readonly ast.ClassLikeDeclaration[],
  ) {
    for (const member of classes.flatMap((each) => [...each.members].map(syntax))) {
      if (!isFunction(member) || member.kind === SyntaxKind.Constructor || isStatic(member)) continue;
      const name = names.propertyName((member as ast.MethodDeclaration).name);
      if (name === undefined) continue;
      if (member.kind === SyntaxKind.SetAccessor) this.setters.add(name);
      this.defer(name, member);
    }
  }

  hasSeen(field: string): boolean {
    return this.isHandedOver || this.seen.has(field);
  }

  /** The names whose use would run code. */
  methods(): string[] {
    return [...this.pending.keys()];
  }

  handOver(): void {
    this.isHandedOver = true;
  }

  /** Reads a field, and runs whatever function it holds. */
  use(name: string): void {
    this.seen.add(name);
    for (const code of this.pending.get(name)?.splice(0) ?? []) this.follow(syntax(code));
  }

  run(code: ast.Node): void {
    contains(code, (node) => this.visit(node));
  }

  /** Runs a function, or the method that a bound one stands for. */
  private follow(code: Syntax): void {
    if (isAccess(code)) return this.access(code);
    if (isFunction(code)) for (const part of [...code.parameters, ...(code.body ? [code.body] : [])]) this.run(part);
  }

  /** Code under a name that has been used may be called through that use. */
  private defer(name: string, code: Syntax): void {
    if (this.seen.has(name)) this.follow(code);
    else cached(this.pending, name, () => []).push(code);
  }

  private visit(node: Syntax): false | "skip" {
    const code = node.kind === SyntaxKind.ArrowFunction ? node : boundMethod(node);
    if (code) {
      // One that is only put in a field does not run till that is used. Any other may be called at once.
      const field = this.holderOf(node);
      if (field === undefined) this.follow(code);
      else this.defer(field, code);
    } else if (isAccess(node) && isSelf(node.expression)) this.access(node);
    else if (node.kind === SyntaxKind.ThisKeyword) this.handOver();
    else return isFunction(node) ? "skip" : false;
    return "skip";
  }

  private access(node: ast.PropertyAccessExpression | ast.ElementAccessExpression): void {
    const name = this.nameOf(node);
    const isWritten = assignmentOf(node.parent)?.left === node;
    if (name === undefined) this.handOver();
    else if (!isWritten || this.setters.has(name)) this.use(name);
  }

  private nameOf(node: ast.PropertyAccessExpression | ast.ElementAccessExpression): string | undefined {
    return node.kind === SyntaxKind.PropertyAccessExpression ? node.name.text : this.names.key(node.argumentExpression);
  }

  /** The field of `this` that the value is given to, if that is all that is done with it. */
  private holderOf(value: ast.Node): string | undefined {
    const parent = syntax(outermost(value).parent);
    if (parent.kind === SyntaxKind.PropertyDeclaration) return this.names.propertyName(parent.name);
    const target = parent.parent.kind === SyntaxKind.ExpressionStatement ? assignmentOf(parent)?.left : undefined;
    const field = target && erased(target);
    return field && isAccess(field) && isSelf(field.expression) ? this.nameOf(field) : undefined;
  }
}

function isSelf(expression: ast.Node): boolean {
  const { kind } = erased(expression);
  return kind === SyntaxKind.ThisKeyword || kind === SyntaxKind.SuperKeyword;
}

/** The `this.method` in `this.method.bind(this)`. */
function boundMethod(node: Syntax): Syntax | undefined {
  if (node.kind !== SyntaxKind.CallExpression || node.arguments.length !== 1 || !isSelf(node.arguments[0]!))
    return undefined;
  const callee = erased(node.expression);
  if (callee.kind !== SyntaxKind.PropertyAccessExpression || callee.name.text !== "bind") return undefined;
  const method = erased(callee.expression);
  return isAccess(method) && isSelf(method.expression) ? method : undefined;
}
