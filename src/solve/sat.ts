// The adapter to logic-solver: many small satisfiability problems, decided together.

import { createRequire } from "node:module";

/** Variables count from 1, and a negative literal is the negation of a variable. */
export interface Cnf {
  readonly variables: number;
  readonly clauses: readonly (readonly number[])[];
}

/** The value of each variable. Index 0 is unused. */
export type Model = readonly boolean[];

/** A model; undefined if there is none; "unknown" if the problem is too large to try. */
export type Answer = Model | undefined | "unknown";

/** MiniSat has a fixed heap of 64 MB here, and aborts somewhere above 250,000 short clauses. */
export const MAX_LITERALS = 400_000;

/** Each solve assigns every variable that the solver has seen, so a solver is dropped after this many literals.
 * Each new one allocates its heap, which makes V8 collect all garbage, so they must not be too many either. */
const LITERALS_PER_SOLVER = 60_000;

/** The part of logic-solver that is used. The package has no typings. */
interface Logic {
  Solver: new () => Solver;
  and(terms: readonly number[]): Compound;
  or(terms: readonly number[]): Compound;
  disablingAssertions<Result>(action: () => Result): Result;
}

interface Compound {
  readonly type: string;
}

interface Solver {
  getVarNum(name: string): number;
  require(formula: Compound): void;
  solveAssuming(formula: Compound): { evaluate(variable: number): boolean } | null;
}

/** A problem inside a solver. Its variables follow `selector`, and its clauses hold if `selector` does. */
interface Entry {
  readonly index: number;
  readonly selector: number;
  readonly variables: number;
}

/** One solver, which holds problems over disjoint variables. */
class Session {
  private readonly solver: Solver;
  private names = 0;
  literals = 0;

  constructor(private readonly logic: Logic) {
    this.solver = new logic.Solver();
  }

  add({ variables, clauses }: Cnf, index: number): Entry {
    const selector = this.fresh();
    for (let variable = 0; variable < variables; variable++) this.fresh();
    const shift = (literal: number): number => (literal > 0 ? literal + selector : literal - selector);
    this.logic.disablingAssertions(() => {
      for (const clause of clauses) this.solver.require(this.logic.or([-selector, ...clause.map(shift)]));
    });
    return { index, selector, variables };
  }

  /** One solve answers a whole group if all of it is satisfiable. Otherwise it is halved. */
  decide(group: readonly Entry[], answers: Answer[]): void {
    const all = this.logic.and(group.map(({ selector }) => selector));
    this.logic.disablingAssertions(() => {
      const solution = this.solver.solveAssuming(all);
      if (solution) {
        for (const { index, selector, variables } of group) {
          answers[index] = Array.from({ length: variables + 1 }, (_, offset) => solution.evaluate(selector + offset));
        }
      } else if (group.length > 1) {
        this.decide(group.slice(0, group.length >> 1), answers);
        this.decide(group.slice(group.length >> 1), answers);
      }
    });
  }

  private fresh(): number {
    return this.solver.getVarNum(`v${this.names++}`);
  }
}

let session: Session | undefined;

/** The library takes a fifth of a second to load, so that waits for the first problem. */
function newSession(): Session {
  const load: (name: string) => Logic = createRequire(import.meta.url);
  return new Session(load("logic-solver"));
}

/** The answer to each problem. */
export function solveAll(problems: readonly Cnf[]): Answer[] {
  const answers: Answer[] = problems.map(() => undefined);
  let group: Entry[] = [];
  const flush = (): void => {
    if (group.length > 0) session?.decide(group, answers);
    group = [];
  };
  for (const [index, problem] of problems.entries()) {
    const literals = problem.clauses.reduce((sum, clause) => sum + clause.length + 1, 1);
    if (literals > MAX_LITERALS) {
      answers[index] = "unknown";
      continue;
    }
    if (!session || session.literals + literals > LITERALS_PER_SOLVER) {
      flush();
      session = newSession();
    }
    session.literals += literals;
    group.push(session.add(problem, index));
  }
  flush();
  return answers;
}
