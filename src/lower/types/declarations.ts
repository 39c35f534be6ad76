// Where the compiler finds a symbol declared: in the standard library, in another library, or in the program.

import type { Node } from "typescript/ast";
import { all, SymbolFlags, TypePredicateKind, type Checker, type Symbol } from "typescript/sync";
import type { Asking } from "./requests.ts";

/** A function that is declared to give `parameter is T`. With no `parameter`, it is a method that gives `this is T`. */
export interface Predicate {
  readonly parameter: number | undefined;
}

const standardFile = /(?:^|\/)(?:typescript[^/]*\/lib|libs)\/lib(?:\.[\w.]+)?\.d\.ts$/;
const declarationFile = /\.d\.[cm]?ts$/;

export const isStandardFile = (path: string): boolean => standardFile.test(path);
export const isDeclarationFile = (path: string): boolean => declarationFile.test(path);

/** Where the program's own source declares a value. */
export function ownDeclaration({ valueDeclaration }: Symbol): Node | undefined {
  // To resolve a handle is to fetch its whole file.
  return valueDeclaration && !isDeclarationFile(valueDeclaration.path) ? valueDeclaration.resolve() : undefined;
}

/** The name of the interface that a member belongs to, if the standard library alone declares it. */
export function* standardOwner(member: Symbol): Asking<string | undefined> {
  const { declarations } = member;
  if (declarations.length === 0 || !declarations.every(({ path }) => isStandardFile(path))) return undefined;
  return (yield* member.getParent.gen())?.name;
}

/** What a function tests, if a library declares it, and declares all of its overloads to test the same. */
export function* libraryPredicate(checker: Checker, callee: Symbol): Asking<Predicate | undefined> {
  const symbol = callee.flags & SymbolFlags.Alias ? yield* checker.getAliasedSymbol.gen(callee) : callee;
  const { declarations } = symbol;
  // The standard library's predicates are among the readers, or take a callback.
  const isLibrary = ({ path }: { path: string }): boolean => isDeclarationFile(path) && !isStandardFile(path);
  if (declarations.length === 0 || !declarations.every(isLibrary)) return undefined;
  const signatures = yield* (yield* checker.getTypeOfSymbol.gen(symbol)).getCallSignatures.gen();
  const predicates = yield* all(...signatures.map((signature) => checker.getTypePredicateOfSignature.gen(signature)));
  const [first] = predicates;
  const tests = first?.kind === TypePredicateKind.Identifier || first?.kind === TypePredicateKind.This;
  if (!tests || predicates.some((each) => each?.kind !== first.kind || each.parameterIndex !== first.parameterIndex)) {
    return undefined;
  }
  return { parameter: first.kind === TypePredicateKind.This ? undefined : first.parameterIndex };
}
