// What each rule is for and what to do about its findings, for a reader who does not have the docs at hand.

import type { Rule } from "../core/findings.ts";

export interface RuleHelp {
  readonly description: string;
  readonly remedy: string;
  /** One line of the code that it reports. */
  readonly example: string;
}

const keepAway = "Handle the constructor here, or keep it from arriving: the trace shows where it is built.";

export const ruleHelp: Readonly<Record<Rule, RuleHelp>> = {
  switch: {
    description: "A switch has a branch that only fails, and a constructor may select that branch.",
    remedy: keepAway,
    example: 'default: throw new Error("not a leaf")',
  },
  assert: {
    description: "An assertion tests a constructor, and one that fails the test may arrive.",
    remedy: keepAway,
    example: 'assert(op.type === "insert")',
  },
  pattern: {
    description: "A ts-pattern chain fails when no pattern matches, and a value that none matches may arrive.",
    remedy: keepAway,
    example: 'match(op).with({ type: "insert" }, apply).run()',
  },
  guard: {
    description: "An if or a conditional expression has a branch that only fails, and a constructor may select it.",
    remedy: `${keepAway} If the failure is validation, name its error in the setting "deliberate".`,
    example: "if (!isLeaf(node)) throw new Error()",
  },
  cast: {
    description: "A cast keeps a part of a union, and a constructor outside that part may arrive.",
    remedy: "Test the constructor before the cast, or keep the others from arriving.",
    example: "node as Leaf",
  },
  "non-null": {
    description: "Code needs a value, and null or undefined may arrive.",
    remedy: "Test for the absent value, or keep it from arriving.",
    example: "name!.length",
  },
  empty: {
    description: "Code needs an array with an element, and an empty one may arrive.",
    remedy: "Test the length first, or build the array with its first element.",
    example: "stack.pop()!",
  },
  unhandled: {
    description: "A switch has no default, and a constructor that it has no case for may arrive.",
    remedy: "Add a case for the constructor, or a default that shows it is passed over on purpose.",
    example: 'switch (op.type) { case "insert": apply(op); }',
  },
  redundant: {
    description: "Earlier clauses or tests leave no value for a clause, and deleting it changes nothing.",
    remedy: "Delete the clause, or move it above the one that covers it.",
    example: 'case "a": return 1; case "a": return 2;',
  },
  inaccessible: {
    description: "No value selects a clause, but its test runs a call or an assignment first.",
    remedy: "Move the effect out of the test, and delete the clause.",
    example: "case isFree: return 0; case audit() && isFree: return 1;",
  },
  overlap: {
    description: "Some value passes both a clause and an earlier one, so their order matters.",
    remedy: "Make the tests disjoint, unless the order is meant.",
    example: ".with({ child: true }, half).with({ holiday: true }, double)",
  },
  "dead-case": {
    description: "The type allows a clause, but no value in the whole program selects it.",
    remedy: "Delete the clause, or look for the code that was meant to build its constructor.",
    example: 'case "legacy": return migrate(doc)',
  },
  predicate: {
    description:
      "A type predicate says yes to a constructor outside its type, or no to one inside it. The compiler trusts the type.",
    remedy: "Make the body and the type list the same constructors, or let the function return a plain boolean.",
    example: '(op: Op): op is Insert => op.type !== "remove"',
  },
};
