// Reads a formula such as `P & ~Q => R`. From loosest to tightest, the operators are `=>`, `|`, `&` and `~`.

import type { Formula } from "./formula.ts";

export function parse(text: string): Formula {
  const tokens = text.match(/=>|\w+|\S/g) ?? [];
  let position = 0;

  function accept(token: string): boolean {
    if (tokens[position] !== token) return false;
    position++;
    return true;
  }

  function implication(): Formula {
    const left = disjunction();
    return accept("=>") ? { kind: "Imp", left, right: implication() } : left;
  }

  function disjunction(): Formula {
    const left = conjunction();
    return accept("|") ? { kind: "Or", left, right: disjunction() } : left;
  }

  function conjunction(): Formula {
    const left = operand();
    return accept("&") ? { kind: "And", left, right: conjunction() } : left;
  }

  function operand(): Formula {
    if (accept("~")) return { kind: "Not", arg: operand() };
    if (!accept("(")) return { kind: "Lit", literal: { atom: tokens[position++] ?? "", positive: true } };
    const inner = implication();
    accept(")");
    return inner;
  }

  return implication();
}
