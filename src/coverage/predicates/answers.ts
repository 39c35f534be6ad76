// What the body of a type predicate answers for each constructor of its parameter's type.

import type { Claim, Fn, Program, Value } from "../../core/program.ts";
import type { Alternative, Type } from "../../core/types.ts";
import type { Domains } from "../cells/domain.ts";
import { subjectsOf, type Guard, type Outcome } from "../guards.ts";
import { all, BOTTOM, cell, lowest, member, type Cells, type Constraint } from "../logic/constraint.ts";
import { and, atom, or, substitution } from "../logic/formula.ts";
import { AccessPaths } from "../trees/access-paths.ts";
import { GuardTree } from "../trees/guard-tree.ts";
import { quietness } from "../trees/quietness.ts";
import { pose, type Slot } from "../trees/slice.ts";
import { Inhabitation } from "../uncovered/inhabitation.ts";
import type { Member } from "./membership.ts";

export interface Answer {
  readonly member: Member;
  /** Some value with just the member's fields gets a yes, whatever the tests that cannot be read say. */
  readonly accepts: boolean;
  /** Some value of the member gets a no, and none a yes. */
  readonly rejects: boolean;
}

export class Body {
  readonly paths: AccessPaths;
  /** The values that its answer depends on. */
  readonly tested: readonly Value[];
  private readonly yes: Guard;
  private readonly no: Guard;

  /** Asks for no type. */
  constructor(
    program: Program,
    private readonly domains: Domains,
    private readonly fn: Fn,
    private readonly claim: Claim,
  ) {
    const tree = new GuardTree(fn);
    const answering = (expect: boolean): Guard =>
      or(
        fn.blocks.map(
          ({ exit }, block) => exit.to === "return" && and([tree.between(0, block), tree.truth(exit.value, expect)]),
        ),
      );
    [this.yes, this.no] = [answering(true), answering(false)];
    this.tested = subjectsOf([this.yes, this.no]);
    this.paths = new AccessPaths(program, domains, fn.values, quietness(program, fn), fn.blocks);
  }

  /** One for each constructor of the parameter's type, whether or not any value has it. */
  answers(claimed: Type): Answer[] {
    const { paths, claim } = this;
    const isThere = atom<Outcome>({ subject: claim.parameter, test: { is: "present" }, expect: true });
    const { problem, slotOf } = pose(paths, [this.surely(this.yes), this.yes, this.no, isThere]);
    const inhabitation = new Inhabitation(problem, this.domains, true);
    const { constraints, findSpelled: find, slots } = inhabitation;
    const [surelyYes = false, yes = false, no = false] = constraints;
    const own = slotOf.get(claim.parameter)!;

    return slots[own]!.domain.alternatives.flatMap((alternative, index): Answer[] => {
      const answer = (tag?: Member["tag"], restriction: Constraint = true): Answer => {
        const given = all([member(own, cellsOf(inhabitation, own, alternative)), restriction]);
        return {
          member: { alternative, tag },
          accepts: find(all([given, plain(inhabitation, own, index), surelyYes])) !== undefined,
          rejects: !find(all([given, yes])) && find(all([given, no])) !== undefined,
        };
      };
      const slot = tagOf(slots, own, index);
      if (slot === undefined) return [answer()];
      const { field, projection } = slots[slot]!.load!;
      const each = projection.types[index]!.alternatives.map((literal) =>
        answer({ field, literal }, member(slot, cellsOf(inhabitation, slot, literal))),
      );
      // A class often inherits the type of its tag, and has just one of its values.
      const isClass = alternative.constructor.sort === "object" && alternative.constructor.class !== undefined;
      const isWhole = isClass || (!projection.isTag && claimed.alternatives.includes(alternative));
      return isWhole && each.length > 1 ? [{ ...answer(), accepts: each.every(({ accepts }) => accepts) }] : each;
    });
  }

  /** The guard without the tests of which no type tells the outcome. */
  private surely(guard: Guard): Guard {
    const { paths, fn } = this;
    const isReadable = ({ subject, test }: Outcome): boolean => {
      const chain = paths.chain(subject);
      const isOfArgument =
        fn.values[chain.at(-1)!]!.op === "parameter" && chain.every((value) => paths.load(value)?.key === undefined);
      // A field of type `string` that is compared with a literal may be a tag in all but its type.
      const isLooseTag =
        test.is === "literal" &&
        paths.load(subject) !== undefined &&
        paths.domain(subject).typed.some(({ sort }) => sort === typeof test.value);
      return isOfArgument && test.is !== "compared" && !isLooseTag;
    };
    return substitution((outcome: Outcome): Guard => isReadable(outcome) && atom(outcome))(guard);
  }
}

/** The slot of a field that holds a literal in one alternative of `object`. One that tells the union apart comes first. */
function tagOf(slots: readonly Slot[], object: number, index: number): number | undefined {
  const fields = [...slots.keys()].filter((slot) => {
    const { load } = slots[slot]!;
    const type = load?.object === object ? load.projection.types[index] : undefined;
    return type?.alternatives.every(({ constructor }) => constructor.sort === "literal");
  });
  if (slots[object]!.domain.constructors[index]!.sort !== "object") return undefined;
  return fields.find((slot) => slots[slot]!.load!.projection.isTag) ?? fields[0];
}

function cellsOf({ slots, space }: Inhabitation, slot: number, alternative: Alternative): Cells {
  return space.partitions[slot]!.where(({ origin }) => slots[slot]!.domain.alternatives[origin] === alternative);
}

/** That a value of one alternative of `object` is of no subclass, and lacks each field that its type does not declare. */
function plain(inhabitation: Inhabitation, object: number, index: number): Constraint {
  const { slots } = inhabitation;
  const alternative = slots[object]!.domain.alternatives[index]!;
  const lacking = slots.map(({ load }, slot) => {
    const type = load?.object === object ? load.projection.types[index] : undefined;
    const absent = type?.opaque && type.alternatives.find(({ constructor }) => constructor.sort === "absent");
    return !absent || member(slot, cellsOf(inhabitation, slot, absent) | BOTTOM);
  });
  const ownClass = cell(lowest(cellsOf(inhabitation, object, alternative)));
  return all([alternative.constructor.sort !== "object" || member(object, ownClass), ...lacking]);
}
