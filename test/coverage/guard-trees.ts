// Random guard trees over small types: their source text, and a reference interpreter that shares no code with src/.

import fc from "fast-check";

export const prelude: string = `
type Colour = "red" | "green" | "blue";
type Shape = { readonly kind: "dot" } | { readonly kind: "box"; readonly fill: Colour } | { readonly kind: "ring"; readonly fill: "red" };
declare function ask(question: number): boolean;
`;

export const parameters = "a: Colour, b: Colour | undefined, s: Shape, n: number";

export interface Input {
  readonly a: string;
  readonly b: string | undefined;
  readonly s: { readonly kind: string; readonly fill?: string };
  readonly n: number;
  /** What `ask` answers, by the bits of this number: one for each question. */
  readonly answers: number;
}

const colours = ["red", "green", "blue"];
const shapes = [{ kind: "dot" }, { kind: "ring", fill: "red" }, ...colours.map((fill) => ({ kind: "box", fill }))];

/** One number from each interval that the bounds 0 and 1 make. */
const numbers = [-1, 0, 0.5, 1, 2, NaN];

/** Every input, up to what the tests can tell apart. */
export const inputs: readonly Omit<Input, "answers">[] = colours.flatMap((a) =>
  [...colours, undefined].flatMap((b) => shapes.flatMap((s) => numbers.map((n) => ({ a, b, s, n })))),
);

export type Guard =
  | { readonly is: "test"; readonly text: string; readonly holds: (input: Input) => boolean }
  /** The paper's bang guard: it has an effect. */
  | { readonly is: "ask" }
  | { readonly is: "not"; readonly guard: Guard }
  | { readonly is: "&&" | "||"; readonly left: Guard; readonly right: Guard };

const test = (text: string, holds: (input: Input) => boolean): Guard => ({ is: "test", text, holds });

const tests: readonly Guard[] = [
  ...colours.flatMap((colour) => [
    test(`a === "${colour}"`, ({ a }) => a === colour),
    test(`b === "${colour}"`, ({ b }) => b === colour),
    test(`(s.kind !== "dot" && s.fill === "${colour}")`, ({ s }) => s.fill === colour),
  ]),
  ...["dot", "box", "ring"].map((kind) => test(`s.kind === "${kind}"`, ({ s }) => s.kind === kind)),
  test("b === undefined", ({ b }) => b === undefined),
  test("a === b", ({ a, b }) => a === b),
  test("n < 0", ({ n }) => n < 0),
  test("n >= 0", ({ n }) => n >= 0),
  test("n <= 1", ({ n }) => n <= 1),
  test("n === 1", ({ n }) => n === 1),
];

function guards(leaves: fc.Arbitrary<Guard>, depth: number): fc.Arbitrary<Guard> {
  if (depth === 0) return leaves;
  const inner = guards(leaves, depth - 1);
  return fc.oneof(
    leaves,
    inner.map((guard): Guard => ({ is: "not", guard })),
    { weight: 2, arbitrary: fc.record({ is: fc.constantFrom("&&", "||"), left: inner, right: inner }) },
  );
}

export interface Clause {
  readonly guard: Guard;
  readonly result: number;
}

/** The first clause whose guard holds is selected. */
export type Tree = readonly Clause[];

/** Each tree has at most this many questions, so that all answers can be tried. */
const MAX_QUESTIONS = 3;

export function trees(withEffects: boolean, results: number): fc.Arbitrary<Tree> {
  const pure = fc.constantFrom(...tests);
  const leaves = withEffects ? fc.oneof({ weight: 7, arbitrary: pure }, fc.constant<Guard>({ is: "ask" })) : pure;
  const asking = pure.map((right): Guard => ({ is: "&&", left: { is: "ask" }, right }));
  const guard = withEffects ? fc.oneof({ weight: 4, arbitrary: guards(leaves, 2) }, asking) : guards(leaves, 2);
  const clause = fc.record({ guard, result: fc.nat(results - 1) });
  return fc
    .array(clause, { minLength: 1, maxLength: 7, size: "max" })
    .filter((tree) => tree.flatMap(({ guard }) => print(guard).match(/ask/g) ?? []).length <= MAX_QUESTIONS);
}

export const inputsWithAnswers: readonly Input[] = inputs.flatMap((input) =>
  Array.from({ length: 2 ** MAX_QUESTIONS }, (_, answers) => ({ ...input, answers })),
);

export function print(guard: Guard): string {
  if (guard.is === "test") return guard.text;
  if (guard.is === "ask") return "ask(0) === true";
  return guard.is === "not" ? `!(${print(guard.guard)})` : `(${print(guard.left)} ${guard.is} ${print(guard.right)})`;
}

/** One clause to a line, so that clause i is i + 1 lines below the first. */
export function asSwitch(name: string, tree: Tree): string {
  const clauses = tree.map(({ guard, result }) => `  case ${print(guard)}: return ${result};\n`);
  return `function ${name}(${parameters}): number { switch (true) {\n${clauses.join("")}  default: throw 0; } }\n`;
}

export function asIfs(name: string, tree: Tree): string {
  const clauses = tree.map(({ guard, result }) => `  if (${print(guard)}) return ${result};\n`);
  return `function ${name}(${parameters}): number {\n${clauses.join("")}  throw 0; }\n`;
}

export interface Run {
  /** Undefined where nothing matches. */
  readonly selected: Clause | undefined;
  /** How many questions were asked. */
  readonly asked: number;
}

export function run(tree: Tree, input: Input): Run {
  let asked = 0;
  const holds = (guard: Guard): boolean => {
    if (guard.is === "test") return guard.holds(input);
    if (guard.is === "ask") return ((input.answers >> asked++) & 1) === 1;
    if (guard.is === "not") return !holds(guard.guard);
    return guard.is === "&&" ? holds(guard.left) && holds(guard.right) : holds(guard.left) || holds(guard.right);
  };
  const selected = tree.find(({ guard }) => holds(guard));
  return { selected, asked };
}

/** All that a caller can see of a run. */
export function observe(tree: Tree, input: Input): string {
  const { selected, asked } = run(tree, input);
  return `${selected?.result} after ${asked}`;
}
