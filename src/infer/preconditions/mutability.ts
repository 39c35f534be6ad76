// Which writes concern the last step of a path.
//
// Flow lists some writes only for the name of their field, or because outside code has got hold of the object. Those
// are taken to keep to the declared types, as widened values and outside code are.

import { cached } from "../../core/cached.ts";
import { AWAITED, isHidden, isIndex, LENGTH } from "../../core/fields.ts";
import { type Copy, isTopLevel, type Values } from "../flow/facts.ts";
import { type Flow, membersOf, type Writes } from "../flow/index.ts";
import { CLIENT } from "../flow/unknowns.ts";
import { type DeclaredTypes, type Standing, STANDINGS } from "./declared.ts";
import type { Estimates } from "./estimates.ts";
import { CALLEE, fieldsOf, GLOBALS, IDENTITY, isAnswer, isDeep, type Path } from "./queries/paths.ts";

export interface Writers {
  readonly writes: readonly Writes[];
  /** Outside code may write to it. */
  readonly isExposed: boolean;
  /** Anything may write to it once its owner is built. */
  readonly isMutable: boolean;
}

/** What flow lists for one field. */
interface Listed {
  readonly writes: readonly Writes[];
  /** Outside code that writes to plain data has the owner, or may assign the field of a class. */
  readonly isGiven: boolean;
  /** The owner may be a client's own. */
  readonly isClients: boolean;
}

interface Sources {
  readonly flow: Flow;
  readonly estimates: Estimates;
  readonly declared: DeclaredTypes;
}

const NO_WRITERS: Writers = { writes: [], isExposed: false, isMutable: false };

const listings = new WeakMap<Values, Map<string, Listed>>();

/** It serves one search. */
export class Mutability {
  private readonly known = new Map<Copy, Map<Path, Writers>>();
  /** For a function that gives a value no type, such as a model: the worst standing that each field has had elsewhere. */
  private readonly standings = new Map<string, Standing>();

  constructor(private readonly knowledge: Sources) {}

  of(copy: Copy, path: Path): Writers {
    const { owner, step } = path;
    if (step === IDENTITY || isAnswer(step) || (owner!.root === CALLEE && owner!.depth === 0)) return NO_WRITERS;
    return cached(
      cached(this.known, copy, () => new Map<Path, Writers>()),
      path,
      () => {
        const each = fieldsOf(step).map((field) => this.ofField(copy, path, field));
        const writes = each.flatMap((one) => one.writes);
        const isExposed = each.some((one) => one.isExposed);
        // A module's variable that only its declaration sets is as good as a field that only a constructor sets.
        const isConstant =
          owner!.root === GLOBALS &&
          owner!.depth === 0 &&
          writes.every(({ all }) => all.length === 1 && isTopLevel(all[0]!.point.copy));
        return {
          writes,
          isExposed,
          isMutable: isExposed || (!isConstant && writes.some(({ isInitial }) => !isInitial)),
        };
      },
    );
  }

  /** Whether nothing changes what the path leads to, from the step below `above` on. */
  isSettled(copy: Copy, path: Path, above = 0): boolean {
    return path.prefixes.slice(above).filter((each) => this.of(copy, each).isMutable).length === 0;
  }

  private ofField(copy: Copy, path: Path, field: string): Omit<Writers, "isMutable"> {
    const { flow, estimates } = this.knowledge;
    // Where flow has had no need of the value, it may be any.
    const owners = estimates.of(copy, isDeep(path.step) ? path : path.owner!) ?? flow.anything;
    const { writes, isGiven, isClients } = cached(
      cached(listings, owners, () => new Map<string, Listed>()),
      field,
      () => listed(flow, owners, field),
    );
    if (!isGiven && !isClients && !writes.some(({ byName, isInitial }) => byName && !isInitial))
      return { writes, isExposed: false };
    const isNamed = !isHidden(field) && !isIndex(field) && field !== LENGTH;
    const standing = (isNamed ? this.standingOf(copy, path, field) : undefined) ?? "data";
    const isGuarded = standing === "readonly" || standing === "tag";
    const isKept = ({ byName, isInitial, isComputed }: Writes): boolean =>
      !byName || isInitial || !(isComputed ? isGuarded : standing === "readonly");
    return { writes: writes.filter(isKept), isExposed: isGiven ? !isGuarded : isClients && standing === "foreign" };
  }

  private standingOf({ fn }: Copy, path: Path, field: string): Standing | undefined {
    const [own, other] = [this.knowledge.declared.standingOf(fn, path, field), this.standings.get(field)];
    if (own && STANDINGS.indexOf(own) > STANDINGS.indexOf(other ?? "readonly") - Number(!other))
      this.standings.set(field, own);
    return own ?? other;
  }
}

function listed(flow: Flow, owners: Values, field: string): Listed {
  const members = membersOf(owners);
  const writes = [...new Set(members.flatMap((member) => flow.writesTo(member, field)))];
  const isGiven =
    field !== AWAITED && members.some((member) => member !== CLIENT && flow.isWrittenOutside(member, field));
  return { writes, isGiven, isClients: members.includes(CLIENT) };
}
