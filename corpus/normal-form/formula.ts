// Formulas of propositional logic.

export interface Literal {
  readonly atom: string;
  readonly positive: boolean;
}

export type Formula =
  | { readonly kind: "Lit"; readonly literal: Literal }
  | { readonly kind: "Not"; readonly arg: Formula }
  | { readonly kind: "And"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "Or"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "Imp"; readonly left: Formula; readonly right: Formula };
