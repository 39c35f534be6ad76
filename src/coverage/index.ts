// One match at a time: guard trees, uncovered sets, redundancy and equivalence.

export { cover, type Coverage } from "./matches/cover.ts";
export { decide, mayFail, type Arrival, type Decision } from "./obligations/decide.ts";
export { equivalent } from "./equivalence/equivalent.ts";
export { TOO_LARGE } from "./logic/search.ts";
export { isSite, nameAt, type Obligation, type Subject } from "./obligations/obligation.ts";
