// Finds what each module imports, without walking its tree.

import { getTokenAtPosition, isCallExpression, isStringLiteralLikeNode } from "typescript/ast";
import type { SourceFile, StringLiteralLikeNode } from "typescript/ast";
import { all, ModuleKind, type API, type APIRequestGenerator, type Program } from "typescript/sync";
import { askAll } from "./compiler.ts";
import { parent } from "./files.ts";
import type { Workspace } from "./workspace.ts";

export interface Import {
  readonly specifier: StringLiteralLikeNode;
  /** The file that it names, if any does. */
  readonly target: string | undefined;
}

export interface Module {
  readonly syntax: SourceFile;
  readonly imports: readonly Import[];
}

/** The imports of `files`, as `program` resolved them. */
export function findImports(api: API, program: Program, workspace: Workspace, files: readonly SourceFile[]): Module[] {
  function* importOf(specifier: StringLiteralLikeNode): APIRequestGenerator<Import> {
    const resolved = yield* program.getResolvedModuleFromModuleSpecifier.gen(specifier);
    return { specifier, target: resolved?.resolvedFileName };
  }
  function* moduleOf(syntax: SourceFile): APIRequestGenerator<Module> {
    const imports = yield* all(...syntax.imports.filter(isStringLiteralLikeNode).map(importOf));
    for (const specifier of requireCalls(syntax)) {
      if (syntax.imports.includes(specifier)) continue;
      const target = yield* workspace.resolve(specifier.text, parent(syntax.fileName), ModuleKind.CommonJS);
      imports.push({ specifier, target });
    }
    return { syntax, imports };
  }
  return askAll(api, files.map(moduleOf));
}

/** The arguments of `require("…")`, which the compiler counts as imports only in JavaScript. */
function* requireCalls(syntax: SourceFile): Generator<StringLiteralLikeNode> {
  for (const { index } of syntax.text.matchAll(/\brequire\s*\(\s*["'`]/g)) {
    // The text only nominates: the same letters in a comment or a string are no call.
    const callee = getTokenAtPosition(syntax, index);
    const call = callee.parent;
    if (!call || !isCallExpression(call) || call.expression !== callee || callee.getStart() !== index) continue;
    const [argument] = call.arguments;
    if (argument && isStringLiteralLikeNode(argument)) yield argument;
  }
}
