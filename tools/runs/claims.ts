// What a report claims that coverage can refute: that the code at some position never runs.
//
// Coverage counts statements and branches. It shows that a `throw` ran, but not that a cast or an assertion failed,
// since those run either way.

import { join } from "node:path";
import type { Clause, Location, Report, Site } from "matchproof";
import { type CaseBlock, type Node, type SourceFile, SyntaxKind } from "typescript/ast";
import * as is from "typescript/ast/is";
import { API } from "typescript/sync";
import type { Position } from "./coverage.ts";

export type Finding = Site | Clause;

export interface Claim {
  readonly finding: Finding;
  /** The code that must not run; undefined if it also runs where the finding is right. */
  readonly position: Position | undefined;
}

const deadClauses = new Set(["dead-case", "redundant", "inaccessible"]);

const jumps = new Set([
  SyntaxKind.BreakStatement,
  SyntaxKind.ContinueStatement,
  SyntaxKind.ReturnStatement,
  SyntaxKind.ThrowStatement,
]);

/** The sites that have a proof, and the clauses that are said to be dead. */
export function claimants({ sites, clauses }: Report): Finding[] {
  return [
    ...sites.filter(({ verdict }) => verdict === "exhaustive" || verdict === "proved"),
    ...clauses.filter(({ rule }) => deadClauses.has(rule)),
  ];
}

export function claimsOf(findings: readonly Finding[], project: string): Claim[] {
  const api = new API({ cwd: project });
  try {
    const names = new Set(findings.map(({ location }) => location.file));
    const files = new Map([...names].map((name) => [name, api.createSourceFileFromFile(join(project, name))]));
    return findings.map((finding) => {
      const file = files.get(finding.location.file)!.sourceFile;
      const node = nodeAt(file, finding.location);
      const code = "verdict" in finding ? failureOf(finding, node) : bodyOf(node);
      return { finding, position: code && positionOf(file, code) };
    });
  } finally {
    api.close();
  }
}

function failureOf({ rule, reason }: Site, node: Node): Node | undefined {
  if (reason === "never called" || is.isThrowStatement(node)) return node;
  if (!is.isCallExpression(node)) return undefined;
  // `.exhaustive()`, and a call through a table, are calls that fail only now and then.
  const alwaysFails =
    rule === "pattern"
      ? is.isIdentifier(node.expression)
      : (rule === "switch" || rule === "guard") && isName(node.expression);
  return alwaysFails ? node : undefined;
}

const isName = (node: Node): boolean =>
  is.isPropertyAccessExpression(node)
    ? isName(node.expression)
    : is.isIdentifier(node) || node.kind === SyntaxKind.ThisKeyword;

/** What runs just if the clause is selected: a `case` into which no other falls, or the handler of a `.with`. */
function bodyOf(clause: Node): Node | undefined {
  if (is.isCaseClause(clause) || is.isDefaultClause(clause)) {
    const clauses = [...(clause.parent as CaseBlock).clauses];
    const before = clauses[clauses.indexOf(clause) - 1];
    return before === undefined || leaves(before.statements.at(-1)) ? clause : undefined;
  }
  const handler = is.isCallExpression(clause) ? clause.arguments.at(-1) : undefined;
  const body = handler && (is.isArrowFunction(handler) || is.isFunctionExpression(handler)) ? handler.body : undefined;
  return body && is.isBlock(body) ? body.statements[0] : body && withoutParentheses(body);
}

const leaves = (statement: Node | undefined): boolean =>
  statement !== undefined && (is.isBlock(statement) ? leaves(statement.statements.at(-1)) : jumps.has(statement.kind));

const withoutParentheses = (node: Node): Node =>
  is.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;

/** The innermost node that holds the whole location. */
function nodeAt(file: SourceFile, { line, column, endLine, endColumn }: Location): Node {
  const start = file.getPositionOfLineAndCharacter(line - 1, column - 1);
  const end = file.getPositionOfLineAndCharacter(endLine - 1, endColumn - 1);
  const descend = (node: Node): Node =>
    node.forEachChild((child) => (child.pos <= start && end <= child.end ? descend(child) : undefined)) ?? node;
  return descend(file);
}

function positionOf(file: SourceFile, node: Node): Position {
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart(file));
  return { line: line + 1, column: character };
}
