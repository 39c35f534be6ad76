// One tree type for every stage of the compiler. Each pass removes some of its constructors.

export type Expr =
  | { readonly tag: "Const"; readonly value: number }
  | { readonly tag: "Var"; readonly name: string }
  | { readonly tag: "Let"; readonly name: string; readonly value: Expr; readonly body: Expr }
  | { readonly tag: "Add"; readonly left: Expr; readonly right: Expr }
  | { readonly tag: "Mul"; readonly left: Expr; readonly right: Expr }
  | { readonly tag: "Negate"; readonly operand: Expr }
  | { readonly tag: "Sum"; readonly terms: readonly Expr[] };
