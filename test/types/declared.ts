// A type table over one small source file, with its types by the names of its declarations.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Node } from "typescript/ast";
import { isClassDeclaration, isFunctionDeclaration, isTypeAliasDeclaration } from "typescript/ast/is";
import { afterAll } from "vitest";
import { cached } from "../../src/core/cached.ts";
import { constructorName, type ClassInfo } from "../../src/core/constructors.ts";
import type { Type } from "../../src/core/types.ts";
import { TypeTable } from "../../src/lower/types/table.ts";
import { loadProject } from "../../src/project/load.ts";

export interface Declared {
  readonly table: TypeTable;
  readonly declaration: (name: string) => Node;
  readonly type: (alias: string) => Type;
}

/** `subclasses` names the concrete subclasses of each closed class. */
export function declare(text: string, subclasses: Readonly<Record<string, readonly string[]>> = {}): Declared {
  const folder = mkdtempSync(join(tmpdir(), "matchproof-types-"));
  writeFileSync(join(folder, "main.ts"), `${text}\nexport {};`);
  const project = loadProject({ paths: [folder] });
  afterAll(() => {
    project.close();
    rmSync(folder, { recursive: true });
  });

  const nodes = new Map<string, Node>();
  for (const node of project.sources[0]!.syntax.statements) {
    const named = isTypeAliasDeclaration(node) || isClassDeclaration(node) || isFunctionDeclaration(node);
    if (named && node.name) nodes.set(node.name.text, node);
  }
  const declaration = (name: string): Node => nodes.get(name)!;
  const classes = new Map<string, ClassInfo>();
  const builtin = (name: string): ClassInfo =>
    cached(classes, name, () => ({ id: classes.size, name, parent: undefined }));
  const table = new TypeTable(project, {
    classes: {
      builtin,
      ambient: (_, name) => builtin(name),
      declaredBy: (node) => (isClassDeclaration(node) && node.name ? builtin(node.name.text) : undefined),
      closedSubclasses: ({ name }) => subclasses[name]?.map(declaration),
    },
    casts: [],
    constantOf: () => undefined,
  });
  return { table, declaration, type: (alias) => table.of(table.ref(declaration(alias))) };
}

export function show({ opaque, alternatives }: Type): string {
  if (opaque) return "any";
  const names = alternatives.map(({ constructor }) =>
    constructor.sort === "absent" ? "absent" : constructorName(constructor),
  );
  return names.toSorted().join(" ");
}
