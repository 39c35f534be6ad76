// Which copy of a function a call enters. A small function gets one for each call, so that what one caller gives it
// does not come out at another. Only the function and the calls that lead to it have a say in that.

import { cached } from "../../../core/cached.ts";
import type { Fn } from "../../../core/program.ts";
import { SetVariable } from "../../../solve/propagation.ts";
import type { Schemes } from "../../schemes/schemes.ts";
import { CAPS } from "../caps.ts";
import type { CallSite, Copy, HeapObject, Values } from "../facts.ts";
import type { Unknown } from "../unknowns.ts";

/** How deep the models' calls of each other make copies. */
const MAX_MODEL_NESTING = 6;

/** How a call comes to its callee: by a module-level name, as a constructor, as that of an error, or as any other value. */
export type Binding = "static" | "constructor" | "error" | "dynamic";

export class Copies {
  /** By function. */
  readonly all = new Map<Fn, Copy[]>();
  private readonly shared = new Map<Fn, Copy>();
  private readonly exposed = new Map<Fn, Copy>();
  private count = 0;

  constructor(
    private readonly schemes: Schemes,
    private readonly start: (copy: Copy) => void,
  ) {}

  sharedOf(fn: Fn): Copy {
    return cached(this.shared, fn, () => this.make(fn, undefined, 0));
  }

  /** The copy that outside code calls, which is kept apart so that its arguments do not come out at other calls. */
  exposedOf(fn: Fn): Copy {
    return cached(this.exposed, fn, () => this.make(fn, undefined, 0));
  }

  /** The same, for a call that chooses what the function has captured too. */
  blindOf(fn: Fn): Copy {
    return this.make(fn, undefined, 0);
  }

  forCall(site: CallSite, fn: Fn, binding: Binding): Copy {
    const caller = site.point?.copy;
    // Errors are built in many places, and none is a match's concern until it has been thrown and so has escaped.
    if (caller === undefined || (binding === "error" && !fn.span.source.model)) return this.sharedOf(fn);
    if (fn.span.source.model) return this.forModel(site, caller, fn);
    for (let above: Copy | undefined = caller; above; above = above.maker?.point!.copy)
      if (above.fn === fn) return above;
    const depth = caller.depth + Number(binding === "dynamic" || site.construct);
    const isCopied =
      depth <= CAPS.depth &&
      ((this.all.get(fn)?.length ?? 0) < CAPS.copies || this.schemes.isCombinator(fn)) &&
      site.edges.length < CAPS.targets &&
      this.schemes.isPolyvariant(fn, binding === "constructor");
    return isCopied ? this.make(fn, site, depth) : this.sharedOf(fn);
  }

  /** A model is copied whatever its size, for every array of the program would meet in a shared one. */
  private forModel(site: CallSite, caller: Copy, fn: Fn): Copy {
    if (!this.schemes.movesValues(fn)) return this.sharedOf(fn);
    let nesting = 0;
    for (let above: Copy | undefined = caller; above?.fn.span.source.model; above = above.maker?.point!.copy) {
      if (above.fn === fn) return above;
      nesting++;
    }
    return nesting < MAX_MODEL_NESTING ? this.make(fn, site, caller.depth) : this.sharedOf(fn);
  }

  private make(fn: Fn, maker: CallSite | undefined, depth: number): Copy {
    const scheme = this.schemes.of(fn);
    const result = new SetVariable<HeapObject, Unknown>();
    const sets = scheme.definitions.map((): Values | undefined => undefined);
    sets[scheme.result] = result;
    const copy: Copy = {
      id: this.count++,
      fn,
      scheme,
      maker,
      depth,
      sets,
      live: new Uint8Array(fn.blocks.length),
      result,
      callers: [],
      entrants: [],
      closures: new Set(),
      calls: new Map(),
      objects: new Map(),
    };
    cached(this.all, fn, () => []).push(copy);
    this.start(copy);
    return copy;
  }
}

/** The set of one of the copy's inputs. */
export const inputOf = (copy: Copy, variable: number): Values => (copy.sets[variable] ??= new SetVariable());
