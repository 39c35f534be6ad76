// The rule `predicate`: a type predicate whose body disagrees with the type that it claims.

import type { Clause } from "../../core/findings.ts";
import type { Claim, Fn, Program } from "../../core/program.ts";
import { locate } from "../../core/source.ts";
import { pathType, prefetch, type Type } from "../../core/types.ts";
import { Domains } from "../cells/domain.ts";
import { withinLimits } from "../logic/search.ts";
import { type Answer, Body } from "./answers.ts";
import { Membership } from "./membership.ts";

interface Predicate {
  readonly fn: Fn;
  readonly claim: Claim;
}

/** Each step fetches the types for all predicates at once, and only for those that the step before has left. */
export function checkPredicates(program: Program): Clause[] {
  const { types } = program;
  const domains = new Domains(types);
  const declared = ({ fn, claim }: Predicate): Type => types.of(fn.values[claim.parameter]!.type!);

  // What a loop answers is not read off one path through it.
  const all = program.functions.flatMap((fn): Predicate[] =>
    fn.claim && !fn.irregular ? [{ fn, claim: fn.claim }] : [],
  );
  prefetch(
    types,
    all.map((predicate) => () => declared(predicate)),
  );

  const closed = all
    .filter((predicate) => !declared(predicate).opaque)
    .map(({ fn, claim }) => ({ fn, claim, body: new Body(program, domains, fn, claim) }));
  prefetch(
    types,
    closed.flatMap(({ fn, claim, body: { paths, tested } }) => [
      () => types.of(claim.type),
      ...paths.typedPaths(tested).map(
        ({ root, fields }) =>
          () =>
            pathType(types, fn.values[root]!.type!, fields),
      ),
    ]),
  );

  const answered = closed.flatMap(({ fn, claim, body }) => {
    const claimed = types.of(claim.type);
    const answers =
      claimed.opaque || claimed.alternatives.length === 0 ? [] : withinLimits(() => body.answers(claimed));
    const membership = new Membership(types, declared({ fn, claim }), claimed);
    return answers === "unknown" || answers.length < 2 ? [] : [{ fn, claim, answers, membership }];
  });
  prefetch(
    types,
    answered.flatMap(({ answers, membership }) => answers.map((answer) => () => isWrong(answer, membership))),
  );

  return answered.flatMap(({ fn, claim, answers, membership }): Clause[] => {
    const wrong = answers.filter((answer) => isWrong(answer, membership) && types.inhabited(answer.member.alternative));
    const [accepts, rejects] = [true, false].map((side) => [
      ...new Set(wrong.filter((answer) => answer.accepts === side).map(({ member }) => membership.nameOf(member))),
    ]);
    return wrong.length > 0
      ? [{ rule: "predicate", location: locate(claim.span), function: fn.name, accepts, rejects }]
      : [];
  });
}

const isWrong = ({ member, accepts, rejects }: Answer, membership: Membership): boolean =>
  accepts ? membership.isOutside(member) : rejects && membership.isInside(member);
