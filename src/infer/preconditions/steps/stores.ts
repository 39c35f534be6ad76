// Goes back over a store: it is the source of a read if it is to the same field of the same object.

import { EACH_FIELD, isIndex, LENGTH } from "../../../core/fields.ts";
import type { Value } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { type Copy, globalField } from "../../flow/facts.ts";
import { computed } from "../../schemes/tests.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { type Doubt, doubting, type Goal, passing } from "../goals.ts";
import type { Writers } from "../mutability.ts";
import { fieldsOf, GLOBALS, isDeep, isExistential, Path } from "../queries/paths.ts";
import { asStored, assuming, equality, membership, stepsIn, type Term } from "../queries/query.ts";
import { lacking } from "./entries.ts";
import { isValue, noteOfWrite, type Store } from "./hops.ts";
import { along, forgetting, replacing, substituted, supplyOf, termOf } from "./terms.ts";

/** The goals before a store; undefined if it does not concern the query. */
export function overStore(pursuit: Pursuit, goal: Goal, value: Value, store: Store): Goal[] | undefined {
  const { paths } = pursuit;
  const { copy, query } = goal;
  const { fn } = copy;
  const object = store.op === "store" ? termOf(pursuit, fn, store.object) : paths.of(GLOBALS);
  const field = store.op === "store" ? store.field : globalField(store.global);
  const isHit = ({ writes }: Writers): boolean =>
    writes.some(({ byCopy }) => byCopy.get(copy)?.some(({ point }) => point.value === value));
  const isSure = (path: Path): boolean =>
    path.owner === object &&
    path.step === field &&
    !isExistential(field) &&
    !isIndex(field) &&
    !pursuit.flow.program.accessors.has(field);
  const hits = stepsIn(query).filter((path) => isSure(path) || isHit(pursuit.mutability.of(copy, path)));
  if (hits.length === 0) return undefined;

  const supply = supplyOf(pursuit, fn, store.value);
  const stored = (from: Goal, path: Path, term: Term): Goal | undefined => {
    const given = isValue(fn, store) ? { ...from, query: asStored(from.query, path) } : from;
    const next = substituted(pursuit, given, replacing(path, { term: term ?? Refinement.bottom, span: supply.span }));
    return next && from.query.focus?.after(path) ? passing(next, store.span, noteOfWrite(fn, store)) : next;
  };
  const sought = hits.filter((path) => !isSure(path) && query.focus?.after(path));
  const sure = hits.find(isSure);
  const isSpoiled = (path: Path): boolean =>
    path !== query.focus && hits.some((hit) => hit !== sure && !sought.includes(hit) && path.after(hit));
  let rest = substituted(pursuit, goal, forgetting(isSpoiled));
  const goals: (Goal | undefined)[] = [];
  for (const path of sought) {
    if (rest === undefined) break;
    const isReplaced = path.step === field && !path.choice && !isIndex(field);
    const isAlias = isDeep(path.step) || path.owner!.choice ? true : equality(path.owner, object, true, true);
    const aliased = assuming(rest.query, isAlias);
    const doubt = path.owner!.choice || isDeep(path.step) ? doubtOfAlias(pursuit, copy, path) : undefined;
    for (const term of termsWritten(path, field, supply.term)) {
      const present = field === EACH_FIELD && !isDeep(path.step) ? membership(term, Refinement.present) : true;
      const next = aliased && stored(doubting({ ...rest, query: aliased }, doubt), path, term);
      const shown = next && assuming(next.query, present);
      goals.push(shown && { ...next, query: shown });
    }
    const isCopied =
      field === EACH_FIELD && path.owner === object && !isExistential(path.step) && supply.term instanceof Path;
    const sources = isCopied ? pursuit.estimates.of(copy, supply.term) : undefined;
    const apart = assuming(
      rest.query,
      isReplaced
        ? equality(path.owner, object, false, true)
        : sources
          ? lacking(pursuit, supply.term, sources, path.step)
          : true,
    );
    rest = apart && { ...rest, query: apart };
  }
  goals.push(rest && sure ? stored(rest, sure, supply.term) : rest);
  return goals.filter((each) => each !== undefined);
}

/** What a store to `field` puts at the path. */
function termsWritten({ step }: Path, field: string, value: Path | Refinement): Term[] {
  if (step === LENGTH && field !== LENGTH && field !== EACH_FIELD) return [computed.count];
  const deep = isDeep(step) ? [step] : [];
  return field === EACH_FIELD ? fieldsOf(step).map((each) => along(value, [each, ...deep])) : [along(value, deep)];
}

function doubtOfAlias({ estimates }: Knowledge, copy: Copy, path: Path): Doubt | undefined {
  return (estimates.of(copy, path.owner!)?.tokens ?? 1) === 0 ? undefined : "alias";
}
