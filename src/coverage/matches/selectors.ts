// What the tests that select a failure ask of each value, and so whether the failure is a site, and of which rule.

import { cached } from "../../core/cached.ts";
import { type Constructor, NO_VALUE } from "../../core/constructors.ts";
import { LENGTH } from "../../core/fields.ts";
import type { Rule, SiteRule } from "../../core/findings.ts";
import type { Failure, Value } from "../../core/program.ts";
import type { Domain } from "../cells/domain.ts";
import { isNullish, isPoint, literalPasses, Partition, passes, typeName } from "../cells/partition.ts";
import { operandsOf, testKey, type Outcome, type Probe } from "../guards.ts";
import type { AccessPaths } from "../trees/access-paths.ts";
import { chained } from "./chains.ts";

/** What a test tells apart. "order" is a chain of comparisons of the same two operands; a "flag" is a plain boolean. */
export type Concern = "constructor" | "order" | "empty" | "nullish" | "flag" | "other";

const precedence: readonly Concern[] = ["constructor", "order", "empty", "nullish", "flag", "other"];

const strongest = (concerns: readonly Concern[]): Concern =>
  precedence.find((one) => concerns.includes(one)) ?? "other";

export interface Selector {
  readonly concern: Concern;
  /** Its declared type lets some test go either way. A pattern also checks that an object is one, which does not. */
  readonly decides: boolean;
  /** Its constructors are `typeof` classes. */
  readonly byTypeof: boolean;
}

/** Whether the syntax alone leaves room for a site of a rule that is on. No type is asked for where it does not. */
export function mayBeSite(
  paths: AccessPaths,
  failure: Failure,
  outcomes: readonly Outcome[],
  rules: ReadonlySet<Rule>,
): boolean {
  const { rule } = failure;
  if (rule === "non-null" || rule === "empty") return rules.has(rule);
  if (rules.has("non-null") || rules.has("empty")) return true;
  if (!rules.has(rule)) return false;
  const isCandidate = ({ subject, test }: Outcome): boolean => {
    if (test.is === "literal") return test.value != null && (test.value !== 0 || paths.load(subject)?.field !== LENGTH);
    if (test.is === "truthy") return paths.load(subject) !== undefined;
    if (test.is === "compared") return test.operator === "===";
    return test.is !== "nullish" && test.is !== "bounded";
  };
  return (
    rule === "pattern" || rule === "switch" || outcomes.some(isCandidate) || chained(paths, failure, outcomes).size > 0
  );
}

/** The rule of the site, or undefined if the failure is none. */
export function ruleOf(syntactic: SiteRule, selectors: Iterable<Selector>): SiteRule | undefined {
  if (syntactic === "non-null" || syntactic === "empty" || syntactic === "pattern") return syntactic;
  const concerns = Array.from(selectors, (selector) => selector.concern);
  const concern = strongest(concerns);
  // One flag is no union, but a `switch` over the combinations of several is a match on their product.
  const isProduct = syntactic === "switch" && concerns.filter((one) => one === "flag").length > 1;
  if (concern === "constructor" || concern === "order" || isProduct) return syntactic;
  if (syntactic === "unhandled") return undefined;
  if (concern === "flag" || concern === "other") return syntactic === "cast" ? syntactic : undefined;
  return concern === "empty" ? "empty" : "non-null";
}

/** Whether a `switch` compares a field of type `string` with literals. That is a tag if it only ever holds literals. */
export function switchesOnWord(paths: AccessPaths, syntactic: SiteRule, outcomes: readonly Outcome[]): boolean {
  const isWord = ({ subject, test }: Outcome): boolean =>
    test.is === "literal" &&
    typeof test.value === "string" &&
    paths.load(subject) !== undefined &&
    paths.domain(subject).typed.some(({ sort }) => sort === "string");
  return (syntactic === "switch" || syntactic === "unhandled") && outcomes.some(isWord);
}

/** Judges the tests of each value. Like tests of like values are judged once. */
export class Selectors {
  private readonly judged = new Map<string, Selector>();

  of(paths: AccessPaths, failure: Failure, outcomes: readonly Outcome[]): Map<Value, Selector> {
    const probes = new Map<Value, Probe[]>();
    const related = new Map<Value, Concern>(Array.from(chained(paths, failure, outcomes), (value) => [value, "order"]));
    for (const outcome of outcomes) {
      const operands = operandsOf(outcome);
      for (const value of operands) cached(probes, value, () => []);
      if (outcome.test.is !== "compared") probes.get(outcome.subject)!.push(outcome.test);
      else if (outcome.test.operator === "===" && comparesTags(operands.map((value) => paths.domain(value)))) {
        for (const value of operands) if (paths.domain(value).typed.length > 1) related.set(value, "constructor");
      }
    }
    const selectors = new Map<Value, Selector>();
    for (const [value, tests] of probes) {
      const concern = related.get(value);
      const own = this.judge(placementOf(paths, value), tests);
      selectors.set(
        value,
        concern && !(own.concern === "empty" && tests.every(separatesEmpty))
          ? { concern: strongest([concern, own.concern]), decides: true, byTypeof: false }
          : own,
      );
    }
    return selectors;
  }

