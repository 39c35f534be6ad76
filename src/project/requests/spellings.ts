// What a computed specifier or path may spell. A `*` in a spelling stands for a part that is not fixed.

import * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { parent } from "../files.ts";
import { dotted, isWrapper, unwrapped, type Outline } from "./outline.ts";

type Spellings = readonly string[];

const ANYTHING: Spellings = ["*"];
/** Past either, the part that is being added counts as not fixed. */
const MAX_SPELLINGS = 64;
const MAX_LENGTH = 4096;

/** What the functions of `node:path` and `node:url` do to a path. A URL is spelt as its path. */
const pathFunctions = new Map<string, (parts: readonly Spellings[]) => Spellings>([
  ["join", ([first = ANYTHING, ...rest]) => rest.reduce((a, b) => combine(a, b, (x, y) => `${x}/${y}`), first)],
  ["resolve", (parts) => parts.reduce((a, b) => combine(a, b, from), ANYTHING)],
  ["URL", ([path = ANYTHING, base]) => (base ? combine(base, path, (x, y) => from(folderOfUrl(x), y)) : path)],
  ["dirname", ([path = ANYTHING]) => path.map((each) => `${each}/..`)],
  ...["normalize", "fileURLToPath", "pathToFileURL"].map(
    (name) => [name, ([path = ANYTHING]: readonly Spellings[]) => path] as const,
  ),
]);

const from = (folder: string, path: string): string => (path.startsWith("/") ? path : `${folder}/${path}`);
const folderOfUrl = (url: string): string => (url.endsWith("/") ? url : `${url}/..`);

/** The functions that turn a specifier into the path of its module. */
export const resolvers: ReadonlySet<string> = new Set(["require.resolve", "import.meta.resolve"]);

export class Speller {
  readonly #outline: Outline;
  readonly #variables = new Map<ast.Node, Spellings>();

  constructor(outline: Outline) {
    this.#outline = outline;
  }

  spell(expression: ast.Node): Spellings {
    const node = unwrapped(expression);
    if (ast.isStringLiteralLikeNode(node)) return [node.text];
    if (ast.isTemplateExpression(node)) {
      return node.templateSpans.reduce<Spellings>(
        (start, span) => combine(start, this.spell(span.expression), (a, b) => a + b + span.literal.text),
        [node.head.text],
      );
    }
    if (ast.isConditionalExpression(node)) return this.#either([node.whenTrue, node.whenFalse]);
    if (ast.isBinaryExpression(node)) return this.#operation(node);
    if (ast.isCallExpression(node) || ast.isNewExpression(node)) return this.#call(node);
    const { fileName } = this.#outline.file;
    const name = dotted(node);
    if (/^(?:__dirname|import\.meta\.dirname)$/.test(name)) return [parent(fileName)];
    if (/^(?:__filename|import\.meta\.(?:url|filename))$/.test(name)) return [fileName];
    if (ast.isPropertyAccessExpression(node) && /\.(?:href|pathname)$/.test(name)) return this.spell(node.expression);
    return ast.isIdentifier(node) ? this.#name(node) : ANYTHING;
  }

  #either(nodes: readonly ast.Node[]): Spellings {
    return nodes.flatMap((node) => this.spell(node));
  }

  #operation({ left, operatorToken: { kind }, right }: ast.BinaryExpression): Spellings {
    if (kind === SyntaxKind.PlusToken) return combine(this.spell(left), this.spell(right), (a, b) => a + b);
    const chooses = kind === SyntaxKind.BarBarToken || kind === SyntaxKind.QuestionQuestionToken;
    return chooses ? this.#either([left, right]) : ANYTHING;
  }

  #call(node: ast.CallExpression | ast.NewExpression): Spellings {
    const callee = unwrapped(node.expression);
    const parts = (): Spellings[] => [...(node.arguments ?? [])].map((argument) => this.spell(argument));
    if (resolvers.has(dotted(callee))) return parts()[0] ?? ANYTHING;
    if (ast.isPropertyAccessExpression(callee) && callee.name.text === "toString") return this.spell(callee.expression);
    return pathFunctionOf(node)?.(parts()) ?? ANYTHING;
  }

  #name(use: ast.Identifier): Spellings {
    const visible = this.#outline.declarations.get(use.text)?.filter((declaration) => {
      const scope = ast.findAncestor(declaration, (node) => ast.isBlock(node) || ast.isFunctionLike(node));
      return !scope || (scope.pos <= use.pos && use.end <= scope.end);
    });
    return visible?.length ? [...new Set(visible.flatMap((declaration) => this.#variable(declaration)))] : ANYTHING;
  }

  #variable(declaration: ast.Node): Spellings {
    if (!ast.isVariableDeclaration(declaration) || !declaration.initializer) return ANYTHING;
    if (!this.#variables.has(declaration)) {
      // An initialiser that leads back to its variable finds this, and so ends.
      this.#variables.set(declaration, ANYTHING);
      const later = declaration.parent.flags & NodeFlags.Const ? [] : ANYTHING;
      this.#variables.set(declaration, [...this.spell(declaration.initializer), ...later]);
    }
    return this.#variables.get(declaration) ?? ANYTHING;
  }
}

/** The largest expression of which `part` spells a part. */
export function wholePath(part: ast.Node): ast.Node {
  let node = part;
  while (extendsPath(node.parent)) node = node.parent;
  return node;
}

function extendsPath(node: ast.Node): boolean {
  if (ast.isBinaryExpression(node)) return node.operatorToken.kind === SyntaxKind.PlusToken;
  if (ast.isCallExpression(node) || ast.isNewExpression(node)) return pathFunctionOf(node) !== undefined;
  return isWrapper(node) || ast.isTemplateSpan(node) || ast.isTemplateExpression(node);
}

/** An array has a `join` too, which is told apart by its lone argument. */
function pathFunctionOf(node: ast.CallExpression | ast.NewExpression): ReturnType<typeof pathFunctions.get> {
  const name = dotted(node.expression).split(".").at(-1) ?? "";
  return name === "join" && (node.arguments?.length ?? 0) < 2 ? undefined : pathFunctions.get(name);
}

function combine(left: Spellings, right: Spellings, join: (a: string, b: string) => string): Spellings {
  const fits = left.length * right.length <= MAX_SPELLINGS && right.every(({ length }) => length <= MAX_LENGTH);
  return [...new Set(left.flatMap((a) => (fits ? right : ANYTHING).map((b) => join(a, b))))];
}
