// What a function requires: the preconditions of the sites that a call of it can come to.

import { cached } from "../../core/cached.ts";
import type { Constructor } from "../../core/constructors.ts";
import { LENGTH } from "../../core/fields.ts";
import { type Coverage, nameAt, type Obligation } from "../../coverage/index.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy } from "../flow/facts.ts";
import type { Knowledge } from "../preconditions/context.ts";
import type { Finding } from "../preconditions/goals.ts";
import { fieldsOf, isDeep, type Path } from "../preconditions/queries/paths.ts";
import { type Interest, search } from "../preconditions/search.ts";
import { constructorsIn, startsOf } from "../verdicts/inquiry.ts";
import { constructorsOf, suspicionOf } from "../verdicts/suspects.ts";
import { inputOfPath, lineOf, listOf, spell, type Vocabulary } from "./wording.ts";

/** The steps that one site may take. */
export const DESCRIPTION_BUDGET = 8000;

export interface Requirements {
  readonly requires: string[];
  readonly orFails: string[];
  /** The failures that no argument can prevent. */
  readonly mayFail: string[];
  readonly unknown: string[];
}

export function requirementsOf(
  knowledge: Required<Knowledge>,
  vocabulary: Vocabulary,
  { obligations, undecided }: Coverage,
): Requirements {
  const { flow, scope } = knowledge;
  const copiesAt = ({ fn, failure }: Obligation): Copy[] =>
    flow.copiesOf(fn).filter((copy) => scope.copies.has(copy) && copy.live[failure.block]);
  /** What must not be at each path of the inputs, and what outside code must not give in other ways. */
  const [refused, foreign] = [new Map<Path, Refinement>(), new Map<string, Set<string>>()];
  const [orFails, mayFail] = [new Set<string>(), new Set<string>()];
  const unknown = new Set(
    undecided.flatMap(({ obligation }) => (copiesAt(obligation).length > 0 ? [lineOf(obligation.failure.span)] : [])),
  );

  for (const obligation of obligations) {
    const [copies, place] = [copiesAt(obligation), lineOf(obligation.failure.span)];
    const suspicion =
      copies.length > 0 ? suspicionOf(knowledge, obligation, copies) : { suspects: [], isComplete: true };
    if (!suspicion?.isComplete) unknown.add(place);
    for (const suspect of suspicion?.suspects ?? []) {
      const onFinding = (finding: Finding): Interest => {
        const { origin, values } = finding;
        const names = constructorsIn(finding, suspect, obligation).map((each) =>
          nameAt(obligation, suspect.subject, each),
        );
        if (origin === undefined) unknown.add(place);
        else if (origin.source === "program")
          mayFail.add(`at ${place}, on ${listOf(names, "or")} from ${lineOf(origin.span)}`);
        else {
          const path =
            origin.entry?.copy === scope.entry && origin.span === scope.entry.fn.span ? origin.entry.path : undefined;
          if (path) refused.set(path, values.join(refused.get(path) ?? values));
          else for (const name of names) cached(foreign, origin.note, () => new Set()).add(name);
          orFails.add(place);
        }
        return {};
      };
      search(knowledge, {
        aim: "proof",
        isHopeful: false,
        starts: startsOf(knowledge, obligation, copies, suspect),
        budget: DESCRIPTION_BUDGET,
        onFinding,
      });
    }
  }
  return {
    requires: [
      ...linesOf(knowledge, vocabulary, refused),
      ...Array.from(foreign, ([note, names]) => `what is ${note}: no ${listOf(names, "or")}`),
    ],
    orFails: orFails.size > 0 ? [`at ${listOf(orFails, "or")}`] : [],
    mayFail: [...mayFail],
    unknown: unknown.size > 0 ? [`whether it fails at ${listOf(unknown, "or")}`] : [],
  };
}

function linesOf(
  { declared, scope }: Required<Knowledge>,
  vocabulary: Vocabulary,
  refused: ReadonlyMap<Path, Refinement>,
): string[] {
  const { fn } = scope.entry;
  const shallow = ({ steps }: Path): string => steps.filter((step) => !isDeep(step)).join();
  // What is asked at every depth is asked of the value itself, and of each that lies a few steps below it.
  const covers = (deep: Path, path: Path): boolean => {
    const at = deep.steps.findIndex(isDeep);
    if (at < 0 || deep === path || deep.root !== path.root || !refused.get(deep)!.includes(refused.get(path)!))
      return false;
    const [head, tail] = [deep.steps.slice(0, at), deep.steps.slice(at + 1)];
    const middle = path.steps.slice(at, path.depth - tail.length).flatMap(fieldsOf);
    const isAround =
      head.every((step, index) => path.steps[index] === step) &&
      path.steps.slice(path.depth - tail.length).join() === tail.join();
    return (
      path.depth >= head.length + tail.length &&
      isAround &&
      middle.every((field) => fieldsOf(deep.steps[at]!).includes(field))
    );
  };
  const paths = [...refused.keys()].filter((path, _, all) => !all.some((deep) => covers(deep, path)));
  const lines = paths
    .toSorted((a, b) => a.root - b.root || a.depth - b.depth || (shallow(a) < shallow(b) ? -1 : 1))
    .map((path) => {
      const [input, steps] = inputOfPath(fn, path);
      const values = refused.get(path)!;
      if (path.step === LENGTH && values === Refinement.literal(0))
        return `${spell(input, steps.slice(0, -1))}: a non-empty array`;
      const constructors = declared.of(fn, path)?.alternatives.map(({ constructor }) => constructor);
      vocabulary.learn(constructors ?? []);
      const demand = demandOf(vocabulary, values, constructors);
      const isTag = path.owner !== undefined && !values.has(true) && !values.has(false) && declared.isTag(fn, path);
      const isLink =
        constructors === undefined && isDeep(path.owner?.step ?? "") && fieldsOf(path.owner!.step).includes(path.step);
      const own = isTag || isLink ? steps.slice(0, -1) : steps;
      return isTag && isDeep(own.at(-1) ?? "")
        ? `${spell(input, own.slice(0, -1))}: ${demand}, at every depth`
        : `${spell(input, own)}: ${demand}`;
    });
  return [...new Set(lines)];
}

/** "only A and B" where few constructors pass, and else "no C". */
function demandOf(vocabulary: Vocabulary, refused: Refinement, declared: readonly Constructor[] | undefined): string {
  const names = (constructors: readonly Constructor[]): string[] => constructors.map((each) => vocabulary.nameOf(each));
  const allowed = (declared ?? constructorsOf(refused.others())).filter((each) => refused.admits(each) === false);
  const failing = declared?.filter((each) => !allowed.includes(each)) ?? constructorsOf(refused);
  const isListed = allowed.length > 0 && (declared !== undefined || allowed.length <= failing.length);
  return isListed ? `only ${listOf(names(allowed), "and")}` : `no ${listOf(names(failing), "or")}`;
}
