// The command line: its grammar, and the way from any failure to one line and exit code 2.

import { Command, CommanderError, Option } from "commander";
import { InputError } from "../core/input-error.ts";
import { causeOf, exists } from "../project/files.ts";
import { isNear, misspelt, oneOf } from "../project/names.ts";
import { parseRuleLevels, type RuleLevels } from "../project/settings.ts";
import { formats } from "../report/formats.ts";
import { version } from "../report/version.ts";
import type { Thread } from "../run/thread.ts";
import { check, equiv, types, type CheckFlags } from "./commands.ts";
import { guide } from "./help.ts";
import { tell } from "./terminal.ts";

const couldNotCheck = 2;

/** Runs the command in `args` on `thread`, and sets the process's exit code. */
export async function dispatch(args: readonly string[], thread: Thread): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, like `head`, is no failure.
    if (error.code !== "EPIPE") fail(new InputError(`cannot write the report: ${causeOf(error)}`));
  });
  try {
    const program = grammar(thread);
    refuseMistypedCommand(program, args[0] ?? "");
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : couldNotCheck;
    else fail(error);
  }
}

function grammar(thread: Thread): Command {
  const exit = (code: number): void => {
    process.exitCode ??= code;
  };
  const program = new Command("matchproof")
    .description("Proves that a TypeScript program's incomplete matches cannot fail, or shows how they can.")
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        tell(
          text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " "),
        ),
    })
    .addHelpText("after", () => `${guide()}\n"matchproof help check" lists the options of a check.`)
    .addHelpText("afterAll", "matchproof exits with 0 for no errors, 1 for errors, and 2 if it could not check.\n");

  program
    .command("check", { isDefault: true })
    .description("check a project (the default command)")
    .argument("[path...]", "a folder, a tsconfig, or source files (default: the current folder)")
    .addOption(formatOption(formats))
    .option("--output <file>", "write the report to a file")
    .option("--verbose", "also list proved and open sites, and findings at level info")
    .option("--entry <file>", "a module whose exports the outside may use (repeatable)", addEntry)
    .option("--rule <name=level>", "set a rule to error, warn, info or off (repeatable)", addRule)
    .option("--strict", "list and fail on every site without a proof, and every warning")
    .option("--since <revision>", "fail only on what has become worse since this git revision")
    .option("--baseline <file>", "accept the findings in this file")
    .option("--update-baseline", "rewrite the baseline to accept all that is found now")
    .addHelpText("after", guide)
    .action(async (paths: string[], flags: CheckFlags) => exit(await check(thread, paths, flags)));

  program
    .command("types")
    .description("print a function's inferred refinement: what it requires, and what it returns")
    .argument("<file#name>", "a function, a const that holds one, or Class.method")
    .action(async (target: string) => exit(await types(thread, target)));

  program
    .command("equiv")
    .description("decide whether two functions choose the same result for every input")
    .argument("<file#a>")
    .argument("<file#b>")
    .addOption(formatOption(["text", "json"]))
    .action(async (a: string, b: string, flags: { format: "text" | "json" }) =>
      exit(await equiv(thread, a, b, flags.format)),
    );

  return program;
}

/** Since `check` is the default, any other first word would be taken for a path. */
function refuseMistypedCommand(program: Command, word: string): void {
  const commands = [...program.commands.map((command) => command.name()), "help"];
  if (!/^\w+$/.test(word) || commands.includes(word) || exists(word)) return;
  if (commands.some((command) => isNear(command, word))) throw new InputError(misspelt(commands, word, "command"));
}

function formatOption(choices: readonly string[]): Option {
  return new Option("--format <format>", "the form of the report")
    .choices(choices)
    .default("text")
    .argParser((name) => oneOf(choices, name, "format"));
}

function addEntry(file: string, earlier: string[] = []): string[] {
  return [...earlier, file];
}

function addRule(setting: string, earlier: RuleLevels = {}): RuleLevels {
  const [, name, level] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
  if (!name) throw new InputError(`--rule takes NAME=error|warn|info|off, not ${JSON.stringify(setting)}`);
  return { ...earlier, ...parseRuleLevels({ [name]: level }) };
}

function fail(error: unknown): void {
  process.exitCode = couldNotCheck;
  if (error instanceof InputError) return tell(error.message);
  tell(`internal error: ${causeOf(error)} (MATCHPROOF_DEBUG=1 shows where)`);
  if (process.env.MATCHPROOF_DEBUG) console.error(error);
}
