// What a function returns. Flow gives the shape of the result, and a search tells which constructors each part may have.

import type { Constructor } from "../../core/constructors.ts";
import { ANY_FIELD, AWAITED, EACH_FIELD, isHidden, ITERATED, LENGTH } from "../../core/fields.ts";
import type { Exit } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy, Entry, HeapObject } from "../flow/facts.ts";
import { isElement } from "../flow/heap/slots.ts";
import type { Knowledge } from "../preconditions/context.ts";
import { endOf, type Finding, type Goal, goalAt, returnsOf } from "../preconditions/goals.ts";
import { deepStep, Path, RESULT_ROOT } from "../preconditions/queries/paths.ts";
import { NO_QUERY } from "../preconditions/queries/query.ts";
import { search } from "../preconditions/search.ts";
import { along, supplyOf } from "../preconditions/steps/terms.ts";
import { constructorsOf } from "../verdicts/suspects.ts";
import { DESCRIPTION_BUDGET } from "./requirements.ts";
import { listOf, spell, type Vocabulary } from "./wording.ts";

/** How deep into a result its parts are listed. */
const MAX_PART_DEPTH = 3;

export class Results {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly vocabulary: Vocabulary,
    private readonly copy: Copy,
  ) {}

  lines(): string[] {
    const parts: string[] = [];
    const whole = this.describe(this.knowledge.paths.of(RESULT_ROOT), parts);
    return [whole.text, ...parts];
  }

  /** The words for the value at the path. A line for each part of it that has only some constructors is added to `parts`. */
  private describe(path: Path, parts: string[]): { readonly text: string; readonly isNarrow: boolean } {
    const constructors = this.constructorsAt(path);
    if (constructors === undefined) return { text: "anything", isNarrow: false };
    if (constructors.length === 0) return { text: "never", isNarrow: false };
    const plain = constructors.filter((each) => each.sort === "object" && each.class === undefined);
    const tagged = plain.length === constructors.length ? this.byTag(path) : undefined;
    if (tagged) return { text: tagged, isNarrow: true };
    const { program } = this.knowledge.flow;
    const isAll = (name: string): boolean =>
      constructors.every((each) => each.sort === "object" && each.class === program.builtinClass(name));
    const part = (step: string): void => {
      const inner: string[] = [];
      const { text, isNarrow } =
        path.depth < MAX_PART_DEPTH ? this.describe(path.to(step), inner) : { text: "", isNarrow: false };
      parts.push(...(isNarrow ? [`${spell("result", path.to(step).steps)}: ${text}`] : []), ...inner);
    };
    if (isAll("Promise"))
      return { text: `a promise of ${this.describe(path.to(AWAITED), parts).text}`, isNarrow: false };
    if (isAll("Array") || isAll("Generator")) part(ITERATED);
    if (isAll("Generator")) return { text: "a Generator", isNarrow: false };
    if (isAll("Array")) {
      const mayBeEmpty = this.findingsAt(path.to(LENGTH), Refinement.literal(0)).length > 0;
      return { text: mayBeEmpty ? "an array" : "a non-empty array", isNarrow: !mayBeEmpty };
    }
    if (plain.length === constructors.length) for (const field of this.fieldsAt(path)) part(field);
    return this.byConstructor(constructors);
  }

  private byConstructor(constructors: readonly Constructor[]): { readonly text: string; readonly isNarrow: boolean } {
    const sorts = new Set(
      constructors.flatMap((each) =>
        each.sort === "literal" || each.sort === "absent" || (each.sort === "object" && each.class)
          ? []
          : [each.sort as string],
      ),
    );
    const values = constructors.flatMap((each) => (each.sort === "literal" ? [each.value] : []));
    if (values.includes(true) && values.includes(false)) sorts.add("boolean");
    const sortOf = (each: Constructor): string => (each.sort === "literal" ? typeof each.value : each.sort);
    const named = constructors.filter((each) => !sorts.has(sortOf(each))).map((each) => this.vocabulary.nameOf(each));
    if (sorts.size === 0 && named.every((name) => name === "undefined")) return { text: "undefined", isNarrow: false };
    if (sorts.size === 0) return { text: `only ${listOf(named, "and")}`, isNarrow: true };
    return {
      text: listOf([...named, ...[...sorts].map((sort) => `${sort === "object" ? "an" : "a"} ${sort}`)], "or"),
      isNarrow: false,
    };
  }

  /** The words for objects that all have a tag, and for those of the same kind below them. */
  private byTag(path: Path): string | undefined {
    const objects = this.objectsAt(path);
    const literalsAt = (at: Path): Constructor[] | undefined =>
      this.constructorsAt(at)?.filter(({ sort }) => sort !== "absent");
    const isTag = (field: string): boolean =>
      literalsAt(path.to(field))?.every((each) => each.sort === "literal" && typeof each.value !== "boolean") ?? false;
    const built = objects.flatMap(({ entries }) => entries.filter(holdsLiterals).map(({ field }) => field));
    const tag = [...new Set(objects.length > 0 ? built : this.vocabulary.tags)].find(
      (field) => isTag(field) && literalsAt(path.to(field))!.length > 0,
    );
    if (tag === undefined) return undefined;
    const names = (at: Path): string[] | undefined =>
      this.constructorsAt(at.to(tag))
        ?.filter(({ sort }) => sort === "literal")
        .map((each) => this.vocabulary.nameOf(each));
    const own = names(path)!;
    const links = this.linksFrom(objects, tag);
    const below =
      links.length === 0
        ? []
        : this.fieldsAt(path)
            .filter((field) => links.includes(field))
            .flatMap((link) => names(path.to(link).to(deepStep(links))) ?? ["anything"]);
    const [root, rest] = [listOf(own, "and"), listOf(below, "and")];
    return below.length === 0
      ? `only ${root}`
      : root === rest
        ? `only ${root}, at every depth`
        : `only ${root} at the root; only ${rest} below it`;
  }

  /** The fields that lead from the objects to others with that tag, at any depth and through arrays. */
  private linksFrom(objects: readonly HeapObject[], tag: string): string[] {
    const [links, seen] = [new Set<string>(), new Set(objects)];
    const isNode = ({ model, entries }: HeapObject): boolean =>
      model === "Array" || entries.some(({ field }) => field === tag || field === EACH_FIELD);
    for (const object of seen) {
      for (const { field, values } of object.entries) {
        const nodes = values.members.filter(isNode);
        if (field === EACH_FIELD || field === LENGTH || (nodes.length === 0 && values.tokens === 0)) continue;
        links.add(isElement(field) ? ANY_FIELD : field);
        for (const node of nodes) seen.add(node);
      }
    }
    return [...links];
  }

  private objectsAt(path: Path): readonly HeapObject[] {
    return this.knowledge.estimates.of(this.copy, path)?.members ?? [];
  }

  private fieldsAt(path: Path): string[] {
    return [...new Set(this.objectsAt(path).flatMap(({ entries }) => entries.map(({ field }) => field)))].filter(
      (field) => !isHidden(field),
    );
  }

  /** Undefined if it may be anything. */
  private constructorsAt(path: Path): Constructor[] | undefined {
    const findings = this.findingsAt(path, Refinement.top);
    const isAny = ({ origin, values }: Finding): boolean =>
      origin === undefined || (origin.declared === undefined && values.overlaps(Refinement.objects));
    if (findings.some(isAny)) return undefined;
    const constructors = findings.flatMap(({ origin, values }) => origin!.declared ?? constructorsOf(values));
    this.vocabulary.learn(constructors);
    return constructors;
  }

  private findingsAt(path: Path, wanted: Refinement): Finding[] {
    const { knowledge, copy } = this;
    const findings: Finding[] = [];
    const starts = returnsOf(copy).flatMap((block): Goal[] => {
      const { term, span } = supplyOf(
        knowledge,
        copy.fn,
        (copy.fn.blocks[block]!.exit as Exit & { to: "return" }).value,
      );
      const focus = along(term, path.steps) ?? Refinement.top;
      if (focus instanceof Path) return [goalAt(endOf(copy, block), { focus, wanted, clauses: [] })];
      const origin = { source: "program", span, note: "built", values: focus.meet(wanted) } as const;
      return origin.values.empty ? [] : [{ ...goalAt(endOf(copy, block), NO_QUERY), origin }];
    });
    search(knowledge, {
      aim: "proof",
      isHopeful: false,
      starts,
      budget: DESCRIPTION_BUDGET,
      onFinding: (finding) => (findings.push(finding), {}),
    });
    return findings;
  }
}

const holdsLiterals = ({ field, values: { members, tokens, primitives } }: Entry): boolean =>
  !isHidden(field) && members.length + tokens === 0 && primitives.isFinite && primitives.exceptions.size > 0;
