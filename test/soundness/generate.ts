// Expands the grammar at random into whole programs, as a fast-check arbitrary.

import { Arbitrary, Stream, Value, type Random } from "fast-check";
import { simplifications, type Code } from "./code.ts";
import { alwaysOn, optional } from "./grammar/index.ts";
import { colours, leafTags, simplest, tags } from "./grammar/prelude.ts";
import {
  block,
  effects,
  given,
  inAsync,
  rule,
  type Bindings,
  type Feature,
  type Hole,
  type Rule,
  type Sort,
} from "./grammar/rule.ts";
import { observers } from "./grammar/sites.ts";

/** The rules that hold at one point of a program only. No placeholder is left in their text. */
type Scope = readonly { readonly sort: Sort; readonly rule: Rule }[];

/** Replaces the placeholders in a text, for one use of a rule. */
type Naming = (text: string) => string;

const maxDepth = 4;

/** Variables are module-level in the first, and local or captured in the others. */
const frames = [
  rule`${block()}`,
  rule`function main() { ${effects()} } main();`,
  rule`async function main() { ${effects(inAsync)} } main().catch(() => {});`,
];

class Programs extends Arbitrary<Code> {
  generate(random: Random): Value<Code> {
    return new Value(new Expansion(random).program(), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Code {
    return typeof value === "object" && value !== null && "parts" in value;
  }

  shrink(program: Code): Stream<Value<Code>> {
    return Stream.of(...simplifications(program)).map((simpler) => new Value(simpler, undefined));
  }
}

export const programs: Arbitrary<Code> = new Programs();

/** The making of one program. */
class Expansion {
  private readonly random: Random;
  private readonly features: readonly Feature[];
  private names = 0;

  constructor(random: Random) {
    this.random = random;
    this.features = [...alwaysOn, ...this.shuffled(optional).slice(0, random.nextInt(1, 4))];
  }

  program(): Code {
    return this.use("statement", this.oneOf(frames), [], maxDepth + 1).code;
  }

  /** @returns The rule's text with its holes filled, and what it declares. */
  private use(sort: Sort, { parts, declares }: Rule, scope: Scope, depth: number, subject?: string) {
    const naming = this.naming(scope, subject);
    const filled = parts.map((part) =>
      typeof part === "string" ? naming(part) : this.fill(part, naming, scope, depth - 1),
    );
    const code: Code = { sort, parts: filled };
    return { code, declared: bind(declares, naming) };
  }

  private fill(hole: Hole, naming: Naming, outer: Scope, depth: number): Code {
    const kept = hole.isFunction ? outer.filter(({ sort }) => sort !== "jump" && sort !== "suspension") : outer;
    const scope = [...kept, ...bind(hole.bindings, naming)];
    if (hole.sort === "block" || hole.sort === "body") return this.statements(hole.sort, scope, depth);
    const subject = hole.subject && naming(hole.subject);
    return this.use(hole.sort, this.choose(hole.sort, scope, depth), scope, depth, subject).code;
  }

  private statements(kind: "block" | "body", outer: Scope, depth: number): Code {
    let scope = outer;
    const parts: Code[] = [];
    const length = depth === maxDepth ? this.random.nextInt(4, 9) : this.random.nextInt(depth > 1 ? 1 : 0, 2);
    while (parts.length < length) {
      const { code, declared } = this.use("statement", this.choose("statement", scope, depth), scope, depth);
      parts.push(code);
      scope = [...scope, ...declared];
    }
    parts.push(...scope.slice(outer.length).flatMap((declared) => this.observe(declared, scope)));
    if (kind === "body") parts.push(this.use("jump", rule`return ${given};`, scope, Math.max(depth, 2)).code);
    return { sort: "statement", parts };
  }

  private observe({ sort, rule: usage }: Scope[number], scope: Scope): Code[] {
    const observer = sort === "statement" ? usage : observers[sort];
    const others = scope.filter((binding) => binding.sort !== "it");
    return observer ? [this.use("statement", observer, [...others, { sort: "it", rule: usage }], 2).code] : [];
  }

  /** What is in scope is preferred to something new, the more so with depth: that is what makes values flow. */
  private choose(sort: Sort, scope: Scope, depth: number): Rule {
    const isDeep = depth <= 0 && sort in simplest && sort !== "site";
    const fits = (candidate: Rule) => isUsable(candidate, sort, scope);
    const local = rulesIn(scope, sort === "given" ? "term" : sort).filter((each) => !isDeep || each.parts.length === 1);
    const general = isDeep ? [] : this.features.flatMap((feature) => feature[sort] ?? []).filter(fits);
    const localOdds = sort === "statement" ? 0.15 : sort === "given" ? 0.4 : depth > 1 ? 0.55 : 0.8;
    const isLocal = general.length === 0 && sort !== "given" ? true : this.random.nextDouble() < localOdds;
    if (isLocal && local.length > 0) return this.oneOf(local);
    return general.length > 0 ? this.oneOf(general) : { parts: [simplest[sort] ?? ""], declares: [] };
  }

  private naming(scope: Scope, subject: string | undefined): Naming {
    const [A, B, C] = this.shuffled(leafTags).map(quoted);
    const [R, S] = this.shuffled(colours).map(quoted);
    const someTags = this.shuffled(tags).slice(0, this.random.nextInt(1, tags.length - 1));
    const cases = someTags.map((tag) => `case ${quoted(tag)}:`).join(" ");
    const paths = rulesIn(scope, "path").map(({ parts }) => parts[0] as string);
    const [x, y = x] = subject ? [subject] : this.shuffled(paths);
    const meanings: Record<string, string | undefined> = { A, B, C, R, S, K: quoted(this.oneOf(tags)), cases, x, y };
    return (text) => text.replaceAll(/\$(\w+)/g, (_, key: string) => (meanings[key] ??= `${key}${++this.names}`));
  }

  private oneOf<T>(items: readonly T[]): T {
    return items[this.random.nextInt(0, items.length - 1)] as T;
  }

  private shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.random.nextInt() }));
    return keyed.toSorted((a, b) => a.key - b.key).map(({ item }) => item);
  }
}

/** A rule is of no use where it needs a path, or has a hole that nothing can fill. A site is handed its path. */
function isUsable({ parts }: Rule, sort: Sort, scope: Scope): boolean {
  const has = (wanted: Sort) => scope.some((binding) => binding.sort === wanted);
  return parts.every((part) => {
    if (typeof part === "string") return sort === "site" || !/\$[xy]\b/.test(part) || has("path");
    if (part.sort === "block" || part.sort === "body" || part.sort in simplest) return true;
    return has(part.sort);
  });
}

function rulesIn(scope: Scope, sort: Sort): Rule[] {
  return scope.filter((binding) => binding.sort === sort).map((binding) => binding.rule);
}

function bind(bindings: readonly Bindings[], naming: Naming): Scope {
  return bindings.flatMap(Object.entries).map(([sort, meaning]: [string, string | Rule]) => {
    const parts = typeof meaning === "string" ? [meaning] : meaning.parts;
    const named = parts.map((part) => (typeof part === "string" ? naming(part) : part));
    return { sort: sort as Sort, rule: { parts: named, declares: [] } };
  });
}

function quoted(text: string): string {
  return `"${text}"`;
}