  private judge(placement: Placement, tests: readonly Probe[]): Selector {
    const { domain, role } = placement;
    return cached(this.judged, `${domain.id} ${role} ${tests.map(testKey).join()}`, () => {
      const partition = new Partition({ ...domain, constructors: domain.typed }, tests, false);
      const splits = (test: Probe): boolean => {
        const { passing, undecided } = partition.sift(test);
        return undecided !== 0n || (passing !== 0n && passing !== partition.evaluated);
      };
      const concerns = tests.map((test) => concernOf(placement, test));
      const concern = strongest(concerns);
      const telling = tests.filter((_, index) => concerns[index] !== "other" || concern === "other");
      return { concern, decides: domain.typed.length === 0 || telling.some(splits), byTypeof: partition.byTypeof };
    });
  }
}

interface Placement {
  readonly domain: Domain;
  /** What the value is to the object that it was read from. A "key" is a field that only some alternatives have. */
  readonly role: "tag" | "key" | "length" | "result" | "plain";
}

function placementOf(paths: AccessPaths, value: Value): Placement {
  const [domain, load] = [paths.domain(value), paths.load(value)];
  if (!load) return { domain, role: paths.isResult(value) ? "result" : "plain" };
  const { isTag, varies } = paths.projection(load);
  const object = paths.domain(load.object);
  if (load.field === LENGTH && paths.mayBeArray(load.object) && !domain.typed.every(isPoint))
    return { domain, role: "length" };
  return { domain, role: isTag ? "tag" : varies && object.objects > 1 ? "key" : "plain" };
}

function concernOf(placement: Placement, test: Probe): Concern {
  const { domain, role } = placement;
  if (role === "length") return separatesEmpty(test) ? "empty" : "other";
  switch (test.is) {
    case "nullish":
      return "nullish";
    case "present":
      return role === "tag" || role === "key" ? "constructor" : nullability(domain);
    case "bounded":
    case "asked":
      return "other";
    case "truthy":
      return sortsOf(domain).has("boolean") && (role === "tag" || sortsOf(domain).size === 1)
        ? concernOfBoolean(placement)
        : nullability(domain);
    case "literal":
      if (test.value == null) return "nullish";
      if (test.value === NO_VALUE) return isEnumeration(domain) ? "constructor" : "other";
      if (typeof test.value === "boolean")
        return sortsOf(domain).has("boolean") ? concernOfBoolean(placement) : "other";
      if (role !== "tag" && (domain.natural || domain.typed.some((one) => "except" in one))) return "other";
      return domain.typed.some((one) => isTagOf(one, typeof test.value)) ? "constructor" : "other";
    default:
      return concernOfClass(domain, test);
  }
}

/** `true` and `false` are constructors as the tags of objects, or beside values of another sort. */
function concernOfBoolean({ domain, role }: Placement): Concern {
  if (role === "tag" || sortsOf(domain).size > 1) return "constructor";
  return role === "result" ? "other" : "flag";
}

function concernOfClass(domain: Domain, test: Probe & { is: "typeof" | "instance" }): Concern {
  if (test.is === "typeof" && test.name === "undefined") return "nullish";
  const values = domain.typed.filter((one) => !isNullish(one));
  if (values.length === 0) return "constructor";
  const isUnion = test.is === "instance" ? values.length > 1 : sortsOf(domain).size > 1;
  if (isUnion) return "constructor";
  if (values.every((constructor) => passes({ constructor }, test) === true)) return nullability(domain);
  return test.is === "instance" ? "constructor" : "other";
}

const nullability = ({ typed }: Domain): Concern => (typed.some(isNullish) ? "nullish" : "other");

const sortsOf = ({ typed }: Domain): Set<string> => new Set(typed.filter((one) => !isNullish(one)).map(typeName));

function isTagOf(constructor: Constructor, sort: string): boolean {
  return constructor.sort === "literal" && typeof constructor.value === sort;
}

/** Whether a closed union of literals is compared with another, or with one literal, as in `case increment.type`. */
function comparesTags(operands: readonly Domain[]): boolean {
  return operands.every(isEnumeration) && operands.some(({ typed }) => typed.length > 1);
}

/** Only literals, and not just those of a flag. */
function isEnumeration({ typed, natural }: Domain): boolean {
  return (
    !natural &&
    typed.every(isPoint) &&
    typed.some((one) => isTagOf(one, "string") || isTagOf(one, "number") || isTagOf(one, "symbol"))
  );
}

/** Whether a test of a length has one outcome for 0 and the other for all else. */
function separatesEmpty(test: Probe): boolean {
  const [zero, one, many] = [0, 1, Infinity].map((value) => literalPasses(value, test));
  return zero !== one && one === many;
}
