// Prints the disjunctive normal form of the formula on the command line.

import { toDnf } from "./dnf.ts";
import { nnf } from "./nnf.ts";
import { parse } from "./parse.ts";

const formula = parse(process.argv[2] ?? "P & ~Q => R");

for (const literals of toDnf(nnf(formula))) {
  console.log(literals.map(({ atom, positive }) => (positive ? atom : `~${atom}`)).join(" & "));
}
