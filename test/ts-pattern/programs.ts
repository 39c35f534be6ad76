// Random programs, each a function with one chain and a few calls of it. Each clause and site has a line to itself.

import fc from "fast-check";
import { type Shape, shapes, text } from "./shapes.ts";

/** What the programs share. A run supplies what is only declared. `LINE` stands for the number of its line. */
export const prelude = `«import { isMatching, match, P } from "ts-pattern";»
«declare function opaque<T>(value: T): T;»
«declare function lucky(value?: unknown): boolean;»
«declare function ran(line: number): void;»
«declare function failed(line: number): Error;»
«declare const word: string, limit: number, anything: any;»
«declare function ended(error: unknown): void;»
function fail(error«: Error»)«: never» { throw error; }
const isText = (value«: unknown») => typeof value === "string";
const curried = (_«: unknown») => () => 0;
`;

/** Sites on what a handler is given. */
const probes = fc.constantFrom(
  `typeof s === "string"`,
  `typeof s === "number"`,
  `typeof s === "object"`,
  `typeof s !== "object"`,
  `typeof s === "undefined"`,
  `Array.isArray(s)`,
  `typeof s?.s === "string"`,
  `typeof s?.s === "undefined"`,
  `Array.isArray(s) && typeof s[0] === "string"`,
);

/** Some write `state` and some read it, so that it shows which ran first. */
const handlers = fc.oneof(
  { weight: 3, arbitrary: fc.constant(`() => ran(LINE)`) },
  { weight: 3, arbitrary: text`(s«: any») => { ran(LINE); if (${probes}) throw failed(LINE); }` },
  {
    weight: 2,
    arbitrary: fc.constantFrom(
      `() => { ran(LINE); state = "late"; }`,
      `() => { ran(LINE); if (state === "early") throw failed(LINE); }`,
      `curried(state)`,
      `curried(state = "late")`,
      `curried(state === "late" ? fail(failed(LINE)) : 0)`,
    ),
  },
);

const guards = fc.constantFrom("lucky", "isText", "guard", "anything", "Number.isInteger", "() => lucky()");

const clauses = ({ pattern }: Shape): fc.Arbitrary<string> =>
  fc.oneof(
    { weight: 10, arbitrary: text`.with(${pattern}, ${handlers})` },
    { weight: 2, arbitrary: text`.with(${pattern}, ${pattern}, ${handlers})` },
    { weight: 2, arbitrary: text`.with(${pattern}, ${guards}, ${handlers})` },
    { weight: 1, arbitrary: text`.when(${guards}, ${handlers})` },
  );

/** The ways to put clauses together. */
const layouts: readonly ((clauses: readonly string[], pattern: string) => string[])[] = [
  (all) => ["match(x)", ...all, ".run();"],
  (all) => ["match(x)", ...all, ".exhaustive();"],
  (all) => ["match(x)", ...all, ".otherwise(() => { throw failed(LINE); });"],
  ([first, ...rest]) => ["const base = match(x)", `${first};`, "base", ...rest, ".run();"],
  ([first, ...rest]) => [
    "let m = match(x);",
    "if (lucky()) m = m",
    `${first};`,
    ...rest.map((each) => `m = m${each};`),
    "m.run();",
  ],
  ([first, ...rest]) => ["let m = match(x)", ...rest, "; while (lucky()) m = m", `${first};`, "m.run();"],
  (_, pattern) => [`if (isMatching(${pattern}, x)) throw failed(LINE);`],
  (_, pattern) => [`if (!isMatching(${pattern})(x)) throw failed(LINE);`],
];

/** Often just one: the fewer clauses and calls a program has, the more the report claims of it. */
const few = (item: fc.Arbitrary<string>): fc.Arbitrary<string[]> =>
  fc.oneof(fc.tuple(item), fc.array(item, { minLength: 1, maxLength: 4 }));

/** Programs that can stand side by side in one file, once `NAME` is told apart. */
export const programs: fc.Arbitrary<string> = shapes(2).chain((shape) =>
  fc
    .record({
      layout: fc.constantFrom(...layouts),
      clauses: few(clauses(shape)),
      pattern: shape.pattern,
      values: few(shape.value),
      isFrozen: fc.boolean(),
    })
    .map(({ layout, clauses: chosen, pattern, values, isFrozen }) => {
      const { constants, body } = withConstants(layout(chosen, pattern).join("\n"), isFrozen);
      return [
        ...constants,
        `function NAME(x«: ${shape.type}», guard«: (value: unknown) => boolean») {`,
        `let state«: "early" | "late"» = "early";`,
        body,
        "}",
        ...values.map((value) => `try { NAME(${value}, lucky); } catch (error) { ended(error); }`),
      ].join("\n");
    }),
);

/** Gives each `⟨…⟩` a name, the innermost first. */
function withConstants(code: string, isFrozen: boolean): { constants: string[]; body: string } {
  const constants: string[] = [];
  let body = code;
  while (body.includes("⟨")) {
    body = body.replace(/⟨([^⟨⟩]*)⟩/, (_, pattern: string) => {
      const name = `NAME_${constants.length}`;
      constants.push(`const ${name} = ${isFrozen ? `{ held: ${pattern} }« as const»` : pattern};`);
      return isFrozen ? `${name}.held` : name;
    });
  }
  return { constants, body };
}
