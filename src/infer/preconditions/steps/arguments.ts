// Takes a query from a callee's entry to one of its calls: the inputs become what the call gives.

import type { Fn, Value } from "../../../core/program.ts";
import { Refinement, Sort } from "../../../solve/refinement.ts";
import type { CallSite, Edge } from "../../flow/facts.ts";
import { classOf } from "../../flow/heap/objects.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { type Goal, nameOf, passing } from "../goals.ts";
import { CALLEE, GLOBALS, IDENTITY, Path, type Root } from "../queries/paths.ts";
import { type Atom, membership, mentions, type Query, within } from "../queries/query.ts";
import { built } from "./allocations.ts";
import { holdsArrays } from "./entries.ts";
import { along, replacing, substituted, type Supply, supplyOf, termOf } from "./terms.ts";

/** Pursues a goal whose position is just before the call, and whose query is still the callee's, along with `frame`. */
export function toCall(pursuit: Pursuit, goal: Goal, site: CallSite, edge: Edge, frame: Query): void {
  const { paths } = pursuit;
  const { callee } = edge;
  const { copy, value: call } = site.point!;
  const { operands } = site;
  const { span } = copy.fn.values[call]!;
  const supplied = (value: Value | undefined): Supply =>
    value === undefined ? { term: Refinement.undefined, span } : supplyOf(pursuit, copy.fn, value);
  // What the call makes on its way in is taken to be its own value for a moment.
  const made = [...edge.rests]
    .filter(([value]) => mentions(goal.query, value))
    .map(([value, array]) => ({ value, objects: [array] }));
  const self = callee.scheme.inputs.find(({ value }) => callee.fn.values[value]!.op === "this")?.value;
  if (self !== undefined && edge.instances.length > 0 && mentions(goal.query, self))
    made.push({ value: self, objects: edge.instances });
  const isMade =
    edge.site === site ? (made.find(({ value }) => value === goal.query.focus?.root) ?? made[0]) : undefined;

  const supplyFor = (root: Root): Supply | undefined => {
    if (root === GLOBALS) return { term: paths.of(GLOBALS), span };
    if (root === isMade?.value) return { term: paths.of(call), span };
    if (root === CALLEE) return calleeOf(pursuit, site, edge);
    const input = callee.fn.values[root]!;
    if (input.op === "this") return edge.instances.length > 0 ? undefined : supplied(operands.receiver);
    if (input.op !== "parameter") return undefined;
    if (input.index < operands.args.length)
      return operands.args[input.index] === undefined ? undefined : supplied(operands.args[input.index]);
    if (operands.spread === undefined) return supplied(undefined);
    return holdsArrays(pursuit, copy, operands.spread)
      ? {
          term: (termOf(pursuit, copy.fn, operands.spread) as Path).to(String(input.index - operands.args.length)),
          span,
        }
      : undefined;
  };
  const { focus } = goal.query;
  const next = substituted(pursuit, { ...goal, query: goal.query }, (path) => {
    const supply = supplyFor(path.root);
    return supply ? replacing(paths.of(path.root), supply)(path) : { term: undefined };
  });
  if (next === undefined) return;
  const query = {
    focus: next.query.focus ?? frame.focus,
    wanted: next.query.focus ? next.query.wanted : frame.wanted,
    clauses: [...frame.clauses, ...next.query.clauses],
  };
  const input = focus && callee.fn.values[focus.root];
  const shown =
    input?.op === "parameter" || input?.op === "rest"
      ? passed({ ...next, query }, site, callee.fn, input.index)
      : { ...next, query };
  if (isMade) for (const object of isMade.objects) built(pursuit, shown, paths.of(call), object);
  else pursuit.pursue(shown);
}

function passed(goal: Goal, { point, operands }: CallSite, callee: Fn, index: number): Goal {
  if (callee.span.source.model) return goal;
  const { values } = point!.copy.fn;
  const whole = values[point!.value]!.span;
  // The instruction that defines an argument says where it is written only if that is within the call.
  const own = values[operands.args[index] ?? -1]?.span;
  const isWithin = own?.source === whole.source && own.start >= whole.start && own.end <= whole.end;
  // A call in a model has no place in the program, so the callee's own is shown.
  return passing(goal, whole.source.model ? callee.span : isWithin ? own : whole, `passed to ${nameOf(callee)}`);
}

/** The function value that the call takes its callee from. */
function calleeOf(
  knowledge: Knowledge,
  { point, operands: { callee, receiver } }: CallSite,
  { closures }: Edge,
): Supply | undefined {
  const { fn } = point!.copy;
  const { span } = fn.values[point!.value]!;
  if (closures.size === 0 || callee === undefined) return undefined;
  const term =
    typeof callee === "string" ? along(termOf(knowledge, fn, receiver!), [callee]) : termOf(knowledge, fn, callee);
  return term && { term, span };
}

/** What it takes for the call to reach this callee. */
export function dispatchOf(knowledge: Knowledge, site: CallSite, edge: Edge): (Atom | boolean)[] {
  const callee = calleeOf(knowledge, site, edge);
  const { callee: name, receiver } = site.operands;
  const { fn } = edge.callee;
  if (callee === undefined || !(callee.term instanceof Path)) return [];
  const { self } = edge;
  const isMember = typeof name === "string";
  const isByClass =
    isMember && self.tokens === 0 && self.primitives.empty && self.members.every((each) => classOf(each) !== undefined);
  const classes = isByClass ? [...new Set(self.members.map((each) => classOf(each)!))] : [];
  const owner = termOf(knowledge, site.point!.copy.fn, receiver ?? site.point!.value);
  const byClass = classes.length > 0 ? [membership(owner, Refinement.of({ sorts: Sort.object, classes }))] : [];
  return isMember && fn.span.source.model
    ? byClass
    : [...byClass, within(callee.term.to(IDENTITY), Refinement.literal(fn.id))];
}
