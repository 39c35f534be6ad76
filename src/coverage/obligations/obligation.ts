// Obligations: what is left of a site once declared types have had their say, for the whole program to discharge.

import type { Constructor } from "../../core/constructors.ts";
import type { Site, SiteRule } from "../../core/findings.ts";
import type { Failure, Fn, Value } from "../../core/program.ts";
import type { Guard } from "../guards.ts";
import { nameIn } from "../uncovered/patterns.ts";

export interface Subject {
  readonly value: Value;
  /** What its declared type allows at the site. */
  readonly declared: readonly Constructor[];
  /** A report lists its constructors. Those of other subjects are listed only if no blamed one explains a failure. */
  readonly blamed: boolean;
}

export interface Obligation {
  readonly fn: Fn;
  readonly failure: Failure;
  readonly rule: SiteRule;
  readonly missing: string[];
  readonly handles: string[];
  readonly subjects: readonly Subject[];
  readonly uncovered: Uncovered;
  /** It takes a NaN to fail. */
  readonly onlyNaN: boolean;
  /** It is a `switch` on a field of type `string`, and so a site only if nothing but literals comes to it. */
  readonly tentative?: boolean;
}

/** The uncovered set over the indices of the subjects. Sites that are alike share one. */
export interface Uncovered {
  /** What is known on the way to the first test that selects the failure. */
  readonly context: Guard;
  /** What leads from there to the failure. */
  readonly selection: Guard;
  /** One for each subject. */
  readonly roles: readonly Role[];
  /** How many more values the guards test. They are numbered after the subjects, and may be anything. */
  readonly bystanders: number;
}

export interface Role {
  readonly blamed: boolean;
  /** It is a length. */
  readonly natural: boolean;
  /** It is compared by order, which NaN defeats. */
  readonly ordered: boolean;
  /** Its constructors are `typeof` classes. */
  readonly byTypeof: boolean;
  /** The blamed subjects that it only leads to: its fields, or the fields of the object that it is the tag of. */
  readonly inner: readonly number[];
}

/** What a tentative obligation calls a string that the program does not write out. No report shows it. */
const COMPUTED = "(a computed string)";

/** Whether the obligation is a site, now that the whole program has given its verdict. */
export function isSite(
  { tentative }: Obligation,
  { verdict, reaches, reason }: Pick<Site, "verdict" | "reaches" | "reason">,
): boolean {
  if (!tentative) return true;
  if (verdict === "proved") return reason === undefined;
  return verdict === "reachable" && reaches.every(({ value, source }) => value !== COMPUTED && source === "program");
}

/** The name under which a report shows a constructor that arrives at one of an obligation's subjects. */
export function nameAt(obligation: Obligation, subject: number, constructor: Constructor): string {
  const { natural, byTypeof } = obligation.uncovered.roles[subject]!;
  if (constructor.sort === "string" && obligation.tentative) return COMPUTED;
  if (constructor.sort === "number" && obligation.onlyNaN && !natural) return "NaN";
  return nameIn({ constructors: obligation.subjects[subject]!.declared, natural }, constructor, byTypeof);
}
