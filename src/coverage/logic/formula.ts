// Formulas in negation normal form, over any kind of atom. They are graphs: a part may be shared.

export type Formula<Atom> = boolean | Subformula<Atom>;

export type Subformula<Atom> = Atomic<Atom> | Junction<Atom>;

export interface Atomic<Atom> {
  readonly op: "atom";
  readonly atom: Atom;
}

/** Has two parts or more. */
export interface Junction<Atom> {
  readonly op: Connective;
  readonly parts: readonly Subformula<Atom>[];
}

export type Connective = "and" | "or";

export type Connect<Atom> = (op: Connective, parts: readonly Formula<Atom>[]) => Formula<Atom>;

export function atom<Atom>(content: Atom): Atomic<Atom> {
  return { op: "atom", atom: content };
}

/** Folds constants, but does not flatten: the conditions of n blocks in a row then take space in n, not n². */
export function connect<Atom>(op: Connective, parts: readonly Formula<Atom>[]): Formula<Atom> {
  const neutral = op === "and";
  if (parts.includes(!neutral)) return !neutral;
  const terms = parts.filter((part) => typeof part !== "boolean");
  return terms.length > 1 ? { op, parts: terms } : (terms[0] ?? neutral);
}

export const and = <Atom>(parts: readonly Formula<Atom>[]): Formula<Atom> => connect("and", parts);
export const or = <Atom>(parts: readonly Formula<Atom>[]): Formula<Atom> => connect("or", parts);

/** A function that puts a formula in place of each atom. It visits a shared part once, over all of its calls. */
export function substitution<From, To>(
  replace: (atom: From) => Formula<To>,
  join: Connect<To> = connect,
): (formula: Formula<From>) => Formula<To> {
  const done = new Map<Subformula<From>, Formula<To>>();
  return function visit(formula): Formula<To> {
    if (typeof formula === "boolean") return formula;
    let result = done.get(formula);
    if (result === undefined) {
      result = formula.op === "atom" ? replace(formula.atom) : join(formula.op, formula.parts.map(visit));
      done.set(formula, result);
    }
    return result;
  };
}

/** The negation of `formula`, given that of an atom. */
export function negation<Atom>(formula: Formula<Atom>, negate: (atom: Atom) => Formula<Atom>): Formula<Atom> {
  if (typeof formula === "boolean") return !formula;
  return substitution(negate, (op, parts) => connect(op === "and" ? "or" : "and", parts))(formula);
}

/** Every term of the formulas once, each after its parts. */
export function termsOf<Atom>(formulas: readonly Formula<Atom>[]): Set<Subformula<Atom>> {
  const terms = new Set<Subformula<Atom>>();
  const visit = (formula: Formula<Atom>): void => {
    if (typeof formula === "boolean" || terms.has(formula)) return;
    if (formula.op !== "atom") formula.parts.forEach(visit);
    terms.add(formula);
  };
  formulas.forEach(visit);
  return terms;
}

export function atomsOf<Atom>(formulas: readonly Formula<Atom>[]): Atom[] {
  const atoms: Atom[] = [];
  for (const term of termsOf(formulas)) if (term.op === "atom") atoms.push(term.atom);
  return atoms;
}

/** Equal just for lists of formulas that are built alike from atoms with equal keys. */
export function formulaKey<Atom>(formulas: readonly Formula<Atom>[], atomKey: (atom: Atom) => string): string {
  const numbers = new Map<Formula<Atom>, number>();
  const name = (formula: Formula<Atom>): string => String(numbers.get(formula) ?? formula === true);
  let key = "";
  for (const term of termsOf(formulas)) {
    numbers.set(term, numbers.size);
    key += `${term.op === "atom" ? atomKey(term.atom) : term.op + term.parts.map(name).join()};`;
  }
  return key + formulas.map(name).join();
}
