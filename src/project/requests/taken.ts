// Which exports code takes from a module that it holds as an object.

import * as ast from "typescript/ast";
import { ModifierFlags } from "typescript/ast";
import { isWrapper, type Outline } from "./outline.ts";

/** The names of exports. Whatever is not understood takes them all. */
export type Taken = readonly string[] | "all";

export function union(parts: readonly Taken[]): Taken {
  return parts.includes("all") ? "all" : parts.flat();
}

/** Whether code that is not in the tree, such as a component's template, can use a name. */
export type HiddenUses = (name: string) => boolean;

export class Takings {
  readonly #uses: Outline["uses"];
  readonly #hasHiddenUses: HiddenUses;
  readonly #entered = new Set<string>();

  constructor({ uses }: Outline, hasHiddenUses: HiddenUses) {
    this.#uses = uses;
    this.#hasHiddenUses = hasHiddenUses;
  }

  /** An import that is used only in types is erased. */
  isUsed({ text }: ast.Identifier): boolean {
    return this.#hasHiddenUses(text) || this.#uses.has(text);
  }

  /** From the value of `expression`, which is a module or a promise of one. */
  fromValue(expression: ast.Node): Taken {
    const { parent } = expression;
    if (isWrapper(parent)) return this.fromValue(parent);
    if (ast.isExpressionStatement(parent) || ast.isVoidExpression(parent)) return [];
    if (ast.isQualifiedName(parent)) return [parent.right.text];
    if (ast.isVariableDeclaration(parent)) {
      return ast.getCombinedModifierFlags(parent) & ModifierFlags.Export ? "all" : this.throughName(parent.name);
    }
    if (ast.isElementAccessExpression(parent) && ast.isStringLiteralLikeNode(parent.argumentExpression)) {
      return [parent.argumentExpression.text];
    }
    if (!ast.isPropertyAccessExpression(parent)) return "all";
    const { text } = parent.name;
    if (text === "then") return this.#byCallback(parent.parent);
    return text === "catch" || text === "finally" ? "all" : [text];
  }

  /** Through the variable or the pattern that the module is bound to. */
  throughName(name: ast.BindingName): Taken {
    if (ast.isObjectBindingPattern(name)) {
      return union(
        name.elements.map(({ dotDotDotToken, propertyName, name: local }) => {
          const key = propertyName ?? local;
          return !dotDotDotToken && key && ast.isIdentifier(key) ? [key.text] : "all";
        }),
      );
    }
    if (!ast.isIdentifier(name) || this.#hasHiddenUses(name.text) || this.#entered.has(name.text)) return "all";
    this.#entered.add(name.text);
    const taken = union((this.#uses.get(name.text) ?? []).map((use) => this.fromValue(use)));
    this.#entered.delete(name.text);
    return taken;
  }

  #byCallback(call: ast.Node): Taken {
    const callback = ast.isCallExpression(call) ? call.arguments[0] : undefined;
    const parameter = callback && ast.isArrowFunction(callback) ? callback.parameters[0] : undefined;
    return parameter && !parameter.dotDotDotToken ? this.throughName(parameter.name) : "all";
  }
}
